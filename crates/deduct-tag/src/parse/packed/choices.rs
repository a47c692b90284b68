//! From the steps of proofs to choices among trees and attachments.
//!
//! Trees share their parts in a proof forest, and a site has an address only in one tree. So each tree
//! gets its own copy of each part that it has.

use deduct_core::{Edge, Forest, Limits, Meter, NodeId, Stop};

use super::Mark;
use crate::parse::Parse;
use crate::parse::anchored::{AnchoredForest, AnchoredId};
use crate::parse::rebuild::{Draft, Drafted, Premises, goals};
use crate::selection::{Action, Instance, Step};
use crate::support::HashMap;

/// The stacks of `proofs` must be [detached](super::stacks).
pub(super) fn of(
    parse: &Parse,
    anchored: &AnchoredForest,
    proofs: &Forest<Step>,
    limits: &Limits,
) -> Result<Forest<Mark>, Stop> {
    let mut meter = Meter::new(limits);
    meter.hold(proofs.bytes() + proofs.nodes().len() * (size_of::<Vec<AnchoredId>>() + 1))?;
    let mut choices = Choices {
        parse,
        anchored,
        proofs,
        owners: vec![Vec::new(); proofs.nodes().len()],
        is_stack: vec![false; proofs.nodes().len()],
        draft: Draft::new(0, limits),
        known: HashMap::default(),
        agenda: Vec::new(),
    };
    choices.survey(&mut meter)?;
    choices.draft = Draft::new(0, &meter.limits());
    let root = choices.draft.node();
    for node in proofs.nodes().filter(|&node| Some(node) != proofs.root()) {
        choices.named_part(node)?;
        choices.catch_up()?;
    }
    for goal in goals(proofs) {
        choices.trees(root, goal, None)?;
    }
    choices.draft.finish(&[root])
}

/// A node of the new forest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Key {
    /// A whole tree or stack, as a choice among the trees at its top.
    Whole(NodeId),
    /// A part with the step that names this tree.
    Named(NodeId, AnchoredId),
    /// Any other part of a tree.
    Unnamed(NodeId, Instance),
}

struct Choices<'a> {
    parse: &'a Parse,
    anchored: &'a AnchoredForest,
    proofs: &'a Forest<Step>,
    /// For each part, the trees that its proofs name. Either all of those name one, or none does.
    owners: Vec<Vec<AnchoredId>>,
    is_stack: Vec<bool>,
    draft: Draft<Mark>,
    known: HashMap<Key, Drafted>,
    agenda: Vec<(Key, Drafted)>,
}

/// The premises that are parts of the edge's own tree, and the one that it attaches.
fn premises(edge: &Edge<Step>) -> (Premises<NodeId>, Option<NodeId>) {
    let mut parts: Premises<_> = edge.premises().collect();
    let attached = edge.label().filter(|step| step.attaches()).and_then(|_| parts.pop());
    (parts, attached)
}

impl Choices<'_> {
    /// Fills in `owners` and `is_stack`, and holds their memory.
    fn survey(&mut self, meter: &mut Meter) -> Result<(), Stop> {
        let mut total = 0;
        for component in self.proofs.components() {
            let mut has_changed = true;
            while std::mem::take(&mut has_changed) {
                for node in component.nodes() {
                    let (mut owners, mut is_stack) = (Vec::new(), false);
                    for edge in self.proofs.edges(node) {
                        is_stack |= edge.label().is_some_and(Step::is_stacking)
                            || premises(edge).0.iter().any(|part| self.is_stack[part.index()]);
                        let before = owners.len();
                        owners.extend(self.owners_of(edge));
                        let bytes = || (total + owners.capacity()) * size_of::<AnchoredId>();
                        meter.tick(owners.len() - before, bytes)?;
                    }
                    owners.sort_unstable();
                    owners.dedup();
                    owners.shrink_to_fit();
                    owners.retain(|_| !is_stack);
                    let new = (owners.len(), is_stack);
                    let old = (self.owners[node.index()].len(), self.is_stack[node.index()]);
                    has_changed |= component.is_cyclic() && new != old;
                    total = total + new.0 - old.0;
                    (self.owners[node.index()], self.is_stack[node.index()]) = (owners, is_stack);
                }
            }
        }
        meter.hold(total * size_of::<AnchoredId>())
    }

    fn owners_of(&self, edge: &Edge<Step>) -> impl Iterator<Item = AnchoredId> {
        let own = edge.label().and_then(|step| self.anchored.named_by(&self.parse.selection, step));
        let parts = premises(edge).0.into_iter();
        own.into_iter().chain(parts.flat_map(|part| self.owners[part.index()].iter().copied()))
    }

    fn node(&mut self, key: Key) -> Drafted {
        *self.known.entry(key).or_insert_with(|| {
            let node = self.draft.node();
            self.agenda.push((key, node));
            node
        })
    }

    /// Adds the choices of a part for all the trees that it names.
    fn named_part(&mut self, node: NodeId) -> Result<(), Stop> {
        if self.owners[node.index()].is_empty() {
            return Ok(());
        }
        for edge in self.proofs.edges(node) {
            for tree in self.owners_of(edge).collect::<Vec<_>>() {
                let head = self.node(Key::Named(node, tree));
                self.part(head, edge, self.anchored.instance(tree), Some(tree))?;
            }
        }
        Ok(())
    }

    /// Adds the choices of the other nodes that have been asked for.
    fn catch_up(&mut self) -> Result<(), Stop> {
        while let Some((key, head)) = self.agenda.pop() {
            match key {
                Key::Whole(node) => self.whole(head, node)?,
                Key::Unnamed(node, instance) => {
                    for edge in self.proofs.edges(node) {
                        self.part(head, edge, instance, None)?;
                    }
                }
                Key::Named(..) => {}
            }
        }
        Ok(())
    }

    fn part(
        &mut self,
        head: Drafted,
        edge: &Edge<Step>,
        instance: Instance,
        tree: Option<AnchoredId>,
    ) -> Result<(), Stop> {
        let (selection, (parts, attached)) = (&self.parse.selection, premises(edge));
        let key = |part: NodeId| match tree {
            Some(tree) if !self.owners[part.index()].is_empty() => Key::Named(part, tree),
            _ => Key::Unnamed(part, instance),
        };
        let keys: Premises<_> =
            parts.into_iter().map(key).chain(attached.map(Key::Whole)).collect();
        let nodes: Premises<_> = keys.into_iter().map(|key| self.node(key)).collect();
        let mark = edge.label().map(|step| Mark {
            tree: None,
            site: attached.map(|_| selection.site(instance, step.node)),
            ln_weight: selection.ln_arc_weight(step),
        });
        self.draft.edge(head, nodes, mark.filter(|&mark| mark != Mark::default()))
    }

    /// An outward stack is proved from its first tree on, and the last tree is the innermost choice. So
    /// this goes back from the end, with a node for what follows each shorter stack.
    fn whole(&mut self, head: Drafted, node: NodeId) -> Result<(), Stop> {
        let (mut open, mut rests) = (vec![(node, None)], HashMap::default());
        while let Some((stack, rest)) = open.pop() {
            if !self.is_stack[stack.index()] {
                self.trees(head, stack, rest)?;
                continue;
            }
            for edge in self.proofs.edges(stack) {
                let is_inwards = edge.label().is_some_and(|s| s.action == Action::StackInwards);
                match edge.premises().collect::<Premises<_>>()[..] {
                    [shorter, tree] if is_inwards => {
                        let shorter = self.node(Key::Whole(shorter));
                        self.trees(head, tree, Some(shorter))?;
                    }
                    [shorter, tree] => {
                        let following = *rests.entry(shorter).or_insert_with(|| {
                            let following = self.draft.node();
                            open.push((shorter, Some(following)));
                            following
                        });
                        self.trees(following, tree, rest)?;
                    }
                    ref only => open.extend(only.iter().map(|&only| (only, rest))),
                }
            }
        }
        Ok(())
    }

    /// Adds a choice for each tree that `node` names, with `at_root` adjoined at its root.
    fn trees(&mut self, head: Drafted, node: NodeId, at_root: Option<Drafted>) -> Result<(), Stop> {
        let selection = &self.parse.selection;
        for tree in self.owners[node.index()].clone() {
            let root = selection.grammar().root(self.anchored.tree(selection, tree).tree_id());
            let ln_weight = self.parse.ln_tree_weight(self.anchored, tree);
            let mark = Mark { tree: Some(tree), site: at_root.map(|_| root.id()), ln_weight };
            let parts = self.node(Key::Named(node, tree));
            self.draft.edge(head, [parts].into_iter().chain(at_root), Some(mark))?;
        }
        Ok(())
    }
}
