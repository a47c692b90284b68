//! The left-corner relation on the nodes that are selected for a sentence.

use std::ops::Range;

use deduct_core::{Meter, Stop};
use deduct_tag::schema::{Dot, Kind, Pos, SelectedNode, Selection};

/// Whether adj(`node`) = {nil} among the selected trees, so that it is a left corner wherever it is first.
#[inline(always)]
pub(crate) fn is_null(g: &Selection, node: SelectedNode) -> bool {
    g.is_optional(node) && !g.is_adjoinable(node)
}

/// The number of a jump, which goes from some predicted nodes M to every O with M >ℓ* O. The default
/// is the jump from no node.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Jump(u32);

/// The ways up from one shared left corner, within one jump.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Ways {
    start: u32,
    end: u32,
}

/// Where a jump's entries end in each list. They begin where those of the jump before it end.
#[derive(Clone, Copy, Default)]
struct Ends {
    words: u32,
    stops: u32,
    shared: u32,
    /// The positions, modulo 32, at which one of its words matches.
    scans: u32,
}

#[inline(always)]
fn bit(j: Pos) -> u32 {
    1 << (j.index() % 32)
}

/// What each jump passes and where it lands. Trees share nodes, so the chain below a node may branch.
pub(crate) struct Chains {
    ends: Vec<Ends>,
    words: Vec<(SelectedNode, Dot)>,
    stops: Vec<Dot>,
    shared: Vec<(SelectedNode, Ways)>,
    climbs: Vec<(SelectedNode, Dot)>,
    /// The left corners whose chains are still to be listed.
    pending: Vec<SelectedNode>,
}

impl Chains {
    pub(crate) fn new(g: &Selection) -> Self {
        let room = g.nodes().len();
        let mut ends = Vec::with_capacity(room);
        ends.extend([Ends::default(); 2]);
        let (words, stops) = (Vec::with_capacity(room), Vec::with_capacity(room));
        Self { ends, words, stops, shared: Vec::new(), climbs: Vec::new(), pending: Vec::new() }
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of::<Ends>() * self.ends.capacity()
            + size_of::<(SelectedNode, Dot)>() * (self.words.capacity() + self.climbs.capacity())
            + size_of::<Dot>() * self.stops.capacity()
            + size_of::<(SelectedNode, Ways)>() * self.shared.capacity()
    }

    /// Adds the jump from `m`.
    #[inline(always)]
    pub(crate) fn add(
        &mut self,
        g: &Selection,
        m: SelectedNode,
        meter: &mut Meter,
    ) -> Result<Jump, Stop> {
        let (climbs, mut scans) = (self.climbs.len(), 0);
        let mut next = Some(m);
        while let Some(q) = next {
            for dot in g.first_dots(q) {
                let Some(first) = g.wants(dot) else { continue };
                if is_null(g, first) {
                    if g.is_shared() && g.occurrences(first).len() > 1 {
                        self.climbs.push((first, g.advance(dot)));
                    }
                    self.pending.push(first);
                } else if matches!(g.kind(first), Kind::Word | Kind::Empty) {
                    let (matches, count) = g
                        .matches(first)
                        .fold((0, 0), |(bits, count), (_, j, _)| (bits | bit(j), count + 1));
                    meter.tick(count, || self.bytes())?;
                    if matches != 0 {
                        self.words.push((first, g.advance(dot)));
                        scans |= matches;
                    }
                } else {
                    self.stops.push(dot);
                }
            }
            meter.tick(g.productions(q).len(), || self.bytes())?;
            next = self.pending.pop();
        }
        if climbs < self.climbs.len() {
            self.group_climbs(climbs);
        }
        Ok(self.end_jump(scans))
    }

    /// A foot can be first in very many productions of a root, which then wait for it as one.
    fn group_climbs(&mut self, mut start: usize) {
        self.climbs[start..].sort_by_key(|&(o, _)| o);
        for group in self.climbs[start..].chunk_by(|one, other| one.0 == other.0) {
            let end = start + group.len();
            self.shared.push((group[0].0, Ways { start: start as u32, end: end as u32 }));
            start = end;
        }
    }

    /// Adds the jump that makes all of `jumps` at once.
    pub(crate) fn add_union(
        &mut self,
        jumps: impl Iterator<Item = Jump>,
        meter: &mut Meter,
    ) -> Result<Jump, Stop> {
        let mut scans = 0;
        for jump in jumps {
            let [before, own] = self.bounds(jump).map(|ends| *ends);
            (before.words..own.words).for_each(|k| self.words.push(self.words[k as usize]));
            (before.stops..own.stops).for_each(|k| self.stops.push(self.stops[k as usize]));
            (before.shared..own.shared).for_each(|k| self.shared.push(self.shared[k as usize]));
            scans |= own.scans;
            let added = (own.words - before.words)
                + (own.stops - before.stops)
                + (own.shared - before.shared);
            meter.tick(added as usize, || self.bytes())?;
        }
        Ok(self.end_jump(scans))
    }

    #[inline(always)]
    fn end_jump(&mut self, scans: u32) -> Jump {
        self.ends.push(Ends {
            words: self.words.len() as u32,
            stops: self.stops.len() as u32,
            shared: self.shared.len() as u32,
            scans,
        });
        Jump(self.ends.len() as u32 - 2)
    }

    #[inline(always)]
    fn bounds(&self, jump: Jump) -> [&Ends; 2] {
        [&self.ends[jump.0 as usize], &self.ends[jump.0 as usize + 1]]
    }

    #[inline(always)]
    fn range(&self, jump: Jump, list: impl Fn(&Ends) -> u32) -> Range<usize> {
        let [before, own] = self.bounds(jump);
        list(before) as usize..list(own) as usize
    }

    #[inline(always)]
    fn scans(&self, jump: Jump) -> u32 {
        self.ends[jump.0 as usize + 1].scans
    }

    /// Whether the jump has words that match somewhere, stops, and shared left corners.
    #[inline(always)]
    pub(crate) fn has(&self, jump: Jump) -> [bool; 3] {
        let [before, own] = self.bounds(jump);
        [own.scans != 0, before.stops < own.stops, before.shared < own.shared]
    }

    /// Whether one of [`words`](Self::words) may match at `j`.
    #[inline(always)]
    pub(crate) fn may_scan(&self, jump: Jump, j: Pos) -> bool {
        self.scans(jump) & bit(j) != 0
    }

    /// V, and O → V • ν, for a word V of the sentence.
    #[inline(always)]
    pub(crate) fn words(&self, jump: Jump) -> &[(SelectedNode, Dot)] {
        &self.words[self.range(jump, |ends| ends.words)]
    }

    /// O → • P ν, where P takes adjunction, is a substitution node, or is ⊥.
    #[inline(always)]
    pub(crate) fn stops(&self, jump: Jump) -> &[Dot] {
        &self.stops[self.range(jump, |ends| ends.stops)]
    }

    /// Each left corner O that stands in other productions too, with its [`climbs`](Self::climbs).
    #[inline(always)]
    pub(crate) fn shared(&self, jump: Jump) -> &[(SelectedNode, Ways)] {
        &self.shared[self.range(jump, |ends| ends.shared)]
    }

    /// Q → O • ν
    #[inline(always)]
    pub(crate) fn climbs(&self, ways: Ways) -> impl Iterator<Item = Dot> {
        self.climbs[ways.start as usize..ways.end as usize].iter().map(|&(_, next)| next)
    }
}
