//! The code that lists an item in its package's suite, and that tests it.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Ident, Type};

/// `add` is statements that use `scenarios`.
pub fn submit(id: &Ident, design: &Type, is_design: bool, add: &TokenStream) -> TokenStream {
    quote! {
        const _: () = {
            #[::neckboard_bench::registry::linkme::distributed_slice(::neckboard_bench::registry::REGISTRATIONS)]
            #[linkme(crate = ::neckboard_bench::registry::linkme)]
            static REGISTRATION: ::neckboard_bench::registry::Registration = ::neckboard_bench::registry::Registration {
                package: env!("CARGO_PKG_NAME"),
                id: concat!(module_path!(), "::", stringify!(#id)),
                place: (file!(), line!()),
                design: <#design as ::neckboard_bench::Design>::NAME,
                is_design: #is_design,
                add: |suite| {
                    let scenarios = &mut suite.design::<#design>();
                    #add
                },
            };
        };
    }
}

/// A module called `id`, with a test of each name for that part.
pub fn tests(id: &Ident, parts: impl IntoIterator<Item = (Ident, TokenStream)>) -> TokenStream {
    let tests = parts.into_iter().map(|(name, part)| {
        quote! {
            #[test]
            fn #name() -> ::std::process::ExitCode {
                use ::neckboard_bench::registry::{self, Part};
                registry::test(env!("CARGO_PKG_NAME"), option_env!("CARGO_BIN_NAME"), module_path!(), #part)
            }
        }
    });
    quote! {
        #[cfg(test)]
        mod #id { #(#tests)* }
    }
}
