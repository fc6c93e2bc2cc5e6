//! The command's flags.

use super::image::{LONGEST_SIDE, Size};
use anyhow::{Result, bail, ensure};
use clap::{Args, ValueEnum, value_parser};
use neckboard_bench::video::Mode;
use neckboard_models::analog::{AnalogPins, EhtPins, Rgb};
use std::path::PathBuf;

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(super) enum ChipName {
    Lm1229,
    Lm1238,
    Lm1269,
    Lm1279,
    Stv9212,
}

/// The flags of `neckboard screen`.
#[derive(Debug, Args)]
pub struct ScreenArgs {
    /// The chip to look through
    #[arg(long, ignore_case = true)]
    pub(super) chip: ChipName,
    /// A script that sets the chip up, or - for standard input
    #[arg(long, value_name = "FILE")]
    pub(super) script: Option<PathBuf>,
    /// The video timing, such as 480p, 1024x768@85 or 31.5kHz/525
    #[arg(long, value_name = "M", default_value = "800x600@60")]
    pub(super) mode: Mode,
    /// test-card, crosshatch, or a PNG of up to 4096 pixels each way
    #[arg(long, value_name = "FILE", default_value = "test-card")]
    pub(super) image: PathBuf,
    /// The picture's size [default: the PNG's, or else the mode's]
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub(super) size: Option<Size>,
    /// The PNG to write, or - for standard output
    #[arg(short, long, value_name = "OUT.png")]
    pub(super) output: PathBuf,
    /// LM1238: animate this many fields, up to 500
    #[arg(long, value_name = "N", value_parser = value_parser!(u16).range(1..=500))]
    pub(super) fields: Option<u16>,
    /// LM1279: the contrast pin, 0 to 4 V [default: 4]
    #[arg(long, value_name = "VOLTS", allow_negative_numbers = true, value_parser = volts::<4>)]
    contrast: Option<f64>,
    /// LM1279: the drive pins, 0 to 4 V, as one value or R,G,B [default: 4]
    #[arg(long, value_name = "VOLTS", allow_negative_numbers = true, value_parser = drives)]
    drive: Option<Rgb>,
    /// All but the LM1279: the beam limiter's pin, 0 to 5 V [default: 5]
    #[arg(long, value_name = "VOLTS", allow_negative_numbers = true, value_parser = volts::<5>)]
    abl: Option<f64>,
    /// LM1229: the three EHT pins, 0 to 5 V [default: where they correct nothing]
    #[arg(long, value_name = "VOLTS", allow_negative_numbers = true, value_parser = volts::<5>)]
    eht: Option<f64>,
}

impl ScreenArgs {
    pub(super) fn check_flags_suit_chip(&self) -> Result<()> {
        let is = |chip| self.chip == chip;
        for (given, suits, complaint) in [
            (self.fields.is_some(), is(ChipName::Lm1238), "--fields is for the lm1238: no other chip's picture moves"),
            (
                self.contrast.is_some(),
                is(ChipName::Lm1279),
                "--contrast is for the lm1279; set this chip's with --script",
            ),
            (
                self.drive.is_some(),
                is(ChipName::Lm1279),
                "--drive is for the lm1279; set this chip's gains with --script",
            ),
            (self.abl.is_some(), !is(ChipName::Lm1279), "--abl does not suit the lm1279, which has no beam limiter"),
            (self.eht.is_some(), is(ChipName::Lm1229), "--eht is for the lm1229: no other chip has deflection"),
        ] {
            ensure!(suits || !given, complaint);
        }
        Ok(())
    }

    pub(super) fn analog_pins(&self) -> AnalogPins {
        let default = AnalogPins::default();
        AnalogPins {
            contrast: self.contrast.unwrap_or(default.contrast),
            drive: self.drive.unwrap_or(default.drive),
            abl: self.abl.unwrap_or(default.abl),
            ..default
        }
    }

    pub(super) fn eht_pins(&self) -> EhtPins {
        self.eht.map_or_else(EhtPins::default, |volts| EhtPins { heht: volts, veht1: volts, veht2: volts })
    }
}

fn size(text: &str) -> Result<Size> {
    let side = |side: &str| side.parse().ok().filter(|side| (1..=LONGEST_SIDE).contains(side));
    match text.split(['x', 'X', '×']).map(side).collect::<Vec<_>>()[..] {
        [Some(width), Some(height)] => Ok((width, height)),
        _ => bail!("write a size as 640x480, with each side from 1 to {LONGEST_SIDE}"),
    }
}

fn volts<const MOST: u8>(text: &str) -> Result<f64> {
    match text.trim_end_matches(['V', 'v']).trim().parse() {
        Ok(volts) if (0.0..=f64::from(MOST)).contains(&volts) => Ok(volts),
        _ => bail!("expected volts from 0 to {MOST}, such as 2.5"),
    }
}

fn drives(text: &str) -> Result<Rgb> {
    match text.split(',').map(volts::<4>).collect::<Result<Vec<_>>>()?[..] {
        [all] => Ok([all; 3]),
        [red, green, blue] => Ok([red, green, blue]),
        _ => bail!("give one value, or three as in 4,3.5,3"),
    }
}
