//! Three deduction systems, each written for deduct and for ascent.

mod as_written;
mod cky;
mod earley;
mod productions;

use deduct_core::{Engine, Limits, Plan, Schema};

/// What a run found: its items, and the steps that it recorded or the firings that it made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Tally {
    pub items: u64,
    pub firings: u64,
}

/// How the schema is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Tuning {
    /// In the notation, with nothing but the derive.
    AsWritten,
    /// That, but with the engine held to the agenda.
    OnAgenda,
    /// With the combinators, small fields, and keys and stages by hand.
    ByHand,
    /// That, and a perfect index of the items, where that is small.
    Dense,
}

/// One deduction system with its input. With `record`, every step is kept.
pub trait Workload {
    fn name(&self) -> String;

    fn deduct(&self, record: bool, tuning: Tuning) -> Tally;

    /// Firings are counted only with `record`.
    fn ascent(&self, record: bool) -> Tally;
}

pub fn all() -> [Box<dyn Workload>; 3] {
    [
        Box::new(cky::Cky { n: 300, dense: false }),
        Box::new(earley::Earley::dense(24)),
        Box::new(earley::Earley::copy(400)),
    ]
}

fn run(schema: &impl Schema, record: bool, tuning: Tuning) -> Tally {
    let plan = if tuning == Tuning::OnAgenda { Plan::Agenda } else { Plan::Auto };
    let engine = Engine::new().with_plan(plan).with_limits(Limits::none());
    let tally = |chart: &deduct_core::Chart<_>| {
        assert!(chart.is_accepted());
        Tally { items: chart.statistics().items(), firings: chart.statistics().firings() }
    };
    if record {
        tally(engine.prove(schema).unwrap().chart())
    } else {
        tally(&engine.recognize(schema).unwrap())
    }
}

/// How ascent records steps: rule bodies push conclusion and premises. That is several times as
/// fast as a relation of edges.
#[derive(Default)]
struct Log<const ON: bool>(std::cell::RefCell<Vec<[u64; 3]>>);

impl<const ON: bool> Log<ON> {
    #[inline(always)]
    fn step(&self, conclusion: u64, left: u64, right: u64) -> u64 {
        if ON {
            self.0.borrow_mut().push([conclusion, left, right]);
        }
        conclusion
    }

    fn len(&self) -> u64 {
        self.0.borrow().len() as u64
    }
}
