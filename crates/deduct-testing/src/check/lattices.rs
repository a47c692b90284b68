//! A lattice against its paths, each parsed as a sentence.

use std::collections::BTreeMap;
use std::sync::Arc;

use deduct_tag::{Count, Derivation, Input, Lattice, Parse, Parser, TagSchema, TreeId};
use indexmap::IndexMap;

use super::recognizer::variants;
use super::{Check, Failure, Level, Report, Trial};
use crate::random::Random;

/// The longest sentence that a lattice is made around, unless a shorter length is set.
const MAX_LENGTH: usize = 6;
/// A lattice gets no further arc once it has so many paths.
const ENOUGH_PATHS: usize = 12;
/// More derivations than this are counted and weighed, but not listed.
const MOST_LISTED: u128 = 200;

impl Check {
    /// Checks that on a lattice `schema` finds just what it finds on all its paths together: the verdict,
    /// the count, each derivation with its path and weight, the best weights, the total and the marginals.
    ///
    /// Each sentence gets further arcs, empty ones among them, further final states, and costs. A schema that
    /// does not [admit lattices](TagSchema::admits_lattices) counts as refusing each grammar.
    pub fn exact_on_lattices(&self, schema: impl TagSchema + 'static) -> Result<Report, Failure> {
        let schema: Arc<dyn TagSchema> = Arc::new(schema);
        let check = self.clone().with_max_length(self.max_length().min(MAX_LENGTH));
        let report = Report { level: Some(Level::Derivations), ..Report::default() };
        check.run_with(report, self.grammars.features != Some(false), &|grammar, sentence, _| {
            if !schema.admits_lattices() {
                return Err(Trial::Refused);
            }
            let lattice = around(sentence, &self.grammars.alphabet, grammar.nodes().len());
            let mut is_partial = false;
            for (name, parser) in variants(grammar, &schema)? {
                is_partial |= compare(&parser, &lattice).map_err(|trial| match trial {
                    Trial::Failed(findings) => Trial::Failed(
                        [format!("{name}, on this lattice:"), text(&lattice), findings.concat()]
                            .into(),
                    ),
                    other => other,
                })?;
            }
            Ok(is_partial)
        })
    }
}

/// A lattice with `sentence` as one path. It depends on the case alone, so that the case can shrink.
fn around(sentence: &Input, alphabet: &[String], salt: usize) -> Lattice {
    let stir = |seed: u64, byte| Random(seed ^ u64::from(byte)).next();
    let mut random = Random(sentence.to_string().bytes().fold(salt as u64, stir));
    let mut words: Vec<_> = sentence.tokens().map(Some).collect();
    for _ in 0..random.below(3) {
        words.insert(random.below(words.len() + 1), None);
    }
    // The state after the last has no way to a final one, unless it becomes one.
    let last = words.len();
    let mut arcs: Vec<_> = words.iter().enumerate().map(|(k, &word)| (k, k + 1, word)).collect();
    let mut finals = vec![last];
    let mut lattice = shuffled(&arcs, &finals, &mut random);
    for _ in 0..8 {
        if paths(&lattice).len() >= ENOUGH_PATHS {
            break;
        }
        let from = random.below(last + 1);
        let to = from + 1 + random.below(2) * random.below(last + 1 - from);
        match random.below(8) {
            0 | 1 => arcs.extend(random.pick(&arcs).copied()),
            2 | 3 => arcs.push((from, to, None)),
            4 if !finals.contains(&from) => finals.push(from),
            5 if !finals.contains(&to) => finals.push(to),
            _ => arcs.push((from, to, random.pick(alphabet).map(String::as_str))),
        }
        lattice = shuffled(&arcs, &finals, &mut random);
    }
    lattice
}

/// Gives the arcs another order and costs, and the states other numbers.
fn shuffled(
    arcs: &[(usize, usize, Option<&str>)],
    finals: &[usize],
    random: &mut Random,
) -> Lattice {
    let (mask, mut arcs) = (random.next() % 64, arcs.to_vec());
    (1..arcs.len()).for_each(|k| arcs.swap(k, random.below(k + 1)));
    let name = |state: usize| state as u64 ^ mask;
    let mut cost = || [0.0, 0.0, 0.25, 0.5, 1.125, -0.75, 3.0, 900.0][random.below(8)];
    let mut builder = Lattice::builder(name(0));
    for (from, to, word) in arcs {
        match word {
            Some(word) => builder.arc(name(from), name(to), word, cost()),
            None => builder.empty_arc(name(from), name(to), cost()),
        };
    }
    finals.iter().for_each(|&state| _ = builder.final_state(name(state), cost()));
    builder.build().unwrap_or_else(|_| unreachable!("each arc leads forwards"))
}

/// Each path's arcs, and its cost.
fn paths(lattice: &Lattice) -> Vec<(Vec<usize>, f64)> {
    let (mut all, mut open) = (Vec::new(), vec![(lattice.start(), Vec::new(), 0.0)]);
    while let Some((state, arcs, cost)) = open.pop() {
        let ends = lattice.final_states().filter(|end| end.0 == state);
        all.extend(ends.map(|(_, end)| (arcs.clone(), cost + end)));
        for (number, arc) in lattice.arcs().iter().enumerate().filter(|(_, a)| a.from() == state) {
            open.push((arc.to(), [&arcs[..], &[number]].concat(), cost + arc.cost()));
        }
    }
    all
}

/// OpenFst's text form, in which the start's lines come first.
fn text(lattice: &Lattice) -> String {
    let arcs = lattice.arcs().iter().map(|arc| {
        let word = arc.word().unwrap_or("<eps>");
        (arc.from(), format!("{} {} {word} {}\n", arc.from(), arc.to(), arc.cost()))
    });
    let finals = lattice.final_states().map(|(state, cost)| (state, format!("{state} {cost}\n")));
    let mut lines: Vec<_> = arcs.chain(finals).collect();
    lines.sort_by_key(|line| line.0 != lattice.start());
    lines.into_iter().map(|line| line.1).collect()
}

/// One path, parsed.
struct Path<'a> {
    arcs: Vec<usize>,
    /// Those with a word.
    word_arcs: Vec<usize>,
    cost: f64,
    parse: &'a Parse,
}

/// Says whether a forest was partial, so that only verdicts were compared.
fn compare(parser: &Parser, lattice: &Lattice) -> Result<bool, Trial> {
    let word = |&arc: &usize| lattice.arcs()[arc].word();
    let sentence = |arcs: &[usize]| Input::from_tokens(arcs.iter().filter_map(word));
    let (all, mut parses) = (paths(lattice), IndexMap::new());
    for (arcs, _) in &all {
        if !parses.contains_key(&sentence(arcs)) {
            parses.insert(sentence(arcs), parser.parse(sentence(arcs))?);
        }
    }
    let paths = all.into_iter().map(|(arcs, cost)| Path {
        word_arcs: arcs.iter().copied().filter(|arc| word(arc).is_some()).collect(),
        parse: &parses[&sentence(&arcs)],
        arcs,
        cost,
    });
    let paths: Vec<_> = paths.filter(|path| path.parse.is_accepted()).collect();

    let parse = parser.parse(lattice)?;
    same("the verdict", parse.is_accepted(), !paths.is_empty())?;
    same("the verdict alone", parser.recognize(lattice)?.is_accepted(), !paths.is_empty())?;
    let counts: Option<Vec<_>> = paths.iter().map(|path| path.parse.count()).collect();
    let (Some(count), Some(counts)) = (parse.count(), counts) else { return Ok(true) };
    same("the count alone", parser.count(lattice)?.value(), Ok(count))?;
    if counts.iter().any(|count| count.is_infinite()) {
        same("the count", count, &Count::INFINITE)?;
    } else {
        let sum = counts.iter().try_fold(0, |sum, count| count.to_u128()?.checked_add(sum));
        same("the count", count.to_u128(), sum)?;
    }
    if count.to_u128().is_some_and(|count| count <= MOST_LISTED) {
        compare_derivations(&parse, &paths)?;
    }
    compare_best(parser, &parse, &paths)?;
    compare_totals(parser, &parse, &paths).map(|()| false)
}

fn compare_derivations(parse: &Parse, paths: &[Path<'_>]) -> Result<(), Trial> {
    let describe = |arcs: &[usize], derivation: &Derivation| {
        format!("arcs {arcs:?}, `{}`: {derivation} {}", derivation.input(), derivation.derived())
    };
    let mut expected = BTreeMap::new();
    for path in paths {
        let weighed = |own| (describe(&path.arcs, &own), own.ln_weight() - path.cost);
        expected.extend(path.parse.derivations().map(weighed));
    }
    for derivation in parse.derivations() {
        let found = describe(derivation.path(), &derivation);
        let Some(ln_weight) = expected.remove(&found) else {
            return Err(Trial::Failed(vec![format!("no path gives, or gives again, {found}")]));
        };
        close(&format!("ln of the weight of {found}"), derivation.ln_weight(), ln_weight)?;
    }
    same("a missing derivation", None, expected.keys().next())
}

fn compare_best(parser: &Parser, parse: &Parse, paths: &[Path<'_>]) -> Result<(), Trial> {
    let mut expected = Vec::new();
    for path in paths {
        let Ok(best) = path.parse.best(4) else { return Ok(()) };
        expected.extend(best.iter().map(|derivation| derivation.ln_weight() - path.cost));
    }
    expected.sort_by(|a, b| b.total_cmp(a));
    expected.truncate(4);
    let best = parse.best(4).unwrap_or_default();
    same("the number of best derivations", best.len(), expected.len())?;
    for (derivation, &expected) in best.iter().zip(&expected) {
        close("ln of one of the best weights", derivation.ln_weight(), expected)?;
    }
    let alone = parser.best(parse.input())?;
    let alone = alone.value().ok().and_then(Option::as_ref);
    same("a best derivation alone", alone.is_some(), !expected.is_empty())?;
    let Some(alone) = alone else { return Ok(()) };
    same("an accepted path", paths.iter().any(|path| path.arcs == alone.path()), true)?;
    close("ln of the best weight alone", alone.ln_weight(), expected[0])
}

fn compare_totals(parser: &Parser, parse: &Parse, paths: &[Path<'_>]) -> Result<(), Trial> {
    let (mut totals, mut marginals) = (Vec::new(), Vec::new());
    for path in paths {
        // Without marginals a total is missing or critical, and then right to a few digits only.
        let (Ok(total), Ok(own)) = (path.parse.ln_total_weight(), path.parse.marginals()) else {
            return Ok(());
        };
        totals.push(total - path.cost);
        marginals.push(own);
    }
    let top = totals.iter().copied().fold(f64::NEG_INFINITY, f64::max);
    let total = top + totals.iter().map(|total| (total - top).exp()).sum::<f64>().ln();
    close("ln of the total weight", parse.ln_total_weight().unwrap_or(f64::NAN), total)?;
    let alone = parser.ln_total_weight(parse.input())?;
    close("ln of the total weight alone", *alone.value().unwrap_or(&f64::NAN), total)?;

    // For each tree on some arcs: its expected uses in the lattice, and in the paths.
    let mut uses = BTreeMap::<(TreeId, Vec<usize>), [f64; 2]>::new();
    for marginal in parse.marginals().unwrap_or_default() {
        let arcs = marginal.words().iter().filter_map(|&token| parse.input().arc(token));
        uses.entry((marginal.tree(), arcs.collect())).or_default()[0] += marginal.expected_uses();
    }
    for ((path, own_total), marginals) in paths.iter().zip(totals).zip(marginals) {
        for marginal in marginals {
            let arcs = marginal.words().iter().map(|&token| path.word_arcs[token]);
            uses.entry((marginal.tree(), arcs.collect())).or_default()[1] +=
                marginal.expected_uses() * (own_total - total).exp();
        }
    }
    uses.into_iter().try_for_each(|((tree, arcs), [found, expected])| {
        let tree = parser.grammar().tree(tree).name();
        close(&format!("the marginal of `{tree}` on the arcs {arcs:?}"), found, expected)
    })
}

fn same<T: PartialEq + std::fmt::Debug>(what: &str, found: T, expected: T) -> Result<(), Trial> {
    let differ =
        || Trial::Failed(vec![format!("{what} is {found:?}, and by its paths {expected:?}")]);
    if found == expected { Ok(()) } else { Err(differ()) }
}

fn close(what: &str, found: f64, expected: f64) -> Result<(), Trial> {
    let is_close = (found - expected).abs() <= 1e-6 + 1e-9 * expected.abs();
    if is_close { Ok(()) } else { same(what, found, expected) }
}
