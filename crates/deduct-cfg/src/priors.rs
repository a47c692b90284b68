//! Each symbol's prior probability, by which a beam compares items of different symbols (Goodman 1997).

use deduct_tag::schema::{Pos, Selection, Step};

use crate::binarised::{Binarised, Symbol};

/// Uses are counted down to this depth, since a grammar's expected depth may be infinite. A rule has
/// two children at most, so no count can overflow.
const LEVELS: usize = 100;

/// For each symbol, the logarithm of how often a random tree is expected to use it. The tree's rules
/// are drawn in proportion to their weights, which need not be probabilities.
pub fn ln_priors(grammar: &Binarised, trees: &Selection) -> Vec<f64> {
    let (mut rules, ln_weight) = (Vec::new(), trees.ln_weights());
    // In a lattice, a production's weight may lie on its word and not on its rule.
    let of_word =
        |symbol| grammar.own_leaf(symbol).map_or(1.0, |leaf| ln_weight(Step::pass(leaf)).exp());
    for first in grammar.symbols() {
        let unary = grammar.unary(first).iter().map(|&(left, child)| (left, child, None));
        let binary = grammar.binary(first).iter().map(|&(left, child, c)| (left, child, Some(c)));
        rules.extend(unary.chain(binary).map(|(left, child, rest)| Rule {
            left,
            first,
            rest,
            weight: ln_weight(child.step(Pos::START)).exp() * of_word(first),
        }));
    }

    // A production's weight may lie on any of its children. So a rest weighs as much as its rule, and a
    // rule with a rest as much as both. A rest is numbered after the one that follows it.
    rules.sort_by_key(|rule| (!grammar.is_rest(rule.left), rule.left));
    let mut totals = vec![0.0; grammar.symbols().len()];
    for rule in &mut rules {
        rule.weight *= rule.rest.map_or(1.0, |rest| totals[rest.index()]);
        totals[rule.left.index()] += rule.weight;
    }

    let at_root: Vec<_> =
        grammar.symbols().map(|s| f64::from(u8::from(grammar.is_start(s)))).collect();
    let mut uses = at_root.clone();
    for _ in 0..LEVELS {
        let above = std::mem::replace(&mut uses, at_root.clone());
        for &Rule { left, first, rest, weight } in rules.iter().filter(|rule| rule.weight > 0.0) {
            let share = above[left.index()] * weight / totals[left.index()];
            [first].into_iter().chain(rest).for_each(|child| uses[child.index()] += share);
        }
    }

    let ln_prior = |symbol: Symbol| {
        // The inside value of a rest or a word has its weight already.
        let counted =
            if grammar.is_rest(symbol) { totals[symbol.index()] } else { of_word(symbol) };
        let prior = uses[symbol.index()] / counted;
        // An item of merit 0 would be pruned however wide the beam is.
        (if prior.is_normal() { prior } else { f64::MIN_POSITIVE }).ln()
    };
    grammar.symbols().map(ln_prior).collect()
}

/// `left` → `first` `rest`.
struct Rule {
    left: Symbol,
    first: Symbol,
    rest: Option<Symbol>,
    weight: f64,
}
