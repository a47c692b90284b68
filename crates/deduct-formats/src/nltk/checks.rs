//! What can be wrong with productions as a whole.

use foldhash::{HashMap, HashSet};

use super::EMPTY;
use super::production::Production;
use crate::Format;
use crate::cursor::suggestion;
use crate::draft::{Draft, File};
use crate::epsilon::is_epsilon;

/// NLTK's margin for the sum of a left side's probabilities.
const MARGIN: f64 = 0.01;

/// Checks that the probabilities of each left side sum to 1. One that is missing is 0.
pub(super) fn probabilities(draft: &mut Draft, file: &File, productions: &[Production<'_>]) {
    let is_bare = |production: &Production<'_>| production.probability.is_none();
    if let Some(first) = productions.first()
        && productions.iter().all(is_bare)
    {
        let advice = draft.choice.advice(Format::Cfg);
        let message =
            format!("no production has a probability, such as `[0.5]`; without them, {advice}");
        if !draft.has_errors() {
            draft.error(file.at(first.offset), message);
        }
        return;
    }
    let mut sums = HashMap::<_, f64>::default();
    let mut first_bare = HashMap::default();
    for production in productions {
        *sums.entry(production.left).or_default() += production.probability.unwrap_or(0.0);
        if is_bare(production) {
            first_bare.entry(production.left).or_insert(production);
            let name = production.name();
            let message = format!("`{name}` has no probability, so it has 0");
            draft.recurring("no probability", file.at(production.offset), &name, message);
        }
    }
    for Production { left, .. } in productions {
        let Some(sum) = sums.remove(left) else { continue };
        if (1.0 - MARGIN < sum && sum < 1.0 + MARGIN) || draft.broken.contains(left.text) {
            continue;
        }
        let sum = (sum * 1e9).round() / 1e9;
        let message = format!("the probabilities of `{}` sum to {sum}, and not to 1", left.text);
        match first_bare.get(left) {
            Some(bare) => {
                draft.error(file.at(bare.offset), format!("{message}; `{}` has none", bare.name()));
            }
            None => draft.error(file.at(left.offset), message),
        }
    }
}

/// Warns of each non-terminal that is on no left side.
pub(super) fn definitions(draft: &mut Draft, file: &File, productions: &[Production<'_>]) {
    // The grammar would say the same in the terms of trees, and of every use.
    draft.mute("unfilled site");
    let defined: HashSet<_> = productions.iter().map(|production| production.left.text).collect();
    let mut undefined = HashSet::default();
    let mut is_first = true;
    for symbol in productions.iter().flat_map(|production| &production.right) {
        let name = symbol.text;
        if symbol.is_terminal || defined.contains(name) || !undefined.insert(name) {
            continue;
        }
        let (spot, fact) =
            (file.at(symbol.offset), format!("the non-terminal `{name}` has no production"));
        if is_epsilon(name) {
            draft.recurring("epsilon", spot, name, format!("{fact}; {EMPTY}"));
            continue;
        }
        // Only the first is shown.
        let mut advice = String::new();
        if std::mem::take(&mut is_first) {
            advice = suggestion(name, defined.iter().copied());
        }
        if name == "e" {
            advice = format!("; a terminal needs quotes, and {EMPTY}");
        } else if name.parse::<u64>().is_ok() {
            advice = "; a terminal needs quotes, and a probability brackets, in a `.pcfg`".into();
        } else if advice.is_empty() && !name.contains(char::is_uppercase) {
            advice = "; a terminal needs quotes".into();
        }
        draft.recurring("undefined", spot, name, fact + &advice);
    }
}

/// Warns of a right side that is only `'ε'`, unless other words are Greek too.
pub(super) fn quoted_epsilon(draft: &mut Draft, file: &File, productions: &[Production<'_>]) {
    let is_sign = |text: &str| ["ε", "ϵ", "<eps>", "<epsilon>"].contains(&text);
    let mut symbols = productions.iter().flat_map(|production| &production.right);
    let is_greek = |text: &str| !is_sign(text) && text.contains(|c| ('α'..='ω').contains(&c));
    if symbols.any(|symbol| symbol.is_terminal && is_greek(symbol.text)) {
        return;
    }
    for production in productions {
        if let [only] = production.right[..]
            && only.is_terminal
            && is_sign(only.text)
        {
            let message = format!("`'{}'` is a word that a token must match; {EMPTY}", only.text);
            draft.recurring("quoted epsilon", file.at(only.offset), only.text, message);
        }
    }
}
