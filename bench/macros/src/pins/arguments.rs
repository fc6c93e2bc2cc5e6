//! What the macros for pins are given, and the names that follow from it.

use super::protocols::Protocol;
use proc_macro2::{Span, TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{Error, Expr, Ident, LitStr, Result, Token};

pub struct Arguments {
    pub pins: Expr,
    pub pattern: Pattern,
    pub name: Option<LitStr>,
    /// Each role with its pin, or with `None` for `_`.
    pub overrides: Vec<(Ident, Option<TokenStream>)>,
}

pub struct Pattern {
    pub span: Span,
    prefix: String,
    /// What follows the `*`, if there is one.
    suffix: Option<String>,
    is_uppercase: bool,
}

impl Parse for Arguments {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let pattern = Pattern { span: Span::call_site(), prefix: String::new(), suffix: None, is_uppercase: false };
        let mut all = Self { pins: input.parse()?, pattern, name: None, overrides: Vec::new() };
        let mut is_first = true;
        while !input.is_empty() && input.parse::<Token![,]>().map(|_| !input.is_empty())? {
            if input.peek2(Token![=]) {
                all.parse_override(input)?;
            } else if input.fork().parse::<Ident>().is_ok_and(|word| word == "uppercase") {
                all.pattern.is_uppercase = input.parse::<Ident>().is_ok();
            } else if is_first {
                all.pattern.span = input.span();
                all.pattern.prefix = word(input)?;
                all.pattern.suffix = input.parse::<Option<Token![*]>>()?.map(|_| word(input)).transpose()?;
            } else {
                return Err(input.error("expected `ROLE = PIN`, `name = \"…\"` or `uppercase`"));
            }
            is_first = false;
        }
        Ok(all)
    }
}

fn word(input: ParseStream<'_>) -> Result<String> {
    use syn::ext::IdentExt;
    Ok(if input.peek(Ident::peek_any) { input.call(Ident::parse_any)?.to_string() } else { String::new() })
}

impl Arguments {
    fn parse_override(&mut self, input: ParseStream<'_>) -> Result<()> {
        let (role, _): (Ident, Token![=]) = (input.parse()?, input.parse()?);
        if role == "name" {
            self.name = Some(input.parse()?);
        } else if self.overrides.iter().any(|(known, _)| *known == role) {
            return Err(Error::new(role.span(), format!("`{role}` is given twice")));
        } else if input.parse::<Option<Token![_]>>()?.is_some() {
            self.overrides.push((role, None));
        } else {
            let mut pin = TokenStream::from(TokenTree::from(input.parse::<Ident>()?));
            while !input.is_empty() && !input.peek(Token![,]) {
                pin.extend([input.parse::<TokenTree>()?]);
            }
            self.overrides.push((role, Some(pin)));
        }
        Ok(())
    }
}

const STARTS: [[&str; 2]; 4] = [["i_", "o_"], ["o_", "i_"], ["I_", "O_"], ["O_", "I_"]];
const ENDS: [[&str; 2]; 4] = [["_i", "_o"], ["_o", "_i"], ["_I", "_O"], ["_O", "_I"]];

impl Pattern {
    /// What comes before and after the role in the name of a pin that points back.
    fn turned(&self) -> Option<(String, String)> {
        let (prefix, suffix) = (&self.prefix, self.suffix.as_ref()?);
        let by_end =
            ENDS.iter().find_map(|[from, to]| Some((prefix.clone(), format!("{}{to}", suffix.strip_suffix(from)?))));
        let by_start = |[from, to]: &[&str; 2]| Some((format!("{to}{}", prefix.strip_prefix(from)?), suffix.clone()));
        by_end.or_else(|| STARTS.iter().find_map(by_start))
    }

    /// The prefix of a pin, and its whole name.
    pub fn pin(&self, protocol: &Protocol, role: &str, is_against: bool) -> (String, String) {
        let turned = self.turned();
        // Wishbone's two data pins differ only in their direction.
        let role = if turned.is_some() && role.starts_with("dat_") { "dat" } else { role };
        let role = format!("{}{role}", if self.suffix.is_none() { protocol.infix } else { "" });
        let role = if self.is_uppercase { role.to_uppercase() } else { role };
        let (prefix, suffix) = turned
            .filter(|_| is_against)
            .unwrap_or_else(|| (self.prefix.clone(), self.suffix.clone().unwrap_or_default()));
        let name = format!("{prefix}{role}{suffix}");
        (prefix, name)
    }

    /// The agent's name, unless it is given another.
    pub fn agent(&self, protocol: &Protocol) -> String {
        let name = self.prefix.strip_suffix("_t").unwrap_or(&self.prefix).trim_matches('_');
        if name.is_empty() { protocol.module } else { name }.into()
    }
}
