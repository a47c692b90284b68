//! Derivations as dependency trees in CoNLL-U.
//!
//! One token stands for each elementary tree: its first anchor, or else its first fixed word. It depends on
//! the token of the tree that its own is attached to. A tree without words borrows the token of the first
//! tree that is substituted into it, or else adjoined, so a sentence has exactly one root.
//!
//! | column | value |
//! | --- | --- |
//! | XPOS | the label of the token's anchor, or of the node above its fixed word |
//! | DEPREL | `root`, `substitution` or `adjunction`; `coanchor` or `fixed` for a tree's other words |
//! | `Tree` in MISC | the token's elementary tree |
//! | `Address` | the Gorn address of the substitution or adjunction |
//! | `Top` | the highest tree without words that borrows the token; DEPREL and `Address` are that tree's |
//! | `Host` | the tree that `Address` is in, if that has no words |
//! | `Form` | the token, if FORM cannot hold its white space and has `_` for that |
//!
//! Values in MISC are percent-encoded where they have `%`, `|`, `=`, or white space other than a single
//! space inside. The empty sentence has one row, with `Empty=Yes` in MISC.

mod dependencies;

use std::fmt::Display;

use deduct_tag::{Derivation, Input, NodeKind, Operation};

use self::dependencies::{Dependency, dependencies};
use crate::escape::is_blank;
use crate::unparsed::{self, Unparsed};

/// The sentence of a derivation, with the blank line that ends it. Its comments are `text`, `status`,
/// `ln_weight` and `derivation`, and for a lattice the `arcs` of its path, counted from 1.
pub fn write(derivation: &Derivation) -> String {
    let input = derivation.input();
    let mut text = heading(input, "accepted");
    if !derivation.path().is_empty() {
        let arcs: Vec<_> = derivation.path().iter().map(|arc| (arc + 1).to_string()).collect();
        text += &comment("arcs", arcs.join(" "));
    }
    text += &comment("ln_weight", derivation.ln_weight());
    text += &comment("derivation", derivation);
    for dependency in dependencies(derivation) {
        let Dependency { token, leaf, head, .. } = dependency;
        let above = leaf.parent().filter(|_| leaf.kind() == NodeKind::Word).unwrap_or(leaf);
        let row = Row {
            tag: above.label(),
            head: head.map_or(0, |head| head + 1),
            relation: relation(&dependency),
            misc: misc(&dependency),
        };
        text += &row.write(token, input.token(token).unwrap_or_default());
    }
    text + ending(input)
}

/// The sentence of an input that has no derivation. Its comment `status` is `rejected`, `limit`,
/// `accepted` or `error`. CoNLL-U needs a tree, so the first token is the `root`, and each other is a
/// `dep` of it. A lattice is written as the empty sentence.
pub fn write_unparsed(input: &Input, why: Unparsed) -> String {
    let mut text = heading(input, why.status());
    let tokens = unparsed::tokens(input).enumerate();
    text.extend(tokens.map(|(token, word)| {
        let (head, relation) = if token == 0 { (0, "root") } else { (1, "dep") };
        Row { tag: "", head, relation, misc: Vec::new() }.write(token, word)
    }));
    text + ending(input)
}

/// The line `# key = value`, to put before a sentence. Line ends in either become spaces.
pub fn comment(key: &str, value: impl Display) -> String {
    format!("# {key} = {value}").replace(is_blank, " ") + "\n"
}

fn heading(input: &Input, status: &str) -> String {
    let text = if has_tokens(input) { comment("text", input) } else { String::new() };
    text + &comment("status", status)
}

/// The blank line. A sentence needs a row before it, and Udapi reads this one as no word.
fn ending(input: &Input) -> &'static str {
    if has_tokens(input) { "\n" } else { "1\t_\t_\t_\t_\t_\t0\troot\t_\tEmpty=Yes\n\n" }
}

fn has_tokens(input: &Input) -> bool {
    unparsed::tokens(input).next().is_some()
}

fn relation(dependency: &Dependency<'_>) -> &'static str {
    match dependency.top.map(|top| top.operation()) {
        Some(None) => "root",
        Some(Some(Operation::Substitution)) => "substitution",
        Some(Some(_)) => "adjunction",
        None if dependency.leaf.kind() == NodeKind::Anchor => "coanchor",
        None => "fixed",
    }
}

fn misc(dependency: &Dependency<'_>) -> Vec<String> {
    let mut misc = vec![attribute("Tree", dependency.node.tree().name())];
    let Some(top) = dependency.top else { return misc };
    if let Some(address) = top.address() {
        misc.push(attribute("Address", &address.to_string()));
    }
    for (key, node) in [("Top", Some(top)), ("Host", top.parent())] {
        if let Some(node) = node.filter(|node| node.words().is_empty()) {
            misc.push(attribute(key, node.tree().name()));
        }
    }
    misc
}

struct Row<'a> {
    tag: &'a str,
    head: usize,
    relation: &'a str,
    misc: Vec<String>,
}

impl Row<'_> {
    fn write(mut self, token: usize, word: &str) -> String {
        let form: String = fitting(word).map(|(c, fits)| if fits { c } else { '_' }).collect();
        if form != word {
            self.misc.push(attribute("Form", word));
        }
        let (id, tag) = ((token + 1).to_string(), self.tag.replace(is_blank, "_"));
        let head = self.head.to_string();
        let columns =
            [&id, &form, "", "", &tag, "", &head, self.relation, "", &self.misc.join("|")];
        columns.map(|column| if column.is_empty() { "_" } else { column }).join("\t") + "\n"
    }
}

fn attribute(key: &str, value: &str) -> String {
    let mut text = format!("{key}=");
    for (c, fits) in fitting(value) {
        // A lone `_` would be read as no value.
        if fits && !"%|=".contains(c) && value != "_" {
            text.push(c);
        } else {
            text.extend(c.to_string().bytes().map(|byte| format!("%{byte:02X}")));
        }
    }
    text
}

/// Each character, and whether a column can hold it. Readers trim columns, and split at two spaces.
fn fitting(text: &str) -> impl Iterator<Item = (char, bool)> {
    text.char_indices().map(|(at, c)| {
        let is_solid = |c| !is_blank(c);
        let is_lone_space =
            c == ' ' && text[..at].ends_with(is_solid) && text[at + 1..].starts_with(is_solid);
        (c, is_solid(c) || is_lone_space)
    })
}
