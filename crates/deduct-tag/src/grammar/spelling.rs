//! How a grammar spells what people type.

/// Where in typed text a [`Spelling`] applies. Each also applies to text that stands alone.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Placement {
    /// To a whole word, or to punctuation at either end of one.
    Word,
    /// At the beginning of a word, as an opening quote.
    Prefix,
    /// At the end of a word, as a clitic or a closing quote.
    Suffix,
    /// Anywhere, even between two words with no space, as a dash.
    Infix,
}

/// The tokens that [`Grammar::tokenize`](crate::Grammar::tokenize) makes of a piece of typed text.
///
/// ```
/// use deduct_tag::{Grammar, Node, Placement, Spelling, Tree};
///
/// let mut builder = Grammar::builder();
/// builder.tree(Tree::new("t", Node::inner("S", [Node::word("do"), Node::word("not")])));
/// builder.spelling(Spelling::new(Placement::Suffix, "n't", ["not"]));
/// assert_eq!(builder.build()?.tokenize("don't").to_string(), "do not");
/// # Ok::<(), deduct_tag::GrammarError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spelling {
    placement: Placement,
    typed: String,
    tokens: Vec<String>,
}

impl Spelling {
    /// Spells `typed` as `tokens`. Text is split at white space first, so `typed` should have none.
    pub fn new(
        placement: Placement,
        typed: impl Into<String>,
        tokens: impl IntoIterator<Item: Into<String>>,
    ) -> Self {
        let tokens = tokens.into_iter().map(Into::into).collect();
        Self { placement, typed: typed.into(), tokens }
    }

    /// Where it applies.
    pub fn placement(&self) -> Placement {
        self.placement
    }

    /// What people type.
    pub fn typed(&self) -> &str {
        &self.typed
    }

    /// What the grammar has in its place.
    pub fn tokens(&self) -> &[String] {
        &self.tokens
    }
}
