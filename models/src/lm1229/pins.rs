//! The LM1229's pins.

/// The input pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    /// FREQ1: 0 low, 1 high, 2 or 3 floating.
    pub freq1: u8,
    /// FREQ2, coded like FREQ1.
    pub freq2: u8,
    /// Horizontal sync, of the polarity that `HPOL` gives.
    pub hsync: bool,
    /// Vertical sync, of the polarity that `VPOL` gives.
    pub vsync: bool,
    /// Horizontal flyback.
    pub hflyback: bool,
    /// Vertical flyback.
    pub vflyback: bool,
    /// The X-ray pin is above its threshold.
    pub xray: bool,
    /// The supply is below 4 V.
    pub vcc_low: bool,
    /// The clamp pulse, of the polarity that `CLAMP` gives.
    pub clamp: bool,
    /// OSD enable.
    pub osd_en: bool,
    /// The digital OSD colour: red, green and blue from bit 2 down.
    pub osd_rgb: u8,
}

/// The output pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outputs {
    /// The red channel's gain, 7 bits.
    pub red_gain: u8,
    /// The green channel's gain, 7 bits.
    pub green_gain: u8,
    /// The blue channel's gain, 7 bits.
    pub blue_gain: u8,
    /// The gain of all three channels, 7 bits.
    pub contrast: u8,
    /// DAC 1's code.
    pub dac1: u8,
    /// DAC 2's code.
    pub dac2: u8,
    /// DAC 3's code.
    pub dac3: u8,
    /// The brightness; 0 is brightest.
    pub brightness: u8,
    /// The output's black level, 4 bits; 0 is highest.
    pub dc_offset: u8,
    /// The DACs have half their range.
    pub dac_half: bool,
    /// The video section is saving power.
    pub power_save: bool,
    /// The contrast of video behind the OSD, 7 bits.
    pub osd_trans: u8,
    /// The OSD's level, 2 bits.
    pub osd_contrast: u8,
    /// Vertical protection has tripped.
    pub vprot: bool,
    /// The X-ray latch is set.
    pub xray: bool,
    /// There is no good horizontal flyback.
    pub flyback_bad: bool,
    /// The line oscillator is locked to HSYNC. `None` while either level is allowed.
    pub hlock: Option<bool>,
    /// The horizontal position.
    pub hpos: u8,
    /// The parallelogram and bow corrections act.
    pub hphase_en: bool,
    /// The horizontal EHT compensation acts.
    pub heht_en: bool,
    /// That compensation shifts the picture right, not left.
    pub heht_pol: bool,
    /// That compensation's gain, 2 bits.
    pub heht: u8,
    /// The parallelogram correction.
    pub par: u8,
    /// The pin balance (bow) correction.
    pub pin_bal: u8,
    /// The vertical ramp's amplitude.
    pub vsize: u8,
    /// The east-west EHT correction, 4 bits.
    pub veht2: u8,
    /// The vertical drive's EHT correction, 4 bits.
    pub veht1: u8,
    /// The C correction, 7 bits.
    pub c_corr: u8,
    /// The S correction, 7 bits.
    pub s_corr: u8,
    /// The vertical position.
    pub vpos: u8,
    /// The horizontal size, 7 bits.
    pub hsize: u8,
    /// The pincushion correction, 7 bits.
    pub pincushion: u8,
    /// The top corner correction, 7 bits.
    pub top_corner: u8,
    /// The bottom corner correction, 7 bits.
    pub bottom_corner: u8,
    /// The trapezoid correction, 7 bits.
    pub trap: u8,
    /// The dynamic focus amplitude, 7 bits.
    pub dyn_focus: u8,
    /// The east-west EHT correction acts.
    pub veht2_en: bool,
    /// The vertical drive's EHT correction acts.
    pub veht1_en: bool,
    /// The vertical ramp runs.
    pub ramp_en: bool,
    /// The line transistor is off. `None` while HDRIVE runs: see [`super::Lm1229::observe`].
    pub hdrive: Option<bool>,
    /// The vertical blank counter runs.
    pub vblank: bool,
    /// The vertical ramp restarts (one clock).
    pub vretrace: bool,
    /// The video is blanked.
    pub blank: bool,
    /// The inputs are being clamped.
    pub clamp: bool,
    /// Video is shown at `contrast`.
    pub video_en: bool,
    /// Video is shown at `osd_trans`.
    pub video_trans: bool,
    /// The digital OSD colours that are lit.
    pub osd_rgb: u8,
    /// The analog OSD inputs are shown.
    pub osd_analog: bool,
    /// The analog OSD bypasses its contrast.
    pub osd_aux: bool,
}
