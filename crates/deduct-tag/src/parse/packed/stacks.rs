//! Taking stacks apart from the tree that they grow on.
//!
//! A schema may add the trees of a [stack](Step#stacks) to a part of their host one at a time. Here that
//! part waits while the stack grows as a node of its own, which is then attached whole. The premises of a
//! stacking step become the stack so far, if there is one, and the new tree.

use deduct_core::{Forest, ForestBuilder, Limits, NodeId, Stop};
use smallvec::smallvec;

use crate::parse::rebuild::{Premises, Split, split};
use crate::parse::steps;
use crate::selection::{Action, Step};
use crate::support::HashMap;

/// Nothing if the forest has no stacks.
pub(super) fn detach(forest: &Forest<Step>, limits: &Limits) -> Result<Option<Forest<Step>>, Stop> {
    if !steps(forest).any(|step| step.is_stacking() || step.action == Action::Enter) {
        return Ok(None);
    }
    let mut joins = Joins::default();
    let conclude = |builder: &mut _, step, premises: &[&_]| joins.conclude(builder, step, premises);
    split(forest, limits, conclude).map(Some)
}

/// What waits for the new node.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
struct Waiting {
    /// If the node is a stack, the part of the tree that it grows on.
    part: Option<NodeId>,
    /// If that tree was entered, how far its host had come.
    host: Option<Box<Split<Waiting>>>,
}

/// How far one use of a tree has come.
struct Progress {
    parts: Premises<NodeId>,
    stack: Option<NodeId>,
    host: Option<Box<Split<Waiting>>>,
}

impl Progress {
    fn of(own: &[&Split<Waiting>]) -> Self {
        Self {
            parts: own.iter().map(|split| split.state.part.unwrap_or(split.node)).collect(),
            stack: own.iter().find(|split| split.state.part.is_some()).map(|split| split.node),
            host: own.iter().find_map(|split| split.state.host.clone()),
        }
    }
}

/// One node for each way to join parts, so that equal parts wait as one.
#[derive(Default)]
struct Joins(HashMap<(Premises<NodeId>, Option<Step>), NodeId>);

impl Joins {
    fn join(
        &mut self,
        builder: &mut ForestBuilder<Step>,
        parts: Premises<NodeId>,
        label: Option<Step>,
    ) -> NodeId {
        if let ([only], None) = (&parts[..], label) {
            return *only;
        }
        *self.0.entry((parts, label)).or_insert_with_key(|key| builder.add(None, &key.0, label))
    }

    fn conclude(
        &mut self,
        builder: &mut ForestBuilder<Step>,
        label: Option<Step>,
        premises: &[&Split<Waiting>],
    ) -> (Waiting, Premises<NodeId>, Option<Step>) {
        let (own, attached) =
            premises.split_at(premises.len() - usize::from(label.is_some_and(Step::attaches)));
        let (mut progress, mut tree) = (Progress::of(own), attached.first().map(|tree| tree.node));
        let mut action = label.map(|step| step.action);
        if let Some(leave @ (Action::LeaveOutwards | Action::LeaveInwards)) = action {
            tree = Some(self.join(builder, progress.parts, None));
            progress = Progress::of(progress.host.as_deref().as_slice());
            let outwards = leave == Action::LeaveOutwards;
            action = Some(if outwards { Action::StackOutwards } else { Action::StackInwards });
        }
        let Progress { mut parts, stack, host } = progress;
        let doing = |action| label.map(|step| Step { action, ..step });

        match (action, stack) {
            (Some(Action::Enter), _) => {
                let part = self.join(builder, parts, None);
                let state = Waiting { part: stack.map(|_| part), host };
                let host = Some(Box::new(Split { state, node: stack.unwrap_or(part) }));
                (Waiting { part: None, host }, Premises::new(), doing(Action::Pass))
            }
            (Some(action @ (Action::StackOutwards | Action::StackInwards)), _) => {
                let part = Some(self.join(builder, parts, None));
                (Waiting { part, host }, stack.into_iter().chain(tree).collect(), doing(action))
            }
            (Some(Action::Pass | Action::Attach | Action::Interleave), Some(mut stack)) => {
                if let Some(rest) = tree {
                    stack =
                        self.join(builder, smallvec![stack, rest], doing(Action::StackOutwards));
                }
                let part = self.join(builder, parts, None);
                (Waiting { part: None, host }, smallvec![part, stack], doing(Action::Attach))
            }
            (_, Some(stack)) => {
                let part = Some(self.join(builder, parts, label));
                (Waiting { part, host }, smallvec![stack], None)
            }
            (_, None) => {
                parts.extend(tree);
                (Waiting { part: None, host }, parts, label)
            }
        }
    }
}
