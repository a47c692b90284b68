//! Tree selection: which trees a sentence can use.

use deduct_core::{Limits, Meter, Stop};

use super::Selection;
use super::share::Sharer;
use super::spellings::Spellings;
use crate::grammar::{Grammar, NodeKind};
use crate::text::{Anchored, Entries, Input, Pos, anchor};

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
        let mut meter = Meter::new(limits);
        meter.hold(input.len() * Spellings::BYTES)?;
        let spellings = Spellings::new(grammar, input);

        let mut trees = anchor(grammar, input, &meter.limits())?;
        let mut anchored = vec![false; tables.trees.len()];
        trees.iter().for_each(|(instance, _)| anchored[instance.tree.index()] = true);
        let is_kept = |tree: &Anchored| !options.select || fits(grammar, &spellings, tree);
        trees.retain(|(tree, _)| is_kept(tree));
        // Without selection, a tree that no word anchors is there too, and matches nothing.
        for tree in grammar.tree_ids().filter(|tree| !anchored[tree.index()]) {
            if !options.select || tables.trees[tree.index()].anchors.is_empty() {
                meter.tick(0, || size_of_val(&*trees))?;
                let tree = Anchored { tree, anchors: Default::default() };
                trees.extend(is_kept(&tree).then(|| (tree, Entries::new())));
            }
        }

        meter.hold(size_of_val(&*trees))?;
        let mut sharer = Sharer::new(grammar, options.share, trees.len());
        for (tree, entries) in trees {
            meter.tick(tables.trees[tree.tree.index()].nodes.len(), || sharer.bytes())?;
            sharer.add(tree, &entries);
        }
        let selection = sharer.finish(input.clone(), spellings, &mut meter)?;
        tracing::debug!(trees = selection.tree_count(), nodes = selection.nodes.len());
        Ok(selection)
    }

    /// The same trees, none of which has an anchor, for another sentence.
    pub(crate) fn with_input(&self, input: &Input) -> Self {
        let (spellings, end) = (Spellings::new(&self.grammar, input), Pos::new(input.len()));
        Self { input: input.clone(), spellings, end, tree_bytes: 0, ..self.clone() }
    }

    /// How many of the grammar's trees are not here.
    pub(crate) fn left_out(&self) -> usize {
        let trees = self.instances.chunk_by(|a, b| a.tree == b.tree).count();
        self.grammar.trees().len() - trees
    }
}

/// Whether a tree's words can stand in the sentence in the tree's order. It puts each as far to the left
/// as it can go.
fn fits(grammar: &Grammar, spellings: &Spellings, tree: &Anchored) -> bool {
    let mut anchors = tree.anchors.iter();
    let end = grammar.root(tree.tree).preorder().try_fold(0, |free, node| {
        let token = match node.kind() {
            NodeKind::Anchor => *anchors.next().filter(|token| token.index() >= free)?,
            NodeKind::Word => spellings.tokens(node.data().label, free).first()?.1,
            _ => return Some(free),
        };
        Some(token.index() + 1)
    });
    end.is_some()
}
