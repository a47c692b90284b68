//! Leaving out the nodes that say nothing, which is most of those for a schema's items.

use deduct_core::{Forest, Limits, NodeId, Stop};

use super::Mark;
use crate::parse::rebuild::{Draft, Drafted, goals};

/// `forest` without the nodes whose one choice has no mark, and leads to at most one node that is kept.
pub(super) fn contract(forest: &Forest<Mark>, limits: &Limits) -> Result<Forest<Mark>, Stop> {
    // What stands for each node. A node of a cycle may name one that is later replaced in turn.
    let mut deputies: Vec<_> = forest.nodes().map(Some).collect();
    for node in forest.nodes() {
        if let [edge] = forest.edges(node)
            && edge.label().is_none()
        {
            let mut kept = edge.premises().filter_map(|premise| deputy(&deputies, premise));
            if let (only, None) = (kept.next(), kept.next()) {
                deputies[node.index()] = only;
            }
        }
    }
    let mut draft = Draft::new(deputies.len(), &limits.holding(forest.bytes()));
    for node in forest.nodes().filter(|&node| deputies[node.index()] == Some(node)) {
        for edge in forest.edges(node) {
            let premises = edge.premises().filter_map(|premise| deputy(&deputies, premise));
            draft.edge(node.into(), premises.map(Drafted::from), edge.label())?;
        }
    }
    draft.finish(&goals(forest).map(Drafted::from).collect::<Vec<_>>())
}

fn deputy(deputies: &[Option<NodeId>], mut node: NodeId) -> Option<NodeId> {
    loop {
        let next = deputies[node.index()]?;
        if std::mem::replace(&mut node, next) == next {
            return Some(node);
        }
    }
}
