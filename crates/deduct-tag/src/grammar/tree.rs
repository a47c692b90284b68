//! Elementary trees, as their authors write them.

use std::fmt;

use deduct_features::Features;
use smallvec::SmallVec;

use super::Equation;

/// The most levels that an elementary tree may have.
pub const MAX_DEPTH: usize = 200;

/// An elementary tree. It is auxiliary if it has a foot, and initial otherwise.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    name: String,
    weight: f64,
    root: Node,
    equations: Vec<Equation>,
}

impl Tree {
    /// A tree of weight 1.
    pub fn new(name: impl Into<String>, root: Node) -> Self {
        Self { name: name.into(), weight: 1.0, root, equations: Vec::new() }
    }

    /// Sets the weight, which must be finite and not negative.
    #[must_use]
    pub fn with_weight(mut self, weight: f64) -> Self {
        self.weight = weight;
        self
    }

    /// Adds features for a node by name. They share their variables with those on the tree's nodes.
    #[must_use]
    pub fn with_equation(mut self, equation: Equation) -> Self {
        self.equations.push(equation);
        self
    }

    /// The features that are given to nodes by name.
    pub fn equations(&self) -> &[Equation] {
        &self.equations
    }

    pub(crate) fn clear_features(&mut self) {
        self.equations.clear();
        let mut stack = vec![&mut self.root];
        while let Some(node) = stack.pop() {
            (node.top, node.bottom) = Default::default();
            stack.extend(&mut node.children);
        }
    }

    /// The name by which constraints, families and the lexicon refer to the tree.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The factor that each use of the tree gives to a derivation's weight.
    pub fn weight(&self) -> f64 {
        self.weight
    }

    /// The root.
    pub fn root(&self) -> &Node {
        &self.root
    }

    /// The root, to change.
    pub fn root_mut(&mut self) -> &mut Node {
        &mut self.root
    }

    /// Whether the tree has a foot.
    pub fn is_auxiliary(&self) -> bool {
        self.root.preorder().any(|node| node.kind == NodeKind::Foot)
    }
}

/// What a node of an elementary tree is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NodeKind {
    /// A node with children.
    Inner,
    /// A node under which the lexicon puts a word.
    Anchor,
    /// The foot of an auxiliary tree.
    Foot,
    /// A node that an initial tree replaces.
    Substitution,
    /// A fixed word.
    Word,
    /// The empty word.
    Empty,
}

impl NodeKind {
    /// Whether an auxiliary tree may adjoin at such a node, where no constraint forbids it.
    pub fn takes_adjunction(self) -> bool {
        matches!(self, Self::Inner | Self::Anchor | Self::Foot)
    }
}

/// A node of an elementary tree, with all that is below it.
#[derive(Clone, Debug, PartialEq)]
pub struct Node {
    kind: NodeKind,
    label: String,
    name: Option<String>,
    constraint: Constraint,
    top: Features,
    bottom: Features,
    children: Vec<Node>,
}

impl Node {
    fn new(kind: NodeKind, label: impl Into<String>) -> Self {
        Self {
            kind,
            label: label.into(),
            name: None,
            constraint: Constraint::default(),
            top: Features::new(),
            bottom: Features::new(),
            children: Vec::new(),
        }
    }

    /// A node with at least one child.
    pub fn inner(label: impl Into<String>, children: impl IntoIterator<Item = Node>) -> Self {
        Self { children: children.into_iter().collect(), ..Self::new(NodeKind::Inner, label) }
    }

    /// A node under which the lexicon puts a word.
    pub fn anchor(label: impl Into<String>) -> Self {
        Self::new(NodeKind::Anchor, label)
    }

    /// The foot. It must have the root's label.
    pub fn foot(label: impl Into<String>) -> Self {
        Self::new(NodeKind::Foot, label)
    }

    /// A node that an initial tree with this label replaces.
    pub fn substitution(label: impl Into<String>) -> Self {
        Self::new(NodeKind::Substitution, label)
    }

    /// A fixed word. `""` is the empty word.
    pub fn word(word: impl Into<String>) -> Self {
        let word = word.into();
        Self::new(if word.is_empty() { NodeKind::Empty } else { NodeKind::Word }, word)
    }

    /// Sets the adjunction constraint.
    #[must_use]
    pub fn with_constraint(mut self, constraint: Constraint) -> Self {
        self.set_constraint(constraint);
        self
    }

    /// Sets the adjunction constraint.
    pub fn set_constraint(&mut self, constraint: Constraint) {
        self.constraint = constraint;
    }

    /// Gives the node a name, by which the lexicon refers to it.
    #[must_use]
    pub fn with_name(mut self, name: impl Into<String>) -> Self {
        self.name = Some(name.into());
        self
    }

    /// Sets the features. A variable has one value throughout one use of the tree.
    #[must_use]
    pub fn with_features(mut self, top: Features, bottom: Features) -> Self {
        (self.top, self.bottom) = (top, bottom);
        self
    }

    /// The features that the root of a tree attached here must have.
    pub fn top(&self) -> &Features {
        &self.top
    }

    /// The features that the foot of a tree adjoined here must have. Without one, they unify with the top.
    pub fn bottom(&self) -> &Features {
        &self.bottom
    }

    /// What the node is.
    pub fn kind(&self) -> NodeKind {
        self.kind
    }

    /// The label, or the word.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.name.as_deref()
    }

    /// The adjunction constraint.
    pub fn constraint(&self) -> &Constraint {
        &self.constraint
    }

    /// The children, from left to right.
    pub fn children(&self) -> &[Node] {
        &self.children
    }

    /// The children, to change.
    pub fn children_mut(&mut self) -> &mut [Node] {
        &mut self.children
    }

    /// This node and all below it: parents first, then from left to right.
    pub fn preorder(&self) -> impl Iterator<Item = &Node> {
        self.with_levels().map(|(node, _)| node)
    }

    /// The nodes in preorder, each with its level, which is 1 for this one.
    fn with_levels(&self) -> impl Iterator<Item = (&Node, usize)> {
        let mut siblings = std::slice::from_ref(self).iter();
        let mut above = SmallVec::<[_; 8]>::new();
        std::iter::from_fn(move || {
            loop {
                let Some(node) = siblings.next() else {
                    siblings = above.pop()?;
                    continue;
                };
                let level = above.len() + 1;
                if !node.children.is_empty() {
                    above.push(std::mem::replace(&mut siblings, node.children.iter()));
                }
                return Some((node, level));
            }
        })
    }

    pub(crate) fn depth(&self) -> usize {
        self.with_levels().map(|(_, level)| level).max().unwrap_or(1)
    }
}

/// Which auxiliary trees may adjoin at a node, and whether one must.
///
/// The default lets any auxiliary tree with the node's label adjoin, or none.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Constraint {
    obligatory: bool,
    trees: Option<Vec<String>>,
}

impl Constraint {
    /// `@NA`: nothing may adjoin.
    pub fn null() -> Self {
        Self { obligatory: false, trees: Some(Vec::new()) }
    }

    /// `@OA`: some tree must adjoin.
    pub fn obligatory() -> Self {
        Self { obligatory: true, trees: None }
    }

    /// `@SA{…}`: only the trees with these names may adjoin.
    pub fn selective(trees: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { obligatory: false, trees: Some(trees.into_iter().map(Into::into).collect()) }
    }

    /// `@OA{…}`: one of the trees with these names must adjoin.
    pub fn obligatory_selective(trees: impl IntoIterator<Item: Into<String>>) -> Self {
        Self { obligatory: true, ..Self::selective(trees) }
    }

    /// Whether some tree must adjoin.
    pub fn is_obligatory(&self) -> bool {
        self.obligatory
    }

    /// The names of the only trees that may adjoin, or `None` if any may.
    pub fn trees(&self) -> Option<&[String]> {
        self.trees.as_deref()
    }
}

/// `@NA`, `@OA`, `@SA{a,b}` or `@OA{a,b}`, and nothing for the default.
impl fmt::Display for Constraint {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.obligatory, self.trees()) {
            (false, None) => Ok(()),
            (false, Some([])) => f.write_str("@NA"),
            (true, None) => f.write_str("@OA"),
            (false, Some(trees)) => write!(f, "@SA{{{}}}", trees.join(",")),
            (true, Some(trees)) => write!(f, "@OA{{{}}}", trees.join(",")),
        }
    }
}

/// A Gorn address: the path from a tree's root to a node. It is written `0` for the root, `2` for
/// its second child, and `2.1` for the first child of that.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Address(pub(crate) Vec<usize>);

impl Address {
    /// Which child to take at each level, counted from 1.
    pub fn path(&self) -> &[usize] {
        &self.0
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some((first, rest)) = self.0.split_first() else { return f.write_str("0") };
        write!(f, "{first}")?;
        rest.iter().try_for_each(|child| write!(f, ".{child}"))
    }
}
