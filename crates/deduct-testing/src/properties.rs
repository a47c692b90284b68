//! Properties of any schema on the engine, whatever its formalism. Each function checks one input;
//! call it from a proptest over your own grammars.
//!
//! For TAG schemata, [`Check`](crate::Check) does that for you.

use std::collections::HashSet;
use std::fmt::{self, Debug};

use deduct_core::{Engine, Interrupted, Order, Schema, Trace};

pub use crate::twins::Twins;

/// The orders that are compared with the default one.
pub(crate) const ORDERS: [Order; 4] =
    [Order::Fifo, Order::Lifo, Order::Priority, Order::Shuffled(1)];

/// A property does not hold, or a run gave up before that was known.
#[derive(Clone, PartialEq, Eq)]
pub struct Violation(pub(crate) String);

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

/// The same as `Display`, so that `unwrap` prints something readable.
impl Debug for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Violation {}

impl From<Interrupted> for Violation {
    fn from(interrupted: Interrupted) -> Self {
        Self(interrupted.to_string())
    }
}

/// The items, the number of firings and the number of proofs are the same in every agenda order.
pub fn order_independent<S: Schema<Item: Debug>>(schema: &S) -> Result<(), Violation> {
    let run = |order| {
        let engine = Engine::new().with_order(order);
        Ok::<_, Interrupted>((
            engine.trace(schema)?,
            engine.prove(schema)?.forest().count().to_string(),
        ))
    };
    let first = run(Order::default())?;
    ORDERS.into_iter().try_for_each(|order| same_runs(&first, &run(order)?, order))
}

/// Every recorded step follows from its premises by its rule, when that is applied once more.
pub fn replays<S: Schema<Item: Debug>>(schema: &S) -> Result<(), Violation> {
    trace_replays(&Engine::new().trace(schema)?)
}

/// No two steps are [`Twins`], other than harmless ones. The others make a count or a total wrong,
/// unless they are meant: one thing is counted twice, or two things with one label are counted once.
pub fn distinct_steps<S: Schema<Item: Debug>>(schema: &S) -> Result<(), Violation> {
    trace_has_distinct_steps(&Engine::new().trace(schema)?)
}

/// Every place where steps merge or repeat, the harmless ones too.
pub fn twin_steps<S: Schema<Item: Debug>>(schema: &S) -> Result<Vec<Twins>, Violation> {
    Ok(Twins::of(&Engine::new().trace(schema)?))
}

pub(crate) fn trace_has_distinct_steps(trace: &Trace) -> Result<(), Violation> {
    match Twins::of(trace).into_iter().find(|twins| !twins.is_harmless()) {
        Some(twins) => Err(Violation(twins.to_string())),
        None => Ok(()),
    }
}

/// `filter` derives only items that `schema` derives, and gives the same verdict (Sikkel 1997).
pub fn is_filter_of<S: Schema<Item: Debug>>(
    filter: &impl Schema<Item = S::Item>,
    schema: &S,
) -> Result<(), Violation> {
    let (fewer, all) = (Engine::new().recognize(filter)?, Engine::new().recognize(schema)?);
    let known: HashSet<_> = all.items().collect();
    let extra = fewer.items().find(|item| !known.contains(item)).map(|item| filter.notation(item));
    filters(extra, fewer.is_accepted(), all.is_accepted())
}

pub(crate) fn filters(
    extra: Option<String>,
    filter_accepts: bool,
    schema_accepts: bool,
) -> Result<(), Violation> {
    match extra {
        Some(item) => Err(Violation(format!("only the filter derives {item}"))),
        None if filter_accepts != schema_accepts => Err(Violation(format!(
            "the filter {} the sentence, unlike the schema",
            if filter_accepts { "accepts" } else { "rejects" }
        ))),
        None => Ok(()),
    }
}

/// An item of `these` that is not among `those`.
pub(crate) fn extra_item(these: &Trace, those: &Trace) -> Option<String> {
    let known: HashSet<_> = those.items().iter().map(|item| item.notation()).collect();
    these
        .items()
        .iter()
        .map(|item| item.notation())
        .find(|item| !known.contains(item))
        .map(String::from)
}

/// Compares a run in the default order with one in `order`. Each has its number of proofs.
pub(crate) fn same_runs(
    (first, first_count): &(Trace, String),
    (second, count): &(Trace, String),
    order: Order,
) -> Result<(), Violation> {
    let firings = |trace: &Trace| trace.statistics().firings();
    let fault = if let Some(item) = extra_item(first, second) {
        format!("{item} is not derived")
    } else if let Some(item) = extra_item(second, first) {
        format!("{item} is derived")
    } else if count != first_count {
        format!("there are {count} proofs and not {first_count}")
    } else if firings(first) != firings(second) {
        format!("there are {} firings and not {}", firings(second), firings(first))
    } else {
        return Ok(());
    };
    Err(Violation(format!("in the order {order:?}, unlike in the default one, {fault}")))
}

pub(crate) fn trace_replays(trace: &Trace) -> Result<(), Violation> {
    for item in trace.items() {
        if let Some(step) = item.steps().iter().find(|step| !step.replays()) {
            let premises: Vec<_> = step
                .premises()
                .chain(step.side_conditions())
                .map(|premise| trace.items()[premise].notation())
                .collect();
            return Err(Violation(format!(
                "{} does not follow by {} from {}",
                item.notation(),
                step.rule(),
                premises.join(" and ")
            )));
        }
    }
    Ok(())
}
