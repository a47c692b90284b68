//! Which sites the roots of a state belong to.

use smallvec::{SmallVec, smallvec};

use crate::selection::SelectedNode;
use crate::support::{IndexMap, id};

id! {
    /// The number of some [`Roots`].
    pub(super) Layout
}

/// How many roots belong to the tree as a whole, and the undecided sites, each of which has two more.
pub(super) type Roots = (usize, SmallVec<[SelectedNode; 8]>);

/// Each layout, with a memo of the layout that results from deciding each of its sites.
#[derive(Default)]
pub(super) struct Layouts(IndexMap<Roots, SmallVec<[Option<Layout>; 8]>>);

impl Layouts {
    pub(super) fn intern(&mut self, roots: Roots) -> Layout {
        let sites = roots.1.len();
        let entry = self.0.entry(roots);
        let layout = Layout::new(entry.index());
        entry.or_insert_with(|| smallvec![None; sites]);
        layout
    }

    #[inline]
    pub(super) fn get(&self, layout: Layout) -> &Roots {
        self.0.get_index(layout.index()).expect("the layout was made here").0
    }

    /// `layout` without the site that has this index.
    #[inline]
    pub(super) fn without(&mut self, layout: Layout, index: usize) -> Layout {
        if let Some(rest) = self.0[layout.index()][index] {
            return rest;
        }
        let (whole, mut sites) = self.get(layout).clone();
        sites.remove(index);
        let rest = self.intern((whole, sites));
        self.0[layout.index()][index] = Some(rest);
        rest
    }
}
