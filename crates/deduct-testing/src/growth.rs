//! How the work of each rule grows with the input.

use std::fmt;

use deduct_core::Statistics;
use deduct_tag::{Input, Parser, TagSchema};

/// Every span and gap of aⁿ is derivable, and wrapping trees adjoin on their own spines. It is in the
/// split-spine class, since that is enough to show the worst case of a general schema.
const DENSE: &str = r#"
    tree a = (S "a")
    tree pair = (S S! S!)
    tree left = (S@SA{left,right} "a" S*@NA)
    tree right = (S@SA{left,right} S*@NA "a")
    tree wrap = (S@SA{left,right} S! (S "a" (S@SA{left,right} S*@NA "a")) "a")"#;

/// The polynomial degree of each rule's work, measured on longer and longer inputs.
///
/// A rule's work is its [attempts](deduct_core::RuleStatistics::attempts). The inputs must be the
/// worst ones, with every span derivable, or the degrees are those of an easier case.
///
/// ```
/// let growth = deduct_testing::Growth::of_tag_schema(deduct_cyk::Cyk)?;
/// assert_eq!((growth.degree().rounded(), growth.rule("Next").unwrap().rounded()), (6, 5));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Growth {
    rules: Vec<(&'static str, Degree)>,
}

/// The degree of a polynomial.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Degree {
    /// The counts are the values of a polynomial of this degree, or of one for each residue of the length.
    Exact(u32),
    /// They are not, and grow at the end as this power of the length does.
    Estimated(f64),
}

impl Degree {
    /// The nearest whole degree.
    pub fn rounded(self) -> u32 {
        self.value().round() as u32
    }

    fn value(self) -> f64 {
        match self {
            Self::Exact(degree) => degree.into(),
            Self::Estimated(degree) => degree,
        }
    }

    fn of(lengths: &[usize], counts: &[i128]) -> Self {
        let is_even = lengths.windows(3).all(|three| three[0] + three[2] == 2 * three[1]);
        // Short inputs may lack some combinations, so only the last three differences must agree.
        let is_constant = |row: &Vec<i128>| {
            row.len() >= 3 && row[row.len() - 3..].iter().all(|count| Some(count) == row.last())
        };
        let exact = (1..=3).filter(|_| is_even).find_map(|period| {
            let differences = |row: &Vec<i128>| {
                (row.len() > period)
                    .then(|| row.iter().zip(&row[period..]).map(|(a, b)| b - a).collect())
            };
            std::iter::successors(Some(counts.to_vec()), differences)
                .position(|row| is_constant(&row))
        });
        match (exact, lengths, counts) {
            (Some(degree), ..) => Self::Exact(degree as u32),
            (None, &[.., m, _, n], &[.., before, _, after]) if before > 0 => {
                Self::Estimated((after as f64 / before as f64).ln() / (n as f64 / m as f64).ln())
            }
            _ => Self::Estimated(0.0),
        }
    }
}

/// `n^6`, or `about n^5.7`.
impl fmt::Display for Degree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Exact(degree) => write!(f, "n^{degree}"),
            Self::Estimated(degree) => write!(f, "about n^{degree:.1}"),
        }
    }
}

impl Growth {
    /// Measures any schema. `run` gives the statistics of a run on an input of the given length.
    ///
    /// To find a degree d exactly it needs d + 3 evenly spaced lengths, or more.
    pub fn measure<E>(
        lengths: impl IntoIterator<Item = usize>,
        mut run: impl FnMut(usize) -> Result<Statistics, E>,
    ) -> Result<Self, E> {
        let lengths: Vec<_> = lengths.into_iter().collect();
        let runs = lengths.iter().map(|&length| run(length)).collect::<Result<Vec<_>, _>>()?;
        let degree = |number: usize| {
            let counts = runs
                .iter()
                .map(|run| run.rules().get(number).map_or(0, |rule| rule.attempts().into()));
            Degree::of(&lengths, &counts.collect::<Vec<_>>())
        };
        Ok(Self {
            rules: runs
                .iter()
                .take(1)
                .flat_map(Statistics::rules)
                .enumerate()
                .map(|(number, rule)| (rule.name(), degree(number)))
                .collect(),
        })
    }

    /// Measures a TAG schema on a grammar that derives every span and gap.
    ///
    /// # Errors
    /// If the schema refuses that grammar, or gives up.
    pub fn of_tag_schema(
        schema: impl TagSchema + 'static,
    ) -> Result<Self, Box<dyn std::error::Error>> {
        let parser = Parser::new(&deduct_formats::dtag::parse(DENSE)?, schema)?
            .with_plan(deduct_tag::Plan::Agenda);
        Ok(Self::measure(12..=23, |n| {
            parser
                .recognize(Input::from_tokens(vec!["a"; n]))
                .map(|recognition| recognition.statistics().clone())
        })?)
    }

    /// The highest degree of any rule.
    pub fn degree(&self) -> Degree {
        self.rules
            .iter()
            .map(|rule| rule.1)
            .max_by(|a, b| a.value().total_cmp(&b.value()))
            .unwrap_or(Degree::Exact(0))
    }

    /// The degree of the rule with this name.
    pub fn rule(&self, name: &str) -> Option<Degree> {
        self.rules.iter().find(|rule| rule.0 == name).map(|rule| rule.1)
    }
}

/// One line for each rule.
impl fmt::Display for Growth {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let width = self.rules.iter().map(|rule| rule.0.chars().count()).max().unwrap_or(0);
        self.rules.iter().try_for_each(|(name, degree)| writeln!(f, "{name:width$}  {degree}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn degrees_are_exact_where_they_can_be() {
        let degree = |count: fn(i128) -> i128| {
            Degree::of(&Vec::from_iter(10..30), &(10..30).map(count).collect::<Vec<_>>())
        };
        assert_eq!(
            [degree(|_| 0), degree(|n| n * n * n - 40 * n), degree(|n| (n / 2) * (n / 2))],
            [0, 3, 2].map(Degree::Exact)
        );
        assert!(matches!(
            degree(|n| (n as f64).powf(3.5) as i128 + n * n * n % 17),
            Degree::Estimated(3.4..3.6)
        ));
    }
}
