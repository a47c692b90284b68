//! Lexical choices: an entry, and an analysis for each anchor's token.

use smallvec::SmallVec;

use super::Featured;
use crate::anchoring::{Anchored, pair, spellings};
use crate::{Analysis, ElementaryNode, Input, NodeKind, TreeId};

/// One way in which the lexicon anchors a tree at its tokens.
#[derive(Clone)]
pub(super) struct Choice<'a> {
    pub(super) tree: TreeId,
    /// The first entry with the chosen one's features, and the anchor of the chosen one's first word.
    pub(super) entry: Option<(usize, usize)>,
    /// For each anchor, its token's analysis if it has one, and whether the lemma has a capital.
    pub(super) words: SmallVec<[(Option<&'a Analysis>, bool); 2]>,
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
        if grammar.tables().trees[tree.index()].anchors.is_empty() {
            return vec![Choice { tree, entry: None, words: SmallVec::new() }];
        }
        let mut all = Vec::new();
        for &number in entries {
            let entry = &grammar.entries()[number as usize];
            let order = pair(grammar, entry, tree).unwrap_or_default();
            let main = order.iter().position(|&lexeme| lexeme == 0).unwrap_or(0);
            let mut choices = vec![Choice {
                tree,
                entry: Some((self.unification.entry_classes[number as usize], main)),
                words: SmallVec::new(),
            }];
            for (&lexeme, token) in order.iter().zip(&anchored.anchors) {
                let (lexeme, index) = (&entry.lexemes()[lexeme], token.index());
                let token = input.token(index).unwrap_or_default();
                let fits = |analysis: &&Analysis| {
                    let is_default = || {
                        grammar
                            .entries_of(analysis.lemma(), Some(analysis.category()))
                            .next()
                            .is_none()
                    };
                    lexeme.category() == Some(analysis.category())
                        && lexeme.text().map_or_else(is_default, |lemma| lemma == analysis.lemma())
                };
                let is_capital = |lemma: &str| lemma.starts_with(char::is_uppercase);
                let analyses = spellings(grammar, token, input.is_first(index))
                    .flat_map(|spelling| grammar.analyses(&spelling))
                    .filter(fits);
                let mut words: Vec<_> = analyses
                    .map(|analysis| (Some(analysis), is_capital(analysis.lemma())))
                    .collect();
                words.extend(words.is_empty().then(|| (None, is_capital(token))));
                let extended = |choice: &Choice<'a>, word| Choice {
                    words: choice.words.iter().copied().chain([word]).collect(),
                    ..*choice
                };
                choices = choices
                    .iter()
                    .flat_map(|choice| words.iter().map(move |&word| extended(choice, word)))
                    .collect();
            }
            all.extend(choices);
        }
        all
    }
}
