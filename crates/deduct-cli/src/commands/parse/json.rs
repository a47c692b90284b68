//! Answers as JSON lines.

use deduct_parsers::{Derivation, FeatureClash, Input, Piece, Rejection, Tie, UnknownWord};
use serde_json::{Value, json};

use super::format::Format;
use crate::report::{Report, Share, Verdict, place};

/// The clashes of so many analyses of a word are given, as in text.
const ANALYSES: usize = 3;

pub fn render(report: &Report, format: Format) -> String {
    let (input, is_lattice) = (&report.input, report.is_lattice());
    let is_sentence = !is_lattice && !matches!(report.verdict, Verdict::Error(_));
    let mut record = json!({
        "line": report.line,
        "sentence": is_sentence.then(|| input.to_string()),
        "status": report.verdict.name(),
        "derivations": report.count.as_ref().map(ToString::to_string),
    });
    if let Some(cause) = report.verdict.cause() {
        record[report.verdict.name()] = json!(cause);
    }
    if let Some(rejection) = &report.rejection {
        record["reason"] = reason(rejection, input);
    }
    if !report.guessed.is_empty() {
        let guess = |(index, category): &(usize, String)| json!({ place_name(input): place(input, *index), "word": input.token(*index), "category": category });
        record["guessed"] = report.guessed.iter().map(guess).collect();
    }
    if let Some(best) = &report.best {
        let derivation = |each: &Derivation| {
            let record = each.record().with_path(is_lattice);
            json!(record.with_features(format.features).with_nodes(format.nodes))
        };
        record["best"] = best.iter().map(derivation).collect();
    }
    if !report.ties.is_empty() {
        record["ties"] = report.ties.iter().map(tie).collect();
    }
    if let Some(total) = report.ln_total_weight {
        (record["total_weight"], record["ln_total_weight"]) = (json!(total.exp()), json!(total));
    }
    if let Some(marginals) = &report.marginals {
        record["marginals"] = marginals.iter().map(|share| marginal(share, input)).collect();
    }
    if !report.notes.is_empty() {
        record["notes"] = json!(report.notes);
    }
    if format.stats {
        record["items"] = json!(report.statistics.items());
        record["firings"] = json!(report.statistics.firings());
        record["seconds"] = json!(report.seconds);
    }
    format!("{record}\n")
}

fn place_name(input: &Input) -> &'static str {
    if input.lattice().is_some() { "arc" } else { "token" }
}

fn marginal(Share { tree, tokens, expected_uses }: &Share, input: &Input) -> Value {
    let places: Value = tokens.iter().map(|&token| place(input, token)).collect();
    if input.lattice().is_none() {
        return json!({ "tree": tree, "tokens": places, "marginal": expected_uses });
    }
    let words: Value = tokens.iter().map(|&token| input.token(token)).collect();
    json!({ "tree": tree, "arcs": places, "words": words, "marginal": expected_uses })
}

fn tie(tie: &Tie) -> Value {
    json!({
        "from": tie.listed().start + 1,
        "to": tie.listed().end,
        "derivations": tie.count().map(ToString::to_string),
    })
}

fn reason(rejection: &Rejection, input: &Input) -> Value {
    let word = |word: &UnknownWord| json!({ place_name(input): place(input, word.index()), "word": word.word(), "suggestion": word.suggestion() });
    let piece = |piece: &Piece| json!({ "from": piece.tokens().start + 1, "to": piece.tokens().end, "text": piece.text(), "labels": piece.labels() });
    match rejection {
        Rejection::UnknownWords(words) => {
            json!({ "kind": "unknown-word", "words": words.iter().map(word).collect::<Value>() })
        }
        Rejection::NoStructure(pieces) => {
            let mut record = json!({ "kind": "no-structure", "pieces": pieces.iter().map(piece).collect::<Value>() });
            if pieces.iter().any(Piece::ignores_features) {
                record["features_ignored"] = json!(true);
            }
            record
        }
        Rejection::FeatureClash(Some(clash)) => {
            let mut record = with_clash(json!({ "kind": "feature-clash" }), clash);
            let derivation = clash.derivation();
            if input.lattice().is_some() {
                record["sentence"] = json!(derivation.input().to_string());
                record["arcs"] = derivation.path().iter().map(|arc| arc + 1).collect();
            }
            record["derivation"] = json!(derivation.to_string());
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
