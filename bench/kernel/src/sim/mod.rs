//! Simulated time, pins and concurrency, as a scenario sees them.
//!
//! One rule orders everything. **Scenarios and drivers act just before the clock falls: they read
//! the outputs of the last rising edge, and what they set is sampled by the next one.** The RTL then
//! settles, and monitors see every pin as that edge will. A registered output therefore answers one
//! cycle later. To read a combinational one in the same cycle, wait with [`settled`].

mod clock;
mod design;
mod inside;
mod mailbox;
mod probe;
mod process;
pub mod reset;
mod signal;
mod task;
mod tristate;
mod wait;

pub use crate::kernel::Alarm;
pub use clock::Clock;
pub use design::{input, output, parameter, plusarg, ports};
pub use inside::{Force, Words};
pub use mailbox::Mailbox;
pub use probe::{Probe, extract_waves, group_waves};
pub use process::{Sample, Samples, driver, in_reset, monitor, stream};
pub use signal::{Bit, Drive, Pulse, Signal};
pub(crate) use task::compiled_once;
pub use task::{Task, block_on, fork, join_all, join_any};
pub use tristate::Tristate;
pub(crate) use tristate::float_pads;
pub use wait::{TimedOut, clock_hz, clocks, cycle, delay, now, settled, timeout, until};
