//! Looking a sentence up in the lexicon: which trees its words anchor, and where.

use std::borrow::Cow;

use deduct_core::{Limits, Meter, Stop};
use smallvec::SmallVec;

use crate::grammar::{Entry, Grammar, Lexeme, TreeId};
use crate::support::{HashMap, IndexMap};
use crate::text::{Input, Pos};

/// An elementary tree, with the token under each of its anchors from left to right. A token is named
/// by its index, which in a sentence is the position before it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Anchored {
    pub(crate) tree: TreeId,
    pub(crate) anchors: SmallVec<[Pos; 4]>,
}

/// What an anchored tree will take in a selection, at the least.
const BYTES_PER_TREE: usize = 512;
/// What a reading takes in a [`Lookup`], roughly.
const BYTES_PER_READING: usize = 192;

/// The ways in which a token is looked up.
pub(crate) fn spellings<'a>(
    grammar: &Grammar,
    token: &'a str,
    is_first: bool,
) -> impl Iterator<Item = Cow<'a, str>> + use<'a> {
    let mut letters = token.chars();
    let capital = letters
        .next()
        .filter(|first| is_first && grammar.lowercases_first() && first.is_uppercase());
    let lowered = capital
        .map(|first| first.to_lowercase().chain(letters).collect::<String>())
        .filter(|lowered| lowered != token);
    [Cow::Borrowed(token)].into_iter().chain(lowered.map(Cow::Owned))
}

/// A spelling, or a lemma with its category.
type Reading<'a> = (Cow<'a, str>, Option<&'a str>);

struct Lookup<'a> {
    /// The tokens that have each reading, in the order of the readings' first tokens.
    readings: IndexMap<Reading<'a>, Vec<Pos>>,
    /// The tokens that fall back on the default entries of each category.
    defaults: HashMap<&'a str, Vec<Pos>>,
}

/// The numbers of the entries that anchor a tree in the same way.
pub(crate) type Entries = SmallVec<[u32; 4]>;

/// The trees that the lexicon selects for `input`, each once, in a fixed order.
pub(crate) fn anchor(
    grammar: &Grammar,
    input: &Input,
    limits: &Limits,
) -> Result<Vec<(Anchored, Entries)>, Stop> {
    let mut meter = Meter::new(limits);
    let lookup = Lookup::new(grammar, input, &mut meter)?;
    let limits = meter.limits();
    let tables = grammar.tables();
    let filed =
        lookup.readings.keys().flat_map(|(text, category)| grammar.entries_of(text, *category));
    let mut found = HashMap::<_, Entries>::default();
    let (mut steps, mut uses) = (0u64, 0);
    for number in filed.chain(tables.default_entries.iter().copied()) {
        let entry = &grammar.entries()[number];
        let tokens: SmallVec<[&[Pos]; 4]> =
            entry.lexemes().iter().map(|lexeme| lookup.tokens(lexeme)).collect();
        if tokens.iter().any(|tokens| tokens.is_empty()) {
            continue;
        }
        for tree in grammar.trees_of(entry) {
            let Some(order) = pair(grammar, entry, tree) else { continue };
            let tokens: SmallVec<[&[Pos]; 4]> =
                order.iter().map(|&lexeme| tokens[lexeme]).collect();
            ascending(&tokens, &mut SmallVec::new(), &mut |anchors| {
                if let Some(anchors) = anchors {
                    found
                        .entry(Anchored { tree, anchors: anchors.into() })
                        .or_default()
                        .push(number as u32);
                    uses += 1;
                }
                steps += 1;
                if steps.is_multiple_of(256) {
                    limits.check(steps, found.len() * BYTES_PER_TREE + 8 * uses)
                } else {
                    Ok(())
                }
            })?;
        }
    }
    let mut found: Vec<_> = found.into_iter().collect();
    found.sort_unstable();
    Ok(found)
}

impl<'a> Lookup<'a> {
    fn new(grammar: &'a Grammar, input: &'a Input, meter: &mut Meter) -> Result<Self, Stop> {
        let mut lookup = Self { readings: Default::default(), defaults: Default::default() };
        // Without a lexicon, no word anchors anything.
        for (index, token) in
            input.tokens().enumerate().take_while(|_| !grammar.entries().is_empty())
        {
            let mut readings = Vec::new();
            for spelling in spellings(grammar, token, input.is_first(index))
                .filter(|spelling| grammar.knows(spelling))
            {
                readings.extend(
                    grammar
                        .analyses(&spelling)
                        .iter()
                        .map(|analysis| (analysis.lemma().into(), Some(analysis.category()))),
                );
                readings.push((spelling, None));
            }
            if readings.is_empty() {
                readings.extend(
                    grammar.unknown_category().map(|category| (token.into(), Some(category))),
                );
            }
            meter.hold(2 * size_of::<Pos>() * readings.len())?;
            meter.tick(8 * readings.len(), || BYTES_PER_READING * lookup.readings.len())?;
            let add = |tokens: &mut Vec<Pos>| {
                let position = Pos::new(index);
                tokens.extend((tokens.last() != Some(&position)).then_some(position));
            };
            for (text, category) in readings {
                if let Some(category) =
                    category.filter(|_| grammar.entries_of(&text, category).next().is_none())
                {
                    add(lookup.defaults.entry(category).or_default());
                }
                add(lookup.readings.entry((text, category)).or_default());
            }
        }
        meter.hold(BYTES_PER_READING * lookup.readings.len())?;
        Ok(lookup)
    }

    fn tokens(&self, lexeme: &'a Lexeme) -> &[Pos] {
        let tokens = match lexeme.text() {
            Some(text) => self.readings.get(&(Cow::Borrowed(text), lexeme.category())),
            None => lexeme.category().and_then(|category| self.defaults.get(category)),
        };
        tokens.map_or(&[], Vec::as_slice)
    }
}

impl Grammar {
    /// The numbers of the entries that begin with this word, or with this lemma of a category.
    pub(crate) fn entries_of<'a>(
        &'a self,
        text: &str,
        category: Option<&'a str>,
    ) -> impl Iterator<Item = usize> + use<'a> {
        let filed = self.tables().entries.get(text).into_iter().flatten().copied();
        filed.filter(move |&number| self.entries()[number].lexemes()[0].category() == category)
    }

    /// The trees that `entry`, one of this grammar's, can anchor. Each comes with the lexeme that
    /// fills each of its anchors, from left to right.
    pub fn anchorings<'a>(
        &'a self,
        entry: &'a Entry,
    ) -> impl Iterator<Item = (TreeId, Vec<&'a Lexeme>)> {
        let lexemes = |order: SmallVec<[usize; 4]>| {
            order.into_iter().map(|lexeme| &entry.lexemes()[lexeme]).collect()
        };
        self.trees_of(entry).filter_map(move |tree| Some((tree, lexemes(pair(self, entry, tree)?))))
    }

    /// The trees that `entry` names, directly or through a family.
    pub(crate) fn trees_of<'a>(&'a self, entry: &'a Entry) -> impl Iterator<Item = TreeId> {
        let families = entry
            .families()
            .iter()
            .filter_map(|family| self.tables().families.get(family))
            .flatten();
        entry
            .trees()
            .iter()
            .filter_map(|tree| self.tables().tree_names.get(tree))
            .chain(families)
            .copied()
    }
}

/// Which of the entry's lexemes fills each anchor of `tree`, if they pair off.
pub(crate) fn pair(grammar: &Grammar, entry: &Entry, tree: TreeId) -> Option<SmallVec<[usize; 4]>> {
    let tables = grammar.tables();
    let (anchors, lexemes) = (&tables.trees[tree.index()].anchors, entry.lexemes());
    if anchors.len() != lexemes.len() {
        return None;
    }
    let mut unused: SmallVec<[usize; 4]> = (0..lexemes.len()).collect();
    let fill = anchors.iter().map(|anchor| {
        let name =
            tables.nodes[anchor.index()].name.map(|name| tables.symbols[name.index()].as_str());
        let with_name = |name| unused.iter().position(|&lexeme| lexemes[lexeme].anchor() == name);
        let index = with_name(name).or_else(|| with_name(None))?;
        Some(unused.remove(index))
    });
    fill.collect()
}

/// Reports each way to go on from `chosen` by picking one token from each list, in ascending order.
/// Dead ends are reported too, as `None`, so that the caller can give up.
fn ascending(
    lists: &[&[Pos]],
    chosen: &mut SmallVec<[Pos; 4]>,
    report: &mut impl FnMut(Option<&[Pos]>) -> Result<(), Stop>,
) -> Result<(), Stop> {
    let Some((list, rest)) = lists.split_first() else { return report(Some(chosen)) };
    for &token in &list[list.partition_point(|token| Some(token) <= chosen.last())..] {
        chosen.push(token);
        ascending(rest, chosen, report)?;
        chosen.pop();
    }
    report(None)
}
