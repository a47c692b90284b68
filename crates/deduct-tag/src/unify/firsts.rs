//! The projections of trees before anything is attached, memoized.
//!
//! A word constrains only a few strands. In each of the others, all choices for a tree make the same
//! demands, so they share one projection.

use deduct_features::Features;
use smallvec::SmallVec;

use super::Featured;
use super::choices::Choice;
use super::demands::Demands;
use super::projections::{Projection, Projections};
use crate::grammar::{Analysis, TreeId};
use crate::support::{HashMap, IndexMap, IndexSet, id};

id! {
    /// Choices that make the same demands, though their words may differ.
    pub(super) ChoiceClass
}

/// An interned list of ignored features.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Leniency(u32);

/// A tree with the demands on it in one strand, interned. Equal recipes give equal projections.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Recipe(u32);

impl Leniency {
    const NONE: Self = Self(0);
}

/// All that the demands of a choice depend on. Each word has the number of its features.
type ChoiceKey = (TreeId, Option<(usize, usize)>, SmallVec<[(Option<u32>, bool); 2]>);

#[derive(Debug, Default)]
pub(super) struct Firsts {
    analyses: IndexSet<(Features, Vec<String>)>,
    /// The number of each analysis's features, by its address in the grammar, which owns this cache.
    analysis_numbers: HashMap<usize, u32>,
    /// For each class, the recipe of each strand, once those are needed.
    classes: IndexMap<ChoiceKey, Box<[Recipe]>>,
    leniencies: IndexSet<Vec<String>>,
    recipes: IndexSet<Box<[usize]>>,
    projections: HashMap<(Recipe, Leniency), Option<Projection>>,
    boxed_bytes: usize,
    /// A buffer for the recipes of one choice, before they are interned.
    identities: Vec<Vec<usize>>,
}

impl Firsts {
    pub(super) fn bytes(&self) -> usize {
        self.boxed_bytes
            + 20 * (self.analysis_numbers.capacity() + self.projections.capacity())
            + (32 + size_of::<ChoiceKey>()) * self.classes.capacity()
    }

    #[inline]
    pub(super) fn class(&mut self, choice: &Choice<'_>) -> ChoiceClass {
        *choice.class.get_or_init(|| self.class_anew(choice))
    }

    fn class_anew(&mut self, choice: &Choice<'_>) -> ChoiceClass {
        let words = choice.words.iter().map(|&(analysis, capital)| {
            (analysis.map(|analysis| self.analysis_number(analysis)), capital)
        });
        let key = (choice.tree, choice.entry, words.collect());
        let entry = self.classes.entry(key);
        let class = ChoiceClass::new(entry.index());
        entry.or_default();
        class
    }

    fn analysis_number(&mut self, analysis: &Analysis) -> u32 {
        *self.analysis_numbers.entry(std::ptr::from_ref(analysis).addr()).or_insert_with(|| {
            let features = (analysis.features().clone(), analysis.templates().to_vec());
            self.analyses.insert_full(features).0 as u32
        })
    }

    pub(super) fn leniency(&mut self, ignored: &[String]) -> Leniency {
        if ignored.is_empty() {
            return Leniency::NONE;
        }
        let known = self.leniencies.get_index_of(ignored);
        Leniency(1 + known.unwrap_or_else(|| self.leniencies.insert_full(ignored.into()).0) as u32)
    }

    /// The projection for each strand that is unified, unless the choice clashes with its tree.
    pub(super) fn projections(
        &mut self,
        featured: Featured<'_>,
        choice: &Choice<'_>,
        projections: &mut Projections,
    ) -> Option<Vec<Projection>> {
        let (class, leniency) = (self.class(choice).index(), self.leniency(featured.ignored));
        let mut demands = None;
        if self.classes[class].is_empty() {
            let demands = demands.insert(Demands::new(featured, choice));
            self.classes[class] = self.recipes(demands);
        }
        let strands = &featured.unification.strands;
        let changed: SmallVec<[_; 8]> = featured.ignored.iter().map(|f| strands.of(f)).collect();
        let mut firsts = Vec::with_capacity(strands.len());
        for strand in featured.strands() {
            let leniency = if changed.contains(&strand) { leniency } else { Leniency::NONE };
            let key = (self.classes[class][strand.index()], leniency);
            let first = self.projections.entry(key).or_insert_with(|| {
                let demands = demands.get_or_insert_with(|| Demands::new(featured, choice));
                projections.first(demands, strand)
            });
            firsts.push((*first)?);
        }
        Some(firsts)
    }

    fn recipes(&mut self, demands: &Demands<'_>) -> Box<[Recipe]> {
        demands.identify(&mut self.identities);
        let recipe = |identity: &Vec<usize>| {
            self.boxed_bytes += size_of::<Recipe>();
            let index = self.recipes.get_index_of(&**identity).unwrap_or_else(|| {
                self.boxed_bytes += 48 + size_of_val(&**identity);
                self.recipes.insert_full(identity.as_slice().into()).0
            });
            Recipe(index as u32)
        };
        self.identities.iter().map(recipe).collect()
    }
}
