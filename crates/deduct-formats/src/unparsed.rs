//! What stands in a treebank in the place of a missing tree.

use deduct_tag::Input;

/// Why an input has no tree. It keeps its place in [`brackets`](crate::brackets) and
/// [`conllu`](crate::conllu) all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Unparsed {
    /// The grammar does not derive it.
    Rejected,
    /// The parser gave up, which says nothing about whether the grammar derives it.
    Limit,
    /// The grammar derives it, but no derivation is the best, as when a cycle of trees gains weight.
    Accepted,
    /// It could not be read.
    Error,
    /// A beam lost every derivation, which says nothing about whether the grammar derives it.
    Lost,
}

impl Unparsed {
    pub(crate) fn status(self) -> &'static str {
        match self {
            Self::Rejected => "rejected",
            Self::Limit => "limit",
            Self::Accepted => "accepted",
            Self::Error => "error",
            Self::Lost => "lost",
        }
    }
}

/// The tokens that stand in for a tree. A lattice has none, since no path was chosen.
pub(crate) fn tokens(input: &Input) -> impl Iterator<Item = &str> {
    input.tokens().filter(|_| input.lattice().is_none())
}
