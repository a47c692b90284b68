//! A* parsing of what a neural supertagger writes: for each token, a distribution over elementary
//! trees and one over heads. The file format and its meaning are those of the Partage parser.
//!
//! ```
//! use deduct_supertag::{Parser, Sentences};
//!
//! let file = "1\towls\t2:1.0\t(NP (N <>)):0.9\t(NP* (A <>)):0.1\n\
//!             2\thoot\t0:1.0\t(S (NP) (VP (V <>))):0.5\n";
//! let sentence = Sentences::new(file.as_bytes(), "example.tsv").next().unwrap()?;
//! let outcome = Parser::new().with_start(["S"]).parse(&sentence)?;
//! let analysis = outcome.analysis().unwrap();
//! assert_eq!(analysis.derived(), "(S (NP (N owls)) (VP (V hoot)))");
//! assert!((analysis.cost() + (0.9f64 * 0.5).ln()).abs() < 1e-12);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! # What a parse is
//!
//! Each token contributes one tree. A tree is substituted, or adjoined, or its root's children are
//! spliced among those of a node with its label (sister adjunction). Any number of trees may adjoin
//! at a node, but none at the root of an auxiliary or sister tree. A token's head is the token that
//! its tree is attached to. The cost is the sum over tokens of −ln P(tree) − ln P(head).
//!
//! # Items and rules
//!
//! `Active` is \[N → δ • ν, i, j | p, q\], and `Passive` a finished node. An `Offer` is a finished tree,
//! by its operation and label, for the token that is its head or for any. Scanning the anchor costs the
//! tree, and Head the head. A dot counts as a position, since each token brings its own trees.
//!
//! ```text
#![doc = include_str!("rules.txt")]
//! ```
//!
//! The heuristic is the least that the tokens outside an item can cost, with the item's own tree
//! and head counted as soon as they are known. It never overestimates, so the result is exact.

mod analysis;
mod parser;
mod read;
mod schema;
mod sentence;
mod tree;

pub use analysis::{Analysis, Choice};
pub use parser::{GaveUp, Outcome, Parser, Strategy};
pub use read::Sentences;
pub use sentence::{MAX_TOKENS, Sentence, Token};
pub use tree::{Supertag, SupertagError};
