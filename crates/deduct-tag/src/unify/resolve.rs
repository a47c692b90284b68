//! The values of one derivation's features.

use deduct_core::{Meter, Stop};
use deduct_features::{Features, Scope, Unifier, Value};

use super::Featured;
use super::choices::Chooser;
use super::demands::Demands;
use super::walk::Walk;
use crate::derivation::Derivation;
use crate::grammar::NodeKind;

/// For each use of a tree, the features of each of its nodes, under the first choices that unify.
/// `meter` is left holding their memory.
pub(crate) fn resolve(
    featured: Featured<'_>,
    derivation: &Derivation,
    meter: &mut Meter,
) -> Result<Option<Vec<Vec<Features>>>, Stop> {
    let (mut unifier, names) = (Unifier::new(), &featured.unification.names);
    let Some(sides) = unify(featured, derivation, &mut unifier, meter) else { return Ok(None) };
    let mut spend = |bytes| meter.hold(bytes).and_then(|()| meter.tick(bytes / 32, || 0));
    let mut resolved = |&[top, _]: &[Value; 2]| unifier.try_resolved(top, names, &mut spend);
    let all = sides.iter().map(|sides| sides.iter().map(&mut resolved).collect());
    all.collect::<Result<_, _>>().map(Some)
}

/// For each use of a tree, the top and the bottom of each of its nodes.
fn unify(
    featured: Featured<'_>,
    derivation: &Derivation,
    unifier: &mut Unifier,
    meter: &Meter,
) -> Option<Vec<Vec<[Value; 2]>>> {
    let (grammar, names) = (featured.grammar, &featured.unification.names);
    let choices = Chooser::new(featured).choices_in(derivation);
    let walk = featured
        .with_states(&meter.limits(), |states| Walk::new(featured, derivation, &choices, states));
    let mut sides = Vec::new();
    for (choices, number) in choices.iter().zip(walk.unifying_choices()?) {
        sides.push(Demands::new(featured, &choices[number]).meet(None, unifier).ok()?);
    }
    unifier
        .describe(sides[0][0][0], grammar.start_features(), names, &mut Scope::default())
        .ok()?;
    for user in derivation.nodes() {
        for (node, &[top, bottom]) in
            grammar.root(user.anchored().tree).preorder().zip(&sides[user.index()])
        {
            match user
                .children()
                .find(|child| child.site().is_some_and(|site| site.id() == node.id()))
            {
                None if node.kind() == NodeKind::Substitution => {}
                None => unifier.unify(top, bottom).ok()?,
                Some(child) => {
                    let tree = child.anchored().tree;
                    let foot = grammar
                        .root(tree)
                        .preorder()
                        .position(|node| node.kind() == NodeKind::Foot);
                    unifier.unify(top, sides[child.index()][0][0]).ok()?;
                    foot.map_or(Ok(()), |foot| {
                        unifier.unify(bottom, sides[child.index()][foot][1])
                    })
                    .ok()?;
                }
            }
        }
    }
    Some(sides)
}
