//! The APB agents.

use crate::bus::{Bridges, Bus, Slaves, bus_tests, exercise};
use crate::stream::Crossing;
use crate::verdicts::{fails, passes};
use apb::{Error, Master, Memory, Monitor};
use neckboard_bench::prelude::*;
use std::collections::HashSet;

const BUS: Bus = Bus {
    names: ["s_apb", "m_apb"],
    ends: |pins| (Master::new(apb_pins!(pins, s_apb_)), Memory::new(apb_pins!(pins, m_apb_))),
    passive: |pins| {
        [
            Monitor::new(apb_pins!(pins, s_apb_, name = "passive")),
            Monitor::new(apb_pins!(pins, m_apb_, name = "passive")),
        ]
    },
    fewest_clocks: 200,
    faults: &[
        (21, 1, "valid_held"),
        (22, 1, "payload_stable"),
        (23, 1, "payload_stable"),
        (24, 1, "setup_first"),
        (25, 1, "access_follows_setup"),
        (26, 1, "no_strobes_in_read"),
        (27, 1, "quiet_in_reset"),
        (28, 0, "answered_in_time"),
    ],
    deaf: 28,
};

bus_tests!(BUS);

fn apb3(env: &Env<Slaves>) -> Master {
    Master::new(apb_pins!(env.pins, uppercase, pstrb = _))
}

#[test]
fn it_works_apb3_registers() {
    passes(30, async |env: &Env<Slaves>| exercise(apb3(env).gaps(0.4), 0, 8, 200).await);
}

#[test]
fn it_can_be_called_from_another_clock() {
    passes(30, async |env: &Env<Crossing>| {
        let master = Clock::of(env.pins.rclk).enter(|| Master::new(apb_pins!(env.pins)).gaps(0.3));
        exercise(master.clone(), 0, 8, 100).await?;
        let (read, ()) = join!(master.read(6), async {
            clocks(4).await;
            env.reset().await;
        });
        check_eq("a read that a reset cuts", read, Err(Error::Reset))?;
        check_eq("a read after it", master.read(6).await, Ok(0))
    });
}

#[test]
fn a_call_that_does_not_fit_the_pins_fails() {
    let calls = [
        ("the address 0x1 is no multiple of 2", (1, 0, 3)),
        ("the address 0x10 has over 4 bits", (16, 0, 3)),
        ("the value 0x10000 has over 2 byte(s)", (0, 0x10000, 3)),
        ("there are no pins for the strobes 0b1", (0, 0, 1)),
    ];
    for (why, (address, value, strobes)) in calls {
        let failure =
            fails(&format!("apb: {why}"), async |env| Ok(apb3(env).write_bytes(address, value, strobes).await?));
        assert!(failure.message.contains(file!()), "{failure}");
    }
    fails("apb: there is no rule no_exokay", async |env| Ok(_ = apb3(env).monitor().waive("no_exokay")));
    fails("s_apb: s_apb_pprot must have 4 bit(s), not 3", async |env: &Env<Bridges>| {
        Ok(_ = Master::new(apb_pins!(env.pins, s_apb_, pstrb = s_apb_pprot)))
    });
}

#[test]
fn idle_pins_are_random_unless_noise_is_off() {
    for has_noise in [true, false] {
        passes(1, async |env: &Env<Bridges>| {
            let (master, memory) = (BUS.ends)(env.pins);
            master.noise(has_noise);
            memory.noise(has_noise);
            let (mut addresses, mut data) = (HashSet::new(), HashSet::new());
            for _ in 0..8 {
                master.write(4, 0).await?;
                clocks(3).await;
                addresses.insert(env.pins.s_apb_paddr.get());
                data.insert(env.pins.m_apb_prdata.get());
            }
            check_eq("whether they vary", (addresses.len() > 1, data.len() > 1), (has_noise, has_noise))
        });
    }
}
