//! Settling each node's category or word, which a file may give as a variable or as alternatives.

use std::collections::{BTreeSet, HashMap};

use deduct_tag::{Constraint, Term};

use super::sketch::{Role, Sketch, SketchNode};
use crate::oddity::{Oddity, Usable, odd};

/// An entry may stand for no more trees than this.
const MOST_VARIANTS: usize = 1000;

/// The features that may hold a leaf's word. The first that has a value counts.
const SPELLINGS: [&str; 3] = ["lex", "cat", "phon"];

/// The values of `phon` that stand for the empty word.
const SILENT: [&str; 4] = ["e", "eps", "epsilon", "ε"];

/// What one node is in one of an entry's trees.
#[derive(Clone, Default)]
pub(super) struct Label {
    /// The category or the word.
    pub(super) text: String,
    /// The feature that the label is from, and the atom that it must then be.
    pub(super) binding: Option<(&'static str, String)>,
    pub(super) constraint: Constraint,
}

/// One of the trees that an entry stands for.
#[derive(Clone)]
pub(super) struct Variant {
    /// What was chosen, to go after the entry's name.
    pub(super) suffix: String,
    /// By node.
    pub(super) labels: Vec<Label>,
}

/// Nodes that must have the same label.
struct Class<'a> {
    /// Each node's index, and the feature that holds its label.
    members: Vec<(usize, &'static str)>,
    variables: Vec<&'a str>,
    /// The labels that they may have, if anything restricts them.
    atoms: Option<Vec<String>>,
}

pub(super) struct Labels<'a> {
    sketch: &'a Sketch<'a>,
    classes: Vec<Class<'a>>,
    pub(super) remarks: Vec<Oddity>,
}

impl<'a> Labels<'a> {
    /// `categories` are those of the lemmas that select the entry.
    pub(super) fn settle(sketch: &'a Sketch<'a>, categories: &BTreeSet<String>) -> Usable<Self> {
        let bound = bound_variables(sketch);
        let mut labels = Self { sketch, classes: Vec::new(), remarks: Vec::new() };
        for (index, node) in sketch.nodes.iter().enumerate() {
            let class = match node.role {
                Role::Word => labels.spelling(index, &bound),
                _ => Class::of(index, node, "cat", &bound),
            };
            labels.join(class, node.role == Role::Foot);
        }
        for class in &mut labels.classes {
            class.settle(sketch, categories)?;
        }
        Ok(labels)
    }

    fn spelling(&mut self, index: usize, bound: &Bound<'a>) -> Class<'a> {
        let node = &self.sketch.nodes[index];
        let mut all = SPELLINGS.map(|feature| Class::of(index, node, feature, bound));
        let chosen = (all.iter().position(|class| class.atoms.is_some()))
            .or_else(|| all.iter().position(|class| !class.variables.is_empty()))
            .unwrap_or(0);
        let [.., phon] = &all;
        if phon.atoms.is_some() && phon.atoms != all[chosen].atoms {
            let message =
                format!("this leaf's word is its `{}`; its `phon` is ignored", SPELLINGS[chosen]);
            self.remarks.push(Oddity { cause: "phon", offset: node.offset, message });
        }
        all.swap(0, chosen);
        let [class, ..] = all;
        class
    }

    /// Adds `class`, as one with all that it shares a variable with.
    fn join(&mut self, mut class: Class<'a>, is_foot: bool) {
        for mut other in std::mem::take(&mut self.classes) {
            let shares = other.variables.iter().any(|name| class.variables.contains(name));
            // A foot that is plainly unlike its root is a fault of the tree's shape.
            let is_root = is_foot && other.has_root() && !(other.is_fixed() && class.is_fixed());
            if shares || is_root {
                other.members.append(&mut class.members);
                other.variables.append(&mut class.variables);
                class.atoms.iter().for_each(|atoms| restrict(&mut other.atoms, atoms));
                class = other;
            } else {
                self.classes.push(other);
            }
        }
        self.classes.push(class);
    }

    /// The alternatives of the root (`true`) or of the nodes that other trees attach to (`false`),
    /// each with its offset.
    pub(super) fn alternatives(&self, of_root: bool) -> impl Iterator<Item = (usize, &[String])> {
        let takes_tree = |node: &SketchNode<'_>| node.role == Role::Site || node.takes_adjunction();
        self.classes.iter().filter_map(move |class| {
            let mut nodes = class.nodes(self.sketch);
            let is_open = class.atoms().len() > 1 && !class.has(self.sketch, Role::Anchor);
            let node = if of_root { nodes.next() } else { nodes.find(|node| takes_tree(node)) }?;
            (is_open && class.has_root() == of_root).then(|| (node.offset, class.atoms()))
        })
    }

    pub(super) fn variants(&self) -> Usable<Vec<Variant>> {
        let labels = vec![Label::default(); self.sketch.nodes.len()];
        let mut variants = vec![Variant { suffix: String::new(), labels }];
        for class in &self.classes {
            let choices = class.choices(self.sketch);
            if variants.len() * choices.len() > MOST_VARIANTS {
                let message = format!("the alternatives make more than {MOST_VARIANTS} trees");
                return odd("many variants", self.sketch.nodes[0].offset, message);
            }
            let mut extended = Vec::new();
            for variant in variants {
                for (mut variant, choice) in
                    std::iter::repeat_n(variant, choices.len()).zip(&choices)
                {
                    variant.suffix += &choice.suffix;
                    for (&(index, _), label) in class.members.iter().zip(&choice.labels) {
                        variant.labels[index] = label.clone();
                    }
                    extended.push(variant);
                }
            }
            variants = extended;
        }
        Ok(variants)
    }
}

impl<'a> Class<'a> {
    fn of(
        index: usize,
        node: &'a SketchNode<'_>,
        feature: &'static str,
        bound: &Bound<'_>,
    ) -> Self {
        let mut class =
            Self { members: vec![(index, feature)], variables: Vec::new(), atoms: None };
        for term in node.terms(feature) {
            match term {
                Term::Atoms(atoms) => restrict(&mut class.atoms, atoms),
                Term::Variable(name) => {
                    class.variables.push(name);
                    if let Some(Some(atoms)) = bound.get(name.as_str()) {
                        restrict(&mut class.atoms, atoms);
                    }
                }
                _ => {}
            }
        }
        class
    }

    fn nodes<'s>(&self, sketch: &'s Sketch<'s>) -> impl Iterator<Item = &'s SketchNode<'s>> {
        self.members.iter().map(|&(index, _)| &sketch.nodes[index])
    }

    fn has(&self, sketch: &Sketch<'_>, role: Role) -> bool {
        self.members.iter().any(|&(index, _)| sketch.nodes[index].role == role)
    }

    fn has_root(&self) -> bool {
        self.members.iter().any(|&(index, _)| index == 0)
    }

    fn atoms(&self) -> &[String] {
        self.atoms.as_deref().unwrap_or_default()
    }

    fn is_fixed(&self) -> bool {
        self.atoms().len() == 1
    }

    /// Makes sure that there is a label to choose, unless this is a leaf that may go without.
    fn settle(&mut self, sketch: &Sketch<'_>, categories: &BTreeSet<String>) -> Usable<()> {
        let (index, feature) = self.members[0];
        let SketchNode { offset, role, .. } = sketch.nodes[index];
        match &self.atoms {
            Some(atoms) if atoms.is_empty() => {
                odd("label clash", offset, format!("this node's values for `{feature}` clash"))
            }
            Some(_) => Ok(()),
            None if self.has(sketch, Role::Anchor) && !categories.is_empty() => {
                self.atoms = Some(categories.iter().cloned().collect());
                Ok(())
            }
            None if !self.variables.is_empty() => {
                let message = format!("`{feature}` is a variable that the entry does not settle");
                odd("open label", offset, message)
            }
            None if index > 0 && matches!(role, Role::Word | Role::Site) => Ok(()),
            None => odd("no category", offset, "this node has no `cat`"),
        }
    }

    /// The ways to label the members, such that no derivation fits two of them.
    fn choices(&self, sketch: &Sketch<'_>) -> Vec<Variant> {
        let choice = |atom: &String| {
            let label = |&(_, feature): &(usize, &'static str)| {
                let is_silent = feature == "phon" && SILENT.contains(&atom.as_str());
                let text = if is_silent { String::new() } else { atom.clone() };
                Label { text, binding: Some((feature, atom.clone())), ..Label::default() }
            };
            let suffix = if self.is_fixed() { String::new() } else { format!(".{atom}") };
            Variant { suffix, labels: self.members.iter().map(label).collect() }
        };
        let Some(first) = self.atoms().first() else {
            return vec![Variant { suffix: String::new(), labels: vec![Label::default()] }];
        };
        let is_chosen_outside = self.has_root()
            || [Role::Site, Role::Anchor, Role::Word]
                .into_iter()
                .any(|role| self.has(sketch, role));
        if self.is_fixed() || is_chosen_outside {
            return self.atoms().iter().map(choice).collect();
        }
        // Only adjunction tells these categories apart. So one tree takes none, and each other has
        // its first at a certain node.
        let closed = Label { text: first.clone(), binding: None, constraint: Constraint::null() };
        let labels = vec![closed; self.members.len()];
        let mut choices = vec![Variant { suffix: String::new(), labels }];
        for (k, _) in self.nodes(sketch).enumerate().filter(|(_, node)| node.takes_adjunction()) {
            for mut choice in self.atoms().iter().map(choice) {
                choice.labels[..k]
                    .iter_mut()
                    .for_each(|label| label.constraint = Constraint::null());
                choice.labels[k].constraint = Constraint::obligatory();
                choices.push(choice);
            }
        }
        choices
    }
}

/// The atoms that each variable of an entry may be.
type Bound<'a> = HashMap<&'a str, Option<Vec<String>>>;

fn bound_variables<'a>(sketch: &'a Sketch<'_>) -> Bound<'a> {
    let mut bound = Bound::new();
    for features in sketch.nodes.iter().flat_map(|node| &node.sides).chain([&sketch.interface]) {
        // A value's name comes right before its atoms.
        for (first, second) in features.terms().zip(features.terms().skip(1)) {
            if let ((path, Term::Variable(name)), (same, Term::Atoms(atoms))) = (first, second)
                && path == same
            {
                restrict(bound.entry(name).or_default(), atoms);
            }
        }
    }
    bound
}

fn restrict(known: &mut Option<Vec<String>>, atoms: &[String]) {
    match known {
        Some(known) => known.retain(|atom| atoms.contains(atom)),
        None => *known = Some(BTreeSet::from_iter(atoms).into_iter().cloned().collect()),
    }
}
