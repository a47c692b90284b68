//! The two entry points, one for `Verdict` and one for `Steps`, at which a schema's type can be hidden.

use crate::rule::Schema;
use crate::run::{Batches, Consumer, Ended, Merit, Settings, Steps, Verdict, deduce};

/// A [`Schema`], or an [`AnySchema`].
pub trait Runnable {
    type Item;
    type Label: Copy + PartialEq;

    /// Derives every item, and keeps nothing else.
    fn derive_items(&self, settings: &Settings) -> Ended<Self::Item>;

    /// Derives every item, and hands each step to `consumer`.
    fn derive_steps(
        &self,
        settings: &Settings,
        consumer: &mut dyn Consumer<Self::Label>,
        merit: Merit<'_, Self::Item>,
    ) -> Ended<Self::Item>;
}

impl<S: Schema> Runnable for S {
    type Item = S::Item;
    type Label = S::Label;

    fn derive_items(&self, settings: &Settings) -> Ended<S::Item> {
        let verdict = Verdict::new(settings.order);
        deduce(self, verdict, settings.ordered_plan(), &settings.limits, &mut (), None).0
    }

    fn derive_steps(
        &self,
        settings: &Settings,
        consumer: &mut dyn Consumer<S::Label>,
        merit: Merit<'_, S::Item>,
    ) -> Ended<S::Item> {
        let mut steps = Steps::new(settings.order, consumer);
        steps.fired.chunks = (consumer.batches() == Batches::None).then(Vec::new);
        let plan = settings.plan_for(consumer.batches());
        deduce(self, steps, plan, &settings.limits, consumer, merit).0
    }
}

/// A schema whose type and items are hidden. A caller with many schemata then compiles its semirings and
/// forests once, and not for each.
pub trait AnySchema<L> {
    #[doc(hidden)]
    fn count_items(&self, settings: &Settings) -> Ended<()>;

    #[doc(hidden)]
    fn feed_steps(&self, settings: &Settings, consumer: &mut dyn Consumer<L>) -> Ended<()>;
}

impl<S: Schema> AnySchema<S::Label> for S {
    fn count_items(&self, settings: &Settings) -> Ended<()> {
        self.derive_items(settings).erased()
    }

    fn feed_steps(&self, settings: &Settings, consumer: &mut dyn Consumer<S::Label>) -> Ended<()> {
        self.derive_steps(settings, consumer, None).erased()
    }
}

impl<L: Copy + PartialEq> Runnable for dyn AnySchema<L> + '_ {
    type Item = ();
    type Label = L;

    fn derive_items(&self, settings: &Settings) -> Ended<()> {
        self.count_items(settings)
    }

    /// A beam cannot see the items, so only the schema's own merit tells them apart.
    fn derive_steps(
        &self,
        settings: &Settings,
        consumer: &mut dyn Consumer<L>,
        _: Merit<'_, ()>,
    ) -> Ended<()> {
        self.feed_steps(settings, consumer)
    }
}
