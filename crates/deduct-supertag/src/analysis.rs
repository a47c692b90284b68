//! The best parse of a sentence.

use deduct_core::Proof;
use deduct_formats::Diagram;

use crate::schema::{Step, System};
use crate::tree::{Node, Operation};
use crate::{Sentence, Supertag};

/// A parse: a tree and a head for each token, and the derived tree.
#[derive(Clone, Debug, PartialEq)]
pub struct Analysis {
    cost: f64,
    choices: Vec<Choice>,
    /// The derived tree: labels with the numbers of their children.
    nodes: Vec<(String, Vec<usize>)>,
    root: usize,
}

/// What an [`Analysis`] chose for one token.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    tree: Supertag,
    head: usize,
}

impl Choice {
    /// The token's tree.
    pub fn tree(&self) -> &Supertag {
        &self.tree
    }

    /// The number of the token's head, counted from 1, or 0 for the root of the sentence.
    pub fn head(&self) -> usize {
        self.head
    }
}

/// A finished tree, at a node and a slot of the tree that takes it.
struct Attachment {
    place: (usize, usize, Operation),
    dependent: usize,
    /// The derived nodes that it contributes, and its foot if it has one.
    roots: Vec<usize>,
    foot: Option<usize>,
}

/// Builds the derived tree of one token from those of its dependents.
struct Builder<'a> {
    nodes: &'a mut Vec<(String, Vec<usize>)>,
    word: &'a str,
    /// In the order of attachment: sisters from left to right, and auxiliary trees from the inside out.
    attachments: &'a [Attachment],
    count: usize,
    foot: Option<usize>,
}

impl Builder<'_> {
    fn add(&mut self, label: &str, children: Vec<usize>) -> usize {
        self.nodes.push((label.into(), children));
        self.nodes.len() - 1
    }

    fn build(&mut self, node: &Node) -> Option<usize> {
        let (number, attachments) = (self.count, self.attachments);
        let at = |slot, operation| {
            attachments
                .iter()
                .filter(move |attachment| attachment.place == (number, slot, operation))
        };
        self.count += 1;
        let (label, children) = match node {
            Node::Inner(label, children) => (label, children),
            Node::Site(_) => return None,
            Node::Anchor => return Some(self.add(self.word, Vec::new())),
            Node::Empty => return Some(self.add("-NONE-", Vec::new())),
            Node::Foot(label) => {
                self.foot = Some(self.add(label, Vec::new()));
                return self.foot;
            }
        };
        let mut below = Vec::new();
        for slot in 0..=children.len() {
            below.extend(
                at(slot, Operation::Sister)
                    .chain(at(slot, Operation::Substitution))
                    .flat_map(|attachment| &attachment.roots),
            );
            below.extend(children.get(slot).and_then(|child| self.build(child)));
        }
        let own = self.add(label, below);
        Some(at(children.len(), Operation::Adjunction).fold(own, |inner, auxiliary| {
            auxiliary
                .foot
                .iter()
                .for_each(|&foot| self.nodes[foot].1 = std::mem::take(&mut self.nodes[inner].1));
            auxiliary.roots[0]
        }))
    }
}

impl Analysis {
    pub(crate) fn new(sentence: &Sentence, system: &System, proof: &Proof<Step>) -> Self {
        let (mut nodes, mut top) = (Vec::new(), 0);
        let mut chosen = vec![(0, 0); sentence.tokens().len()];
        // A part of a proof gives its token if it has the anchor, and what is attached in it.
        proof.fold(|step, premises: Vec<(Option<usize>, Vec<Attachment>)>| {
            let (mut token, mut attachments) = (None, Vec::<Attachment>::new());
            for (anchor, attached) in premises {
                token = token.or(anchor);
                attachments.extend(attached);
            }
            match (step.label(), attachments.last_mut()) {
                (Some(Step::Tree(dot)), _) => {
                    let (index, tree, ..) = system.locate(dot);
                    (token, chosen[index].0) = (Some(index), tree);
                }
                (Some(Step::Attach(dot, operation)), Some(last)) => {
                    let (host, _, node, slot) = system.locate(dot);
                    (last.place, chosen[last.dependent].1) = ((node, slot, operation), host + 1);
                }
                (Some(Step::Head(_)), _) => {
                    let dependent = token.take().unwrap_or_default();
                    let (word, (tree, _)) = (
                        sentence.tokens()[dependent].word(),
                        &sentence.tokens()[dependent].trees()[chosen[dependent].0],
                    );
                    let mut builder = Builder {
                        nodes: &mut nodes,
                        word,
                        attachments: &attachments,
                        count: 0,
                        foot: None,
                    };
                    let (root, foot) =
                        (builder.build(&tree.root).unwrap_or_default(), builder.foot);
                    let roots = if tree.operation == Operation::Sister {
                        std::mem::take(&mut nodes[root].1)
                    } else {
                        vec![root]
                    };
                    top = root;
                    attachments =
                        vec![Attachment { place: (0, 0, tree.operation), dependent, roots, foot }];
                }
                _ => {}
            }
            (token, attachments)
        });
        let choices = sentence
            .tokens()
            .iter()
            .zip(chosen)
            .map(|(token, (tree, head))| Choice { tree: token.trees()[tree].0.clone(), head });
        Self { cost: proof.cost(), choices: choices.collect(), nodes, root: top }
    }

    /// The sum over tokens of −ln P(tree) − ln P(head).
    pub fn cost(&self) -> f64 {
        self.cost
    }

    /// The tree and the head of each token.
    pub fn choices(&self) -> &[Choice] {
        &self.choices
    }

    /// The label of the derived tree's root.
    pub fn label(&self) -> &str {
        &self.nodes[self.root].0
    }

    /// The derived tree in brackets, with `-NONE-` for the empty word, and `-LRB-` and `-RRB-` for
    /// brackets in words and labels.
    pub fn derived(&self) -> String {
        let escape = |text: &str| text.replace('(', "-LRB-").replace(')', "-RRB-");
        let mut text = String::new();
        // `None` closes a bracket.
        let mut stack = vec![Some(self.root)];
        while let Some(next) = stack.pop() {
            match next.map(|node| &self.nodes[node]) {
                None => text += ")",
                Some((word, children)) if children.is_empty() => {
                    text += &format!(" {}", escape(word))
                }
                Some((label, children)) => {
                    text += &format!(" ({}", escape(label));
                    stack
                        .extend([None].into_iter().chain(children.iter().rev().copied().map(Some)));
                }
            }
        }
        text.trim_start().into()
    }

    /// The derived tree, to be drawn.
    pub fn diagram(&self) -> Diagram {
        Diagram::from_fn(self.root, |node| {
            (self.nodes[node].0.clone(), self.nodes[node].1.iter().copied())
        })
    }
}
