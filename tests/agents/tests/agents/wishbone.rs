//! The Wishbone agents.

use crate::bus::{Bridges, Bus, Parties, Slaves, bus_tests, exercise};
use crate::verdicts::{fails, passes};
use neckboard_bench::prelude::*;
use wishbone::{Error, Master, Memory, Monitor};

const FAULTS: &[(u8, usize, &str)] = &[
    (31, 1, "valid_held"),
    (32, 1, "payload_stable"),
    (33, 1, "payload_stable"),
    (34, 1, "stb_in_cyc"),
    (35, 1, "cyc_held"),
    (36, 0, "response_requested"),
    (37, 0, "one_response"),
    (38, 1, "quiet_in_reset"),
    (39, 0, "quiet_in_reset"),
    (40, 0, "answered_in_time"),
];

macro_rules! bus {
    ($fewest_clocks:expr, $($pins:tt)*) => {
        Bus {
            names: ["wb", "wbm"],
            ends: |pins| {
                let master = Master::new(wishbone_pins!(pins, wb_, dat_w = wb_odat, dat_r = wb_idat, $($pins)*));
                (master, Memory::new(wishbone_pins!(pins, wbm_*_o, $($pins)*)))
            },
            passive: |pins| {
                let slave_port =
                    wishbone_pins!(pins, wb_, dat_w = wb_odat, dat_r = wb_idat, name = "passive", $($pins)*);
                [Monitor::new(slave_port), Monitor::new(wishbone_pins!(pins, wbm_*_o, name = "passive", $($pins)*))]
            },
            fewest_clocks: $fewest_clocks,
            faults: FAULTS,
            deaf: 40,
        }
    };
}

const PIPELINED: Bus = bus!(101,);
const CLASSIC: Bus = bus!(200, stall = _);

mod pipelined {
    super::bus_tests!(super::PIPELINED);
}

mod classic {
    super::bus_tests!(super::CLASSIC);
}

#[test]
fn a_slave_with_word_addresses_can_answer_within_the_cycle() {
    passes(30, async |env: &Env<Slaves>| {
        let master = Master::new(wishbone_pins!(env.pins, i_wb_*).word_addresses());
        let start = cycle();
        for word in 0..4 {
            master.write(8 * word, word).await?;
        }
        check_eq("the clocks", cycle() - start, 4)?;
        exercise(master.gaps(0.4), 0, 32, 200).await
    });
}

#[test]
fn a_bus_without_stall_can_be_pipelined() {
    passes(1, async |env: &Env<Bridges>| {
        let master =
            Master::new(wishbone_pins!(env.pins, wb_, dat_w = wb_odat, dat_r = wb_idat, stall = _).pipelined());
        let memory = Memory::new(wishbone_pins!(env.pins, wbm_ * _o, stall = _).pipelined().word_addresses());
        memory.store().write(16, 4, 7);
        let start = cycle();
        let reads = join!(master.read(4), master.read(4), master.read(4));
        check_eq("the reads and their clocks", (reads, cycle() - start), ((Ok(7), Ok(7), Ok(7)), 4))
    });
}

#[test]
fn err_wins_where_it_may_come_with_ack() {
    passes(1, async |env: &Env<Bridges>| {
        let (master, _) = (PIPELINED.ends)(env.pins);
        master.monitor().waive("one_response");
        env.pins.fault.set(37);
        check_eq("the read", master.read(0).await, Err(Error::Slave))
    });
}

#[test]
fn a_master_may_give_up_after_an_error() {
    let give_up = async |env: &Env<Bridges>, refused| {
        let memory = Memory::new(wishbone_pins!(env.pins, wbm_ * _o));
        memory.store().refuse(refused..=refused, Error::Slave);
        let (seen, pins) = (memory.monitor().mailbox(), env.pins);
        [pins.wb_cyc, pins.wb_stb].iter().for_each(|pin| pin.set(true));
        clocks(2).await;
        [pins.wb_cyc, pins.wb_stb].iter().for_each(|pin| pin.set(false));
        clocks(5).await;
        check_eq("the transfers", seen.len(), 1)
    };
    passes(1, async |env| give_up(env, 0).await);
    fails("wbm: cyc_held: ", async |env| give_up(env, 4).await);
}

#[test]
fn gaps_catch_a_slave_that_ignores_stb() {
    for is_pipelined in [false, true] {
        let traffic = async |env: &Env<Parties>, fault| {
            env.pins.fault.set(fault);
            env.pins.pipelined.set(is_pipelined);
            let master = Master::new(wishbone::Pins { is_pipelined, ..wishbone_pins!(env.pins, wb_) }).gaps(0.4);
            for value in 0..100 {
                master.write(0, value).await?;
                master.read(0).await?;
            }
            clocks(2).await;
            check_eq("CYC with nothing to do", env.pins.wb_cyc.sampled(), false)
        };
        passes(10, async |env| traffic(env, 0).await);
        fails("wb: response_requested: ", async |env| traffic(env, 5).await);
    }
}
