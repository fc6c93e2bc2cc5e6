//! A new input and a check of an output on every clock, as most first tests have.

use crate::yardstick::Workload;
use neckboard_bench::check::fail;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::driver;

design!(pub Accumulator = "accumulator", clock: clk_i at mhz(100), reset: rst_ni low);

fn sources() -> Vec<String> {
    vec!["rtl/accumulator.sv".into()]
}

fn word_for(cycle: u64) -> u16 {
    (cycle * 40_503) as u16
}

pub struct InTask;

impl Workload for InTask {
    type Design = Accumulator;
    const TITLE: &'static str = "50 flops, a task on every clock";
    const LENGTH: u64 = 2_000_000;

    fn sources() -> Vec<String> {
        sources()
    }

    async fn play(pins: PinsOf<Accumulator>, _: &Rig, length: u64) -> Result<()> {
        let mut sum = 0_u32;
        for word in (0..length).map(word_for) {
            pins.word_i.set(word);
            sum = sum.wrapping_add(word.into());
            clocks(1).await;
            check_eq("the sum", pins.sum_o.get(), sum)?;
        }
        Ok(())
    }
}

pub struct InDriver;

impl Workload for InDriver {
    type Design = Accumulator;
    const TITLE: &'static str = "50 flops, a driver on every clock";
    const LENGTH: u64 = InTask::LENGTH;

    fn sources() -> Vec<String> {
        sources()
    }

    async fn play(pins: PinsOf<Accumulator>, _: &Rig, length: u64) -> Result<()> {
        let mut sum = 0_u32;
        driver(&[], move |now| {
            check_eq("the sum", pins.sum_o.get(), sum).unwrap_or_else(fail);
            pins.word_i.set(word_for(now));
            sum = sum.wrapping_add(word_for(now).into());
            Some(now + 1)
        });
        clocks(length).await;
        Ok(())
    }
}
