//! The signatures of stacks that a proof adds to a site one tree at a time.

use smallvec::SmallVec;

use super::{Part, Signature, Signatures};
use crate::selection::{SelectedNode, Way};

impl Signatures<'_> {
    /// Adds `tree` to the stack at a site of `part`.
    pub(super) fn stack(
        &mut self,
        part: Signature,
        site: SelectedNode,
        tree: Signature,
        way: Way,
    ) -> Option<Signature> {
        let key = (part, site, tree, way);
        if let Some(&stacked) = self.stackings.get(&key) {
            return stacked;
        }
        let stacked =
            self.finish_below_root(tree).and_then(|tree| self.stack_anew(part, site, tree, way));
        self.stackings.insert(key, stacked);
        stacked
    }

    fn stack_anew(
        &mut self,
        part: Signature,
        site: SelectedNode,
        tree: Signature,
        way: Way,
    ) -> Option<Signature> {
        let (host, stack) = match (&self.parts[part.index()], way) {
            (&Part::Entered { host, tree: inner }, _) => {
                return self.within(host, |this| this.stack(inner, site, tree, way));
            }
            (Part::Headed(..), Way::Outwards) => return self.adjoin(part, Some(site), tree),
            (&Part::Stacked { host, stack, .. }, Way::Outwards) => {
                (host, self.adjoin(stack, None, tree)?)
            }
            (&Part::Stacked { host, stack, .. }, Way::Inwards) => {
                (host, self.adjoin(tree, None, stack)?)
            }
            _ => (part, tree),
        };
        Some(self.intern(Part::Stacked { host, site, stack }))
    }

    /// Decides `site` for its stack, with `rest` at the outermost root.
    pub(super) fn end_stack(
        &mut self,
        host: Signature,
        site: SelectedNode,
        stack: Signature,
        rest: Option<Signature>,
    ) -> Option<Signature> {
        let stack = match rest {
            Some(rest) => self.adjoin(stack, None, rest)?,
            None => stack,
        };
        let finished = self.finish(stack)?;
        self.decide(host, (site, Some(finished)))
    }

    /// Adds the tree that `part` has entered to the stack at a site of its host.
    pub(super) fn leave(
        &mut self,
        part: Signature,
        site: SelectedNode,
        way: Way,
    ) -> Option<Signature> {
        let Part::Entered { host, tree } = self.parts[part.index()] else {
            panic!("the schema's proof must enter a tree before it leaves it")
        };
        self.stack(host, site, tree, way)
    }

    /// Applies `work` to the tree that was entered, and keeps `host` suspended.
    pub(super) fn within(
        &mut self,
        host: Signature,
        work: impl FnOnce(&mut Self) -> Option<Signature>,
    ) -> Option<Signature> {
        let tree = work(self)?;
        Some(self.intern(Part::Entered { host, tree }))
    }

    /// Attaches nothing at the sites that are left, other than the root.
    fn finish_below_root(&mut self, tree: Signature) -> Option<Signature> {
        let Part::Headed(layout, _) = self.parts[tree.index()] else {
            panic!("the schema's proof of a tree must have a `Step` for each of its leaves")
        };
        let mut sites = self.layouts.get(layout).1.clone();
        sites.retain(|site| self.selection.origin(*site).parent().is_some());
        sites.into_iter().rev().try_fold(tree, |tree, site| self.decide(tree, (site, None)))
    }

    /// Adjoins `tree` at `site`, or else at the root of `part`. That site then stands for the root of `tree`.
    fn adjoin(
        &mut self,
        part: Signature,
        site: Option<SelectedNode>,
        tree: Signature,
    ) -> Option<Signature> {
        let (Part::Headed(layout, states), Part::Headed(_, trees)) =
            (&self.parts[part.index()], &self.parts[tree.index()])
        else {
            unreachable!("a stack is made of trees with their heads")
        };
        let (whole, sites) = self.layouts.get(*layout);
        let index = sites
            .iter()
            .position(|&other| site.is_none_or(|site| site == other))
            .expect("the schema's proof of a tree must decide each site once");
        let mut next = SmallVec::new();
        for &state in states {
            let stack = |&tree| self.states.stack(state, whole + 2 * index, tree);
            next.extend(trees.iter().filter_map(stack));
        }
        self.headed(*layout, next)
    }
}
