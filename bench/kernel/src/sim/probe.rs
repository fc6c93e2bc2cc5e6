//! The bench's own signals in the waves.

use crate::kernel;
use crate::waves::{ProbeKind, ProbeValue};
use verilator_sys::Port;

/// A signal that appears beside the RTL's in the waves. It costs next to nothing without them.
#[derive(Clone, Copy, Debug)]
pub struct Probe(Option<usize>);

impl Probe {
    fn new(scope: &'static str, name: &str, kind: ProbeKind) -> Self {
        Self(kernel::with(|kernel| {
            kernel.recorder.as_ref().map(|recorder| recorder.borrow_mut().probe(scope, name, kind))
        }))
    }

    /// A signal of `width` bits, in the group `scope`.
    pub fn bits(scope: &'static str, name: &str, width: u32) -> Self {
        Self::new(scope, name, ProbeKind::Bits(width))
    }

    /// A real number, shown as an analog trace.
    pub fn real(scope: &'static str, name: &str) -> Self {
        Self::new(scope, name, ProbeKind::Real)
    }

    /// A line of text.
    pub fn text(scope: &'static str, name: &str) -> Self {
        Self::new(scope, name, ProbeKind::Text)
    }

    /// Whether this run has waves.
    #[inline]
    pub fn is_recorded(self) -> bool {
        self.0.is_some()
    }

    /// Sets a probe made by [`Probe::bits`].
    #[inline]
    pub fn set_bits(self, value: u64) {
        self.set(|| ProbeValue::Bits(vec![value]));
    }

    /// Sets a probe made by [`Probe::real`].
    #[inline]
    pub fn set_real(self, value: f64) {
        self.set(|| ProbeValue::Real(value));
    }

    /// Sets a probe made by [`Probe::text`]. Without waves, `text` is not called.
    #[inline]
    pub fn set_text(self, text: impl FnOnce() -> String) {
        self.set(|| ProbeValue::Text(text()));
    }

    #[inline]
    fn set(self, value: impl FnOnce() -> ProbeValue) {
        if let Some(index) = self.0 {
            let value = value();
            kernel::with(|kernel| kernel.record(|recorder| recorder.set(&kernel.dut, index, kernel.time_ps(), value)));
        }
    }
}

/// Has the waves include `<run>.<name>.vcd`, with only these one-bit pins under these names. sigrok can read that.
pub fn extract_waves(name: &'static str, pins: &[(&'static Port, &'static str)]) {
    kernel::with(|kernel| kernel.record(|recorder| recorder.add_extract(name, pins)));
}

/// Puts an agent's pins beside its probes of the scope `name`, in the waves and in a failure's timing diagram.
pub fn group_waves(name: &'static str, pins: &[&'static Port]) {
    kernel::with(|kernel| kernel.record(|recorder| recorder.add_agent(name, pins)));
}
