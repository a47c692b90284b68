//! XMG's grammar file: its entries become trees and families.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use roxmltree::Node as Element;

use super::labels::Labels;
use super::sketch::{Role, Sketch};
use super::trees::{self, Member};
use super::xml::{child, children, text};
use crate::compose;
use crate::draft::{Draft, File};
use crate::oddity::{Usable, check_shape, odd};

/// The trees of each family. A family is empty if all of its entries were skipped.
pub(super) type Families = BTreeMap<String, Vec<Member>>;

/// The categories of the lemmas that select each family.
pub(super) type Categories = HashMap<String, BTreeSet<String>>;

/// Whether the trees wait for a lexicon.
pub(super) fn are_anchored(entries: &[Element<'_, '_>]) -> bool {
    let is_anchor = |node: Element<'_, '_>| {
        node.has_tag_name("node") && matches!(node.attribute("type"), Some("anchor" | "nadjanc"))
    };
    entries.iter().any(|entry| entry.descendants().any(is_anchor))
}

pub(super) fn read(
    draft: &mut Draft,
    file: &File,
    entries: &[Element<'_, '_>],
    categories: &Categories,
) -> Families {
    let mut reader = Reader {
        draft,
        file,
        is_anchored: are_anchored(entries),
        given: entries.iter().filter_map(|&entry| given_name(entry)).collect(),
        taken: HashMap::new(),
        open_roots: BTreeSet::new(),
        open_sites: Vec::new(),
    };
    let (mut families, none) = (Families::new(), BTreeSet::new());
    for &entry in entries {
        let family = child(entry, "family").map(text).unwrap_or_default();
        let name = reader.entry_name(entry, &family);
        let members = reader.entry(entry, &name, categories.get(&family).unwrap_or(&none));
        let members = members.unwrap_or_else(|oddity| {
            reader.draft.skip(file, "tree", &name, oddity);
            Vec::new()
        });
        if !family.is_empty() {
            families.entry(family).or_default().extend(members);
        } else if reader.is_anchored && !members.is_empty() {
            let message = format!("tree `{name}` has no family, so no lemma can select it");
            reader.draft.recurring("no family", file.at(entry.range().start), &name, message);
        }
    }
    reader.warn_of_double_counts();
    for (family, members) in families.iter().filter(|(_, members)| !members.is_empty()) {
        let names = members.iter().map(|member| member.name.clone()).collect();
        draft.family(family.clone(), names, file.at(0));
    }
    families
}

fn given_name(entry: Element<'_, '_>) -> Option<String> {
    let names =
        [entry.attribute("name"), child(entry, "tree").and_then(|tree| tree.attribute("id"))];
    names.into_iter().flatten().find(|name| !name.is_empty()).map(compose)
}

struct Reader<'a> {
    draft: &'a mut Draft,
    file: &'a File,
    is_anchored: bool,
    /// The names in the file, which a made-up one must avoid.
    given: HashSet<String>,
    /// The names in use, each with the last number that was put after it.
    taken: HashMap<String, usize>,
    /// The alternative categories of roots, and of the nodes that roots attach to.
    open_roots: BTreeSet<Vec<String>>,
    open_sites: Vec<(usize, Vec<String>)>,
}

impl Reader<'_> {
    fn entry_name(&mut self, entry: Element<'_, '_>, family: &str) -> String {
        let spot = self.file.at(entry.range().start);
        let Some(given) = given_name(entry) else {
            let name = self.fresh(if family.is_empty() { "tree" } else { family });
            let message = format!("this entry has no name, and is called `{name}`");
            self.draft.recurring("no name", spot, &name, message);
            return name;
        };
        if !self.taken.contains_key(&given) {
            self.taken.insert(given.clone(), 1);
            return given;
        }
        let name = self.fresh(&given);
        let message = format!("an earlier entry is named `{given}` too, so this one is `{name}`");
        self.draft.recurring("same name", spot, &given, message);
        name
    }

    /// `stem`, with a number after it if another tree has that name.
    fn fresh(&mut self, stem: &str) -> String {
        let (mut name, mut number) = (stem.to_owned(), self.taken.get(stem).copied().unwrap_or(1));
        while self.given.contains(&name) || self.taken.contains_key(&name) {
            number += 1;
            name = format!("{stem}.{number}");
        }
        self.taken.entry(stem.into()).and_modify(|last| *last = number);
        self.taken.insert(name.clone(), 1);
        name
    }

    /// Adds the trees that an entry stands for.
    fn entry(
        &mut self,
        entry: Element<'_, '_>,
        name: &str,
        categories: &BTreeSet<String>,
    ) -> Usable<Vec<Member>> {
        let (file, start) = (self.file, entry.range().start);
        let set = entry.parent().filter(|parent| parent.has_tag_name("mcset"));
        if set.is_some_and(|set| children(set, "entry").nth(1).is_some()) {
            let message = "the trees of an `mcset` are multi-component TAG, which is another \
                           formalism; parse such a grammar with TuLiPA";
            return odd("mcset", start, message);
        }
        let sketch = Sketch::read(entry)?;
        self.check_anchors(&sketch, name, start)?;
        let labels = Labels::settle(&sketch, categories)?;
        let offsets: Vec<_> = sketch.nodes.iter().map(|node| node.offset).collect();
        let (mut built, mut members) = (Vec::new(), Vec::new());
        for variant in labels.variants()? {
            let name = match variant.suffix.as_str() {
                "" => name.into(),
                suffix => self.fresh(&format!("{name}{suffix}")),
            };
            let tree = trees::build(&name, &sketch, &variant.labels);
            check_shape(&tree, &offsets)?;
            built.push(tree);
            members.push(Member::new(&name, &sketch, &variant.labels));
        }
        for tree in built {
            self.draft.tree(tree, file.at(start), offsets.iter().map(|&at| file.at(at)).collect());
        }
        for remark in sketch.remarks.iter().chain(&labels.remarks) {
            self.draft.recurring(remark.cause, file.at(remark.offset), name, &remark.message);
        }
        self.open_roots.extend(labels.alternatives(true).map(|(_, atoms)| atoms.to_vec()));
        self.open_sites.extend(labels.alternatives(false).map(|(at, atoms)| (at, atoms.to_vec())));
        Ok(members)
    }

    fn check_anchors(&mut self, sketch: &Sketch<'_>, name: &str, start: usize) -> Usable<()> {
        let count = |role| sketch.nodes.iter().filter(|node| node.role == role).count();
        match (count(Role::Anchor), count(Role::Coanchor)) {
            (0, 0) if self.is_anchored => {
                let message = "this tree has no anchor while others do, so no lemma can select it";
                return odd("no anchor", start, message);
            }
            (0, 0) | (1, _) => {}
            (anchors, _) => {
                let message = format!(
                    "tree `{name}` has {anchors} anchors and not one, so no lemma can select it"
                );
                self.draft.recurring("anchors", self.file.at(start), name, message);
            }
        }
        Ok(())
    }

    /// Where alternatives meet alternatives, each category that they share is a derivation.
    fn warn_of_double_counts(&mut self) {
        for (offset, site) in &self.open_sites {
            let overlaps = |root: &Vec<_>| root.iter().filter(|cat| site.contains(cat)).count() > 1;
            if self.open_roots.iter().any(overlaps) {
                let message = "this node and some tree's root have several categories in common; \
                               attaching that tree here counts once for each";
                self.draft.recurring("double count", self.file.at(*offset), "", message);
            }
        }
    }
}
