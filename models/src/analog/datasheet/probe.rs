//! A signal generator and an oscilloscope on a video path.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use super::meter::{Meter, active_range, db, linearity_error, outlier, spread};
use super::{Datasheet, Fixture, Setting};
use crate::analog::{AnalogPins, Rgb, VideoPath, WHITE, channels};

/// The generator's black is not at 0 V, so that a clamp that fails spoils the figures.
const SOURCE_BLACK: f64 = 0.3;
/// Outlasts every time constant.
const SETTLE: f64 = 10e-6;
/// The oscilloscope's sample period.
const TICK: f64 = 0.02e-9;

type Controls<C> = <<C as Datasheet>::Path as VideoPath>::Controls;

/// A video path that has been clamped. Levels are in volts above the generator's black.
pub(super) struct Probe<C: Datasheet> {
    path: C::Path,
    clamping: Controls<C>,
    pub controls: Controls<C>,
    /// `video` and `osd` are overwritten from the levels.
    pub pins: AnalogPins,
    pub osd_level: f64,
}

impl<C: Datasheet> Probe<C> {
    pub fn new(clamping: C::Outputs, outputs: C::Outputs) -> Self {
        let mut probe = Self {
            path: C::Path::default(),
            clamping: clamping.into(),
            controls: outputs.into(),
            pins: AnalogPins::default(),
            osd_level: 0.0,
        };
        probe.restore();
        probe
    }

    /// A long clamp pulse on black.
    pub fn restore(&mut self) {
        self.clamp(0.0, SETTLE);
    }

    /// A clamp pulse with the video at `level`.
    fn clamp(&mut self, level: f64, seconds: f64) {
        self.pins.video = [SOURCE_BLACK + level; 3];
        self.pins.osd = [SOURCE_BLACK; 3];
        self.path.step(&self.clamping, &self.pins, seconds);
    }

    pub fn step(&mut self, level: f64, seconds: f64) -> Rgb {
        self.pins.video = [SOURCE_BLACK + level; 3];
        self.pins.osd = [SOURCE_BLACK + self.osd_level; 3];
        self.path.step(&self.controls, &self.pins, seconds)
    }

    pub fn outputs(&mut self, level: f64) -> Rgb {
        self.step(level, SETTLE)
    }

    pub fn output(&mut self, level: f64) -> f64 {
        outlier(&self.outputs(level))
    }

    /// From black to white.
    pub fn swings(&mut self) -> Rgb {
        let [black, white] = [0.0, WHITE].map(|level| self.outputs(level));
        channels(|c| white[c] - black[c])
    }

    pub fn swing(&mut self) -> f64 {
        outlier(&self.swings())
    }

    pub fn swing_at_abl(&mut self, volts: f64) -> f64 {
        self.pins.abl = volts;
        self.swing()
    }

    /// Red's way from where it is to where `level` and the controls take it, scaled from 0 to 1.
    pub fn edge(&mut self, start: f64, level: f64) -> Edge {
        let volts: Vec<_> = (0..3000).map(|_| self.step(level, TICK)[0]).collect();
        let end = self.outputs(level)[0];
        Edge(volts.iter().map(|v| (v - start) / (end - start)).collect())
    }

    pub fn rise(&mut self) -> Edge {
        let black = self.outputs(0.0)[0];
        self.edge(black, WHITE)
    }

    pub fn fall(&mut self) -> Edge {
        let white = self.outputs(WHITE)[0];
        self.edge(white, 0.0)
    }

    /// Where the swing is first 3 dB below that at 10 MHz, in megahertz.
    pub fn bandwidth(&mut self) -> f64 {
        let corner = self.swing_at_frequency(10e6) * FRAC_1_SQRT_2;
        // The response may dip and recover, which a search alone could step over.
        let below = (11..300).map(f64::from).find(|megahertz| self.swing_at_frequency(megahertz * 1e6) <= corner);
        let Some(mut high) = below else { return f64::NAN };
        let mut low = high - 1.0;
        while high - low > 0.01 {
            let middle = (low + high) / 2.0;
            if self.swing_at_frequency(middle * 1e6) > corner {
                low = middle;
            } else {
                high = middle;
            }
        }
        low
    }

    /// Red's swing for a full sine wave.
    fn swing_at_frequency(&mut self, hertz: f64) -> f64 {
        const SAMPLES: usize = 200;
        let volts: Vec<_> = (0..6 * SAMPLES)
            .map(|n| {
                let level = WHITE / 2.0 * (1.0 + (TAU * n as f64 / SAMPLES as f64).sin());
                self.step(level, 1.0 / (hertz * SAMPLES as f64))[0]
            })
            .collect();
        spread(&volts[5 * SAMPLES..])
    }
}

/// A step response, one sample each [`TICK`].
pub(super) struct Edge(Vec<f64>);

impl Edge {
    /// From 10 to 90 %.
    pub fn nanoseconds(&self) -> f64 {
        let between = self.0.iter().filter(|part| (0.1..0.9).contains(*part));
        between.count() as f64 * TICK * 1e9
    }

    fn overshoot_percent(&self) -> f64 {
        100.0 * (self.0.iter().copied().fold(1.0, f64::max) - 1.0)
    }
}

/// The measurements that several chips' figures share.
pub(super) trait Measure<C: Fixture>: Sized {
    fn setting(&self) -> Setting<C>;

    /// Clamps, then lets `read` use the path.
    fn probe<T: 'static>(&self, read: impl Fn(&mut Probe<C>) -> T + 'static) -> Meter<C, T> {
        let settings = vec![C::clamping(self.setting()), self.setting()];
        Meter::new(settings, move |outputs| read(&mut Probe::new(outputs[0], outputs[1])))
    }

    /// The DC output at `index` in [`VideoPath::DC_PINS`].
    fn dc(&self, index: usize) -> Meter<C> {
        Meter::new(vec![self.setting()], move |outputs| C::Path::dc_outputs(&outputs[0].into())[index])
    }

    fn black(&self) -> Meter<C> {
        self.probe(|p| p.output(0.0))
    }

    fn white(&self) -> Meter<C> {
        self.probe(|p| p.output(WHITE))
    }

    fn swing(&self) -> Meter<C> {
        self.probe(Probe::swing)
    }

    fn swing_of(&self, channel: usize) -> Meter<C> {
        self.probe(move |p| p.swings()[channel])
    }

    fn gain(&self) -> Meter<C> {
        self.swing().times(1.0 / WHITE)
    }

    /// The largest difference in gain between channels, in decibels.
    fn gain_mismatch(&self) -> Meter<C> {
        self.probe(|p| spread(&p.swings().map(db)))
    }

    /// How much that difference changes on going to `other`.
    fn gain_tracking(&self, other: &Self) -> Meter<C> {
        Meter::all([self, other].map(|s| s.probe(Probe::swings)))
            .map(|swings| spread(&channels(|c| db(swings[1][c] / swings[0][c]))))
    }

    fn linearity_error(&self) -> Meter<C> {
        self.probe(|p| {
            let staircase = (0..=16).map(|step| p.output(WHITE * f64::from(step) / 16.0));
            linearity_error(&staircase.collect::<Vec<_>>())
        })
    }

    /// The gain with the ABL pin at `volts`, in decibels from that at 5 V.
    fn abl_gain(&self, volts: f64) -> Meter<C> {
        self.probe(move |p| db(p.swing_at_abl(volts) / p.swing_at_abl(5.0)))
    }

    /// The lowest and highest voltage at which the ABL pin acts.
    fn abl_range(&self) -> Meter<C, [f64; 2]> {
        self.probe(|p| active_range(|volts| p.swing_at_abl(volts)))
    }

    fn rise_time(&self) -> Meter<C> {
        self.probe(|p| p.rise().nanoseconds())
    }

    fn fall_time(&self) -> Meter<C> {
        self.probe(|p| p.fall().nanoseconds())
    }

    fn rise_overshoot(&self) -> Meter<C> {
        self.probe(|p| p.rise().overshoot_percent())
    }

    fn fall_overshoot(&self) -> Meter<C> {
        self.probe(|p| p.fall().overshoot_percent())
    }

    fn bandwidth(&self) -> Meter<C> {
        self.probe(Probe::bandwidth)
    }

    /// The shortest pulse that takes out 99 % of a shift in the source's black, in nanoseconds.
    fn clamp_time(&self) -> Meter<C> {
        const SHIFT: f64 = 0.1;
        self.probe(|p| {
            let black = p.output(0.0);
            let error = p.output(SHIFT) - black;
            let restored = (1..1000).find(|_| {
                p.clamp(SHIFT, 1e-9);
                p.output(SHIFT) - black < error / 100.0
            });
            restored.map_or(f64::NAN, f64::from)
        })
    }
}

impl<C: Fixture> Measure<C> for Setting<C> {
    fn setting(&self) -> Self {
        self.clone()
    }
}
