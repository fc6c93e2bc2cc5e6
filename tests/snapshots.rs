//! Register dumps, transfer logs and OSD windows, as text that a reviewer can read.

use neckboard::lm1229::Lm1229;
use neckboard::lm1238::{self, Lm1238};
use neckboard::lm1269::{self, Lm1269};
use neckboard_bench::prelude::*;
use neckboard_bench::{Options, simulate};

fn text<D: Design>(scenario: impl AsyncFn(&Env<D>) -> Result<String>) -> String {
    simulate(&Options::default(), scenario).result.unwrap()
}

#[test]
fn registers_at_power_on() {
    insta::assert_snapshot!("lm1229_defaults", text::<Lm1229>(async |env| Ok(env.regs.dump().await?)));
    insta::assert_snapshot!("lm1238_defaults", text::<Lm1238>(async |env| Ok(env.regs.dump().await?)));
    insta::assert_snapshot!("lm1269_defaults", text::<Lm1269>(async |env| Ok(env.regs.dump().await?)));
}

#[test]
fn lm1269_after_all_ones() {
    insta::assert_snapshot!(text::<Lm1269>(async |env| {
        env.regs.write_at(0x00, &[0xff; 11]).await?;
        Ok(env.regs.dump().await?)
    }));
}

#[test]
fn lm1269_transfer_log() {
    use lm1269::reg;
    insta::assert_snapshot!(text::<Lm1269>(async |env| {
        let messages = env.i2c.messages();
        env.regs.write_at(reg::RED_GAIN.address, &[0x10, 0x20, 0xb0]).await?;
        env.regs.read_at(reg::RED_GAIN.address, 4).await?;
        env.regs.set(reg::INCR, 1).await?;
        env.regs.read_at(reg::BLUE_GAIN.address, 2).await?;
        env.i2c.write(0x50, &[0x00]).await.unwrap_err();
        env.regs.set(reg::SRST, 1).await?;
        env.regs.read_at(reg::DAC4.address, 2).await?;
        Ok(std::iter::from_fn(|| messages.try_get()).map(|message| format!("{message}\n")).collect())
    }));
}

/// The window that `BAR_CNTL` to `ALTERNATE` give, with each OSD line once.
fn window(registers: [u8; 5]) -> String {
    text::<Lm1238>(async |env| {
        lm1238::show_osd(env, Mode::custom(100e3, 95)).await?;
        env.regs.write_at(lm1238::reg::BAR_CNTL.address, &registers).await?;
        Ok(env.design.field().await.text())
    })
}

#[test]
fn lm1238_windows() {
    insta::assert_snapshot!("brightness_bar_20_plus_highlighted", window([20 << 3 | 0b011, 0x00, 0xc0, 0x00, 0x30]));
    insta::assert_snapshot!("colour_6500_full_bar_last_pointer", window([31 << 3 | 0b001, 0xff, 0xc0, 0x00, 0x20]));
    insta::assert_snapshot!("pincushion_clipped_right_and_bottom", window([0b010, 0x66, 0x08, 0x06, 0x10]));
}
