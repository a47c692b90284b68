//! The engine, through its public interface.

mod bit_parallel;
mod cycles;
mod derives;
mod folding;
mod forest;
mod horn;
mod incremental;
mod limits;
mod notation;
mod owned;
mod plans;
mod rules;
mod search;
mod steps;
mod subsumption;
mod weights;
