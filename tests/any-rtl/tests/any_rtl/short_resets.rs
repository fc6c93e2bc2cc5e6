//! A reset that no edge samples still restarts models and properties.

use crate::*;
use neckboard_bench::check::{Property, waive};
use neckboard_bench::model::{Golden, Model};
use neckboard_bench::sim::{cycle, monitor};
use std::{cell::Cell, rc::Rc};

#[derive(Default)]
pub struct Edges(u8);
pub struct Inputs {}
pub struct Outputs {
    half: bool,
    count: u8,
}

impl Model for Edges {
    type Inputs = Inputs;
    type Outputs = Outputs;

    fn cycle(&mut self, _: u64, _: &Inputs) -> Outputs {
        self.0 += 1;
        Outputs { half: self.0.is_multiple_of(2), count: self.0 / 2 }
    }
}

wiring!(PinsOf<ClockTree> => Edges, inputs {} outputs { half: half, count: half_count });

async fn between_two_edges(reset: Input<bool>, active: bool) {
    reset.set(active);
    settled().await;
    reset.set(!active);
}

#[test]
fn an_asynchronous_reset_passes_however_short_it_is() {
    value(async |env: &Env<ClockTree>| {
        let p = env.pins;
        [p.on_fall, p.gated_count, p.synced_count, p.both_edges].into_iter().for_each(waive);
        [p.forwarded, p.inverted].into_iter().for_each(waive);
        Golden::new(p, Edges::default);
        Property::when("two_comes_next", move || p.half_count.get() == 1)
            .after(2)
            .holds(move || p.half_count.get() == 2);
        p.rst_n.set(false);
        clocks(1).await;
        p.rst_n.set(true);
        clocks(2).await;
        between_two_edges(p.rst_n, false).await;
        clocks(9).await;
        Clock::MAIN.stop();
        env.reset().await;
        Clock::MAIN.start();
        idle(9).await
    });
}

#[derive(Default)]
pub struct Presses(u8);
pub struct Press {
    press: bool,
}
pub struct Count {
    presses: u8,
}

impl Model for Presses {
    type Inputs = Press;
    type Outputs = Count;

    fn cycle(&mut self, _: u64, inputs: &Press) -> Count {
        let presses = self.0;
        self.0 += u8::from(inputs.press);
        Count { presses }
    }
}

wiring!(PinsOf<Mealy> => Presses, inputs { press: press } outputs { presses: presses });

#[test]
fn a_design_that_misses_it_fails_with_the_cause() {
    let failure = failure(async |env: &Env<Mealy>| {
        Golden::new(env.pins, Presses::default);
        play(env.pins.press, levels("1000")).await?;
        between_two_edges(env.pins.rst, true).await;
        idle(5).await
    });
    assert_contains(&failure, "presses: model 0x00, RTL 0x01");
    assert_contains(&failure, "no edge of clk sampled the reset that ended at 200 ns");
}

#[test]
fn a_monitor_that_ignores_resets_is_still_called_once_a_cycle() {
    let (calls, cycles) = value(async |env: &Env<Mealy>| {
        let (calls, start) = (Rc::new(Cell::new(0)), cycle());
        let counted = Rc::clone(&calls);
        monitor(&[], move |now| (counted.update(|calls| calls + 1), Some(now + 1)).1);
        clocks(3).await;
        between_two_edges(env.pins.rst, true).await;
        clocks(3).await;
        Ok((calls.get(), cycle() - start))
    });
    assert_eq!(calls, cycles);
}

#[test]
fn a_failure_names_another_input_that_no_edge_sampled() {
    let context = |is_sampled: bool| {
        let failure = failure(async |env: &Env<Mealy>| {
            env.pins.press.set(true);
            if is_sampled {
                clocks(1).await
            } else {
                settled().await
            }
            env.pins.press.set(false);
            clocks(2).await;
            bail!("something is wrong")
        });
        failure.context.join("\n")
    };
    assert_contains(context(false), "press changed and changed back at 160 ns; no edge sampled that");
    assert!(!context(true).contains("changed back"));
}
