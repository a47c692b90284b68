//! XTAG's tree files.

use std::collections::HashMap;

use deduct_tag::{Constraint, Node, NodeKind, Tree};

use super::features::Equations;
use super::sexp::{self, Sexp};
use super::{EPSILON, Oddity, Release, family_name, tree_name};
use crate::cursor::{Scanned, fault};
use crate::draft::{File, Spot};

/// The keys of a header. All but the first are for the tree's reader or its picture.
const HEADER_KEYS: [&str; 14] = [
    ":unification-equations",
    ":comments",
    ":comment-display?",
    ":feature-display?",
    ":equation-display?",
    ":shape",
    ":border-width",
    ":constraint-style",
    ":connector",
    ":default-style",
    ":subscript-style",
    ":white-space",
    ":minimum-node-separation",
    ":level-separation",
];
/// The marks of a leaf, strongest first.
const MARKS: [&str; 3] = [":footp", ":substp", ":headp"];
const NODE_KEYS: [&str; 7] = [
    ":footp",
    ":substp",
    ":headp",
    ":constraints",
    ":constraint-type",
    ":connector",
    ":display-feature?",
];

/// A tree, with the places of its name and of its nodes in preorder.
type Located = (Tree, Spot, Vec<Spot>);

/// Adds the trees of all files, and a family for each of `families`.
pub(super) fn read(release: &mut Release<'_>, single: &[File], families: &[File]) {
    let mut trees: Vec<_> = single.iter().flat_map(|file| read_file(release, file)).collect();
    for file in families {
        let members = read_file(release, file);
        let names: Vec<_> = members.iter().map(|(tree, ..)| tree.name().to_owned()).collect();
        let name = family_name(&file.path().file_stem().unwrap_or_default().to_string_lossy());
        release.inventory.add_family(&name, &names);
        release.draft.family(name, names, file.at(0));
        trees.extend(members);
    }
    let last: HashMap<_, _> =
        trees.iter().map(|(tree, spot, _)| (tree.name().to_owned(), *spot)).collect();
    for (tree, spot, nodes) in trees {
        let name = tree.name();
        if last[name] == spot {
            release.inventory.add_tree(&tree);
            release.draft.tree(tree, spot, nodes);
        } else {
            let message =
                format!("tree `{name}` is defined again; this definition replaces the earlier one");
            release.warn(Oddity::RepeatedTree, last[name], name, message);
        }
    }
}

fn read_file(release: &mut Release<'_>, file: &File) -> Vec<Located> {
    let forms = sexp::parse(file.text()).unwrap_or_else(|fault| {
        release.draft.fault(file, fault);
        Vec::new()
    });
    let is_header = |form: &Sexp<'_>| matches!(form.elements(), [Sexp::String(_), ..]);
    let (mut trees, mut forms) = (Vec::new(), forms.iter().peekable());
    while let Some(header) = forms.next() {
        let Some(root) = forms.next_if(|root| is_header(header) && !is_header(root)) else {
            let message = "expected a header `(\"NAME\" …)` and then a tree; this form is skipped";
            release.warn(Oddity::BadTree, file.spot(header.text()), "", message);
            continue;
        };
        let name = tree_name(&header.elements()[0].unescaped());
        match TreeReader::read(release, file, &name, header, root) {
            Ok(tree) => trees.push(tree),
            Err(fault) => {
                let message = format!("{}; tree `{name}` is skipped", fault.message);
                release.warn(Oddity::BadTree, file.at(fault.offset), &name, message);
            }
        }
    }
    trees
}

struct TreeReader<'a, 'r> {
    release: &'a mut Release<'r>,
    file: &'a File,
    name: &'a str,
    equations: Equations<'a>,
    spots: Vec<Spot>,
    /// The names of the nodes that have taken their equations.
    constrained: Vec<String>,
}

impl<'a, 'r> TreeReader<'a, 'r> {
    fn read(
        release: &'a mut Release<'r>,
        file: &'a File,
        name: &'a str,
        header: &Sexp<'a>,
        root: &Sexp<'_>,
    ) -> Scanned<Located> {
        let equations = match header.property(":unification-equations") {
            Some(text) if !text.is_nil() => Equations::read(release, file, text.text()),
            _ => Equations::default(),
        };
        let (spots, constrained) = Default::default();
        let mut reader = Self { release, file, name, equations, spots, constrained };
        reader.check_keys(header, &HEADER_KEYS);
        let root = reader.node(root)?;
        reader.check_shape(&root)?;
        for node in reader.equations.nodes() {
            let message = format!(
                "tree `{name}` has no node `{node}` that takes features, so these constrain none"
            );
            reader.release.warn(Oddity::AbsentNode, file.spot(node), name, message);
        }
        let tree = reader.equations.rest().fold(Tree::new(name, root), Tree::with_equation);
        Ok((tree, file.spot(header.elements()[0].text()), reader.spots))
    }

    fn warn(&mut self, oddity: Oddity, at: &str, message: impl Into<String>) {
        self.release.warn(oddity, self.file.spot(at), self.name, message);
    }

    fn check_keys(&mut self, list: &Sexp<'_>, known: &[&str]) {
        for key in list.other_keys(known) {
            let message = format!("the key `{key}` is unknown, and is skipped");
            self.release.warn(Oddity::UnknownKey, self.file.spot(key), key, message);
        }
    }

    /// Finds what would make the whole grammar ill-formed.
    fn check_shape(&self, root: &Node) -> Scanned<()> {
        if matches!(root.kind(), NodeKind::Word | NodeKind::Empty) {
            return fault(self.spots[0].offset, "the root is a word");
        }
        let nodes = root.preorder().zip(&self.spots);
        let mut feet = nodes.filter(|(node, _)| node.kind() == NodeKind::Foot);
        match (feet.next(), feet.next()) {
            (_, Some((_, spot))) => fault(spot.offset, "this is a second foot"),
            (Some((foot, spot)), _) if foot.label() != root.label() => fault(
                spot.offset,
                format!("the foot is `{}` but the root is `{}`", foot.label(), root.label()),
            ),
            _ => Ok(()),
        }
    }

    /// Reads `(((("LABEL" . "SUBSCRIPT")) :key value …) child …)`.
    fn node(&mut self, form: &Sexp<'_>) -> Scanned<Node> {
        let spot = self.file.spot(form.text());
        self.spots.push(spot);
        let name = (0..3).try_fold(form, |list, _| list.elements().first()).map(Sexp::elements);
        let (Some([label @ Sexp::String(_), _, Sexp::String(subscript)]), [head, children @ ..]) =
            (name, form.elements())
        else {
            return fault(spot.offset, "expected a node: `((((\"LABEL\" . \"SUBSCRIPT\")) …) …)`");
        };
        if let [_, second, ..] = head.elements()[0].elements() {
            self.warn(Oddity::IgnoredMark, second.text(), "only a node's first label is read");
        }
        self.check_keys(head, &NODE_KEYS);
        let label = label.unescaped();
        let name =
            if subscript.is_empty() { label.clone() } else { format!("{label}_{subscript}") };
        let node = match self.mark(head, children.is_empty()) {
            Some(":footp") => Node::foot(label),
            Some(":substp") => Node::substitution(label),
            Some(_) => Node::anchor(label),
            None if !children.is_empty() => {
                let children = children.iter().map(|child| self.node(child));
                Node::inner(label, children.collect::<Scanned<Vec<_>>>()?)
            }
            None if label == EPSILON || label == "PRO" => Node::word(""),
            None => Node::word(label),
        };
        let constraint = self.constraint(head, node.kind());
        if matches!(node.kind(), NodeKind::Word | NodeKind::Empty) {
            return Ok(node);
        }
        let [top, bottom] = self.equations.take(&name);
        if self.constrained.contains(&name) {
            let message = format!("another node is named `{name}` too, and has all its equations");
            self.warn(Oddity::RepeatedNode, form.text(), message);
        } else if !(top.is_empty() && bottom.is_empty()) {
            self.constrained.push(name.clone());
        }
        Ok(node.with_name(name).with_features(top, bottom).with_constraint(constraint))
    }

    /// The mark that holds: one for a leaf, and none for an inner node.
    fn mark(&mut self, head: &Sexp<'_>, is_leaf: bool) -> Option<&'static str> {
        let mut chosen = None;
        for mark in MARKS {
            let Some(value) = head.property(mark).filter(|value| !value.is_nil()) else { continue };
            let reason = match chosen {
                _ if !is_leaf => "children".into(),
                Some(other) => format!("`{other}`"),
                None => {
                    chosen = Some(mark);
                    continue;
                }
            };
            let message = format!("`{mark}` is skipped, since this node has {reason}");
            self.warn(Oddity::IgnoredMark, value.text(), message);
        }
        chosen
    }

    fn constraint(&mut self, head: &Sexp<'_>, kind: NodeKind) -> Constraint {
        let value = |key| head.property(key).filter(|value| !value.is_nil()).map(Sexp::text);
        let is = |text: &str, other| text.eq_ignore_ascii_case(other);
        let written = value(":constraints").filter(|text| !text.is_empty());
        match (value(":constraint-type").filter(|text| !is(text, ":DUMMY")), written) {
            (None, None) => {}
            (Some(typed), _) if is(typed, ":NA") => return Constraint::null(),
            (Some(typed), None | Some("OA")) if is(typed, ":OA") && kind.takes_adjunction() => {
                return Constraint::obligatory();
            }
            (Some(typed), _) => {
                let message =
                    format!("the constraint `{typed}` cannot be read here, and is skipped");
                self.warn(Oddity::UnknownConstraint, typed, message);
            }
            (None, Some(written)) => {
                let message =
                    format!("the constraint `{written}` has no `:constraint-type`, and is skipped");
                self.warn(Oddity::UntypedConstraint, written, message);
            }
        }
        Constraint::default()
    }
}
