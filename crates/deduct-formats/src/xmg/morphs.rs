//! XMG's morph file.

use std::collections::HashSet;

use deduct_tag::Analysis;
use roxmltree::Node as Element;

use super::features;
use super::xml::{attribute, child, children};
use crate::draft::{Draft, File};
use crate::oddity::Usable;

pub(super) fn read(
    draft: &mut Draft,
    file: &File,
    morphs: &[Element<'_, '_>],
    lemmas: &[Element<'_, '_>],
) {
    let key = |&lemma: &_| Some((attribute(lemma, "name").ok()?, attribute(lemma, "cat").ok()?));
    let known: HashSet<_> = lemmas.iter().filter_map(key).collect();
    for &morph in morphs {
        let (word, spot) =
            (morph.attribute("lex").unwrap_or_default(), file.at(morph.range().start));
        if child(morph, "lemmaref").is_none() {
            let message = format!("`{word}` has no `lemmaref`, so it selects nothing");
            draft.recurring("bare morph", spot, word, message);
        }
        for reference in children(morph, "lemmaref") {
            let (form, analysis) = match analysis(morph, reference) {
                Ok(read) => read,
                Err(oddity) => {
                    draft.skip(file, "an analysis of", word, oddity);
                    continue;
                }
            };
            let (lemma, category) = (analysis.lemma(), analysis.category());
            if !known.is_empty() && !known.contains(&(lemma.into(), category.into())) {
                let message = format!(
                    "`{word}` refers to a lemma `{lemma}` of category `{category}`, but there is none"
                );
                draft.recurring("unknown lemma", file.at(reference.range().start), lemma, message);
            }
            draft.analysis(form, analysis, spot);
        }
    }
}

fn analysis(morph: Element<'_, '_>, reference: Element<'_, '_>) -> Usable<(String, Analysis)> {
    let analysis = Analysis::new(attribute(reference, "name")?, attribute(reference, "cat")?);
    let features = features::read(child(reference, "fs"), "")?;
    Ok((attribute(morph, "lex")?, analysis.with_features(features)))
}
