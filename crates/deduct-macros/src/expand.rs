//! `rules!` as a whole: each rule with its statement and its plans.

use proc_macro2::{TokenStream, TokenTree};
use quote::{quote, quote_spanned};
use syn::parse::{ParseStream, Parser};
use syn::spanned::Spanned;
use syn::{Result, Token};

use crate::code::{Writer, local, premise_slot};
use crate::plan::{Plan, plans};
use crate::rule::{Premise, Rule};
use crate::variables::Variable;

/// The longest tuple that is a rule.
const TUPLE: usize = 16;

pub fn rules(input: TokenStream) -> TokenStream {
    let parse = |input: ParseStream<'_>| {
        let core = TokenStream::from(input.parse::<TokenTree>()?);
        input.parse::<Token![;]>()?;
        let mut rules = vec![rule(&Rule::parse(input)?, &core)?];
        while !input.is_empty() {
            rules.push(rule(&Rule::parse(input)?, &core)?);
        }
        Ok((core, tuple(rules)))
    };
    let (core, rules) = match parse.parse2(input) {
        Ok(parsed) => parsed,
        Err(error) => return error.into_compile_error(),
    };
    let all = local("rules");
    quote!({
        #[allow(unused_imports)]
        use #core::expansion::{AnyKind as _, Counted as _, FieldKind as _, Uncounted as _, ValueKind as _,
            AnyLabel as _, FloatLabel as _, HashedLabel as _};
        #[allow(irrefutable_let_patterns, unreachable_code, unused_braces, unused_parens, non_shorthand_field_patterns)]
        #[allow(clippy::question_mark, clippy::needless_borrow, clippy::op_ref, clippy::redundant_locals, clippy::unused_unit)]
        let #all = #rules;
        #all
    })
}

fn tuple(mut rules: Vec<TokenStream>) -> TokenStream {
    while rules.len() > 1 {
        rules = rules.chunks(TUPLE).map(|rules| quote!((#(#rules,)*))).collect();
    }
    rules.into_iter().collect()
}

fn rule(rule: &Rule, core: &TokenStream) -> Result<TokenStream> {
    let plans = plans(rule)?;
    let (choice, source) = (local("choice"), local("RuleSource"));
    let (label_hash, label_checks) = (local("label_hash"), label_checks(rule));
    let planned = |(k, plan): (usize, &Plan)| {
        let plan = Writer::new(rule, core).rule(&plan.root);
        match plans.len() {
            1 => quote!(#core::expansion::only_plan(#choice, #label_hash, || #plan)),
            _ => {
                quote!(#core::expansion::planned::<#k, _, _, _, _>(#choice, #label_hash, || #plan))
            }
        }
    };
    let written = plans.iter().enumerate().map(planned).collect();
    let is_typed = |&variable: &Variable| !rests(rule).any(|rest| rest == variable);
    let slots = rule
        .names
        .all()
        .filter(is_typed)
        .map(Variable::slot)
        .chain((0..rule.premises.len()).map(premise_slot))
        .chain(rule.typed_label().map(|_| local("label")));
    let counts = rule.names.all().map(|variable| positions(rule, variable, core));
    let counts = counts.fold(quote!(()), |before, last| quote!((#before, #last)));
    let (probe, statement, written) =
        (Writer::new(rule, core).probe(), statement(rule, &plans, core), tuple(written));
    Ok(quote!({
        #(let #slots = #core::expansion::Slot::NEW;)*
        let _ = #probe;
        let #label_hash = { #label_checks };
        struct #source;
        impl #core::expansion::Source for #source {
            const STATEMENT: &'static #core::expansion::Statement = &#statement;
        }
        let #choice = #core::expansion::choose(#source, #counts);
        #written
    }))
}

/// Statements that give the labels' hash function, if their type has one. They also warn of a label that
/// is a score, in a rule whose steps are told apart by their labels alone.
fn label_checks(rule: &Rule) -> TokenStream {
    let Some(label) = rule.typed_label() else { return quote!(::core::option::Option::None) };
    let may_merge = rule.premises.is_empty() || rule.premises.iter().any(|premise| premise.is_side);
    let slot = local("label");
    let warning = quote_spanned!(label.tokens.span()=> (&&&#slot).tells_steps_apart(););
    let warning = may_merge.then_some(warning);
    quote!(#warning (&&&#slot).label_hash())
}

/// The variables that stand for a `..`, and so have no one type.
fn rests(rule: &Rule) -> impl Iterator<Item = Variable> {
    let conditions = rule.conditions.iter().map(|condition| &condition.pattern);
    rule.premises
        .iter()
        .map(|premise| &premise.pattern)
        .chain(conditions)
        .filter_map(|pattern| pattern.rest)
}

/// An expression whose type stands for the number of positions in a variable.
fn positions(rule: &Rule, variable: Variable, core: &TokenStream) -> TokenStream {
    let slot = variable.slot();
    match rule
        .premises
        .iter()
        .position(|premise| premise.pattern.rest == Some(variable))
        .map(premise_slot)
    {
        Some(premise) => quote!(#core::expansion::WholeItem(#premise)),
        None if rests(rule).any(|rest| rest == variable) => quote!(()),
        None => quote!((&#slot).position_count()),
    }
}

fn statement(rule: &Rule, plans: &[Plan], core: &TokenStream) -> TokenStream {
    let plan = |Plan { order, brackets, joins, labels_last_premise, .. }: &Plan| {
        let (order, joins) =
            (order.iter().map(|&premise| premise as u8), joins.iter().map(|free| free.0));
        quote!(#core::expansion::Plan {
            order: &[#(#order),*],
            brackets: #brackets,
            joins: &[#(#joins),*],
            labels_last_premise: #labels_last_premise,
        })
    };
    let (comment, plans) = (&rule.comment, plans.iter().map(plan));
    let premises = rule.premises.iter().map(|premise| &premise.text);
    let conditions = rule.conditions.iter().filter_map(|condition| condition.text.as_ref());
    let conclusions = rule.conclusions.iter().map(|conclusion| &conclusion.text);
    let unions = rule.unions().into_iter().map(|union| union.0);
    let rests = rule.premises.iter().filter_map(|Premise { pattern, .. }| {
        let (rest, named) = (pattern.rest?.index(), (pattern.variables() - pattern.wholes).0);
        Some(quote!((#rest, #named)))
    });
    quote!(#core::expansion::Statement {
        comment: #comment,
        premises: &[#(#premises),*],
        conditions: &[#(#conditions),*],
        conclusions: &[#(#conclusions),*],
        unions: &[#(#unions),*],
        rests: &[#(#rests),*],
        plans: &[#(#plans),*],
    })
}
