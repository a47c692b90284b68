//! The bracketed trees of `.dtag`.

use deduct_tag::{Constraint, MAX_DEPTH, Node};

use super::scanner::{Scanner, is_name_char};
use crate::cursor::{Scanned, fault, suggestion};
use crate::epsilon::is_epsilon;

impl Scanner<'_> {
    /// Reads a node at `depth`, and adds its offset and those of the nodes below it to `offsets`.
    pub(super) fn node(&mut self, depth: usize, offsets: &mut Vec<usize>) -> Scanned<Node> {
        let start = self.offset;
        if depth > MAX_DEPTH {
            return fault(start, format!("the tree is more than {MAX_DEPTH} levels deep"));
        }
        if self.peek() == Some('"') {
            offsets.push(start);
            return self.word().map(Node::word);
        }
        let bracketed = self.eat("(");
        self.space();
        offsets.push(self.offset);
        let label = self.name(if bracketed {
            "a label"
        } else {
            "a child: `(`, a word in double quotes, or a label"
        })?;
        let name = if self.eat(":") { Some(self.name("the node's name")?) } else { None };
        let leaf: Option<fn(String) -> Node> = match self.peek() {
            Some('!') => Some(Node::substitution),
            Some('*') => Some(Node::foot),
            Some('+') => Some(Node::anchor),
            _ => None,
        };
        match (bracketed, leaf) {
            (true, Some(_)) => {
                return fault(
                    start,
                    format!(
                        "a leaf takes no brackets; write `{label}{}` alone",
                        self.peek().unwrap_or('!')
                    ),
                );
            }
            (false, None) if is_epsilon(&label) => {
                let advice = "write \"\" for the empty word";
                return fault(start, format!("the leaf `{label}` has no mark; {advice}"));
            }
            (false, None) => {
                let choices = format!(
                    "write \"{label}\" for a word, {label}! for substitution, {label}* for a foot or {label}+ for an anchor"
                );
                return fault(start, format!("the leaf `{label}` has no mark; {choices}"));
            }
            (false, Some(_)) => _ = self.bump(),
            (true, None) => {}
        }
        let (constraint, (top, bottom)) = (self.constraint()?, self.top_and_bottom()?);
        let node = match leaf {
            Some(leaf) => leaf(label),
            None => Node::inner(label, self.children(start, depth, offsets)?),
        };
        let node = node.with_constraint(constraint).with_features(top, bottom);
        Ok(match name {
            Some(name) => node.with_name(name),
            None => node,
        })
    }

    fn children(
        &mut self,
        bracket: usize,
        depth: usize,
        offsets: &mut Vec<usize>,
    ) -> Scanned<Vec<Node>> {
        let mut children = Vec::new();
        loop {
            self.space();
            if self.eat(")") {
                return Ok(children);
            }
            if self.peek().is_none() || self.at_declaration() {
                return fault(bracket, "this `(` is not closed");
            }
            children.push(self.node(depth + 1, offsets)?);
        }
    }

    /// Passes space and `opening` if that comes next.
    pub(super) fn opens(&mut self, opening: &str) -> bool {
        let mut ahead = *self;
        ahead.space();
        let found = ahead.eat(opening);
        if found {
            *self = ahead;
        }
        found
    }

    fn constraint(&mut self) -> Scanned<Constraint> {
        if !self.opens("@") {
            return Ok(Constraint::default());
        }
        let start = self.offset - 1;
        let kind = self.take_while(is_name_char);
        match (kind, self.opens("{")) {
            ("NA", false) => Ok(Constraint::null()),
            ("OA", false) => Ok(Constraint::obligatory()),
            ("OA", true) => self.tree_list().map(Constraint::obligatory_selective),
            ("SA", true) => self.tree_list().map(Constraint::selective),
            ("SA", false) => self.expected("`{` and the names of trees"),
            ("NA", true) => fault(start, "`@NA` takes no list of trees"),
            _ => {
                let near = suggestion(&format!("@{kind}"), ["@NA", "@OA", "@SA"]);
                fault(
                    start,
                    format!(
                        "unknown constraint `@{kind}` (there are @NA, @OA, @SA{{…}} and @OA{{…}}){near}"
                    ),
                )
            }
        }
    }

    fn tree_list(&mut self) -> Scanned<Vec<String>> {
        self.list("}", |scanner| scanner.name("the name of a tree"))
    }

    /// Elements with commas between them, up to `closing`.
    pub(super) fn list<T>(
        &mut self,
        closing: &str,
        mut element: impl FnMut(&mut Self) -> Scanned<T>,
    ) -> Scanned<Vec<T>> {
        let mut elements = Vec::new();
        loop {
            self.space();
            if self.eat(closing) {
                return Ok(elements);
            }
            elements.push(element(self)?);
            self.space();
            if !self.eat(",") && !self.rest().starts_with(closing) {
                return self.expected(&format!("`,` or `{closing}`"));
            }
        }
    }
}
