//! From a checked definition to the tables that parsing reads.

use std::ops::Range;
use std::sync::Arc;

use super::{Compiled, Grammar, GrammarBuilder, Node, NodeId, NodeKind, Problem, TreeId};
use crate::support::{HashMap, IndexMap, IndexSet, id};

id! {
    /// A label or a fixed word.
    pub(crate) Symbol
}
id! {
    /// Trees that attach at exactly the same nodes: the initial trees of a label, or those of its
    /// auxiliary trees that no selective constraint tells apart.
    pub(crate) Pool
}
id! {
    /// The pools that attach at some node.
    pub(crate) PoolSet
}

impl PoolSet {
    pub(crate) const EMPTY: Self = Self(0);
}

#[derive(Debug)]
pub(crate) struct NodeData {
    pub(crate) kind: NodeKind,
    pub(crate) label: Symbol,
    pub(crate) name: Option<Symbol>,
    pub(crate) tree: TreeId,
    pub(crate) parent: Option<NodeId>,
    /// The node after this one's last descendant. Nodes are numbered in preorder.
    pub(crate) end: NodeId,
    pub(crate) attaches: PoolSet,
    pub(crate) obligatory: bool,
}

#[derive(Debug)]
pub(crate) struct TreeData {
    pub(crate) nodes: Range<u32>,
    pub(crate) pool: Pool,
    pub(crate) foot: Option<NodeId>,
    pub(crate) anchors: Vec<NodeId>,
    /// The leaf by which a derivation names the tree.
    pub(crate) head: NodeId,
    pub(crate) is_start: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Tables {
    pub(crate) symbols: IndexSet<String>,
    pub(crate) nodes: Vec<NodeData>,
    pub(crate) trees: Vec<TreeData>,
    pub(crate) pools: Vec<Vec<TreeId>>,
    pub(crate) pool_sets: IndexSet<Vec<Pool>>,
    pub(crate) tree_names: HashMap<String, TreeId>,
    pub(crate) families: HashMap<String, Vec<TreeId>>,
    /// The fixed words, and the plain words of entries.
    pub(crate) words: IndexSet<String>,
    /// The numbers of the entries, by the text of their first lexeme.
    pub(crate) entries: HashMap<String, Vec<usize>>,
    pub(crate) default_entries: Vec<usize>,
    /// The numbers of the spellings, by what is typed.
    pub(crate) spellings: HashMap<String, Vec<usize>>,
}

pub(super) fn compile(definition: GrammarBuilder, warnings: Vec<Problem>) -> Grammar {
    let tree_names = definition
        .trees
        .iter()
        .enumerate()
        .map(|(k, tree)| (tree.name().into(), TreeId::new(k)))
        .collect();
    let mut tables = Tables { tree_names, ..Tables::default() };
    tables.add_trees(&definition);
    tables.add_pools(&definition);
    tables.add_lexicon(&definition);
    let has_features = definition.descriptions().any(|features| !features.is_empty());
    Grammar(Arc::new(Compiled {
        has_features,
        definition,
        warnings,
        tables,
        cache: Default::default(),
    }))
}

impl Tables {
    fn intern(&mut self, text: &str) -> Symbol {
        Symbol::new(
            self.symbols
                .get_index_of(text)
                .unwrap_or_else(|| self.symbols.insert_full(text.into()).0),
        )
    }

    pub(crate) fn symbol(&self, text: &str) -> Option<Symbol> {
        self.symbols.get_index_of(text).map(Symbol::new)
    }

    fn add_trees(&mut self, definition: &GrammarBuilder) {
        for (number, tree) in definition.trees.iter().enumerate() {
            let first = self.nodes.len() as u32;
            self.add_node(tree.root(), TreeId::new(number), None);
            let nodes = first..self.nodes.len() as u32;
            let of_kind = |kind| {
                let all = &self.nodes;
                nodes.clone().map(NodeId).filter(move |node| all[node.index()].kind == kind)
            };
            let foot = of_kind(NodeKind::Foot).next();
            // The fewer places a leaf fits, the better a head it makes.
            let heads = [
                NodeKind::Anchor,
                NodeKind::Word,
                NodeKind::Empty,
                NodeKind::Substitution,
                NodeKind::Foot,
            ];
            let head = heads.into_iter().flat_map(of_kind).next().unwrap_or(NodeId(first));
            let is_start =
                foot.is_none() && definition.start.iter().any(|label| label == tree.root().label());
            let anchors = of_kind(NodeKind::Anchor).collect();
            self.trees.push(TreeData { nodes, pool: Pool(0), foot, anchors, head, is_start });
        }
    }

    fn add_node(&mut self, node: &Node, tree: TreeId, parent: Option<NodeId>) {
        let id = NodeId::new(self.nodes.len());
        let (label, name) = (self.intern(node.label()), node.name().map(|name| self.intern(name)));
        let obligatory = node.constraint().is_obligatory();
        self.nodes.push(NodeData {
            kind: node.kind(),
            label,
            name,
            tree,
            parent,
            end: id,
            attaches: PoolSet::EMPTY,
            obligatory,
        });
        if node.kind() == NodeKind::Word && !self.words.contains(node.label()) {
            self.words.insert(node.label().into());
        }
        node.children().iter().for_each(|child| self.add_node(child, tree, Some(id)));
        self.nodes[id.index()].end = NodeId::new(self.nodes.len());
    }

    fn add_pools(&mut self, definition: &GrammarBuilder) {
        let all_nodes = || definition.trees.iter().flat_map(|tree| tree.root().preorder());
        let lists: IndexSet<&[String]> =
            all_nodes().filter_map(|node| node.constraint().trees()).collect();
        let mut mentions = vec![Vec::new(); self.trees.len()];
        for (number, list) in lists.iter().enumerate() {
            list.iter().for_each(|name| mentions[self.tree_names[name].index()].push(number));
        }

        let mut pools = IndexMap::<_, Vec<TreeId>>::default();
        let mut by_label = HashMap::<_, Vec<Pool>>::default();
        for (number, (tree, mut mentions)) in self.trees.iter_mut().zip(mentions).enumerate() {
            let kind = (self.nodes[tree.nodes.start as usize].label, tree.foot.is_some());
            mentions.retain(|_| tree.foot.is_some());
            mentions.dedup();
            let entry = pools.entry((kind, mentions));
            tree.pool = Pool::new(entry.index());
            entry
                .or_insert_with(|| {
                    by_label.entry(kind).or_default().push(tree.pool);
                    Vec::new()
                })
                .push(TreeId::new(number));
        }

        self.pool_sets.insert(Vec::new());
        let mut known = HashMap::default();
        for (data, node) in self.nodes.iter_mut().zip(all_nodes()) {
            let (kind, list) = match node.kind() {
                NodeKind::Substitution => ((data.label, false), None),
                kind if kind.takes_adjunction() => ((data.label, true), node.constraint().trees()),
                _ => continue,
            };
            data.attaches = *known.entry((kind, list)).or_insert_with(|| {
                let mut set = match list {
                    None => by_label.get(&kind).cloned().unwrap_or_default(),
                    Some(names) => names
                        .iter()
                        .map(|name| self.trees[self.tree_names[name].index()].pool)
                        .collect(),
                };
                set.retain(|pool| {
                    pools.get_index(pool.index()).is_some_and(|(key, _)| key.0 == kind)
                });
                set.sort_unstable();
                set.dedup();
                PoolSet::new(self.pool_sets.insert_full(set).0)
            });
        }
        self.pools = pools.into_values().collect();
    }

    fn add_lexicon(&mut self, definition: &GrammarBuilder) {
        for (name, trees) in &definition.families {
            self.families
                .insert(name.clone(), trees.iter().map(|tree| self.tree_names[tree]).collect());
        }
        for (number, spelling) in definition.spellings.iter().enumerate() {
            self.spellings.entry(spelling.typed().into()).or_default().push(number);
        }
        for (number, entry) in definition.entries.iter().enumerate() {
            match entry.lexemes()[0].text() {
                Some(text) => self.entries.entry(text.into()).or_default().push(number),
                None => self.default_entries.push(number),
            }
            let plain = entry.lexemes().iter().filter(|lexeme| lexeme.category().is_none());
            self.words.extend(plain.filter_map(|lexeme| lexeme.text().map(String::from)));
        }
    }
}
