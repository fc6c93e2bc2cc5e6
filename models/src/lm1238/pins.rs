//! The pins other than clock, reset, bus and pixels.

/// The input pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    /// Horizontal flyback.
    pub hflyback: bool,
    /// Vertical flyback.
    pub vflyback: bool,
    /// The clamp pulse, of the polarity that `CLMP` gives.
    pub clamp: bool,
    /// The supply is below the spot killer's threshold.
    pub vcc_low: bool,
}

/// The output pins, except those that a [`ScanLine`](super::ScanLine) describes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outputs {
    /// The blue channel's gain, 7 bits.
    pub blue_gain: u8,
    /// The green channel's gain, 7 bits.
    pub green_gain: u8,
    /// The red channel's gain, 7 bits.
    pub red_gain: u8,
    /// The gain of all three channels, 7 bits.
    pub contrast: u8,
    /// DAC 1's code.
    pub dac1: u8,
    /// DAC 2's code.
    pub dac2: u8,
    /// DAC 3's code.
    pub dac3: u8,
    /// DAC 4's code.
    pub dac4: u8,
    /// Half of DAC 4 is added to DACs 1 to 3.
    pub dac_mix: bool,
    /// DACs 1 to 3 have half their range.
    pub dac_half: bool,
    /// The OSD's level, 2 bits.
    pub osd_contrast: u8,
    /// The output's black level, 3 bits.
    pub dc_offset: u8,
    /// The analog circuits are off.
    pub power_save: bool,
    /// The PLL's frequency range, 2 bits.
    pub pll_range: u8,
    /// The video is blanked.
    pub blank: bool,
    /// The inputs are being clamped.
    pub clamp: bool,
    /// Input video may be shown.
    pub video_en: bool,
    /// The vertical blank counter runs.
    pub vblank: bool,
    /// A scan line starts on this clock.
    pub line: bool,
    /// That line is a field's first.
    pub field: bool,
}
