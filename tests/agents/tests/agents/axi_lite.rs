//! The AXI4-Lite agents.

use crate::bus::{Bridges, Bus, Parties, Slaves, bus_tests, exercise};
use crate::verdicts::{fails, passes};
use axi_lite::{Error, Master, Memory, Monitor};
use neckboard_bench::prelude::*;

const BUS: Bus = Bus {
    names: ["s_axil", "m_axil"],
    ends: |pins| (Master::new(axi_lite_pins!(pins, s_axil_)), Memory::new(axi_lite_pins!(pins, m_axil_))),
    passive: |pins| {
        let slave_port = Monitor::new(axi_lite_pins!(pins, s_axil_, name = "passive"));
        [slave_port, Monitor::new(axi_lite_pins!(pins, m_axil_, name = "passive"))]
    },
    fewest_clocks: 101,
    faults: &[
        (1, 1, "valid_held"),
        (2, 1, "valid_held"),
        (3, 1, "valid_held"),
        (4, 0, "valid_held"),
        (5, 0, "valid_held"),
        (6, 1, "payload_stable"),
        (7, 1, "payload_stable"),
        (8, 1, "payload_stable"),
        (9, 0, "payload_stable"),
        (10, 0, "payload_stable"),
        (11, 0, "response_requested"),
        (12, 0, "response_requested"),
        (13, 0, "response_requested"),
        (14, 0, "no_exokay"),
        (15, 0, "no_exokay"),
        (16, 1, "quiet_in_reset"),
        (17, 0, "quiet_in_reset"),
        (18, 0, "answered_in_time"),
        (19, 0, "answered_in_time"),
    ],
    deaf: 18,
};

bus_tests!(BUS);

#[test]
fn it_works_registers_whose_ready_follows_valid() {
    passes(30, async |env: &Env<Slaves>| {
        exercise(Master::new(axi_lite_pins!(env.pins)).gaps(0.4).stalls(0.4), 0, 16, 200).await
    });
}

#[test]
fn decode_errors_and_prot_get_through() {
    passes(1, async |env: &Env<Bridges>| {
        let (master, memory) = (BUS.ends)(env.pins);
        let seen = memory.monitor().mailbox();
        memory.store().refuse(8..16, Error::Decode);
        check_eq("the read", master.prot(5).read(8).await, Err(Error::Decode))?;
        check_eq("the write", master.prot(2).write(8, 0).await, Err(Error::Decode))?;
        check_eq("the prots", [seen.get().await.prot, seen.get().await.prot], [5, 2])
    });
}

#[test]
fn a_stuck_read_is_not_hidden_by_writes() {
    fails("s_axil: answered_in_time: the read of 0x8", async |env: &Env<Bridges>| {
        let (master, _) = (BUS.ends)(env.pins);
        env.pins.fault.set(19);
        master.monitor().timeout(100);
        drop(master.read(8));
        loop {
            master.write(0, 0).await?;
        }
    });
}

#[test]
fn a_refusal_that_no_pin_can_report_fails() {
    fails("m_axil: address_allowed: 0x8 ", async |env: &Env<Bridges>| {
        Memory::new(axi_lite_pins!(env.pins, m_axil_, bresp = _, rresp = _)).store().refuse(8.., Error::Slave);
        Ok(Master::new(axi_lite_pins!(env.pins, s_axil_)).write(8, 0).await?)
    });
}

/// Lets the master of `parties` run for so many clocks.
async fn serve(env: &Env<Parties>, fault: u8, length: u64) -> Result<Memory> {
    env.pins.fault.set(fault);
    env.pins.halt.set(false);
    let memory = Memory::new(axi_lite_pins!(env.pins, name = "axil"));
    env.reset().await;
    clocks(length).await;
    Ok(memory)
}

#[test]
fn a_master_that_never_takes_a_response_fails() {
    for (fault, kind, ready) in [(3, "write", "bready"), (4, "read", "rready")] {
        for (length, when) in [(400, "at the end, "), (11_000, "")] {
            let start = format!("axil: response_taken: {when}the {kind} of 0x10");
            let failure = fails(&start, async |env| serve(env, fault, length).await.map(drop));
            assert!(failure.message.contains(&format!("{ready} stays low")));
        }
    }
}

#[test]
fn a_master_may_be_stopped_in_mid_transfer() {
    let halt = async |env: &Env<Parties>, length| {
        serve(env, 0, 50).await?;
        env.pins.halt.set(true);
        clocks(length).await;
        Ok(())
    };
    for length in 8..30 {
        assert_eq!(passes(4, async |env| serve(env, 0, length).await.map(drop)).warnings, [""; 0]);
    }
    assert_eq!(passes(4, async |env| halt(env, 50).await).warnings, [""; 0]);
    assert!(passes(4, async |env| halt(env, 400).await).warnings[0].starts_with("axil: response_taken: "));
}

#[test]
fn a_master_whose_valid_waits_for_a_ready_fails() {
    for (fault, low) in [(1, "and awvalid stays low"), (2, "and wvalid stays low")] {
        for length in [400, 11_000] {
            let failure = fails("axil: valids_independent: ", async |env| serve(env, fault, length).await.map(drop));
            assert!(failure.message.contains(low));
        }
        passes(4, async |env| {
            let seen = serve(env, fault, 50).await?.monitor().waive("valids_independent").mailbox();
            clocks(400).await;
            check_range("the transfers", seen.len(), 100..)
        });
    }
    passes(10, async |env| check_range("the count", serve(env, 0, 400).await?.store().read(0x10, 1), 70..));
}
