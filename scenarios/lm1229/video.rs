//! The LM1229's settings, blanking and OSD modes.

use super::env::Lm1229;
use super::reg;
use crate::pin_checks::{check_pin, check_settings, check_switches, combinations, pulse, settle, whole};
use neckboard_bench::prelude::*;

/// Every register field appears on its own pin
#[scenario]
async fn register_pins(env: &Env<Lm1229>) -> Result<()> {
    let pins = env.pins;
    let settings = [
        (whole(reg::RED_GAIN), pins.red_gain_o),
        (whole(reg::GREEN_GAIN), pins.green_gain_o),
        (whole(reg::BLUE_GAIN), pins.blue_gain_o),
        (whole(reg::CONTRAST), pins.contrast_o),
        (whole(reg::DAC1), pins.dac1_o),
        (whole(reg::DAC2), pins.dac2_o),
        (whole(reg::DAC3), pins.dac3_o),
        (whole(reg::BRIGHTNESS), pins.brightness_o),
        (whole(reg::OFFSET), pins.dc_offset_o),
        (whole(reg::OSD_TRANS), pins.osd_trans_o),
        (reg::OSD_CONTRAST, pins.osd_contrast_o),
        (whole(reg::HPOS), pins.hpos_o),
        (reg::HEHT_GAIN, pins.heht_o),
        (whole(reg::PAR), pins.par_o),
        (whole(reg::PIN_BAL), pins.pin_bal_o),
        (whole(reg::VSIZE), pins.vsize_o),
        (reg::VEHT1, pins.veht1_o),
        (reg::VEHT2, pins.veht2_o),
        (whole(reg::C_CORR), pins.c_corr_o),
        (whole(reg::S_CORR), pins.s_corr_o),
        (whole(reg::VPOS), pins.vpos_o),
        (whole(reg::HSIZE), pins.hsize_o),
        (whole(reg::PIN), pins.pincushion_o),
        (whole(reg::T_CORNER), pins.top_corner_o),
        (whole(reg::B_CORNER), pins.bottom_corner_o),
        (whole(reg::TRAP), pins.trap_o),
        (whole(reg::DYN_FOCUS), pins.dyn_focus_o),
    ];
    check_settings(env, &settings).await?;
    let switches = [
        (reg::DCF, pins.dac_half_o, true),
        (reg::PSAVE, pins.power_save_o, true),
        (reg::HPC_OFF, pins.hphase_en_o, false),
        (reg::EHTEN, pins.heht_en_o, false),
        (reg::POL, pins.heht_pol_o, true),
        (reg::V1D, pins.veht1_en_o, false),
        (reg::V2D, pins.veht2_en_o, false),
        (reg::SERV, pins.ramp_en_o, false),
    ];
    check_switches(env, &switches).await
}

/// What the picture shows where the OSD's colour inputs are black.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Shows {
    Video,
    DigitalOsd,
    AnalogOsd,
    VideoAtTrans,
}

/// Every row of Tables 2 and 3, the highlight window and OOR
#[scenario]
async fn osd_modes(env: &Env<Lm1229>) -> Result<()> {
    use Shows::*;
    let pins = env.pins;
    // TRANS, enable, then the analog and the digital column.
    let table2 = [
        (0, false, [Video, Video]),
        (0, true, [AnalogOsd, DigitalOsd]),
        (1, false, [Video, Video]),
        (1, true, [AnalogOsd, VideoAtTrans]),
    ];
    for ((trans, enable, columns), [analog, aux, oor]) in
        table2.into_iter().flat_map(|row| combinations().map(move |bits| (row, bits)))
    {
        let shows = columns[usize::from(!analog)];
        env.regs.write(reg::OSD, u8::from(oor) << 7 | u8::from(aux) << 5 | u8::from(analog) << 4 | trans << 3).await?;
        pins.osd_en_i.set(enable);
        for colour in (0..8).rev() {
            pins.osd_rgb_i.set(colour);
            settle().await;
            check_pin(pins.video_en_o, shows == Video && !oor)?;
            check_pin(pins.video_trans_o, shows == VideoAtTrans && colour == 0 && !oor)?;
            check_pin(pins.osd_analog_o, shows == AnalogOsd)?;
            check_pin(pins.osd_rgb_o, if matches!(shows, DigitalOsd | VideoAtTrans) { colour } else { 0 })?;
            check_pin(pins.osd_aux_o, aux && analog)?;
        }
    }
    Ok(())
}

/// BLANK, and horizontal and vertical blanking with their enables
#[scenario]
async fn blanking(env: &Env<Lm1229>) -> Result<()> {
    env.regs.write(reg::VBLANK, 1).await?;
    for [flyback, hb, vb, blank] in combinations() {
        env.regs.write(reg::GLOBAL, u8::from(vb) << 4 | u8::from(hb) << 2 | u8::from(blank)).await?;
        env.pins.hflyback_i.set(flyback);
        for (pin, vblank) in [(env.pins.vflyback_i, true), (env.pins.hsync_i, false)] {
            pulse(pin, 4).await;
            check_pin(env.pins.vblank_o, vblank)?;
            check_pin(env.pins.blank_o, blank || (hb && flyback) || (vb && vblank))?;
        }
    }
    Ok(())
}

/// CLAMP selects the level that clamps
#[scenario]
async fn clamp_polarity(env: &Env<Lm1229>) -> Result<()> {
    for [level, negative] in combinations() {
        env.regs.set(reg::CLAMP, negative.into()).await?;
        env.pins.clamp_i.set(level);
        settle().await;
        check_pin(env.pins.clamp_o, level != negative)?;
    }
    Ok(())
}
