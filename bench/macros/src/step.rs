//! `#[step]`.

use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::spanned::Spanned;
use syn::{Attribute, Data, DeriveInput, Error, Expr, Fields, Result};

/// Takes out `#[name(expression)]`, which is no attribute that the compiler knows.
fn take(attributes: &mut Vec<Attribute>, name: &str) -> Result<Option<Expr>> {
    let found = attributes.iter().position(|attribute| attribute.path().is_ident(name));
    found.map(|index| attributes.remove(index).parse_args()).transpose()
}

/// A strategy for the variant or struct at `path`.
fn strategy(path: &TokenStream, fields: &mut Fields) -> Result<TokenStream> {
    // Pairs inside pairs, since proptest takes no tuple of any length.
    let (mut strategies, mut pattern, mut values) = (quote!(proptest::strategy::Just(())), quote!(()), Vec::new());
    let members: Vec<syn::Member> = fields.members().collect();
    for (index, field) in fields.iter_mut().enumerate().rev() {
        let (value, kind) = (format_ident!("field_{index}"), &field.ty);
        let own = match take(&mut field.attrs, "values")? {
            Some(values) => {
                quote_spanned!(values.span()=> proptest::strategy::Strategy::prop_map(#values, |value: #kind| value))
            }
            None => quote_spanned!(kind.span()=> proptest::arbitrary::any::<#kind>()),
        };
        (strategies, pattern) = (quote!((#own, #strategies)), quote!((#value, #pattern)));
        values.insert(0, value);
    }
    Ok(
        quote!(proptest::strategy::Strategy::boxed(proptest::strategy::Strategy::prop_map(#strategies, |#pattern| #path { #(#members: #values),* }))),
    )
}

pub fn expand(mut item: DeriveInput) -> Result<TokenStream> {
    if !item.generics.params.is_empty() {
        return Err(Error::new(item.generics.span(), "a step cannot be generic"));
    }
    let name = item.ident.clone();
    let choices = match &mut item.data {
        Data::Struct(data) => vec![(quote!(1), strategy(&quote!(#name), &mut data.fields)?)],
        Data::Enum(data) if !data.variants.is_empty() => {
            let choice = |variant: &mut syn::Variant| {
                let (weight, own) = (take(&mut variant.attrs, "weight")?, &variant.ident);
                Ok((
                    weight.map_or(quote!(1), |weight| quote!(#weight)),
                    strategy(&quote!(#name::#own), &mut variant.fields)?,
                ))
            };
            data.variants.iter_mut().map(choice).collect::<Result<_>>()?
        }
        _ => return Err(Error::new(name.span(), "a step is a struct, or an enum with variants")),
    };
    let choices = choices.into_iter().map(|(weight, strategy)| quote!((#weight, #strategy)));
    Ok(quote! {
        #[derive(Clone, Debug, PartialEq)]
        #[derive(::neckboard_bench::registry::serde::Serialize, ::neckboard_bench::registry::serde::Deserialize)]
        #[serde(crate = "::neckboard_bench::registry::serde")]
        #item

        #[allow(clippy::init_numbered_fields)]
        impl ::neckboard_bench::proptest::arbitrary::Arbitrary for #name {
            type Parameters = ();
            type Strategy = ::neckboard_bench::proptest::strategy::BoxedStrategy<Self>;

            fn arbitrary_with((): ()) -> Self::Strategy {
                use ::neckboard_bench::proptest;
                proptest::strategy::Strategy::boxed(proptest::strategy::Union::new_weighted(vec![#(#choices),*]))
            }
        }
    })
}
