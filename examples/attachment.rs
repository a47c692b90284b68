//! Learns from a few bracketed sentences where prepositional phrases attach.
//!
//! Each sentence is parsed once. Each round of training then only weighs its forest anew, and reads the
//! gradient of the log-likelihood off the marginals. Run it with `cargo run --example attachment`.

use std::collections::BTreeMap;
use std::error::Error;

use deduct_parsers::{Cyk, Derivation, Parse, Parser, WeightError, dtag};

/// The brackets enclose the object of the verb. They are model-labelled.
const TRAINING: [&str; 5] = [
    "she saw [ the comet ] with a telescope",
    "Kim saw [ the stars ] with the old telescope",
    "she likes [ the astronomer on the hill ]",
    "Kim saw [ a telescope on the hill ]",
    "she saw [ the astronomer on a hill ] with a telescope",
];
const UNSEEN: [&str; 2] = ["Kim saw the hill with a telescope", "Kim likes the comet on the hill"];

/// The logarithm of the weight of each tree with each preposition. Other trees weigh 1.
#[derive(Default)]
struct Model(BTreeMap<(String, String), f64>);

fn feature(tree: &str, word: Option<&str>) -> Option<(String, String)> {
    tree.ends_with("-pp").then_some((tree.into(), word?.into()))
}

impl Model {
    fn weigh(&self, parse: &Parse) -> Result<Parse, WeightError> {
        parse.ln_weighed(|anchored| {
            let feature = feature(anchored.tree().name(), anchored.tokens().next());
            feature.and_then(|feature| self.0.get(&feature)).copied().unwrap_or(0.0)
        })
    }

    /// One step towards `right`, whose log-probability before that step it returns.
    fn learn(&mut self, parse: &Parse, right: &Derivation) -> Result<f64, WeightError> {
        let (parse, grammar) = (self.weigh(parse)?, parse.selection().grammar());
        let first = |words: &[usize]| parse.input().token(*words.first()?);
        let mut ln_probability = -parse.ln_total_weight()?;
        let mut gradient = Vec::new();
        for own in right.nodes().filter_map(|node| feature(node.tree().name(), first(node.words())))
        {
            ln_probability += self.0.get(&own).unwrap_or(&0.0);
            gradient.push((own, 1.0));
        }
        for marginal in parse.marginals()? {
            let feature = feature(grammar.tree(marginal.tree()).name(), first(marginal.words()));
            gradient.extend(feature.map(|feature| (feature, -marginal.expected_uses())));
        }
        gradient
            .into_iter()
            .for_each(|(own, slope)| *self.0.entry(own).or_default() += 0.5 * slope);
        Ok(ln_probability)
    }
}

/// The sentence with a bracket around the object of its verb.
fn bracketed(derivation: &Derivation) -> String {
    let mut words: Vec<_> = derivation.input().tokens().collect();
    let mut object =
        derivation.root().children().filter(|own| own.site().is_some_and(|s| s.label() == "NP"));
    let (mut open, mut covered) = (Vec::from_iter(object.next_back()), Vec::new());
    while let Some(node) = open.pop() {
        covered.extend_from_slice(node.words());
        open.extend(node.children());
    }
    if let Some((&first, &last)) = covered.iter().min().zip(covered.iter().max()) {
        words.insert(last + 1, "]");
        words.insert(first, "[");
    }
    words.join(" ")
}

/// The model, and the log-likelihood in each round.
fn train(parser: &Parser) -> Result<(Model, Vec<f64>), Box<dyn Error>> {
    let mut corpus = Vec::new();
    for sentence in TRAINING {
        let parse = parser.parse(&sentence.replace(['[', ']'], ""))?;
        let right = parse.derivations().find(|own| bracketed(own) == sentence);
        corpus.push((right.ok_or(format!("no derivation fits `{sentence}`"))?, parse));
    }
    let (mut model, mut rounds) = (Model::default(), Vec::new());
    for _ in 0..10 {
        let each = corpus.iter().map(|(right, parse)| model.learn(parse, right));
        rounds.push(each.sum::<Result<_, _>>()?);
    }
    Ok((model, rounds))
}

fn read(parser: &Parser, model: &Model, sentence: &str) -> Result<String, Box<dyn Error>> {
    let best = model.weigh(&parser.parse(sentence)?)?.best(1)?;
    Ok(bracketed(best.first().ok_or("rejected")?))
}

fn english() -> Result<Parser, Box<dyn Error>> {
    Ok(Parser::new(&dtag::parse(include_str!("english.dtag"))?, Cyk)?)
}

fn main() -> Result<(), Box<dyn Error>> {
    let parser = english()?;
    let (model, rounds) = train(&parser)?;
    println!("log-likelihood in each round: {rounds:.2?}");
    for ((tree, preposition), ln_weight) in &model.0 {
        println!("{tree} with `{preposition}` weighs {:.2}", ln_weight.exp());
    }
    for sentence in UNSEEN {
        println!("{}", read(&parser, &model, sentence)?);
    }
    Ok(())
}

#[test]
fn each_preposition_learns_its_own_attachment() {
    let parser = english().unwrap();
    let (model, rounds) = train(&parser).unwrap();
    assert!(rounds.is_sorted() && rounds[9] > -0.5, "{rounds:?}");
    assert_eq!(
        UNSEEN.map(|sentence| read(&parser, &model, sentence).unwrap()),
        ["Kim saw [ the hill ] with a telescope", "Kim likes [ the comet on the hill ]"]
    );
}
