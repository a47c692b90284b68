//! The features of `.dtag`.

use deduct_tag::{Equation, Features, Term};

use super::scanner::{Scanner, is_atom_char};
use crate::cursor::{Scanned, fault};
use crate::draft::MAX_FEATURE_DEPTH;

/// What may follow `&`.
pub(super) enum Extra {
    Equation(Equation),
    Template(String),
}

impl Scanner<'_> {
    /// Up to two lists in brackets: the top, then the bottom.
    pub(super) fn top_and_bottom(&mut self) -> Scanned<(Features, Features)> {
        Ok((self.features()?, self.features()?))
    }

    /// A list in brackets, if one comes next.
    pub(super) fn features(&mut self) -> Scanned<Features> {
        let mut features = Features::new();
        if self.opens("[") {
            self.feature_list(&mut Vec::new(), &mut features)?;
        }
        Ok(features)
    }

    fn feature_list(&mut self, path: &mut Vec<String>, features: &mut Features) -> Scanned<()> {
        if path.len() >= MAX_FEATURE_DEPTH {
            return fault(
                self.offset,
                format!("the features are nested more than {MAX_FEATURE_DEPTH} deep"),
            );
        }
        let element = |scanner: &mut Self| {
            let named = scanner.peek() != Some('?');
            if named {
                path.push(scanner.atom("a feature")?);
                scanner.space();
                scanner.expect("=")?;
                scanner.space();
            }
            if scanner.eat("[") {
                scanner.feature_list(path, features)?;
            } else {
                features.push(path.iter(), scanner.term()?);
            }
            path.truncate(path.len() - usize::from(named));
            Ok(())
        };
        self.list("]", element).map(drop)
    }

    fn term(&mut self) -> Scanned<Term> {
        if self.eat("?") {
            return self.atom("the name of a variable").map(Term::Variable);
        }
        if self.eat("|") {
            return Ok(Term::Atoms(Vec::new()));
        }
        let mut atoms = vec![self.atom("a value: an atom, `?variable` or `[`")?];
        while self.opens("|") {
            self.space();
            atoms.push(self.atom("an atom")?);
        }
        Ok(Term::Atoms(atoms))
    }

    fn atom(&mut self, what: &str) -> Scanned<String> {
        match self.take_while(is_atom_char) {
            "" => self.name(what),
            atom => Ok(atom.into()),
        }
    }

    /// `node[top][bottom]`, `+[top][bottom]` for the anchor, or the name of a template.
    pub(super) fn extra(&mut self) -> Scanned<Extra> {
        if self.eat("+") {
            return self
                .top_and_bottom()
                .map(|(top, bottom)| Extra::Equation(Equation::of_anchor(top, bottom)));
        }
        let name = self.name("the name of a template, or a node with features")?;
        if !{ *self }.opens("[") {
            return Ok(Extra::Template(name));
        }
        self.top_and_bottom().map(|(top, bottom)| Extra::Equation(Equation::new(name, top, bottom)))
    }

    /// Passes `&` if it comes next, even on a later line.
    pub(super) fn ampersand(&mut self) -> bool {
        let mut ahead = *self;
        ahead.space();
        let found = ahead.eat("&");
        if found {
            ahead.space();
            *self = ahead;
        }
        found
    }

    /// Whether a template's body comes next, and not the next declaration.
    pub(super) fn at_equation(&self) -> bool {
        let mut ahead = *self;
        if self.at_keyword() {
            return ahead.name("").is_ok() && !ahead.line_ends() && ahead.eat("[");
        }
        !ahead.line_ends()
    }

    pub(super) fn equation(&mut self) -> Scanned<Equation> {
        let start = self.offset;
        match self.extra()? {
            Extra::Equation(equation) => Ok(equation),
            Extra::Template(name) => fault(
                start,
                format!("expected features after `{name}`; only entries and forms take templates"),
            ),
        }
    }
}
