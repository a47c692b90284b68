//! Forcing a grammar into the class, by forbidding adjunctions.

mod search;

use std::fmt;

use deduct_tag::{Address, Constraint, Grammar};

use crate::spines::Spines;

/// A grammar that [`SplitSpine`](crate::SplitSpine) admits, and what was given up for that.
#[derive(Clone, Debug)]
pub struct Narrowed {
    grammar: Grammar,
    forbidden: Vec<Forbidden>,
}

impl Narrowed {
    /// The narrowed grammar. Each of its derivations is one of the original's.
    pub fn grammar(&self) -> &Grammar {
        &self.grammar
    }

    /// The nodes that take fewer trees than before.
    pub fn forbidden(&self) -> &[Forbidden] {
        &self.forbidden
    }
}

/// The adjunctions that [`narrow`] forbade at one node.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Forbidden {
    tree: String,
    address: Address,
    trees: Vec<String>,
}

impl Forbidden {
    /// The name of the tree that the node is in.
    pub fn tree(&self) -> &str {
        &self.tree
    }

    /// The node's address.
    pub fn address(&self) -> &Address {
        &self.address
    }

    /// The names of the trees that it lost.
    pub fn trees(&self) -> &[String] {
        &self.trees
    }
}

impl fmt::Display for Forbidden {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}: {}", self.tree, self.address, self.trees.join(" "))
    }
}

/// Forbids adjunctions on spines until the schema admits the grammar. One that it admits is left as
/// it is. A grammar with features is admitted only with its whole forest.
///
/// None of the forbidden adjunctions could be allowed again. Where there is a choice, it spares the
/// obligatory nodes and then tries to forbid few, but another choice may forbid fewer.
pub fn narrow(grammar: &Grammar) -> Narrowed {
    let all = Spines::new(grammar);
    let Some(kept) = search::narrowed(&all, grammar.has_features()) else {
        return Narrowed { grammar: grammar.clone(), forbidden: Vec::new() };
    };
    let name = |place: usize| grammar.tree(all.trees[place].id).name().to_owned();
    let (mut builder, mut forbidden) = (grammar.to_builder(), Vec::new());
    for (before, after) in all.sites().zip(kept.sites()) {
        if before.takes == after.takes {
            continue;
        }
        let (node, names) = (grammar.node(after.node), after.takes.ones().map(name));
        let constraint = if after.is_obligatory {
            Constraint::obligatory_selective(names)
        } else {
            Constraint::selective(names)
        };
        let (root, address) = (builder.trees_mut()[node.tree().index()].root_mut(), node.address());
        address
            .path()
            .iter()
            .fold(root, |node, child| &mut node.children_mut()[child - 1])
            .set_constraint(constraint);
        forbidden.push(Forbidden {
            tree: grammar.tree(node.tree()).name().into(),
            address,
            trees: before.takes.difference(&after.takes).map(name).collect(),
        });
    }
    let grammar = builder
        .build()
        .unwrap_or_else(|error| unreachable!("only constraints were narrowed: {error}"));
    Narrowed { grammar, forbidden }
}
