//! Patterns, in which a field may also be an expression.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::{Error, Result};

use crate::tokens::{is_lone, is_punct, is_variable, list};
use crate::variables::{Names, Set, Variable};

/// A pattern of Rust, and the rule's variables that it binds.
#[derive(Default)]
pub struct Pattern {
    pub tokens: TokenStream,
    /// The names in `tokens`. A variable that stands twice has two.
    pub bindings: Vec<(Ident, Variable)>,
    /// The variables that name a whole, as in `x @ …`.
    pub wholes: Set,
    /// Those of them that are `x @ ..`, and so can only be had by reference.
    pub subslices: Set,
    /// Stands for all that a `..` leaves out.
    pub rest: Option<Variable>,
    /// The fields that were expressions. Each is now a variable that must equal its expression.
    pub computed: Vec<(Variable, TokenStream)>,
    pub is_refutable: bool,
}

impl Pattern {
    /// If `names_blanks`, each `_` gets a variable, so that its positions count for the degree.
    pub fn new(tokens: &[TokenTree], names: &mut Names, names_blanks: bool) -> Result<Self> {
        let mut reader =
            Reader { pattern: Self::default(), names, names_blanks, in_alternative: false };
        reader.pattern.tokens = reader.field(tokens)?;
        Ok(reader.pattern)
    }

    /// The pattern that is just `variable`.
    pub fn of(variable: Variable, span: Span) -> Self {
        let name = format_ident!("computed", span = Span::mixed_site().located_at(span));
        Self { tokens: quote!(#name), bindings: vec![(name, variable)], ..Self::default() }
    }

    /// The variables that together tell what it matched, with no part twice.
    pub fn parts(&self) -> Set {
        (self.variables() - self.wholes) | self.rest.into_iter().collect()
    }

    pub fn variables(&self) -> Set {
        self.bindings.iter().map(|binding| binding.1).collect()
    }
}

/// The path and the fields, if `tokens` are `Name`, `Name(…)`, `Name { … }` or `Name[…]`.
pub fn constructor(tokens: &[TokenTree]) -> Option<(&[TokenTree], Option<&Group>)> {
    let (path, fields) = match tokens {
        [path @ .., TokenTree::Group(fields)] => (path, Some(fields)),
        path => (path, None),
    };
    let is_path = path.iter().all(|t| matches!(t, TokenTree::Ident(_)) || is_punct(Some(t), ':'));
    let is_type = matches!(path.last(), Some(TokenTree::Ident(name)) if name.to_string().starts_with(char::is_uppercase));
    (is_path && is_type).then_some((path, fields))
}

/// A literal, or a range of them.
fn is_literal(tokens: &[TokenTree]) -> bool {
    tokens.iter().all(|token| match token {
        TokenTree::Literal(_) => true,
        TokenTree::Ident(word) => word == "true" || word == "false",
        TokenTree::Punct(punct) => "-.=".contains(punct.as_char()),
        TokenTree::Group(_) => false,
    })
}

struct Reader<'a> {
    pattern: Pattern,
    names: &'a mut Names,
    names_blanks: bool,
    in_alternative: bool,
}

impl Reader<'_> {
    fn field(&mut self, tokens: &[TokenTree]) -> Result<TokenStream> {
        let written = || tokens.iter().cloned().collect();
        let span = tokens.first().map_or_else(Span::call_site, TokenTree::span);
        if let Some(bar) = (1..tokens.len()).find(|&k| is_lone(tokens, k, '|'))
            && (constructor(&tokens[..bar]).is_some() || is_literal(&tokens[..bar]))
        {
            return self.alternatives(&tokens[..bar], &tokens[bar + 1..]);
        }
        if let Some((path, fields)) = constructor(tokens) {
            self.pattern.is_refutable = true;
            let fields = fields.map(|fields| self.fields(fields)).transpose()?;
            return Ok(quote!(#(#path)* #fields));
        }
        match tokens {
            [] => Err(Error::new(span, "expected a pattern")),
            [TokenTree::Ident(name)] if is_variable(name) => Ok(self.bind(name)?.0),
            [TokenTree::Ident(blank)]
                if blank == "_" && self.names_blanks && !self.in_alternative =>
            {
                Ok(self.hide(span)?.0)
            }
            [TokenTree::Ident(blank)] if blank == "_" => self.leave_out(span).map(|()| written()),
            [a, b] if is_punct(Some(a), '.') && is_punct(Some(b), '.') => {
                self.leave_out(span).map(|()| written())
            }
            [TokenTree::Ident(name), at, rest @ ..] if is_punct(Some(at), '@') => {
                let (name, variable) = self.bind(name)?;
                self.pattern.wholes |= variable.into();
                if rest.iter().all(|token| is_punct(Some(token), '.')) {
                    self.pattern.subslices |= variable.into();
                }
                let rest = self.field(rest)?;
                Ok(quote!(#name @ #rest))
            }
            [TokenTree::Ident(mode), TokenTree::Ident(name)] if mode == "ref" => {
                let name = self.bind(name)?.0;
                Ok(quote!(#mode #name))
            }
            [reference, rest @ ..] if is_punct(Some(reference), '&') => {
                // A name would move the value out from behind the reference.
                let outer = std::mem::replace(&mut self.names_blanks, false);
                let rest = self.field(rest)?;
                self.names_blanks = outer;
                Ok(quote!(#reference #rest))
            }
            [TokenTree::Group(group)] => {
                let inner = list(group.stream());
                let is_tuple =
                    inner.is_empty() || inner.iter().any(|token| is_punct(Some(token), ','));
                match group.delimiter() {
                    Delimiter::Parenthesis if is_tuple => self.fields(group),
                    Delimiter::Parenthesis if inner.len() > 1 => {
                        Ok(regroup(group, self.field(&inner)?))
                    }
                    Delimiter::Bracket => {
                        self.pattern.is_refutable = true;
                        self.fields(group)
                    }
                    _ => self.compute(group.stream(), span),
                }
            }
            _ if is_literal(tokens) => {
                self.pattern.is_refutable = true;
                Ok(written())
            }
            _ => self.compute(written(), span),
        }
    }

    fn fields(&mut self, group: &Group) -> Result<TokenStream> {
        let tokens = list(group.stream());
        let mut fields = TokenStream::new();
        for part in tokens.split_inclusive(|token| is_punct(Some(token), ',')) {
            let (field, comma) =
                part.split_at(part.len() - usize::from(is_punct(part.last(), ',')));
            let (member, field) = match (group.delimiter(), field) {
                (Delimiter::Brace, [member, _, rest @ ..]) if is_lone(field, 1, ':') => {
                    (Some(member), rest)
                }
                (Delimiter::Brace, [member]) => (Some(member), field),
                _ => (None, field),
            };
            let (member, field) = (member.into_iter(), self.field(field)?);
            fields.extend(quote!(#(#member:)* #field #(#comma)*));
        }
        Ok(regroup(group, fields))
    }

    /// Rust sees to it that both bind the same names.
    fn alternatives(&mut self, first: &[TokenTree], others: &[TokenTree]) -> Result<TokenStream> {
        let outer = std::mem::replace(&mut self.in_alternative, true);
        let before = self.pattern.bindings.len();
        let first = self.field(first)?;
        self.pattern.bindings.truncate(before);
        let others = self.field(others)?;
        self.in_alternative = outer;
        Ok(quote!((#first | #others)))
    }

    fn bind(&mut self, name: &Ident) -> Result<(TokenStream, Variable)> {
        let variable = self.names.named(name)?;
        let name = match self.pattern.bindings.iter().filter(|other| other.1 == variable).count() {
            0 => name.clone(),
            earlier => {
                format_ident!("{name}_{earlier}", span = Span::mixed_site().located_at(name.span()))
            }
        };
        self.pattern.bindings.push((name.clone(), variable));
        Ok((quote!(#name), variable))
    }

    fn hide(&mut self, span: Span) -> Result<(TokenStream, Variable)> {
        let (variable, number) = (self.names.hidden(span)?, self.pattern.bindings.len());
        let name = format_ident!("_field_{number}", span = Span::mixed_site().located_at(span));
        self.pattern.bindings.push((name.clone(), variable));
        Ok((quote!(#name), variable))
    }

    fn leave_out(&mut self, span: Span) -> Result<()> {
        if self.pattern.rest.is_none() {
            self.pattern.rest = Some(self.names.hidden(span)?);
        }
        Ok(())
    }

    fn compute(&mut self, expression: TokenStream, span: Span) -> Result<TokenStream> {
        if self.in_alternative {
            return Err(Error::new(span, "an alternative of `|` cannot hold an expression"));
        }
        let (name, variable) = self.hide(span)?;
        self.pattern.computed.push((variable, expression));
        Ok(name)
    }
}

pub fn regroup(group: &Group, tokens: TokenStream) -> TokenStream {
    let mut new = Group::new(group.delimiter(), tokens);
    new.set_span(group.span());
    quote!(#new)
}
