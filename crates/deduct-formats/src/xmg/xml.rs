//! XML documents, read within bounds. No DTD or external entity is ever loaded.

use roxmltree::{Document, Node, ParsingOptions};

use crate::compose;
use crate::cursor::{Cursor, Scanned, fault};
use crate::draft::MAX_FEATURE_DEPTH;
use crate::oddity::{Usable, odd};

/// A tree's node is one element below its parent, and a feature two.
const MAX_NESTING: usize = deduct_tag::MAX_DEPTH + 2 * MAX_FEATURE_DEPTH;
const MAX_ENTITY_BYTES: usize = 256;
const MAX_ENTITIES: usize = 1000;

pub(super) fn parse(text: &str) -> Scanned<Document<'_>> {
    check_bounds(text)?;
    Document::parse_with_options(
        text,
        ParsingOptions { allow_dtd: true, ..ParsingOptions::default() },
    )
    .or_else(|error| {
        let (position, cause) = (error.pos(), error.to_string());
        let offset = match error {
            roxmltree::Error::UnexpectedEndOfStream | roxmltree::Error::UnclosedRootNode => {
                text.len()
            }
            _ => {
                let line: usize =
                    text.split_inclusive('\n').take(position.row as usize - 1).map(str::len).sum();
                line + text[line..]
                    .chars()
                    .take(position.col as usize - 1)
                    .map(char::len_utf8)
                    .sum::<usize>()
            }
        };
        fault(
            offset,
            format!(
                "this is not well-formed XML: {}",
                cause.replace(&format!(" at {position}"), "")
            ),
        )
    })
}

/// The parser recurses on elements and expands entities, so both are bounded first.
fn check_bounds(text: &str) -> Scanned<()> {
    let (mut cursor, mut depth, mut entities) = (Cursor::new(text), 0usize, 0);
    loop {
        cursor.take_while(|c| c != '<');
        let start = cursor.offset;
        if let Some((_, end)) = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>")]
            .into_iter()
            .find(|(begin, _)| cursor.eat(begin))
        {
            cursor.offset += cursor.rest().find(end).unwrap_or(cursor.rest().len());
            continue;
        }
        if cursor.bump().is_none() {
            return Ok(());
        }
        // The rest of the tag, whose quoted values may hold any bracket.
        cursor.take_while(|c| !"<>\"'".contains(c));
        while let Some(quote @ ('"' | '\'')) = cursor.peek() {
            cursor.bump();
            cursor.take_while(|c| c != quote);
            cursor.bump();
            cursor.take_while(|c| !"<>\"'".contains(c));
        }
        let tag = &text[start + 1..cursor.offset];
        if tag.starts_with("!ENTITY") {
            entities += 1;
            if entities > MAX_ENTITIES
                || tag.len() > MAX_ENTITY_BYTES
                || tag.replace("&#", "").contains(['&', '<'])
            {
                return fault(
                    start,
                    format!(
                        "an entity must be plain text of at most {MAX_ENTITY_BYTES} bytes, and there may be {MAX_ENTITIES} of them"
                    ),
                );
            }
        } else if tag.starts_with('/') {
            depth = depth.saturating_sub(1);
        } else if !tag.starts_with('!') && !tag.ends_with('/') {
            depth += 1;
        }
        if depth > MAX_NESTING {
            return fault(start, format!("the elements are nested more than {MAX_NESTING} deep"));
        }
    }
}

pub(super) fn children<'a, 'input>(
    parent: Node<'a, 'input>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 'input>> {
    parent.children().filter(move |child| child.has_tag_name(name))
}

pub(super) fn child<'a, 'input>(
    parent: Node<'a, 'input>,
    name: &'static str,
) -> Option<Node<'a, 'input>> {
    children(parent, name).next()
}

/// An attribute that must be there. Character references may have left its accents apart.
pub(super) fn attribute(element: Node<'_, '_>, name: &'static str) -> Usable<String> {
    match element.attribute(name) {
        Some(value) => Ok(compose(value)),
        None => {
            let message = format!("`{}` needs the attribute `{name}`", element.tag_name().name());
            odd("missing attribute", element.range().start, message)
        }
    }
}

/// The text in an element, without comments or the blanks around it.
pub(super) fn text(element: Node<'_, '_>) -> String {
    let parts = element.children().filter(Node::is_text).filter_map(|part| part.text());
    compose(parts.collect::<String>().trim())
}
