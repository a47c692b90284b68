//! Which jumps each node calls for, and which steps are due at each dot.

use deduct_core::{Meter, Stop};
use deduct_tag::schema::{Dot, Kind, SelectedNode, Selection};

use crate::chains::{Chains, Jump, is_null};

/// The steps that can take an item with some dot as a premise. Most can take few dots. So they ask
/// this first, and are spared indexing items from which nothing follows.
#[derive(Clone, Copy, Default)]
#[repr(align(8))]
pub(crate) struct Due {
    pub(crate) pred_lc: bool,
    pub(crate) pred: bool,
    pub(crate) cross_pred_lc: bool,
    pub(crate) cross_pred: bool,
    /// At a last dot, as the second premise.
    pub(crate) comp: bool,
    pub(crate) comp_lc: bool,
    /// At a last dot as the second premise, and at any other as the first.
    pub(crate) shared_comp_lc: bool,
}

#[derive(Clone, Copy, Default)]
struct Node {
    own: Jump,
    cross: Jump,
    /// For a dot before the node, and for its own last dot.
    before: Due,
    last: Due,
}

pub(crate) struct Corners {
    pub(crate) chains: Chains,
    nodes: Vec<Node>,
    due: Vec<Due>,
}

impl Corners {
    pub(crate) fn new(g: &Selection, meter: &mut Meter) -> Result<Self, Stop> {
        meter.hold(size_of::<Node>() * g.nodes().len() + size_of::<Due>() * g.dots().len())?;
        let nodes = vec![Node::default(); g.nodes().len()];
        let mut corners = Self { chains: Chains::new(g), nodes, due: Vec::new() };
        let mut crossing = Vec::with_capacity(g.nodes().len());
        for m in g.nodes() {
            match g.kind(m) {
                Kind::Inner if is_null(g, m) => corners.add_null(g, m, meter)?,
                Kind::Inner => {
                    corners.add_own(g, m, meter)?;
                    crossing.push(m);
                }
                Kind::Top => corners.add_own(g, m, meter)?,
                Kind::Substitution | Kind::Bottom => crossing.push(m),
                _ => {}
            }
        }
        // Ini leaves a dot before the root of each start tree.
        let ini = g.starts().iter().flat_map(|&top| g.first_dots(top));
        for root in ini.filter_map(|dot| g.wants(dot)).filter(|&root| is_null(g, root)) {
            corners.add_own(g, root, meter)?;
        }
        crossing.into_iter().try_for_each(|a| corners.add_cross(g, a, meter))?;
        meter.hold(corners.chains.bytes())?;

        let due = |dot| match (g.completes(dot), g.wants(dot)) {
            (Some(o), _) => corners.nodes[o.index()].last,
            (None, a) => a.map_or(Due::default(), |a| corners.nodes[a.index()].before),
        };
        corners.due = g.dots().map(due).collect();
        Ok(corners)
    }

    /// Where a null node is first, jumps pass it. Anywhere else, a dot stops before it.
    fn add_null(&mut self, g: &Selection, o: SelectedNode, meter: &mut Meter) -> Result<(), Stop> {
        let (places, first) = (g.occurrences(o).len(), g.first_occurrences(o).len());
        let last = &mut self.nodes[o.index()].last;
        (last.comp_lc, last.shared_comp_lc) = (first > 0 && places == 1, first > 0 && places > 1);
        if places > first { self.add_own(g, o, meter) } else { Ok(()) }
    }

    #[inline(always)]
    fn add_own(&mut self, g: &Selection, m: SelectedNode, meter: &mut Meter) -> Result<(), Stop> {
        let jump = self.chains.add(g, m, meter)?;
        let Node { own, before, last, .. } = &mut self.nodes[m.index()];
        *own = jump;
        if g.is_optional(m) {
            [before.pred_lc, before.pred, before.shared_comp_lc] = self.chains.has(jump);
            last.comp = true;
        }
        Ok(())
    }

    fn add_cross(&mut self, g: &Selection, a: SelectedNode, meter: &mut Meter) -> Result<(), Stop> {
        let jump = if g.alike(a) == a {
            let called = if g.kind(a) == Kind::Bottom { g.sites(a) } else { g.attachable(a) };
            self.chains.add_union(called.iter().map(|m| self.nodes[m.index()].own), meter)?
        } else {
            self.cross_jump(g.alike(a))
        };
        let [words, stops, shared] = self.chains.has(jump);
        let Node { cross, before, .. } = &mut self.nodes[a.index()];
        (*cross, before.cross_pred_lc, before.cross_pred) = (jump, words, stops);
        before.shared_comp_lc |= shared;
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn due(&self, dot: Dot) -> &Due {
        &self.due[dot.index()]
    }

    /// The jump from `m` itself.
    #[inline(always)]
    pub(crate) fn jump(&self, m: SelectedNode) -> Jump {
        self.nodes[m.index()].own
    }

    /// The jump from the ⊤ of each tree that attaches at `a`, or for ⊥, from each node at which its tree does.
    #[inline(always)]
    pub(crate) fn cross_jump(&self, a: SelectedNode) -> Jump {
        self.nodes[a.index()].cross
    }

    /// The jumps that a dot before `a` calls for.
    #[inline(always)]
    pub(crate) fn jumps(&self, g: &Selection, a: SelectedNode) -> [Jump; 2] {
        [if g.is_optional(a) { self.jump(a) } else { Jump::default() }, self.cross_jump(a)]
    }
}
