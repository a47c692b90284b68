//! Combinatory categorial grammar with application and composition. Categories are trees, so these
//! items are not `Copy`, and whole categories serve as join keys.

use std::rc::Rc;

use deduct_core::{Engine, Field, Item, Position, Rule, Schema, rules};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Field)]
enum Category {
    #[deduct(notation = "{0}")]
    Atom(&'static str),
    #[deduct(notation = "({0}/{1})")]
    Forward(Rc<Category>, Rc<Category>),
    #[deduct(notation = "({0}\\{1})")]
    Backward(Rc<Category>, Rc<Category>),
}

use Category::{Atom, Backward, Forward};

#[derive(Clone, Debug, PartialEq, Eq, Hash, Item)]
struct Span(Rc<Category>, Position, Position);

/// The categories of each word.
struct Ccg<'a>(&'a [Vec<Rc<Category>>]);

/// X and Y, if the category is X/Y.
fn forward(category: &Category) -> Option<(Rc<Category>, Rc<Category>)> {
    if let Forward(x, y) = category { Some((x.clone(), y.clone())) } else { None }
}

/// X and Y, if the category is X\Y.
fn backward(category: &Category) -> Option<(Rc<Category>, Rc<Category>)> {
    if let Backward(x, y) = category { Some((x.clone(), y.clone())) } else { None }
}

impl Schema for Ccg<'_> {
    type Item = Span;
    type Label = ();

    fn rules(&self) -> impl Rule<Span> {
        rules! {
            Lexicon: (i, word) in Position::each(self.0), x in word => Span(x.clone(), i, i + 1);

            ">": Span(f, i, k), (x, y) = forward(&f)?, Span(y, k, j) => Span(x, i, j);

            "<": Span(y, i, k), Span(f, k, j), (x, y) = backward(&f)? => Span(x, i, j);

            ">B": Span(f, i, k), (x, y) = forward(&f)?, Span(g, k, j), (y, z) = forward(&g)?
                => Span(Forward(x, z).into(), i, j);

            "<B": Span(g, i, k), (y, z) = backward(&g)?, Span(f, k, j), (x, y) = backward(&f)?
                => Span(Backward(x, z).into(), i, j);
        }
    }

    fn is_goal(&self, Span(category, i, j): &Span) -> bool {
        (&**category, i.index(), j.index()) == (&Atom("S"), 0, self.0.len())
    }
}

fn main() -> Result<(), deduct_core::EvaluationError> {
    let (s, np) = (Rc::new(Atom("S")), Rc::new(Atom("NP")));
    let vp = Rc::new(Backward(s, np.clone()));
    let (might, like) = (Forward(vp.clone(), vp.clone()).into(), Forward(vp, np.clone()).into());
    let sentence = [vec![np.clone()], vec![might], vec![like], vec![np]];
    println!(
        "`Kim might like owls` has {} derivations",
        Engine::new().run(&Ccg(&sentence)).proofs()?.forest().count()
    );
    Ok(())
}

#[cfg(test)]
#[path = "tests/ccg.rs"]
mod tests;
