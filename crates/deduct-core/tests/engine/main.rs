//! The engine, through its public interface.

mod beams;
mod bit_parallel;
mod cycles;
mod derives;
mod folding;
mod forest;
mod horn;
mod incremental;
mod labels;
mod layers;
mod limits;
mod notation;
mod owned;
mod plans;
mod rounding;
mod rules;
mod search;
mod spans;
mod steps;
mod subsumption;
mod weights;
