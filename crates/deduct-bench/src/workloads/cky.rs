//! CKY for S → S S | a.

use deduct_core::{Item, Rule, Schema, axiom, binary, item};

use super::{Log, Tally, Tuning, Workload, as_written, run};

pub struct Cky {
    pub n: u16,
    pub dense: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Span {
    i: u16,
    j: u16,
}

fn pack(i: u16, j: u16) -> u64 {
    u64::from(i) << 16 | u64::from(j)
}

impl Item for Span {
    fn pack(&self) -> Option<u64> {
        Some(pack(self.i, self.j))
    }

    fn stage(&self) -> usize {
        self.j.into()
    }
}

impl Schema for Cky {
    type Item = Span;
    type Label = ();

    fn rules(&self) -> impl Rule<Span> {
        (
            axiom("Scan", || (0..self.n).map(|i| Span { i, j: i + 1 })),
            binary(
                "Complete",
                item(|s: &Span| Some((s.j, s.i))),
                item(|s: &Span| Some((s.i, s.j))),
                |_, i, j| Some(Span { i, j }),
            ),
        )
    }

    fn is_goal(&self, span: &Span) -> bool {
        *span == Span { i: 0, j: self.n }
    }

    fn dense_index(&self, span: &Span) -> Option<usize> {
        self.dense.then(|| usize::from(span.j) * usize::from(self.n) + usize::from(span.i))
    }
}

fn ascent<const RECORD: bool>(n: u16) -> Tally {
    let log = Log::<RECORD>::default();
    let result = ascent::ascent_run! {
        relation span(u16, u16);
        span(i, i + 1) <-- for i in 0..n, let _ = log.step(pack(i, i + 1), 0, 0);
        span(i, j) <-- span(i, k), span(k, j), let _ = log.step(pack(*i, *j), pack(*i, *k), pack(*k, *j));
    };
    Tally { items: result.span.len() as u64, firings: log.len() }
}

impl Workload for Cky {
    fn name(&self) -> String {
        format!("CKY, n = {}", self.n)
    }

    fn deduct(&self, record: bool, tuning: Tuning) -> Tally {
        match tuning {
            Tuning::AsWritten | Tuning::OnAgenda => {
                run(&as_written::Cky(self.n.into()), record, tuning)
            }
            _ => run(&Self { dense: tuning == Tuning::Dense, ..*self }, record, tuning),
        }
    }

    fn ascent(&self, record: bool) -> Tally {
        if record { ascent::<true>(self.n) } else { ascent::<false>(self.n) }
    }
}
