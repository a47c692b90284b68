//! A grammar with two symbols at most on the right of each rule.

use deduct_core::{Field, Meter, Stop};
use deduct_tag::NodeKind;
use deduct_tag::schema::{Kind, Label, Pos, Production, SelectedNode, Selection, Step};
use foldhash::fast::FixedState;

type HashMap<K, V> = std::collections::HashMap<K, V, FixedState>;

/// What a symbol and a rule take, here and in the filters' tables, while those are made.
const BYTES_PER_SYMBOL: usize = 256;
const BYTES_PER_RULE: usize = 128;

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
    /// The end of a production, by its place among the [`Rest`]s.
    Rest(u32),
}

/// A child, and all that follow it in some productions.
struct Rest {
    child: SelectedNode,
    after: Option<u32>,
    /// The first rest whose children are written the same, and how many such come before this one.
    namesake: u32,
    rank: u32,
}

/// What is looked up while productions are added.
#[derive(Default)]
struct Known {
    /// The symbol for a child and what follows it.
    rests: HashMap<(SelectedNode, Option<Symbol>), Symbol>,
    /// By how a rest is written: the first such, and how many there are.
    namesakes: HashMap<(Kind, Label, Option<u32>), (u32, u32)>,
    /// The symbols that can stand for the substitution nodes that are alike.
    fillers: HashMap<SelectedNode, Vec<Symbol>>,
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
    rests: Vec<Rest>,
    /// For each label of a root, whether one symbol stands for all trees with it.
    is_one_symbol: HashMap<Label, bool>,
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
    pub fn new(trees: &Selection, meter: &mut Meter) -> Result<Self, Stop> {
        meter.hold(BYTES_PER_SYMBOL * trees.nodes().len())?;
        let mut grammar = Self {
            symbols: vec![None; trees.nodes().len()],
            nothing: trees.nodes_of(Kind::Top).next().map(Step::pass),
            is_for_lattices: trees.input().lattice().is_some(),
            ..Self::default()
        };
        grammar.name_nodes(trees);
        let mut known = Known::default();
        for node in trees.nodes() {
            // Nothing can adjoin, so a node that needs that is never done.
            let is_done = trees.is_optional(node) || trees.kind(node) == Kind::Top;
            let Some(parent) = grammar.symbols[node.index()].filter(|_| is_done) else { continue };
            for &production in trees.productions(node) {
                if root_of(trees, production).is_none() {
                    grammar.add_production(trees, (parent, production), &mut known, meter)?;
                }
            }
        }
        grammar.starts =
            trees.starts().iter().filter_map(|top| grammar.symbols[top.index()]).collect();
        grammar.starts.sort_unstable();
        // A rest has one rule and a node has many. Keeping the two kinds apart helps branch prediction.
        let Self { rules, meanings, .. } = &mut grammar;
        let is_rest = |symbol: Symbol| matches!(meanings[symbol.index()], Meaning::Rest(_));
        rules
            .iter_mut()
            .for_each(|rules| rules.binary.sort_by_key(|&(left, _, rest)| (is_rest(left), rest)));
        Ok(grammar)
    }

    /// Equal words have one symbol, and so have the trees that substitute alike, with their roots.
    fn name_nodes(&mut self, trees: &Selection) {
        let mut firsts = HashMap::default();
        for node in trees.nodes_of(Kind::Top) {
            let symbol = self.name(trees, node, trees.alike(node));
            if trees.alike(node) == node {
                self.is_one_symbol
                    .entry(trees.label(node))
                    .and_modify(|is| *is = false)
                    .or_insert(true);
            }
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

    fn add_rest(
        &mut self,
        trees: &Selection,
        (child, after): (SelectedNode, Option<Symbol>),
        known: &mut Known,
    ) -> Symbol {
        let after = after.and_then(|after| match self.meanings[after.index()] {
            Meaning::Rest(place) => Some(place),
            _ => None,
        });
        let (place, ending) =
            (self.rests.len() as u32, after.map(|at| self.rests[at as usize].namesake));
        let name = (trees.kind(child), trees.label(child), ending);
        let (namesake, count) = known.namesakes.entry(name).or_insert((place, 0));
        self.rests.push(Rest { child, after, namesake: *namesake, rank: *count });
        *count += 1;
        self.add(Meaning::Rest(place))
    }

    /// Takes the children from the right.
    fn add_production(
        &mut self,
        trees: &Selection,
        (parent, production): (Symbol, Production),
        known: &mut Known,
        meter: &mut Meter,
    ) -> Result<(), Stop> {
        let mut rest = None;
        for (place, &child) in trees.children(production).iter().enumerate().rev() {
            let left = match known.rests.get(&(child, rest)) {
                _ if place == 0 => parent,
                Some(&known) => {
                    rest = Some(known);
                    continue;
                }
                None => {
                    meter.hold(BYTES_PER_SYMBOL)?;
                    let symbol = self.add_rest(trees, (child, rest), known);
                    known.rests.insert((child, rest), symbol);
                    symbol
                }
            };
            let own = self.symbols[child.index()];
            let fillers = if trees.kind(child) == Kind::Substitution {
                let fillers = known.fillers.entry(trees.alike(child));
                fillers.or_insert_with(|| self.fillers(trees, child))
            } else {
                own.as_slice()
            };
            meter.hold(BYTES_PER_RULE * fillers.len())?;
            meter.tick(fillers.len(), || 0)?;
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
        Ok(())
    }

    /// The symbols that can stand for a substitution node.
    fn fillers(&self, trees: &Selection, child: SelectedNode) -> Vec<Symbol> {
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

    /// The leaf that a word's symbol stands for, if each leaf has a symbol and a step of its own.
    pub fn own_leaf(&self, symbol: Symbol) -> Option<SelectedNode> {
        match self.meanings[symbol.index()] {
            Meaning::Word(leaf) if self.is_for_lattices => Some(leaf),
            _ => None,
        }
    }

    pub fn is_start(&self, symbol: Symbol) -> bool {
        self.starts.binary_search(&symbol).is_ok()
    }

    /// The empty word, if any tree has it.
    pub fn empty(&self) -> Option<Symbol> {
        self.empty
    }

    /// The words that begin at position `i`, in the order of their ends.
    pub fn words_at(
        &self,
        trees: &Selection,
        i: Pos,
        meter: &mut Meter,
    ) -> Result<Vec<Word>, Stop> {
        let word = |(leaf, step, end): (SelectedNode, _, _)| {
            let step = if self.is_for_lattices { step } else { self.nothing? };
            Some(Word { symbol: self.symbols[leaf.index()]?, step, end })
        };
        let leaves = trees.words_at_within(i, &meter.limits())?;
        let mut words: Vec<_> = leaves.into_iter().filter_map(word).collect();
        words.dedup();
        words.shrink_to_fit();
        words.sort_by_key(|word| word.end);
        meter.hold(size_of_val(&words) + size_of_val(&*words))?;
        Ok(words)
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
            Meaning::Rest(place) => return self.rest_notation(trees, place),
            Meaning::Word(node) | Meaning::Node(node) => node,
        };
        // A name is short where that leaves no doubt.
        match trees.kind(node) {
            Kind::Top if self.is_one_symbol[&trees.label(node)] => {
                trees.origin(node).label().into()
            }
            Kind::Word if self.is_any_equal_word(trees, node) => trees.symbol(node),
            Kind::Empty => trees.symbol(node),
            Kind::Top => trees.alike_notation(node),
            _ => trees.node_notation(node),
        }
    }

    /// Productions share their ends, so one is named by its children alone.
    fn rest_notation(&self, trees: &Selection, place: u32) -> String {
        let at = |place: u32| &self.rests[place as usize];
        let rests = std::iter::successors(Some(at(place)), |rest| rest.after.map(at));
        let children: Vec<_> = rests.map(|rest| trees.symbol(rest.child)).collect();
        match at(place).rank {
            0 => format!("… {}", children.join(" ")),
            rank => format!("… {} #{}", children.join(" "), rank + 1),
        }
    }
}

/// The root below a ⊤, if this is the production for that.
fn root_of(trees: &Selection, production: Production) -> Option<SelectedNode> {
    let root = trees.children(production)[0];
    (trees.kind(trees.parent(production)) == Kind::Top && trees.kind(root) == Kind::Inner)
        .then_some(root)
}
