//! PicoRV32 runs random programs, and each of its register writes and stores is compared with a model's.

mod program;
mod rv32i;

use neckboard_bench::check::Expected;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{in_reset, monitor};
use neckboard_bench::verilator_sys::{Inside, Memory};
use program::{BASE, BASE_REGISTER, DATA, Instruction};
use rv32i::{Effect, Hart};

design!(OnAxi = "picorv32_axi", clock: clk at mhz(100), reset: resetn low);
design!(OnWishbone = "picorv32_wb", clock: wb_clk_i at mhz(100), reset: wb_rst_i high);

/// What the two tops have in common.
struct Core {
    registers: Memory<u32>,
    writes: Inside<bool>,
    index: Inside<u8>,
    value: Inside<u32>,
    trap: Output<bool>,
}

macro_rules! core_of {
    ($pins:expr) => {
        Core {
            registers: $pins.inside.picorv32_core_cpuregs,
            writes: $pins.inside.picorv32_core_cpuregs_write,
            index: $pins.inside.picorv32_core_latched_rd,
            value: $pins.inside.picorv32_core_cpuregs_wrdata,
            trap: $pins.trap,
        }
    };
}

/// The core has been waiting for its first instruction since the reset.
async fn run(core: Core, store: &axi_lite::Store, instructions: Sequence<Instruction>) -> Result<()> {
    let mut rng = rng();
    let mut x = [0; 32].map(|_| [0, 1, u32::MAX, 1 << 31, rng.random(), rng.random()][rng.random_range(0..6)]);
    (x[0], x[usize::from(BASE_REGISTER)]) = (0, BASE);
    let memory = DATA.map(|address| (address, rng.random())).chain((0..).zip(program::assemble(instructions)));
    let mut hart = Hart { pc: 0, x, memory: memory.collect() };
    core.registers.load(0, x);
    hart.memory.iter().for_each(|(&address, &byte)| store.load(address.into(), &[byte]));

    let (effects, stores) = (Expected::new("the registers"), Expected::new("the stores"));
    for effect in hart.run() {
        if matches!(effect, Effect::Store { .. }) { &stores } else { &effects }.push(effect);
    }
    store.on_access(move |access| {
        let (address, strobes) = (access.address as u32, access.strobes as u8);
        let bytes = std::array::from_fn(|lane| (access.data >> (8 * lane)) as u8 * (strobes >> lane & 1));
        if access.is_write {
            stores.observe(Effect::Store { address, strobes, word: u32::from_le_bytes(bytes) });
        }
    });
    monitor(&[core.writes.port()], move |now| {
        let writes = core.writes.get() && !in_reset();
        if writes && core.index.get() != 0 {
            effects.observe(Effect::Register { index: core.index.get(), value: core.value.get() });
        }
        writes.then_some(now + 1)
    });
    timeout(ms(1), core.trap.until(true)).await?;
    check_eq("x1 to x31", (1..32).map(|index| core.registers.read(index)).collect(), hart.x[1..].to_vec())
}

/// Any program does what the model does, with any wait states.
#[scenario(steps = 400)]
async fn programs(env: &Env<OnAxi>, instructions: Sequence<Instruction>) -> Result<()> {
    let memory = axi_lite::Memory::new(axi_lite_pins!(env.pins, mem_axi_)).waits(0..=3).stalls(0.3);
    run(core_of!(env.pins), &memory.store(), instructions).await
}

mod on_wishbone {
    use super::*;

    /// Any program does what the model does, with any wait states.
    #[scenario(steps = 400)]
    async fn programs(env: &Env<OnWishbone>, instructions: Sequence<Instruction>) -> Result<()> {
        let memory = wishbone::Memory::new(wishbone_pins!(env.pins, wbm_ * _o)).waits(0..=3);
        run(core_of!(env.pins), &memory.store(), instructions).await
    }
}
