//! `#[scenario]`.

use crate::registration::{submit, tests};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::ext::IdentExt;
use syn::parse::{Parse, Parser};
use syn::spanned::Spanned;
use syn::{Error, Expr, ExprLit, FnArg, GenericArgument, Ident, ItemFn, Lit, PathArguments, Result, Token, Type};

#[derive(Default)]
struct Arguments {
    cases: Vec<(Ident, Expr)>,
    steps: Option<Expr>,
    from: Option<Expr>,
    designs: Vec<Type>,
    /// Calls on the registered scenario.
    settings: TokenStream,
}

fn parse_arguments(tokens: TokenStream) -> Result<Arguments> {
    let mut all = Arguments::default();
    let parser = syn::meta::parser(|meta| {
        let name = meta.path.require_ident()?;
        match &*name.to_string() {
            "cases" => meta.parse_nested_meta(|case| {
                let name = case.path.require_ident()?.clone();
                if all.cases.iter().any(|(known, _)| *known == name) {
                    return Err(case.error("there is a case of this name already"));
                }
                all.cases.push((name, case.value()?.parse()?));
                Ok(())
            })?,
            "designs" => {
                let list;
                syn::parenthesized!(list in meta.input);
                all.designs.extend(list.parse_terminated(Type::parse, Token![,])?);
            }
            "steps" => all.steps = Some(meta.value()?.parse()?),
            "from" => all.from = Some(meta.value()?.parse()?),
            "time_limit" | "plusarg" => {
                let value: Expr = meta.value()?.parse()?;
                all.settings.extend(quote!(.#name(#value)));
            }
            _ => return Err(meta.error("expected cases, steps, from, designs, time_limit or plusarg")),
        }
        Ok(())
    });
    parser.parse2(tokens)?;
    Ok(all)
}

/// The `T` of `Outer<T>`.
fn argument_of<'a>(outer: &str, whole: &'a Type) -> Option<&'a Type> {
    let Type::Path(path) = whole else { return None };
    let last = path.path.segments.last().filter(|last| last.ident == outer)?;
    let PathArguments::AngleBracketed(arguments) = &last.arguments else { return None };
    if let GenericArgument::Type(inner) = arguments.args.first()? { Some(inner) } else { None }
}

/// A type that came through another macro is in an invisible group.
fn ungrouped(whole: &Type) -> &Type {
    if let Type::Group(group) = whole { ungrouped(&group.elem) } else { whole }
}

fn description(item: &ItemFn) -> String {
    let docs = item.attrs.iter().filter(|attribute| attribute.path().is_ident("doc"));
    let texts = docs.filter_map(|doc| match &doc.meta.require_name_value().ok()?.value {
        Expr::Lit(ExprLit { lit: Lit::Str(text), .. }) => Some(text.value() + "\n"),
        _ => None,
    });
    let text: String = texts.collect();
    text.trim_start().lines().map(str::trim).take_while(|line| !line.is_empty()).collect::<Vec<_>>().join(" ")
}

/// Checks the function's form against the arguments, and returns the types of its parameters after the first.
fn check_signature<'a>(item: &'a ItemFn, arguments: &Arguments) -> Result<(&'a Type, Vec<&'a Type>)> {
    let signature = &item.sig;
    if signature.asyncness.is_none() {
        return Err(Error::new(signature.fn_token.span, "a scenario is an `async fn`"));
    } else if matches!(signature.output, syn::ReturnType::Default) {
        return Err(Error::new(signature.ident.span(), "a scenario returns `Result<()>`"));
    } else if signature.generics.type_params().count() != usize::from(!arguments.designs.is_empty()) {
        return Err(Error::new(
            signature.ident.span(),
            "`designs(..)` and one type parameter, the design, go together",
        ));
    }
    let mut types = signature
        .inputs
        .iter()
        .filter_map(|input| if let FnArg::Typed(input) = input { Some(ungrouped(&input.ty)) } else { None });
    let design = types.next().and_then(|first| {
        if let Type::Reference(first) = first { argument_of("Env", ungrouped(&first.elem)) } else { None }
    });
    let place = signature.inputs.first().map_or(signature.ident.span(), Spanned::span);
    let design = design.ok_or_else(|| Error::new(place, "a scenario's first argument is `env: &Env<YourDesign>`"))?;
    let rest: Vec<&Type> = types.collect();
    match (&arguments.steps, &arguments.from, arguments.cases.first(), rest.first()) {
        (Some(steps), _, Some(_), _) => Err(Error::new(steps.span(), "a scenario has `cases` or `steps`, not both")),
        (None, Some(from), ..) => Err(Error::new(from.span(), "`from` needs `steps = COUNT` too")),
        (None, _, Some((case, _)), None) => {
            Err(Error::new(case.span(), "the function has no argument for a case's value"))
        }
        (None, _, None, Some(extra)) => {
            Err(Error::new(extra.span(), "give this argument values, with `cases(..)` or `steps = COUNT`"))
        }
        _ => Ok((design, rest)),
    }
}

/// What goes after the function.
pub fn expand(arguments: TokenStream, item: &ItemFn) -> Result<TokenStream> {
    let arguments = parse_arguments(arguments)?;
    let (design, rest) = check_signature(item, &arguments)?;
    let Arguments { cases, steps, from, designs, settings } = &arguments;
    let (function, description) = (&item.sig.ident, description(item));
    let (name, env, values) = (function.unraw().to_string(), quote!(env), quote!(values));
    // A wrong return type is then reported where it is written.
    let call =
        |more: TokenStream| quote_spanned!(item.sig.output.span()=> ::std::boxed::Box::pin(#function(#env, #more)));

    let (mut add, mut parts) = (TokenStream::new(), Vec::new());
    let mut directed = |test: Ident, name: String, body: TokenStream| {
        add.extend(quote!(scenarios.add_boxed(#name, #description, ::std::boxed::Box::new(|#env| #body))#settings;));
        parts.push((test, quote!(Part::Scenario(#name))));
    };
    for (case, value) in cases {
        let given = match value {
            Expr::Tuple(tuple) if rest.len() > 1 => tuple.elems.iter().map(|element| quote!(#element,)).collect(),
            _ => quote!(#value),
        };
        directed(case.clone(), format!("{name}::{}", case.unraw()), call(given));
    }
    if let Some(steps) = steps {
        let step = rest.first().filter(|_| rest.len() == 1).and_then(|sequence| argument_of("Sequence", sequence));
        let step = step.ok_or_else(|| {
            Error::new(
                item.sig.inputs.span(),
                "a random scenario's second and last argument is `steps: Sequence<YourStep>`",
            )
        })?;
        let strategy = match from {
            Some(from) => {
                quote_spanned!(from.span()=> ::neckboard_bench::proptest::strategy::Strategy::prop_map_into::<#step>(#from))
            }
            None => quote_spanned!(step.span()=> ::neckboard_bench::proptest::arbitrary::any::<#step>()),
        };
        let (strategy, body) =
            (quote!(|| ::neckboard_bench::proptest::strategy::Strategy::boxed(#strategy)), call(values.clone()));
        add.extend(quote!(scenarios.add_steps::<#step>((#name, #description), #steps, #strategy, |#env, #values| #body)#settings;));
        parts.extend([
            (format_ident!("passes"), quote!(Part::Scenario(#name))),
            (format_ident!("saved_cases"), quote!(Part::SavedCases)),
        ]);
    } else if cases.is_empty() {
        directed(format_ident!("passes"), name, call(TokenStream::new()));
    }

    let designs = if designs.is_empty() { std::slice::from_ref(design) } else { designs };
    let submissions = designs.iter().map(|design| submit(function, design, false, &add));
    Ok(submissions.chain([tests(function, parts)]).collect())
}
