//! Verifies `fifo.sv` at two depths, with a model, properties and random steps.

mod queue;

use neckboard_bench::check::{Covergroup, Property};
use neckboard_bench::model::Golden;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::monitor;
use queue::Queue;

design!(Fifo { golden: Golden<Queue> } = "fifo", clock: clk_i at mhz(100), reset: rst_ni low, connect: connect);

wiring!(PinsOf<Fifo> => Queue,
    inputs { clear: clear_i, push: push_i, word: word_i, pop: pop_i }
    outputs { word: word_o, full: full_o, level: level_o }
);

fn connect(pins: PinsOf<Fifo>, _: &Rig) -> Fifo {
    let waits = move || pins.level_o.get() > 0 && !pins.pop_i.get() && !pins.clear_i.get();
    Property::when("the_head_waits", waits).after(1).holds(move || pins.word_o.stable());

    let level = Covergroup::new("fifo").point("level").each(0..=parameter("Depth"));
    monitor(&[pins.level_o.port()], move |_| {
        level.sample(pins.level_o.get());
        None
    });

    let golden = Golden::new(pins, || Queue { depth: parameter("Depth"), words: Default::default() });
    Fifo { golden }
}

async fn pulse(pin: Input<bool>) {
    pin.set(true);
    clocks(1).await;
    pin.set(false);
}

/// It takes words until it is full.
#[scenario(cases(one = 1, too_many = 9))]
async fn fills(env: &Env<Fifo>, words: u8) -> Result<()> {
    for _ in 0..words {
        pulse(env.pins.push_i).await;
    }
    check_eq("the level", env.pins.level_o.get(), words.min(parameter("Depth")))
}

#[step]
enum Step {
    #[weight(5)]
    Push(u8),
    #[weight(4)]
    Pop,
    Clear,
    Idle(#[values(1..20_u16)] u16),
}

/// It follows the model through any order of steps.
#[scenario(steps = 500)]
async fn any_order(env: &Env<Fifo>, mut steps: Sequence<Step>) -> Result<()> {
    let is_empty = || env.design.golden.model().words.is_empty();
    while let Some(step) = steps.next_allowed(|step| *step != Step::Pop || !is_empty()) {
        match step {
            Step::Push(word) => {
                env.pins.word_i.set(word);
                pulse(env.pins.push_i).await;
            }
            Step::Pop => pulse(env.pins.pop_i).await,
            Step::Clear => pulse(env.pins.clear_i).await,
            Step::Idle(count) => clocks(count.into()).await,
        }
    }
    Ok(())
}

neckboard_bench::main!();
