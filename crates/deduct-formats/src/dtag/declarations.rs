//! The declarations of `.dtag`.

use std::collections::HashSet;

use deduct_tag::{
    Analysis, Condition, Entry, Lexeme, Placement, Spelling, Template, Tree, nearest,
};

use super::features::Extra;
use super::layout::Layout;
use super::scanner::{KEYWORDS, Scanner, is_name_char};
use crate::cursor::{Cursor, Scanned, fault, suggestion};
use crate::draft::{Draft, File, Spot};
use crate::inventory::Inventory;

pub(crate) fn read(draft: &mut Draft, file: &File) {
    let mut reader = Declarations {
        scanner: Scanner(Cursor::new(file.text())),
        draft,
        file,
        start: Vec::new(),
        declaring: None,
        layout: Layout::new(file.text()),
        inventory: Inventory::default(),
        entries: Vec::new(),
        settings: HashSet::new(),
    };
    loop {
        reader.scanner.space();
        if reader.scanner.peek().is_none() {
            break;
        }
        let begin = reader.scanner;
        if let Err(fault) = reader.declaration() {
            reader.draft.fault(file, fault);
            reader.draft.broken.extend(reader.declaring.take());
            reader.scanner = begin;
            reader.resynchronize();
        }
        reader.declaring = None;
    }
    for (entry, spot) in std::mem::take(&mut reader.entries) {
        reader.check(&entry, spot);
        reader.draft.entry(entry, spot);
    }
    reader.draft.builder.start(reader.start);
}

struct Declarations<'a> {
    scanner: Scanner<'a>,
    draft: &'a mut Draft,
    file: &'a File,
    start: Vec<String>,
    /// The name that the current declaration defines.
    declaring: Option<String>,
    layout: Layout<'a>,
    inventory: Inventory,
    /// Entries wait for the trees that they are checked against.
    entries: Vec<(Entry, Spot)>,
    /// What has been declared that can hold only once.
    settings: HashSet<String>,
}

impl Declarations<'_> {
    /// Goes on to the next line that opens a declaration, or is meant to.
    fn resynchronize(&mut self) {
        loop {
            self.scanner.skip_line();
            self.scanner.space();
            let first = self.scanner.rest().split(char::is_whitespace).next().unwrap_or_default();
            if first.is_empty() || KEYWORDS.contains(&first) || nearest(first, KEYWORDS).is_some() {
                return;
            }
        }
    }

    fn declaration(&mut self) -> Scanned<()> {
        let begin = self.scanner.offset;
        let keyword = self.scanner.take_while(is_name_char);
        self.scanner.gap();
        match keyword {
            "start" => self.start()?,
            "tree" => self.tree()?,
            "start-features" => self.start_features(begin)?,
            "template" => self.template()?,
            "family" => self.family()?,
            "entry" => self.entry()?,
            "form" => self.form()?,
            "spell" => self.spell(begin)?,
            "unknown" => {
                self.draft.builder.unknown_category(self.scanner.name("a category")?);
                self.set("unknown".into(), begin);
            }
            "lowercase-first" => _ = self.draft.builder.lowercase_first(true),
            "" => return self.scanner.expected("a declaration such as `tree`"),
            _ => {
                self.declaring = self.scanner.name("").ok();
                return fault(
                    begin,
                    format!("unknown declaration `{keyword}`{}", suggestion(keyword, KEYWORDS)),
                );
            }
        }
        Ok(())
    }

    /// Notes a declaration that replaces any earlier one of its kind.
    fn set(&mut self, setting: String, offset: usize) {
        if let Some(setting) = self.settings.replace(setting) {
            let message = format!("`{setting}` is declared again; this replaces the earlier one");
            self.draft.recurring("declared again", self.file.at(offset), &setting, message);
        }
    }

    /// Warns of what an entry says to no effect.
    fn check(&mut self, entry: &Entry, spot: Spot) {
        let word = entry.lexemes()[0].text().unwrap_or("*");
        if entry.lexemes().iter().any(|lexeme| lexeme.text() == Some("")) {
            let message = "this entry selects nothing, since no token is the empty word";
            self.draft.recurring("empty word", spot, word, message);
        } else if !self.inventory.anchors_any(entry) {
            let message = format!(
                "the entry for `{word}` selects nothing: it names no tree with one anchor for each of its words"
            );
            self.draft.recurring("no tree fits", spot, word, message);
        } else if let Some(node) = self.inventory.absent_node(entry) {
            let message = format!(
                "no tree of the entry for `{word}` has a node named `{node}`, so those features constrain no node"
            );
            self.draft.recurring("absent node", spot, word, message);
        }
    }

    fn define(&mut self, what: &str) -> Scanned<String> {
        let name = self.scanner.name(what)?;
        self.declaring = Some(name.clone());
        Ok(name)
    }

    fn equals(&mut self) -> Scanned<()> {
        self.scanner.gap();
        self.scanner.expect("=")?;
        self.scanner.gap();
        Ok(())
    }

    fn start(&mut self) -> Scanned<()> {
        if self.start.is_empty() {
            self.draft.start = self.file.at(self.scanner.offset);
        }
        self.start.push(self.scanner.name("a label")?);
        while self.layout.has_label(&mut self.scanner) {
            let (spot, is_keyword) = (self.file.at(self.scanner.offset), self.scanner.at_keyword());
            let label = self.scanner.name("a label")?;
            if is_keyword {
                let message = format!(
                    "`{label}` is read as a start label; put it on a new line if it opens a declaration, and in backquotes if not"
                );
                self.draft.recurring("keyword as label", spot, &label, message);
            }
            self.start.push(label);
        }
        Ok(())
    }

    fn start_features(&mut self, begin: usize) -> Scanned<()> {
        if self.scanner.peek() != Some('[') {
            let message = "`start-features` has no list in `[]`, so it asks for nothing";
            self.draft.recurring("no start features", self.file.at(begin), "", message);
        }
        self.draft.builder.start_features(self.scanner.features()?);
        self.draft.start_features = Some(self.file.at(begin));
        self.set("start-features".into(), begin);
        Ok(())
    }

    fn spell(&mut self, begin: usize) -> Scanned<()> {
        let (placement, keyword) = match self.scanner.take_while(is_name_char) {
            "" => (Placement::Word, "spell"),
            "prefix" => (Placement::Prefix, "spell prefix"),
            "suffix" => (Placement::Suffix, "spell suffix"),
            "infix" => (Placement::Infix, "spell infix"),
            other => {
                return fault(
                    self.scanner.offset - other.len(),
                    format!(
                        "expected `prefix`, `suffix`, `infix` or a word in double quotes, found `{other}`"
                    ),
                );
            }
        };
        self.scanner.gap();
        let typed = self.token()?;
        self.equals()?;
        let mut tokens = vec![self.token()?];
        while { self.scanner }.opens("\"") {
            self.scanner.space();
            tokens.push(self.token()?);
        }
        self.set(format!("{keyword} \"{typed}\""), begin);
        self.draft.builder.spelling(Spelling::new(placement, typed, tokens));
        Ok(())
    }

    /// A word that text can be split into.
    fn token(&mut self) -> Scanned<String> {
        let start = self.scanner.offset;
        let word = self.scanner.word()?;
        if word.is_empty() || word.contains(char::is_whitespace) {
            return fault(start, "a word of a spelling is not empty, and has no white space");
        }
        Ok(word)
    }

    fn tree(&mut self) -> Scanned<()> {
        let spot = self.file.at(self.scanner.offset);
        let name = self.define("the tree's name")?;
        let weight = self.weight()?;
        self.equals()?;
        self.scanner.space();
        if self.scanner.at_declaration() {
            return fault(spot.offset, format!("tree `{name}` has nothing after `=`"));
        }
        let mut offsets = Vec::new();
        let mut tree = Tree::new(name, self.scanner.node(1, &mut offsets)?).with_weight(weight);
        while self.scanner.ampersand() {
            tree = tree.with_equation(self.scanner.equation()?);
        }
        self.inventory.add_tree(&tree);
        self.draft.tree(
            tree,
            spot,
            offsets.into_iter().map(|offset| self.file.at(offset)).collect(),
        );
        Ok(())
    }

    fn weight(&mut self) -> Scanned<f64> {
        self.scanner.space();
        if !self.scanner.eat_keyword("weight") {
            return Ok(1.0);
        }
        self.scanner.space();
        let start = self.scanner.offset;
        let number = self.scanner.take_while(|c| !c.is_whitespace() && c != '=' && c != '#');
        self.scanner.space();
        let Ok(weight) = number.parse() else {
            return fault(
                start,
                format!("expected a weight such as 0.5 or 1e-3, found `{number}`"),
            );
        };
        let mut digits = number.chars().take_while(|c| !matches!(c, 'e' | 'E'));
        if weight == 0.0 && digits.any(|c| matches!(c, '1'..='9')) {
            let message = format!("the weight {number} is too small to hold, and is read as 0");
            self.draft.recurring("weight underflows", self.file.at(start), number, message);
        }
        Ok(weight)
    }

    fn family(&mut self) -> Scanned<()> {
        let name = self.define("the family's name")?;
        self.equals()?;
        let spot = self.file.at(self.scanner.offset);
        let mut trees = Vec::new();
        while self.layout.has_tree(&mut self.scanner) {
            trees.push(self.scanner.name("the name of a tree")?);
        }
        self.inventory.add_family(&name, &trees);
        self.draft.family(name, trees, spot);
        Ok(())
    }

    fn template(&mut self) -> Scanned<()> {
        let spot = self.file.at(self.scanner.offset);
        let (name, scanner) = (self.define("the template's name")?, &mut self.scanner);
        scanner.gap();
        let condition = if scanner.eat_keyword("if-capitalized") {
            Some(Condition::Capitalized)
        } else if scanner.eat_keyword("unless") {
            scanner.gap();
            Some(Condition::Unless(scanner.name("the name of a template")?))
        } else {
            None
        };
        self.equals()?;
        let mut equations = Vec::new();
        while self.scanner.ampersand() || (equations.is_empty() && self.scanner.at_equation()) {
            equations.push(self.scanner.equation()?);
        }
        self.draft.template(
            condition.into_iter().fold(Template::new(name, equations), Template::with_condition),
            spot,
        );
        Ok(())
    }

    fn entry(&mut self) -> Scanned<()> {
        let mut entry = Entry::new(self.lexeme()?);
        while !self.scanner.opens("=") {
            self.scanner.gap();
            if self.scanner.line_ends() {
                return self.scanner.expected("`=`");
            }
            entry = entry.with_lexeme(self.lexeme()?);
        }
        let spot = self.file.at(self.scanner.offset);
        while self.layout.has_tree(&mut self.scanner) {
            entry = if self.scanner.eat("<") {
                let family = self.scanner.name("the name of a family")?;
                self.scanner.expect(">")?;
                entry.with_family(family)
            } else {
                entry.with_tree(self.scanner.name("the name of a tree, or a family in `<>`")?)
            };
        }
        while self.scanner.ampersand() {
            entry = match self.scanner.extra()? {
                Extra::Equation(equation) => entry.with_equation(equation),
                Extra::Template(template) => entry.with_template(template),
            };
        }
        self.entries.push((entry, spot));
        Ok(())
    }

    /// `"word"`, `"lemma"/CATEGORY` or `*/CATEGORY`, perhaps after `anchor:`.
    fn lexeme(&mut self) -> Scanned<Lexeme> {
        let scanner = &mut self.scanner;
        let mut ahead = *scanner;
        let anchor = ahead.name("").ok().filter(|_| ahead.eat(":"));
        if anchor.is_some() {
            *scanner = ahead;
        }
        let lexeme = if scanner.eat("*/") {
            Lexeme::default_of(scanner.name("a category")?)
        } else {
            let word = scanner.word()?;
            if scanner.eat("/") {
                Lexeme::lemma(word, scanner.name("a category")?)
            } else {
                Lexeme::word(word)
            }
        };
        Ok(match anchor {
            Some(anchor) => lexeme.at(anchor),
            None => lexeme,
        })
    }

    fn form(&mut self) -> Scanned<()> {
        let form = self.scanner.word()?;
        self.equals()?;
        let lemma = self.scanner.word()?;
        self.scanner.expect("/")?;
        let category = self.scanner.name("a category")?;
        let spot = self.file.at(self.scanner.offset);
        let mut analysis = Analysis::new(lemma, category).with_features(self.scanner.features()?);
        while self.scanner.ampersand() {
            analysis = analysis.with_template(self.scanner.name("the name of a template")?);
        }
        self.draft.analysis(form, analysis, spot);
        Ok(())
    }
}
