//! What a schema's rules say, before any input is run.

use std::fmt;

use smallvec::SmallVec;

use crate::algebra::LabelHash;
use crate::rule::{Chosen, Fire, Schema, Statement};

/// Lines are broken at this width.
const WIDTH: usize = 88;

/// What a run must know of a schema's rules before it fires any.
#[derive(Debug)]
pub struct Description<L> {
    pub(crate) rules: Vec<Inference>,
    pub(crate) label_hash: LabelHash<L>,
}

impl<L> Default for Description<L> {
    fn default() -> Self {
        Self { rules: Vec::new(), label_hash: None }
    }
}

impl<L> Description<L> {
    pub(crate) fn of<I>(rules: &impl Fire<I, L>) -> Self {
        let mut description = Self::default();
        rules.describe(&mut description);
        description
    }
}

/// One rule, as its source states it. Of a rule that is made by a combinator, only the name is known.
#[derive(Clone, Debug)]
pub struct Inference {
    name: &'static str,
    has_sides: bool,
    statement: &'static Statement,
    /// The premises in the order of the joins, by their places in the rule.
    order: &'static [u8],
    joins: &'static str,
    degree: Option<u32>,
}

impl Inference {
    /// The rules of `schema`, in its order.
    pub fn of<S: Schema>(schema: &S) -> Vec<Self> {
        Description::of(&schema.rules()).rules
    }

    pub(crate) fn named(name: &'static str, has_sides: bool) -> Self {
        Self {
            name,
            has_sides,
            statement: &Statement::UNKNOWN,
            order: &[],
            joins: "",
            degree: None,
        }
    }

    pub(crate) fn set_statement(
        &mut self,
        Chosen { statement, plan, degree }: Chosen,
        has_positions: bool,
    ) {
        let plan = &statement.plans[plan];
        let degree = has_positions.then_some(degree);
        *self = Self { statement, order: plan.order, joins: plan.brackets, degree, ..*self };
    }

    pub(crate) fn has_sides(&self) -> bool {
        self.has_sides
    }

    /// Puts premises that are in the order of the joins into that of the rule.
    pub(crate) fn as_written<T: Copy>(&self, joined: &[T]) -> SmallVec<[T; 3]> {
        let mut written = SmallVec::from_slice(joined);
        for (&place, &premise) in self.order.iter().zip(joined) {
            written[usize::from(place)] = premise;
        }
        written
    }

    /// The rule's name.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The rule's doc comment, on one line.
    pub fn comment(&self) -> &str {
        self.statement.comment
    }

    /// The premises. A side condition is in braces.
    pub fn premises(&self) -> &[&str] {
        self.statement.premises
    }

    /// The look-ups, guards and iterations.
    pub fn conditions(&self) -> &[&str] {
        self.statement.conditions
    }

    /// The conclusions, with their labels.
    pub fn conclusions(&self) -> &[&str] {
        self.statement.conclusions
    }

    /// For three premises or more, the order of their joins, as in `1 (2 3)`.
    pub fn joins(&self) -> Option<&str> {
        Some(self.joins).filter(|_| self.order.len() > 2)
    }

    /// A bound d such that the rule's [attempts](crate::RuleStatistics::attempts) are O(nᵈ) for a fixed
    /// grammar. It counts the free positions of the rule's most expensive join, so the items must have some,
    /// and none in a `Vec` or behind a pointer.
    pub fn degree(&self) -> Option<u32> {
        self.degree
    }
}

/// The name and the degree, and below them the premises over the conclusions.
impl fmt::Display for Inference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)?;
        match self.degree {
            None => {}
            Some(0) => f.write_str("   O(1)")?,
            Some(1) => f.write_str("   O(n)")?,
            Some(degree) => write!(f, "   O(n{})", superscript(degree))?,
        }
        if let Some(joins) = self.joins() {
            write!(f, ", joined as {joins}")?;
        }
        if self.conclusions().is_empty() {
            return Ok(());
        }
        let words: Vec<_> = self.comment().split_whitespace().collect();
        let (above, below) = (lines(self.premises(), "   "), lines(self.conclusions(), "   "));
        let bar = "─".repeat(
            above.iter().chain(&below).map(|line| line.chars().count()).fold(0, usize::max),
        );
        for line in lines(&words, " ").iter().chain(&above).chain([&bar]).chain(&below) {
            write!(f, "\n    {line}")?;
        }
        let conditions = lines(self.conditions(), ", ");
        for (k, line) in conditions.iter().enumerate() {
            let end = if k + 1 < conditions.len() { "," } else { "" };
            write!(f, "\n    {} {line}{end}", if k == 0 { "where" } else { "     " })?;
        }
        Ok(())
    }
}

fn superscript(number: u32) -> String {
    const DIGITS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}

/// As many parts on each line as fit.
fn lines(parts: &[&str], separator: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for part in parts {
        match lines.last_mut() {
            Some(line)
                if line.chars().count() + separator.len() + part.chars().count() <= WIDTH =>
            {
                line.extend([separator, part]);
            }
            _ => lines.push((*part).into()),
        }
    }
    lines
}
