//! The STV9212's settings, blanking, insertion and stand-by.

use super::env::Stv9212;
use super::reg;
use crate::pin_checks::{check_pin, check_settings, check_switches, combinations, settle, whole};
use neckboard_bench::check::take_warnings;
use neckboard_bench::i2c::{Nack, Timing};
use neckboard_bench::prelude::*;
use neckboard_bench::regs::Field;

async fn set_all(env: &Env<Stv9212>, bits: &[(Field, bool)]) -> Result<()> {
    for &(field, value) in bits {
        env.regs.set(field, value.into()).await?;
    }
    Ok(())
}

/// A write reaches its pin, and a read gets a NACK
#[scenario]
async fn smoke(env: &Env<Stv9212>) -> Result<()> {
    env.regs.write(reg::BRIG, 0x55).await?;
    check_pin(env.pins.brightness_o, 0x55)?;
    check_eq("a read", env.regs.read(reg::BRIG).await, Err(Nack::Address(0x6e)))
}

/// Every register field appears on its own pin
#[scenario]
async fn register_pins(env: &Env<Stv9212>) -> Result<()> {
    let pins = env.pins;
    let settings = [
        (whole(reg::CRST), pins.contrast_o),
        (whole(reg::BRIG), pins.brightness_o),
        (whole(reg::DRIVE1), pins.drive1_o),
        (whole(reg::DRIVE2), pins.drive2_o),
        (whole(reg::DRIVE3), pins.drive3_o),
        (whole(reg::BRIGRG), pins.brightness_range_o),
        (whole(reg::OSDCRST), pins.osd_contrast_o),
        (whole(reg::IBL1), pins.ibl1_o),
        (whole(reg::IBL2), pins.ibl2_o),
        (whole(reg::IBL3), pins.ibl3_o),
        (reg::BW, pins.bandwidth_o),
        (reg::IBOF, pins.ib_offset_o),
        (reg::PBCRST, pins.pb_contrast_o),
        (reg::PBBRIG, pins.pb_brightness_o),
        (reg::PBVIVAM, pins.viv_amplitude_o),
        (reg::PBVIVTC, pins.viv_time_o),
    ];
    check_settings(env, &settings).await?;
    check_switches(
        env,
        &[(reg::MOD, pins.ac_mode_o, true), (reg::VIP, pins.vip_deep_o, true), (reg::IBLRG, pins.ibl_narrow_o, true)],
    )
    .await
}

/// Extra data bytes overwrite the same register
#[scenario]
async fn extra_bytes(env: &Env<Stv9212>) -> Result<()> {
    env.regs.write_at(reg::IBL1.address, &[0x11, 0x22, 0x33]).await?;
    check_pin(env.pins.ibl1_o, 0x33)?;
    check_pin(env.pins.ibl2_o, 0x80)
}

/// The bench keeps within the bus's limits, and traffic beyond each works but warns
#[scenario]
async fn bus_limits(env: &Env<Stv9212>) -> Result<()> {
    let with_hold = |hold| {
        let mut timing = Timing::at_hz(200_000);
        timing.data_hold = hold;
        Some(timing)
    };
    let cases = [
        (None, None),
        (with_hold(ns(2300)), None),
        (with_hold(ns(150)), Some("bus-timing: the data hold time is under 300ns")),
        (with_hold(ns(2520)), Some("bus-timing: the data set-up time is under 250ns")),
        (Some(Timing::at_hz(210_000)), Some("bus-timing: SCL is faster than 200 kHz")),
    ];
    for (value, (timing, warning)) in (0x55..).zip(cases) {
        timing.into_iter().for_each(|timing| env.i2c.set_timing(timing));
        env.regs.write(reg::BRIG, value).await?;
        check_pin(env.pins.brightness_o, value)?;
        check_eq("the warnings", take_warnings(), Vec::from_iter(warning.map(String::from)))?;
    }
    Ok(())
}

/// BLKI, FBLK and software blanking, which needs SWBLK and TST1 together
#[scenario]
async fn blanking(env: &Env<Stv9212>) -> Result<()> {
    for [blk, fblk, blkpol, swblk, tst1] in combinations() {
        set_all(env, &[(reg::BLKPOL, blkpol), (reg::SWBLK, swblk), (reg::TST1, tst1)]).await?;
        env.pins.blk_i.set(blk);
        env.pins.fblk_i.set(fblk);
        settle().await;
        let infra_black = blk != blkpol || (swblk && tst1);
        check_pin(env.pins.blki_o, blk != blkpol)?;
        check_pin(env.pins.vip_o, infra_black)?;
        check_pin(env.pins.blank_o, infra_black || fblk)?;
    }
    Ok(())
}

/// OSD colours are inserted under FBLK, and not in retrace
#[scenario]
async fn osd_insertion(env: &Env<Stv9212>) -> Result<()> {
    for ([fblk, blk], colour) in combinations().flat_map(|pins| (0..8).map(move |colour| (pins, colour))) {
        env.pins.fblk_i.set(fblk);
        env.pins.blk_i.set(blk);
        env.pins.osd_rgb_i.set(colour);
        settle().await;
        check_pin(env.pins.osd_rgb_o, if fblk && !blk { colour } else { 0 })?;
    }
    Ok(())
}

/// PictureBooST needs PBGEN, and the PB pin or PBINS
#[scenario]
async fn picture_boost(env: &Env<Stv9212>) -> Result<()> {
    for [pb, pbins, pbgen, pbviven] in combinations() {
        set_all(env, &[(reg::PBINS, pbins), (reg::PBGEN, pbgen), (reg::PBVIVEN, pbviven)]).await?;
        env.pins.pb_i.set(pb);
        settle().await;
        check_pin(env.pins.boost_o, pbgen && (pb || pbins))?;
        check_pin(env.pins.vivacity_o, pbgen && (pb || pbins) && pbviven)?;
    }
    Ok(())
}

/// PASTBY or a low supply stops video processing, and the bus goes on
#[scenario]
async fn standby(env: &Env<Stv9212>) -> Result<()> {
    env.video.start(Mode::SVGA_60);
    env.pins.fblk_i.set(true);
    env.pins.osd_rgb_i.set(7);
    set_all(env, &[(reg::PBGEN, true), (reg::PBINS, true), (reg::PBVIVEN, true)]).await?;
    for [low_supply, pastby] in combinations() {
        env.regs.set(reg::PASTBY, pastby.into()).await?;
        env.pins.vccp_low_i.set(low_supply);
        settle().await;
        check_pin(env.pins.standby_o, low_supply || pastby)?;
        check_pin(env.pins.boost_o, !low_supply && !pastby)?;
        check_eq("whether it clamps", timeout(us(60), env.pins.icp_o.rising()).await.is_ok(), !low_supply && !pastby)?;
    }
    env.regs.write(reg::BRIG, 0x12).await?;
    check_pin(env.pins.brightness_o, 0x12)
}

/// AMPCTL's three levels
#[scenario]
async fn ampctl_levels(env: &Env<Stv9212>) -> Result<()> {
    for [low_supply, blk, ablen, astby, pastby] in combinations() {
        set_all(env, &[(reg::ABLEN, ablen), (reg::ASTBY, astby), (reg::PASTBY, pastby)]).await?;
        env.pins.blk_i.set(blk);
        env.pins.vccp_low_i.set(low_supply);
        settle().await;
        check_pin(env.pins.ampctl_o, if astby || pastby || low_supply { 0 } else { 2 - u8::from(ablen && blk) })?;
    }
    Ok(())
}
