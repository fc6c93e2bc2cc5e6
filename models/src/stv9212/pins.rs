//! The STV9212's pins.

/// The input pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Inputs {
    /// Horizontal sync, of either polarity.
    pub hs: bool,
    /// Horizontal blanking, of the polarity that `BLKPOL` gives.
    pub blk: bool,
    /// OSD insertion.
    pub fblk: bool,
    /// The OSD colour; bit 2 is channel 1.
    pub osd_rgb: u8,
    /// PictureBooST insertion.
    pub pb: bool,
    /// The output stage's supply is below the stand-by threshold.
    pub vccp_low: bool,
}

/// The output pins.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Outputs {
    /// The gain of all three channels, 7 bits.
    pub contrast: u8,
    /// The brightness DAC's code.
    pub brightness: u8,
    /// Channel 1's gain, 7 bits.
    pub drive1: u8,
    /// Channel 2's gain, 7 bits.
    pub drive2: u8,
    /// Channel 3's gain, 7 bits.
    pub drive3: u8,
    /// The brightness DAC's range, 2 bits.
    pub brightness_range: u8,
    /// The OSD's level, 4 bits.
    pub osd_contrast: u8,
    /// The cathodes are AC-coupled.
    pub ac_mode: bool,
    /// Channel 1's infra-black level.
    pub ibl1: u8,
    /// Channel 2's infra-black level.
    pub ibl2: u8,
    /// Channel 3's infra-black level.
    pub ibl3: u8,
    /// The output's bandwidth, 4 bits.
    pub bandwidth: u8,
    /// The video insertion pulse is 0.4 V deep, not 0.2 V.
    pub vip_deep: bool,
    /// The infra-black offset of all three channels, 6 bits.
    pub ib_offset: u8,
    /// The infra-black levels have their narrow range.
    pub ibl_narrow: bool,
    /// PictureBooST's added contrast, 2 bits.
    pub pb_contrast: u8,
    /// PictureBooST's added brightness, 2 bits.
    pub pb_brightness: u8,
    /// The vivacity's amplitude, 2 bits.
    pub viv_amplitude: u8,
    /// The vivacity's time constant, 3 bits.
    pub viv_time: u8,
    /// The BLK pin after the `BLKPOL` inverter.
    pub blki: bool,
    /// The input clamp pulse.
    pub icp: bool,
    /// The output clamp pulse.
    pub ocp: bool,
    /// The video is forced to black.
    pub blank: bool,
    /// The output is at infra-black.
    pub vip: bool,
    /// The OSD colours that are inserted.
    pub osd_rgb: u8,
    /// PictureBooST acts.
    pub boost: bool,
    /// Its vivacity and brightness act too.
    pub vivacity: bool,
    /// The chip is in stand-by.
    pub standby: bool,
    /// AMPCTL's level: 0 stand-by, 1 blanking, 2 active.
    pub ampctl: u8,
}
