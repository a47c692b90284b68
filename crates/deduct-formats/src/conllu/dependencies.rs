//! A derivation tree as a tree over its tokens.

use deduct_tag::{Derivation, DerivationNode, ElementaryNode, Operation};

/// How one token hangs in the tree.
pub(super) struct Dependency<'a> {
    pub token: usize,
    /// The token's own tree.
    pub node: DerivationNode<'a>,
    /// The anchor or fixed word that the token fills.
    pub leaf: ElementaryNode<'a>,
    /// The token that it depends on, unless it is the root.
    pub head: Option<usize>,
    /// The highest tree that the token stands for, unless another word stands for its own.
    pub top: Option<DerivationNode<'a>>,
}

/// One for each token, in order.
pub(super) fn dependencies(derivation: &Derivation) -> Vec<Dependency<'_>> {
    let heads = heads(derivation);
    let head_of = |node: DerivationNode<'_>| heads[node.index()];
    let mut all = Vec::new();
    for node in derivation.nodes() {
        for (token, leaf) in node.leaves() {
            let upwards = std::iter::successors(Some(node), |node| node.parent());
            let top = upwards.take_while(|&above| head_of(above) == Some(token)).last();
            let head = match top {
                Some(top) => top.parent().and_then(head_of),
                None => head_of(node),
            };
            all.push(Dependency { token, node, leaf, head, top });
        }
    }
    all.sort_by_key(|dependency| dependency.token);
    all
}

/// The token that stands for each tree: its first anchor, or else its first fixed word. A tree without
/// words borrows the token of the first tree that is substituted into it, or else adjoined.
fn heads(derivation: &Derivation) -> Vec<Option<usize>> {
    let mut heads = vec![None; derivation.nodes().len()];
    for node in derivation.nodes().rev() {
        let borrowed = |operation| {
            let mut attached = node.children().filter(|child| child.operation() == Some(operation));
            attached.find_map(|child| heads[child.index()])
        };
        let own = node.anchors().first().or(node.words().first()).copied();
        heads[node.index()] = own
            .or_else(|| borrowed(Operation::Substitution))
            .or_else(|| borrowed(Operation::Adjunction));
    }
    heads
}
