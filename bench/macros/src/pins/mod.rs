//! `stream_pins!` and its like.

mod arguments;
mod protocols;

pub use protocols::{APB, AXI_LITE, I2C, I2C_PADS, STREAM, UART, WISHBONE};

use arguments::Arguments;
use proc_macro2::{Span, TokenStream};
use protocols::{Kind, Protocol, Role};
use quote::{quote, quote_spanned};
use syn::{Error, Ident, Result};

pub fn expand(protocol: &Protocol, input: TokenStream) -> TokenStream {
    syn::parse2(input)
        .and_then(|arguments| Expansion { protocol, arguments }.all())
        .unwrap_or_else(Error::into_compile_error)
}

struct Expansion<'a> {
    protocol: &'a Protocol,
    arguments: Arguments,
}

/// A variable that the user's own cannot clash with.
fn local(name: &str, span: Span) -> Ident {
    Ident::new(name, Span::mixed_site().located_at(span))
}

impl Expansion<'_> {
    fn all(&self) -> Result<TokenStream> {
        self.check_roles()?;
        let (protocol, Arguments { pins: design, pattern, name, .. }) = (self.protocol, &self.arguments);
        let (span, name) = (pattern.span, name.as_ref().map_or_else(|| pattern.agent(protocol), |name| name.value()));
        let (pins, finder, module) = (local("pins", span), local("finder", span), Ident::new(protocol.module, span));

        let along = protocol.along.iter().map(|role| self.field(*role, false));
        let fields = along.chain(protocol.against.iter().map(|role| self.field(*role, true)));
        let fields = fields.collect::<Result<Vec<_>>>()?;
        let flags = protocol.flags.iter().map(|flag| Ident::new(flag, span));
        let unsupported = protocol.unsupported.iter().filter(|role| self.given(role).is_none()).map(|role| {
            let [along, against] = [false, true].map(|is_against| pattern.pin(protocol, role, is_against).1);
            quote!(#finder.warn_of(#role, [#along, #against]);)
        });
        let record = Ident::new(protocol.record, span);
        let first = self.pin(protocol.along[0].0, false)?;
        Ok(quote_spanned! {span=> {
            let #pins = &#design;
            let #finder = ::neckboard_bench::pin_finder::Finder::new(#name, #first);
            #(#unsupported)*
            ::neckboard_bench::#module::#record { name: #name, #(#fields,)* #(#flags: false,)* }
        }})
    }

    fn check_roles(&self) -> Result<()> {
        let roles: Vec<&str> = self.protocol.along.iter().chain(self.protocol.against).map(|role| role.0).collect();
        for (role, pin) in &self.arguments.overrides {
            let is_among = |names: &[&str]| names.iter().any(|name| role == name);
            if !(is_among(&roles) || pin.is_none() && is_among(self.protocol.unsupported)) {
                return Err(Error::new(role.span(), format!("expected one of these roles: {}", roles.join(", "))));
            }
        }
        Ok(())
    }

    fn given(&self, role: &str) -> Option<&(Ident, Option<TokenStream>)> {
        self.arguments.overrides.iter().find(|(given, _)| given == role)
    }

    fn span_of(&self, role: &str) -> Span {
        self.given(role).map_or(self.arguments.pattern.span, |(given, _)| given.span())
    }

    fn pin(&self, role: &str, is_against: bool) -> Result<TokenStream> {
        let span = self.span_of(role);
        let pins = local("pins", span);
        match self.given(role) {
            Some((_, Some(pin))) => Ok(quote_spanned!(span=> #pins.#pin)),
            Some((_, None)) => Err(Error::new(span, format!("`{role}` is required"))),
            None => {
                let field = Ident::new(&self.arguments.pattern.pin(self.protocol, role, is_against).1, span);
                Ok(quote_spanned!(span=> #pins.#field))
            }
        }
    }

    fn field(&self, (role, kind): Role, is_against: bool) -> Result<TokenStream> {
        let span = self.span_of(role);
        let (field, finder) = (Ident::new(role, span), local("finder", span));
        let finder = if is_against { quote_spanned!(span=> #finder.turned()) } else { quote!(#finder) };
        let pin = || self.pin(role, is_against);
        let value = match (kind, self.given(role)) {
            (Kind::Optional(stem), None) => {
                let (prefix, name) = self.arguments.pattern.pin(self.protocol, role, is_against);
                quote_spanned!(span=> #finder.optional(#role, #name, #prefix, #stem))
            }
            (Kind::Optional(_), Some((_, None))) => quote!(None),
            (Kind::Optional(_), _) => pin().map(|pin| quote_spanned!(span=> Some(#finder.word(#pin))))?,
            (Kind::Bit, _) => pin().map(|pin| quote_spanned!(span=> #finder.word::<bool>(#pin)))?,
            (Kind::Word, _) => pin().map(|pin| quote_spanned!(span=> #finder.word(#pin)))?,
            (Kind::Typed, _) => pin().map(|pin| quote_spanned!(span=> #finder.typed(#pin)))?,
        };
        Ok(quote!(#field: #value))
    }
}
