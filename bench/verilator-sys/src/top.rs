//! What the generated code says about a verilated top.

use crate::{Direction, Input, Output, Port};
use std::ffi::{c_char, c_void};

/// A verilated top module.
#[derive(Debug)]
pub struct Top {
    pub(crate) ports: &'static [Port],
    pub(crate) input_words: usize,
    pub(crate) output_words: usize,
    pub(crate) fast: Shim,
    pub(crate) traced: Shim,
    name: &'static str,
    coverage: bool,
}

/// The C functions of one build of a top; `cpp/shim.h` describes them.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Shim {
    pub create: unsafe extern "C" fn(u64) -> *mut c_void,
    pub destroy: unsafe extern "C" fn(*mut c_void),
    pub run: unsafe extern "C" fn(*mut c_void, *mut u64, *const u64, *mut u64, u64) -> u64,
    pub run_timed: unsafe extern "C" fn(*mut c_void, *mut u64, u64, u64) -> u64,
    pub open_trace: unsafe extern "C" fn(*mut c_void, *const c_char) -> bool,
    pub write_coverage: unsafe extern "C" fn(*mut c_void, *const c_char) -> bool,
    pub clear_coverage: unsafe extern "C" fn(*mut c_void),
    pub printed: unsafe extern "C" fn(*mut c_void) -> *const c_char,
}

impl Top {
    /// # Safety
    /// The shims must be those generated for exactly these ports and word counts.
    #[doc(hidden)]
    pub const unsafe fn new(
        name: &'static str,
        ports: &'static [Port],
        (input_words, output_words): (usize, usize),
        coverage: bool,
        fast: Shim,
        traced: Shim,
    ) -> Self {
        Self { name, ports, input_words, output_words, coverage, fast, traced }
    }

    /// Its name in `build.rs`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether its untraced build counts line and toggle coverage.
    pub fn has_coverage(&self) -> bool {
        self.coverage
    }

    /// Its ports, without the clock.
    pub fn ports(&self) -> &'static [Port] {
        self.ports
    }

    /// The port called `name`.
    pub fn port(&self, name: &str) -> Option<&'static Port> {
        self.ports.iter().find(|port| port.name == name)
    }

    #[doc(hidden)]
    pub fn input<T>(&self, name: &str, width: u32) -> Input<T> {
        Input::new(self.matching(name, Direction::Input, width))
    }

    #[doc(hidden)]
    pub fn output<T>(&self, name: &str, width: u32) -> Output<T> {
        Output::new(self.matching(name, Direction::Output, width))
    }

    fn matching(&self, name: &str, direction: Direction, width: u32) -> &'static Port {
        self.port(name)
            .filter(|port| port.direction == direction && port.width == width)
            .unwrap_or_else(|| panic!("{} has no {width}-bit {direction:?} {name}", self.name))
    }
}

/// The generated struct of a top's pins.
pub trait Pins: Copy + 'static {
    /// The top that it was generated from.
    const TOP: &'static Top;

    /// Finds the pins by name in `top`: that same top, or another with at least its ports.
    fn of(top: &Top) -> Self;
}
