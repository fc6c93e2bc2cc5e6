//! Packets through a FIFO, with random gaps and back-pressure, and a scoreboard.

use crate::yardstick::Workload;
use neckboard_bench::check::Expected;
use neckboard_bench::prelude::*;
use neckboard_bench::stream::{Sink, Source};
use neckboard_bench::verilator_sys::Value;

design!(pub Fifo = "stream_fifo", clock: clk_i at mhz(100), reset: rst_ni low);
design!(pub Crossing = "crossing", clock: wclk at mhz(100), reset: wrst high, clock: rclk at READ_HZ, reset: rrst high);

const READ_HZ: u64 = 62_500_000;
const PACKET_WORDS: usize = 256;

async fn traffic<T: Value>(source: Source<T>, sink: Sink<T>, packets: u64, mut word: impl FnMut() -> T) -> Result<()> {
    let expected = Expected::new("the words");
    let observed = expected.clone();
    source.gaps(0.3).monitor().on_transfer(move |beat| expected.push(beat));
    sink.stalls(0.5).monitor().on_transfer(move |beat| observed.observe(beat));
    for _ in 0..packets {
        let words: [T; PACKET_WORDS] = std::array::from_fn(|_| word());
        source.send_all(&words).await;
        sink.take(PACKET_WORDS).await;
    }
    Ok(())
}

pub struct OneClock;

impl Workload for OneClock {
    type Design = Fifo;
    const TITLE: &'static str = "A stream through a FIFO";
    const LENGTH: u64 = 2000;

    fn sources() -> Vec<String> {
        vec!["rtl/stream_fifo.sv".into()]
    }

    async fn play(pins: PinsOf<Fifo>, _: &Rig, length: u64) -> Result<()> {
        let (source, sink) = (Source::new(stream_pins!(pins, s_axis_)), Sink::new(stream_pins!(pins, m_axis_)));
        let mut rng = rng();
        traffic(source, sink, length, || rng.random()).await
    }
}

pub struct TwoClocks;

impl Workload for TwoClocks {
    type Design = Crossing;
    const TITLE: &'static str = "A stream between two clocks";
    const LENGTH: u64 = 500;
    const SECOND_CLOCK: Option<(&'static str, u64)> = Some(("rclk", READ_HZ));

    fn sources() -> Vec<String> {
        ["../../tests/agents/rtl/crossing.sv", "-I../../tests/agents/rtl"].map(String::from).into()
    }

    fn is_defined(output: &str) -> bool {
        !output.starts_with('p')
    }

    async fn play(pins: PinsOf<Crossing>, _: &Rig, length: u64) -> Result<()> {
        let source = Source::new(stream_pins!(pins, w * _i));
        let sink = Clock::of(pins.rclk).enter(|| Sink::new(stream_pins!(pins, r * _o)));
        let mut rng = rng();
        traffic(source, sink, length, || rng.random_range(0..1 << 12)).await
    }
}
