//! Lexical choices: an entry, and an analysis for each anchor's token.

use std::cell::OnceCell;
use std::rc::Rc;

use smallvec::{SmallVec, smallvec};

use super::Featured;
use super::firsts::ChoiceClass;
use crate::derivation::Derivation;
use crate::grammar::{Analysis, ElementaryNode, Lexeme, NodeKind, TreeId};
use crate::support::HashMap;
use crate::text::{Anchored, Entries, Input, pair, spellings};

/// A token's analysis if it has one, and whether the lemma has a capital.
pub(super) type Word<'a> = (Option<&'a Analysis>, bool);

/// One way in which the lexicon anchors a tree at its tokens.
#[derive(Clone)]
pub(super) struct Choice<'a> {
    pub(super) tree: TreeId,
    /// The first entry with the chosen one's features, and the anchor of the chosen one's first word.
    pub(super) entry: Option<(usize, usize)>,
    /// One for each anchor.
    pub(super) words: SmallVec<[Word<'a>; 2]>,
    /// Its class, memoized. A choice is only ever used with one cache of states.
    pub(super) class: OnceCell<ChoiceClass>,
}

impl Choice<'_> {
    fn without_words(tree: TreeId, entry: Option<(usize, usize)>) -> Self {
        Self { tree, entry, words: SmallVec::new(), class: OnceCell::new() }
    }
}

/// Whether a tree's derivation decides something at this node.
pub(super) fn is_site(node: &ElementaryNode<'_>) -> bool {
    node.is_adjoinable() || node.kind() == NodeKind::Substitution
}

impl<'a> Featured<'a> {
    /// Every choice for an anchored tree whose anchors `entries` fill.
    pub(super) fn choices(
        self,
        input: &Input,
        anchored: &Anchored,
        entries: &[u32],
    ) -> Vec<Choice<'a>> {
        let (grammar, tree) = (self.grammar, anchored.tree);
        let anchors = grammar.tables().trees[tree.index()].anchors.len();
        if anchors == 0 {
            return vec![Choice::without_words(tree, None)];
        }
        let mut choices = Vec::new();
        for &number in entries {
            let entry = &grammar.entries()[number as usize];
            let order = match anchors {
                1 => smallvec![0],
                _ => pair(grammar, entry, tree).unwrap_or_default(),
            };
            let main = order.iter().position(|&lexeme| lexeme == 0).unwrap_or(0);
            let class = self.unification.entry_classes[number as usize];
            let first = choices.len();
            choices.push(Choice::without_words(tree, Some((class, main))));
            for (&lexeme, token) in order.iter().zip(&anchored.anchors) {
                let words = self.words(&entry.lexemes()[lexeme], input, token.index());
                let shorter = first..choices.len();
                for index in shorter.clone() {
                    for &word in &words {
                        let mut longer = choices[index].clone();
                        longer.words.push(word);
                        choices.push(longer);
                    }
                }
                choices.drain(shorter);
            }
        }
        choices
    }

    /// The ways in which the token with this index is `lexeme`.
    fn words(self, lexeme: &Lexeme, input: &Input, index: usize) -> SmallVec<[Word<'a>; 4]> {
        let (grammar, token) = (self.grammar, input.token(index).unwrap_or_default());
        let fits = |analysis: &&Analysis| {
            let (lemma, category) = (analysis.lemma(), Some(analysis.category()));
            let is_default = || grammar.entries_of(lemma, category).next().is_none();
            lexeme.category() == category
                && lexeme.text().map_or_else(is_default, |text| text == lemma)
        };
        let is_capital = |lemma: &str| lemma.starts_with(char::is_uppercase);
        let mut words = SmallVec::new();
        for spelling in spellings(grammar, token, input.is_first(index)) {
            for analysis in grammar.analyses(&spelling).iter().filter(fits) {
                words.push((Some(analysis), is_capital(analysis.lemma())));
            }
        }
        if words.is_empty() {
            words.push((None, is_capital(token)));
        }
        words
    }
}

/// The choices for one use of a tree.
pub(super) type Choices<'a> = Rc<[Choice<'a>]>;

/// The choices for the trees of derivations. Those of one sentence have most trees in common.
pub(super) struct Chooser<'a> {
    featured: Featured<'a>,
    /// The sentence, which differs between the derivations of a lattice.
    sentence: Input,
    known: HashMap<(Anchored, Entries), Choices<'a>>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(featured: Featured<'a>) -> Self {
        Self { featured, sentence: Input::default(), known: HashMap::default() }
    }

    /// The choices for each use of a tree.
    pub(super) fn choices_in(&mut self, derivation: &Derivation) -> Vec<Choices<'a>> {
        if self.sentence != *derivation.input() {
            self.sentence = derivation.input().clone();
            self.known.clear();
        }
        let mut all = Vec::with_capacity(derivation.nodes().len());
        for user in derivation.nodes() {
            let (anchored, entries) = (user.anchored(), user.entries());
            let known = self.known.entry((anchored.clone(), entries.into()));
            let find = || self.featured.choices(&self.sentence, anchored, entries).into();
            all.push(Rc::clone(known.or_insert_with(find)));
        }
        all
    }
}
