//! Keeping grammars within a class, by narrowing their constraints.

use deduct_tag::{Analysis, Constraint, Entry, Features, Grammar, Node, NodeKind, Tree};

use super::Grammars;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Class {
    Any,
    TreeInsertion,
    SplitSpine,
    WideSplitSpine,
    ContextFree,
}

/// Where an auxiliary tree puts its words, in the sense of the class at hand.
#[derive(Clone, Copy, PartialEq)]
enum Direction {
    Left,
    Right,
    Wrapping,
    /// It has no leaf but the foot.
    Neither,
}

/// What a stack that begins with some tree may hold, in the wide split-spine class.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Rank {
    Nothing,
    OneSided,
    /// Also wrapping trees that hold only one-sided ones below their roots.
    Unproductive,
    Any,
}

impl Rank {
    /// It goes by the name, so that shrinking leaves it as it is.
    fn of(name: &str, direction: Direction) -> Self {
        match name.bytes().map(usize::from).sum::<usize>() % 3 {
            0 => Self::Any,
            1 if direction != Direction::Wrapping => Self::OneSided,
            _ => Self::Unproductive,
        }
    }
}

fn has_foot(node: &Node) -> bool {
    node.preorder().any(|node| node.kind() == NodeKind::Foot)
}

impl Class {
    fn direction(self, root: &Node) -> Option<Direction> {
        let leaves: Vec<_> = root.preorder().filter(|node| node.children().is_empty()).collect();
        let foot = leaves.iter().position(|leaf| leaf.kind() == NodeKind::Foot)?;
        let short_spine = root.children().iter().any(|child| child.kind() == NodeKind::Foot);
        Some(match (foot > 0, foot + 1 < leaves.len()) {
            _ if matches!(self, Self::SplitSpine | Self::WideSplitSpine) && !short_spine => {
                Direction::Wrapping
            }
            (true, true) => Direction::Wrapping,
            (true, false) => Direction::Left,
            (false, true) => Direction::Right,
            (false, false) => Direction::Neither,
        })
    }

    /// Whether a tree of this shape can be in the class.
    pub(super) fn allows(self, root: &Node) -> bool {
        if self == Self::ContextFree {
            let is_symbol =
                |node: &Node| matches!(node.kind(), NodeKind::Word | NodeKind::Substitution);
            return root.children().iter().all(is_symbol) || root.children() == [Node::word("")];
        }
        !matches!(
            (self, self.direction(root)),
            (Self::TreeInsertion, Some(Direction::Wrapping))
                | (Self::TreeInsertion | Self::SplitSpine, Some(Direction::Neither))
        )
    }
}

/// Rewrites the constraints of one tree.
struct Narrowing<'a> {
    class: Class,
    /// The name, label and direction of each auxiliary tree.
    auxiliary: &'a [(String, String, Direction)],
    direction: Option<Direction>,
    has_wrapping_node: bool,
    /// For the wide class: the tree's rank, and the depth of its wrapping node.
    rank: Rank,
    wrapping_depth: usize,
}

impl Narrowing<'_> {
    fn narrow(&mut self, node: &mut Node, depth: usize) {
        if node.kind().takes_adjunction() {
            node.set_constraint(self.constraint(node, depth));
        }
        node.children_mut().iter_mut().for_each(|child| self.narrow(child, depth + 1));
    }

    /// The highest rank of the trees that a spine node may take.
    fn highest_rank(&self, depth: usize) -> Rank {
        match (self.direction, self.rank) {
            (Some(Direction::Wrapping), Rank::Any) if depth == self.wrapping_depth => Rank::Any,
            (Some(Direction::Wrapping), Rank::Any) => Rank::Unproductive,
            _ if depth == 0 => self.rank,
            (Some(Direction::Wrapping), _) => Rank::OneSided,
            _ => Rank::Nothing,
        }
    }

    fn constraint(&mut self, node: &Node, depth: usize) -> Constraint {
        let all: Vec<_> =
            self.auxiliary.iter().filter(|(_, label, _)| label == node.label()).collect();
        let is_taken =
            |name: &String| node.constraint().trees().is_none_or(|names| names.contains(name));
        let takes = |wrapping: bool| {
            all.iter().any(|(name, _, direction)| {
                (*direction == Direction::Wrapping) == wrapping && is_taken(name)
            })
        };
        let spine = self.direction.filter(|_| has_foot(node));
        let one_sided = takes(false)
            || (depth == 0 && matches!(spine, Some(Direction::Left | Direction::Right)));
        let wrapping =
            spine.is_none() || (spine == Some(Direction::Wrapping) && !self.has_wrapping_node);
        self.has_wrapping_node |= spine.is_some() && takes(true);
        let kept = all.iter().filter(|(name, _, direction)| match self.class {
            Class::Any | Class::ContextFree => is_taken(name),
            Class::TreeInsertion => is_taken(name) && spine.is_none_or(|own| own == *direction),
            Class::SplitSpine if *direction == Direction::Wrapping => is_taken(name) && wrapping,
            Class::SplitSpine => one_sided,
            Class::WideSplitSpine => {
                let fits = Rank::of(name, *direction) <= self.highest_rank(depth);
                is_taken(name) && (spine.is_none() || fits)
            }
        });
        let kept: Vec<_> = kept.map(|(name, ..)| name).collect();
        let obligatory = node.constraint().is_obligatory() && self.class != Class::SplitSpine;
        match (
            obligatory,
            kept.len() == all.len()
                && (node.constraint().trees().is_none()
                    || !all.iter().all(|tree| is_taken(&tree.0))),
        ) {
            (true, true) => Constraint::obligatory(),
            (true, false) => Constraint::obligatory_selective(kept),
            (false, true) => Constraint::default(),
            (false, false) => Constraint::selective(kept),
        }
    }
}

/// The parts of a grammar that are drawn and shrunk.
#[derive(Clone, Default)]
pub(super) struct Draft {
    pub(super) trees: Vec<Tree>,
    pub(super) entries: Vec<Entry>,
    pub(super) forms: Vec<(String, Analysis)>,
    pub(super) start: Features,
}

impl Draft {
    pub(super) fn of(grammar: &Grammar) -> Self {
        let mut forms = Vec::new();
        for (form, analyses) in grammar.morphology() {
            forms.extend(analyses.iter().map(|analysis| (form.into(), analysis.clone())));
        }
        Self {
            trees: grammar.trees().to_vec(),
            entries: grammar.entries().to_vec(),
            forms,
            start: grammar.start_features().clone(),
        }
    }
}

/// Whether two trees of one level have the same labels.
pub(super) fn same_production(a: &Node, b: &Node) -> bool {
    a.preorder()
        .map(|node| (node.kind(), node.label()))
        .eq(b.preorder().map(|node| (node.kind(), node.label())))
}

impl Grammars {
    /// The grammar of this draft, if it can be in the class. Names of trees that are not among them
    /// are dropped from constraints and from the lexicon.
    pub(super) fn assemble(&self, draft: Draft) -> Option<Grammar> {
        let Draft { trees, entries, forms, start } = draft;
        let class = self.class;
        let is_allowed = |tree: &Tree| {
            let has = |kind| tree.root().preorder().any(|node| node.kind() == kind);
            tree.root().kind() == NodeKind::Inner
                && class.allows(tree.root())
                && (self.wordless_trees || has(NodeKind::Word) || has(NodeKind::Anchor))
        };
        let repeats = |k: usize| {
            trees[..k].iter().any(|other| same_production(other.root(), trees[k].root()))
        };
        if !trees.iter().all(is_allowed)
            || (class == Class::ContextFree && (0..trees.len()).any(repeats))
        {
            return None;
        }
        let describe = |tree: &Tree| {
            Some((tree.name().into(), tree.root().label().into(), class.direction(tree.root())?))
        };
        let auxiliary: Vec<_> = trees.iter().filter_map(describe).collect();
        let mut builder = Grammar::builder();
        builder.start_features(start);
        for (form, analysis) in forms {
            builder.analysis(form, analysis);
        }
        for entry in entries {
            let anchors = |tree: &Tree| {
                tree.root().preorder().filter(|node| node.kind() == NodeKind::Anchor).count()
            };
            if trees.iter().any(|tree| {
                entry.trees() == [tree.name()] && anchors(tree) == entry.lexemes().len()
            }) {
                builder.entry(entry);
            }
        }
        for mut tree in trees {
            let direction = class.direction(tree.root());
            let spine = tree.root().preorder().filter(|node| has_foot(node)).count();
            Narrowing {
                class,
                auxiliary: &auxiliary,
                direction,
                has_wrapping_node: false,
                rank: direction.map_or(Rank::Any, |direction| Rank::of(tree.name(), direction)),
                wrapping_depth: tree.root().preorder().count() % spine.max(1),
            }
            .narrow(tree.root_mut(), 0);
            builder.tree(tree);
        }
        builder.build().ok()
    }
}
