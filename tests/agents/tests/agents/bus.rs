//! What holds for every bus. Each bus's own file runs these on its pins.

use crate::verdicts::{fails, holes, passes, waves_of};
use neckboard_agent_tests::{bridges, parties, slaves};
use neckboard_bench::apb::{Error, Master, Memory, Monitor, Transfer, Unwritten};
use neckboard_bench::check::Expected;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::join_all;

design!(pub Bridges = bridges, clock: clk at mhz(100), reset: rst high);
design!(pub Parties = parties, clock: clk at mhz(100), reset: rst high);
design!(pub Slaves = slaves, clock: clk at mhz(100), reset: rst high);

const REFUSED: u64 = 0x8000;

/// One bus through `bridges`.
pub struct Bus {
    /// Of the master and of the memory.
    pub names: [&'static str; 2],
    pub ends: fn(bridges::Pins) -> (Master, Memory),
    /// Monitors called `passive` on the same two ports.
    pub passive: fn(bridges::Pins) -> [Monitor; 2],
    /// For 100 writes that are queued together.
    pub fewest_clocks: u64,
    /// Each fault, the index of the port where it shows, and the rule that it breaks.
    pub faults: &'static [(u8, usize, &'static str)],
    /// One that swallows the answers to writes.
    pub deaf: u8,
}

/// Makes a test of each of the checks below.
macro_rules! bus_tests {
    ($bus:expr) => {
        crate::bus::bus_tests!($bus; traffic_passes_and_hits_every_bin, each_rule_fails_by_name,
            it_can_run_at_full_speed, a_reset_ends_every_call, an_answer_that_never_comes_fails,
            a_memory_can_forbid_reads, transfers_show_in_the_waves);
    };
    ($bus:expr; $($check:ident),*) => {$(
        #[test]
        fn $check() {
            $bus.$check();
        }
    )*};
}
pub(crate) use bus_tests;

/// Random reads and writes of some words from `base` on, against a model, with errors at `refused`.
pub async fn exercise(master: Master, base: u64, refused: u64, count: usize) -> Result<()> {
    let (size, mut rng, mut model) = (master.data_bytes(), rng(), [[0_u8; 8]; 4]);
    let address = |word: usize| base + (word * size) as u64;
    for word in 0..4 {
        master.write(address(word), 0).await?;
    }
    for _ in 0..count {
        let (word, value) = (rng.random_range(0..4), rng.random::<u64>() >> (64 - 8 * size));
        match rng.random_range(0..10) {
            0 => check_eq("a refused read", master.read(refused).await, Err(Error::Slave))?,
            1 => check_eq("a refused write", master.write(refused, value).await, Err(Error::Slave))?,
            2 => clocks(rng.random_range(1..20)).await,
            3..7 => check_eq("a read", master.read(address(word)).await?, u64::from_le_bytes(model[word]))?,
            _ => {
                let strobes = if master.has_strobes() { rng.random_range(0..1 << size) } else { (1 << size) - 1 };
                master.write_bytes(address(word), value, strobes).await?;
                for byte in (0..size).filter(|byte| strobes >> byte & 1 != 0) {
                    model[word][byte] = value.to_le_bytes()[byte];
                }
            }
        }
    }
    Ok(())
}

impl Bus {
    fn slow_ends(&self, env: &Env<Bridges>) -> (Master, Memory) {
        let (master, memory) = (self.ends)(env.pins);
        memory.store().refuse(REFUSED.., Error::Slave);
        (master.gaps(0.4).stalls(0.4), memory.waits(0..=3).stalls(0.4))
    }

    pub fn traffic_passes_and_hits_every_bin(&self) {
        let outcome = passes(30, async |env: &Env<Bridges>| {
            let (master, memory) = self.slow_ends(env);
            let expected = Expected::by_key("the transfers", |transfer: &Transfer| transfer.is_write);
            let scoreboard = expected.clone();
            memory.store().on_access(move |access| expected.push(access));
            (self.passive)(env.pins)[0].on_transfer(move |transfer| scoreboard.observe(transfer));
            join_all((0..3).map(|task| fork(exercise(master.clone(), 0x100 * task, REFUSED, 100)))).await;
            Ok(())
        });
        assert_eq!(outcome.warnings, [""; 0]);
        self.names.iter().for_each(|name| assert_eq!(holes(&outcome, name), ["reset/idle", "reset/in_transfer"]));
    }

    pub fn each_rule_fails_by_name(&self) {
        for (&(fault, port, rule), is_passive) in self.faults.iter().flat_map(|fault| [(fault, false), (fault, true)]) {
            println!("fault {fault}");
            let agent = if is_passive { "passive" } else { self.names[port] };
            fails(&format!("{agent}: {rule}: "), async |env: &Env<Bridges>| {
                // Monitors run in the order in which they are made, so these fail first.
                let _passive = is_passive.then(|| (self.passive)(env.pins));
                let (master, memory) = self.slow_ends(env);
                // Some faults swallow half of a write, and show only once the other half is taken.
                memory.waits_for_both(0.0);
                env.pins.fault.set(fault);
                env.reset().await;
                for _ in 0..50 {
                    let _ = (master.write(0, 1).await, master.read(0).await);
                }
                Ok(())
            });
        }
    }

    pub fn it_can_run_at_full_speed(&self) {
        passes(2, async |env: &Env<Bridges>| {
            let ((master, memory), start) = ((self.ends)(env.pins), cycle());
            memory.waits_for_both(0.0);
            let writes: Vec<_> = (0..100).map(|word| master.write(8 * word, word)).collect();
            for write in writes {
                write.await?;
            }
            check_eq("the clocks of the writes", cycle() - start, self.fewest_clocks)?;
            let reads: Vec<_> = (0..100).map(|word| master.read(8 * word)).collect();
            for (word, read) in (0..).zip(reads) {
                check_eq("a word", (read.await?, memory.store().read(8 * word, 4)), (word, word))?;
            }
            check_eq("the clocks of both", cycle() - start, 2 * self.fewest_clocks)?;
            memory.waits(5..=5);
            let start = cycle();
            master.read(0).await?;
            check_eq("the clocks of a read with five waits", cycle() - start, 7)
        });
    }

    pub fn a_reset_ends_every_call(&self) {
        let outcome = passes(40, async |env: &Env<Bridges>| {
            let (master, memory) = self.slow_ends(env);
            memory.waits(20..=20);
            let calls = (master.write(0, 1), master.read(8), master.read(16));
            clocks(rng().random_range(10..20)).await;
            env.set_reset(true);
            let ends = (calls.0.await, calls.1.await, calls.2.await);
            check_eq("the calls", ends, (Err(Error::Reset), Err(Error::Reset), Err(Error::Reset)))?;
            let late = master.write(0x200, 7);
            clocks(rng().random_range(0..4)).await;
            env.set_reset(false);
            memory.waits(0..=3);
            late.await?;
            check_eq("a write that was queued in reset", master.read(0x200).await?, 7)?;
            exercise(master, 0, REFUSED, 30).await
        });
        assert_eq!(outcome.coverage[&format!("{}/reset/in_transfer", self.names[0])], 1);
    }

    pub fn an_answer_that_never_comes_fails(&self) {
        let give_up = async |env: &Env<Bridges>, fault, gaps, limit| {
            let (master, _) = (self.ends)(env.pins);
            master.write(8, 0xab).await?;
            env.pins.fault.set(fault);
            master.gaps(gaps).monitor().timeout(limit);
            check_eq("a timeout", timeout(us(1), master.write(16, 1)).await.is_err(), true)
        };
        let name = self.names[0];
        let failure = fails(&format!("{name}: all_answered: the write of 0x10"), async |env| {
            give_up(env, self.deaf, 0.0, 200).await
        });
        assert!(failure.context.iter().any(|line| line.starts_with(name) && line.contains("write 0x8 <- 0xab")));
        fails(&format!("{name}: answered_in_time: the write of 0x10"), async |env| {
            give_up(env, self.deaf, 0.0, 50).await
        });
        fails(&format!("{name}: all_answered: 1 request(s)"), async |env| give_up(env, 0, 1.0, 200).await);
    }

    pub fn a_memory_can_forbid_reads(&self) {
        fails(&format!("{}: written_before_read: 0x8 ", self.names[1]), async |env: &Env<Bridges>| {
            let (master, memory) = (self.ends)(env.pins);
            memory.store().unwritten(Unwritten::Fail).load(0, &[1]);
            master.read(0).await?;
            Ok(_ = master.read(8).await?)
        });
    }

    pub fn transfers_show_in_the_waves(&self) {
        let waves = waves_of(async |env: &Env<Bridges>| Ok((self.ends)(env.pins).0.write(8, 0xfeed_f00d).await?));
        assert!(waves.contains("0xfeedf00d"));
    }
}
