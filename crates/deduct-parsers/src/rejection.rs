//! Why a sentence was rejected.

use std::collections::{HashMap, HashSet};
use std::fmt;
use std::ops::Range;

use deduct_cyk::Cyk;
use deduct_tag::{FeatureClash, Input, Parse, nearest};

/// The search for pieces is only a help, and so gets a small budget.
const FIRINGS_FOR_PIECES: u64 = 10_000_000;
/// Each suggestion goes through the whole vocabulary, so only the first few words get one.
const SUGGESTIONS: usize = 10;
/// The clashes of so many analyses of a word are shown.
const ANALYSES: usize = 3;
/// So many labels of a piece are shown. In a compiled context-free grammar it may have a hundred.
const LABELS: usize = 6;

/// Why a grammar does not derive a sentence.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rejection {
    /// The grammar lacks these words, and does not guess. In a lattice, each path has one of them.
    UnknownWords(Vec<UnknownWord>),
    /// The trees do not fit together, whatever their features say. These are the longest pieces that
    /// do, from left to right. There are none if finding them would take long, or for a lattice.
    NoStructure(Vec<Piece>),
    /// The trees fit together, but in every derivation their features clash. The clash is missing
    /// if a limit was met before one was found.
    FeatureClash(Option<Box<FeatureClash>>),
}

/// A token that the grammar lacks.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownWord {
    index: usize,
    word: String,
    suggestion: Option<String>,
}

impl UnknownWord {
    /// The token's index, counted from 0.
    pub fn index(&self) -> usize {
        self.index
    }

    /// The token.
    pub fn word(&self) -> &str {
        &self.word
    }

    /// A known word with nearly that spelling.
    pub fn suggestion(&self) -> Option<&str> {
        self.suggestion.as_deref()
    }
}

/// Part of a sentence that an initial tree derives, if features are ignored.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    tokens: Range<usize>,
    text: String,
    labels: Vec<String>,
    ignores_features: bool,
}

impl Piece {
    /// The indexes of its tokens.
    pub fn tokens(&self) -> Range<usize> {
        self.tokens.clone()
    }

    /// Its tokens, joined by spaces.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The labels that it can have.
    pub fn labels(&self) -> &[String] {
        &self.labels
    }

    /// Whether the grammar has features, which may clash within the piece.
    pub fn ignores_features(&self) -> bool {
        self.ignores_features
    }
}

impl Rejection {
    /// Why the sentence of `parse` was rejected, unless it was accepted.
    pub fn of(parse: &Parse) -> Option<Self> {
        let (grammar, input) = (parse.selection().grammar(), parse.input());
        if parse.is_accepted() {
            return None;
        } else if parse.is_rejected_by_features() {
            return Some(Self::FeatureClash(parse.clash().map(Box::new)));
        }
        let unknown = grammar.unknown_tokens(input);
        if grammar.unknown_category().is_some() || !is_blocked(input, &unknown) {
            let pieces = if input.lattice().is_none() { pieces(parse) } else { Vec::new() };
            return Some(Self::NoStructure(pieces));
        }
        let describe = |(rank, index)| {
            let word = input.token(index).unwrap_or_default();
            let suggestion =
                (rank < SUGGESTIONS).then(|| nearest(word, grammar.vocabulary())).flatten();
            UnknownWord { index, word: word.into(), suggestion: suggestion.map(String::from) }
        };
        Some(Self::UnknownWords(unknown.into_iter().enumerate().map(describe).collect()))
    }
}

/// Whether there are `unknown` tokens, and no path avoids them.
fn is_blocked(input: &Input, unknown: &[usize]) -> bool {
    let Some(lattice) = input.lattice().filter(|_| !unknown.is_empty()) else {
        return !unknown.is_empty();
    };
    let known = (0..input.len()).filter(|token| unknown.binary_search(token).is_err());
    let known: HashSet<_> = known.filter_map(|token| input.arc(token)).collect();
    let mut successors = HashMap::<_, Vec<_>>::new();
    for (number, arc) in lattice.arcs().iter().enumerate() {
        if arc.word().is_none() || known.contains(&number) {
            successors.entry(arc.from()).or_default().push(arc.to());
        }
    }
    let (mut reached, mut open) = (HashSet::new(), vec![lattice.start()]);
    while let Some(state) = open.pop() {
        reached.insert(state);
        open.extend(successors.remove(&state).unwrap_or_default());
    }
    !lattice.final_states().any(|(state, _)| reached.contains(&state))
}

/// The longest constituent, then the longest beside it, and so on.
fn pieces(parse: &Parse) -> Vec<Piece> {
    let limits = parse.limits().clone().with_firings(FIRINGS_FOR_PIECES);
    let mut found = Cyk::constituents(parse.selection(), &limits).unwrap_or_default();
    found.sort_by_key(|(tokens, label)| (std::cmp::Reverse(tokens.len()), tokens.start, *label));
    found.dedup();
    let mut covered = vec![false; parse.input().len()];
    let mut pieces = Vec::new();
    for same_span in found.chunk_by(|a, b| a.0 == b.0) {
        let tokens = same_span[0].0.clone();
        if !tokens.is_empty() && !covered[tokens.start] && !covered[tokens.end - 1] {
            covered[tokens.clone()].fill(true);
            let text = tokens
                .clone()
                .filter_map(|index| parse.input().token(index))
                .collect::<Vec<_>>()
                .join(" ");
            pieces.push(Piece {
                tokens,
                text,
                labels: same_span.iter().map(|&(_, label)| label.into()).collect(),
                ignores_features: parse.selection().grammar().has_features(),
            });
        }
    }
    pieces.sort_by_key(|piece| piece.tokens.start);
    pieces
}

/// The clash, or a line for each analysis of the word on which it depends.
fn write_clashes(f: &mut fmt::Formatter<'_>, clash: &FeatureClash) -> fmt::Result {
    let Some((tokens, _)) = clash.analysis() else { return write!(f, "feature clash: {clash}") };
    let input = clash.derivation().input();
    let words: Vec<_> = tokens.iter().filter_map(|&index| input.token(index)).collect();
    write!(f, "feature clash: no analysis of `{}` fits", words.join(" "))?;
    if clash.others().len() >= ANALYSES {
        write!(f, ", and these {ANALYSES} come closest")?;
    }
    for each in std::iter::once(clash).chain(clash.others()).take(ANALYSES) {
        let (_, analysis) = each.analysis().unwrap_or_default();
        write!(f, "\n- as {analysis}: {each}")?;
    }
    Ok(())
}

/// One or more lines for people.
impl fmt::Display for Rejection {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownWords(words) => {
                let near = |word: &UnknownWord| {
                    word.suggestion()
                        .map(|near| format!("; did you mean `{near}`?"))
                        .unwrap_or_default()
                };
                let lines: Vec<_> = words
                    .iter()
                    .map(|word| format!("unknown word: `{}`{}", word.word, near(word)))
                    .collect();
                f.write_str(&lines.join("\n"))
            }
            Self::NoStructure(pieces) => {
                f.write_str("no structure: the trees of these words do not make a whole sentence")?;
                f.write_str(match pieces.first().map(Piece::ignores_features) {
                    None => "",
                    Some(false) => "\nthe longest pieces that parse:",
                    Some(true) => "\nthe longest pieces that parse, if features are ignored:",
                })?;
                pieces.iter().try_for_each(|Piece { labels, text, .. }| {
                    let more = if labels.len() > LABELS { "|…" } else { "" };
                    write!(f, " [{}{more} {text}]", labels[..labels.len().min(LABELS)].join("|"))
                })
            }
            Self::FeatureClash(Some(clash)) => {
                write_clashes(f, clash)?;
                let derivation = clash.derivation();
                write!(f, "\nin the derivation {derivation}")?;
                if !derivation.path().is_empty() {
                    write!(f, " of `{}`", derivation.input())?;
                }
                Ok(())
            }
            Self::FeatureClash(None) => {
                f.write_str("feature clash: the trees fit together, but their features do not")
            }
        }
    }
}
