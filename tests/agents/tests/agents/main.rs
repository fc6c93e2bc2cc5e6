//! The agents pass RTL that keeps their rules, and fail RTL that breaks one, by its name.

mod apb;
mod axi_lite;
mod bus;
mod i2c;
mod short_bench;
mod store;
mod stream;
mod uart;
mod verdicts;
mod wishbone;
