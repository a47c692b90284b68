//! Features and variables that occur once, and so are likely to be misspelt.

use deduct_tag::{Entry, Equation, Features, Grammar, Term, Tree};
use foldhash::{HashMap, HashSet};

/// A part of a grammar that has features.
#[derive(Clone, Copy)]
pub(crate) enum Owner<'a> {
    Start,
    Tree(&'a str),
    Entry(usize),
    Template(&'a str),
    Form(&'a str),
}

/// A name that occurs once.
pub(crate) struct Single<'a> {
    pub(crate) owner: Owner<'a>,
    pub(crate) name: &'a str,
}

/// The top and the bottom of a node.
type Sides<'a> = (Option<&'a Features>, &'a Features);

/// The features that occur once in the whole grammar, and those that occur more often.
pub(crate) fn features(grammar: &Grammar) -> (Vec<Single<'_>>, Vec<&str>) {
    let (mut singles, mut counts) = (Vec::new(), HashMap::<_, usize>::default());
    for (owner, sides) in parts(grammar) {
        for name in sides.into_iter().flat_map(feature_names) {
            let count = counts.entry(name).or_default();
            *count += 1;
            singles.extend((*count == 1).then_some(Single { owner, name }));
        }
    }
    counts.retain(|_, count| *count > 1);
    singles.retain(|single| !counts.contains_key(single.name));
    (singles, counts.into_keys().collect())
}

/// The variables that occur once in their scope, apart from those that begin with `_`.
pub(crate) fn variables(grammar: &Grammar) -> Vec<Single<'_>> {
    let shared = Shared::of(grammar);
    let mut singles = Vec::new();
    for (owner, sides) in parts(grammar) {
        let mut counts = HashMap::<_, usize>::default();
        variable_names(&sides).for_each(|name| *counts.entry(name).or_default() += 1);
        let is_single =
            |name: &&str| counts[name] == 1 && !name.starts_with('_') && !shared.has(owner, name);
        singles.extend(variable_names(&sides).filter(is_single).map(|name| Single { owner, name }));
    }
    singles
}

/// The variables that an entry has in common with a tree that it names.
#[derive(Default)]
struct Shared<'a> {
    of_trees: HashSet<(&'a str, &'a str)>,
    of_entries: HashSet<(usize, &'a str)>,
}

impl<'a> Shared<'a> {
    fn of(grammar: &'a Grammar) -> Self {
        let families: HashMap<_, _> = grammar.families().collect();
        let mut in_trees = HashSet::default();
        for tree in grammar.trees() {
            in_trees.extend(variable_names(&of_tree(tree)).map(|name| (tree.name(), name)));
        }
        let mut shared = Self::default();
        for (number, entry) in grammar.entries().iter().enumerate() {
            for name in variable_names(&of_equations(entry.equations())) {
                for tree in trees_of(entry, &families).filter(|&t| in_trees.contains(&(t, name))) {
                    shared.of_trees.insert((tree, name));
                    shared.of_entries.insert((number, name));
                }
            }
        }
        shared
    }

    fn has(&self, owner: Owner<'a>, name: &'a str) -> bool {
        match owner {
            Owner::Tree(tree) => self.of_trees.contains(&(tree, name)),
            Owner::Entry(entry) => self.of_entries.contains(&(entry, name)),
            _ => false,
        }
    }
}

fn trees_of<'a>(
    entry: &'a Entry,
    families: &HashMap<&str, &'a [String]>,
) -> impl Iterator<Item = &'a str> {
    let members = entry.families().iter().filter_map(|family| families.get(family.as_str()));
    entry.trees().iter().chain(members.copied().flatten()).map(String::as_str)
}

/// Each scope of variables, with its features.
fn parts(grammar: &Grammar) -> impl Iterator<Item = (Owner<'_>, Vec<Sides<'_>>)> {
    let trees = grammar.trees().iter().map(|tree| (Owner::Tree(tree.name()), of_tree(tree)));
    let templates = (grammar.templates().iter())
        .map(|template| (Owner::Template(template.name()), of_equations(template.equations())));
    let entries = (grammar.entries().iter().enumerate())
        .map(|(number, entry)| (Owner::Entry(number), of_equations(entry.equations())));
    let forms = grammar.morphology().flat_map(|(form, analyses)| {
        analyses.iter().map(move |analysis| (Owner::Form(form), vec![(None, analysis.features())]))
    });
    let start = (Owner::Start, vec![(None, grammar.start_features())]);
    [start].into_iter().chain(trees).chain(templates).chain(entries).chain(forms)
}

fn of_tree(tree: &Tree) -> Vec<Sides<'_>> {
    let nodes = tree.root().preorder().map(|node| (Some(node.top()), node.bottom()));
    nodes.chain(of_equations(tree.equations())).collect()
}

fn of_equations(equations: &[Equation]) -> Vec<Sides<'_>> {
    equations.iter().map(|equation| (Some(equation.top()), equation.bottom())).collect()
}

/// The features of a node, once for each time that they are written. What both sides say alike counts
/// once, since XMG's reader copies it.
fn feature_names((top, bottom): Sides<'_>) -> Vec<&str> {
    let above: Vec<_> = top.into_iter().flat_map(Features::terms).collect();
    let copies: HashSet<_> = above.iter().copied().collect();
    let below: Vec<_> = bottom.terms().filter(|term| !copies.contains(term)).collect();
    let mut names = Vec::new();
    for terms in [above, below] {
        let mut before: &[String] = &[];
        for (path, _) in terms {
            // `agr` is written once in `agr=[num=sg, person=3]`.
            let common = before.iter().zip(path).take_while(|(a, b)| a == b).count();
            names.extend(path[common..].iter().map(String::as_str));
            before = path;
        }
    }
    names
}

fn variable_names<'a>(sides: &[Sides<'a>]) -> impl Iterator<Item = &'a str> {
    let lists = sides.iter().flat_map(|&(top, bottom)| top.into_iter().chain([bottom]));
    lists.flat_map(Features::terms).filter_map(|(_, term)| match term {
        Term::Variable(name) => Some(name.as_str()),
        _ => None,
    })
}
