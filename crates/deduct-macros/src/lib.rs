//! The rule notation and the derives of deduct-core. Use them through that crate, which documents them.
//!
//! A rule is read into clauses (`rule`, `pattern`), split into joins in each way that may be the
//! cheapest (`tree`, `plan`), and written out as calls of deduct-core (`expand`, `code`). Only the
//! compiler knows which variables are positions, so deduct-core makes the choice among the plans.

mod code;
mod derive;
mod expand;
mod pattern;
mod plan;
mod rule;
mod shape;
mod tokens;
mod tree;
mod variables;

use proc_macro::TokenStream;

/// The body of `deduct_core::rules!`, which passes its crate's path first.
#[doc(hidden)]
#[proc_macro]
pub fn rules(input: TokenStream) -> TokenStream {
    expand::rules(input.into()).into()
}

/// Makes a struct or an enum an item, with a packed key, a stage, a span and a notation for traces.
///
/// All follow from the types of the fields, each of which must be a `Field`. The stage is the last
/// `Position`, and the span runs from the first to the last. An item that owns memory, or has a value
/// too large for its share of the key, is hashed instead.
///
/// | attribute | on | effect |
/// | --- | --- | --- |
/// | `#[deduct(notation = "[{0}, {1} \| {gap}]")]` | a struct or a case | how traces write it |
/// | `#[deduct(opaque)]` | a field | it need only be `Debug`, and leaves the item without a key |
#[proc_macro_derive(Item, attributes(deduct))]
pub fn item(input: TokenStream) -> TokenStream {
    derive::derive(input.into(), true).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Lets a struct or an enum be a field of an item. It takes the same attributes as [`Item`].
#[proc_macro_derive(Field, attributes(deduct))]
pub fn field(input: TokenStream) -> TokenStream {
    derive::derive(input.into(), false).unwrap_or_else(syn::Error::into_compile_error).into()
}
