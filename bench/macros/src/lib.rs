//! The macros that `neckboard-bench` exports. Their errors point at the user's own tokens.

mod design;
mod pins;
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

/// The `stream::Pins` of a design, by their names.
///
/// | Call | Finds |
/// |---|---|
/// | `stream_pins!(pins, s_axis_)` | `s_axis_tvalid`, `s_axis_tready`, `s_axis_tdata`, and any `s_axis_tlast` and `s_axis_tkeep` |
/// | `stream_pins!(pins, in_*)` | `in_valid`, `in_ready`, `in_data`, and any `in_last` and `in_keep` |
/// | `stream_pins!(pins, w*_i)` | `wvalid_i`, `wready_o` and so on: a direction swaps for a pin that points back |
///
/// These may follow, or stand in place of the pattern:
///
/// | Argument | Says |
/// |---|---|
/// | `data = payload_i` | The pin for a field of `Pins`. It may be an element, `data_i[0]`, or a view, `data_i.signed()` |
/// | `last = _` | An optional pin is left out on purpose |
/// | `name = "input"` | The agent's name, if not the prefix |
/// | `uppercase` | The names are as in `S_AXIS_TVALID` |
///
/// A required pin that is missing or points the wrong way does not compile. An optional one that points the wrong
/// way, or is there under a name that is nearly right, fails the scenario.
#[proc_macro]
pub fn stream_pins(input: TokenStream) -> TokenStream {
    pins::expand(&pins::STREAM, input.into()).into()
}

/// The `axi_lite::Pins` of a design: `axi_lite_pins!(pins, s_axil_)`. It takes what [`stream_pins!`] does.
#[proc_macro]
pub fn axi_lite_pins(input: TokenStream) -> TokenStream {
    pins::expand(&pins::AXI_LITE, input.into()).into()
}

/// The `apb::Pins` of a design: `apb_pins!(pins, s_apb_)`. It takes what [`stream_pins!`] does.
#[proc_macro]
pub fn apb_pins(input: TokenStream) -> TokenStream {
    pins::expand(&pins::APB, input.into()).into()
}

/// The `wishbone::Pins` of a design: `wishbone_pins!(pins, wbm_*_o)`. It takes what [`stream_pins!`] does.
///
/// The data pins are `dat_w` and `dat_r`, or both `dat` in a pattern that has a direction.
#[proc_macro]
pub fn wishbone_pins(input: TokenStream) -> TokenStream {
    pins::expand(&pins::WISHBONE, input.into()).into()
}

/// The `uart::Pins` of a design. It takes what [`stream_pins!`] does.
///
/// `uart_pins!(pins, ser_)` finds `ser_tx` and `ser_rx`, and `uart_pins!(pins, uart_*_o)` finds `uart_tx_o` and
/// `uart_rx_i`.
#[proc_macro]
pub fn uart_pins(input: TokenStream) -> TokenStream {
    pins::expand(&pins::UART, input.into()).into()
}

/// The `i2c::Pins` of a design that is a master. It takes what [`stream_pins!`] does.
///
/// `i2c_pins!(pins, i2c_*_o)` finds `i2c_scl_oe_o`, `i2c_sda_oe_o`, `i2c_scl_i` and `i2c_sda_i`.
#[proc_macro]
pub fn i2c_pins(input: TokenStream) -> TokenStream {
    pins::expand(&pins::I2C, input.into()).into()
}

/// The `i2c::Pads` of a design that is a master. It takes what [`stream_pins!`] does.
///
/// `i2c_pads!(pins, i2c_)` finds the `inout`s `i2c_scl` and `i2c_sda`.
#[proc_macro]
pub fn i2c_pads(input: TokenStream) -> TokenStream {
    pins::expand(&pins::I2C_PADS, input.into()).into()
}
