//! The elementary tree that a sketch is, once its labels are chosen.

use deduct_tag::{Constraint, Equation, Features, Node, Term, Tree};

use super::INTERFACE;
use super::labels::Label;
use super::sketch::{Role, Sketch, SketchNode};

/// What a lemma needs to know of a tree.
pub(super) struct Member {
    pub(super) name: String,
    /// The category of the one anchor that the selecting word fills.
    pub(super) category: Option<String>,
    /// The name and the category of each co-anchor that waits for its word.
    pub(super) coanchors: Vec<(String, String)>,
    pub(super) node_names: Vec<String>,
}

impl Member {
    pub(super) fn new(name: &str, sketch: &Sketch<'_>, labels: &[Label]) -> Self {
        let with_role = |role| sketch.nodes.iter().zip(labels).filter(move |n| n.0.role == role);
        let mut anchors = with_role(Role::Anchor).map(|(_, label)| label.text.clone());
        Self {
            name: name.into(),
            category: anchors.next().filter(|_| anchors.next().is_none()),
            coanchors: with_role(Role::Coanchor)
                .map(|(node, label)| (node.name.unwrap_or_default().into(), label.text.clone()))
                .collect(),
            node_names: sketch.nodes.iter().filter_map(|node| Some(node.name?.into())).collect(),
        }
    }
}

pub(super) fn build(name: &str, sketch: &Sketch<'_>, labels: &[Label]) -> Tree {
    let mut builder = Builder { sketch, labels, equations: Vec::new() };
    let tree = Tree::new(name, builder.node(0));
    let mut interface = sketch.interface.clone();
    interface.retain(|path, term| !sketch.is_idle(path, term));
    if !interface.is_empty() {
        builder.equations.push(Equation::new(INTERFACE, interface, Features::new()));
    }
    builder.equations.into_iter().fold(tree, Tree::with_equation)
}

struct Builder<'a> {
    sketch: &'a Sketch<'a>,
    labels: &'a [Label],
    equations: Vec<Equation>,
}

impl Builder<'_> {
    fn node(&mut self, index: usize) -> Node {
        let (sketched, label) = (&self.sketch.nodes[index], &self.labels[index]);
        let [mut top, bottom] = [0, 1].map(|side| self.side(sketched, label, side));
        let node = match sketched.role {
            Role::Word => {
                // A word has no features, so those that reach other nodes stand free.
                top.append(bottom);
                if top.terms().any(|(_, term)| matches!(term, Term::Variable(_))) {
                    let name = sketched.name.map_or_else(|| format!("-word{index}-"), String::from);
                    self.equations.push(Equation::new(name, top, Features::new()));
                }
                return Node::word(&label.text);
            }
            Role::Inner => {
                Node::inner(&label.text, sketched.children.iter().map(|&child| self.node(child)))
            }
            Role::Site => Node::substitution(&label.text),
            Role::Foot => Node::foot(&label.text),
            Role::Anchor | Role::Coanchor => Node::anchor(&label.text),
        };
        let is_null = sketched.is_null && sketched.role != Role::Site;
        let constraint = if is_null { Constraint::null() } else { label.constraint.clone() };
        let node = node.with_constraint(constraint).with_features(top, bottom);
        sketched.name.into_iter().fold(node, Node::with_name)
    }

    /// The top (0) or the bottom (1), without what has no effect.
    fn side(&self, node: &SketchNode<'_>, label: &Label, side: usize) -> Features {
        let mut features = node.sides[side].clone();
        // An unmarked variable is on both sides, and so ties an adjoined tree's root to its foot.
        let ties_sides = |path: &[String], term: &Term| {
            let is_opposite = node.sides[1 - side].terms().any(|other| other == (path, term));
            node.takes_adjunction() && path != ["cat"] && is_opposite
        };
        features.retain(|path, term| !self.sketch.is_idle(path, term) || ties_sides(path, term));

        let Some((feature, atom)) = &label.binding else { return features };
        features.retain(|path, term| path != [*feature] || !matches!(term, Term::Atoms(_)));
        // The label says it all, except where a whole side or this feature is shared.
        let is_shared = features.terms().any(|(path, term)| {
            matches!(term, Term::Variable(_)) && (path.is_empty() || path == [*feature])
        });
        if is_shared && node.sides[side].terms().any(|(path, _)| path == [*feature]) {
            features.push([*feature], Term::Atoms(vec![atom.clone()]));
        }
        features
    }
}
