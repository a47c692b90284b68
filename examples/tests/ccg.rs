use deduct_testing::Check;
use proptest::collection::{hash_set, vec};
use proptest::prelude::*;
use proptest::sample::select;

use super::*;

/// The category at the root of every derivation, with no chart.
fn roots(words: &[Vec<Rc<Category>>]) -> Vec<Rc<Category>> {
    let mut all = if let [word] = words { word.clone() } else { Vec::new() };
    for k in 1..words.len() {
        let rights = roots(&words[k..]);
        for (left, right) in
            roots(&words[..k]).iter().flat_map(|left| rights.iter().map(move |right| (left, right)))
        {
            match (&**left, &**right) {
                (Forward(x, y), Forward(same, z)) if y == same => {
                    all.push(Forward(x.clone(), z.clone()).into())
                }
                (Backward(y, z), Backward(x, same)) if y == same => {
                    all.push(Backward(x.clone(), z.clone()).into())
                }
                _ => {}
            }
            all.extend(forward(left).filter(|(_, y)| y == right).map(|(x, _)| x));
            all.extend(backward(right).filter(|(_, y)| y == left).map(|(x, _)| x));
        }
    }
    all
}

#[test]
fn it_counts_the_derivations() {
    let category = select(&["S", "S", "NP"][..])
        .prop_map(|atom| Rc::new(Atom(atom)))
        .prop_recursive(2, 4, 2, |inner| {
            (any::<bool>(), inner.clone(), inner).prop_map(|(is_forward, x, y)| {
                Rc::new(if is_forward { Forward(x, y) } else { Backward(x, y) })
            })
        });
    let word = hash_set(category, 3..8).prop_map(|categories| {
        let mut categories = Vec::from_iter(categories);
        // A hash set's order differs between runs.
        categories.sort_by_key(|category| format!("{category:?}"));
        categories
    });
    // A grammar is the categories of each word, and a word is its number.
    let look_up = |lexicon: &[Vec<Rc<Category>>], words: &[usize]| -> Vec<_> {
        words.iter().map(|&word| lexicon[word].clone()).collect()
    };
    let report = Check::new().equivalent_on(
        vec(word, 2..6),
        |lexicon| (2..=lexicon.len()).map(|length| (0..length).collect()).collect(),
        |lexicon, words| {
            Engine::new().prove(&Ccg(&look_up(lexicon, words))).unwrap().forest().count()
        },
        |lexicon, words| {
            let roots = roots(&look_up(lexicon, words));
            (roots.iter().filter(|root| ***root == Atom("S")).count() as u64).into()
        },
    );
    assert!(report.unwrap().accepted() > 50);
}

#[test]
fn it_runs() {
    main().unwrap();
}
