//! The RTL that these tests run on.
//!
//! Pins that are all there, and point the right way, compile:
//!
//! ```no_run
//! # use neckboard_bench::prelude::*;
//! # fn attach(pipe: neckboard_agent_tests::pipe::Pins, bridges: neckboard_agent_tests::bridges::Pins) {
//! stream::Source::new(stream_pins!(pipe, s_axis_));
//! stream::Monitor::new(stream_pins!(pipe, s_axis_, ready = in_ready, data = in_data));
//! apb::Master::new(apb_pins!(bridges, s_apb_));
//! # }
//! ```
//!
//! A missing one does not:
//!
//! ```compile_fail,E0609
//! # use neckboard_bench::prelude::*;
//! # fn attach(pipe: neckboard_agent_tests::pipe::Pins) {
//! stream::Source::new(stream_pins!(pipe, x_axis_));
//! # }
//! ```
//!
//! Nor does one that points the wrong way, even for a monitor:
//!
//! ```compile_fail,E0308
//! # use neckboard_bench::prelude::*;
//! # fn attach(pipe: neckboard_agent_tests::pipe::Pins) {
//! stream::Monitor::new(stream_pins!(pipe, s_axis_, ready = out_ready, data = in_data));
//! # }
//! ```
//!
//! Nor a master for a design that is one:
//!
//! ```compile_fail,E0277
//! # use neckboard_bench::prelude::*;
//! # fn attach(bridges: neckboard_agent_tests::bridges::Pins) {
//! apb::Master::new(apb_pins!(bridges, m_apb_));
//! # }
//! ```
//!
//! The same holds for the serial lines:
//!
//! ```no_run
//! # use neckboard_bench::prelude::*;
//! # fn attach(serial: neckboard_agent_tests::serial::Pins) {
//! let _ = (uart_pins!(serial, ser_), i2c_pins!(serial, bus_*_o), i2c_pads!(serial, pad_));
//! # }
//! ```
//!
//! ```compile_fail,E0308
//! # use neckboard_bench::prelude::*;
//! # fn attach(serial: neckboard_agent_tests::serial::Pins) {
//! let _ = uart_pins!(serial, tx = ser_rx, rx = ser_tx);
//! # }
//! ```
//!
//! ```compile_fail,E0609
//! # use neckboard_bench::prelude::*;
//! # fn attach(serial: neckboard_agent_tests::serial::Pins) {
//! let _ = i2c_pins!(serial, pad_);
//! # }
//! ```

neckboard_bench::include_top!(pub mod bridges = "bridges");
neckboard_bench::include_top!(pub mod crossing = "crossing");
neckboard_bench::include_top!(pub mod parties = "parties");
neckboard_bench::include_top!(pub mod pipe = "pipe");
neckboard_bench::include_top!(pub mod serial = "serial");
neckboard_bench::include_top!(pub mod slaves = "slaves");
