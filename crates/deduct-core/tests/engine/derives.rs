//! What `#[derive(Item)]` gives.

use std::collections::HashSet;
use std::rc::Rc;

use deduct_core::{Engine, Field, Item, Order, Position, rules};
use proptest::prelude::*;

use crate::horn::config;
use crate::notation::schema;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Field)]
enum Side {
    Left,
    Right(bool),
    Both(u8, i32),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Field)]
enum Category {
    Atom(&'static str),
    #[deduct(notation = "({0}/{1})")]
    Forward(Rc<Category>, Rc<Category>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, Item)]
enum Any {
    #[deduct(notation = "[{symbol}, {i}, {j} | {gap}]")]
    Wide {
        symbol: usize,
        i: Position,
        j: Position,
        gap: Option<(Position, Position)>,
    },
    Small(Side, char, [Option<u16>; 2]),
    Owned(Category, Vec<u8>, Position),
    Foreign(#[deduct(opaque)] std::time::Duration),
    Nothing,
}

fn items() -> impl Strategy<Value = Any> {
    // Values just below and at each power of two are those that fit or not.
    let number =
        || (0..40u32, 0..2usize).prop_map(|(bits, below)| (1usize << (bits * bits / 40)) - below);
    let position = move || number().prop_map(Position::new);
    let side = prop_oneof![
        Just(Side::Left),
        any::<bool>().prop_map(Side::Right),
        (0..2u8, number(), any::<bool>())
            .prop_map(|(a, b, minus)| Side::Both(a, if minus { !(b as i32) } else { b as i32 })),
    ];
    let short = move || prop::option::of(number().prop_map(|n| n as u16));
    prop_oneof![
        (number(), position(), position(), prop::option::of((position(), position())))
            .prop_map(|(symbol, i, j, gap)| Any::Wide { symbol, i, j, gap }),
        (side, prop::sample::select(vec!['\0', 'a', '語']), [short(), short()])
            .prop_map(|(a, b, c)| Any::Small(a, b, c)),
        Just(Any::Nothing),
    ]
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn no_two_items_have_one_key(items in prop::collection::vec(items(), 200)) {
        let items = HashSet::<_>::from_iter(items);
        let keys: Vec<_> = items.iter().filter_map(Any::pack).collect();
        prop_assert!(!keys.is_empty() && keys.len() < items.len());
        prop_assert_eq!(keys.iter().collect::<HashSet<_>>().len(), keys.len());
    }
}

#[test]
fn stage_span_and_notation_follow_from_the_fields() {
    let [i, p, q, j] = [1, 2, 3, 400].map(Position::new);
    let atom = |name| Rc::new(Category::Atom(name));
    for (item, is_packed, stage, span, notation) in [
        (
            Any::Wide { symbol: 9000, i, j, gap: Some((p, q)) },
            true,
            400,
            Some(1..400),
            "[9000, 1, 400 | (2, 3)]",
        ),
        (
            Any::Wide { symbol: usize::MAX, i: q, j: p, gap: None },
            false,
            3,
            Some(2..3),
            "[18446744073709551615, 3, 2 | -]",
        ),
        (
            Any::Small(Side::Both(1, -2), 'a', [None, Some(3)]),
            true,
            0,
            None,
            "Small[Both(1, -2), a, [-, 3]]",
        ),
        (
            Any::Owned(Category::Forward(atom("S"), atom("N")), vec![7], p),
            false,
            2,
            Some(2..2),
            "Owned[(Atom(S)/Atom(N)), [7], 2]",
        ),
        (Any::Foreign(std::time::Duration::from_secs(1)), false, 0, None, "Foreign[1s]"),
        (Any::Nothing, true, 0, None, "Nothing"),
    ] {
        assert_eq!(
            (item.pack().is_some(), item.stage(), Item::span(&item)),
            (is_packed, stage, span)
        );
        assert_eq!(Item::notation(&item, &()).unwrap(), notation);
    }
    assert_eq!(Any::POSITIONS, 4);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
struct Cell(u32, Position, Position);

/// Stages that are dense enough to be indexed directly, with symbols that outgrow the index or the key.
#[test]
fn a_dense_stage_holds_each_item_once() {
    let schema = schema!(
        Cell,
        (),
        Cell(0, Position::START, _),
        rules! {
            Scan: i in 0..40, a in 0..12 => Cell(a, Position::new(i), Position::new(i + 1));
            Pair: Cell(0, i, k), Cell(a @ ..12, k, j) => Cell(a, i, j);
            Rare: Cell(a @ 1..3, i, j), if j.index() % 7 == 0 => Cell(a << 4, i, j), Cell(a << 30, i, j);
            Back: {Cell(5, _, j)}, if j.index() == 35 => Cell(11, Position::new(32), Position::new(33));
        }
    );
    let run = |order| Engine::new().with_order(order).prove(&schema).unwrap();
    let (staged, shuffled) = (run(Order::Staged), run(Order::Shuffled(1)));
    let expected = 12 * (40 * 41 / 2) + 4 * (7 + 14 + 21 + 28 + 35);
    assert_eq!(staged.chart().items().collect::<HashSet<_>>().len(), expected);
    assert_eq!(staged.chart().items().count(), expected);
    assert_eq!(Engine::new().recognize(&schema).unwrap().items().count(), expected);
    assert_eq!(staged.forest().count(), shuffled.forest().count());
}
