//! The true limit: the bench's own build and shim replay a recording, with no kernel above them.

use super::recording::Recording;
use anyhow::{Result, ensure};
use neckboard_bench::verilator_sys::{Dut, Value};
use std::cell::Cell;
use std::time::Instant;

/// Returns the seconds that it took.
pub fn run(recording: &Recording) -> Result<f64> {
    let dut = Dut::new(recording.top, 1, false);
    dut.mute_assertions(true);
    let (scratch, mut rows) = (dut.words().to_vec(), Vec::new());
    for (when, values) in recording.rows() {
        recording.inputs.iter().zip(values).for_each(|(port, value)| value.write(&scratch, port));
        rows.push(when);
        rows.extend(scratch[..dut.input_words()].iter().map(Cell::get));
    }

    let started = Instant::now();
    if recording.clocks.len() == 1 {
        on_one_clock(&dut, &rows, recording)
    } else {
        on_two_clocks(&dut, &rows, recording)
    }
    let seconds = started.elapsed().as_secs_f64();
    let outputs = recording.outputs.iter().map(|port| u64::read(dut.words(), port));
    ensure!(
        outputs.eq(recording.final_outputs.iter().copied()),
        "the shim alone ended with other outputs than the bench"
    );
    Ok(seconds)
}

#[inline]
fn apply(dut: &Dut, row: &[u64]) {
    dut.words().iter().zip(&row[1..]).for_each(|(word, value)| word.set(*value));
}

fn on_one_clock(dut: &Dut, rows: &[u64], recording: &Recording) {
    let (unwatched, sampled) = (vec![Cell::new(0); dut.words().len() - dut.input_words()], dut.words().to_vec());
    let mut rows = rows.chunks_exact(1 + dut.input_words()).peekable();
    while let Some(row) = rows.next() {
        apply(dut, row);
        let clocks = rows.peek().map_or(recording.cycles, |next| next[0]) - row[0];
        if dut.settle_and_run(clocks, &unwatched, &sampled) == 0 {
            dut.run_from_settled(clocks, &unwatched, &sampled, None);
        }
    }
}

fn on_two_clocks(dut: &Dut, rows: &[u64], recording: &Recording) {
    let mut rows = rows.chunks_exact(1 + dut.input_words()).peekable();
    let (mut edges, mut levels) = ([0, 1].map(|clock| recording.clocks[clock].1), [false; 2]);
    let end = 2 * recording.cycles * edges[0];
    while edges[0] < end {
        let now = edges[0].min(edges[1]);
        while let Some(row) = rows.next_if(|row| row[0] <= now) {
            apply(dut, row);
        }
        for ((edge, level), (pin, half)) in edges.iter_mut().zip(&mut levels).zip(&recording.clocks) {
            if *edge == now {
                (*edge, *level) = (now + half, !*level);
            }
            level.write(dut.words(), pin);
        }
        dut.evaluate();
    }
}
