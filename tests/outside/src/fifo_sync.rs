//! lowRISC's FIFO, whose words pass straight through while it is empty.

use neckboard_bench::model::{Golden, Model};
use neckboard_bench::prelude::*;
use std::collections::VecDeque;

const DEPTH: usize = 4;

design!(FifoSync = "prim_fifo_sync", clock: clk_i at mhz(100), reset: rst_ni low, connect: |pins, _| {
    Golden::new(pins, Queue::default);
});

#[derive(Default)]
pub struct Queue {
    words: VecDeque<u16>,
    /// It sits out the first clock after a reset.
    is_awake: bool,
}

pub struct Inputs {
    clear: bool,
    offered: bool,
    word: u16,
    wanted: bool,
}

pub struct Outputs {
    has_room: bool,
    has_word: bool,
    word: Option<u16>,
    full: bool,
    depth: u8,
    error: bool,
}

impl Model for Queue {
    type Inputs = Inputs;
    type Outputs = Outputs;

    fn cycle(&mut self, _now: u64, inputs: &Inputs) -> Outputs {
        let (is_awake, depth) = (std::mem::replace(&mut self.is_awake, true), self.words.len());
        let has_room = is_awake && depth < DEPTH;
        self.words.extend((inputs.offered && has_room).then_some(inputs.word));
        let head = self.words.front().copied();
        if inputs.wanted {
            self.words.pop_front();
        }
        if inputs.clear {
            self.words.clear();
        }
        let word = is_awake.then_some(head.unwrap_or(0));
        Outputs { has_room, has_word: head.is_some(), word, full: depth == DEPTH, depth: depth as u8, error: false }
    }
}

wiring!(PinsOf<FifoSync> => Queue,
    inputs { clear: clr_i, offered: wvalid_i, word: wdata_i, wanted: rready_i }
    outputs { has_room: wready_o, has_word: rvalid_o, word: rdata_o, full: full_o, depth: depth_o, error: err_o }
);

/// Every word comes out, whether it is mostly empty or mostly full.
#[scenario(cases(starved = (0.6, 0.1), choked = (0.1, 0.6)))]
async fn streams(env: &Env<FifoSync>, (gaps, stalls): (f64, f64)) -> Result<()> {
    let input = stream::Source::new(stream_pins!(env.pins, w * _i)).gaps(gaps);
    let output = stream::Sink::new(stream_pins!(env.pins, r * _o)).stalls(stalls);
    let words: Vec<u16> = rng().random_iter().take(1000).collect();
    input.send_all(&words).await;
    check_eq("the words", output.take(words.len()).await, words)
}

#[step]
enum Step {
    #[weight(30)]
    Clock(Option<u16>, bool),
    #[weight(2)]
    Clear,
    Reset,
}

/// It follows the model through clears and resets, and a writer that changes its mind.
#[scenario(steps = 2000)]
async fn any_order(env: &Env<FifoSync>, steps: Sequence<Step>) -> Result<()> {
    for step in steps {
        env.pins.clr_i.set(step == Step::Clear);
        if let Step::Clock(word, wanted) = step {
            env.pins.wvalid_i.set(word.is_some());
            env.pins.wdata_i.set(word.unwrap_or(0xdead));
            env.pins.rready_i.set(wanted);
        }
        if step == Step::Reset { env.reset().await } else { clocks(1).await }
    }
    Ok(())
}
