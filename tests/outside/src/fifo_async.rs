//! lowRISC's FIFO between two clocks.

use neckboard_bench::check::{Expected, Property};
use neckboard_bench::prelude::*;
use std::{cell::Cell, rc::Rc};

design!(FifoAsync = "prim_fifo_async",
    clock: clk_wr_i at mhz(100), reset: rst_wr_ni low,
    clock: clk_rd_i at mhz(37), phase: ns(3), reset: rst_rd_ni low,
);

/// Every word crosses, and each side's depth errs only to the safe side, before and after a reset.
#[scenario(cases(slow_reader = 37, same_rate = 100, fast_reader = 313))]
async fn crosses(env: &Env<FifoAsync>, reader_mhz: u64) -> Result<()> {
    let (pins, reader) = (env.pins, Clock::of(env.pins.clk_rd_i));
    reader.set_hz(mhz(reader_mhz));
    let input = stream::Source::new(stream_pins!(pins, w * _i)).gaps(0.3);
    let output = reader.enter(|| stream::Sink::new(stream_pins!(pins, r * _o)).stalls(0.4));

    // The words inside, counted from each handshake's edge on.
    let (expected, held) = (Expected::new("the words"), Rc::new(Cell::new(0_u8)));
    let [seen_by_writer, seen_by_reader, filled, drained] = [(); 4].map(|()| Rc::clone(&held));
    let scoreboard = expected.clone();
    input.monitor().on_transfer(move |beat| (expected.push(beat), filled.update(|held| held + 1)).0);
    output.monitor().on_transfer(move |beat| (scoreboard.observe(beat), drained.update(|held| held - 1)).0);
    let moves = |valid: bool, ready: bool| u8::from(valid && ready);
    Property::always("the_writer_never_sees_too_few")
        .holds(move || pins.wdepth_o.get() + moves(pins.wvalid_i.get(), pins.wready_o.get()) >= seen_by_writer.get());
    reader.enter(|| {
        Property::always("the_reader_never_sees_too_many").holds(move || {
            pins.rdepth_o.get() <= seen_by_reader.get() + moves(pins.rvalid_o.get(), pins.rready_i.get())
        });
    });

    for _ in 0..2 {
        let words: Vec<u16> = rng().random_iter().take(501).collect();
        input.send_all(&words).await;
        check_eq("the words", output.take(words.len()).await, words)?;
        clocks(20).await;
        check_eq("the depths", (pins.wdepth_o.get(), pins.rdepth_o.get()), (0, 0))?;
        env.reset().await;
    }
    Ok(())
}
