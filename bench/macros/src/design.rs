//! `design!`.

use crate::registration::{submit, tests};
use proc_macro2::TokenStream;
use quote::{format_ident, quote, quote_spanned};
use syn::parse::{Parse, ParseStream};
use syn::spanned::Spanned;
use syn::{Attribute, Error, Expr, FieldsNamed, Ident, LitStr, Path, Result, Token, Visibility};

/// The step of time in a design with no clock.
const NO_CLOCK_HZ: u64 = 1_000_000_000;

pub struct Declaration {
    attributes: Vec<Attribute>,
    visibility: Visibility,
    name: Ident,
    fields: Option<FieldsNamed>,
    top: Top,
    /// The frequency of the first clock.
    main_hz: Option<Expr>,
    /// Statements that connect the clocks and resets, which they find in `inputs`.
    wiring: TokenStream,
    connect: Option<Expr>,
    suite: Option<Expr>,
}

enum Top {
    Named(LitStr),
    Included(Path),
}

/// A pin, which may be an element of an array.
fn pin(input: ParseStream<'_>) -> Result<TokenStream> {
    let name: Ident = input.parse()?;
    let mut pin = quote!(inputs.#name);
    while input.peek(syn::token::Bracket) {
        pin.extend([input.parse::<proc_macro2::TokenTree>()?]);
    }
    Ok(pin)
}

fn keyword(input: ParseStream<'_>, choices: &[&str], example: &str) -> Result<Ident> {
    let expected = format!("expected `{}`, as in `{example}`", choices.join("` or `"));
    let word: Ident = input.parse().map_err(|error| Error::new(error.span(), &expected))?;
    if choices.iter().any(|choice| word == choice) { Ok(word) } else { Err(Error::new(word.span(), expected)) }
}

impl Parse for Declaration {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let (attributes, visibility, name) = (input.call(Attribute::parse_outer)?, input.parse()?, input.parse()?);
        let fields = input.peek(syn::token::Brace).then(|| input.parse()).transpose()?;
        input.parse::<Token![=]>()?;
        let top = if input.peek(LitStr) { Top::Named(input.parse()?) } else { Top::Included(input.parse()?) };
        let (main_hz, wiring) = (None, TokenStream::new());
        let mut all = Self { attributes, visibility, name, fields, top, main_hz, wiring, connect: None, suite: None };
        while !input.is_empty() && input.parse::<Token![,]>().map(|_| !input.is_empty())? {
            all.parse_item(input)?;
        }
        Ok(all)
    }
}

impl Declaration {
    fn parse_item(&mut self, input: ParseStream<'_>) -> Result<()> {
        let item = keyword(input, &["clock", "reset", "phase", "connect", "suite"], "clock: clk_i at mhz(100)")?;
        input.parse::<Token![:]>()?;
        match &*item.to_string() {
            "clock" => {
                let (pin, _, hz): (_, _, Expr) =
                    (pin(input)?, keyword(input, &["at"], "clock: clk_i at mhz(100)")?, input.parse()?);
                let clock =
                    if self.main_hz.is_none() { quote!(Clock::main_on(#pin)) } else { quote!(Clock::new(#pin, #hz)) };
                self.wiring.extend(quote!(let clock = ::neckboard_bench::sim::#clock;));
                self.main_hz.get_or_insert(hz);
            }
            "phase" if self.main_hz.is_none() => return Err(Error::new(item.span(), "a phase comes after its clock")),
            "phase" => self.wiring.extend(input.parse().map(|time: Expr| quote!(clock.shift(#time);))?),
            "reset" => {
                let (pin, active) = (pin(input)?, keyword(input, &["low", "high"], "reset: rst_ni low")? == "high");
                self.wiring.extend(quote!(clock.enter(|| rig.connect_reset(#pin, #active));));
            }
            function => {
                let slot = if function == "connect" { &mut self.connect } else { &mut self.suite };
                if slot.replace(input.parse()?).is_some() {
                    return Err(Error::new(item.span(), format!("a design has one `{item}`")));
                }
            }
        }
        Ok(())
    }
}

/// `TwoClocks` becomes `two_clocks`.
fn snake_case(name: &Ident) -> String {
    let lower = |(at, letter): (usize, char)| {
        (letter.is_uppercase() && at > 0).then_some('_').into_iter().chain(letter.to_lowercase())
    };
    name.to_string().chars().enumerate().flat_map(lower).collect()
}

/// Otherwise the error would be about a file that cannot be included.
fn check_built(top: &LitStr) -> Result<()> {
    let Some(out) = std::env::var_os("OUT_DIR").map(std::path::PathBuf::from) else {
        return Err(Error::new(top.span(), "this package has no build.rs to verilate the top"));
    };
    if out.join(format!("{}.rs", top.value())).exists() {
        return Ok(());
    }
    let files =
        out.read_dir().into_iter().flatten().flatten().map(|entry| entry.file_name().to_string_lossy().into_owned());
    let mut built: Vec<String> = files.filter_map(|file| Some(file.strip_suffix(".rs")?.to_owned())).collect();
    built.sort();
    Err(Error::new(top.span(), format!("build.rs verilates no top of this name; it has [{}]", built.join(", "))))
}

pub fn expand(declaration: Declaration) -> Result<TokenStream> {
    let Declaration { attributes, visibility, name, fields, top, main_hz, wiring, connect, suite } = declaration;
    let (mut items, module, title) = match top {
        Top::Named(top) => {
            check_built(&top)?;
            let module = format_ident!("__{}_rtl", snake_case(&name));
            (
                quote!(::neckboard_bench::include_top!(#[doc(hidden)] #visibility mod #module = #top);),
                quote!(#module),
                top.value(),
            )
        }
        Top::Included(module) => (TokenStream::new(), quote!(#module), snake_case(&name)),
    };
    let hz = main_hz.as_ref().map_or(quote!(#NO_CLOCK_HZ), |hz| quote!(#hz));
    if main_hz.is_none() {
        let message = "this top has a clock: add `clock: ITS_NAME at mhz(100)`, or `.no_clock()` in build.rs";
        items.extend(quote_spanned!(name.span()=> const _: () = assert!(!#module::BitInputs::HAS_CLOCK, #message);));
    }
    let connected = match (&connect, &fields) {
        (Some(connect), _) => {
            let (result, value) =
                if fields.is_some() { (quote!(Self), quote!()) } else { (quote!(()), quote!(; Self)) };
            quote! {
                let connect: fn(Self::Pins, &::neckboard_bench::Rig) -> #result = #connect;
                connect(pins, rig) #value
            }
        }
        (None, Some(fields)) => {
            return Err(Error::new(fields.span(), "a design with fields needs a `connect` that returns it"));
        }
        (None, None) => quote!(Self),
    };
    let body = fields.map_or(quote!(;), |fields| quote!(#fields));
    items.extend(quote! {
        #(#attributes)*
        #visibility struct #name #body

        impl ::neckboard_bench::Design for #name {
            type Pins = #module::Pins;
            const NAME: &'static str = #title;
            const CLOCK_HZ: u64 = #hz;

            fn connect(pins: Self::Pins, rig: &::neckboard_bench::Rig) -> Self {
                let (inputs, clock) = (#module::BitInputs::of(rig.top()), ::neckboard_bench::sim::Clock::MAIN);
                #wiring
                #connected
            }
        }
    });
    if let Some(suite) = suite {
        let id = format_ident!("{}_suite", snake_case(&name));
        let add = quote! {
            let add: fn(&mut ::neckboard_bench::Scenarios<'_, #name>) = #suite;
            add(scenarios);
        };
        items.extend([
            submit(&id, &syn::parse_quote!(#name), true, &add),
            tests(&id, [(format_ident!("passes"), quote!(Part::Suite))]),
        ]);
    }
    Ok(items)
}
