//! Reading a rule.

use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::parse::ParseStream;
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, Lit, LitStr, Result, Token};

use crate::pattern::{Pattern, constructor};
use crate::tokens::{
    free_names, is_lone, is_punct, list, may_fail, may_need_inference, text, unions,
};
use crate::variables::{Names, Set, Variable};

#[derive(Default)]
pub struct Rule {
    /// An expression for a `&'static str`.
    pub name: TokenStream,
    pub comment: String,
    pub names: Names,
    pub premises: Vec<Premise>,
    pub conditions: Vec<Condition>,
    pub conclusions: Vec<Conclusion>,
}

pub struct Premise {
    pub text: String,
    pub span: Span,
    pub pattern: Pattern,
    /// The struct, if it is written `Name[…]`. The pattern is then that of a tuple.
    pub in_order: Option<TokenStream>,
    pub is_side: bool,
    /// Whether it is marked `any`, and so need share nothing with the others.
    pub is_free: bool,
    /// How many conditions are written before it.
    pub place: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Guard,
    LookUp,
    Iteration,
}

pub struct Condition {
    pub kind: Kind,
    /// None for one that stands for an expression in a pattern.
    pub text: Option<String>,
    pub pattern: Pattern,
    pub expression: Expression,
}

pub struct Conclusion {
    pub text: String,
    pub in_order: Option<TokenStream>,
    pub item: Expression,
    pub label: Option<Expression>,
}

/// Some of the author's Rust.
pub struct Expression {
    pub tokens: TokenStream,
    /// The rule's variables in it, each with its first occurrence.
    pub reads: Vec<(Ident, Variable)>,
}

impl Expression {
    fn new(tokens: TokenStream) -> Self {
        Self { tokens, reads: Vec::new() }
    }

    fn parse(input: ParseStream<'_>) -> Result<Self> {
        // The author's own tokens have better spans than those that syn would write.
        let (mut cursor, mut tokens) = (input.cursor(), TokenStream::new());
        input.parse::<Expr>()?;
        while let Some((token, rest)) = cursor.token_tree().filter(|_| cursor < input.cursor()) {
            tokens.extend([token]);
            cursor = rest;
        }
        Ok(Self::new(tokens))
    }

    pub fn inputs(&self) -> Set {
        self.reads.iter().map(|read| read.1).collect()
    }

    fn resolve(&mut self, names: &Names) {
        for name in free_names(self.tokens.clone()) {
            let variable = names.find(&name).filter(|&variable| !self.inputs().has(variable));
            self.reads.extend(variable.map(|variable| (name, variable)));
        }
    }
}

impl Condition {
    pub fn inputs(&self) -> Set {
        self.expression.inputs()
    }

    pub fn outputs(&self) -> Set {
        self.pattern.variables()
    }

    /// Whether it does more than give its outputs one value each.
    pub fn filters(&self) -> bool {
        let repeats = self.pattern.bindings.len() > self.outputs().len() as usize;
        self.kind != Kind::LookUp
            || self.pattern.is_refutable
            || repeats
            || may_fail(self.expression.tokens.clone())
    }
}

impl Rule {
    /// The first label, unless its type may depend on what is expected of it. The compiler must know the
    /// type before the macro's code can ask whether it is `Hash`.
    pub fn typed_label(&self) -> Option<&Expression> {
        let label = self.conclusions.iter().find_map(|conclusion| conclusion.label.as_ref())?;
        let is_literal = syn::parse2::<Lit>(label.tokens.clone()).is_ok();
        let is_typed = is_literal || !label.reads.is_empty();
        (is_typed && !may_need_inference(label.tokens.clone())).then_some(label)
    }

    pub fn parse(input: ParseStream<'_>) -> Result<Self> {
        let comment = comment(&input.call(Attribute::parse_outer)?)?;
        let mut rule = Self { comment, name: name(input)?, ..Self::default() };
        while !input.peek(Token![=>]) {
            if input.is_empty() || input.peek(Token![;]) {
                return Err(input.error("expected `=>` and the rule's conclusion"));
            }
            rule.clause(input)?;
            if !(input.peek(Token![=>]) || input.is_empty() || input.peek(Token![;])) {
                input.parse::<Token![,]>().map_err(|_| input.error("expected `,` or `=>`"))?;
            }
        }
        input.parse::<Token![=>]>()?;
        rule.conclusions.push(conclusion(input)?);
        while input.parse::<Option<Token![,]>>()?.is_some() {
            rule.conclusions.push(conclusion(input)?);
        }
        if !input.is_empty() {
            input.parse::<Token![;]>().map_err(|_| input.error("expected `;` after a rule"))?;
        }
        rule.join_on_equalities();
        let conditions = rule.conditions.iter_mut().map(|condition| &mut condition.expression);
        let conclusions =
            rule.conclusions.iter_mut().flat_map(|c| c.label.iter_mut().chain([&mut c.item]));
        conditions.chain(conclusions).for_each(|expression| expression.resolve(&rule.names));
        rule.check_bound().map(|()| rule)
    }

    fn clause(&mut self, input: ParseStream<'_>) -> Result<()> {
        let (mut head, start) = (Vec::new(), input.span());
        let kind = if input.peek(Token![if]) {
            if input.peek2(Token![let]) {
                return Err(input.error("write `if let PATTERN = VALUE` as `PATTERN = VALUE`"));
            }
            Kind::Guard
        } else if input.peek(Token![let]) || input.peek(Token![for]) {
            return Err(
                input.error("a look-up is `x = …` and an iteration `x in …`, with no keyword")
            );
        } else {
            let ends = || {
                input.is_empty()
                    || input.peek(Token![,])
                    || input.peek(Token![;])
                    || input.peek(Token![=>])
            };
            loop {
                if ends() {
                    return self.premise(&head, start);
                } else if input.peek(Token![in]) {
                    break Kind::Iteration;
                }
                let next = input.cursor().token_stream().into_iter().take(2);
                let with_next: Vec<_> = head.iter().cloned().chain(next).collect();
                if is_lone(&with_next, head.len(), '=') {
                    break Kind::LookUp;
                }
                head.push(input.parse()?);
            }
        };
        let (keyword, expression) = (input.parse::<TokenTree>()?, Expression::parse(input)?);
        let text = text(head.iter().cloned().chain([keyword]).chain(expression.tokens.clone()));
        let text = Some(text.strip_prefix("if ").map_or(text.clone(), String::from));
        let mut pattern = match kind {
            Kind::Guard => Pattern::default(),
            _ => Pattern::new(&head, &mut self.names, kind == Kind::Iteration)?,
        };
        let computed = std::mem::take(&mut pattern.computed);
        self.conditions.push(Condition { kind, text, pattern, expression });
        self.equate(computed);
        Ok(())
    }

    fn premise(&mut self, written: &[TokenTree], span: Span) -> Result<()> {
        let is_free = matches!(written, [TokenTree::Ident(word), next, ..] if word == "any" && !is_punct(Some(next), '@'));
        let (tokens, is_side) = match &written[usize::from(is_free)..] {
            [TokenTree::Group(side)] if side.delimiter() == Delimiter::Brace => {
                (list(side.stream()), true)
            }
            tokens => (tokens.to_vec(), false),
        };
        let (in_order, tokens) =
            in_order(&tokens).map_or((None, tokens), |(path, fields)| (Some(path), list(fields)));
        let mut pattern = Pattern::new(&tokens, &mut self.names, true)?;
        let computed = std::mem::take(&mut pattern.computed);
        if matches!(&list(pattern.tokens.clone())[..], [TokenTree::Ident(_)])
            && pattern.bindings.len() == 1
        {
            let message = "expected a premise such as `Span(a, i, j)`, a look-up `x = …`, \
                           an iteration `x in …`, or a guard `if …`";
            return Err(Error::new(span, message));
        }
        let (text, place) = (text(written.iter().cloned()), self.conditions.len());
        self.premises.push(Premise { text, span, pattern, in_order, is_side, is_free, place });
        self.equate(computed);
        Ok(())
    }

    /// Adds a look-up for each field that is an expression.
    fn equate(&mut self, computed: Vec<(Variable, TokenStream)>) {
        self.conditions.extend(computed.into_iter().map(|(variable, tokens)| Condition {
            kind: Kind::LookUp,
            text: None,
            pattern: Pattern::of(variable, tokens.span()),
            expression: Expression::new(tokens),
        }));
    }

    /// Makes each `if k == l` between fields of two premises the look-up `k = l`, and so a key.
    fn join_on_equalities(&mut self) {
        let field = |name: &Ident| {
            let variable = self.names.find(name)?;
            Some((
                variable,
                self.premises.iter().position(|p| p.pattern.variables().has(variable))?,
            ))
        };
        for guard in self.conditions.iter_mut().filter(|condition| condition.kind == Kind::Guard) {
            if let [TokenTree::Ident(left), a, b, TokenTree::Ident(right)] =
                &list(guard.expression.tokens.clone())[..]
                && is_punct(Some(a), '=')
                && is_punct(Some(b), '=')
                && let Some(((variable, own), (_, other))) = field(left).zip(field(right))
                && own != other
            {
                (guard.kind, guard.pattern) = (Kind::LookUp, Pattern::of(variable, left.span()));
                guard.expression = Expression::new(quote!(#right));
            }
        }
    }

    /// All that `known` determines through the conditions that are `usable`.
    pub fn closure(&self, mut known: Set, usable: impl Fn(usize, Set) -> bool) -> Set {
        loop {
            let before = known;
            for (k, condition) in self.conditions.iter().enumerate() {
                if condition.inputs().is_within(known) && usable(k, known) {
                    known |= condition.outputs();
                }
            }
            if known == before {
                return known;
            }
        }
    }

    /// For an iteration that reads no variable: where the conditions end that follow it and read only
    /// what it gives, and all that they bind. Together they are a relation of the grammar.
    pub fn relation(&self, iteration: usize) -> (usize, Set) {
        let (mut end, mut bound) = (iteration + 1, self.conditions[iteration].outputs());
        while let Some(next) = self.conditions.get(end)
            && !self.premises.iter().any(|premise| premise.place == end)
            && !next.inputs().is_empty()
            && next.inputs().is_within(bound)
        {
            (end, bound) = (end + 1, bound | next.outputs());
        }
        (end, bound)
    }

    fn check_bound(&self) -> Result<()> {
        let fields = self.premises.iter().map(|premise| premise.pattern.variables()).collect();
        let known = self.closure(fields, |_, _| true);
        for condition in &self.conditions {
            for (name, variable) in &condition.expression.reads {
                let message = if condition.outputs().has(*variable) {
                    format!(
                        "`{name}` is computed from itself; a variable has one value, so give the new one a new name"
                    )
                } else if !known.has(*variable) {
                    format!(
                        "`{name}` is never bound: no premise has it, and its look-up cannot run before this one"
                    )
                } else {
                    continue;
                };
                return Err(Error::new(name.span(), message));
            }
        }
        Ok(())
    }

    fn expressions(&self) -> impl Iterator<Item = &Expression> {
        let conclusions = self.conclusions.iter().flat_map(|c| c.label.iter().chain([&c.item]));
        self.conditions.iter().map(|condition| &condition.expression).chain(conclusions)
    }

    /// The variables that several patterns bind, or one twice.
    pub fn shared(&self) -> Set {
        let patterns = self.premises.iter().map(|premise| &premise.pattern);
        let patterns = patterns.chain(self.conditions.iter().map(|condition| &condition.pattern));
        let (mut seen, mut shared) = (Set::default(), Set::default());
        for &(_, variable) in patterns.flat_map(|pattern| &pattern.bindings) {
            shared |= seen & variable.into();
            seen |= variable.into();
        }
        shared
    }

    /// The variables that are shared or read. The compiler warns of any other.
    pub fn used(&self) -> Set {
        self.shared() | self.expressions().map(Expression::inputs).collect()
    }

    /// The sets of variables that are joined by `or`. No two of them meet.
    pub fn unions(&self) -> Vec<Set> {
        let mut sets: Vec<Set> = Vec::new();
        for names in self.expressions().flat_map(|expression| unions(expression.tokens.clone())) {
            let set = names.iter().filter_map(|name| self.names.find(name)).collect();
            sets.extend((!sets.iter().any(|other| other.meets(set))).then_some(set));
        }
        sets
    }
}

fn comment(attributes: &[Attribute]) -> Result<String> {
    let line =
        |attribute: &Attribute| match attribute.meta.require_name_value().map(|meta| &meta.value) {
            Ok(Expr::Lit(syn::ExprLit { lit: Lit::Str(line), .. }))
                if attribute.path().is_ident("doc") =>
            {
                Ok(line.value().trim().to_owned())
            }
            _ => Err(Error::new(
                attribute.span(),
                "a rule may have a doc comment, but no other attribute",
            )),
        };
    Ok(attributes.iter().map(line).collect::<Result<Vec<_>>>()?.join(" "))
}

fn name(input: ParseStream<'_>) -> Result<TokenStream> {
    if !input.peek2(Token![:]) || input.peek2(Token![::]) {
        return Err(input.error("expected a rule's name and a colon, as in `Scan:`"));
    }
    let name = match input.parse()? {
        TokenTree::Ident(name) => LitStr::new(&name.to_string(), name.span()).into_token_stream(),
        TokenTree::Group(expression) => expression.stream(),
        literal => literal.into(),
    };
    input.parse::<Token![:]>().map(|_| name)
}

/// The struct and a tuple of its fields, if `tokens` are `Name[…]`.
fn in_order(tokens: &[TokenTree]) -> Option<(TokenStream, TokenStream)> {
    let (path, fields) = constructor(tokens)?;
    let fields = fields.filter(|fields| fields.delimiter() == Delimiter::Bracket)?;
    let inner = fields.stream();
    let is_list =
        inner.is_empty() || list(inner.clone()).iter().any(|token| is_punct(Some(token), ','));
    let mut tuple =
        Group::new(Delimiter::Parenthesis, if is_list { inner } else { quote!(#inner,) });
    tuple.set_span(fields.span());
    Some((quote!(#(#path)*), quote!(#tuple)))
}

fn conclusion(input: ParseStream<'_>) -> Result<Conclusion> {
    let (ahead, mut head) = (input.fork(), Vec::new());
    while !(ahead.is_empty()
        || ahead.peek(Token![,])
        || ahead.peek(Token![;])
        || ahead.peek(Token![@]))
    {
        head.push(ahead.parse()?);
    }
    let (in_order, item, mut text) = match in_order(&head) {
        Some((path, fields)) => {
            head.iter().try_for_each(|_| input.parse::<TokenTree>().map(drop))?;
            (Some(path), Expression::new(fields), text(head))
        }
        None => {
            let tokens = Expression::parse(input)?.tokens;
            (None, Expression::new(tokens.clone()), text(tokens))
        }
    };
    let label =
        input.parse::<Option<Token![@]>>()?.map(|_| Expression::parse(input)).transpose()?;
    text.extend(
        label.iter().map(|label| format!(" @ {}", crate::tokens::text(label.tokens.clone()))),
    );
    Ok(Conclusion { text, in_order, item, label })
}
