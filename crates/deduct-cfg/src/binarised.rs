//! A grammar with two symbols at most on the right of each rule.

use std::collections::HashMap;

use deduct_core::Field;
use deduct_tag::NodeKind;
use deduct_tag::schema::{Dot, Kind, Pos, Production, SelectedNode, Selection, Step};
use foldhash::fast::FixedState;

/// A word, a node, or the end of a production.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Field)]
pub struct Symbol(u32);

impl Symbol {
    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A child in a production of the user's, as the step that it takes.
#[derive(Clone, Copy, Debug)]
pub enum Child {
    Word(SelectedNode),
    Other(Step),
}

impl Child {
    /// The step for a match that starts at `i`.
    #[inline(always)]
    pub fn step(self, i: Pos) -> Step {
        match self {
            Self::Word(leaf) => Step::scan(leaf, i),
            Self::Other(step) => step,
        }
    }
}

/// A word of the input.
#[derive(Clone, Copy, PartialEq)]
pub struct Word {
    pub symbol: Symbol,
    pub step: Step,
    /// The position after it.
    pub end: Pos,
}

#[derive(Clone, Copy)]
enum Meaning {
    Word(SelectedNode),
    Node(SelectedNode),
    /// The children after this dot.
    Rest(Dot),
}

/// The rules with one first symbol.
#[derive(Default)]
struct Rules {
    unary: Vec<(Symbol, Child)>,
    binary: Vec<(Symbol, Child, Symbol)>,
}

#[derive(Default)]
pub struct Binarised {
    meanings: Vec<Meaning>,
    rules: Vec<Rules>,
    /// For each node that has one, its symbol.
    symbols: Vec<Option<Symbol>>,
    empty: Option<Symbol>,
    starts: Vec<Symbol>,
    /// A step that says nothing, unless there is no tree.
    nothing: Option<Step>,
    /// In a sentence, equal words are one symbol, and each production takes the step for its own leaf.
    /// That step cannot tell which arc of a lattice it was, so there each leaf is a symbol with its own step.
    is_for_lattices: bool,
}

impl Binarised {
    pub fn new(trees: &Selection) -> Self {
        let mut grammar = Self {
            symbols: vec![None; trees.nodes().len()],
            nothing: trees.nodes_of(Kind::Top).next().map(Step::pass),
            is_for_lattices: trees.input().lattice().is_some(),
            ..Self::default()
        };
        grammar.name_nodes(trees);
        let mut rests = HashMap::<_, _, FixedState>::default();
        for node in trees.nodes() {
            // Nothing can adjoin, so a node that needs that is never done.
            let is_done = trees.is_optional(node) || trees.kind(node) == Kind::Top;
            let Some(parent) = grammar.symbols[node.index()].filter(|_| is_done) else { continue };
            for &production in trees.productions(node) {
                if root_of(trees, production).is_none() {
                    grammar.add_production(trees, (parent, production), &mut rests);
                }
            }
        }
        grammar.starts =
            trees.starts().iter().filter_map(|top| grammar.symbols[top.index()]).collect();
        grammar.starts.sort_unstable();
        // The end of a production has one rule and a node has many. Apart, each kind's branches can be foretold.
        let Self { rules, meanings, .. } = &mut grammar;
        let is_rest = |symbol: Symbol| matches!(meanings[symbol.index()], Meaning::Rest(_));
        rules
            .iter_mut()
            .for_each(|rules| rules.binary.sort_by_key(|&(left, _, rest)| (is_rest(left), rest)));
        grammar
    }

    /// Equal words have one symbol, and so have the trees that substitute alike, with their roots.
    fn name_nodes(&mut self, trees: &Selection) {
        let mut firsts = HashMap::<_, _, FixedState>::default();
        for node in trees.nodes_of(Kind::Top) {
            let symbol = self.name(trees, node, trees.alike(node));
            for root in trees.productions(node).iter().filter_map(|&own| root_of(trees, own)) {
                self.symbols[root.index()] = Some(symbol);
            }
        }
        for node in trees.nodes() {
            match trees.kind(node) {
                Kind::Empty => {
                    let first = *firsts.entry(None).or_insert(node);
                    self.empty = Some(self.name(trees, node, first));
                }
                Kind::Word if self.is_any_equal_word(trees, node) => {
                    self.name(trees, node, *firsts.entry(Some(trees.label(node))).or_insert(node));
                }
                Kind::Word | Kind::Inner => _ = self.name(trees, node, node),
                _ => {}
            }
        }
    }

    /// Whether the symbol of a word stands for all that are spelled like it.
    fn is_any_equal_word(&self, trees: &Selection, leaf: SelectedNode) -> bool {
        !self.is_for_lattices && trees.origin(leaf).kind() == NodeKind::Word
    }

    /// Gives `node` the symbol of `first`.
    fn name(&mut self, trees: &Selection, node: SelectedNode, first: SelectedNode) -> Symbol {
        let meaning = if trees.kind(first) == Kind::Word { Meaning::Word } else { Meaning::Node };
        let symbol = self.symbols[first.index()].unwrap_or_else(|| self.add(meaning(first)));
        self.symbols[node.index()] = Some(symbol);
        symbol
    }

    fn add(&mut self, meaning: Meaning) -> Symbol {
        self.meanings.push(meaning);
        self.rules.push(Rules::default());
        Symbol(self.meanings.len() as u32 - 1)
    }

    /// Takes the children from the right. `rests` has the symbols for a child and what follows it.
    fn add_production(
        &mut self,
        trees: &Selection,
        (parent, production): (Symbol, Production),
        rests: &mut HashMap<(SelectedNode, Option<Symbol>), Symbol, FixedState>,
    ) {
        let children = trees.children(production);
        let dots = std::iter::successors(Some(trees.first_dot(production)), |&dot| {
            Some(trees.advance(dot))
        });
        let dots: Vec<_> = dots.take(children.len()).collect();
        let mut rest = None;
        for (place, &child) in children.iter().enumerate().rev() {
            let left = match rests.get(&(child, rest)) {
                _ if place == 0 => parent,
                Some(&known) => {
                    rest = Some(known);
                    continue;
                }
                None => *rests.entry((child, rest)).or_insert(self.add(Meaning::Rest(dots[place]))),
            };
            let fillers = self.fillers(trees, child);
            let child = match trees.kind(child) {
                Kind::Word => {
                    let nothing = self.nothing.filter(|_| self.is_for_lattices);
                    nothing.map_or(Child::Word(child), Child::Other)
                }
                Kind::Substitution => Child::Other(Step::attach(child)),
                _ => Child::Other(Step::pass(child)),
            };
            for filler in fillers {
                let rules = &mut self.rules[filler.index()];
                match rest {
                    Some(rest) => rules.binary.push((left, child, rest)),
                    None => rules.unary.push((left, child)),
                }
            }
            rest = Some(left);
        }
    }

    /// The symbols that can stand for a child.
    fn fillers(&self, trees: &Selection, child: SelectedNode) -> Vec<Symbol> {
        if trees.kind(child) != Kind::Substitution {
            return self.symbols[child.index()].into_iter().collect();
        }
        let firsts = trees.attachable(child).iter().filter(|&&top| trees.alike(top) == top);
        firsts.filter_map(|top| self.symbols[top.index()]).collect()
    }

    pub fn symbols(&self) -> impl ExactSizeIterator<Item = Symbol> + use<> {
        (0..self.meanings.len() as u32).map(Symbol)
    }

    #[inline(always)]
    pub fn is_rest(&self, symbol: Symbol) -> bool {
        matches!(self.meanings[symbol.index()], Meaning::Rest(_))
    }

    pub fn is_word(&self, symbol: Symbol) -> bool {
        matches!(self.meanings[symbol.index()], Meaning::Word(_))
    }

    pub fn is_start(&self, symbol: Symbol) -> bool {
        self.starts.binary_search(&symbol).is_ok()
    }

    /// The empty word, if any tree has it.
    pub fn empty(&self) -> Option<Symbol> {
        self.empty
    }

    /// The words that begin at position `i`, in the order of their ends.
    pub fn words_at(&self, trees: &Selection, i: Pos) -> Vec<Word> {
        let word = |(leaf, step, end): (SelectedNode, _, _)| {
            let step = if self.is_for_lattices { step } else { self.nothing? };
            Some(Word { symbol: self.symbols[leaf.index()]?, step, end })
        };
        let mut words: Vec<_> = trees.words_at(i).into_iter().filter_map(word).collect();
        words.dedup();
        words.sort_by_key(|word| word.end);
        words
    }

    pub fn is_for_lattices(&self) -> bool {
        self.is_for_lattices
    }

    /// Each A → B, for B = `first`.
    #[inline(always)]
    pub fn unary(&self, first: Symbol) -> &[(Symbol, Child)] {
        &self.rules[first.index()].unary
    }

    /// Each A → B C, for B = `first`.
    #[inline(always)]
    pub fn binary(&self, first: Symbol) -> &[(Symbol, Child, Symbol)] {
        &self.rules[first.index()].binary
    }

    pub fn notation(&self, trees: &Selection, symbol: Symbol) -> String {
        let node = match self.meanings[symbol.index()] {
            Meaning::Rest(dot) => return trees.dot_notation(dot),
            Meaning::Word(node) | Meaning::Node(node) => node,
        };
        // A name is short where that leaves no doubt.
        let is_namesake = |other: SelectedNode| {
            trees.label(other) == trees.label(node) && self.symbols[other.index()] != Some(symbol)
        };
        match trees.kind(node) {
            Kind::Top if !trees.nodes_of(Kind::Top).any(is_namesake) => {
                trees.origin(node).label().into()
            }
            Kind::Word if self.is_any_equal_word(trees, node) => trees.symbol(node),
            Kind::Empty => trees.symbol(node),
            _ => trees.node_notation(node),
        }
    }
}

/// The root below a ⊤, if this is the production for that.
fn root_of(trees: &Selection, production: Production) -> Option<SelectedNode> {
    let root = trees.children(production)[0];
    (trees.kind(trees.parent(production)) == Kind::Top && trees.kind(root) == Kind::Inner)
        .then_some(root)
}
