//! `decode`.

use crate::capture::{AddressWidth, Capture, Hints, Radix, parse_rate, parse_unit};
use anyhow::Result;
use clap::Args;
use neckboard_core::cli::{note, print};
use neckboard_core::input::words::duration;
use std::path::PathBuf;

/// A capture, and the flags that say how to read it.
#[derive(Debug, Args)]
pub(super) struct CaptureFile {
    /// A VCD, an FST, a sigrok .sr, a CSV of levels, an analyser's I²C export, or - for standard input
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
    /// The longest spike to ignore; 0 keeps every edge [default: 50ns]
    #[arg(long, value_name = "TIME", value_parser = parse_seconds)]
    glitch: Option<f64>,
    /// SDA moving up to this long before SCL falls is data [default: 300ns, or less above 400 kHz]
    #[arg(long, value_name = "TIME", value_parser = parse_seconds)]
    early_data: Option<f64>,
    /// A capture that begins with SCL high and SDA low begins at a START
    #[arg(long)]
    assume_start: bool,
    /// How a decoded export writes bytes that have no 0x [default: what they fit]
    #[arg(long, ignore_case = true)]
    radix: Option<Radix>,
    /// In an export with Packet IDs, a longer time between rows starts a new message
    #[arg(long, value_name = "TIME", value_parser = parse_seconds)]
    message_gap: Option<f64>,
}

fn parse_seconds(text: &str) -> Result<f64> {
    if text.trim() == "0" { Ok(0.0) } else { Ok(duration(&text.to_lowercase().replace(' ', ""))?.as_secs_f64()) }
}

impl CaptureFile {
    /// Says on standard error how it will be read.
    pub fn open(self) -> Result<Capture> {
        let hints = Hints {
            scl: self.scl,
            sda: self.sda,
            time_unit: self.time_unit,
            sample_rate: self.sample_rate,
            glitch: self.glitch,
            early_data: self.early_data,
            assume_start: self.assume_start,
            address_width: self.address_bits,
            radix: self.radix,
            message_gap: self.message_gap,
        };
        let capture = Capture::open(&self.file, &hints)?;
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
