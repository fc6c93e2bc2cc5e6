//! The macros that `neckboard-bench` exports. Their errors point at the user's own tokens.

mod design;
mod registration;
mod scenario;
mod step;

use proc_macro::TokenStream;

/// Declares a design: its top, its clocks and their resets.
///
/// ```text
/// design!(Counter = "counter", clock: clk_i at mhz(100), reset: rst_ni low);
/// ```
///
/// The string is the top's name in `build.rs`, and the design's in reports. In its place can stand a module made
/// by `include_top!`, and the design is then named after its type. These may follow:
///
/// | Item | Says |
/// |---|---|
/// | `clock: PIN at HZ` | A clock. The first is the main one. With none, time passes in steps of 1 ns |
/// | `phase: TIME` | The clock before it starts that late |
/// | `reset: PIN low`, `reset: PIN high` | A reset of the clock before it, and the level that resets |
/// | `connect: \|pins, rig\| …` | Starts the model, agents and checks that every scenario gets |
/// | `suite: \|scenarios\| …` | Adds standard suites and testplans |
///
/// To keep something for scenarios in `env.design`, give the type fields, as in `Fifo { golden: Golden<Queue> }`.
/// `connect` then returns it.
#[proc_macro]
pub fn design(input: TokenStream) -> TokenStream {
    syn::parse(input).and_then(design::expand).unwrap_or_else(syn::Error::into_compile_error).into()
}

/// Registers `async fn name(env: &Env<Design>) -> Result<()>` as a scenario and as a test. The first paragraph of
/// its doc comment is its description.
///
/// | Argument | Says |
/// |---|---|
/// | `cases(empty = 0, full = 16)` | Each is a scenario, `name::empty`, whose value is the next argument. A tuple fills several |
/// | `steps = 500` | It is random, and its next argument is a `Sequence` of so many steps |
/// | `from = STRATEGY` | The proptest strategy for a step, if not its type's own |
/// | `designs(A, B)` | It is generic, and runs on each of these |
/// | `time_limit = ms(2000)` | When it counts as hung, if not after 1 s |
/// | `plusarg = "NAME=VALUE"` | A plusarg for the RTL |
#[proc_macro_attribute]
pub fn scenario(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let (item, mut kept) = (syn::parse(item.clone()), proc_macro2::TokenStream::from(item));
    kept.extend(
        item.and_then(|item| scenario::expand(arguments.into(), &item)).unwrap_or_else(syn::Error::into_compile_error),
    );
    kept.into()
}

/// Makes an enum or a struct the step of a random scenario: it can be drawn, shrunk, printed and saved.
///
/// `#[weight(3)]` makes a variant three times as likely. `#[values(0..20)]` gives a field a range or any other
/// proptest strategy. A step shrinks towards the first variant and the lowest values. It derives `Clone`, `Debug`
/// and `PartialEq`.
#[proc_macro_attribute]
pub fn step(arguments: TokenStream, item: TokenStream) -> TokenStream {
    let item = syn::parse::<syn::parse::Nothing>(arguments).and_then(|_| syn::parse(item));
    item.and_then(step::expand).unwrap_or_else(syn::Error::into_compile_error).into()
}
