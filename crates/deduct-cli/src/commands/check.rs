//! `deduct check`.

use clap::Args;
use deduct_parsers::split_spine::{Direction, direction};
use deduct_parsers::{Grammar, NodeKind, Parser};

use crate::corpus::write;
use crate::exit::{Outcome, Status};
use crate::options::{GrammarOptions, schemata_for};

/// Describe a grammar: its size, its unusable trees, and the schemata that admit it
#[derive(Args)]
#[command(after_help = "\
Examples:
  deduct check --grammar english.dtag
  deduct check --grammar xtag-english --narrow")]
pub struct Check {
    #[command(flatten)]
    grammar: GrammarOptions,
}

impl Check {
    pub fn run(self) -> Outcome {
        let (grammar, forbidden) = self.grammar.load_verbosely()?;
        let mut lines = sizes(&grammar);
        let unusable = grammar.unusable_trees();
        lines.push(format!("\ntrees that can never be used: {}", unusable.len()));
        lines.extend(
            unusable
                .iter()
                .map(|(tree, reason)| format!("  {}: {reason}", grammar.tree(*tree).name())),
        );
        if !forbidden.is_empty() {
            lines.push(format!("\nnodes at which narrowing forbade trees: {}", forbidden.len()));
            lines.extend(forbidden.iter().map(|node| format!("  {node}")));
        }
        lines.push("\nschemata:".into());
        for schema in schemata_for(&grammar) {
            let verdict = match (Parser::new(&grammar, schema), schema.admit_whole_forest(&grammar))
            {
                (Err(refusal), _) => format!("refuses: {refusal}"),
                (Ok(_), Err(refusal)) => format!("admits it, but cannot always count: {refusal}"),
                (Ok(_), Ok(())) => "admits it".into(),
            };
            lines.push(format!("  {:14} {verdict}", schema.name()));
        }
        write(&(lines.join("\n") + "\n"))?;
        Ok(Status::Done)
    }
}

fn sizes(grammar: &Grammar) -> Vec<String> {
    let trees =
        |wanted| grammar.tree_ids().filter(|&tree| direction(grammar, tree) == wanted).count();
    let [left, right, wrapping] = [Direction::Left, Direction::Right, Direction::Wrapping]
        .map(|direction| trees(Some(direction)));
    let nodes = |kind| grammar.nodes().filter(|node| node.kind() == kind).count();
    let is_word = |kind| matches!(kind, NodeKind::Word | NodeKind::Anchor);
    let wordless = grammar
        .trees()
        .iter()
        .filter(|tree| !tree.root().preorder().any(|node| is_word(node.kind())))
        .count();
    vec![
        format!("start labels: {}", grammar.start_labels().join(" ")),
        format!(
            "trees: {} ({} initial; {left} left, {right} right and {wrapping} wrapping auxiliary)",
            grammar.trees().len(),
            trees(None)
        ),
        format!("trees without a word: {wordless}"),
        format!(
            "nodes: {} ({} inner, {} anchors, {} substitution, {} feet, {} words, {} empty)",
            grammar.nodes().len(),
            nodes(NodeKind::Inner),
            nodes(NodeKind::Anchor),
            nodes(NodeKind::Substitution),
            nodes(NodeKind::Foot),
            nodes(NodeKind::Word),
            nodes(NodeKind::Empty),
        ),
        format!(
            "lexicon: families {}, entries {}, words {}",
            grammar.families().len(),
            grammar.entries().len(),
            grammar.vocabulary().count()
        ),
    ]
}
