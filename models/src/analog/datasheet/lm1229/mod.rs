//! The LM1229's figures and controls.

mod deflection;
mod video;

use super::{Control, Datasheet, Figure, Fixture, Setting, golden};
use crate::analog::Lm1229Path;
use crate::lm1229::Lm1229;

impl Datasheet for Lm1229 {
    type Path = Lm1229Path;

    const NAME: &'static str = "LM1229";

    fn figures() -> Vec<Figure<Self>> {
        let mut figures = video::figures();
        figures.extend(deflection::figures());
        figures
    }

    fn controls() -> Vec<Control<Self>> {
        let mut controls = video::controls();
        controls.extend(deflection::controls());
        controls
    }
}

impl Fixture for Lm1229 {
    fn clamping(setting: Setting<Self>) -> Setting<Self> {
        setting.holding(|pins| pins.clamp = true)
    }

    fn write_register(&mut self, sub_address: u16, byte: u8) {
        golden::send(self, 0x5d, &[sub_address as u8, byte]);
    }
}
