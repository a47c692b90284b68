//! `deduct show`.

use clap::{Args, ValueEnum};
use deduct_parsers::{Diagram, Gallery, Grammar, Rejection, TreeId, nearest};

use crate::corpus::write;
use crate::exit::{Failure, Outcome, Status, tell};
use crate::options::{GrammarOptions, ParserOptions, columns, composed};

/// Draw a grammar's trees, or the best derivation of a sentence
#[derive(Args)]
#[command(after_help = "\
Examples:
  deduct show --grammar english.dtag transitive adverb
  deduct show --grammar stars.pcfg NP 'VP -> V NP'
  deduct show --grammar english.dtag --output latex > trees.tex
  deduct show --grammar english.dtag --sentence 'she saw the comet' --output svg > parse.svg")]
pub struct Show {
    #[command(flatten)]
    grammar: GrammarOptions,

    /// Draw the derived tree and the derivation tree of this sentence
    #[arg(long, value_name = "TEXT", conflicts_with = "names", value_parser = composed())]
    sentence: Option<String>,

    /// The form of the pictures
    #[arg(long, value_enum, default_value_t = Output::Text)]
    output: Output,

    /// The trees or families to draw, or the labels of their roots [default: all trees]
    #[arg(value_parser = composed())]
    names: Vec<String>,

    #[command(flatten)]
    parser: ParserOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Output {
    /// For the terminal
    Text,
    /// One SVG document
    Svg,
    /// Graphviz, one graph a tree
    Dot,
    /// A whole LaTeX document that uses the package forest
    Latex,
}

impl Show {
    pub fn run(self) -> Outcome {
        let grammar = self.grammar.load()?;
        let gallery = match &self.sentence {
            Some(sentence) => self.derivation(&grammar, sentence)?,
            None => self.trees(&grammar)?,
        };
        write(&match self.output {
            Output::Text => gallery.to_text(columns()),
            Output::Svg => gallery.to_svg(),
            Output::Dot => gallery.to_graphviz(),
            Output::Latex => gallery.to_latex(),
        })?;
        Ok(Status::Done)
    }

    fn trees(&self, grammar: &Grammar) -> Result<Gallery, Failure> {
        let mut trees: Vec<_> = grammar.tree_ids().filter(|_| self.names.is_empty()).collect();
        for name in &self.names {
            trees.extend(trees_called(grammar, name).ok_or_else(|| {
                let known = grammar
                    .trees()
                    .iter()
                    .map(|tree| tree.name())
                    .chain(grammar.families().map(|family| family.0));
                let near = nearest(name, known)
                    .map(|near| format!("; did you mean `{near}`?"))
                    .unwrap_or_default();
                Failure::new(
                    Status::BadInput,
                    format_args!("no tree or family is named `{name}`{near}"),
                )
            })?);
        }
        Ok(trees
            .into_iter()
            .map(|tree| grammar.tree(tree))
            .map(|tree| (tree.name(), Diagram::from(tree)))
            .collect())
    }

    fn derivation(&self, grammar: &Grammar, sentence: &str) -> Result<Gallery, Failure> {
        let parse = self.parser.parser(grammar, None)?.parse(grammar.tokenize(sentence))?;
        let ranking = parse.ranking(1).map_err(|error| Failure::new(Status::Limit, error))?;
        let Some(best) = ranking.derivations().first() else {
            let why =
                Rejection::of(&parse).map(|rejection| rejection.to_string()).unwrap_or_default();
            return Err(Failure::new(
                Status::BadInput,
                format_args!("the sentence is rejected, so there is nothing to draw\n{why}"),
            ));
        };
        ranking.ties().iter().for_each(|tie| tell(format_args!("note: {tie}")));
        Ok([
            ("derived tree", Diagram::from(&best.derived())),
            ("derivation tree", Diagram::from(best)),
        ]
        .into_iter()
        .collect())
    }
}

/// The family of this name, or else the tree, or else the trees whose root has it as its label.
fn trees_called(grammar: &Grammar, name: &str) -> Option<Vec<TreeId>> {
    if let Some((_, members)) = grammar.families().find(|family| family.0 == name) {
        return members.iter().map(|tree| grammar.tree_named(tree)).collect();
    }
    if let Some(tree) = grammar.tree_named(name) {
        return Some(vec![tree]);
    }
    let labelled = grammar.tree_ids().filter(|&tree| grammar.root(tree).label() == name);
    Some(Vec::from_iter(labelled)).filter(|trees| !trees.is_empty())
}
