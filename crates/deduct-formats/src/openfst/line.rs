//! One line of a lattice.

use std::num::IntErrorKind;

const EMPTY: &str = "<eps>";
const SHAPE: &str = "an arc is `FROM TO WORD [COST]`, and a final state is `STATE [COST]`";
const TRANSDUCER: &str = "a transducer's arc, with two labels; \
    `fstproject` keeps one, and `fstprint --acceptor` writes it once";

pub(super) enum Statement<'a> {
    Arc { from: u64, to: u64, word: Option<&'a str>, cost: f64 },
    Final { state: u64, cost: f64 },
}

/// The part of the line that is wrong, and why.
pub(super) type Fault<'a> = (&'a str, String);

impl<'a> Statement<'a> {
    pub fn read(line: &'a str) -> Result<Self, Fault<'a>> {
        let fields: Vec<_> = line.split_whitespace().take(6).collect();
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
            [_, to, _, label, _] => {
                state(to)?;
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
        Err(_) if field.starts_with("VERSION=") || field.starts_with("UTTERANCE=") => {
            "this is a lattice in HTK's format; convert it to OpenFst's text form".into()
        }
        Err(_) => {
            format!("expected a state, which is a whole number from 0, found `{field}`; {SHAPE}")
        }
    };
    Err((field, cause))
}

/// `hint` says what else a field that is no number may be.
fn cost<'a>(field: &'a str, hint: &str) -> Result<f64, Fault<'a>> {
    let is_numeric = |c: char| c.is_ascii_digit() || ",._-+e".contains(c);
    let has_digit = field.contains(|c: char| c.is_ascii_digit());
    let cause = match field.parse::<f64>() {
        Ok(cost) if cost.is_infinite() && has_digit => {
            format!("the cost `{field}` is out of range")
        }
        Ok(cost) if cost > f64::NEG_INFINITY => return Ok(cost),
        Ok(_) => format!("a cost is a number or `Infinity`, and cannot be `{field}`"),
        Err(_) if has_digit && field.contains(',') && field.chars().all(is_numeric) => format!(
            "expected a cost, found `{field}`; write a decimal point, and add up Kaldi's pairs of costs"
        ),
        Err(_) => format!("expected a cost, found `{field}`; {hint}"),
    };
    Err((field, cause))
}
