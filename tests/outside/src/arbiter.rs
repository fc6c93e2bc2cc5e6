//! lowRISC's round-robin arbiter, whose grants are combinational and whose data is an unpacked port.

use neckboard_bench::model::{Golden, Model};
use neckboard_bench::prelude::*;

design!(Arbiter = "prim_arbiter_ppc", clock: clk_i at mhz(100), reset: rst_ni low, connect: |pins, _| {
    Golden::new(pins, RoundRobin::default);
});

#[derive(Default)]
pub struct RoundRobin {
    /// Whose turn it is.
    first: u8,
}

pub struct Inputs {
    requests: u8,
    ready: bool,
    a: u32,
    b: u32,
    c: u32,
    d: u32,
}

pub struct Outputs {
    grants: u8,
    valid: bool,
    winner: Option<u8>,
    word: Option<u32>,
}

impl Model for RoundRobin {
    type Inputs = Inputs;
    type Outputs = Outputs;

    fn cycle(&mut self, _now: u64, &Inputs { requests, ready, a, b, c, d }: &Inputs) -> Outputs {
        let winner = (self.first..self.first + 4).map(|turn| turn % 4).find(|index| requests >> index & 1 == 1);
        // A winner that is kept waiting keeps its turn.
        self.first = winner.map_or(self.first, |winner| winner + u8::from(ready));
        let grants = winner.map_or(0, |winner| u8::from(ready) << winner);
        Outputs {
            grants,
            valid: winner.is_some(),
            winner,
            word: winner.map(|winner| [a, b, c, d][usize::from(winner)]),
        }
    }
}

wiring!(PinsOf<Arbiter> => RoundRobin,
    inputs { requests: req_i, ready: ready_i, a: data_i[0], b: data_i[1], c: data_i[2], d: data_i[3] }
    outputs { grants: gnt_o, valid: valid_o, winner: idx_o, word: data_o }
);

#[step]
struct Step {
    #[values(0..16_u8)]
    requests: u8,
    ready: bool,
    word: u32,
}

/// Requests that stay until they are granted are served in turn.
#[scenario(steps = 3000)]
async fn takes_turns(env: &Env<Arbiter>, steps: Sequence<Step>) -> Result<()> {
    let (pins, mut waiting) = (env.pins, 0);
    for Step { requests, ready, word } in steps {
        for index in (0..4).filter(|index| waiting >> index & 1 == 0) {
            pins.data_i[index].set(word.rotate_left(index as u32));
        }
        pins.req_i.set(waiting | requests);
        pins.ready_i.set(ready);
        clocks(1).await;
        waiting = pins.req_i.get() & !pins.gnt_o.sampled();
    }
    Ok(())
}
