//! The look-ahead for the foot, which section 6 of the paper proposes.
//!
//! What lies under a foot is the subtree of a node at which its tree adjoins. So it must begin and
//! end with tokens that such a subtree can begin and end with. These are the FIRST and LAST sets of the
//! selected trees, read as a context-free grammar in which ⊥ derives each of those subtrees.

use deduct_core::{Meter, Stop};
use deduct_tag::schema::{Kind, Pos, SelectedNode, Selection, Side};

/// Real grammars settle in a few rounds. One that does not in this many gets no look-ahead, so that
/// the time stays linear in its size.
const ROUNDS: usize = 32;

/// Where the spans of some analyses can begin and end. Positions count modulo 64, which in a longer
/// sentence only lets more guesses pass.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Edges {
    begins: u64,
    ends: u64,
    may_be_empty: bool,
}

impl Edges {
    const NONE: Self = Self { begins: 0, ends: 0, may_be_empty: false };
    const EMPTY: Self = Self { may_be_empty: true, ..Self::NONE };
    const ANY: Self = Self { begins: u64::MAX, ends: u64::MAX, may_be_empty: true };

    #[inline(always)]
    fn of_span(i: Pos, j: Pos) -> Self {
        let bit = |position: Pos| 1 << (position.index() % 64);
        if i == j { Self::EMPTY } else { Self { begins: bit(i), ends: bit(j), ..Self::NONE } }
    }

    #[inline(always)]
    fn or(self, other: Self) -> Self {
        Self {
            begins: self.begins | other.begins,
            ends: self.ends | other.ends,
            may_be_empty: self.may_be_empty | other.may_be_empty,
        }
    }

    /// The edges of one of these spans followed by one of `right`.
    fn then(self, right: Self) -> Self {
        Self {
            begins: self.begins | if self.may_be_empty { right.begins } else { 0 },
            ends: right.ends | if right.may_be_empty { self.ends } else { 0 },
            may_be_empty: self.may_be_empty && right.may_be_empty,
        }
    }
}

pub(crate) struct LookAhead {
    /// By node, without and with what is attached at it.
    below: Vec<Edges>,
    above: Vec<Edges>,
    /// By node that is the first of those alike: of what is attached there, or for ⊥ of what is under it.
    attached: Vec<Edges>,
}

impl LookAhead {
    pub(crate) fn new(g: &Selection, meter: &mut Meter) -> Result<Self, Stop> {
        meter.hold(3 * size_of::<Edges>() * g.nodes().len())?;
        let mut sets = Self::all(g, Edges::NONE);
        if g.nodes_of(Kind::Bottom).next().is_none() {
            return Ok(sets);
        }
        let (mut order, mut middle, mut firsts) = (Vec::new(), Vec::new(), Vec::new());
        for n in g.nodes() {
            if matches!(g.kind(n), Kind::Word | Kind::Empty) {
                let mut count = 0;
                let spans =
                    g.matches(n).inspect(|_| count += 1).map(|(_, i, j)| Edges::of_span(i, j));
                sets.above[n.index()] = spans.fold(Edges::NONE, Edges::or);
                meter.tick(count, || 0)?;
                continue;
            }
            match g.side(n) {
                Side::Middle => middle.push(n),
                Side::Left | Side::Right => order.push(n),
            }
            if g.alike(n) == n {
                firsts.push(n);
            }
        }
        // A selection makes the paths to its heads from the top down, and all else from the bottom up.
        order.extend(middle.into_iter().rev());

        for _ in 0..ROUNDS {
            meter.tick(g.dots().len(), || 0)?;
            sets.climb(g, &order);
            if !sets.attach(g, &firsts) {
                return Ok(sets);
            }
        }
        Ok(Self::blind(g))
    }

    /// The look-ahead that allows every span.
    pub(crate) fn blind(g: &Selection) -> Self {
        Self::all(g, Edges::ANY)
    }

    fn all(g: &Selection, edges: Edges) -> Self {
        let each = || vec![edges; g.nodes().len()];
        Self { below: each(), above: each(), attached: each() }
    }

    /// Carries the sets up through the trees. `order` has children before their fathers.
    fn climb(&mut self, g: &Selection, order: &[SelectedNode]) {
        for &n in order {
            let mut below = Edges::NONE;
            for &production in g.productions(n) {
                let children = g.children(production).iter().map(|m| self.above[m.index()]);
                below = below.or(children.reduce(Edges::then).unwrap_or(Edges::EMPTY));
            }
            let unadjoined = if g.is_optional(n) { below } else { Edges::NONE };
            self.below[n.index()] = below;
            self.above[n.index()] = unadjoined.or(self.attached[g.alike(n).index()]);
        }
    }

    /// Carries the sets from tree to tree, and says whether any grew.
    fn attach(&mut self, g: &Selection, firsts: &[SelectedNode]) -> bool {
        let mut has_grown = false;
        for &n in firsts {
            let others = if g.kind(n) == Kind::Bottom { g.sites(n) } else { g.attachable(n) };
            let edges = others.iter().map(|m| self.below[m.index()]).fold(Edges::NONE, Edges::or);
            has_grown |= std::mem::replace(&mut self.attached[n.index()], edges) != edges;
        }
        has_grown
    }

    /// Whether i…j can lie under the foot with this ⊥.
    #[inline(always)]
    pub(crate) fn allows(&self, bottom: SelectedNode, i: Pos, j: Pos) -> bool {
        let edges = self.above[bottom.index()];
        edges.or(Edges::of_span(i, j)) == edges
    }
}
