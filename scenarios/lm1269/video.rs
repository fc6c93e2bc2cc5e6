//! The LM1269's settings and video path.

use super::env::Lm1269;
use super::reg;
use crate::pin_checks::{check_pin, check_settings, check_switches, combinations, settle, whole};
use neckboard_bench::prelude::*;

/// A write reaches its pin and reads back
#[scenario]
async fn smoke(env: &Env<Lm1269>) -> Result<()> {
    env.regs.write(reg::CONTRAST, 0x55).await?;
    check_pin(env.pins.contrast_o, 0x55)?;
    env.regs.check(reg::CONTRAST, 0x55).await
}

/// Every register field appears on its own pin
#[scenario]
async fn register_pins(env: &Env<Lm1269>) -> Result<()> {
    let pins = env.pins;
    let settings = [
        (whole(reg::RED_GAIN), pins.red_gain_o),
        (whole(reg::BLUE_GAIN), pins.blue_gain_o),
        (whole(reg::GREEN_GAIN), pins.green_gain_o),
        (whole(reg::CONTRAST), pins.contrast_o),
        (whole(reg::DAC1), pins.dac1_o),
        (whole(reg::DAC2), pins.dac2_o),
        (whole(reg::DAC3), pins.dac3_o),
        (whole(reg::DAC4), pins.dac4_o),
        (reg::OSD_CONTRAST, pins.osd_contrast_o),
        (reg::DC_OFFSET, pins.dc_offset_o),
    ];
    check_settings(env, &settings).await?;
    check_switches(
        env,
        &[(reg::DCF13, pins.dac_half_o, true), (reg::DCF4, pins.dac_mix_o, true), (reg::PS, pins.power_save_o, true)],
    )
    .await
}

/// A burst sets the gains in the order red, blue, green
#[scenario]
async fn gain_order(env: &Env<Lm1269>) -> Result<()> {
    env.regs.write_at(0x00, &[0x11, 0x22, 0x33]).await?;
    check_pin(env.pins.red_gain_o, 0x11)?;
    check_pin(env.pins.blue_gain_o, 0x22)?;
    check_pin(env.pins.green_gain_o, 0x33)
}

/// The OSD colour passes only while OSD is selected
#[scenario]
async fn osd_select(env: &Env<Lm1269>) -> Result<()> {
    for (selected, colour) in
        [true, false].into_iter().flat_map(|selected| (0..8).map(move |colour| (selected, colour)))
    {
        env.pins.osd_sel_i.set(selected);
        env.pins.osd_rgb_i.set(colour);
        settle().await;
        check_pin(env.pins.osd_en_o, selected)?;
        check_pin(env.pins.osd_rgb_o, if selected { colour } else { 0 })?;
    }
    Ok(())
}

/// Flyback, BV and the spot killer each blank; PS does not
#[scenario]
async fn blanking(env: &Env<Lm1269>) -> Result<()> {
    for [flyback, spot, bv, ps] in combinations() {
        env.regs.write(reg::GLOBAL, reg::PS.with(bv.into(), ps.into())).await?;
        env.pins.hflyback_i.set(flyback);
        env.pins.vcc_low_i.set(spot);
        settle().await;
        check_pin(env.pins.blank_o, flyback || spot || bv)?;
    }
    Ok(())
}

/// The clamp follows its pin on every line
#[scenario]
async fn clamp(env: &Env<Lm1269>) -> Result<()> {
    env.video.start(Mode::XGA_85);
    for _ in 0..20 {
        let (given, clamped) = join!(env.pins.clamp_i.pulse(), env.pins.clamp_o.pulse());
        check_eq("the clamp's width", clamped.clocks(), given.clocks())?;
    }
    Ok(())
}

/// The must-be-zero bits are stored and do nothing
#[scenario]
async fn must_be_zero_bits(env: &Env<Lm1269>) -> Result<()> {
    env.regs.write_at(reg::GLOBAL.address, &[0x24, 0x02]).await?;
    check_eq("GLOBAL and INCREMENT", env.regs.read_at(reg::GLOBAL.address, 2).await?, vec![0x24, 0x02])?;
    check_pin(env.pins.blank_o, false)
}
