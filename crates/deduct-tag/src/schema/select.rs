//! Tree selection: which trees a sentence can use.

use deduct_core::{Limits, Stop};

use super::share::Sharer;
use super::{Pos, Selection};
use crate::anchoring::{Anchored, anchor, spellings};
use crate::grammar::Symbol;
use crate::{Grammar, HashMap, Input, NodeKind};

/// How a [`Selection`] is made.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub(crate) select: bool,
    pub(crate) share: bool,
}

impl Selection {
    pub(crate) fn new(
        grammar: &Grammar,
        input: &Input,
        options: Options,
        limits: &Limits,
    ) -> Result<Self, Stop> {
        let _span = tracing::debug_span!("select").entered();
        let tables = grammar.tables();
        let spellings = spell(grammar, input);

        let mut trees = anchor(grammar, input, limits)?;
        let mut anchored = vec![false; tables.trees.len()];
        trees.iter().for_each(|(instance, _)| anchored[instance.tree.index()] = true);
        // Without selection, a tree that no word anchors is there too, and matches nothing.
        let rest = grammar.tree_ids().filter(|tree| !anchored[tree.index()]);
        let rest =
            rest.filter(|tree| !options.select || tables.trees[tree.index()].anchors.is_empty());
        trees.extend(
            rest.map(|tree| (Anchored { tree, anchors: Default::default() }, Default::default())),
        );
        if options.select {
            let room = Room::new(grammar, &spellings);
            trees.retain(|(tree, _)| room.fits(tree));
        }

        let mut sharer = Sharer::new(grammar, options.share, trees.len());
        for (count, (tree, entries)) in trees.into_iter().enumerate() {
            if count % 256 == 0 {
                limits.check(0, sharer.bytes())?;
            }
            sharer.add(tree, &entries);
        }
        let selection = sharer.finish(input.clone(), spellings);
        tracing::debug!(trees = selection.tree_count(), nodes = selection.nodes.len());
        Ok(selection)
    }

    /// The same trees, none of which has an anchor, for another sentence.
    pub(crate) fn with_input(&self, input: &Input) -> Self {
        let (spellings, end) = (spell(&self.grammar, input), Pos::new(input.len()));
        Self { input: input.clone(), spellings, end, ..self.clone() }
    }
}

/// The spellings of each token, as far as the grammar has them.
fn spell(grammar: &Grammar, input: &Input) -> Vec<[Option<Symbol>; 2]> {
    let spell = |(index, token)| {
        let mut symbols = spellings(grammar, token, input.is_first(index))
            .map(|spelling| grammar.tables().symbol(&spelling));
        [symbols.next().flatten(), symbols.next().flatten()]
    };
    input.tokens().enumerate().map(spell).collect()
}

/// Decides whether a tree's words can stand in the sentence in the tree's order.
struct Room<'a> {
    grammar: &'a Grammar,
    /// The tokens with each spelling.
    tokens: HashMap<Symbol, Vec<Pos>>,
}

impl<'a> Room<'a> {
    fn new(grammar: &'a Grammar, spellings: &[[Option<Symbol>; 2]]) -> Self {
        let mut tokens = HashMap::<_, Vec<_>>::default();
        for (index, spellings) in spellings.iter().enumerate() {
            spellings
                .iter()
                .flatten()
                .for_each(|&word| tokens.entry(word).or_default().push(Pos::new(index)));
        }
        Self { grammar, tokens }
    }

    /// Puts each word as far to the left as it can go.
    fn fits(&self, tree: &Anchored) -> bool {
        let mut anchors = tree.anchors.iter();
        let end = self.grammar.root(tree.tree).preorder().try_fold(0, |free, node| {
            let token = match node.kind() {
                NodeKind::Anchor => anchors.next().filter(|token| token.index() >= free),
                NodeKind::Word => {
                    let tokens = self.tokens.get(&node.data().label)?;
                    tokens.get(tokens.partition_point(|token| token.index() < free))
                }
                _ => return Some(free),
            };
            Some(token?.index() + 1)
        });
        end.is_some()
    }
}
