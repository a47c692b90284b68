//! Readers and writers for grammars, sentences and trees.
//!
//! - [`Reader`] loads a grammar in any format, and reports every error with file, line and column.
//! - [`dtag`] reads and writes deduct's own format as text.
//! - [`nltk`] reads context-free grammars from text.
//! - [`Lines`] reads sentences, however their file was saved, and [`openfst`] reads lattices.
//! - [`conllu`] writes derivations as dependencies, and [`brackets`] derived trees as a treebank.
//! - [`Diagram`] draws trees, as text, SVG, Graphviz or LaTeX.
//! - [`TraceTable`] prints what any schema did, and [`RuleTable`] its rules.
//!
//! The Cargo features `xtag`, `xmg`, `tulipac`, `draw` and `tables` are on by default, and can be left out.

// The parts that can be left out share helpers, which are then unused.
#![cfg_attr(
    not(all(
        feature = "draw",
        feature = "tables",
        feature = "tulipac",
        feature = "xmg",
        feature = "xtag"
    )),
    allow(dead_code, rustdoc::broken_intra_doc_links)
)]

pub mod brackets;
pub mod conllu;
mod cursor;
mod diagnostic;
mod draft;
#[cfg(feature = "draw")]
mod draw;
pub mod dtag;
mod epsilon;
mod escape;
mod format;
mod gzip;
mod inventory;
mod latex;
mod lines;
mod neighbours;
pub mod nltk;
mod oddity;
pub mod openfst;
mod reader;
#[cfg(feature = "tables")]
mod rule_table;
mod source;
mod tally;
#[cfg(feature = "tables")]
mod trace_table;
#[cfg(feature = "tulipac")]
mod tulipac;
mod typos;
mod unparsed;
#[cfg(feature = "xmg")]
mod xmg;
#[cfg(feature = "xtag")]
mod xtag;

pub use diagnostic::{Diagnostic, ReadError};
#[cfg(feature = "draw")]
pub use draw::{Diagram, Gallery};
// For the command's HTML page, and no part of the API.
#[doc(hidden)]
pub use escape::escape_xml;
pub use format::Format;
pub use lines::{Line, Lines};
pub use reader::{Loaded, Reader};
#[cfg(feature = "tables")]
pub use rule_table::RuleTable;
pub use source::compose;
#[cfg(feature = "tables")]
pub use trace_table::TraceTable;
pub use unparsed::Unparsed;
