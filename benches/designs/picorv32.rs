//! PicoRV32 runs a loop of loads and stores from the AXI4-Lite memory.

use crate::yardstick::Workload;
use neckboard_bench::prelude::*;

design!(pub Cpu = "picorv32_axi", clock: clk at mhz(100), reset: resetn low);

/// Where `rtl/sum.hex` keeps its sum, and after it the count of its rounds.
const SUM: u64 = 0x400;

pub struct Sums;

impl Workload for Sums {
    type Design = Cpu;
    const TITLE: &'static str = "PicoRV32 on the AXI4-Lite memory";
    const LENGTH: u64 = 30_000;

    fn sources() -> Vec<String> {
        ["../../target/outside/picorv32/picorv32.v", "--top-module", "picorv32_axi", "-Wno-fatal"]
            .map(String::from)
            .into()
    }

    fn is_defined(output: &str) -> bool {
        output.starts_with("mem_axi_") || output == "trap"
    }

    async fn play(pins: PinsOf<Cpu>, _: &Rig, length: u64) -> Result<()> {
        let store = axi_lite::Memory::new(axi_lite_pins!(pins, mem_axi_)).store();
        for (address, line) in (0..).step_by(4).zip(include_str!("rtl/sum.hex").lines().skip(1)) {
            store.write(address, 4, u64::from_str_radix(&line[..8], 16)?);
        }
        store.write(SUM, 8, length << 32);
        pins.trap.until(true).await;
        check_eq("the sum", store.read(SUM, 4), (0..length).sum())
    }
}
