//! Property tests for parsers: is this recognizer equivalent to that one?
//!
//! One call tries a schema on random grammars and sentences, and compares its verdicts, counts and
//! derivations with those of a plain [`Reference`]. A failure is shrunk, and printed with a grammar
//! that can be pasted into a `.dtag` file.
//!
//! ```
//! use deduct_testing::{Check, Grammars};
//!
//! let report = Check::new().with_grammars(Grammars::lexicalized()).with_cases(30).equivalent_to_reference(deduct_cyk::Cyk)?;
//! assert!(report.with_spine_adjunction() > 0);
//! # Ok::<(), deduct_testing::Failure>(())
//! ```
//!
//! | to test | use |
//! | --- | --- |
//! | a TAG schema, or any function from grammar and sentence to verdict | [`Check`], [`Recognizer`] |
//! | a TAG schema on lattices | [`Check::exact_on_lattices`] |
//! | a context-free recognizer | [`Grammars::context_free`], [`ContextFree`] |
//! | two recognizers for another formalism | [`Check::equivalent_on`] |
//! | a property of your own on random grammars | [`Grammars`], which is a proptest strategy |
//! | a schema for any formalism | [`properties`] |
//! | how fast a schema's work grows | [`Growth`] |
//! | two grammars against each other | [`Language`] |

mod check;
mod context_free;
mod grammars;
mod growth;
mod language;
pub mod properties;
mod random;
mod reference;
mod twins;
mod words;

pub use check::{
    Bounds, Check, Counterexample, Disagreement, Failure, Level, Outcome, Recognizer, Report,
    strings,
};
pub use context_free::{ContextFree, Production, Symbol};
pub use grammars::Grammars;
#[cfg(feature = "proptest")]
pub use grammars::ShrinkingGrammar;
pub use growth::{Degree, Growth};
pub use language::{Difference, Language, LanguageError};
pub use reference::{Reference, ReferenceAnswer, ReferenceDerivation};
