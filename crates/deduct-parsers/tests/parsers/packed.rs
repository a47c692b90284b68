//! The packed forest, unpacked and compared with the derivations.

use deduct_parsers::{
    Cyk, DerivationNode, Input, Limits, PackedForest, PackedNode, Parse, Parser, SplitSpine, Stop,
    WeightError,
};
use deduct_testing::{Grammars, Language};

use crate::{cases, grammar, parsers};

/// One way through a node: the tree that it begins, what is attached to that, and the weight.
#[derive(Clone, Default)]
struct Unpacked {
    tree: String,
    attached: Vec<String>,
    ln_weight: f64,
}

impl Unpacked {
    fn whole(mut self) -> String {
        self.attached.sort();
        format!("({} {})", self.tree, self.attached.concat())
    }
}

fn unpack(node: PackedNode<'_>, is_whole: bool) -> Vec<Unpacked> {
    let mut all = Vec::new();
    for choice in node.choices() {
        assert_eq!(choice.tree().is_some(), is_whole);
        let tree = choice.tree().map(|own| name(own.tree().name(), own.tokens()));
        let own = Unpacked { tree: tree.unwrap_or_default(), ..Unpacked::default() };
        let mut ways = vec![Unpacked { ln_weight: choice.ln_weight(), ..own }];
        let attached = choice.attachment().map(|attachment| {
            let site = format!("{} {:?}", attachment.site(), attachment.operation());
            let at_site = |tree: Unpacked| Unpacked {
                ln_weight: tree.ln_weight,
                attached: vec![format!("{site}{}", tree.whole())],
                tree: String::new(),
            };
            unpack(attachment.node(), true).into_iter().map(at_site).collect()
        });
        for part in choice.parts().map(|part| unpack(part, false)).chain(attached) {
            let join = |way: &Unpacked, more: &Unpacked| Unpacked {
                tree: way.tree.clone(),
                attached: [&way.attached[..], &more.attached].concat(),
                ln_weight: way.ln_weight + more.ln_weight,
            };
            ways = ways.iter().flat_map(|way| part.iter().map(move |own| join(way, own))).collect();
        }
        all.extend(ways);
    }
    all
}

fn name<'a>(tree: &str, tokens: impl Iterator<Item = &'a str>) -> String {
    format!("{tree}{:?}", tokens.collect::<Vec<_>>())
}

fn describe(node: DerivationNode<'_>, input: &Input) -> String {
    let attached = node.children().map(|child| {
        let (site, operation) = (child.site().unwrap(), child.operation().unwrap());
        format!("{site} {operation:?}{}", describe(child, input))
    });
    let tokens = node.words().iter().map(|&word| input.token(word).unwrap());
    Unpacked {
        tree: name(node.tree().name(), tokens),
        attached: attached.collect(),
        ln_weight: 0.0,
    }
    .whole()
}

/// The total weight, by as many sweeps over the nodes as it takes.
fn total(forest: &PackedForest<'_>) -> f64 {
    let mut inside = vec![0.0; forest.nodes().len()];
    for _ in 0..if forest.is_cyclic() { 300 } else { 1 } {
        for node in forest.nodes() {
            let weight = |own: deduct_parsers::Choice<'_>| {
                own.nodes().map(|part| inside[part.index()]).product::<f64>()
                    * own.ln_weight().exp()
            };
            inside[node.index()] = node.choices().map(weight).sum();
        }
    }
    forest.root().map_or(0.0, |root| inside[root.index()])
}

/// Says whether there were several to compare.
pub fn assert_packs_its_derivations(parse: &Parse, context: &str) -> bool {
    let (forest, count) = (parse.forest().unwrap(), parse.count().unwrap());
    assert_eq!(forest.is_cyclic(), count.is_infinite(), "{context}");
    assert_eq!(forest.root().is_some(), parse.is_accepted(), "{context}");
    let Some(count) = count.to_u128().filter(|_| parse.is_accepted()) else { return false };
    let expected = parse.ln_total_weight().unwrap().exp();
    assert!((total(&forest) - expected).abs() <= 1e-9 * expected, "{context}");
    if count > 200 {
        return false;
    }
    let round = |ln_weight: f64| (ln_weight * 1e6).round() as i64;
    let unpacked = unpack(forest.root().unwrap(), true).into_iter();
    let mut ours: Vec<_> = unpacked.map(|own| (round(own.ln_weight), own.whole())).collect();
    let listed = parse.derivations();
    let mut theirs: Vec<_> =
        listed.map(|own| (round(own.ln_weight()), describe(own.root(), own.input()))).collect();
    ours.sort();
    theirs.sort();
    assert_eq!(ours, theirs, "{context}");
    count > 1
}

#[test]
fn each_schemas_forest_holds_each_derivation_once() {
    let mut ambiguous = 0;
    for seed in 0..cases(60) {
        let kinds = [Grammars::any(), Grammars::wide_split_spine(), Grammars::context_free()];
        let grammar = kinds[seed as usize % 3].clone().with_features(seed % 2 == 0).generate(seed);
        let language = Language::new(&Parser::new(&grammar.without_features(), Cyk).unwrap());
        for sentence in language.samples(6, seed).take(3).map(Result::unwrap) {
            for parser in parsers(&grammar) {
                let Ok(parse) = parser.parse(&sentence) else { continue };
                let context = format!("seed {seed}, {:?}: {sentence}", parser.schema());
                let is_whole = parse.count().is_some();
                ambiguous +=
                    usize::from(is_whole && assert_packs_its_derivations(&parse, &context));
            }
        }
    }
    assert!(ambiguous > 200, "{ambiguous}");
}

#[test]
fn a_cyclic_forest_has_the_total_weight() {
    let trees = r#"
        tree it = (S "a" (S "b"))
        tree left weight 0.2 = (S "" S*@NA)
        tree right weight 0.1 = (S S*@NA "")
        tree loop weight 0.1 = (S@NA S!)"#;
    for parser in parsers(&grammar(trees)) {
        let parse = parser.parse("a b").unwrap();
        let (forest, expected) = (parse.forest().unwrap(), parse.ln_total_weight().unwrap().exp());
        assert!(forest.is_cyclic() && (total(&forest) - expected).abs() < 1e-9, "{parser:?}");
    }
}

#[test]
fn a_forest_stays_small_and_within_the_limits() {
    let trees = grammar("tree a = (S \"a\")\ntree two = (S S! S!)");
    let parser = Parser::new(&trees, Cyk).unwrap();
    let sentence = Input::from_tokens(["a"; 40]);
    let parse = parser.parse(&sentence).unwrap();
    // A span has a node for its trees, one for their splits, and one for each site that it may fill.
    assert!(parse.forest().unwrap().nodes().len() <= 4 * 40 * 41 / 2);

    let cancellation = deduct_parsers::Cancellation::new();
    let parser = parser.with_limits(Limits::none().with_cancellation(cancellation.clone()));
    let parse = parser.parse(&sentence).unwrap();
    cancellation.cancel();
    assert_eq!(parse.forest().err(), Some(WeightError::Stopped(Stop::Cancelled)));
}

#[test]
fn a_partial_parse_has_no_forest() {
    let partial = (0..200).map(|seed| Grammars::split_spine().generate(seed)).find_map(|grammar| {
        let parser = Parser::new(&grammar, SplitSpine).ok()?;
        let language = Language::new(&Parser::new(&grammar, Cyk).ok()?);
        let mut parses = language.samples(6, 0).take(5).flatten().flat_map(|own| parser.parse(own));
        parses.find(|parse| parse.count().is_none())
    });
    assert_eq!(partial.unwrap().forest().err(), Some(WeightError::Partial));
}
