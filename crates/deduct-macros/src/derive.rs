//! `#[derive(Item)]` and `#[derive(Field)]`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{
    Attribute, Data, DeriveInput, Error, Fields, Ident, LitStr, Member, Result, Type, Visibility,
};

const TYPE_OPTIONS: &[&str] = &["notation", "subsumes", "subsumption_key"];

/// A struct, or one case of an enum.
struct Case {
    path: TokenStream,
    /// For a case of an enum.
    name: Option<String>,
    parts: Vec<Part>,
    notation: Option<LitStr>,
}

/// One field.
struct Part {
    member: Member,
    /// Its place or its name, as a notation refers to it.
    name: String,
    local: Ident,
    ty: Type,
    is_opaque: bool,
}

pub fn derive(input: TokenStream, is_item: bool) -> Result<TokenStream> {
    let mut input: DeriveInput = syn::parse2(input)?;
    let cases = match &input.data {
        Data::Struct(data) => vec![Case::new(None, &data.fields, &input.attrs)?],
        Data::Enum(data) if !data.variants.is_empty() => {
            let case =
                |case: &syn::Variant| Case::new(Some(&case.ident), &case.fields, &case.attrs);
            data.variants.iter().map(case).collect::<Result<_>>()?
        }
        _ => {
            return Err(Error::new(
                input.ident.span(),
                "expected a struct, or an enum with a case",
            ));
        }
    };
    let in_order = in_order(&input, &cases[0]);
    for parameter in input.generics.type_params_mut() {
        parameter.bounds.push(syn::parse_quote!(::deduct_core::field::Field));
    }
    let field = field(&input, &cases, is_item)?;
    if !is_item && subsumption(&input)?.is_some() {
        return Err(Error::new(input.ident.span(), "only an `Item` can have subsumption"));
    }
    let item = is_item.then(|| item(&input, &cases)).transpose()?;
    Ok(quote! {
        const _: () = {
            use ::deduct_core::{expansion as __expansion, field as __field};
            #[allow(unused_imports)]
            use __expansion::{Hashed as _, Unhashed as _};
            #field #item #in_order
        };
    })
}

fn tag_bits(cases: &[Case]) -> u32 {
    cases.len().next_power_of_two().ilog2()
}

fn field(input: &DeriveInput, cases: &[Case], is_item: bool) -> Result<TokenStream> {
    let (name, (generics, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let patterns: Vec<_> = cases.iter().map(Case::pattern).collect();
    let (layouts, packs) = (cases.iter().map(Case::layout), cases.iter().map(Case::pack));
    let (positions, owned) = (cases.iter().map(Case::positions), cases.iter().map(Case::owned));
    let hidden = cases
        .iter()
        .flat_map(Case::transparent_parts)
        .map(|part| part.item(quote!(hides_positions)));
    let writes = cases.iter().map(|case| case.write(is_item)).collect::<Result<Vec<_>>>()?;
    let (tags, bits) = (0..cases.len() as u64, tag_bits(cases));
    Ok(quote! {
        #[automatically_derived]
        #[allow(unused_variables)]
        impl #generics __field::Field for #name #arguments #bounds {
            const LAYOUT: __field::Layout =
                __field::Layout::EMPTY #(.or(#layouts))* .and(__field::Layout::bits(#bits));

            #[inline(always)]
            fn pack_into(&self, key: &mut __field::Key) {
                let start = *key;
                match self { #(#patterns => { key.bits(#tags, #bits); #packs })* }
                key.pad(start, <Self as __field::Field>::LAYOUT);
            }

            #[inline(always)]
            fn visit_positions(&self, each: &mut impl ::core::ops::FnMut(usize)) {
                match self { #(#patterns => { #positions })* }
            }

            #[inline]
            #[allow(clippy::needless_borrow)]
            fn count_owned(&self, owned: &mut __field::Owned) {
                match self { #(#patterns => { #owned })* }
            }

            fn hides_positions(entered: &mut ::std::vec::Vec<&'static str>) -> bool {
                false #(|| #hidden(entered))*
            }

            fn write_notation(&self, context: &dyn ::core::any::Any, text: &mut ::std::string::String) {
                match self { #(#patterns => { #writes })* }
            }
        }
    })
}

fn item(input: &DeriveInput, cases: &[Case]) -> Result<TokenStream> {
    let subsumption = subsumption(input)?;
    let name = &input.ident;
    let mut generics = input.generics.clone();
    for parameter in generics.type_params_mut() {
        parameter.bounds.push(syn::parse_quote!(::core::clone::Clone));
        parameter.bounds.push(syn::parse_quote!(::core::cmp::Eq));
        parameter.bounds.push(syn::parse_quote!(::core::hash::Hash));
    }
    let (generics, arguments, bounds) = generics.split_for_impl();
    let (patterns, packs) = (cases.iter().map(Case::pattern), cases.iter().map(Case::pack));
    let layouts = cases.iter().map(Case::layout);
    let (tags, bits) = (0..cases.len() as u64, tag_bits(cases));
    Ok(quote! {
        #[automatically_derived]
        #[allow(unused_variables)]
        impl #generics ::deduct_core::Item for #name #arguments #bounds {
            const POSITIONS: u32 = <Self as __field::Field>::LAYOUT.positions();

            fn has_known_positions() -> bool {
                <Self as __field::Field>::LAYOUT.positions() > 0
                    && !<Self as __field::Field>::hides_positions(&mut ::std::vec::Vec::new())
            }

            // Each case shares out the whole key among its own fields.
            #[inline(always)]
            fn pack(&self) -> ::core::option::Option<u64> {
                match self {
                    #(#patterns => {
                        let key = &mut { const { __field::Key::new(#layouts.and(__field::Layout::bits(#bits))) } };
                        key.bits(#tags, #bits);
                        #packs
                        key.finish()
                    })*
                }
            }

            #[inline(always)]
            fn stage(&self) -> usize {
                __expansion::stage(self)
            }

            #[inline]
            fn count_owned(item: &Self, owned: &mut __field::Owned) {
                __field::Field::count_owned(item, owned);
            }

            #subsumption

            fn span(item: &Self) -> ::core::option::Option<::core::ops::Range<usize>> {
                __expansion::span(item)
            }

            fn notation(item: &Self, context: &dyn ::core::any::Any) -> ::core::option::Option<::std::string::String> {
                let mut text = ::std::string::String::new();
                __field::Field::write_notation(item, context, &mut text);
                ::core::option::Option::Some(text)
            }
        }
    })
}

/// The methods for `#[deduct(subsumes = …, subsumption_key = …)]`, if the type has that.
fn subsumption(input: &DeriveInput) -> Result<Option<TokenStream>> {
    let (mut subsumes, mut key) = (None::<syn::Path>, None::<syn::Path>);
    options(&input.attrs, TYPE_OPTIONS, |name, option| {
        match name {
            "subsumes" => subsumes = Some(option.value()?.parse()?),
            "subsumption_key" => key = Some(option.value()?.parse()?),
            _ => _ = option.value()?.parse::<LitStr>()?,
        }
        Ok(())
    })?;
    match (subsumes, key) {
        (None, None) => Ok(None),
        (Some(subsumes), Some(key)) => Ok(Some(quote! {
            fn subsumption_key(item: &Self) -> ::core::option::Option<u64> {
                ::core::option::Option::Some(__expansion::hash(&#key(item)))
            }

            fn subsumes(general: &Self, special: &Self) -> bool {
                #subsumes(general, special)
            }
        })),
        (Some(only), None) | (None, Some(only)) => {
            Err(Error::new(only.span(), "`subsumes` and `subsumption_key` go together"))
        }
    }
}

/// What lets a rule write a struct as `Name[a, b]`. It must not show fields that are hidden.
fn in_order(input: &DeriveInput, case: &Case) -> Option<TokenStream> {
    let Data::Struct(data) = &input.data else { return None };
    let is_shown = |field: &syn::Field| match (&input.vis, &field.vis) {
        (_, Visibility::Public(_)) => true,
        (visibility, _) => !matches!(visibility, Visibility::Public(_)),
    };
    let (name, (generics, arguments, bounds)) = (&input.ident, input.generics.split_for_impl());
    let bounds = bounds.map(|clause| clause.predicates.iter()).into_iter().flatten();
    let types: Vec<_> = case.parts.iter().map(|part| &part.ty).collect();
    let (pattern, locals) = (case.pattern(), case.parts.iter().map(|part| &part.local));
    let locals: Vec<_> = locals.collect();
    data.fields.iter().all(is_shown).then(|| {
        quote! {
            #[automatically_derived]
            impl #generics __expansion::InOrder<(#(#types,)*)> for #name #arguments
            where
                #(#bounds,)* #(for<'any> #types: ::core::clone::Clone,)*
            {
                #[inline(always)]
                fn to_fields(&self) -> (#(#types,)*) {
                    let #pattern = self;
                    (#(::core::clone::Clone::clone(#locals),)*)
                }

                #[inline(always)]
                fn from_fields((#(#locals,)*): (#(#types,)*)) -> Self {
                    #pattern
                }
            }
        }
    })
}

impl Case {
    fn new(name: Option<&Ident>, fields: &Fields, attributes: &[Attribute]) -> Result<Self> {
        let mut notation = None;
        let known = if name.is_some() { &["notation"] } else { TYPE_OPTIONS };
        options(attributes, known, |name, option| {
            match name {
                "notation" => notation = Some(option.value()?.parse()?),
                _ => _ = option.value()?.parse::<syn::Path>()?,
            }
            Ok(())
        })?;
        let mut parts = Vec::new();
        for (k, (field, member)) in fields.iter().zip(fields.members()).enumerate() {
            let mut is_opaque = false;
            options(&field.attrs, &["opaque"], |_, _| {
                is_opaque = true;
                Ok(())
            })?;
            let name = field.ident.as_ref().map_or(k.to_string(), Ident::to_string);
            let (local, ty) = (format_ident!("field_{k}"), field.ty.clone());
            parts.push(Part { member, name, local, ty, is_opaque });
        }
        let path = name.map_or(quote!(Self), |name| quote!(Self::#name));
        Ok(Self { path, name: name.map(Ident::to_string), parts, notation })
    }

    fn pattern(&self) -> TokenStream {
        let fields = self.parts.iter().map(|Part { member, local, .. }| quote!(#member: #local));
        let path = &self.path;
        quote!(#path { #(#fields),* })
    }

    fn transparent_parts(&self) -> impl Iterator<Item = &Part> {
        self.parts.iter().filter(|part| !part.is_opaque)
    }

    fn layout(&self) -> TokenStream {
        let layouts = self.transparent_parts().map(|part| part.item(quote!(LAYOUT)));
        quote!(__field::Layout::EMPTY #(.and(#layouts))*)
    }

    fn pack(&self) -> TokenStream {
        let pack = |part @ Part { local, .. }: &Part| {
            let pack = part.item(quote!(pack_into));
            if part.is_opaque { quote!(key.refuse();) } else { quote!(#pack(#local, key);) }
        };
        self.parts.iter().map(pack).collect()
    }

    fn positions(&self) -> TokenStream {
        let visit = |part @ Part { local, .. }: &Part| {
            let visit = part.item(quote!(visit_positions));
            quote!(#visit(#local, each);)
        };
        self.transparent_parts().map(visit).collect()
    }

    fn owned(&self) -> TokenStream {
        let count = |part @ Part { local, .. }: &Part| {
            let count = part.item(quote!(count_owned));
            if part.is_opaque {
                quote!((&__expansion::Opaque(#local)).count_opaque(owned);)
            } else {
                quote!(#count(#local, owned);)
            }
        };
        self.parts.iter().map(count).collect()
    }

    fn write(&self, is_item: bool) -> Result<TokenStream> {
        let names: Vec<_> = self.parts.iter().map(|part| format!("{{{}}}", part.name)).collect();
        let (fields, name) = (names.join(", "), self.name.clone().unwrap_or_default());
        let notation = match &self.notation {
            Some(notation) => notation.value(),
            None if self.name.is_some() && self.parts.is_empty() => name,
            None if is_item => format!("{name}[{fields}]"),
            None if self.name.is_some() => format!("{name}({fields})"),
            None => fields,
        };
        let (mut writes, mut rest) = (TokenStream::new(), notation.as_str());
        while let Some((before, after)) = rest.split_once('{') {
            let found = after.split_once('}').and_then(|(name, after)| {
                Some((self.parts.iter().find(|part| part.name == name)?, after))
            });
            let Some((part @ Part { local, .. }, after)) = found else {
                let message = format!("expected one of the fields {} in braces", names.join(", "));
                return Err(Error::new(self.notation.span(), message));
            };
            let write = match part.is_opaque {
                true => quote!(__expansion::write_opaque),
                false => part.item(quote!(write_notation)),
            };
            writes.extend(quote!(text.push_str(#before); #write(#local, context, text);));
            rest = after;
        }
        Ok(quote!(#writes text.push_str(#rest);))
    }
}

impl Part {
    /// An item of the field's `Field`, so that an error points at its type.
    fn item(&self, item: TokenStream) -> TokenStream {
        let ty = &self.ty;
        quote_spanned!(ty.span()=> <#ty as __field::Field>::#item)
    }
}

/// Reads each `#[deduct(…)]`, in which only the options `names` may stand.
fn options(
    attributes: &[Attribute],
    names: &[&str],
    mut read: impl FnMut(&str, syn::meta::ParseNestedMeta<'_>) -> Result<()>,
) -> Result<()> {
    for attribute in attributes.iter().filter(|attribute| attribute.path().is_ident("deduct")) {
        attribute.parse_nested_meta(|option| {
            match names.iter().find(|name| option.path.is_ident(name)) {
                Some(name) => read(name, option),
                None => Err(option.error(format!("expected `{}`", names.join("` or `")))),
            }
        })?;
    }
    Ok(())
}
