//! The items, the rules and the heuristic. The crate's front page has the rules in full.

use std::collections::HashMap;

use deduct_core::{Item, Rule, Schema, axiom, binary, each, item, labelled, unary, variants};

use crate::Sentence;
use crate::tree::{Node, Operation};

/// A position between tokens, or the index of the token after it.
type Pos = u16;
/// The span under a foot.
type Gap = Option<(Pos, Pos)>;

/// The number of a label.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Label(u32);

/// A dot in the list of an inner node's children. The node itself goes by its last dot.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Dot(u32);

/// What follows a dot.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Anchor,
    Empty,
    Foot,
    Site(Label),
    Node(Dot),
    End,
}

/// Where what precedes a dot lies with respect to its tree's anchor.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    Before,
    Over,
    After,
}

struct DotData {
    next: Next,
    place: Place,
    token: Pos,
    /// The tree's number among the token's, and its cost.
    tree: usize,
    cost: f64,
    label: Label,
    /// The node's number in its tree's preorder, and how many of its children precede the dot.
    node: usize,
    slot: usize,
    /// If the node is a root, how its tree attaches.
    root: Option<Operation>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Span {
    i: Pos,
    j: Pos,
    gap: Gap,
}

/// [N → δ • ν, i, j | p, q]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Active(Dot, Span);

/// [N, i, j | p, q]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Passive(Dot, Span);

/// The token whose tree may take a finished one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Head {
    Any,
    Root,
    Token(Pos),
}

/// ⟨kind X for h, i, j | p, q⟩. It has paid for its head, so trees of all tokens share it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Offer((Operation, Label, Head), Span);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Edge {
    Active(Active),
    Passive(Passive),
    Offer(Offer),
}

variants!(Edge { Active, Passive, Offer });

impl Item for Edge {
    #[inline(always)]
    fn pack(&self) -> Option<u64> {
        let (case, id, span) = match *self {
            Self::Active(Active(dot, span)) => (0, u64::from(dot.0), span),
            Self::Passive(Passive(dot, span)) => (1, u64::from(dot.0), span),
            Self::Offer(Offer((operation, label, head), span)) => {
                let head = if let Head::Token(token) = head {
                    u64::from(token) + 2
                } else {
                    u64::from(head == Head::Root)
                };
                (2, u64::from(label.0) << 12 | head << 2 | operation as u64, span)
            }
        };
        // Positions are at most `MAX_TOKENS`, which fits ten bits.
        let (p, q) = span.gap.unwrap_or((1, 0));
        (id < 1 << 22).then(|| {
            [span.i, span.j, p, q]
                .into_iter()
                .fold(case << 22 | id, |key, position| key << 10 | u64::from(position))
        })
    }
}

/// What a rule application does.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Step {
    /// Scans the anchor that follows the dot.
    Tree(Dot),
    /// Picks a head at this cost.
    Head(f64),
    /// Attaches the last premise at the dot: as its next child, as a sister there, or at its node.
    Attach(Dot, Operation),
}

/// The deduction system for one sentence.
pub(crate) struct System {
    dots: Vec<DotData>,
    /// For each token, the heads that it may have, with their costs.
    heads: Vec<Vec<(Head, f64)>>,
    start: Option<Vec<Label>>,
    /// For each token, the least that its tree and its head can cost.
    least: Vec<(f64, f64)>,
    /// The sums of those costs before each position.
    sums: Vec<f64>,
}

/// The `most` likeliest of `choices`, each with its cost.
fn likeliest<T>(choices: impl Iterator<Item = (T, f64)>, most: usize) -> Vec<(T, f64)> {
    let mut costs: Vec<_> = choices
        .filter(|choice| choice.1 > 0.0 && choice.1 <= 1.0)
        .map(|(choice, probability)| (choice, 0.0 - probability.ln()))
        .collect();
    costs.sort_by(|a, b| a.1.total_cmp(&b.1));
    costs.truncate(most);
    costs
}

/// Lays out the dots of one tree.
struct Builder<'a, 'b> {
    dots: &'b mut Vec<DotData>,
    labels: &'b mut HashMap<&'a str, Label>,
    token: Pos,
    tree: (usize, f64),
    nodes: usize,
    past_anchor: bool,
}

impl<'a> Builder<'a, '_> {
    fn label(&mut self, text: &'a str) -> Label {
        let fresh = Label(self.labels.len() as u32);
        *self.labels.entry(text).or_insert(fresh)
    }

    fn add(&mut self, node: &'a Node, root: Option<Operation>) -> Next {
        self.nodes += 1;
        let (label, children) = match node {
            Node::Inner(label, children) => (self.label(label), children),
            Node::Site(label) => return Next::Site(self.label(label)),
            Node::Foot(_) => return Next::Foot,
            Node::Empty => return Next::Empty,
            Node::Anchor => {
                self.past_anchor = true;
                return Next::Anchor;
            }
        };
        let (node, began_after) = (self.nodes - 1, self.past_anchor);
        let place = |past_anchor| {
            if began_after {
                Place::After
            } else if past_anchor {
                Place::Over
            } else {
                Place::Before
            }
        };
        let mut own: Vec<_> =
            children.iter().map(|child| (place(self.past_anchor), self.add(child, None))).collect();
        own.push((place(self.past_anchor), Next::End));
        let Self { token, tree: (tree, cost), .. } = *self;
        self.dots.extend(own.into_iter().enumerate().map(|(slot, (place, next))| DotData {
            next,
            place,
            token,
            tree,
            cost,
            label,
            node,
            slot,
            root,
        }));
        Next::Node(Dot(self.dots.len() as u32 - 1))
    }
}

impl System {
    pub(crate) fn new(
        sentence: &Sentence,
        start: &[String],
        most_trees: usize,
        most_heads: usize,
    ) -> Self {
        let mut system = Self {
            dots: Vec::new(),
            heads: Vec::new(),
            start: None,
            least: Vec::new(),
            sums: vec![0.0],
        };
        let mut labels = HashMap::new();
        for (index, token) in (0..).zip(sentence.tokens()) {
            let trees = likeliest(token.trees().iter().map(|tree| tree.1).enumerate(), most_trees);
            for &tree in &trees {
                let supertag = &token.trees()[tree.0].0;
                let mut builder = Builder {
                    dots: &mut system.dots,
                    labels: &mut labels,
                    token: index,
                    tree,
                    nodes: 0,
                    past_anchor: false,
                };
                builder.add(&supertag.root, Some(supertag.operation));
            }
            let listed = token.heads().iter().filter(|head| head.0 <= sentence.tokens().len());
            let listed = listed.map(|&(head, probability)| {
                (
                    head.checked_sub(1).map_or(Head::Root, |token| Head::Token(token as Pos)),
                    probability,
                )
            });
            let heads = if token.heads().is_empty() {
                vec![(Head::Any, 0.0), (Head::Root, 0.0)]
            } else {
                likeliest(listed, most_heads)
            };
            let least = (
                trees.first().map_or(0.0, |tree| tree.1),
                heads.first().map_or(0.0, |head| head.1),
            );
            system.sums.push(system.sums[usize::from(index)] + least.0 + least.1);
            system.least.push(least);
            system.heads.push(heads);
        }
        system.start = (!start.is_empty()).then(|| {
            start.iter().filter_map(|label| labels.get(label.as_str()).copied()).collect()
        });
        system
    }

    #[inline(always)]
    fn at(&self, dot: Dot) -> &DotData {
        &self.dots[dot.0 as usize]
    }

    fn end(&self) -> Pos {
        self.heads.len() as Pos
    }

    /// The token and the number of its tree, and the node and the slot of a dot.
    pub(crate) fn locate(&self, dot: Dot) -> (usize, usize, usize, usize) {
        let DotData { token, tree, node, slot, .. } = *self.at(dot);
        (token.into(), tree, node, slot)
    }

    #[inline(always)]
    pub(crate) fn cost(&self, step: Step) -> f64 {
        match step {
            Step::Tree(dot) => self.at(dot).cost,
            Step::Head(cost) => cost,
            Step::Attach(..) => 0.0,
        }
    }

    /// The least that the rest of a parse with this item can cost.
    #[inline]
    pub(crate) fn heuristic(&self, edge: &Edge) -> f64 {
        let (dot, Span { i, j, gap }) = match *edge {
            Edge::Active(Active(dot, span)) | Edge::Passive(Passive(dot, span)) => {
                (Some(self.at(dot)), span)
            }
            Edge::Offer(Offer(_, span)) => (None, span),
        };
        let between =
            |from: Pos, to: Pos| self.sums[usize::from(to)] - self.sums[usize::from(from)];
        let own = dot.map_or(0.0, |dot| {
            let (least_tree, least_head) = self.least[usize::from(dot.token)];
            if dot.place == Place::Over { least_head } else { dot.cost - least_tree }
        });
        between(0, i) + between(j, self.end()) + gap.map_or(0.0, |(p, q)| between(p, q)) + own
    }

    /// Whether a span leaves the anchor of the dot's tree where it must be.
    #[inline(always)]
    fn fits(&self, dot: Dot, span: Span) -> bool {
        let DotData { place, token, .. } = *self.at(dot);
        (place != Place::Before || span.j <= token) && (place != Place::After || span.i > token)
    }

    /// The item with `dot` over `left` and then `right`.
    #[inline(always)]
    fn extend(&self, dot: Dot, left: Span, right: Span) -> Option<Active> {
        let span = Span { i: left.i, j: right.j, gap: left.gap.or(right.gap) };
        self.fits(dot, span).then_some(Active(dot, span))
    }

    /// The offers that the tree of `dot` may take.
    #[inline(always)]
    fn wanted(
        &self,
        dot: Dot,
        operation: Operation,
        label: Label,
    ) -> [(Operation, Label, Head); 2] {
        [Head::Any, Head::Token(self.at(dot).token)].map(|head| (operation, label, head))
    }

    /// Substitute and Sister. `label` gives the label that a dot takes, and `advance` how far it moves.
    fn insert(
        &self,
        name: &'static str,
        operation: Operation,
        advance: u32,
        label: impl Fn(&DotData) -> Option<Label>,
    ) -> impl Rule<Edge, Step> {
        let waiting =
            item(move |&Active(dot, span): &Active| Some((dot, span, label(self.at(dot))?)));
        binary(
            name,
            each(waiting, move |(dot, span, label)| {
                self.wanted(dot, operation, label).map(|offer| ((offer, span.j), (dot, span)))
            }),
            item(move |&Offer(offer, span): &Offer| {
                (offer.0 == operation).then_some(((offer, span.i), span.j))
            }),
            move |_, (dot, span), j| {
                Some(labelled(
                    self.extend(Dot(dot.0 + advance), span, Span { j, ..span })?,
                    Step::Attach(dot, operation),
                ))
            },
        )
    }
}

impl Schema for System {
    type Item = Edge;
    type Label = Step;

    fn rules(&self) -> impl Rule<Edge, Step> {
        let point = |i| Span { i, j: i, gap: None };
        let before = move |wanted| {
            item(move |active: &Active| (self.at(active.0).next == wanted).then_some(*active))
        };
        let start = axiom("Start", move || {
            let firsts = (0..self.dots.len() as u32).map(Dot).filter(|&dot| self.at(dot).slot == 0);
            firsts.flat_map(move |dot| {
                (0..=self.end()).filter_map(move |i| self.extend(dot, point(i), point(i)))
            })
        });
        let scan = (
            unary("Scan", before(Next::Anchor), |Active(dot, span)| {
                (span.j == self.at(dot).token).then(|| {
                    labelled(
                        Active(Dot(dot.0 + 1), Span { j: span.j + 1, ..span }),
                        Step::Tree(dot),
                    )
                })
            }),
            unary("Scan empty", before(Next::Empty), |Active(dot, span)| {
                Some(Active(Dot(dot.0 + 1), span))
            }),
            unary("Scan foot", before(Next::Foot), move |Active(dot, span)| {
                (span.j..=self.end()).filter_map(move |j| {
                    self.extend(Dot(dot.0 + 1), span, Span { i: span.j, j, gap: Some((span.j, j)) })
                })
            }),
        );
        let substitute = self.insert("Substitute", Operation::Substitution, 1, |dot| {
            if let Next::Site(label) = dot.next { Some(label) } else { None }
        });
        let sister = self.insert("Sister", Operation::Sister, 0, |dot| {
            (dot.root != Some(Operation::Sister)).then_some(dot.label)
        });
        let complete = binary(
            "Complete",
            item(|&Active(dot, span): &Active| {
                if let Next::Node(m) = self.at(dot).next {
                    Some(((m, span.j), (dot, span)))
                } else {
                    None
                }
            }),
            item(|&Passive(m, span): &Passive| {
                self.at(m).root.is_none().then_some(((m, span.i), span))
            }),
            |_, (dot, left), right| self.extend(Dot(dot.0 + 1), left, right),
        );
        let finish =
            unary("Finish", before(Next::End), |Active(dot, span)| Some(Passive(dot, span)));

        let adjoinable = self.dots.iter().any(|dot| dot.next == Next::Foot);
        let site = item(move |n: &Passive| {
            (adjoinable && self.at(n.0).root.is_none_or(|root| root == Operation::Substitution))
                .then_some(*n)
        });
        let adjoin = binary(
            "Adjoin",
            each(site, |Passive(n, span)| {
                self.wanted(n, Operation::Adjunction, self.at(n).label)
                    .map(|offer| ((offer, (span.i, span.j)), (n, span.gap)))
            }),
            item(|&Offer(offer, span): &Offer| Some(((offer, span.gap?), (span.i, span.j)))),
            |_, (n, gap), (i, j)| {
                self.fits(n, Span { i, j, gap }).then(|| {
                    labelled(Passive(n, Span { i, j, gap }), Step::Attach(n, Operation::Adjunction))
                })
            },
        );
        let head = unary(
            "Head",
            item(|r: &Passive| Some((*r, self.at(r.0).root?))),
            move |(Passive(r, span), operation)| {
                let outside = move |token: Pos| {
                    !(span.i..span.j).contains(&token)
                        || span.gap.is_some_and(|(p, q)| (p..q).contains(&token))
                };
                let possible =
                    self.heads[usize::from(self.at(r).token)].iter().filter(move |(head, _)| {
                        match *head {
                            Head::Any => true,
                            Head::Root => {
                                operation == Operation::Substitution
                                    && (span.i, span.j) == (0, self.end())
                            }
                            Head::Token(token) => outside(token),
                        }
                    });
                possible.map(move |&(head, cost)| {
                    labelled(Offer((operation, self.at(r).label, head), span), Step::Head(cost))
                })
            },
        );
        (start, scan, substitute, sister, complete, finish, adjoin, head)
    }

    fn is_goal(&self, edge: &Edge) -> bool {
        matches!(edge, Edge::Offer(Offer((_, label, Head::Root), _)) if self.start.as_ref().is_none_or(|start| start.contains(label)))
    }
}
