//! LM1279: an RGB amplifier with a sandcastle input and automatic OSD switching.

use crate::chip::{Chip, Timed};

/// Where the blank, the blank and clamp, and the clamp only regions start, in volts (typical).
const THRESHOLDS: [f64; 3] = [1.4, 3.2, 6.2];

/// The value of [`Inputs::sandcastle`] for a voltage on the sandcastle pin.
pub fn comparators(volts: f64) -> u8 {
    THRESHOLDS.iter().enumerate().map(|(bit, &threshold)| u8::from(volts > threshold) << bit).sum()
}

/// The input pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    /// The sandcastle pin is above 1.4 V (bit 0), 3.2 V (bit 1) and 6.2 V (bit 2).
    pub sandcastle: u8,
    /// The OSD colour: red, green and blue from bit 2 down.
    pub osd_rgb: u8,
}

/// The output pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outputs {
    /// The video is blanked.
    pub blank: bool,
    /// The black level is being restored.
    pub clamp: bool,
    /// All three channels show OSD.
    pub osd_en: bool,
    /// The OSD colours that are lit.
    pub osd_rgb: u8,
}

/// The LM1279's model.
#[derive(Clone, Debug, Default)]
pub struct Lm1279 {
    pins: Inputs,
}

impl Chip for Lm1279 {
    type Inputs = Inputs;
    type Outputs = Outputs;

    const CLOCK_HZ: u64 = 12_000_000;

    fn sample(&mut self, _now: u64, pins: &Inputs) {
        self.pins = *pins;
    }

    fn next_change(&self) -> Option<u64> {
        None
    }

    fn outputs(&self) -> Outputs {
        let mut outputs = Outputs::default();
        Self::pass_video((), &self.pins, &mut outputs);
        outputs
    }
}

impl Timed for Lm1279 {
    type Steering = ();

    const COUNTERS: &'static [&'static str] = &[];

    fn steering(&self) {}

    fn pass_video((): (), pins: &Inputs, outputs: &mut Outputs) {
        let Inputs { sandcastle, osd_rgb } = *pins;
        // If the comparators disagree, the highest one that is set decides.
        let (blank, clamp) = match sandcastle {
            0b000 => (false, false),
            0b001 => (true, false),
            0b010 | 0b011 => (true, true),
            _ => (false, true),
        };
        *outputs = Outputs { blank, clamp, osd_en: osd_rgb != 0, osd_rgb };
    }

    fn running(&self) -> u32 {
        0
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn outputs(sandcastle: u8, osd_rgb: u8) -> Outputs {
        let mut chip = Lm1279::default();
        chip.sample(0, &Inputs { sandcastle, osd_rgb });
        chip.outputs()
    }

    #[test]
    fn the_guaranteed_voltages_give_their_regions() {
        for (limits, region) in [
            ([0.0, 1.2], (false, false)),
            ([1.7, 2.8], (true, false)),
            ([3.6, 5.8], (true, true)),
            ([6.5, 8.0], (false, true)),
        ] {
            for volts in limits {
                let out = outputs(comparators(volts), 0);
                assert_eq!((out.blank, out.clamp), region, "{volts} V");
            }
        }
    }

    #[test]
    fn a_comparator_trips_above_its_threshold() {
        assert_eq!([1.4, 1.41, 3.2, 3.21, 6.2, 6.21].map(comparators), [0, 1, 1, 3, 3, 7]);
    }

    #[test]
    fn the_highest_comparator_decides() {
        assert_eq!(outputs(0b010, 0), outputs(0b011, 0));
        assert_eq!(outputs(0b101, 0), outputs(0b111, 0));
    }

    #[test]
    fn any_colour_switches_to_osd_even_in_blanking() {
        for colour in 0..8 {
            let out = outputs(0b001, colour);
            assert_eq!((out.osd_en, out.osd_rgb), (colour != 0, colour));
        }
    }
}
