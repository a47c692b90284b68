//! Answers as JSON lines.

use deduct_parsers::{
    Derivation, DerivedNode, FeatureClash, Marginal, Piece, Rejection, Term, Tie, UnknownWord,
};
use serde_json::{Value, json};

use crate::report::{Report, Verdict};

/// The clashes of so many analyses of a word are given, as in text.
const ANALYSES: usize = 3;

pub fn render(report: &Report, stats: bool, features: bool) -> String {
    let mut record = json!({
        "line": report.line,
        "sentence": report.input.to_string(),
        "status": report.verdict.name(),
        "derivations": report.count.as_ref().map(ToString::to_string),
    });
    if let Verdict::Limit(reason) = &report.verdict {
        record["limit"] = json!(reason);
    }
    if let Some(rejection) = &report.rejection {
        record["reason"] = reason(rejection);
    }
    if !report.guessed.is_empty() {
        let guess = |(index, category): &(usize, String)| json!({ "token": index + 1, "word": report.input.token(*index), "category": category });
        record["guessed"] = report.guessed.iter().map(guess).collect();
    }
    if let Some(best) = &report.best {
        record["best"] = best.iter().map(|each| derivation(each, features)).collect();
    }
    if !report.ties.is_empty() {
        record["ties"] = report.ties.iter().map(tie).collect();
    }
    if let Some(total) = report.ln_total_weight {
        (record["total_weight"], record["ln_total_weight"]) = (json!(total.exp()), json!(total));
    }
    if let Some(marginals) = &report.marginals {
        let marginal = |(tree, marginal): &(String, Marginal)| json!({ "tree": tree, "tokens": marginal.words().iter().map(|word| word + 1).collect::<Value>(), "marginal": marginal.expected_uses() });
        record["marginals"] = marginals.iter().map(marginal).collect();
    }
    if !report.notes.is_empty() {
        record["notes"] = json!(report.notes);
    }
    if stats {
        record["items"] = json!(report.statistics.items());
        record["firings"] = json!(report.statistics.firings());
        record["seconds"] = json!(report.seconds);
    }
    format!("{record}\n")
}

fn derivation(derivation: &Derivation, features: bool) -> Value {
    let derived = derivation.derived();
    let mut record = json!({
        "weight": derivation.weight(),
        "ln_weight": derivation.ln_weight(),
        "derivation": derivation.to_string(),
        "derived": derived.to_string(),
    });
    if features {
        record["features"] =
            derived.nodes().filter(|node| !node.features().is_empty()).map(node_features).collect();
    }
    record
}

fn tie(tie: &Tie) -> Value {
    json!({
        "from": tie.listed().start + 1,
        "to": tie.listed().end,
        "derivations": tie.count().map(ToString::to_string),
    })
}

fn node_features(node: DerivedNode<'_>) -> Value {
    let values = node.features().terms().filter_map(|(path, term)| {
        if let Term::Atoms(atoms) = term { Some((path.join("."), json!(atoms))) } else { None }
    });
    json!({ "address": node.address().to_string(), "label": node.label(), "values": values.collect::<Value>() })
}

fn reason(rejection: &Rejection) -> Value {
    let word = |word: &UnknownWord| json!({ "token": word.index() + 1, "word": word.word(), "suggestion": word.suggestion() });
    let piece = |piece: &Piece| json!({ "from": piece.tokens().start + 1, "to": piece.tokens().end, "text": piece.text(), "labels": piece.labels() });
    match rejection {
        Rejection::UnknownWords(words) => {
            json!({ "kind": "unknown-word", "words": words.iter().map(word).collect::<Value>() })
        }
        Rejection::NoStructure(pieces) => {
            json!({ "kind": "no-structure", "pieces": pieces.iter().map(piece).collect::<Value>() })
        }
        Rejection::FeatureClash(Some(clash)) => {
            let mut record = with_clash(json!({ "kind": "feature-clash" }), clash);
            record["derivation"] = json!(clash.derivation().to_string());
            if clash.analysis().is_some() {
                let all = std::iter::once(&**clash).chain(clash.others());
                record["analyses"] = all.take(ANALYSES).filter_map(analysis).collect();
            }
            record
        }
        _ => json!({ "kind": "feature-clash" }),
    }
}

fn analysis(clash: &FeatureClash) -> Option<Value> {
    let (tokens, analysis) = clash.analysis()?;
    let tokens: Value = tokens.iter().map(|index| index + 1).collect();
    Some(with_clash(json!({ "tokens": tokens, "analysis": analysis }), clash))
}

fn with_clash(mut record: Value, clash: &FeatureClash) -> Value {
    record["tree"] = json!(clash.tree());
    record["node"] = json!(clash.address().to_string());
    record["label"] = json!(clash.label());
    record["feature"] = json!(clash.feature());
    record["values"] = json!(clash.values());
    record
}
