//! The LM1229's pins, and their places in the model.

neckboard_bench::include_top! {
    /// The verilated RTL.
    pub mod rtl = "lm1229"
}

/// Wires the `rtl` that is in scope, which may be either build.
macro_rules! wire_to_the_model {
    () => {
        crate::golden::chip_wiring! {
            neckboard_models::lm1229::Lm1229,
            inputs {
                freq1: freq1_i, freq2: freq2_i, hsync: hsync_i, vsync: vsync_i, hflyback: hflyback_i, vflyback: vflyback_i,
                xray: xray_i, vcc_low: vcc_low_i, clamp: clamp_i, osd_en: osd_en_i, osd_rgb: osd_rgb_i,
            }
            outputs {
                hdrive: hdrive_o within 4, vblank: vblank_o, vretrace: vretrace_o,
                hlock: hlock_o within 3, flyback_bad: flyback_bad_o, xray: xray_o, vprot: vprot_o,
                blank: blank_o after 0, clamp: clamp_o after 0, video_en: video_en_o after 0, video_trans: video_trans_o after 0,
                osd_rgb: osd_rgb_o after 0, osd_analog: osd_analog_o after 0, osd_aux: osd_aux_o,
                red_gain: red_gain_o, green_gain: green_gain_o, blue_gain: blue_gain_o, contrast: contrast_o,
                dac1: dac1_o, dac2: dac2_o, dac3: dac3_o, dac_half: dac_half_o, brightness: brightness_o,
                dc_offset: dc_offset_o, power_save: power_save_o, osd_trans: osd_trans_o, osd_contrast: osd_contrast_o,
                hpos: hpos_o, hphase_en: hphase_en_o, heht_en: heht_en_o, heht_pol: heht_pol_o, heht: heht_o,
                par: par_o, pin_bal: pin_bal_o, vsize: vsize_o, vpos: vpos_o, c_corr: c_corr_o, s_corr: s_corr_o,
                veht1: veht1_o, veht2: veht2_o, veht1_en: veht1_en_o, veht2_en: veht2_en_o, ramp_en: ramp_en_o,
                hsize: hsize_o, pincushion: pincushion_o, top_corner: top_corner_o, bottom_corner: bottom_corner_o,
                trap: trap_o, dyn_focus: dyn_focus_o,
            }
        }
    };
}
pub(super) use wire_to_the_model;

wire_to_the_model!();
