//! Supertags: elementary trees in Partage's notation.

use std::fmt;
use std::str::FromStr;

const MAX_DEPTH: usize = 200;
/// How partage-twg marks the lower end of a dominance edge.
const WRAPPING_MARK: &str = "#WRAP#";

/// How a tree attaches.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, deduct_core::Field)]
pub(crate) enum Operation {
    Substitution,
    Adjunction,
    Sister,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Node {
    Inner(String, Vec<Node>),
    Site(String),
    Foot(String),
    Anchor,
    Empty,
}

/// An elementary tree with one anchor, such as `(S (NP) (VP (V <>)))`.
///
/// `(X)` is a substitution site, `(X*)` the foot, `<>` the anchor and `-NONE-` the empty word. A star
/// on the root makes a sister tree. A label ends at white space, `*` or `)`, so `$(` is one.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Supertag {
    text: String,
    pub(crate) root: Node,
    pub(crate) operation: Operation,
}

impl Supertag {
    /// The tree as Partage writes it, with `word` in place of the anchor.
    #[doc(hidden)] // For the command's `--output partage`.
    pub fn anchored(&self, word: &str) -> String {
        self.root.bracketed(if self.operation == Operation::Sister { "*" } else { "" }, word)
    }
}

impl Node {
    fn bracketed(&self, star: &str, word: &str) -> String {
        match self {
            Self::Inner(label, children) => {
                let children: Vec<_> =
                    children.iter().map(|child| child.bracketed("", word)).collect();
                format!("({label}{star} {})", children.join(" "))
            }
            Self::Site(label) => format!("({label})"),
            Self::Foot(label) => format!("({label}*)"),
            Self::Anchor => word.into(),
            Self::Empty => "-NONE-".into(),
        }
    }
}

/// A supertag is not well-formed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SupertagError {
    pub(crate) offset: usize,
    cause: String,
}

impl fmt::Display for SupertagError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.cause)
    }
}

impl std::error::Error for SupertagError {}

/// The text that it was read from.
impl fmt::Display for Supertag {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl FromStr for Supertag {
    type Err = SupertagError;

    fn from_str(text: &str) -> Result<Self, SupertagError> {
        // `(S(V <>))` is no tree to Partage, but its meaning is plain. The brackets cannot balance
        // under both readings.
        Self::read(text, "*)").or_else(|error| Self::read(text, "*()").map_err(|_| error))
    }
}

impl Supertag {
    fn read(text: &str, label_ends: &str) -> Result<Self, SupertagError> {
        let mut reader =
            Reader { text, rest: text, label_ends, anchors: 0, feet: Vec::new(), is_sister: false };
        let root = reader.node(1)?;
        let whole = |cause: &str| Err(SupertagError { offset: 0, cause: cause.into() });
        let operation = match (&root, &reader.feet[..], reader.is_sister) {
            _ if !reader.rest.trim().is_empty() => {
                return reader.fault("expected the end of the tree");
            }
            _ if reader.anchors != 1 => {
                return whole(&format!(
                    "a tree needs exactly one anchor `<>`, and this has {}",
                    reader.anchors
                ));
            }
            (Node::Inner(..), [], false) => Operation::Substitution,
            (Node::Inner(..), [], true) => Operation::Sister,
            (Node::Inner(label, _), [foot], false) if label == foot => Operation::Adjunction,
            (Node::Inner(..), [_], false) => return whole("the foot must have the root's label"),
            (Node::Inner(..), ..) => return whole("a tree has at most one star"),
            _ => return whole("a tree needs a root with a label"),
        };
        Ok(Self { text: text.trim().replace(char::is_whitespace, " "), root, operation })
    }
}

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    /// What ends a label, besides white space.
    label_ends: &'a str,
    anchors: usize,
    feet: Vec<&'a str>,
    is_sister: bool,
}

impl<'a> Reader<'a> {
    fn fault<T>(&self, cause: impl Into<String>) -> Result<T, SupertagError> {
        Err(SupertagError {
            offset: self.text.len() - self.rest.trim_start().len(),
            cause: cause.into(),
        })
    }

    fn eat(&mut self, mark: &str) -> bool {
        self.rest.trim_start().strip_prefix(mark).map(|rest| self.rest = rest).is_some()
    }

    /// What comes next, up to white space or one of `ends`.
    fn peek(&self, ends: &str) -> &'a str {
        let is_end = |c: char| c.is_whitespace() || ends.contains(c);
        self.rest.trim_start().split(is_end).next().unwrap_or_default()
    }

    fn node(&mut self, depth: usize) -> Result<Node, SupertagError> {
        if depth > MAX_DEPTH {
            return self.fault(format!("the tree is more than {MAX_DEPTH} levels deep"));
        } else if !self.eat("(") {
            return self.leaf(depth);
        }
        let (label, is_starred) = self.label()?;
        if self.eat(")") {
            self.feet.extend(is_starred.then_some(label));
            return Ok(match label {
                _ if is_starred => Node::Foot(label.into()),
                "-NONE-" => Node::Empty,
                _ => Node::Site(label.into()),
            });
        } else if is_starred && depth > 1 {
            return self.fault("only the root and the foot can have a star");
        }
        self.is_sister |= is_starred;
        let mut children = Vec::new();
        while !self.eat(")") {
            children.push(self.node(depth + 1)?);
        }
        Ok(Node::Inner(label.into(), children))
    }

    /// The label after an opening bracket, and whether it has a star.
    fn label(&mut self) -> Result<(&'a str, bool), SupertagError> {
        let label = self.peek(self.label_ends);
        if label.is_empty() || (label.starts_with('(') && !self.rest.starts_with('(')) {
            return self.fault("expected a label");
        }
        self.rest = self.rest.trim_start();
        if let Some(mark) = label.find(WRAPPING_MARK) {
            self.rest = &self.rest[mark..];
            return self.fault(format!(
                "`{WRAPPING_MARK}` marks a node of a tree wrapping grammar, which is not a TAG; parse this file with partage-twg"
            ));
        }
        self.rest = &self.rest[label.len()..];
        let is_starred = self.rest.starts_with('*') && self.eat("*");
        Ok((label, is_starred))
    }

    fn leaf(&mut self, depth: usize) -> Result<Node, SupertagError> {
        if self.eat("<>") {
            self.anchors += 1;
            return Ok(Node::Anchor);
        } else if self.eat("-NONE-") {
            return Ok(Node::Empty);
        }
        match self.peek("()") {
            "" => self.fault(if depth == 1 { "expected a tree" } else { "expected `)`" }),
            word => self.fault(format!(
                "`{word}` is a word; a tree holds only the anchor `<>` and the empty word `-NONE-`"
            )),
        }
    }
}
