//! The notation for rules.

/// Inference rules, written as on paper. The result is a [`Rule`](crate::Rule).
///
/// ```
/// use deduct_core::{Item, Position, Rule, rules};
///
/// #[derive(Clone, PartialEq, Eq, Hash, Item)]
/// struct Span(char, Position, Position);
///
/// fn complete(grammar: &[(char, char, char)]) -> impl Rule<Span, char> {
///     rules! {
///         Complete: Span(b, i, k), Span(c, k, j), &(a, b, c) in grammar => Span(a, i, j) @ a;
///     }
/// }
/// ```
///
/// A rule is a name, a colon, any number of clauses, `=>`, and its conclusions.
///
/// | clause | meaning |
/// | --- | --- |
/// | `Span(b, i, k)` | a premise: a pattern for an item, in which a field may also be an expression |
/// | `{Span(b, _, k)}` | a side condition: a premise that adds nothing to counts and weights |
/// | `m = g.wants(d)?` | a look-up; the rule does not apply if a `?` or the pattern fails |
/// | `a in g.parents(b)` | an iteration; the rule applies once for each element |
/// | `if i < j` | a guard |
/// | `=> item @ label` | a conclusion, with a label if wanted |
///
/// A variable has one value wherever it stands, so the variables that premises share are the key of
/// their join. Three premises or more are joined two at a time, in the order of the lowest degree.
/// The manual's page on the notation has the details.
#[macro_export]
macro_rules! rules {
    ($($rules:tt)*) => {
        $crate::expansion::rules!($crate; $($rules)*)
    };
}
