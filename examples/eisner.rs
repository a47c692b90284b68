//! Eisner's (1996) O(n³) parser for projective dependency trees, with a weight on each arc.

use deduct_core::semiring::LogProbability;
use deduct_core::{Count, Engine, Item, Position, Rule, Schema, Semiring, rules};

/// Each is given by its first and its last word.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Item)]
pub enum Shape {
    /// A head with all its descendants to the right.
    Right(Position, Position),
    /// A head with all its descendants to the left.
    Left(Position, Position),
    /// An arc to the right, with all that lies between its two words.
    RightArc(Position, Position),
    /// The same to the left.
    LeftArc(Position, Position),
}

use Shape::{Left, LeftArc, Right, RightArc};

/// The number of words. They are numbered from 1, and 0 is the root.
#[derive(Debug)]
pub struct Eisner(pub usize);

impl Schema for Eisner {
    type Item = Shape;
    /// An arc: its head and its dependent.
    type Label = (usize, usize);

    fn rules(&self) -> impl Rule<Shape, (usize, usize)> {
        rules! {
            Word: h in Position::START.through(Position::new(self.0)) => Left(h, h), Right(h, h);

            LinkRight: Right(h, k), Left(k + 1, d) => RightArc(h, d) @ (h.index(), d.index());

            LinkLeft: Right(d, k), Left(k + 1, h), if d != Position::START
                => LeftArc(d, h) @ (h.index(), d.index());

            CompleteRight: RightArc(h, d), Right(d, j) => Right(h, j);

            CompleteLeft: Left(i, d), LeftArc(d, h) => Left(i, h);
        }
    }

    fn is_goal(&self, shape: &Shape) -> bool {
        *shape == Right(Position::START, Position::new(self.0))
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let words = ["ROOT", "owls", "hunt", "small", "mice"];
    let weight = |arc| if [(0, 2), (2, 1), (2, 4), (4, 3)].contains(&arc) { 0.9f64 } else { 0.1 };
    let search = Engine::new().run(&Eisner(4)).best(|arc| -weight(arc).ln())?;
    search
        .proof()
        .into_iter()
        .flat_map(|proof| proof.labels())
        .for_each(|(head, dependent)| println!("{} → {}", words[head], words[dependent]));

    let count = Engine::new().run(&Eisner(4)).values(|_| Count::one())?;
    let total = Engine::new().run(&Eisner(4)).values(|arc| LogProbability::new(weight(arc)))?;
    println!("{} trees of total weight {:.4}", count.total(), total.total().weight());
    Ok(())
}

#[cfg(test)]
#[path = "tests/eisner.rs"]
mod tests;
