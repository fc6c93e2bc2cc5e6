//! The LM1238's pins, and their places in the model. The OSD monitor checks the pixel pins.

use crate::golden::chip_wiring;

neckboard_bench::include_top! {
    /// The verilated RTL.
    pub mod rtl = "lm1238"
}

chip_wiring! {
    neckboard_models::lm1238::Lm1238,
    inputs { hflyback: hflyback_i, vflyback: vflyback_i, clamp: clamp_i, vcc_low: vcc_low_i }
    outputs {
        line: line_o after 4, field: field_o after 4, blank: blank_o after 0, clamp: clamp_o after 0,
        vblank: vblank_o, video_en: video_en_o,
        red_gain: red_gain_o, green_gain: green_gain_o, blue_gain: blue_gain_o, contrast: contrast_o,
        dac1: dac1_o, dac2: dac2_o, dac3: dac3_o, dac4: dac4_o, dac_half: dac_half_o, dac_mix: dac_mix_o,
        dc_offset: dc_offset_o, osd_contrast: osd_contrast_o, power_save: power_save_o, pll_range: pll_range_o,
    }
}
