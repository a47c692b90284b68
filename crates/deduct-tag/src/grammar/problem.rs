//! What can be wrong with a grammar, and where.

use std::fmt;

/// A part of a grammar. Parts of each kind are numbered from 0, in the order in which the
/// [`GrammarBuilder`](crate::GrammarBuilder) was given them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Place {
    /// The start labels.
    Start,
    /// A tree as a whole.
    Tree(usize),
    /// A tree, and one of its nodes by its number in [`Node::preorder`](crate::Node::preorder).
    Node(usize, usize),
    /// A family.
    Family(usize),
    /// An entry of the lexicon.
    Entry(usize),
    /// A template.
    Template(usize),
    /// A word form of the morphology, however many analyses it has.
    Form(usize),
}

/// One error in a grammar, or one warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Problem {
    pub(crate) place: Place,
    pub(crate) message: String,
    pub(crate) name: Option<String>,
    pub(crate) cause: &'static str,
}

impl Problem {
    /// Where it is.
    pub fn place(&self) -> Place {
        self.place
    }

    /// The name at fault, if the problem is about one of several that the place mentions.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// A key that all problems of one kind share, by which the readers group them.
    #[doc(hidden)]
    pub fn cause(&self) -> &'static str {
        self.cause
    }
}

impl fmt::Display for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

/// A grammar is ill-formed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GrammarError {
    pub(crate) problems: Vec<Problem>,
}

impl GrammarError {
    /// Every error. There is at least one.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }
}

/// One line for each problem.
impl fmt::Display for GrammarError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.problems.iter().map(Problem::to_string).collect::<Vec<_>>().join("\n"))
    }
}

impl std::error::Error for GrammarError {}

/// The candidate that `name` is most likely a misspelling of, if any is close.
///
/// ```
/// assert_eq!(deduct_tag::nearest("trnas", ["intrans", "trans"]), Some("trans"));
/// assert_eq!(deduct_tag::nearest("NP", ["S", "VP", "np"]), Some("np"));
/// assert_eq!(deduct_tag::nearest("hund", ["katze"]), None);
/// ```
pub fn nearest<'a>(name: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let (folded, length) = (name.to_lowercase(), name.chars().count());
    let most = ((length + 1) / 3).min(3);
    let similar = candidates
        .into_iter()
        .filter(|&other| other != name && other.chars().count().abs_diff(length) <= most);
    let distances = similar.take_while(|_| length <= 100).filter_map(|other| {
        let other_folded = other.to_lowercase();
        let may_be_close = unshared_letters(&folded, &other_folded) <= 2 * most;
        may_be_close.then(|| (strsim::osa_distance(&folded, &other_folded), other))
    });
    distances.filter(|&(distance, _)| distance <= most).min().map(|(_, other)| other)
}

/// At most the number of letters that only one of the texts has. An edit changes that by no more
/// than two, and it is far quicker to count than edits are.
fn unshared_letters(a: &str, b: &str) -> usize {
    let mut surplus = [0_i16; 64];
    a.chars().for_each(|letter| surplus[letter as usize % 64] += 1);
    b.chars().for_each(|letter| surplus[letter as usize % 64] -= 1);
    surplus.iter().map(|count| usize::from(count.unsigned_abs())).sum()
}
