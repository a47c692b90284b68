//! The syntax of tulipac.

use deduct_tag::{Constraint, Features, MAX_DEPTH, Node, Term, Tree, nearest};

use crate::cursor::{Cursor, Fault, Scanned, fault, suggestion};
use crate::oddity::{Oddity, check_shape};

const KEYWORDS: [&str; 5] = ["tree", "family", "word", "lemma", "#include"];

/// A tree, or a family in angle brackets, with the features for its anchor.
#[derive(Clone)]
pub(super) struct Selector {
    pub(super) name: String,
    pub(super) is_family: bool,
    pub(super) features: Features,
}

/// Each has the offset of the names that it refers to.
pub(super) enum Declaration {
    /// With the offsets of its nodes.
    Tree(Tree, usize, Vec<usize>),
    /// A tree that is well written, but is no elementary tree.
    OddTree(String, Oddity),
    /// Something that has no effect, with the name of what it is in.
    Remark(String, Oddity),
    Family(String, Vec<String>, usize),
    Word(String, Selector, usize),
    Include(String, usize),
    /// A syntax error, and the name that was being declared.
    Broken(Fault, Option<String>),
}

pub(super) fn parse(text: &str) -> Vec<Declaration> {
    let mut parser = Parser {
        cursor: Cursor::new(text),
        declarations: Vec::new(),
        declaring: None,
        oddity: None,
    };
    loop {
        let begin = parser.cursor;
        match parser.declaration() {
            Ok(true) => parser.declaring = None,
            Ok(false) => return parser.declarations,
            Err(fault) => {
                parser.declarations.push(Declaration::Broken(fault, parser.declaring.take()));
                parser.cursor = begin;
                parser.resynchronize();
            }
        }
    }
}

struct Parser<'a> {
    cursor: Cursor<'a>,
    declarations: Vec<Declaration>,
    declaring: Option<String>,
    /// The first reason to skip the tree that is being read.
    oddity: Option<Oddity>,
}

fn is_name_char(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

/// A feature that has different atoms in the two lists.
fn clash(first: &Features, second: &Features) -> Option<String> {
    let is_atom = |term: &Term| matches!(term, Term::Atoms(_));
    let differs = |&(path, term): &(&[String], &Term)| {
        second.terms().any(|(same, other)| same == path && is_atom(other) && other != term)
    };
    first.terms().filter(|(_, term)| is_atom(term)).find(differs).map(|(path, _)| path.concat())
}

impl Parser<'_> {
    /// Skips blanks and comments, and returns the offset after them.
    fn space(&mut self) -> Scanned<usize> {
        loop {
            self.cursor.take_while(|c| c.is_whitespace() || c == '\u{feff}');
            let start = self.cursor.offset;
            if self.cursor.eat("//") {
                self.cursor.skip_line();
            } else if self.cursor.eat("/*") {
                let length = self.cursor.rest().find("*/");
                self.cursor.offset += length.map_or(self.cursor.rest().len(), |length| length + 2);
                length.map_or(fault(start, "this comment is not closed"), |_| Ok(()))?;
            } else {
                return Ok(start);
            }
        }
    }

    /// Goes on to the next line that opens a declaration, other than a form within a lemma.
    fn resynchronize(&mut self) {
        let in_lemma = self.space().is_ok() && self.cursor.rest().starts_with("lemma");
        let mut closed = !in_lemma;
        loop {
            closed |= self.cursor.take_while(|c| c != '\n').contains('}');
            let first = self.space().map_or("", |_| {
                self.cursor.rest().split(char::is_whitespace).next().unwrap_or_default()
            });
            let is_keyword = KEYWORDS.contains(&first)
                || nearest(first, KEYWORDS).is_some_and(|_| first.len() > 2);
            if first.is_empty() || (is_keyword && (closed || first != "word")) {
                return;
            }
        }
    }

    fn eat(&mut self, expected: &str) -> Scanned<bool> {
        self.space().map(|_| self.cursor.eat(expected))
    }

    fn expect(&mut self, expected: &str) -> Scanned<()> {
        self.space().and_then(|_| self.cursor.expect(expected))
    }

    fn name(&mut self, what: &str) -> Scanned<String> {
        let start = self.space()?;
        if let Some(quote @ ('\'' | '"')) = self.cursor.peek() {
            self.cursor.bump();
            let name = self.cursor.take_while(|c| c != quote && c != '\n');
            return if self.cursor.bump() == Some(quote) {
                Ok(name.into())
            } else {
                fault(start, format!("this {quote} is not closed on its line"))
            };
        }
        match self.cursor.take_while(is_name_char) {
            "" => self.cursor.expected(what),
            name => Ok(name.into()),
        }
    }

    /// Elements with commas between them, up to `closing`.
    fn list(
        &mut self,
        closing: &str,
        mut element: impl FnMut(&mut Self) -> Scanned<()>,
    ) -> Scanned<()> {
        while !self.eat(closing)? {
            element(self)?;
            if !self.eat(",")? && !self.cursor.rest().starts_with(closing) {
                return self.cursor.expected(&format!("`,` or `{closing}`"));
            }
        }
        Ok(())
    }

    /// Says whether there was one.
    fn declaration(&mut self) -> Scanned<bool> {
        let start = self.space()?;
        let declaration = match self.cursor.take_while(|c| is_name_char(c) || c == '#') {
            "" if self.cursor.peek().is_none() => return Ok(false),
            "" if self.cursor.peek() == Some('}') => {
                return fault(start, "this `}` closes nothing");
            }
            "" => return self.cursor.expected("`tree`, `family`, `word`, `lemma` or `#include`"),
            "#include" => Declaration::Include(self.name("the name of a file, in quotes")?, start),
            "tree" => self.tree()?,
            "family" => {
                let (name, at, mut trees) =
                    (self.define("the family's name")?, self.space()?, Vec::new());
                self.expect("{")?;
                self.list("}", |parser| {
                    parser.name("the name of a tree").map(|tree| trees.push(tree))
                })?;
                Declaration::Family(name, trees, at)
            }
            "word" => {
                let word = self.name("a word")?;
                self.expect(":")?;
                let at = self.space()?;
                Declaration::Word(word, self.selector()?, at)
            }
            "lemma" => return self.lemma().map(|()| true),
            other => {
                self.declaring = self.name("").ok();
                return fault(
                    start,
                    format!("unknown declaration `{other}`{}", suggestion(other, KEYWORDS)),
                );
            }
        };
        self.declarations.push(declaration);
        Ok(true)
    }

    fn tree(&mut self) -> Scanned<Declaration> {
        let (at, name, mut offsets) = (self.space()?, self.define("the tree's name")?, Vec::new());
        self.oddity = None;
        let tree = Tree::new(&name, self.node(1, &mut offsets)?);
        Ok(match self.oddity.take().or_else(|| check_shape(&tree, &offsets).err()) {
            Some(oddity) => Declaration::OddTree(name, oddity),
            None => Declaration::Tree(tree, at, offsets),
        })
    }

    fn remark(&mut self, cause: &'static str, offset: usize, name: &str, message: String) {
        self.declarations.push(Declaration::Remark(name.into(), Oddity { cause, offset, message }));
    }

    fn define(&mut self, what: &str) -> Scanned<String> {
        let name = self.name(what)?;
        self.declaring = Some(name.clone());
        self.expect(":").map(|()| name)
    }

    fn selector(&mut self) -> Scanned<Selector> {
        let (start, is_family) = (self.space()?, self.eat("<")?);
        let name = if is_family {
            let name = self.cursor.take_while(|c| c != '>' && c != '<');
            if !self.cursor.eat(">") {
                return fault(start, "this `<` is not closed");
            }
            name.into()
        } else {
            self.name("the name of a tree, or a family in `<>`")?
        };
        Ok(Selector { name, is_family, features: self.features()? })
    }

    fn lemma(&mut self) -> Scanned<()> {
        let lemma = self.name("the lemma")?;
        self.expect(":")?;
        let (at, selector) = (self.space()?, self.selector()?);
        self.expect("{")?;
        if self.eat("}")? {
            self.remark("bare lemma", at, &lemma, format!("lemma `{lemma}` has no word"));
            return Ok(());
        }
        while !self.eat("}")? {
            let before = self.cursor;
            if self.cursor.take_while(is_name_char) != "word" {
                return before.expected("`word` or `}`");
            }
            let (start, word, mut selector) =
                (self.space()?, self.name("a word")?, selector.clone());
            self.eat(":")?;
            let own = self.features()?;
            if let Some(feature) = clash(&selector.features, &own) {
                let message =
                    format!("`{word}` and its lemma differ in `{feature}`, so it fits no tree");
                self.remark("form clash", start, &word, message);
            }
            selector.features.append(own);
            self.declarations.push(Declaration::Word(word, selector, at));
        }
        Ok(())
    }

    /// A list in brackets, if one comes next.
    fn features(&mut self) -> Scanned<Features> {
        let mut features = Features::new();
        if self.eat("[")? {
            self.list("]", |parser| {
                let (start, feature) = (parser.space()?, parser.name("a feature")?);
                if features.terms().any(|(path, _)| path == [feature.as_str()]) {
                    features.retain(|path, _| path != [feature.as_str()]);
                    let message =
                        format!("`{feature}` is in this list twice; the later value holds");
                    parser.remark("repeated feature", start, &feature, message);
                }
                parser.expect("=")?;
                let term = if parser.eat("?")? {
                    Term::Variable(parser.name("the name of a variable")?)
                } else {
                    Term::Atoms(vec![parser.name("a value")?])
                };
                features.push([feature], term);
                Ok(())
            })?;
        }
        Ok(features)
    }

    fn node(&mut self, depth: usize, offsets: &mut Vec<usize>) -> Scanned<Node> {
        let start = self.space()?;
        if depth > MAX_DEPTH {
            return fault(start, format!("the tree is more than {MAX_DEPTH} levels deep"));
        }
        offsets.push(start);
        let label = self.name("a category")?;
        self.space()?;
        let marker = ["!", "*", "+"].into_iter().find(|marker| self.cursor.eat(marker));
        let null = self.forbids_adjunction()?;
        let (top, second, mut bottom) = (self.features()?, self.space()?, self.features()?);
        if matches!(marker, Some("!" | "*")) && !std::mem::take(&mut bottom).is_empty() {
            let message = "a second list on a foot or a substitution node is ignored, as in Alto";
            let tree = self.declaring.clone().unwrap_or_default();
            self.remark("second list", second, &tree, message.into());
        }
        let brace = self.space()?;
        let children =
            if self.eat("{")? { Some(self.children(brace, depth, offsets)?) } else { None };
        let oddity = match (marker, &children) {
            (Some(marker), Some(_)) => Some(Oddity {
                cause: "leaf with children",
                offset: brace,
                message: format!("`{label}{marker}` is a leaf, and cannot have children"),
            }),
            (None, None) => Some(Oddity {
                cause: "no marker",
                offset: start,
                message: format!(
                    "the leaf `{label}` has no marker; write {label}! for substitution, {label}* for a foot or {label}+ for an anchor"
                ),
            }),
            _ => None,
        };
        self.oddity = self.oddity.take().or(oddity);
        let node = match marker {
            Some("!") => return Ok(Node::substitution(label).with_features(top, bottom)),
            Some("*") => Node::foot(label).with_constraint(Constraint::null()),
            Some(_) => Node::anchor(label),
            None => Node::inner(label, children.unwrap_or_default()),
        };
        Ok(if null { node.with_constraint(Constraint::null()) } else { node }
            .with_features(top, bottom))
    }

    /// Reads an annotation, if one comes next.
    fn forbids_adjunction(&mut self) -> Scanned<bool> {
        let start = self.space()?;
        if !self.eat("@")? {
            return Ok(false);
        }
        let annotation = format!("@{}", self.name("an annotation such as `NA`")?);
        if annotation != "@NA" {
            let message =
                format!("`{annotation}` is ignored, as in Alto; only `@NA` has a meaning");
            self.remark("annotation", start, &annotation, message);
        }
        Ok(annotation == "@NA")
    }

    fn children(
        &mut self,
        brace: usize,
        depth: usize,
        offsets: &mut Vec<usize>,
    ) -> Scanned<Vec<Node>> {
        let mut children = Vec::new();
        while !self.eat("}")? {
            let next = self.cursor.rest().split(char::is_whitespace).next().unwrap_or_default();
            if next.is_empty() || (KEYWORDS.contains(&next) && self.cursor.begins_line()) {
                return fault(brace, "this `{` is not closed");
            }
            children.push(self.node(depth + 1, offsets)?);
        }
        Ok(children)
    }
}
