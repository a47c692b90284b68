//! Random sentences of a grammar, by random derivations.

use deduct_tag::{ElementaryNode, Grammar, Input, NodeKind, TreeId};

use super::lengths::{Lengths, needs_tree};
use super::sites::Sites;
use crate::random::Random;
use crate::words::{Word, Words};

/// A derivation with more trees than this for each word is abandoned.
const TREES_PER_WORD: usize = 1000;

/// The usual percentage of nodes at which a random derivation adjoins.
pub(crate) const EAGERNESS: usize = 35;

/// A grammar with what it takes to derive sentences from it. Features are not looked at.
#[derive(Debug)]
pub(crate) struct Skeleton {
    pub(super) grammar: Grammar,
    pub(super) words: Words,
    pub(super) sites: Sites,
    pub(super) lengths: Lengths,
}

/// One use of a tree: the words for its anchors, last first, and where it is attached.
struct Use<'a> {
    anchors: Vec<Word>,
    site: Option<(usize, ElementaryNode<'a>)>,
}

impl Skeleton {
    pub(crate) fn new(grammar: &Grammar) -> Self {
        let (words, sites) = (Words::new(grammar), Sites::new(grammar));
        let lengths = Lengths::new(grammar, &words, &sites);
        Self { grammar: grammar.clone(), words, sites, lengths }
    }

    pub(super) fn input(&self, words: &[Word]) -> Input {
        Input::from_tokens(words.iter().map(|&word| self.words.spelling(word)))
    }

    /// A sentence of at most `length` words, if there is one. `eagerness` is the percentage of nodes
    /// at which it adjoins, while there is room.
    pub(crate) fn sample(
        &self,
        random: &mut Random,
        length: usize,
        eagerness: usize,
    ) -> Option<Input> {
        let grammar = &self.grammar;
        // The words that may still be added beyond those that are already certain.
        let mut slack = length;
        let mut uses: Vec<Use<'_>> = Vec::new();
        let mut sentence = Vec::new();
        let start = self.choose(
            grammar.tree_ids().filter(|&tree| grammar.is_start(tree)),
            &mut slack,
            false,
            random,
        )?;
        uses.push(self.begin(start, None, random)?);
        // Each node with its use, and whether it is decided what is attached there.
        let mut stack = vec![(0, grammar.root(start), false)];
        while let Some((user, node, decided)) = stack.pop() {
            // Trees without words could go on for ever, so a long derivation is wound up.
            let hurry = uses.len() > length.saturating_mul(2).saturating_add(8);
            if uses.len() / TREES_PER_WORD > length {
                return None;
            }
            if !decided && (needs_tree(node) || (!hurry && random.percent(eagerness))) {
                slack += self.lengths.attached(node);
                if let Some(tree) = self.choose(node.attachable(), &mut slack, hurry, random) {
                    stack.push((uses.len(), grammar.root(tree), false));
                    uses.push(self.begin(tree, Some((user, node)), random)?);
                    continue;
                }
            }
            match node.kind() {
                NodeKind::Word => sentence.push(self.words.number(node.label())),
                NodeKind::Anchor => sentence.extend(uses[user].anchors.pop()),
                NodeKind::Foot => {
                    stack.extend(uses[user].site.map(|(user, site)| (user, site, true)))
                }
                _ => stack.extend(
                    node.children()
                        .collect::<Vec<_>>()
                        .into_iter()
                        .rev()
                        .map(|child| (user, child, false)),
                ),
            }
        }
        Some(self.input(&sentence))
    }

    /// One of `trees` that fits into `slack`, which it uses up. In a hurry, it is the smallest.
    fn choose(
        &self,
        trees: impl Iterator<Item = TreeId>,
        slack: &mut usize,
        hurry: bool,
        random: &mut Random,
    ) -> Option<TreeId> {
        let fitting: Vec<_> = trees
            .filter_map(|tree| {
                Some((self.lengths.tree(tree).filter(|least| least.0 <= *slack)?, tree))
            })
            .collect();
        let &((words, _), tree) = if hurry { fitting.iter().min() } else { random.pick(&fitting) }?;
        *slack -= words;
        Some(tree)
    }

    fn begin<'a>(
        &self,
        tree: TreeId,
        site: Option<(usize, ElementaryNode<'a>)>,
        random: &mut Random,
    ) -> Option<Use<'a>> {
        let classes = random.pick(self.words.fillings(tree))?;
        let anchors = classes
            .iter()
            .rev()
            .map(|&class| random.pick(self.words.class(class)).copied())
            .collect::<Option<_>>()?;
        Some(Use { anchors, site })
    }
}
