//! The nodes that may span no token.

use deduct_tag::{Grammar, NodeKind};

use super::alphabet::Alphabet;

/// By node, whether its leaves may all be empty: empty words, substitution nodes for such trees, and
/// feet for such subtrees. Obligatory adjunction is not heeded, which errs on the safe side.
pub(super) fn nullable(grammar: &Grammar, alphabet: &Alphabet) -> Vec<bool> {
    let mut nullable = vec![false; grammar.nodes().len()];
    let mut open_children: Vec<_> = grammar.nodes().map(|node| node.children().count()).collect();
    let mut is_followed = vec![false; alphabet.len()];
    let mut found: Vec<_> = grammar.nodes().filter(|node| node.kind() == NodeKind::Empty).collect();
    while let Some(node) = found.pop() {
        if std::mem::replace(&mut nullable[node.id().index()], true) {
            continue;
        }
        if let Some(foot) = alphabet.foot(node.id())
            && !std::mem::replace(&mut is_followed[foot.0 as usize], true)
        {
            found.extend(node.attachable().filter_map(|tree| grammar.foot(tree)));
        }
        if let Some(parent) = node.parent() {
            open_children[parent.id().index()] -= 1;
            if open_children[parent.id().index()] == 0 {
                found.push(parent);
            }
        } else if !node.is_on_spine()
            && let Some(&label) = alphabet.attachments(node.tree()).first()
            && !std::mem::replace(&mut is_followed[label.0 as usize], true)
        {
            found.extend(alphabet.sites(label).iter().map(|&site| grammar.node(site)));
        }
    }
    nullable
}
