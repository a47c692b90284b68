//! One line of a lattice.

use std::num::IntErrorKind;

use super::foreign::KALDI;

pub(super) const EMPTY: &str = "<eps>";
const SHAPE: &str = "an arc is `FROM TO WORD [COST]`, and a final state is `STATE [COST]`";
const TRANSDUCER: &str = "a transducer's arc, with two labels; \
    `fstproject` keeps one, and `fstprint --acceptor` writes it once";

pub(super) enum Statement<'a> {
    Arc { from: u64, to: u64, word: Option<&'a str>, cost: f64 },
    Final { state: u64, cost: f64 },
}

/// The part of the line that is wrong, and why.
pub(super) type Fault<'a> = (&'a str, String);

/// As in OpenFst, only spaces and tabs part fields, so a word may hold a no-break space.
pub(super) fn fields(line: &str) -> impl Iterator<Item = &str> {
    line.split([' ', '\t']).filter(|field| !field.is_empty())
}

impl<'a> Statement<'a> {
    pub fn read(line: &'a str) -> Result<Self, Fault<'a>> {
        let fields: Vec<_> = fields(line).take(6).collect();
        let first = fields.first().copied().unwrap_or(line);
        let from = state(first)?;
        match fields[..] {
            [] | [_] => Ok(Self::Final { state: from, cost: 0.0 }),
            [_, field] => Ok(Self::Final { state: from, cost: cost(field, SHAPE)? }),
            [_, to, word] => Ok(Self::arc(from, state(to)?, word, 0.0)),
            [_, to, word, field] => {
                let hint = format!("if that is a word, this is {TRANSDUCER}");
                Ok(Self::arc(from, state(to)?, word, cost(field, &hint)?))
            }
            [_, to, _, label, field] => {
                state(to)?;
                if is_pair(field) {
                    cost(field, SHAPE)?;
                }
                Err((label, format!("five fields make {TRANSDUCER}")))
            }
            [.., last] => Err((last, format!("the line has too many fields; {SHAPE}"))),
        }
    }

    fn arc(from: u64, to: u64, word: &'a str, cost: f64) -> Self {
        Self::Arc { from, to, word: (word != EMPTY).then_some(word), cost }
    }

    pub fn first_state(&self) -> u64 {
        match *self {
            Self::Arc { from: state, .. } | Self::Final { state, .. } => state,
        }
    }
}

fn state(field: &str) -> Result<u64, Fault<'_>> {
    let cause = match field.parse::<u64>() {
        Ok(state) => return Ok(state),
        Err(error) if *error.kind() == IntErrorKind::PosOverflow => {
            format!("a state's number is at most {}", u64::MAX)
        }
        Err(_) if field.starts_with('#') => "OpenFst's text form has no comments".into(),
        Err(_) if let Some(cause) = odd_space(field) => cause,
        Err(_) => {
            format!("expected a state, which is a whole number from 0, found `{field}`; {SHAPE}")
        }
    };
    Err((field, cause))
}

/// `hint` says what else a field that is no number may be.
fn cost<'a>(field: &'a str, hint: &str) -> Result<f64, Fault<'a>> {
    let has_digit = field.contains(|c: char| c.is_ascii_digit());
    let cause = match field.parse::<f64>() {
        Ok(cost) if cost.is_infinite() && has_digit => {
            format!("the cost `{field}` is out of range")
        }
        Ok(cost) if cost > f64::NEG_INFINITY => return Ok(cost),
        Ok(_) => format!("a cost is a number or `Infinity`, and cannot be `{field}`"),
        Err(_) if is_pair(field) => format!(
            "expected a cost, found `{field}`; write a decimal point, or if this is from Kaldi, {KALDI}"
        ),
        Err(_) if let Some(cause) = odd_space(field) => cause,
        Err(_) => format!("expected a cost, found `{field}`; {hint}"),
    };
    Err((field, cause))
}

/// Whether `field` is like Kaldi's weights, `2.5,110.25,3_3_8`.
fn is_pair(field: &str) -> bool {
    let is_numeric = |c: char| c.is_ascii_digit() || ",._-+e".contains(c);
    field.contains(',') && field.contains(char::is_numeric) && field.chars().all(is_numeric)
}

/// What is wrong with a number that holds white space, which a message could not show.
fn odd_space(field: &str) -> Option<String> {
    let space = u32::from(field.chars().find(|c| c.is_whitespace())?);
    Some(format!("this field holds the character U+{space:04X}; only spaces and tabs part fields"))
}
