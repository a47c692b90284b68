//! The engine, through its public interface.

mod bit_parallel;
mod cycles;
mod forest;
mod horn;
mod limits;
mod rules;
mod search;
mod steps;
mod weights;
