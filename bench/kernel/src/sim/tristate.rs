//! Driving, releasing and pulling `inout` ports.

use super::signal::{Drive, write_input};
use crate::kernel::{self, Kernel};
use rand::{RngExt, SeedableRng};
use verilator_sys::{Inout, Port, Value};

/// What an `inout` can do besides [`Drive::set`], which drives all its bits.
///
/// It starts released. While nobody drives or pulls a bit, that reads as random by seed. The
/// scenario fails if an edge finds the bench and the RTL driving a bit to different levels.
pub trait Tristate: Drive {
    /// Stops driving it: `'z`.
    fn release(self);
    /// Drives the bits that are set in `enable`, and releases the others.
    fn set_bits(self, value: Self::Value, enable: Self::Value);
    /// Makes the bits that nobody drives read 1.
    fn pull_up(self);
    /// Makes them read 0.
    fn pull_down(self);
}

fn fill(kernel: &Kernel, port: &'static Port, mut piece: impl FnMut() -> u64) {
    write_input(kernel, port, |words| {
        for (index, word) in (0..).zip(&words[port.word..][..port.word_count()]) {
            let mask = port.mask()
                & if port.width > 64 { u64::MAX >> 64_u32.saturating_sub(port.width - 64 * index) } else { u64::MAX };
            word.set(word.get() & !mask | piece() & mask);
        }
    });
}

/// Gives each `inout` the design's own pull-up, or else a random level.
pub(crate) fn float_pads(kernel: &Kernel, seed: u64) {
    let mut rng = rand_chacha::ChaCha8Rng::seed_from_u64(seed);
    for pad in kernel.dut.top().description().pads {
        fill(kernel, pad.pull, || if pad.pulled_up { u64::MAX } else { rng.random() });
    }
}

impl<T: Value> Drive for Inout<T> {
    #[track_caller]
    fn set(self, value: T) {
        self.set_bits(value, T::from_pieces(|_| 0));
        kernel::with(|kernel| fill(kernel, self.pad().enable, || u64::MAX));
    }
}

impl<T: Value> Tristate for Inout<T> {
    fn release(self) {
        kernel::with(|kernel| fill(kernel, self.pad().enable, || 0));
    }

    #[track_caller]
    fn set_bits(self, value: T, enable: T) {
        kernel::with(|kernel| {
            kernel.claim_pad(self.pad());
            for (port, bits) in [(self.pad().value, value), (self.pad().enable, enable)] {
                write_input(kernel, port, |words| bits.write(words, port));
            }
        });
    }

    fn pull_up(self) {
        kernel::with(|kernel| fill(kernel, self.pad().pull, || u64::MAX));
    }

    fn pull_down(self) {
        kernel::with(|kernel| fill(kernel, self.pad().pull, || 0));
    }
}
