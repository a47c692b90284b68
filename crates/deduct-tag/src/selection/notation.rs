//! How traces write nodes and dotted productions.

use std::fmt::Debug;

use deduct_core::Item;

use super::trees::{Origin, Token};
use super::{Dot, Kind, Production, SelectedNode, Selection, Side};
use crate::grammar::NodeKind;

impl Selection {
    /// An item that derives `Item`, with its nodes and dots by name. It serves as
    /// [`Schema::notation`](deduct_core::Schema::notation).
    pub fn notation(&self, item: &(impl Item + Debug)) -> String {
        Item::notation(item, self).unwrap_or_else(|| format!("{item:?}"))
    }

    /// The node as it appears in its tree: `VP`, `NP↓`, `VP*`, `'saw'`, `ε`, `⊤` or `⊥`.
    pub fn symbol(&self, node: SelectedNode) -> String {
        let origin = self.origin(node);
        match (self.kind(node), self.nodes[node.index()].shape.token) {
            (Kind::Top, _) => "⊤".into(),
            (Kind::Bottom, _) => "⊥".into(),
            (Kind::Empty, _) => "ε".into(),
            (Kind::Word, Token::At(token)) => {
                format!("'{}'", self.input.token(token.index()).unwrap_or_default())
            }
            (Kind::Word, Token::None) => "◇".into(),
            (Kind::Word, _) => format!("'{}'", origin.label()),
            (Kind::Substitution, _) => format!("{}↓", origin.label()),
            (Kind::Inner, _) if origin.kind() == NodeKind::Foot => format!("{}*", origin.label()),
            (Kind::Inner, _) => origin.label().into(),
        }
    }

    /// The node with its tree and address, which no other node has: `VP⟨saw:2⟩`. An anchored tree
    /// shows the numbers of its anchors' tokens, as in `VP⟨trans[2]:2⟩`. A node that several trees
    /// share is named after none of them, and has its number: `VP⟨#7⟩`, or `⊤⟨S #0⟩`.
    pub fn node_notation(&self, node: SelectedNode) -> String {
        let data = &self.nodes[node.index()];
        if data.is_common { self.numbered(node, "") } else { self.qualified(node, data.origin) }
    }

    /// A node that stands for all that are [`alike`](Self::alike). If there are several, it has its number.
    #[doc(hidden)]
    pub fn alike_notation(&self, node: SelectedNode) -> String {
        struct HasAlike(Vec<bool>);
        let has_alike = self.cached(|| {
            let mut has_alike = vec![false; self.nodes.len()];
            let later = self.nodes().filter(|&node| self.alike(node) != node);
            later.for_each(|node| has_alike[self.alike(node).index()] = true);
            HasAlike(has_alike)
        });
        if has_alike.0[self.alike(node).index()] {
            self.numbered(node, "")
        } else {
            self.node_notation(node)
        }
    }

    /// The node on the left of a production, named so that no other production has the same: after its
    /// tree, or if several trees have the production, as in `VP⟨#7/2⟩` for the second of that node's.
    pub fn parent_notation(&self, production: Production) -> String {
        let parent = self.parent(production);
        // The child on the way to the head is in just those trees that have the production.
        let middle = self.children(production).iter().find(|&&m| self.side(m) == Side::Middle);
        match self.productions(parent) {
            _ if !self.nodes[middle.unwrap_or(&parent).index()].is_common => {
                self.qualified(parent, self.productions[production.index()].origin)
            }
            [_] => self.numbered(parent, ""),
            all => {
                self.numbered(parent, &format!("/{}", all.partition_point(|&p| p <= production)))
            }
        }
    }

    fn production_notation(&self, production: Production, before_dot: usize) -> String {
        let mut symbols: Vec<_> =
            self.children(production).iter().map(|&child| self.symbol(child)).collect();
        symbols.insert(before_dot, "•".into());
        format!("{} → {}", self.parent_notation(production), symbols.join(" "))
    }

    /// The dotted production: `VP⟨saw:2⟩ → V • NP↓`. The last dot of a node with several productions is `VP⟨#7⟩ → … •`.
    pub fn dot_notation(&self, dot: Dot) -> String {
        let node = self.dots[dot.index()].parent;
        match (self.locate(dot), self.productions(node)) {
            (Some((production, before)), _) => self.production_notation(production, before),
            (None, &[only]) => self.production_notation(only, self.children(only).len()),
            (None, _) => format!("{} → … •", self.node_notation(node)),
        }
    }

    fn numbered(&self, node: SelectedNode, suffix: &str) -> String {
        let (symbol, number) = (self.symbol(node), node.index());
        match self.kind(node) {
            Kind::Top | Kind::Bottom => {
                format!("{symbol}⟨{} #{number}{suffix}⟩", self.origin(node).label())
            }
            _ => format!("{symbol}⟨#{number}{suffix}⟩"),
        }
    }

    fn qualified(&self, node: SelectedNode, (instance, origin): Origin) -> String {
        let instance = self.instance(instance);
        let mut tree = self.grammar.tree(instance.tree).name().to_owned();
        if !instance.anchors.is_empty() {
            let tokens: Vec<_> =
                instance.anchors.iter().map(|token| (token.index() + 1).to_string()).collect();
            tree += &format!("[{}]", tokens.join(","));
        }
        match self.kind(node) {
            Kind::Top | Kind::Bottom => format!("{}⟨{tree}⟩", self.symbol(node)),
            _ => format!("{}⟨{tree}:{}⟩", self.symbol(node), self.grammar.node(origin).address()),
        }
    }
}
