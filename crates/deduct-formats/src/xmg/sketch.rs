//! An entry's tree as its file has it, where a category or a word may still be open.

use std::collections::{HashMap, HashSet};

use deduct_tag::{Features, MAX_DEPTH, Term};
use roxmltree::Node as Element;

use super::features;
use super::xml::{child, children};
use crate::cursor::suggestion;
use crate::oddity::{Oddity, Usable, odd};

const TYPES: [&str; 10] =
    ["std", "nadj", "subst", "foot", "anchor", "nadjanc", "coanchor", "nadjcoanc", "lex", "flex"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    Inner,
    Site,
    Foot,
    Anchor,
    Coanchor,
    Word,
}

pub(super) struct SketchNode<'a> {
    pub(super) offset: usize,
    pub(super) role: Role,
    /// Whether its type forbids adjunction.
    pub(super) is_null: bool,
    pub(super) name: Option<&'a str>,
    /// The top and the bottom.
    pub(super) sides: [Features; 2],
    /// Indexes into the sketch's nodes.
    pub(super) children: Vec<usize>,
}

impl SketchNode<'_> {
    pub(super) fn takes_adjunction(&self) -> bool {
        !self.is_null && matches!(self.role, Role::Inner | Role::Anchor | Role::Coanchor)
    }

    /// What either side says of a feature's own value.
    pub(super) fn terms(&self, feature: &'static str) -> impl Iterator<Item = &Term> {
        let terms = self.sides.iter().flat_map(Features::terms);
        terms.filter(move |(path, _)| *path == [feature]).map(|(_, term)| term)
    }
}

pub(super) struct Sketch<'a> {
    /// In preorder.
    pub(super) nodes: Vec<SketchNode<'a>>,
    pub(super) interface: Features,
    /// What was read in a way that its author may not expect.
    pub(super) remarks: Vec<Oddity>,
    /// How often each variable is written in the entry.
    uses: HashMap<&'a str, usize>,
    names: HashSet<&'a str>,
}

impl<'a> Sketch<'a> {
    pub(super) fn read(entry: Element<'a, '_>) -> Usable<Self> {
        let Some(root) = child(entry, "tree").and_then(|tree| child(tree, "node")) else {
            return odd("no tree", entry.range().start, "this entry has no tree");
        };
        let interface = child(entry, "interface").and_then(|interface| child(interface, "fs"));
        let mut uses = HashMap::new();
        for part in [root].into_iter().chain(interface) {
            for name in part.descendants().flat_map(features::variables) {
                *uses.entry(name).or_default() += 1;
            }
        }
        let interface = features::read(interface, "")?;
        let (nodes, remarks, names) = Default::default();
        let mut sketch = Self { nodes, interface, remarks, uses, names };
        sketch.node(root, 1)?;
        Ok(sketch)
    }

    /// Whether a term is only the name that the compiler gives to every value, and nothing refers to.
    pub(super) fn is_idle(&self, path: &[String], term: &Term) -> bool {
        matches!(term, Term::Variable(name) if path.len() <= 1 && !self.is_shared(name))
    }

    fn is_shared(&self, variable: &str) -> bool {
        self.uses.get(variable).is_some_and(|&uses| uses > 1)
    }

    fn remark(&mut self, cause: &'static str, offset: usize, message: impl Into<String>) {
        self.remarks.push(Oddity { cause, offset, message: message.into() });
    }

    /// Adds a node and all below it, and returns its index.
    fn node(&mut self, element: Element<'a, '_>, depth: usize) -> Usable<usize> {
        let (offset, kind) = (element.range().start, element.attribute("type").unwrap_or("std"));
        if depth > MAX_DEPTH {
            let message = format!("the tree is more than {MAX_DEPTH} levels deep");
            return odd("deep tree", offset, message);
        }
        let role = role(kind, child(element, "node").is_none(), offset)?;
        let fs = child(element, "narg").and_then(|narg| child(narg, "fs"));
        let sides = [side(fs, "top")?, side(fs, "bot")?];
        let name = element.attribute("name").filter(|name| !name.is_empty());

        if fs.into_iter().flat_map(features::variables).any(|name| self.is_shared(name)) {
            let message = "the `coref` of a whole node is ignored; share `top`, `bot` or a feature";
            self.remark("shared node", offset, message);
        }
        if let Some(name) = name.filter(|name| !self.names.insert(name)) {
            let message = format!("two nodes are named `{name}`; a lemma reaches only one of them");
            self.remark("node name", offset, message);
        }
        if role == Role::Site && kind == "nadj" {
            self.remark("nadj leaf", offset, "this `nadj` leaf is read as a substitution node");
        }
        let is_in_top = |term| sides[0].terms().any(|other| other == term);
        let is_lost = |term @ (path, value)| !self.is_idle(path, value) && !is_in_top(term);
        if role == Role::Site && sides[1].terms().filter(|term| term.0 != ["cat"]).any(is_lost) {
            self.remark("site bottom", offset, "`bot` has no effect on a substitution node");
        }

        let (index, is_null) = (self.nodes.len(), kind.starts_with("nadj") || role == Role::Foot);
        self.nodes.push(SketchNode { offset, role, is_null, name, sides, children: Vec::new() });
        for child in children(element, "node") {
            let child = self.node(child, depth + 1)?;
            self.nodes[index].children.push(child);
        }
        Ok(index)
    }
}

fn role(kind: &str, is_leaf: bool, offset: usize) -> Usable<Role> {
    match (kind, is_leaf) {
        // A co-anchor with children has its word already.
        ("" | "std" | "nadj" | "subst" | "coanchor" | "nadjcoanc", false) => Ok(Role::Inner),
        ("" | "std" | "nadj" | "subst", true) => Ok(Role::Site),
        ("foot", true) => Ok(Role::Foot),
        ("anchor" | "nadjanc", true) => Ok(Role::Anchor),
        ("coanchor" | "nadjcoanc", true) => Ok(Role::Coanchor),
        ("lex" | "flex", true) => Ok(Role::Word),
        ("star" | "ddaughter", _) => {
            let message = format!(
                "`{kind}` nodes belong to RRG (Role and Reference Grammar), which is not TAG; \
                 parse such a grammar with TuLiPA"
            );
            odd("RRG", offset, message)
        }
        _ if TYPES.contains(&kind) => {
            odd("leaf with children", offset, format!("a `{kind}` node cannot have children"))
        }
        _ => {
            let message = format!("unknown type of node `{kind}`{}", suggestion(kind, TYPES));
            odd("unknown type", offset, message)
        }
    }
}

/// The `top` or `bot` of a node, with each unmarked feature that it lacks.
fn side(fs: Option<Element<'_, '_>>, side: &str) -> Usable<Features> {
    let all = || fs.into_iter().flat_map(|fs| children(fs, "f"));
    let mut features = Features::new();
    let mut present = vec![Some("top"), Some("bot")];
    for f in all().filter(|f| f.attribute("name") == Some(side)) {
        for marked in f.children().filter(features::is_value) {
            features.append(features::read(Some(marked), "")?);
            present.extend(children(marked, "f").map(|f| f.attribute("name")));
        }
    }
    for f in all().filter(|f| !present.contains(&f.attribute("name"))) {
        features::feature(f, "", &mut Vec::new(), &mut features)?;
    }
    Ok(features)
}
