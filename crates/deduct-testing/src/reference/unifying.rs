//! Whether the features of one derivation unify (Vijay-Shanker & Joshi 1988).

use deduct_tag::NodeKind;

use super::Reference;
use super::readings::Reading;
use super::rewriting::Use;
use super::values::{Value, Values, Variables};

/// The values of the first few trees of a derivation.
#[derive(Clone, Default)]
struct Unified<'a> {
    values: Values<'a>,
    /// For each of those trees, the top and the bottom of each node.
    sides: Vec<Vec<[Value; 2]>>,
}

impl Reference {
    /// Whether some choice of a reading for each tree makes everything unify. Each reading that is
    /// tried is taken off `budget`, and there is no answer if that runs out.
    pub(super) fn unifies(&self, uses: &[Use<'_>], budget: &mut usize) -> Option<bool> {
        let mut stack = vec![Unified::default()];
        while let Some(unified) = stack.pop() {
            let Some(&(tree, _)) = uses.get(unified.sides.len()) else { return Some(true) };
            *budget = budget.checked_sub(tree.readings.len())?;
            let copies = std::iter::repeat_n(unified, tree.readings.len());
            for (unified, reading) in copies.zip(&tree.readings) {
                stack.extend(self.extended(unified, uses, reading));
            }
        }
        Some(false)
    }

    /// Adds the next tree under one of its readings, unless something clashes.
    fn extended<'a>(
        &'a self,
        Unified { mut values, mut sides }: Unified<'a>,
        uses: &[Use<'_>],
        reading: &'a Reading,
    ) -> Option<Unified<'a>> {
        let (user, (tree, attached_at)) = (sides.len(), uses[sides.len()]);
        let own: Vec<_> =
            (0..reading.places).map(|_| [values.anything(), values.anything()]).collect();
        for scope in &reading.scopes {
            let mut variables = Variables::new();
            for (place, [top, bottom]) in scope {
                values.impose(own[*place][0], top, &mut variables)?;
                values.impose(own[*place][1], bottom, &mut variables)?;
            }
        }

        let [root_top, _] = own[tree.root - tree.first];
        let host = attached_at.map(|(owner, site)| sides[owner][site.id - uses[owner].0.first]);
        match host {
            Some([top, _]) => values.unify(root_top, top)?,
            None => values.impose(root_top, &self.start_features, &mut Variables::new())?,
        }
        for (site, &[top, bottom]) in self.nodes[tree.nodes()].iter().zip(&own) {
            if let (NodeKind::Foot, Some([_, below])) = (site.kind, host) {
                values.unify(bottom, below)?;
            }
            let mut sites = uses.iter().filter_map(|&(_, at)| at);
            let is_taken = sites.any(|(owner, other)| (owner, other.id) == (user, site.id));
            if site.kind.takes_adjunction() && !is_taken {
                values.unify(top, bottom)?;
            }
        }
        sides.push(own);
        Some(Unified { values, sides })
    }
}
