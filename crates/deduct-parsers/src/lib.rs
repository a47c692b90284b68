//! Exact, fast parsers for Tree Adjoining Grammar. This is the one dependency that an application
//! needs: it brings the grammar model, the readers and every schema.
//!
//! ```
//! use deduct_parsers::{Parser, default_schema, dtag};
//!
//! let grammar = dtag::parse(r#"
//!     tree saw = (S NP! (VP (V "saw") NP!))
//!     tree she = (NP "she")
//!     tree stars = (NP "stars")
//!     tree with-verb weight 0.6 = (VP VP*@NA (PP "with" NP!))
//!     tree with-noun weight 0.4 = (NP NP*@NA (PP "with" NP!))
//! "#)?;
//! let parse = Parser::new(&grammar, default_schema())?.parse("she saw stars with stars")?;
//! assert_eq!(parse.count(), Some(&2.into()));
//!
//! let best = &parse.best(1)?[0];
//! assert_eq!(best.to_string(), "(saw[2] (1 she[1]) (2 with-verb[4] (2.2 stars[5])) (2.2 stars[3]))");
//! assert_eq!(best.derived().to_string(), "(S (NP she) (VP (VP (V saw) (NP stars)) (PP with (NP stars))))");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! [`Reader`] loads grammars from files, and [`schema_named`] picks a schema at run time. Cargo
//! features, all on by default, leave out the schemata, formats and pictures that a program does not use.

mod rejection;

#[cfg(feature = "bidirectional")]
pub use deduct_bidirectional::Bidirectional;
#[cfg(feature = "cfg")]
pub use deduct_cfg::Cfg;
pub use deduct_cyk::Cyk;
#[cfg(feature = "earley")]
pub use deduct_earley::Earley;
pub use deduct_formats::*;
#[cfg(feature = "left-corner")]
pub use deduct_left_corner::LeftCorner;
#[cfg(feature = "lr")]
pub use deduct_lr::{self as lr, Lr};
#[cfg(feature = "split-spine")]
pub use deduct_split_spine::{self as split_spine, SplitSpine};
#[cfg(feature = "supertag")]
pub use deduct_supertag as supertag;
pub use deduct_tag::*;
pub use rejection::{Piece, Rejection, UnknownWord};

/// Every schema of this crate, as far as its features are on. `cfg` is the last.
const ALL: &[&dyn TagSchema] = &[
    &Cyk,
    #[cfg(feature = "earley")]
    &Earley,
    #[cfg(feature = "left-corner")]
    &LeftCorner,
    #[cfg(feature = "bidirectional")]
    &Bidirectional,
    #[cfg(feature = "split-spine")]
    &SplitSpine,
    #[cfg(feature = "lr")]
    &Lr,
    #[cfg(feature = "cfg")]
    &Cfg,
];

/// Every schema of this crate for TAG. [`Cfg`] takes no auxiliary tree, and so is not among them.
pub fn schemata() -> &'static [&'static dyn TagSchema] {
    &ALL[..ALL.len() - usize::from(cfg!(feature = "cfg"))]
}

/// The schema with this [name](TagSchema::name), [`Cfg`] included.
pub fn schema_named(name: &str) -> Option<&'static dyn TagSchema> {
    ALL.iter().copied().find(|schema| schema.name() == name)
}

/// The fastest schema that takes every grammar. Which one that is may change between versions.
pub fn default_schema() -> &'static dyn TagSchema {
    &Cyk
}

/// The fastest schema for `grammar`: [`Cfg`] if it has no auxiliary tree, and else the [`default_schema`].
pub fn schema_for(grammar: &Grammar) -> &'static dyn TagSchema {
    schema_named("cfg").filter(|cfg| cfg.admit(grammar).is_ok()).unwrap_or(default_schema())
}
