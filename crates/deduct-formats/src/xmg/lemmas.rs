//! XMG's lemma file.

use deduct_tag::{Entry, Equation, Features, Lexeme};
use roxmltree::Node as Element;

use super::entries::{Categories, Families};
use super::trees::Member;
use super::xml::{attribute, child, children, text};
use super::{INTERFACE, features};
use crate::cursor::suggestion;
use crate::draft::{Draft, File};
use crate::oddity::{Usable, odd};

/// A lemma may spell its co-anchors in no more ways than this.
const MOST_SPELLINGS: usize = 10_000;

/// Keeps a lemma's variables apart from its trees'.
const PREFIX: &str = "lemma.";

pub(super) fn categories(lemmas: &[Element<'_, '_>]) -> Categories {
    let mut categories = Categories::new();
    for &lemma in lemmas {
        for anchor in children(lemma, "anchor") {
            if let (Ok(family), Ok(category)) = (family(anchor), attribute(lemma, "cat")) {
                categories.entry(family).or_default().insert(category);
            }
        }
    }
    categories
}

pub(super) fn read(
    draft: &mut Draft,
    file: &File,
    lemmas: &[Element<'_, '_>],
    families: &Families,
) {
    let mut reader = Reader { draft, file, families, has_suggested: false };
    for &lemma in lemmas {
        let name = lemma.attribute("name").unwrap_or_default();
        if child(lemma, "anchor").is_none() {
            let message = format!("lemma `{name}` has no `anchor`, so it selects nothing");
            reader.draft.recurring("bare lemma", file.at(lemma.range().start), name, message);
        }
        for anchor in children(lemma, "anchor") {
            if let Err(oddity) = reader.anchor(lemma, anchor) {
                let message = format!("lemma `{name}` selects nothing here: {}", oddity.message);
                reader.draft.recurring(oddity.cause, file.at(oddity.offset), name, message);
            }
        }
    }
}

/// The name in `family[@name=X]`, or the bare name.
fn family(anchor: Element<'_, '_>) -> Usable<String> {
    let id = attribute(anchor, "tree_id")?;
    let inner = id.trim().strip_prefix("family[@name=").and_then(|rest| rest.strip_suffix(']'));
    Ok(inner.unwrap_or(&id).trim().into())
}

struct Reader<'a> {
    draft: &'a mut Draft,
    file: &'a File,
    families: &'a Families,
    /// Only the first unknown family is shown in full, and a suggestion is costly.
    has_suggested: bool,
}

impl Reader<'_> {
    /// Adds the entries for one `anchor` element: one for each way to spell its co-anchors.
    fn anchor(&mut self, lemma: Element<'_, '_>, anchor: Element<'_, '_>) -> Usable<()> {
        let (name, category) = (attribute(lemma, "name")?, attribute(lemma, "cat")?);
        let (family, spot) = (family(anchor)?, self.file.at(anchor.range().start));
        let Some(all) = self.families.get(&family) else {
            let is_first = !std::mem::replace(&mut self.has_suggested, true);
            let known = self.families.keys().map(String::as_str).take_while(|_| is_first);
            let near = suggestion(&family, known);
            let message = format!(
                "no family is named `{family}`, so lemma `{name}` selects nothing here{near}"
            );
            self.draft.recurring("unknown family", spot, &family, message);
            return Ok(());
        };
        let selected = select(anchor, &category, &family, all)?;
        let entry = Entry::new(Lexeme::lemma(&name, category));
        let entry = if selected.len() == all.len() {
            entry.with_family(family)
        } else {
            selected.iter().map(|member| &member.name).fold(entry, Entry::with_tree)
        };
        let mut entries = vec![equations(anchor)?.into_iter().fold(entry, Entry::with_equation)];
        for coanchor in children(anchor, "coanchor") {
            entries = spell(coanchor, &entries)?;
            self.check_category(coanchor, &selected, &name);
        }
        entries.into_iter().for_each(|entry| self.draft.entry(entry, spot));
        Ok(())
    }

    fn check_category(&mut self, coanchor: Element<'_, '_>, selected: &[&Member], lemma: &str) {
        let (Some(node), Some(category)) =
            (coanchor.attribute("node_id"), coanchor.attribute("cat"))
        else {
            return;
        };
        let mut nodes = selected.iter().flat_map(|member| &member.coanchors);
        if !category.is_empty() && !nodes.any(|(name, label)| name == node && label == category) {
            let message =
                format!("node `{node}` is no `{category}`; the co-anchor's `cat` is ignored");
            let spot = self.file.at(coanchor.range().start);
            self.draft.recurring("co-anchor category", spot, lemma, message);
        }
    }
}

/// The members of a family that fit an `anchor` element. There is at least one.
fn select<'a>(
    anchor: Element<'_, '_>,
    category: &str,
    family: &str,
    all: &'a [Member],
) -> Usable<Vec<&'a Member>> {
    let (start, mut selected) = (anchor.range().start, Vec::from_iter(all));
    if all.is_empty() {
        return odd("empty family", start, format!("every tree of `{family}` was skipped"));
    }
    let mut keep = |cause, offset, fits: &dyn Fn(&Member) -> bool, lack: String| {
        selected.retain(|member| fits(member));
        match selected.is_empty() {
            true => odd(cause, offset, format!("no tree of `{family}` {lack}")),
            false => Ok(()),
        }
    };
    let fits = |member: &Member| member.category.as_deref() == Some(category);
    keep("anchor category", start, &fits, format!("has an anchor of category `{category}`"))?;
    for equation in children(anchor, "equation") {
        let node = attribute(equation, "node_id")?;
        let fits = |member: &Member| member.node_names.contains(&node);
        keep("equation node", equation.range().start, &fits, format!("has a node `{node}`"))?;
    }
    let mut filled = 0;
    for coanchor in children(anchor, "coanchor") {
        let node = attribute(coanchor, "node_id")?;
        let fits = |member: &Member| member.coanchors.iter().any(|(name, _)| *name == node);
        let lack = format!("has a co-anchor `{node}` to fill");
        keep("co-anchor node", coanchor.range().start, &fits, lack)?;
        filled += 1;
    }
    let fits = |member: &Member| member.coanchors.len() == filled;
    keep("unfilled co-anchor", start, &fits, "gets one word for each co-anchor".into())?;
    Ok(selected)
}

/// What an `anchor` element says of the interface and of the nodes.
fn equations(anchor: Element<'_, '_>) -> Usable<Vec<Equation>> {
    let mut interface = Features::new();
    for filter in children(anchor, "filter") {
        interface.append(features::read(child(filter, "fs"), PREFIX)?);
    }
    let classes = children(anchor, "sem").flat_map(|sem| children(sem, "semclass"));
    for arguments in classes.flat_map(|class| children(class, "args")) {
        interface.append(features::read(Some(arguments), PREFIX)?);
    }
    let mut equations = vec![Equation::new(INTERFACE, interface, Features::new())];
    for equation in children(anchor, "equation") {
        let node = attribute(equation, "node_id")?;
        let features = features::read(child(equation, "fs"), PREFIX)?;
        equations.push(match attribute(equation, "type")?.as_str() {
            "top" => Equation::new(node, features, Features::new()),
            "bot" => Equation::new(node, Features::new(), features),
            other => {
                let message = format!("an equation's type is `top` or `bot`, and not `{other}`");
                return odd("equation type", equation.range().start, message);
            }
        });
    }
    equations.retain(|equation| !(equation.top().is_empty() && equation.bottom().is_empty()));
    Ok(equations)
}

/// Each of `entries` with each word of a `coanchor` element.
fn spell(coanchor: Element<'_, '_>, entries: &[Entry]) -> Usable<Vec<Entry>> {
    let (start, node) = (coanchor.range().start, attribute(coanchor, "node_id")?);
    let words: Vec<_> = children(coanchor, "lex").map(text).collect();
    if words.is_empty() {
        return odd("no spelling", start, format!("the co-anchor `{node}` has no `lex`"));
    }
    if entries.len() * words.len() > MOST_SPELLINGS {
        let message = format!("the co-anchors can be spelled in more than {MOST_SPELLINGS} ways");
        return odd("many spellings", start, message);
    }
    let lexemes = || words.iter().map(|word| Lexeme::word(word).at(&node));
    Ok(entries
        .iter()
        .flat_map(|entry| lexemes().map(|word| entry.clone().with_lexeme(word)))
        .collect())
}
