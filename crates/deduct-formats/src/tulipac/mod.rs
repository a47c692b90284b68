//! tulipac's `.tag` files.

mod syntax;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use deduct_tag::{Entry, Equation, Features, Lexeme, NodeKind, Tree};
use syntax::{Declaration, Selector};

use crate::draft::{Draft, File};
use crate::oddity::Oddity;

const MAX_INCLUDE_DEPTH: usize = 64;

pub(crate) fn read(draft: &mut Draft, file: &File) {
    let mut includes =
        Includes { open: Vec::new(), done: HashSet::new(), declarations: Vec::new() };
    includes.gather(draft, file);
    let names = Names::of(&includes.declarations);
    for (file, declaration) in includes.declarations {
        match declaration {
            Declaration::Tree(tree, at, nodes) => {
                let (name, anchors) = (tree.name(), anchors(&tree));
                if anchors != 1 {
                    let message = format!(
                        "tree `{name}` has {anchors} anchors and not one, so no word can select it"
                    );
                    draft.recurring("anchors", file.at(at), name, message);
                }
                if anchors > 0 && !names.is_skipped(name) {
                    let nodes = nodes.into_iter().map(|node| file.at(node)).collect();
                    draft.tree(tree, file.at(at), nodes);
                }
            }
            Declaration::OddTree(name, oddity) => draft.skip(&file, "tree", &name, oddity),
            Declaration::Remark(name, Oddity { cause, offset, message }) => {
                draft.recurring(cause, file.at(offset), &name, message);
            }
            Declaration::Family(name, mut trees, at) => {
                trees.retain(|tree| !names.is_skipped(tree));
                // As in Alto, a missing tree is an error only once a word selects it.
                if !names.selected.contains(&name) {
                    for tree in trees.extract_if(.., |tree| !names.trees.contains_key(tree)) {
                        let message =
                            format!("no tree is named `{tree}`; `{name}` goes without it");
                        draft.recurring("unknown member", file.at(at), &tree, message);
                    }
                }
                draft.family(name, trees, file.at(at));
            }
            Declaration::Word(word, selector, at) => {
                draft.entry(names.entry(word, selector), file.at(at));
            }
            Declaration::Broken(fault, name) => {
                draft.fault(&file, fault);
                draft.broken.extend(name);
            }
            Declaration::Include(..) => {}
        }
    }
}

fn anchors(tree: &Tree) -> usize {
    tree.root().preorder().filter(|node| node.kind() == NodeKind::Anchor).count()
}

/// What all the files declare, since a name may be used before that.
#[derive(Default)]
struct Names {
    /// Whether each tree is kept. One without an anchor is not: it would always be available.
    trees: HashMap<String, bool>,
    families: HashSet<String>,
    /// The families that some word selects.
    selected: HashSet<String>,
}

impl Names {
    fn of(declarations: &[(File, Declaration)]) -> Self {
        let mut names = Self::default();
        for (_, declaration) in declarations {
            match declaration {
                Declaration::Tree(tree, ..) => {
                    _ = names.trees.insert(tree.name().into(), anchors(tree) > 0);
                }
                Declaration::OddTree(name, _) => _ = names.trees.insert(name.clone(), false),
                Declaration::Family(name, ..) => _ = names.families.insert(name.clone()),
                _ => {}
            }
        }
        for (_, declaration) in declarations {
            if let Declaration::Word(_, Selector { name, is_family: true, .. }, _) = declaration {
                names.selected.insert(names.family(name).into());
            }
        }
        names
    }

    fn is_skipped(&self, tree: &str) -> bool {
        self.trees.get(tree) == Some(&false)
    }

    /// The family that `<written>` means. Blanks and quotes around it count only if its name has them.
    fn family<'a>(&self, written: &'a str) -> &'a str {
        if self.families.contains(written) {
            return written;
        }
        let bare = written.trim();
        let unquoted = |quote| bare.strip_prefix(quote)?.strip_suffix(quote);
        unquoted('\'').or_else(|| unquoted('"')).unwrap_or(bare)
    }

    fn entry(&self, word: String, Selector { name, is_family, features }: Selector) -> Entry {
        let mut entry = Entry::new(Lexeme::word(word));
        if !features.is_empty() {
            entry = entry.with_equation(Equation::of_anchor(Features::new(), features));
        }
        match is_family {
            true => entry.with_family(self.family(&name)),
            false if self.is_skipped(&name) => entry,
            false => entry.with_tree(name),
        }
    }
}

struct Includes {
    /// The files that are being read, outermost first.
    open: Vec<PathBuf>,
    done: HashSet<PathBuf>,
    declarations: Vec<(File, Declaration)>,
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Includes {
    /// Adds what `file` includes, and then its own declarations.
    fn gather(&mut self, draft: &mut Draft, file: &File) {
        self.open.push(identity(file.path()));
        let declarations = syntax::parse(file.text());
        for declaration in &declarations {
            let Declaration::Include(name, at) = declaration else { continue };
            let beside = file.path().with_file_name("").join(name);
            // Alto looks in the working directory.
            let path =
                if !beside.is_file() && Path::new(name).is_file() { name.into() } else { beside };
            if self.open.contains(&identity(&path)) {
                draft.error(
                    file.at(*at),
                    format!("`{name}` is already being read, so the includes form a cycle"),
                );
            } else if self.open.len() > MAX_INCLUDE_DEPTH {
                draft.error(
                    file.at(*at),
                    format!("the includes are nested more than {MAX_INCLUDE_DEPTH} deep"),
                );
            } else if !path.is_file() {
                draft.error(
                    file.at(*at),
                    format!(
                        "there is no file `{}`; a path is relative to the file that includes it",
                        path.display()
                    ),
                );
            } else if self.done.insert(identity(&path))
                && let Some(included) = draft.open(&path)
            {
                self.gather(draft, &included);
            }
        }
        self.open.pop();
        self.declarations
            .extend(declarations.into_iter().map(|declaration| (file.clone(), declaration)));
    }
}
