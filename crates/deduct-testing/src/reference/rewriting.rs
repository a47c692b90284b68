//! Derivations by rewriting: start with an initial tree, and substitute and adjoin until no node is
//! left open. The leftmost open node goes first, so that each derivation is made exactly once.

use deduct_tag::NodeKind;

use super::counting::Attachment;
use super::{Elementary, Reference, ReferenceDerivation, Site};

/// How many trees are looked at for one sentence and size before rewriting is given up.
const BUDGET: usize = 3_000;

/// A tree in brackets, as a list of these.
#[derive(Clone, Copy)]
enum Symbol<'a> {
    /// The opening bracket of a node from the elementary tree with the number `owner`. The node is
    /// `open` until it is decided what is attached there.
    Node {
        site: &'a Site,
        owner: usize,
        open: bool,
    },
    /// Where the subtree goes that an adjunction takes out.
    Hole,
    Close,
}

/// An elementary tree in a derivation, with the number of the one that it is attached to, and the site.
pub(super) type Use<'a> = (&'a Elementary, Option<(usize, &'a Site)>);

/// A tree in the making, and the elementary trees in it.
#[derive(Clone)]
pub(super) struct Sentential<'a> {
    symbols: Vec<Symbol<'a>>,
    pub(super) history: Vec<Use<'a>>,
}

impl Reference {
    /// All derived trees of `words` with at most `size` elementary ones, unless there is too much to try.
    pub(super) fn rewrite(&self, words: &[&str], size: usize) -> Option<Vec<Sentential<'_>>> {
        let mut stack: Vec<_> = self.start_trees().map(|tree| self.begin(tree)).collect();
        let mut finished = Vec::new();
        for _ in 0..BUDGET {
            let Some(mut tree) = stack.pop() else { return Some(finished) };
            // Each turn attaches every possible tree at one node, and then goes on with none there.
            while tree.may_become(words, size) {
                let Some((at, site, owner)) = tree.first_open() else {
                    finished.push(tree);
                    break;
                };
                tree.symbols[at] = Symbol::Node { site, owner, open: false };
                stack.extend(
                    site.takes
                        .iter()
                        .map(|&root| self.attach(&tree, at, (owner, site), self.tree_of(root))),
                );
                if site.obligatory {
                    break;
                }
            }
        }
        None
    }

    /// Rewrites `start` as one derivation says.
    pub(super) fn carry_out<'a>(
        &'a self,
        start: &'a Elementary,
        attachments: &[Attachment],
    ) -> Sentential<'a> {
        let (mut tree, mut plans) = (self.begin(start), vec![attachments]);
        let mut at = 0;
        while let Some(&symbol) = tree.symbols.get(at) {
            let Symbol::Node { site, owner, open: true } = symbol else {
                at += 1;
                continue;
            };
            tree.symbols[at] = Symbol::Node { site, owner, open: false };
            if let Some(planned) = plans[owner].iter().find(|planned| planned.site == site.id) {
                tree = self.attach(&tree, at, (owner, site), self.tree_of(planned.root));
                plans.push(&planned.below);
            }
        }
        tree
    }

    fn begin<'a>(&'a self, tree: &'a Elementary) -> Sentential<'a> {
        Sentential { symbols: self.brackets(tree, 0), history: vec![(tree, None)] }
    }

    fn brackets<'a>(&'a self, tree: &Elementary, owner: usize) -> Vec<Symbol<'a>> {
        fn write<'a>(
            nodes: &'a [Site],
            site: &'a Site,
            owner: usize,
            symbols: &mut Vec<Symbol<'a>>,
        ) {
            symbols.push(Symbol::Node {
                site,
                owner,
                open: !matches!(site.kind, NodeKind::Word | NodeKind::Empty),
            });
            symbols.extend((site.kind == NodeKind::Foot).then_some(Symbol::Hole));
            site.children.iter().for_each(|&child| write(nodes, &nodes[child], owner, symbols));
            symbols.push(Symbol::Close);
        }
        let mut symbols = Vec::new();
        write(&self.nodes, &self.nodes[tree.root], owner, &mut symbols);
        symbols
    }

    /// Puts `attached` in the place of the node that begins at `at`, and that node's children under
    /// its foot. That is substitution too: there are then neither children nor a foot.
    fn attach<'a>(
        &'a self,
        tree: &Sentential<'a>,
        at: usize,
        site: (usize, &'a Site),
        attached: &'a Elementary,
    ) -> Sentential<'a> {
        let mut depth = 0;
        let is_end = |symbol: &Symbol<'_>| {
            depth += if let Symbol::Close = symbol { -1 } else { 1 };
            depth == 0
        };
        let end = at + tree.symbols[at..].iter().position(is_end).unwrap_or_default();
        let mut symbols = tree.symbols[..at].to_vec();
        for symbol in self.brackets(attached, tree.history.len()) {
            match symbol {
                Symbol::Hole => symbols.extend(&tree.symbols[at + 1..end]),
                _ => symbols.push(symbol),
            }
        }
        symbols.extend(&tree.symbols[end + 1..]);
        Sentential { symbols, history: [&tree.history[..], &[(attached, Some(site))]].concat() }
    }
}

impl<'a> Sentential<'a> {
    /// Each node with its index, its owner, and whether it is open.
    fn nodes(&self) -> impl Iterator<Item = (usize, &'a Site, usize, bool)> {
        self.symbols.iter().enumerate().filter_map(|(at, symbol)| match *symbol {
            Symbol::Node { site, owner, open } => Some((at, site, owner, open)),
            _ => None,
        })
    }

    fn first_open(&self) -> Option<(usize, &'a Site, usize)> {
        self.nodes().find(|&(.., open)| open).map(|(at, site, owner, _)| (at, site, owner))
    }

    /// Rewriting only adds trees and words, and never to the left of the first open node.
    fn may_become(&self, words: &[&str], size: usize) -> bool {
        let (mut rest, mut settled, mut trees) = (words.iter(), true, self.history.len());
        for (_, site, _, open) in self.nodes() {
            settled &= !open;
            trees += usize::from(open && site.obligatory);
            let is_it = |word: &&str| *word == site.label;
            if site.kind == NodeKind::Word
                && !(if settled { rest.next().is_some_and(is_it) } else { rest.any(is_it) })
            {
                return false;
            }
        }
        trees <= size && (!settled || rest.next().is_none())
    }

    pub(super) fn derivation(&self) -> ReferenceDerivation {
        let adjunctions = || {
            self.history.iter().filter(|(tree, _)| tree.is_auxiliary).filter_map(|&(_, site)| site)
        };
        ReferenceDerivation {
            size: self.history.len(),
            text: self.text(0, ""),
            derived: self.derived(),
            weight: self.history.iter().map(|(tree, _)| tree.weight).product(),
            depth: self.history.iter().map(|(tree, _)| tree.depth).max().unwrap_or(0),
            branching: self.history.iter().map(|(tree, _)| tree.branching).max().unwrap_or(0),
            adjoins: adjunctions().next().is_some(),
            adjoins_on_spine: adjunctions().any(|(_, site)| site.on_spine),
        }
    }

    fn text(&self, owner: usize, address: &str) -> String {
        let join = |numbers: &[usize], separator| {
            numbers.iter().map(usize::to_string).collect::<Vec<_>>().join(separator)
        };
        let words = (1..).zip(self.nodes().filter(|(_, site, ..)| site.kind == NodeKind::Word));
        let own: Vec<_> = words
            .filter(|&(_, (_, _, other, _))| other == owner)
            .map(|(number, _)| number)
            .collect();
        let mut text = format!("({address}{}", atom(&self.history[owner].0.name));
        text.extend((!own.is_empty()).then(|| format!("[{}]", join(&own, ","))));
        let children = self.history.iter().enumerate().filter_map(|(child, &(_, site))| {
            Some((&site.filter(|site| site.0 == owner)?.1.address, child))
        });
        for (address, child) in children.collect::<std::collections::BTreeSet<_>>() {
            let address = if address.is_empty() { "0".into() } else { join(address, ".") };
            text += &format!(" {}", self.text(child, &format!("{address} ")));
        }
        text + ")"
    }

    fn derived(&self) -> String {
        let mut text = String::new();
        let mut symbols = self.symbols.iter();
        while let Some(symbol) = symbols.next() {
            match symbol {
                Symbol::Node { site, .. }
                    if matches!(site.kind, NodeKind::Word | NodeKind::Empty) =>
                {
                    text += &format!(" {}", atom(&site.label));
                    symbols.next();
                }
                Symbol::Node { site, .. } => text += &format!(" ({}", atom(&site.label)),
                _ => text += ")",
            }
        }
        text.trim_start().into()
    }
}

fn atom(text: &str) -> String {
    let plain =
        !text.is_empty() && !text.contains(|c: char| c.is_whitespace() || "()\"\\".contains(c));
    if plain {
        text.into()
    } else {
        format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
    }
}
