//! Answers as JSON lines.

use std::io::{self, Write};

use deduct_parsers::{FeatureClash, Input, Piece, Rejection, Tie, UnknownWord};
use serde_json::{Value, json};

use super::format::Format;
use super::writer::Writer;
use crate::report::{Report, Share, Verdict, place};

/// The clashes of so many analyses of a word are given, as in text.
const ANALYSES: usize = 3;

pub fn write(out: &mut Writer, report: &Report, format: Format) -> io::Result<()> {
    let (input, is_lattice) = (&report.input, report.is_lattice());
    let is_sentence = !is_lattice && !matches!(report.verdict, Verdict::Error(_));
    write!(out, "{{\"line\":{}", report.line)?;
    field(out, "sentence", json!(is_sentence.then(|| input.to_string())))?;
    field(out, "status", json!(report.verdict.name()))?;
    field(out, "derivations", json!(report.count))?;
    if report.is_pruned() {
        field(out, "pruned", json!(true))?;
    }
    if let Some(cause) = report.verdict.cause() {
        field(out, report.verdict.name(), json!(cause))?;
    }
    if let Some(rejection) = &report.rejection {
        field(out, "reason", reason(rejection, input))?;
    }
    if !report.guessed.is_empty() {
        list(out, "guessed", &report.guessed, |out, (index, category)| {
            let (place, word) = (place(input, *index), input.token(*index));
            value(out, json!({ place_name(input): place, "word": word, "category": category }))
        })?;
    }
    if let Some(best) = &report.best {
        list(out, "best", best, |out, derivation| {
            let derived = out.derived(derivation, format.features || format.nodes)?;
            let record = derivation.record().with_derived(&derived).with_path(is_lattice);
            let record = record.with_features(format.features).with_nodes(format.nodes);
            Ok(serde_json::to_writer(out, &record)?)
        })?;
    }
    if !report.ties.is_empty() {
        field(out, "ties", report.ties.iter().map(tie).collect())?;
    }
    if let Some(total) = report.ln_total_weight {
        field(out, "total_weight", json!(total.exp()))?;
        field(out, "ln_total_weight", json!(total))?;
    }
    if let Some(marginals) = &report.marginals {
        list(out, "marginals", marginals, |out, share| value(out, marginal(share, input)))?;
    }
    if !report.notes.is_empty() {
        field(out, "notes", json!(report.notes))?;
    }
    if format.stats {
        field(out, "items", json!(report.statistics.items()))?;
        field(out, "firings", json!(report.statistics.firings()))?;
        field(out, "seconds", json!(report.seconds))?;
    }
    out.put("}\n")
}

fn value(out: &mut Writer, value: Value) -> io::Result<()> {
    Ok(serde_json::to_writer(out, &value)?)
}

/// A field after the first.
fn field(out: &mut Writer, name: &str, content: Value) -> io::Result<()> {
    write!(out, ",\"{name}\":")?;
    value(out, content)
}

/// A field with a long list. As a `Value` it would take many times the room of its text.
fn list<T>(
    out: &mut Writer,
    name: &str,
    elements: &[T],
    write: impl Fn(&mut Writer, &T) -> io::Result<()>,
) -> io::Result<()> {
    write!(out, ",\"{name}\":[")?;
    for (place, element) in elements.iter().enumerate() {
        out.put(if place == 0 { "" } else { "," })?;
        write(out, element)?;
    }
    out.put("]")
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

fn tie((tie, count): &(Tie, Option<String>)) -> Value {
    json!({
        "from": tie.listed().start + 1,
        "to": tie.listed().end,
        "derivations": count,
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
