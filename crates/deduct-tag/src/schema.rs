//! What you need to write a TAG schema.
//!
//! 1. Derive `Item` for items over [`SelectedNode`]s or [`Dot`]s, [`Pos`]itions and [`Gap`]s.
//! 2. Write the rules with `deduct_core::rules!`, reading the trees from a [`Selection`].
//! 3. Label the conclusions that scan a leaf or attach a tree with a [`Step`].
//! 4. Implement [`TagSchema`], whose `deduce` hands your schema to the [`Run`]. If the schema has
//!    tables for each sentence, make them in [`Run::build`], so that the limits see them.
//!
//! In rules, a dot `d` stands for N → δ • M ν. `g.wants(d)` is M, and `g.advance(d)` is N → δ M • ν. If
//! the dot is last, `g.completes(d)` is N. A [`Gap`] is the pair p, q, and `f.or(h)` is the papers' ∪.
//!
//! Tree selection, sharing, counting, ranking and derived trees then come without further work.
//! The source of `deduct-cyk` is a short, complete example.

pub use crate::parser::{BeamScope, Deduction, Refusal, Run, TagSchema};
pub use crate::selection::{Dot, Kind, Label, Production, SelectedNode, Selection, Side, Step};
pub use crate::text::{Gap, Pos, pack, span};
