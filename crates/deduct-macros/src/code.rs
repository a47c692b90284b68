//! Writing out one plan as closures.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;

use crate::pattern::Pattern;
use crate::plan::{Node, Source, Step};
use crate::rule::{Expression, Kind, Rule};
use crate::shape::Shape;
use crate::variables::{Set, Variable};

/// The standard library compares and hashes tuples up to this length.
const LONGEST_TUPLE: u32 = 12;

/// A name that the author's code cannot see.
pub fn local(name: &str) -> Ident {
    Ident::new(name, Span::mixed_site())
}

/// Stands for the type of a premise.
pub fn premise_slot(premise: usize) -> Ident {
    local(&format!("premise_{premise}"))
}

pub struct Writer<'a> {
    rule: &'a Rule,
    /// The path of deduct-core.
    core: &'a TokenStream,
    /// The statements that make the plan's tables.
    tables: TokenStream,
    /// Whether the code is only there to give each variable its type.
    is_probe: bool,
    /// How many joins are written.
    joins: u8,
}

/// What a closure gives, as expressions.
type Results = Vec<TokenStream>;

impl<'a> Writer<'a> {
    pub fn new(rule: &'a Rule, core: &'a TokenStream) -> Self {
        Self { rule, core, tables: TokenStream::new(), is_probe: false, joins: 0 }
    }

    /// A closure that is never called. It binds each variable in the order in which the rule is
    /// written, so that all types are known before any plan, and a mismatch is blamed on the later token.
    pub fn probe(mut self) -> TokenStream {
        self.is_probe = true;
        let Self { rule, core, .. } = self;
        let (mut bound, mut statements) = (Set::default(), TokenStream::new());
        let mut premises = rule.premises.iter().enumerate().peekable();
        let mut waiting = Vec::new();
        for next in 0..=rule.conditions.len() {
            while let Some((k, _)) = premises.next_if(|(_, premise)| premise.place == next) {
                let slot = premise_slot(k);
                statements.extend(self.matching(k, quote!(#slot.any()), &mut bound));
            }
            waiting.extend((next < rule.conditions.len()).then_some(next));
            while let Some(ready) =
                waiting.iter().position(|&k| rule.conditions[k].inputs().is_within(bound))
            {
                statements.extend(self.condition(waiting.remove(ready), &mut bound));
            }
        }
        if let Some(label) = rule.typed_label().map(value) {
            let slot = local("label");
            statements.extend(quote!(#slot.holds(&#label);));
        }
        // Code that cannot be reached has its types checked, but not its borrows.
        quote!(|| -> ::core::option::Option<()> { #core::expansion::never(); #statements ::core::option::Option::None })
    }

    /// An expression for the rule.
    pub fn rule(mut self, root: &Node) -> TokenStream {
        let Self { rule: Rule { name, .. }, core, .. } = self;
        let conclusions = self.conclusions(root);
        let rule = match &root.source {
            Source::Nothing => {
                let body = self.body(Shape::Many(Vec::new()), &root.steps, conclusions);
                quote!(conclude_from_nothing(#name, #body))
            }
            Source::Premise(k) => {
                // Within one closure, a look-up's result may borrow from a variable.
                let (first, passed) = match self.rule.premises[*k].is_side {
                    true => root.split(self.rule),
                    false => root.split_at(self.rule, 0),
                };
                let premise = self.premise(*k, &root.steps[..first], tuple(passed));
                let body = self.body(passed.into(), &root.steps[first..], conclusions);
                quote!(conclude_from_one(#name, #premise, #body))
            }
            Source::Join { .. } => {
                let join = self.join(root, conclusions);
                quote!(conclude_from_two(#name, #join))
            }
        };
        let tables = self.tables;
        quote!({ #tables #core::expansion::#rule })
    }

    fn conclusions(&self, root: &Node) -> Results {
        let core = self.core;
        let conclude = |conclusion: &crate::rule::Conclusion| {
            let (mut item, span) = (value(&conclusion.item), conclusion.item.tokens.span());
            if let Some(name) = &conclusion.in_order {
                item = quote_spanned!(span=> <#name as #core::expansion::InOrder<_>>::from_fields(#item));
            }
            let label = label(conclusion.label.as_ref().filter(|_| !has_inner_label(root)));
            quote_spanned!(span=> (#core::Variant::into_item(#item), #label))
        };
        self.rule.conclusions.iter().map(conclude).collect()
    }

    /// A join, with its two sides and its body.
    fn join(&mut self, node: &Node, results: Results) -> TokenStream {
        let Source::Join { ref left, ref right, key, dropped } = node.source else {
            unreachable!("only a join has sides")
        };
        let (core, key, number) = (self.core, key - dropped, self.joins);
        self.joins += 1;
        let [(left, from_left), (right, from_right)] =
            [left, right].map(|side| self.side(side, dropped, key));
        let arguments = Shape::Many(vec![key.into(), from_left, from_right]);
        let body = self.body(arguments, &node.steps, results);
        let kinds = [self.kinds(dropped, true), self.kinds(key, false)];
        quote!(#core::expansion::joined(#number, (#left, #right), #body, (#(#kinds),*)))
    }

    /// One side of a join whose key is `dropped` and `key`, and what it passes on to the body.
    fn side(&mut self, node: &Node, dropped: Set, key: Set) -> (TokenStream, Shape) {
        let (core, (first, passed)) = (self.core, node.split(self.rule));
        let (Source::Premise(k), true) = (&node.source, node.defers_loops(self.rule)) else {
            let rest = (node.kept - dropped) - key;
            let source = self.source(node, Shape::of([dropped, key, rest]));
            let kinds = [key, rest].map(|variables| self.kinds(variables, false));
            let side = quote!(#core::expansion::direct(#source, (#(#kinds),*)));
            return (side, Shape::of([Set::default(), rest]));
        };
        let head = passed & (node.in_loops(self.rule) | key);
        let rest = (passed - dropped) - head;
        let link = ((node.kept - dropped) - key) - rest;
        let bound = Shape::of([dropped, head, rest]).copies();
        let premise = self.premise(*k, &node.steps[..first], bound);
        let links =
            self.body(head.into(), &node.steps[first..], vec![Shape::of([key, link]).copies()]);
        let kinds = [head, rest].map(|variables| self.kinds(variables, false));
        let source = quote!(#core::expansion::leaf(#premise));
        (quote!(#core::expansion::looped(#source, #links, (#(#kinds),*))), Shape::of([link, rest]))
    }

    /// A premise or an inner join with all of its steps, which binds `shape`.
    fn source(&mut self, node: &Node, shape: Shape) -> TokenStream {
        let (core, result) = (self.core, shape.copies());
        match &node.source {
            Source::Nothing => unreachable!("a join has premises"),
            Source::Premise(k) => {
                let (first, passed) = node.split(self.rule);
                if first == node.steps.len() {
                    let premise = self.premise(*k, &node.steps, result);
                    return quote!(#core::expansion::leaf(#premise));
                }
                let premise = self.premise(*k, &node.steps[..first], tuple(passed));
                let body = self.body(passed.into(), &node.steps[first..], vec![result]);
                let mut premise = quote!(#core::expansion::expand(#premise, #body));
                let looped = node.steps[first..].iter().map(|step| step.outputs(self.rule));
                if !(passed | looped.collect()).is_within(node.kept) {
                    premise = quote!(#core::expansion::distinct(#premise));
                }
                quote!(#core::expansion::leaf(#premise))
            }
            Source::Join { .. } => {
                let label =
                    label(self.rule.conclusions[0].label.as_ref().filter(|_| node.has_label));
                let join = self.join(node, vec![quote!((#result, #label))]);
                let (pattern, slots) = (shape.pattern(), node.kept.iter().map(Variable::slot));
                let values = node.kept.iter().map(Variable::value);
                let stage =
                    quote!(move |#pattern| 0usize #(.max((&#slots).last_position(#values)))*);
                quote!(#core::expansion::fold(#join, #stage))
            }
        }
    }

    /// What a join on lanes may do with a tuple of these variables.
    fn kinds(&self, variables: Set, are_dropped: bool) -> TokenStream {
        let (core, slots) = (self.core, variables.iter().map(Variable::slot));
        match variables.len() {
            ..=LONGEST_TUPLE => quote!((#((&&&#slots).kind::<#are_dropped>(),)*)),
            _ => quote!(#core::expansion::Incomparable),
        }
    }

    /// A premise with the `steps` before its first loop.
    fn premise(&mut self, k: usize, steps: &[Step], result: TokenStream) -> TokenStream {
        let (core, slot, item) = (self.core, premise_slot(k), local("item"));
        let kind = if self.rule.premises[k].is_side { quote!(side) } else { quote!(premise) };
        let mut bound = Set::default();
        let matching = self.matching(k, quote!(#item), &mut bound);
        let rest = self.steps(steps, bound, &quote!(::core::option::Option::Some(#result)));
        quote!(#core::expansion::#kind(#slot, #[inline(always)] move |#item| { #matching #rest }))
    }

    /// Statements that match premise `k` with `item`.
    fn matching(&self, k: usize, item: TokenStream, bound: &mut Set) -> TokenStream {
        let (core, premise) = (self.core, &self.rule.premises[k]);
        let item = match &premise.in_order {
            Some(name) => {
                quote_spanned!(premise.span=> &<#name as #core::expansion::InOrder<_>>::to_fields(#item))
            }
            None => item,
        };
        self.bind(&premise.pattern, item, TokenStream::new(), bound)
    }

    /// A closure from the variables of `arguments` to `results`.
    fn body(&mut self, arguments: Shape, steps: &[Step], results: Results) -> TokenStream {
        let (core, out, bound) = (self.core, local("out"), arguments.variables());
        let (pattern, slots, values) = (
            arguments.pattern(),
            bound.iter().map(Variable::slot),
            bound.iter().map(Variable::value),
        );
        let take = quote!(#(let #values = #slots.holds(&#values);)*);
        if let ([result], false) = (&results[..], steps.iter().any(|step| step.is_loop(self.rule)))
        {
            let steps = self.steps(steps, bound, &quote!(::core::option::Option::Some(#result)));
            return quote!(#core::expansion::one(#[inline(always)] move |#pattern| { #take #steps }));
        }
        let puts = results.iter().map(|result| {
            self.attempt(quote!(#out.put(#result); ::core::option::Option::Some(())))
        });
        let last = quote!(#(#puts)* ::core::option::Option::Some(()));
        let steps = self.steps(steps, bound, &last);
        quote!(#core::expansion::many(#[inline(always)] move |#pattern, #out| { #take #steps }))
    }

    fn attempt(&self, body: TokenStream) -> TokenStream {
        let core = self.core;
        quote!(#core::expansion::attempt(#[inline(always)] || { #body });)
    }

    /// The statements of `steps`, and then `last`. They return `None` where a condition fails.
    fn steps(&mut self, steps: &[Step], mut bound: Set, last: &TokenStream) -> TokenStream {
        let Some((step, rest)) = steps.split_first() else { return last.clone() };
        let (out, element) = (local("out"), local("element"));
        let (elements, binding) = match step {
            Step::Condition(k) if step.is_loop(self.rule) => {
                let condition = &self.rule.conditions[*k];
                let (copies, elements) =
                    (copies(&condition.expression), &condition.expression.tokens);
                (
                    quote!(#copies for #element in #elements),
                    self.bind(&condition.pattern, quote!(#element), quote!(&), &mut bound),
                )
            }
            Step::Condition(k) => {
                let (own, rest) = (self.condition(*k, &mut bound), self.steps(rest, bound, last));
                return quote!(#own #rest);
            }
            Step::Table { conditions, key, row } => {
                let (core, table) = (
                    self.core,
                    format_ident!("table_{}", conditions.start, span = Span::mixed_site()),
                );
                let (steps, columns) = (
                    Vec::from_iter(conditions.clone().map(Step::Condition)),
                    [*key, *row].map(tuple),
                );
                let rows =
                    self.body(Shape::Many(Vec::new()), &steps, vec![quote!((#(#columns),*))]);
                self.tables.extend(quote!(let #table = #core::expansion::Table::new(#rows);));
                let (key, pattern) = (tuple(*key), Shape::from(*row).pattern());
                bound |= *row;
                (quote!(for #element in #table.get(&#key)), quote!(let #pattern = #element;))
            }
        };
        let rest = self.steps(rest, bound, last);
        let attempt = self.attempt(quote!(#binding #rest));
        quote! {
            #elements {
                #attempt
                #out.is_open().then_some(())?;
            }
            ::core::option::Option::Some(())
        }
    }

    /// The statements of a condition. An iteration gives one element, which is good for its type only.
    fn condition(&self, k: usize, bound: &mut Set) -> TokenStream {
        let (core, condition) = (self.core, &self.rule.conditions[k]);
        let (copies, expression) = (copies(&condition.expression), &condition.expression.tokens);
        let statements = match condition.kind {
            Kind::Guard => {
                quote!(let true = ::core::convert::identity::<bool>(#expression) else { return ::core::option::Option::None };)
            }
            Kind::LookUp => self.bind(&condition.pattern, quote!((#expression)), quote!(&), bound),
            Kind::Iteration => {
                let element = local("element");
                let element = quote!('element: { for #element in #expression { break 'element #element } #core::expansion::never() });
                self.bind(&condition.pattern, quote!((#element)), quote!(&), bound)
            }
        };
        quote!(#copies #statements)
    }

    /// Matches `value`. Each variable is then bound, or compared with the value that it has.
    fn bind(
        &self,
        pattern: &Pattern,
        value: TokenStream,
        reference: TokenStream,
        bound: &mut Set,
    ) -> TokenStream {
        let (tokens, used, shared) = (&pattern.tokens, self.rule.used(), self.rule.shared());
        let mut statements =
            quote!(let #tokens = #value else { return ::core::option::Option::None };);
        let is_probe = self.is_probe;
        for (name, variable) in pattern.bindings.iter().filter(|(_, v)| is_probe || used.has(*v)) {
            let (slot, value) = (variable.slot(), variable.value());
            let reference =
                if pattern.subslices.has(*variable) { quote!(&) } else { reference.clone() };
            let mut reference = Vec::from_iter(reference);
            reference.iter_mut().for_each(|token| token.set_span(name.span()));
            // `is` has the better message, but `holds` lets a type be inferred from its use.
            let check = Ident::new(if shared.has(*variable) { "is" } else { "holds" }, name.span());
            let found = quote_spanned!(name.span()=> #slot.#check(#(#reference)* #name));
            statements.extend(match bound.has(*variable) && !is_probe {
                true => quote_spanned!(name.span()=> if #value != #found { return ::core::option::Option::None; }),
                false => quote!(#[allow(unused_variables)] let #value = #found;),
            });
            *bound |= (*variable).into();
        }
        statements
    }
}

fn has_inner_label(node: &Node) -> bool {
    node.has_label
        || matches!(&node.source, Source::Join { left, right, .. } if has_inner_label(left) || has_inner_label(right))
}

/// Copies of the variables that an expression reads, under the author's names.
fn copies(expression: &Expression) -> TokenStream {
    let copy = |(name, variable): &(Ident, Variable)| {
        let value = variable.value();
        quote_spanned!(name.span()=> #[allow(unused_variables)] let #name = ::core::clone::Clone::clone(#value);)
    };
    expression.reads.iter().map(copy).collect()
}

fn value(expression: &Expression) -> TokenStream {
    let (copies, tokens) = (copies(expression), &expression.tokens);
    quote_spanned!(tokens.span()=> { #copies #tokens })
}

fn label(label: Option<&Expression>) -> TokenStream {
    match label.map(value) {
        Some(label) => quote!(::core::option::Option::Some(#label)),
        None => quote!(::core::option::Option::None),
    }
}

/// A tuple of copies of these variables.
fn tuple(variables: Set) -> TokenStream {
    Shape::from(variables).copies()
}
