//! A pattern generator and an oscilloscope on a video path that runs beside the RTL.

use super::{Analog, Path, SOURCE_BLACK};
use neckboard_bench::model::Wiring;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{Probe, monitor};
use neckboard_bench::video::Video;
use neckboard_models::analog::{AnalogPins, Rgb, VideoPath, WHITE};
use std::cell::Cell;
use std::rc::Rc;

/// A line has 16 slots: 4 of blanking, 8 greys from black to white, red, green, blue, and black.
const SLOTS: usize = 16;
const FIRST_GREY: usize = 4;
const GREYS: usize = 8;
const FIRST_PRIMARY: usize = FIRST_GREY + GREYS;

/// What the generator sends in a slot, from 0 for black to 1 for white.
fn pattern(slot: usize) -> Rgb {
    std::array::from_fn(|channel| match slot {
        FIRST_GREY..FIRST_PRIMARY => (slot - FIRST_GREY) as f64 / (GREYS - 1) as f64,
        _ => f64::from(slot == FIRST_PRIMARY + channel),
    })
}

/// The video outputs in the middle of each slot of a line, in volts.
pub struct Line([Rgb; SLOTS]);

impl Line {
    pub fn retrace(&self) -> Rgb {
        self.0[1]
    }

    pub fn greys(&self) -> &[Rgb] {
        &self.0[FIRST_GREY..FIRST_PRIMARY]
    }

    /// With only `channel` driven.
    pub fn primary(&self, channel: usize) -> Rgb {
        self.0[FIRST_PRIMARY + channel]
    }

    /// From black to white.
    pub fn swings(&self) -> Rgb {
        std::array::from_fn(|channel| self.greys()[GREYS - 1][channel] - self.greys()[0][channel])
    }
}

#[derive(Default)]
struct Shared {
    line_start: Cell<u64>,
    pins: Cell<AnalogPins>,
    outputs: Cell<Rgb>,
}

pub struct Scope {
    shared: Rc<Shared>,
    video: Video,
    slot_clocks: f64,
}

impl Scope {
    /// Starts the video, and steps the chip's video path on every clock from now on.
    pub async fn attach<D: Analog>(env: &Env<D>, mode: Mode) -> Result<Self> {
        D::start_video(env, mode).await?;
        let slot_clocks = D::CLOCK_HZ as f64 / mode.line_hz() / SLOTS as f64;
        let scope = Self { shared: Rc::default(), video: env.video.clone(), slot_clocks };

        let (shared, video) = (Rc::clone(&scope.shared), env.video.clone());
        fork::<()>(async move {
            loop {
                shared.line_start.set(cycle());
                video.lines(1).await;
            }
        });

        let (shared, rtl, mut path) = (Rc::clone(&scope.shared), env.pins, Path::<D>::default());
        let probes = Probes::new(Path::<D>::DC_PINS);
        monitor(&[], move |now| {
            let slot = ((now - shared.line_start.get()) as f64 / slot_clocks) as usize;
            let video = pattern(slot).map(|level| SOURCE_BLACK + WHITE * level);
            let controls = rtl.outputs().into();
            let outputs = path.step(&controls, &AnalogPins { video, ..shared.pins.get() }, 1.0 / D::CLOCK_HZ as f64);
            shared.outputs.set(outputs);
            probes.show(video, outputs, || Path::<D>::dc_outputs(&controls));
            Some(now + 1)
        });
        // The clamps' capacitors start empty.
        env.video.lines(2).await;
        Ok(scope)
    }

    /// Sets the analog inputs other than the video.
    pub fn set_pins(&self, pins: AnalogPins) {
        self.shared.pins.set(pins);
    }

    /// Measures the next line.
    pub async fn line(&self) -> Line {
        self.video.lines(1).await;
        let start = cycle();
        let mut slots = [[0.0; 3]; SLOTS];
        for (slot, volts) in slots.iter_mut().enumerate() {
            clocks(start + ((slot as f64 + 0.5) * self.slot_clocks) as u64 - cycle()).await;
            *volts = self.shared.outputs.get();
        }
        Line(slots)
    }
}

struct Probes {
    inputs: [Probe; 3],
    outputs: [Probe; 3],
    dc: Vec<Probe>,
}

impl Probes {
    fn new(dc_pins: &[&str]) -> Self {
        let probe = |name: &str| Probe::real("analog", name);
        Self {
            inputs: ["red_in", "green_in", "blue_in"].map(probe),
            outputs: ["red_out", "green_out", "blue_out"].map(probe),
            dc: dc_pins.iter().copied().map(probe).collect(),
        }
    }

    fn show(&self, inputs: Rgb, outputs: Rgb, dc: impl FnOnce() -> Vec<f64>) {
        if self.inputs[0].is_recorded() {
            let probes = self.inputs.iter().chain(&self.outputs).chain(&self.dc);
            probes.zip(inputs.into_iter().chain(outputs).chain(dc())).for_each(|(probe, volts)| probe.set_real(volts));
        }
    }
}
