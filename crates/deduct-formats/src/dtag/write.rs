//! Writing a grammar as `.dtag`.

use std::fmt::{self, Display, Formatter};

use deduct_tag::{
    Condition, Entry, Equation, Features, Grammar, Lexeme, Node, NodeKind, Placement, Spelling,
    Template, Tree,
};

use super::scanner::{is_atom_char, is_name_char};

/// The grammar as `.dtag` text. Reading it back gives a grammar with the same answers.
pub fn write(grammar: &Grammar) -> String {
    fmt::from_fn(|f| write_grammar(f, grammar)).to_string()
}

fn write_grammar(f: &mut Formatter<'_>, grammar: &Grammar) -> fmt::Result {
    writeln!(f, "start{}", names(grammar.start_labels()))?;
    if !grammar.start_features().is_empty() {
        writeln!(f, "start-features {}", features(grammar.start_features()))?;
    }
    if let Some(category) = grammar.unknown_category() {
        writeln!(f, "unknown {}", name(category))?;
    }
    if grammar.lowercases_first() {
        writeln!(f, "lowercase-first")?;
    }
    grammar.spellings().iter().try_for_each(|spelling| write_spelling(f, spelling))?;
    grammar.trees().iter().try_for_each(|tree| write_tree(f, tree))?;
    grammar
        .families()
        .try_for_each(|(family, trees)| writeln!(f, "family {} ={}", name(family), names(trees)))?;
    grammar.templates().iter().try_for_each(|template| write_template(f, template))?;
    grammar.entries().iter().try_for_each(|entry| write_entry(f, entry))?;
    for (form, analyses) in grammar.morphology() {
        for analysis in analyses {
            write!(
                f,
                "form {} = {}/{}",
                quoted(form, '"'),
                quoted(analysis.lemma(), '"'),
                name(analysis.category())
            )?;
            write_sides(f, analysis.features(), &Features::new())?;
            write_extras(f, &[], analysis.templates())?;
            writeln!(f)?;
        }
    }
    Ok(())
}

fn write_spelling(f: &mut Formatter<'_>, spelling: &Spelling) -> fmt::Result {
    let placement = match spelling.placement() {
        Placement::Prefix => " prefix",
        Placement::Suffix => " suffix",
        Placement::Infix => " infix",
        _ => "",
    };
    write!(f, "spell{placement} {} =", quoted(spelling.typed(), '"'))?;
    spelling.tokens().iter().try_for_each(|token| write!(f, " {}", quoted(token, '"')))?;
    writeln!(f)
}

fn write_tree(f: &mut Formatter<'_>, tree: &Tree) -> fmt::Result {
    write!(f, "tree {}", name(tree.name()))?;
    match tree.weight() {
        1.0 => {}
        weight @ (0.0 | 1e-6..1e12) => write!(f, " weight {weight}")?,
        weight => write!(f, " weight {weight:e}")?,
    }
    f.write_str(" = ")?;
    write_node(f, tree.root())?;
    write_extras(f, tree.equations(), &[])?;
    writeln!(f)
}

fn write_node(f: &mut Formatter<'_>, node: &Node) -> fmt::Result {
    let (opening, mark, closing) = match node.kind() {
        NodeKind::Word | NodeKind::Empty => return quoted(node.label(), '"').fmt(f),
        NodeKind::Substitution => ("", "!", ""),
        NodeKind::Foot => ("", "*", ""),
        NodeKind::Anchor => ("", "+", ""),
        _ => ("(", "", ")"),
    };
    write!(f, "{opening}{}", name(node.label()))?;
    if let Some(node_name) = node.name() {
        write!(f, ":{}", name(node_name))?;
    }
    f.write_str(mark)?;
    let constraint = node.constraint();
    match constraint.trees() {
        Some(trees @ [_, ..]) => {
            let trees: Vec<_> = trees.iter().map(|tree| name(tree).to_string()).collect();
            write!(
                f,
                "@{}{{{}}}",
                if constraint.is_obligatory() { "OA" } else { "SA" },
                trees.join(",")
            )?;
        }
        _ => constraint.fmt(f)?,
    }
    write_sides(f, node.top(), node.bottom())?;
    for child in node.children() {
        f.write_str(" ")?;
        write_node(f, child)?;
    }
    f.write_str(closing)
}

fn write_entry(f: &mut Formatter<'_>, entry: &Entry) -> fmt::Result {
    f.write_str("entry")?;
    entry.lexemes().iter().try_for_each(|lexeme| write_lexeme(f, lexeme))?;
    write!(f, " ={}", names(entry.trees()))?;
    entry.families().iter().try_for_each(|family| write!(f, " <{}>", name(family)))?;
    write_extras(f, entry.equations(), entry.templates())?;
    writeln!(f)
}

fn write_template(f: &mut Formatter<'_>, template: &Template) -> fmt::Result {
    write!(f, "template {}", name(template.name()))?;
    match template.condition() {
        Some(Condition::Unless(other)) => write!(f, " unless {} =", name(other))?,
        Some(_) => f.write_str(" if-capitalized =")?,
        None => f.write_str(" =")?,
    }
    if let Some((first, rest)) = template.equations().split_first() {
        write!(f, " {}", equation(first))?;
        write_extras(f, rest, &[])?;
    }
    writeln!(f)
}

fn write_extras(
    f: &mut Formatter<'_>,
    equations: &[Equation],
    templates: &[String],
) -> fmt::Result {
    equations.iter().try_for_each(|each| write!(f, " & {}", equation(each)))?;
    templates.iter().try_for_each(|template| write!(f, " & {}", name(template)))
}

fn write_sides(f: &mut Formatter<'_>, top: &Features, bottom: &Features) -> fmt::Result {
    let shown = if bottom.is_empty() { usize::from(!top.is_empty()) } else { 2 };
    [top, bottom].into_iter().take(shown).try_for_each(|side| features(side).fmt(f))
}

fn equation(equation: &Equation) -> impl Display {
    fmt::from_fn(move |f| {
        match equation.node() {
            Some(node) => name(node).fmt(f)?,
            None => f.write_str("+")?,
        }
        if equation.top().is_empty() && equation.bottom().is_empty() {
            f.write_str("[]")
        } else {
            write_sides(f, equation.top(), equation.bottom())
        }
    })
}

fn features(features: &Features) -> impl Display {
    features.display_with(|atom, f| {
        if !atom.is_empty() && atom.chars().all(is_atom_char) {
            f.write_str(atom)
        } else {
            quoted(atom, '`').fmt(f)
        }
    })
}

fn write_lexeme(f: &mut Formatter<'_>, lexeme: &Lexeme) -> fmt::Result {
    f.write_str(" ")?;
    if let Some(anchor) = lexeme.anchor() {
        write!(f, "{}:", name(anchor))?;
    }
    match lexeme.text() {
        Some(text) => quoted(text, '"').fmt(f)?,
        None => f.write_str("*")?,
    }
    lexeme.category().map_or(Ok(()), |category| write!(f, "/{}", name(category)))
}

fn name(text: &str) -> impl Display {
    fmt::from_fn(move |f| {
        if !text.is_empty() && text.chars().all(is_name_char) {
            f.write_str(text)
        } else {
            quoted(text, '`').fmt(f)
        }
    })
}

/// Each name after a blank.
fn names(texts: &[String]) -> impl Display {
    fmt::from_fn(move |f| texts.iter().try_for_each(|text| write!(f, " {}", name(text))))
}

fn quoted(text: &str, quote: char) -> impl Display {
    fmt::from_fn(move |f| {
        let escaped = text
            .replace('\\', "\\\\")
            .replace(quote, &format!("\\{quote}"))
            .replace('\n', "\\n")
            .replace('\r', "\\r");
        write!(f, "{quote}{escaped}{quote}")
    })
}
