//! Monitors and drivers: plain closures that run inside the clock loop, with no task to wake.

use crate::kernel::{self, Alarm, Signature};
use verilator_sys::{Direction, Output, Pin, Port, Value};

/// Calls `body` with the cycle, once every pin is as the next rising edge will sample it.
///
/// It is called at once, when reset starts or ends, when one of `ports` changes, and in the cycle
/// that it last returned. It may be called at other times too, but once a cycle at most.
pub fn monitor(ports: &[&'static Port], body: impl FnMut(u64) -> Option<u64> + 'static) -> Alarm {
    kernel::with(|kernel| {
        ports.iter().for_each(|port| kernel.watch(port));
        kernel.domain().monitors.add(Signature::of(ports), Box::new(body))
    })
}

/// Calls `body` with the cycle, at the moment when inputs are set.
///
/// It is called at once, when one of `outputs` changes, and in the cycle that it last returned.
pub fn driver(outputs: &[&'static Port], body: impl FnMut(u64) -> Option<u64> + 'static) -> Alarm {
    assert_outputs("driver", outputs);
    kernel::with(|kernel| {
        outputs.iter().for_each(|port| kernel.watch(port));
        kernel.domain().drivers.add(Signature::of(outputs), Box::new(body))
    })
}

/// Whether reset is asserted, as monitors see it.
///
/// A reset may end before any edge has sampled it. A monitor that has ever asked this then gets one more call,
/// in which it is true.
#[inline]
pub fn in_reset() -> bool {
    kernel::with(|kernel| {
        let domain = kernel.domain();
        domain.monitors.note_minds_reset();
        domain.in_reset.get()
    })
}

/// The outputs of one cycle, as the edge that ends it samples them.
#[derive(Clone, Copy)]
pub struct Sample<'a> {
    words: &'a [u64],
    first_word: usize,
    cycle: u64,
}

impl Sample<'_> {
    /// The value of an output.
    #[inline]
    pub fn get<T: Value>(self, pin: Output<T>) -> T {
        let port = pin.port();
        T::from_bits(|piece| (self.words[port.word - self.first_word + piece] & port.mask()) >> port.shift, port.width)
    }

    /// The cycle that saw it.
    #[inline]
    pub fn cycle(self) -> u64 {
        self.cycle
    }
}

/// The outputs of several cycles in a row.
#[derive(Clone)]
pub struct Samples<'a> {
    clocks: std::slice::ChunksExact<'a, u64>,
    first_word: usize,
    cycle: u64,
}

impl<'a> Iterator for Samples<'a> {
    type Item = Sample<'a>;

    #[inline]
    fn next(&mut self) -> Option<Sample<'a>> {
        let sample = Sample { words: self.clocks.next()?, first_word: self.first_word, cycle: self.cycle };
        self.cycle += 1;
        Some(sample)
    }
}

/// Gives `body` every clock, in order but in batches, so a little after the clock itself.
///
/// This is the fast way to check `outputs` that change on most clocks, such as pixels. `body`
/// answers for them, and the scoreboard leaves them alone.
pub fn stream(outputs: &[&'static Port], mut body: impl FnMut(Samples<'_>) + 'static) {
    assert_outputs("stream", outputs);
    kernel::with(|kernel| {
        let first_word = kernel.dut.input_words();
        let stride = kernel.dut.words().len() - first_word;
        kernel.add_stream(
            outputs,
            Box::new(move |cycle, log| body(Samples { clocks: log.chunks_exact(stride), first_word, cycle })),
        );
    });
}

fn assert_outputs(follower: &str, ports: &[&Port]) {
    if let Some(input) = ports.iter().find(|port| port.direction == Direction::Input) {
        panic!("a {follower} follows outputs, and {} is an input: watch it with a monitor", input.name);
    }
}
