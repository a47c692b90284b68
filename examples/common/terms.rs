//! First-order terms and their unification.

use deduct_core::Field;

#[derive(Clone, Debug, PartialEq, Eq, Hash, Field)]
pub enum Term {
    #[deduct(notation = "X{0}")]
    Variable(usize),
    #[deduct(notation = "{0}{1}")]
    Compound(&'static str, Vec<Term>),
}

use Term::{Compound, Variable};

/// The terms in a text such as `p(f(X)) q a`, where a capital letter is a variable.
pub fn terms(mut text: &'static str) -> Vec<Term> {
    list(&mut text)
}

fn list(text: &mut &'static str) -> Vec<Term> {
    let mut terms = Vec::new();
    loop {
        *text = text.trim_start_matches([' ', ',']);
        let name;
        (name, *text) = text.split_at(text.find([' ', ',', '(', ')']).unwrap_or(text.len()));
        match (name.as_bytes(), text.strip_prefix('(')) {
            ([], _) => {
                *text = text.strip_prefix(')').unwrap_or(text);
                return terms;
            }
            (&[letter @ b'A'..=b'Z'], _) => terms.push(Variable(usize::from(letter - b'A'))),
            (_, None) => terms.push(Compound(name, Vec::new())),
            (_, Some(arguments)) => {
                *text = arguments;
                terms.push(Compound(name, list(text)));
            }
        }
    }
}

impl Term {
    pub fn name(&self) -> Option<&'static str> {
        if let Compound(name, _) = self { Some(name) } else { None }
    }

    fn map(&self, variable: &mut impl FnMut(usize) -> Self) -> Self {
        match self {
            Variable(number) => variable(*number),
            Compound(name, terms) => {
                Compound(name, terms.iter().map(|term| term.map(variable)).collect())
            }
        }
    }

    fn has(&self, variable: usize) -> bool {
        match self {
            Variable(number) => *number == variable,
            Compound(_, terms) => terms.iter().any(|term| term.has(variable)),
        }
    }

    /// The term with a new variable for each of its own, and for all that lies below `depth`.
    pub fn restricted(&self, depth: usize) -> Self {
        fn cut(term: &Term, depth: usize, count: &mut usize) -> Term {
            match term {
                Compound(name, terms) if depth > 0 => {
                    Compound(name, terms.iter().map(|term| cut(term, depth - 1, count)).collect())
                }
                _ => Variable(std::mem::replace(count, *count + 1)),
            }
        }
        cut(self, depth, &mut 0)
    }
}

/// `terms`, once the one at `place` is unified with `other`, which has variables of its own. The
/// variables of the result are numbered in their order.
pub fn unified(terms: &[Term], place: usize, other: &Term) -> Option<Vec<Term>> {
    let mut terms = Vec::from_iter(terms.iter().map(|term| term.map(&mut |k| Variable(2 * k))));
    let mut open = vec![(terms.get(place)?.clone(), other.map(&mut |k| Variable(2 * k + 1)))];
    while let Some(pair) = open.pop() {
        match pair {
            (a, b) if a == b => {}
            (Variable(x), value) | (value, Variable(x)) if !value.has(x) => {
                for term in terms.iter_mut().chain(open.iter_mut().flat_map(|(a, b)| [a, b])) {
                    *term = term.map(&mut |k| if k == x { value.clone() } else { Variable(k) });
                }
            }
            (Compound(f, a), Compound(g, b)) if f == g && a.len() == b.len() => {
                open.extend(a.into_iter().zip(b))
            }
            _ => return None,
        }
    }
    let mut seen = Vec::new();
    let mut renumber = |k| {
        seen.extend((!seen.contains(&k)).then_some(k));
        Variable(seen.iter().take_while(|&&other| other != k).count())
    };
    Some(terms.iter().map(|term| term.map(&mut renumber)).collect())
}

/// Whether some values for the variables of `general` make it `special`.
pub fn subsumes(general: &[Term], special: &[Term]) -> bool {
    fn matches<'a>(
        general: &[Term],
        special: &'a [Term],
        values: &mut Vec<(usize, &'a Term)>,
    ) -> bool {
        general.len() == special.len()
            && general.iter().zip(special).all(|pair| match pair {
                (&Variable(x), value) => {
                    values.push((x, value));
                    values.iter().all(|&(y, other)| x != y || value == other)
                }
                (Compound(f, a), Compound(g, b)) => f == g && matches(a, b, values),
                _ => false,
            })
    }
    matches(general, special, &mut Vec::new())
}
