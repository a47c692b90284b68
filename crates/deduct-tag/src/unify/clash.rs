//! A feature clash, in the form that is reported to the user.

use std::fmt;

use deduct_features::Names;

use super::Featured;
use super::choices::Choice;
use super::states::States;
use super::walk::{Fault, Occasion};
use crate::derivation::Derivation;
use crate::grammar::Address;
use crate::support::IndexSet;

/// How many of the demands that set an entry apart are shown to identify it.
const DEMANDS: usize = 3;

/// Where the features of a derivation fail to unify.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FeatureClash {
    derivation: Derivation,
    tree: String,
    address: Address,
    label: String,
    occasion: String,
    feature: String,
    values: [String; 2],
    pub(super) analysis: Option<(Vec<usize>, String)>,
    pub(super) others: Vec<FeatureClash>,
}

impl FeatureClash {
    pub(super) fn new(
        featured: Featured<'_>,
        derivation: &Derivation,
        fault: &Fault,
        states: &mut States,
    ) -> Self {
        let (node, names) = (featured.grammar.node(fault.node), &featured.unification.names);
        let occasion = match fault.occasion {
            Occasion::Attached(child) => {
                let name = derivation.nodes().nth(child).map_or("", |child| child.tree().name());
                format!("the tree `{name}` that is attached there")
            }
            Occasion::Bottom => "the node's bottom, with nothing adjoined,".into(),
            Occasion::Start => "a whole sentence".into(),
            Occasion::Entry => "its lexical entry".into(),
        };
        Self {
            derivation: derivation.clone(),
            tree: node.tree_name().into(),
            address: node.address(),
            label: node.label().into(),
            occasion,
            feature: fault.clash.path(names).join("."),
            values: values(fault, names, states),
            analysis: None,
            others: Vec::new(),
        }
    }

    /// The derivation, which would be one if there were no features.
    pub fn derivation(&self) -> &Derivation {
        &self.derivation
    }

    /// The name of the tree.
    pub fn tree(&self) -> &str {
        &self.tree
    }

    /// The address of the node.
    pub fn address(&self) -> &Address {
        &self.address
    }

    /// The label of the node.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// The feature, as a path such as `agr.num`.
    pub fn feature(&self) -> &str {
        &self.feature
    }

    /// The node's value, and the one that does not unify with it.
    pub fn values(&self) -> [&str; 2] {
        [&self.values[0], &self.values[1]]
    }

    /// If the clash depends on how a word is analysed: the indexes of the tokens of that word's tree,
    /// counted from 0, and the analysis under which this is the clash.
    pub fn analysis(&self) -> Option<(&[usize], &str)> {
        self.analysis.as_ref().map(|(tokens, analysis)| (&tokens[..], &analysis[..]))
    }

    /// The clashes of the same derivation under the word's other [analyses](Self::analysis), those
    /// that come closest to unifying first.
    pub fn others(&self) -> &[Self] {
        &self.others
    }
}

impl fmt::Display for FeatureClash {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { tree, address, label, occasion, feature, values: [own, other], .. } = self;
        write!(
            f,
            "at node {address} (`{label}`) of tree `{tree}`, `{feature}` is `{own}`, but {occasion} has `{other}`"
        )
    }
}

/// The two values of a fault. Where only one side varies with the lexical choices, it has them all.
fn values(fault: &Fault, names: &Names, states: &mut States) -> [String; 2] {
    let mut values = fault.clash.values(names);
    let variants = fault.variants(states);
    let variants = variants.iter().filter(|clash| clash.path(names) == fault.clash.path(names));
    let variants: Vec<_> = variants.map(|clash| clash.values(names)).collect();
    for side in [1, 0] {
        let comparable = variants.iter().filter(|each| each[1 - side] == values[1 - side]);
        let alternatives: IndexSet<_> = comparable.map(|each| each[side].as_str()).collect();
        if alternatives.len() > 1 {
            let atoms: IndexSet<_> = alternatives.iter().flat_map(|each| each.split('|')).collect();
            values[side] = Vec::from_iter(atoms).join("|");
            break;
        }
    }
    values
}

impl Featured<'_> {
    /// What tells `choice` from the rest of `all`: its words' analyses, or else its entry.
    pub(super) fn describe(self, choice: &Choice<'_>, all: &[Choice<'_>]) -> String {
        let own = analyses(choice);
        if all.iter().any(|other| analyses(other) != own) {
            return own;
        }
        let others: Vec<_> = all.iter().map(|other| self.demands(other)).collect();
        let mut demands = self.demands(choice);
        // The demands that the fewest other choices share identify this one best.
        let sharers =
            |demand: &String| others.iter().filter(|other| other.contains(demand)).count();
        demands.retain(|demand| sharers(demand) < all.len());
        demands.sort_by_cached_key(sharers);
        let more = if demands.len() > DEMANDS { " & …" } else { "" };
        demands.truncate(DEMANDS);
        if demands.is_empty() {
            "the plain entry".into()
        } else {
            format!("the entry with {}{more}", demands.join(" & "))
        }
    }

    /// The features and templates of a choice's entry.
    fn demands(self, choice: &Choice<'_>) -> Vec<String> {
        let Some((number, _)) = choice.entry else { return Vec::new() };
        let entry = &self.grammar.entries()[number];
        let sides = entry.equations().iter().flat_map(|each| [each.top(), each.bottom()]);
        let features = sides.filter(|side| !side.is_empty()).map(ToString::to_string);
        features.chain(entry.templates().iter().cloned()).collect()
    }
}

/// The analyses of a choice's words, much as `.dtag` writes them.
fn analyses(choice: &Choice<'_>) -> String {
    let mut parts = Vec::new();
    for analysis in choice.words.iter().filter_map(|word| word.0) {
        let mut text = format!("{}/{}", analysis.lemma(), analysis.category());
        if !analysis.features().is_empty() {
            text += &format!(" {}", analysis.features());
        }
        text.extend(analysis.templates().iter().map(|name| format!(" & {name}")));
        parts.push(text);
    }
    if parts.is_empty() { "the word itself".into() } else { parts.join(", ") }
}
