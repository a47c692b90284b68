//! Filling the tables for one sentence.

use std::collections::BTreeMap;

use deduct_core::{Meter, Stop};
use deduct_tag::NodeKind;
use deduct_tag::schema::{Dot, Kind, Production, SelectedNode, Selection};

use super::{DotInfo, NodeInfo, Trees};
use crate::analysis::{Analysis, Host};
use crate::item::{End, Free};
use crate::spines::Direction;

impl<'a> Trees<'a> {
    pub(crate) fn new(
        g: &'a Selection,
        analysis: &Analysis,
        meter: &mut Meter,
    ) -> Result<Self, Stop> {
        let productions = g.nodes().flat_map(|node| g.productions(node));
        let dots = g.nodes().len() + productions.map(|&p| g.children(p).len()).sum::<usize>();
        meter.hold(size_of::<NodeInfo>() * g.nodes().len() + size_of::<DotInfo>() * dots)?;
        let mut trees = Self {
            g,
            nodes: nodes(g),
            dots: vec![DotInfo::default(); dots],
            one_sided: Vec::new(),
            one_sided_feet: Vec::new(),
            wrapping_feet: Vec::new(),
            wrappings: Vec::new(),
            feet_to_enter: Vec::new(),
            roots_to_enter: Vec::new(),
        };
        let mut wrapping =
            Wrapping { is_seen: vec![false; g.nodes().len()], ..Wrapping::default() };
        for top in g.nodes().filter(|&node| g.is_auxiliary(node)) {
            for &above in g.productions(top) {
                trees.add_root(top, above, analysis, &mut wrapping);
            }
        }
        trees.one_sided_feet.sort_unstable();
        trees.one_sided_feet.dedup();
        for (&node, host) in &wrapping.hosts {
            trees.add_host(node, host, analysis, &wrapping.roots);
            meter.tick(wrapping.roots.len() + trees.wrapping_feet.len(), || trees.pair_bytes())?;
        }
        meter.hold(trees.pair_bytes())?;
        trees.wrappings.sort_unstable();
        trees.wrappings.dedup();
        Ok(trees)
    }

    /// What the pairs of a spine node and a tree take.
    fn pair_bytes(&self) -> usize {
        let pairs = self.wrappings.capacity() + self.roots_to_enter.capacity();
        size_of::<(SelectedNode, SelectedNode)>() * pairs
            + size_of::<(SelectedNode, SelectedNode, Dot)>() * self.feet_to_enter.capacity()
    }

    /// Adds the auxiliary trees whose root is the child in `above`.
    fn add_root<'b>(
        &mut self,
        top: SelectedNode,
        above: Production,
        analysis: &'b Analysis,
        wrapping: &mut Wrapping<'b>,
    ) {
        let (g, root) = (self.g, self.g.children(above)[0]);
        self.nodes[root.index()].is_root = true;
        self.dots[g.first_dot(above).index()].wants_gap = true;
        for &production in g.productions(root) {
            let tree = g.production_origin(production).tree();
            if let Some(side) = analysis.side(tree) {
                self.add_one_sided(top, production, side, analysis.is_free(tree));
                continue;
            }
            if wrapping.roots.last() != Some(&(top, root)) {
                wrapping.roots.push((top, root));
            }
            self.add_spine(production, analysis, wrapping);
        }
    }

    fn add_one_sided(
        &mut self,
        top: SelectedNode,
        production: Production,
        side: Direction,
        is_free: bool,
    ) {
        let g = self.g;
        let free = match side {
            _ if !is_free => Free::No,
            Direction::Left => Free::Left,
            _ => Free::Right,
        };
        let root = self.end(g.parent(production)).node;
        if let Some((last, _)) = dots(g, production).last() {
            self.dots[last.index()].ends_one_sided = Some(self.one_sided.len() as u32);
        }
        self.one_sided.push((side, End { node: g.alike(top), free }, End { node: root, free }));
        for (dot, child) in dots(g, production).filter(|&(_, child)| g.is_on_spine(child)) {
            self.nodes[child.index()].side = Some(side);
            // The root itself may be the foot.
            let dot = g.first_dots(child).next().unwrap_or(dot);
            self.one_sided_feet.extend(g.wants(dot).map(|bottom| (bottom, dot)));
        }
    }

    /// Adds a production on the spine of wrapping trees, and all below it.
    fn add_spine<'b>(
        &mut self,
        first: Production,
        analysis: &'b Analysis,
        wrapping: &mut Wrapping<'b>,
    ) {
        let g = self.g;
        let mut productions = vec![first];
        while let Some(production) = productions.pop() {
            let parent = g.parent(production);
            if let Some(host) = analysis.host(g.production_origin(production)) {
                wrapping.hosts.insert(parent, host);
            }
            let Some((dot, child)) = self.order_inwards(production) else { continue };
            self.dots[dot.index()].wants_gap = true;
            if g.kind(child) == Kind::Bottom {
                self.wrapping_feet.push((child, dot));
                continue;
            }
            self.dots[dot.index()].spine = Some(child);
            if !std::mem::replace(&mut wrapping.is_seen[child.index()], true) {
                productions.extend(g.productions(child));
            }
        }
    }

    /// Links the dots of a production in the order of the way down. Returns the spine's dot and node.
    fn order_inwards(&mut self, production: Production) -> Option<(Dot, SelectedNode)> {
        let g = self.g;
        let children: Vec<_> = dots(g, production).collect();
        let spine = children.iter().position(|&(_, child)| g.is_on_spine(child))?;
        let right = children[spine + 1..].iter().map(|child| (Direction::Right, child));
        let left = children[..spine].iter().rev().map(|child| (Direction::Left, child));
        let (dot, child) = children[spine];
        // A foot that takes nothing needs no item of its own.
        let is_passed = self.node(child).is_closed && g.origin(child).kind() == NodeKind::Foot;
        let mut next = g.first_dots(child).next().filter(|_| is_passed).unwrap_or(dot);
        for (side, &(dot, child)) in right.chain(left) {
            self.dots[dot.index()].sibling = Some((side, next));
            self.nodes[child.index()].is_sibling[usize::from(side == Direction::Right)] = true;
            next = dot;
        }
        self.dots[g.first_dot(production).index()].way_down = Some(next);
        Some((dot, child))
    }

    /// Pairs a spine node with the wrapping trees that it can get.
    fn add_host(
        &mut self,
        node: SelectedNode,
        host: &Host,
        analysis: &Analysis,
        roots: &[(SelectedNode, SelectedNode)],
    ) {
        let g = self.g;
        let can_get = |part| analysis.can_get(host, g.origin(part).tree());
        let roots = roots.iter().filter(|&&(top, _)| can_get(top));
        if host.is_wrapping_node {
            self.wrappings.extend(roots.map(|&(top, _)| (node, g.alike(top))));
        } else {
            self.roots_to_enter.extend(roots.map(|&(_, root)| (node, root)));
            let feet = self.wrapping_feet.iter().filter(|&&(bottom, _)| can_get(bottom));
            self.feet_to_enter.extend(feet.map(|&(bottom, dot)| (node, bottom, dot)));
        }
    }
}

/// What has been found of the wrapping trees.
#[derive(Default)]
struct Wrapping<'a> {
    /// Each ⊤ with each of its roots.
    roots: Vec<(SelectedNode, SelectedNode)>,
    hosts: BTreeMap<SelectedNode, &'a Host>,
    /// By node below a root.
    is_seen: Vec<bool>,
}

fn nodes(g: &Selection) -> Vec<NodeInfo> {
    let mut firsts = vec![[None; 2]; g.nodes().len()];
    let info = |node| {
        let first = &mut firsts[g.alike(node).index()][usize::from(g.is_optional(node))];
        NodeInfo {
            end: *first.get_or_insert(node),
            side: None,
            is_sibling: [false; 2],
            is_root: false,
            is_closed: g.is_optional(node) && !g.origin(node).is_adjoinable(),
        }
    };
    g.nodes().map(info).collect()
}

/// Each child of a production, with the dot before it.
fn dots(g: &Selection, production: Production) -> impl Iterator<Item = (Dot, SelectedNode)> {
    let dots = std::iter::successors(Some(g.first_dot(production)), |&dot| Some(g.advance(dot)));
    dots.zip(g.children(production).iter().copied())
}
