//! The real-number models behind the RTL's output pins, and the scenarios that every chip gets.

mod chips;
mod datasheet;
mod deflection;
mod scope;
mod waves;

use crate::golden::ChipPins;
use neckboard_bench::prelude::*;
use neckboard_models::analog::datasheet::Datasheet;
use neckboard_models::analog::{AnalogPins, VideoPath};
use neckboard_models::{Chip, lm1229};
use std::ops::RangeInclusive;

type Model<D> = <<D as Design>::Pins as ChipPins>::Chip;
pub type Outputs<D> = <Model<D> as Chip>::Outputs;
pub type Path<D> = <Model<D> as Datasheet>::Path;
pub type Controls<D> = <Path<D> as VideoPath>::Controls;

/// The video source's black, in volts. It is not 0, so that a clamp that fails shows.
pub const SOURCE_BLACK: f64 = 0.3;

/// An analog input that raises the gain as its voltage rises.
pub struct GainPin {
    name: &'static str,
    /// Where it acts.
    volts: RangeInclusive<f64>,
    /// Whether it acts on red, green and blue.
    channels: [bool; 3],
    set: fn(&mut AnalogPins, f64),
}

/// A design with an analog half, and what sets it apart from the others.
pub trait Analog: Design<Pins: ChipPins<Chip: Datasheet<Outputs: PartialEq>>> {
    /// The video outputs at power-on, in volts: in retrace, for black and for white.
    const LEVELS: [f64; 3];
    const GAIN_PINS: &'static [GainPin];

    /// Starts the pulses that the rest of a monitor gives the chip. Call it once.
    async fn start_video(env: &Env<Self>, mode: Mode) -> Result<()> {
        env.video.start(mode);
        Ok(())
    }

    /// What steers the video path, given a pixel of the chip's own OSD generator.
    fn with_osd(outputs: Outputs<Self>, _pixel: u8) -> Controls<Self> {
        outputs.into()
    }

    /// The pins that steer the deflection, if the chip has any.
    fn geometry(_outputs: Outputs<Self>) -> Option<lm1229::Outputs> {
        None
    }

    /// Runs the deflection beside the RTL for a field of `mode`, and checks it.
    async fn check_deflection(_env: &Env<Self>, _mode: Mode) -> Result<()> {
        Ok(())
    }
}
