//! Benches for eleven designs that others wrote. `scripts/outside-trial` installs those and runs these.

mod arbiter;
#[cfg(test)]
mod bugs;
mod fifo_async;
mod fifo_sync;
mod flash;
mod picorv32;
mod register_block;
mod secded;
mod simple_uart;

neckboard_bench::main!();
