//! Earley for TAG, with adjunction in two joins.

use deduct_core::{Item, Rule, Schema, axiom, binary, item, side, unary, variants};
use deduct_parsers::schema::Pos;
use deduct_parsers::{Input, Parser, default_schema, dtag};

use super::productions::{Next, Productions};
use super::{Log, Tally, Tuning, Workload, as_written, run};

pub struct Earley {
    name: &'static str,
    grammar: Productions,
    input: Vec<u8>,
    positions: Vec<Pos>,
}

struct System<'a> {
    grammar: &'a Productions,
    input: &'a [u8],
    dense: bool,
}

impl Earley {
    fn new(name: &'static str, trees: &str, input: Vec<u8>) -> Self {
        let parser = Parser::new(&dtag::parse(trees).unwrap(), default_schema()).unwrap();
        let selection = parser.select(Input::from_tokens(vec!["a"; input.len()])).unwrap();
        Self {
            name,
            grammar: Productions::new(trees),
            input,
            positions: selection.positions().collect(),
        }
    }

    /// Every span and every gap is derivable.
    pub fn dense(n: usize) -> Self {
        let trees = r#"
            tree a = (S "a")
            tree left = (S "a" S*)
            tree right = (S S* "a")
            tree wrap = (S "a" (S S* "a"))"#;
        Self::new("Earley, dense TAG", trees, vec![b'a'; n])
    }

    /// The language ww: a large chart with few duplicates.
    pub fn copy(n: usize) -> Self {
        let trees = r#"
            tree e = (S "")
            tree a = (S@NA "a" (S S*@NA "a"))
            tree b = (S@NA "b" (S S*@NA "b"))"#;
        let random = std::iter::successors(Some(1u32), |x| {
            Some(x.wrapping_mul(1_664_525).wrapping_add(1_013_904_223))
        });
        let half: Vec<u8> = random.map(|x| b'a' + (x >> 31) as u8).take(n / 2).collect();
        Self::new("Earley, copy language", trees, half.repeat(2))
    }
}

/// p and q + 1 in 12 bits each, or 0.
type Gap = u32;

fn gap(p: u16, q: u16) -> Gap {
    u32::from(p) << 12 | u32::from(q + 1)
}

/// For each k, how many ascending pairs, triples and quadruples there are of numbers below k.
const SIMPLEX: [[usize; 3]; 32] = {
    let (mut table, mut k) = ([[0; 3]; 32], 0);
    while k < 32 {
        table[k] =
            [k * (k + 1) / 2, k * (k + 1) * (k + 2) / 6, k * (k + 1) * (k + 2) * (k + 3) / 24];
        k += 1;
    }
    table
};

/// The fields of an item in 64 bits. Ascent keeps its items in this form.
#[inline(always)]
fn pack(s: u16, i: u16, j: u16, f: Gap) -> u64 {
    u64::from(s) << 48 | u64::from(i) << 36 | u64::from(j) << 24 | u64::from(f)
}

#[inline(always)]
fn unpack(key: u64) -> Dot {
    Dot {
        s: (key >> 48) as u16,
        i: (key >> 36) as u16 & 0xfff,
        j: (key >> 24) as u16 & 0xfff,
        f: key as u32 & 0xff_ffff,
    }
}

/// [N → δ • ν, i, j | p, q]
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Dot {
    s: u16,
    i: u16,
    j: u16,
    f: Gap,
}

fn fresh(s: u16, j: u16) -> Dot {
    Dot { s, i: j, j, f: 0 }
}

#[inline(always)]
fn scan(g: &Productions, input: &[u8], d: &Dot) -> Option<u16> {
    Some(d.j + g.scan(d.s, input, d.j.into())? as u16)
}

fn all(dots: &[u16], j: u16) -> impl Iterator<Item = Dot> {
    dots.iter().map(move |&s| fresh(s, j))
}

/// Node m with an auxiliary tree adjoined.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Adj {
    m: u16,
    i: u16,
    j: u16,
    f: Gap,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Any {
    Dot(Dot),
    Adj(Adj),
}

variants!(Any { Dot, Adj });

impl Item for Any {
    #[inline(always)]
    fn pack(&self) -> Option<u64> {
        Some(match *self {
            Self::Dot(Dot { s, i, j, f }) => pack(s, i, j, f),
            Self::Adj(Adj { m, i, j, f }) => pack(m | 1 << 15, i, j, f),
        })
    }

    #[inline(always)]
    fn stage(&self) -> usize {
        let (Self::Dot(Dot { j, .. }) | Self::Adj(Adj { j, .. })) = *self;
        j.into()
    }
}

impl Schema for System<'_> {
    type Item = Any;
    type Label = ();

    fn rules(&self) -> impl Rule<Any> {
        let g = self.grammar;

        let advance = |_, (s, i, f): (u16, u16, Gap), (j, h): (u16, Gap)| {
            Some(Dot { s: s + 1, i, j, f: f | h })
        };
        let foot = |d: &Dot| (g.next(d.s) == Next::Bottom).then_some((d.j, d.s));
        let site = |d: &Dot| g.site(g.done(d.s)?);
        let auxiliary =
            |b: &Dot| (g.next(b.s) == Next::EndOfAuxiliary).then_some((b.f, (b.i, b.j)));
        (
            axiom("Ini", move || all(&g.initial, 0)),
            unary(
                "Sc",
                item(|d: &Dot| Some(Dot { s: d.s + 1, j: scan(g, self.input, d)?, ..*d })),
                Some,
            ),
            unary("Pred", side(|d: &Dot| Some((g.wants(d.s)?, d.j))), move |(m, j)| {
                Some(fresh(m, j))
            }),
            unary("AdjPred", side(|d: &Dot| g.site(g.wants(d.s)?).map(|_| d.j)), move |j| {
                all(&g.auxiliary, j)
            }),
            unary("FootPred", side(move |d: &Dot| foot(d).map(|_| d.j)), move |k| all(&g.sites, k)),
            binary(
                "Comp",
                item(|d: &Dot| Some(((g.wants(d.s)?, d.j), (d.s, d.i, d.f)))),
                item(|d: &Dot| Some(((g.done(d.s)?, d.i), (d.j, d.f)))),
                advance,
            ),
            binary(
                "FootComp",
                side(move |d: &Dot| site(d).map(|_| (d.i, d.j))),
                side(foot),
                |k, l, s| Some(Dot { s: s + 1, i: k, j: l, f: gap(k, l) }),
            ),
            binary(
                "AdjComp1",
                item(auxiliary),
                item(move |d: &Dot| Some((gap(d.i, d.j), (site(d)?, d.f)))),
                |_, (i, j), (m, f)| Some(Adj { m, i, j, f }),
            ),
            binary(
                "AdjComp2",
                item(|d: &Dot| Some(((g.site(g.wants(d.s)?)?, d.j), (d.s, d.i, d.f)))),
                item(|a: &Adj| Some(((a.m, a.i), (a.j, a.f)))),
                advance,
            ),
        )
    }

    fn is_goal(&self, item: &Any) -> bool {
        matches!(*item, Any::Dot(Dot { s, i: 0, j, .. }) if self.grammar.next(s) == Next::EndOfInitial && usize::from(j) == self.input.len())
    }

    #[inline(always)]
    fn dense_index(&self, item: &Any) -> Option<usize> {
        if !self.dense {
            return None;
        }
        let dots = self.grammar.dots.len();
        let (s, i, j, f) = match *item {
            Any::Dot(Dot { s, i, j, f }) => (usize::from(s), i, j, f as usize),
            Any::Adj(Adj { m, i, j, f }) => (usize::from(m) + dots, i, j, f as usize),
        };
        // The rank of i ≤ p ≤ q + 1 ≤ j + 1 among such tuples. No gap counts as p = q + 1 = i.
        let (i, j) = (usize::from(i), usize::from(j));
        let (p, q) = if f == 0 { (i, i) } else { (f >> 12, f & 0xfff) };
        Some(
            (SIMPLEX[(j + 1) % 32][2] + SIMPLEX[q % 32][1] + SIMPLEX[p % 32][0] + i) * 2 * dots + s,
        )
    }
}

/// The same rules. Items are packed, and each premise has a relation keyed by its join key.
fn ascent<const RECORD: bool>(Earley { grammar: g, input, .. }: &Earley) -> Tally {
    let log = Log::<RECORD>::default();
    let fresh = |s: u16, j: u16| log.step(pack(s, j, j, 0), 0, 0);
    let key = |m: u16, j: u16| u32::from(m) << 16 | u32::from(j);
    let advance = |waiting: u64, done: u64| {
        let (w, d) = (unpack(waiting), unpack(done));
        log.step(pack(w.s + 1, w.i, d.j, w.f | d.f), waiting, done)
    };
    let result = ascent::ascent_run! {
        relation dot(u64);
        relation adj(u32, u64);
        relation waiting(u32, u64);
        relation done(u32, u64);
        relation auxiliary(u32, u64);
        relation site(u32, u64);
        relation predicted(u16, u16);
        relation adjoining(u16);
        relation foot(u16, u16);
        relation at_foot(u16);
        relation excised(u16, u16);

        waiting(key(m, d.j), x), predicted(m, d.j) <-- dot(x), let d = unpack(*x), if let Some(m) = g.wants(d.s);
        done(key(m, d.i), x) <-- dot(x), let d = unpack(*x), if let Some(m) = g.done(d.s);
        site(gap(d.i, d.j), x), excised(d.i, d.j) <-- done(_, x), let d = unpack(*x), if g.done(d.s).and_then(|m| g.site(m)).is_some();
        auxiliary(d.f, x) <-- dot(x), let d = unpack(*x), if g.next(d.s) == Next::EndOfAuxiliary;
        foot(d.j, d.s), at_foot(d.j) <-- dot(x), let d = unpack(*x), if g.next(d.s) == Next::Bottom;
        adjoining(j) <-- predicted(m, j), if g.site(*m).is_some();

        dot(fresh(*s, 0)) <-- for s in &g.initial;
        dot(log.step(pack(d.s + 1, d.i, j, d.f), *x, 0)) <-- dot(x), let d = unpack(*x), if let Some(j) = scan(g, input, &d);
        dot(fresh(*m, *j)) <-- predicted(m, j);
        dot(fresh(*s, *j)) <-- adjoining(j), for s in &g.auxiliary;
        dot(fresh(*m, *k)) <-- at_foot(k), for m in &g.sites;
        dot(advance(*w, *d)) <-- waiting(k, w), done(k, d);
        dot(log.step(pack(s + 1, *k, *l, gap(*k, *l)), 0, 0)) <-- excised(k, l), foot(k, s);
        adj(key(m, b.i), log.step(pack(m, b.i, b.j, d.f), *x, *y)) <--
            auxiliary(f, x), site(f, y), let b = unpack(*x), let d = unpack(*y), if let Some(m) = g.done(d.s);
        dot(advance(*w, *a)) <-- waiting(k, w), adj(k, a);
    };
    Tally { items: (result.dot.len() + result.adj.len()) as u64, firings: log.len() }
}

impl Workload for Earley {
    fn name(&self) -> String {
        format!("{}, n = {}", self.name, self.input.len())
    }

    fn deduct(&self, record: bool, tuning: Tuning) -> Tally {
        let (grammar, input) = (&self.grammar, &self.input[..]);
        let dense = tuning != Tuning::ByHand && input.len() < 31;
        match tuning {
            Tuning::AsWritten | Tuning::OnAgenda => run(
                &as_written::Earley { grammar, input, positions: &self.positions },
                record,
                tuning,
            ),
            _ => run(&System { grammar, input, dense }, record, tuning),
        }
    }

    fn ascent(&self, record: bool) -> Tally {
        if record { ascent::<true>(self) } else { ascent::<false>(self) }
    }
}
