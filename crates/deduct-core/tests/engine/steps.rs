//! Which applications are one step.

use deduct_core::{Engine, Rule, Schema, axiom, binary, item, labelled, side, unary};

/// Each atom from 1 to 4 is concluded twice, in a way of its own. One of them is the goal.
struct Twice(u8);

impl Schema for Twice {
    type Item = (u8,);
    type Label = char;

    fn rules(&self) -> impl Rule<(u8,), char> {
        let zero = |&(atom,): &(u8,)| (atom == 0).then_some(((), ()));
        let plain = || unary("Plain", item(zero), |_| [labelled((3,), 'a')]);
        let guarded =
            || binary("Guarded", item(zero), side(zero), |(), (), ()| [labelled((4,), 'a')]);
        let facts = [(0, 'a'), (1, 'a'), (1, 'a'), (2, 'a'), (2, 'b')];
        let facts = axiom("Fact", move || facts.map(|(atom, label)| labelled((atom,), label)));
        (facts, plain(), plain(), guarded(), guarded())
    }

    fn is_goal(&self, &(atom,): &(u8,)) -> bool {
        atom == self.0
    }
}

#[test]
fn a_trace_shows_what_the_count_does() {
    for (goal, count, same_as) in [(1, 1, Some(0)), (2, 2, None), (3, 2, Some(0)), (4, 1, Some(0))]
    {
        assert_eq!(Engine::new().prove(&Twice(goal)).unwrap().forest().count(), count);
        let trace = Engine::new().trace(&Twice(goal)).unwrap();
        let [first, second] = trace.items().iter().find(|item| item.is_goal()).unwrap().steps()
        else {
            panic!("not two steps")
        };
        assert_eq!((first.same_as(), first.is_labelled()), (None, true));
        assert_eq!((second.same_as(), second.is_merged()), (same_as, count == 1));
    }
}
