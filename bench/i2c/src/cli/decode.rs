//! `decode`.

use crate::capture::{AddressWidth, Capture, Hints, parse_rate, parse_unit};
use anyhow::Result;
use clap::Args;
use neckboard_core::cli::{note, print};
use std::path::PathBuf;

/// A capture, and the flags that say how to read it.
#[derive(Debug, Args)]
pub(super) struct CaptureFile {
    /// A VCD, a sigrok .sr or CSV, a Saleae export, or - for standard input
    file: PathBuf,
    /// The clock's channel [default: found by name or behaviour]
    #[arg(long, value_name = "NAME")]
    scl: Option<String>,
    /// The data's channel [default: found by name or behaviour]
    #[arg(long, value_name = "NAME")]
    sda: Option<String>,
    /// Whether a decoded export's addresses include the read/write bit
    #[arg(long, value_name = "BITS")]
    address_bits: Option<AddressWidth>,
    /// The unit of the times of levels, such as us or 100ns
    #[arg(long, value_name = "UNIT", value_parser = parse_unit)]
    time_unit: Option<f64>,
    /// The rate of a file that counts samples, such as 2MHz
    #[arg(long, value_name = "RATE", value_parser = parse_rate)]
    sample_rate: Option<f64>,
}

impl CaptureFile {
    /// Says on standard error how it will be read.
    pub fn open(self) -> Result<Capture> {
        let Self { file, scl, sda, address_bits, time_unit, sample_rate } = self;
        let capture = Capture::open(&file, &Hints { scl, sda, time_unit, sample_rate, address_width: address_bits })?;
        note(capture.choice());
        Ok(capture)
    }
}

/// The arguments of `decode`.
#[derive(Debug, Args)]
pub struct DecodeArgs {
    #[command(flatten)]
    capture: CaptureFile,
}

impl DecodeArgs {
    /// Carries it out.
    pub fn execute(self) -> Result<bool> {
        let warnings = self.capture.open()?.messages(print)?;
        warnings.iter().for_each(|warning| note(format_args!("warning: {warning}")));
        Ok(true)
    }
}
