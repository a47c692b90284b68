//! The limit on memory counts what items own.

use std::rc::Rc;

use deduct_core::{Engine, Field, Item, Limits, Stop, item, rules, schema, unary};

const LIMIT: usize = 2 << 20;

fn engine() -> Engine {
    Engine::new().with_limits(Limits::none().with_memory(LIMIT).with_items(100_000))
}

/// How many items there are when an endless run meets the limit on memory.
fn items_within<I: Item>(make: impl Fn(u32) -> I) -> usize {
    let endless = deduct_core::axiom("Next", || (0..).map(&make));
    let unfinished = engine().explore(&schema::<I, ()>(endless, |_| false)).err().unwrap();
    assert_eq!(unfinished.stop(), Stop::Memory);
    unfinished.items().count()
}

#[test]
fn each_kind_of_field_is_counted() {
    #[derive(Clone, PartialEq, Eq, Hash)]
    struct Foreign(Vec<u32>);

    #[derive(Clone, PartialEq, Eq, Hash, Item)]
    enum Owner {
        List(Vec<u32>),
        Text(u32, Option<String>),
        Nested([Box<(u32, Vec<Vec<u32>>)>; 1]),
        Shared(Rc<[u32]>),
        Opaque(#[deduct(opaque)] Vec<u32>),
    }

    impl Item for Foreign {}

    // Each item owns 40,000 bytes.
    let counts = [
        items_within(|k| Owner::List(vec![k; 10_000])),
        items_within(|k| Owner::Text(k, Some("x".repeat(40_000)))),
        items_within(|k| Owner::Nested([Box::new((k, vec![vec![k; 5000]; 2]))])),
        items_within(|k| Owner::Shared(vec![k; 10_000].into())),
        items_within(|k| Owner::Opaque(vec![k; 10_000])),
        items_within(|k| Foreign(vec![k; 10_000])),
        items_within(|k| (k, vec![k; 10_000])),
    ];
    assert!(counts.iter().all(|count| (50..=55).contains(count)), "{counts:?}");
}

#[test]
fn what_items_share_is_counted_once() {
    #[derive(Clone, PartialEq, Eq, Hash, Field)]
    struct Table(Vec<u8>);

    #[derive(Clone, PartialEq, Eq, Hash, Item)]
    struct Sharer(u32, Rc<Table>);

    let table = Rc::new(Table(vec![0; 1000]));
    assert!(items_within(|k| Sharer(k, table.clone())) > 20_000);
}

#[test]
fn so_are_the_copies_in_a_joins_index() {
    #[derive(Clone, PartialEq, Eq, Hash, Item)]
    struct Form(u32, Vec<u32>);

    let grow =
        || unary("Grow", item(|form: &Form| Some(form.0 + 1)), |k| Some(Form(k, vec![k; 10_000])));
    let start = || rules!(Start: => Form(0, Vec::new()) @ ());
    let join = rules!(Join: Form(k, a), Form(k, b), if a.len() != b.len() => Form(k, a));
    let alone = engine().explore(&schema((start(), grow()), |_| false)).err().unwrap();
    let joined = engine().explore(&schema((start(), grow(), join), |_| false)).err().unwrap();
    assert!(alone.items().count() > 50 && joined.items().count() < 22);
}

#[test]
fn an_opaque_field_need_not_be_hashed() {
    #[derive(Clone, Item)]
    struct Scored(u32, #[deduct(opaque)] f64);

    impl PartialEq for Scored {
        fn eq(&self, other: &Self) -> bool {
            self.0 == other.0
        }
    }

    impl Eq for Scored {}

    impl std::hash::Hash for Scored {
        fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
            self.0.hash(state);
        }
    }

    assert!(
        engine()
            .recognize(&schema::<_, ()>(rules!(One: => Scored(1, 0.5)), |_| true))
            .unwrap()
            .is_accepted()
    );
}
