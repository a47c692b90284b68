//! The stack automaton of section 4.

use std::fmt;

use deduct_core::{Limits, Meter};
use deduct_tag::schema::{Deduction, Kind, Pos, Run, SelectedNode, Selection, TagSchema};
use deduct_tag::{GaveUp, Grammar, Input, NodeId, Parser};

use crate::cross_section::{Boundary, CrossSections};
use crate::instances::Instances;
use crate::table::{StateId, Symbol};
use crate::{Lr, Table};

/// The nondeterministic LR automaton, run as the paper states it, without tabulation.
///
/// It tries all steps breadth first. That takes exponential time, and does not end on a sentence
/// that it must reject if the grammar has hidden left recursion, so the number of steps is bounded.
/// It ignores features, and takes no lattices.
#[derive(Clone, Debug)]
pub struct Automaton {
    parser: Parser,
    max_steps: usize,
}

/// How a run of the [`Automaton`] ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Some computation accepts.
    Accepted,
    /// Every computation got stuck.
    Rejected,
    /// The bound on steps was met first.
    GaveUp,
}

/// One computation of the [`Automaton`]: an accepting one, or else the one that read the most. It is
/// written as a table of stack, input and step, like those of the paper's section 5.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Computation {
    verdict: Verdict,
    rows: Vec<[String; 3]>,
}

/// Has the trees selected as for [`Lr`], and lattices refused.
struct OnSentences;

impl TagSchema for OnSentences {
    fn name(&self) -> &str {
        Lr.name()
    }

    fn deduce(&self, trees: &Selection, run: Run<'_>) -> Deduction {
        Lr.deduce(trees, run)
    }
}

impl Automaton {
    /// The automaton of `grammar`, bounded to a million steps.
    pub fn new(grammar: &Grammar) -> Self {
        let parser = Parser::new(grammar, OnSentences)
            .unwrap_or_else(|_| unreachable!("LR admits every grammar"));
        Self { parser: parser.with_sharing(false), max_steps: 1_000_000 }
    }

    /// Whether to reduce only the trees whose words are all in the sentence. By default it does.
    #[must_use]
    pub fn with_selection(mut self, select: bool) -> Self {
        self.parser = self.parser.with_selection(select);
        self
    }

    /// Sets how many steps are tried, in all computations together.
    #[must_use]
    pub fn with_max_steps(mut self, steps: usize) -> Self {
        self.max_steps = steps;
        self
    }

    /// Runs the automaton on `input`.
    ///
    /// # Errors
    /// If selecting the trees for the sentence meets a limit, or `input` is a lattice.
    pub fn run(&self, input: impl Into<Input>) -> Result<Computation, GaveUp> {
        let (g, table) = (&self.parser.select(input)?, &Table::of(self.parser.grammar()));
        let bottom = Configuration {
            below: 0,
            element: None,
            state: Table::INITIAL,
            at: Pos::START,
            previous: 0,
            step: None,
        };
        let meter = &mut Meter::new(&Limits::none());
        let (Ok(sections), Ok(instances)) =
            (CrossSections::new(g, meter), Instances::new(g, table.alphabet(), meter))
        else {
            unreachable!("there is no limit to meet")
        };
        let mut search = Search { g, table, sections, instances, all: vec![bottom] };
        let mut next = 0;
        while next < search.all.len() && search.all.len() <= self.max_steps {
            if search.expand(next) {
                return Ok(search.trace(next, Verdict::Accepted));
            }
            next += 1;
        }
        let furthest = (0..search.all.len()).max_by_key(|&index| search.all[index].at).unwrap_or(0);
        Ok(search.trace(
            furthest,
            if next == search.all.len() { Verdict::Rejected } else { Verdict::GaveUp },
        ))
    }
}

/// An element of the paper's 𝓜. A stack L of nodes has its head last.
#[derive(Clone, Debug)]
enum Element {
    /// A token, as the terminal that it was shifted for.
    Terminal(Symbol, Pos),
    /// The label of an initial tree.
    Substituted(Symbol),
    /// N, or (N, L).
    Node(SelectedNode, Vec<SelectedNode>),
    /// (⊥, L)
    Foot(Vec<SelectedNode>),
}

/// A configuration is its stack's top, with the number of the one that has the rest of the stack.
struct Configuration {
    below: usize,
    element: Option<Element>,
    state: StateId,
    at: Pos,
    /// The configuration before this one, and the tree or subtree if the step was a reduction.
    previous: usize,
    step: Option<SelectedNode>,
}

struct Search<'a> {
    g: &'a Selection,
    table: &'a Table,
    sections: CrossSections,
    instances: Instances<'a>,
    all: Vec<Configuration>,
}

impl Search<'_> {
    /// Adds the configurations that follow from one, and says whether it accepts.
    fn expand(&mut self, from: usize) -> bool {
        let (g, alphabet) = (self.g, self.table.alphabet());
        let (state, at) = (self.table.closure(self.all[from].state), self.all[from].at);
        let mut pushes = Vec::new();
        // shift
        pushes.extend(
            self.instances
                .terminals(at)
                .iter()
                .map(|&(a, _)| (from, a, Element::Terminal(a, at), None)),
        );
        for (tau, empties) in state.reductions() {
            let empties = self.table.empties(empties);
            for tau in self.instances.reduced(tau) {
                let Some((below, mut spine)) = self.cross_section(from, tau, &empties) else {
                    continue;
                };
                let origin = g.origin(tau);
                let pushed = match (g.kind(tau), g.is_on_spine(tau)) {
                    _ if g.is_start(tau) && below == 0 && at == g.end() => return true,
                    // reduce initial tree
                    (Kind::Top, false) => alphabet
                        .attachments(origin.tree())
                        .first()
                        .map(|&label| (label, Element::Substituted(label))),
                    // reduce aux tree
                    (Kind::Top, true) => spine
                        .pop()
                        .map(|n| (alphabet.node(g.origin(n).id()), Element::Node(n, spine))),
                    // reduce subtree
                    _ => alphabet
                        .foot(origin.id())
                        .map(|foot| (foot, Element::Foot([spine, vec![tau]].concat()))),
                };
                pushes.extend(pushed.map(|(symbol, element)| (below, symbol, element, Some(tau))));
            }
        }
        for (below, symbol, element, step) in pushes {
            if let Some(state) = self.table.goto(&self.table.closure(self.all[below].state), symbol)
            {
                let at = at.through(g.end()).nth(usize::from(step.is_none())).unwrap_or(at);
                self.all.push(Configuration {
                    below,
                    element: Some(element),
                    state,
                    at,
                    previous: from,
                    step,
                });
            }
        }
        false
    }

    /// Pops the one cross-section of `tau` that has exactly these empty words, if the stack ends in it.
    /// Returns what is left, and the stack L that was in the cross-section.
    fn cross_section(
        &self,
        mut top: usize,
        tau: SelectedNode,
        empties: &[NodeId],
    ) -> Option<(usize, Vec<SelectedNode>)> {
        let is_passed =
            |leaf| self.g.kind(leaf) == Kind::Empty && empties.contains(&self.g.origin(leaf).id());
        let mut spine = Vec::new();
        let mut state = self.sections.start(tau);
        while self.sections.reduces(state).is_none() {
            if let Some((_, next)) = self.sections.words(state).find(|&(leaf, _)| is_passed(leaf)) {
                state = next;
                continue;
            }
            let element = self.all[top].element.as_ref()?;
            state = self.transition(state, element)?;
            if let Element::Foot(stack) | Element::Node(_, stack) = element {
                spine.extend(stack);
            }
            top = self.all[top].below;
        }
        Some((top, spine))
    }

    /// The state of a cross-section's automaton after it reads `element`.
    fn transition(&self, state: Boundary, element: &Element) -> Option<Boundary> {
        let (g, sections) = (self.g, &self.sections);
        let symbol = |leaf| self.table.alphabet().leaf(g.origin(leaf).id());
        let transition = match *element {
            Element::Terminal(a, at) => sections
                .words(state)
                .find(|&(leaf, _)| symbol(leaf) == Some(a) && g.scan(leaf, at).is_some()),
            Element::Substituted(label) => {
                sections.substitutions(state).find(|&(leaf, _)| symbol(leaf) == Some(label))
            }
            Element::Foot(_) => sections.feet(state).next(),
            Element::Node(n, _) => {
                let heads = sections.heads(n).filter(|&(from, _)| from == state);
                let heads = heads.map(|(_, next)| (n, next));
                sections.nodes(state).chain(heads).find(|&(node, _)| node == n)
            }
        };
        transition.map(|(_, next)| next)
    }

    fn trace(&self, last: usize, verdict: Verdict) -> Computation {
        let g = self.g;
        let mut step = match verdict {
            Verdict::Accepted => "accept",
            Verdict::Rejected => "",
            Verdict::GaveUp => "(gave up)",
        }
        .to_owned();
        let mut rows = Vec::new();
        // A computation that was given up may be as long as the bound, and its table quadratic.
        let path: Vec<_> = std::iter::successors(Some(last), |&index| {
            (index > 0).then(|| self.all[index].previous)
        })
        .collect();
        let cut = if verdict == Verdict::GaveUp { path.len().saturating_sub(100) } else { 0 };
        for &index in &path[cut..] {
            let Configuration { at, step: reduced, .. } = self.all[index];
            rows.push([
                self.stack(index),
                g.input().tokens().skip(at.index()).collect::<Vec<_>>().join(" "),
                step,
            ]);
            step = match reduced {
                Some(tau) if g.kind(tau) == Kind::Top => {
                    format!("reduce {}", g.grammar().tree(g.origin(tau).tree()).name())
                }
                Some(tau) => format!("reduce {}", g.node_notation(tau)),
                None => format!(
                    "shift {}",
                    at.previous().and_then(|at| g.input().token(at.index())).unwrap_or_default()
                ),
            };
        }
        rows.reverse();
        Computation { verdict, rows }
    }

    fn stack(&self, top: usize) -> String {
        let g = self.g;
        let list = |stack: &[SelectedNode]| {
            stack.iter().rev().map(|&node| g.node_notation(node)).collect::<Vec<_>>().join(", ")
        };
        let cells = std::iter::successors(Some(&self.all[top]), |cell| {
            cell.element.as_ref().map(|_| &self.all[cell.below])
        });
        let cell = |Configuration { element, state, .. }: &Configuration| match element {
            None => state.0.to_string(),
            Some(Element::Terminal(symbol, _) | Element::Substituted(symbol)) => {
                format!("{} {}", self.table.alphabet().name(g.grammar(), *symbol), state.0)
            }
            Some(Element::Node(node, stack)) if stack.is_empty() => {
                format!("{} {}", g.node_notation(*node), state.0)
            }
            Some(Element::Node(node, stack)) => {
                format!("({}, [{}]) {}", g.node_notation(*node), list(stack), state.0)
            }
            Some(Element::Foot(stack)) => format!("(⊥, [{}]) {}", list(stack), state.0),
        };
        let mut cells: Vec<_> = cells.map(cell).collect();
        cells.reverse();
        cells.join(" ")
    }
}

impl Computation {
    /// How the run ended.
    pub fn verdict(&self) -> Verdict {
        self.verdict
    }
}

impl fmt::Display for Computation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let heading = ["Stack", "Input", "Step"].map(String::from);
        let rows = || [&heading].into_iter().chain(&self.rows);
        let width = |column: usize| {
            rows().map(|row| row[column].chars().count()).max().unwrap_or(0).min(200)
        };
        let (stack_width, input_width) = (width(0), width(1));
        rows().try_for_each(|[stack, input, step]| {
            writeln!(
                f,
                "{}",
                format!("{stack:stack_width$}  {input:>input_width$}  {step}").trim_end()
            )
        })
    }
}
