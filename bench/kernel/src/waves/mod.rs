//! Records a run in one pass, and writes the files that an engineer opens.

mod diagram;
mod extract;
mod fst;
mod gtkw;
mod header;
mod layout;
mod probe;
mod recent;
mod recorder;
mod vcd;

pub use diagram::is_plain_svg;
pub(crate) use layout::{ClockPins, View};
pub(crate) use probe::{ProbeKind, ProbeValue};
pub(crate) use recorder::{Recorded, Recorder};

/// The kind of file that holds a run's waves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum WaveFormat {
    /// Text, which every tool reads
    #[default]
    Vcd,
    /// GTKWave's own, which is far smaller
    Fst,
}

/// How to leave less.
pub const SMALLER: &str = "--wave-format fst, --waves-from and --waves-to make them smaller";
