//! Warnings that share a cause, told once with a count.

use std::collections::BTreeMap;

use crate::draft::Spot;

/// How many names follow the first case.
const MOST_NAMES: usize = 8;

/// The cases of each cause.
#[derive(Default)]
pub(crate) struct Tally {
    causes: BTreeMap<&'static str, Cases>,
}

struct Cases {
    /// The case that comes first in the files, and what is said of it.
    first: (Spot, String),
    /// The name that each case is about, which may be empty.
    names: Vec<(Spot, String)>,
}

impl Tally {
    pub(crate) fn add(&mut self, cause: &'static str, spot: Spot, name: &str, message: String) {
        let cases = (self.causes.entry(cause))
            .or_insert_with(|| Cases { first: (spot, message.clone()), names: Vec::new() });
        if spot < cases.first.0 {
            cases.first = (spot, message);
        }
        cases.names.push((spot, name.into()));
    }

    /// One message for each cause, at its first case.
    pub(crate) fn into_messages(self) -> impl Iterator<Item = (Spot, String)> {
        self.causes.into_values().map(Cases::into_message)
    }
}

impl Cases {
    fn into_message(mut self) -> (Spot, String) {
        let ((spot, message), count) = (self.first, self.names.len());
        if count == 1 {
            return (spot, message);
        }
        self.names.sort_by_key(|&(spot, _)| spot);
        let mut others = Vec::new();
        for (_, name) in &self.names {
            let quoted = format!("`{}`", name.replace(char::is_control, " "));
            if name.is_empty() || *name == self.names[0].1 || others.contains(&quoted) {
                continue;
            }
            if others.len() == MOST_NAMES {
                others.push("…".into());
                break;
            }
            others.push(quoted);
        }
        let also = if others.is_empty() { "" } else { "; also " };
        (spot, format!("{message} (the first of {count}{also}{})", others.join(", ")))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_cause_is_told_once_at_its_first_case() {
        let at = |offset| Spot { file: 0, offset };
        let mut tally = Tally::default();
        for offset in (0..300).rev() {
            tally.add("many", at(offset), &format!("t{}", offset / 2), format!("odd at {offset}"));
        }
        tally.add("nameless", at(7), "", "stray".into());
        tally.add("nameless", at(9), "", "stray".into());
        tally.add("single", at(5), "t", "rare".into());
        let many =
            "odd at 0 (the first of 300; also `t1`, `t2`, `t3`, `t4`, `t5`, `t6`, `t7`, `t8`, …)";
        assert_eq!(
            tally.into_messages().collect::<Vec<_>>(),
            [
                (at(0), many.into()),
                (at(7), "stray (the first of 2)".into()),
                (at(5), "rare".into())
            ]
        );
    }
}
