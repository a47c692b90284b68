//! Looking into the author's Rust without parsing it.

use proc_macro2::{Delimiter, Ident, Literal, Spacing, TokenStream, TokenTree};

pub fn list(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

pub fn is_punct(token: Option<&TokenTree>, wanted: char) -> bool {
    matches!(token, Some(TokenTree::Punct(punct)) if punct.as_char() == wanted)
}

/// Whether the token at `k` is `wanted`, and no part of a longer operator such as `::` or `..`.
pub fn is_lone(tokens: &[TokenTree], k: usize, wanted: char) -> bool {
    let continues = |k: usize| match tokens.get(k..) {
        Some([TokenTree::Punct(first), TokenTree::Punct(second), ..]) => {
            let pair = String::from_iter([first.as_char(), second.as_char()]);
            let operators = ["::", "..", ".=", "==", "=>", "!=", "<=", ">=", "||", "|="];
            first.spacing() == Spacing::Joint && operators.contains(&pair.as_str())
        }
        _ => false,
    };
    is_punct(tokens.get(k), wanted) && !continues(k) && !continues(k.wrapping_sub(1))
}

/// Whether a name is a variable's by Rust's conventions, and not a type's or a constant's.
pub fn is_variable(name: &Ident) -> bool {
    let name = name.to_string();
    !name.starts_with(char::is_uppercase) && !["_", "self", "true", "false"].contains(&&*name)
}

/// Whether a `?` stands anywhere in `tokens`.
pub fn may_fail(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match &token {
        TokenTree::Group(group) => may_fail(group.stream()),
        _ => is_punct(Some(&token), '?'),
    })
}

/// The names that an expression may read as variables: not fields, functions or closures' parameters.
pub fn free_names(expression: TokenStream) -> Vec<Ident> {
    let tokens = list(expression);
    let (mut names, mut parameters, mut k) = (Vec::new(), Vec::new(), 0);
    while let Some(token) = tokens.get(k) {
        let before = tokens.get(k.wrapping_sub(1));
        let found = match token {
            TokenTree::Group(group) => free_names(group.stream()),
            TokenTree::Ident(name) if is_read(&tokens, k) => vec![name.clone()],
            TokenTree::Literal(literal) => formatted_names(literal),
            _ if is_punct(Some(token), ',') => {
                parameters.clear();
                Vec::new()
            }
            _ if is_lone(&tokens, k, '|') && begins_expression(before) => {
                let list = tokens[k + 1..].iter().take_while(|token| !is_punct(Some(token), '|'));
                k += list.clone().count() + 1;
                parameters.extend(free_names(
                    list.filter(|t| !is_punct(Some(t), ':')).cloned().collect(),
                ));
                Vec::new()
            }
            _ => Vec::new(),
        };
        names.extend(found.into_iter().filter(|name| !parameters.contains(name)));
        k += 1;
    }
    names
}

/// The names that a string would read as a format.
fn formatted_names(literal: &Literal) -> Vec<Ident> {
    let name = |after: &str| {
        let word = after.split_once(['}', ':'])?.0;
        let is_name = word.starts_with(|c: char| c.is_ascii_lowercase())
            && word.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        is_name.then(|| Ident::new(word, literal.span()))
    };
    literal.to_string().split('{').skip(1).filter_map(name).collect()
}

fn begins_expression(before: Option<&TokenTree>) -> bool {
    match before {
        None => true,
        Some(TokenTree::Ident(word)) => word == "move",
        _ => is_punct(before, ',') || is_punct(before, '='),
    }
}

fn is_read(tokens: &[TokenTree], k: usize) -> bool {
    let before = k.wrapping_sub(1);
    let is_member = is_lone(tokens, before, '.')
        || (is_punct(tokens.get(before), ':') && !is_lone(tokens, before, ':'));
    let is_called = matches!(tokens.get(k + 1), Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Parenthesis);
    !(is_member || is_called || is_punct(tokens.get(k + 1), ':') || is_lone(tokens, k + 1, '!'))
}

/// The names in each `a.or(b)` and `a.or(b).or(c)`.
pub fn unions(expression: TokenStream) -> Vec<Vec<Ident>> {
    let tokens = list(expression);
    let mut found = Vec::new();
    for (k, token) in tokens.iter().enumerate() {
        match token {
            TokenTree::Group(group) => found.extend(unions(group.stream())),
            TokenTree::Ident(first) if is_read(&tokens, k) => {
                let operand = |call: &[TokenTree]| match call {
                    [_, TokenTree::Ident(or), TokenTree::Group(operand)] if or == "or" => {
                        syn::parse2(operand.stream()).ok()
                    }
                    _ => None,
                };
                let others: Vec<Ident> = tokens[k + 1..].chunks(3).map_while(operand).collect();
                found.extend((!others.is_empty()).then(|| [vec![first.clone()], others].concat()));
            }
            _ => {}
        }
    }
    found
}

/// `tokens` on one line, with spaces where the author has them.
pub fn text(tokens: impl IntoIterator<Item = TokenTree>) -> String {
    let mut line = Line { text: String::new(), end: None };
    line.write(tokens);
    line.text
}

struct Line {
    text: String,
    /// The line and column after the last token.
    end: Option<(usize, usize)>,
}

impl Line {
    fn write(&mut self, tokens: impl IntoIterator<Item = TokenTree>) {
        for token in tokens {
            let TokenTree::Group(group) = token else {
                self.put(&token.to_string(), token.span().unwrap());
                continue;
            };
            let [open, close] = match group.delimiter() {
                Delimiter::Parenthesis => ["(", ")"],
                Delimiter::Brace => ["{", "}"],
                Delimiter::Bracket => ["[", "]"],
                Delimiter::None => ["", ""],
            };
            self.put(open, group.span_open().unwrap());
            self.write(group.stream());
            self.put(close, group.span_close().unwrap());
        }
    }

    fn put(&mut self, piece: &str, span: proc_macro::Span) {
        let is_apart = match self.end {
            None => false,
            Some((line, column)) if line == span.line() => column != span.column(),
            Some(_) => !self.text.ends_with(['(', '[']) && !piece.starts_with([')', ']', '.']),
        };
        self.text.extend(is_apart.then_some(' '));
        self.text += piece;
        self.end = Some((span.end().line(), span.end().column()));
    }
}

/// Whether an expression has a name whose type is often inferred from its use.
pub fn may_need_inference(tokens: TokenStream) -> bool {
    const NAMES: [&str; 12] = [
        "_", "Err", "From", "None", "Ok", "collect", "default", "into", "parse", "product", "sum",
        "try_into",
    ];
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => may_need_inference(group.stream()),
        TokenTree::Ident(name) => NAMES.iter().any(|known| name == known),
        _ => false,
    })
}
