//! Faults that have been reported against public I²C slaves, and the timing corners of UM10204.

use super::registers::verify;
use crate::bus::{Line, Nack, Timing};
use crate::regs::Register;
use crate::stage::Stage;
use anyhow::Result;
use neckboard_core::check::check_eq;
use neckboard_core::sim::reset;
use neckboard_core::sim::{clock_hz, clocks};
use neckboard_core::time::ns;
use std::time::Duration;

/// The first of the registers with the most writable bits.
fn scratch(stage: &Stage) -> Register {
    *stage
        .regs
        .map()
        .registers
        .iter()
        .rev()
        .max_by_key(|register| register.writable.count_ones())
        .expect("a map has a register")
}

fn address_byte(stage: &Stage, read: bool) -> u8 {
    stage.regs.map().address << 1 | u8::from(read)
}

/// The bytes of a write of `value` to the scratch register, address first.
fn write_bytes(stage: &Stage, value: u8) -> Vec<u8> {
    [vec![address_byte(stage, false)], stage.regs.map().sub_address(scratch(stage).address), vec![value]].concat()
}

/// Sends a START and bytes, each of which must get the answer `ack`.
async fn start_with(stage: &Stage, bytes: &[u8], ack: bool) -> Result<()> {
    stage.i2c.start().await;
    for &byte in bytes {
        check_eq(&format!("acknowledge of {byte:#04x}"), stage.i2c.write_byte(byte).await, ack)?;
    }
    Ok(())
}

/// Leaves the slave about to send the scratch register, which holds `value`.
async fn start_reading(stage: &Stage, value: u8) -> Result<()> {
    stage.regs.write(scratch(stage), value).await?;
    stage.regs.write_at(scratch(stage).address, &[]).await?;
    start_with(stage, &[address_byte(stage, true)], true).await
}

/// The scratch register is untouched, and can be changed.
async fn still_works(stage: &Stage) -> Result<()> {
    let register = scratch(stage);
    verify(&stage.regs, register).await?;
    stage.regs.write(register, stage.regs.mirror(register).wrapping_mul(5).wrapping_add(0x6b)).await?;
    verify(&stage.regs, register).await
}

pub async fn repeated_start(stage: &Stage) -> Result<()> {
    let bytes = write_bytes(stage, 0);
    for whole_bytes in 0..bytes.len() {
        start_with(stage, &bytes[..whole_bytes], true).await?;
        still_works(stage).await?;
    }
    start_with(stage, &[address_byte(stage, false) ^ 0x10], false).await?;
    still_works(stage).await?;
    if stage.regs.map().readable {
        start_reading(stage, 0x00).await?;
        stage.i2c.read_byte(false).await;
    } else {
        start_with(stage, &[address_byte(stage, true)], false).await?;
    }
    still_works(stage).await
}

pub async fn interrupted_byte(stage: &Stage) -> Result<()> {
    for stop in [false, true] {
        let interrupt = async || {
            if stop {
                stage.i2c.stop().await;
            }
            still_works(stage).await
        };
        for (whole_bytes, bits) in
            (0..write_bytes(stage, 0).len()).flat_map(|whole| (0..8).map(move |bits| (whole, bits)))
        {
            let bytes = write_bytes(stage, !stage.regs.mirror(scratch(stage)));
            start_with(stage, &bytes[..whole_bytes], true).await?;
            stage.i2c.bits(u32::from(bytes[whole_bytes]) >> (8 - bits), bits).await;
            interrupt().await?;
        }
        // After eight bits a condition needs an acknowledge slot that the slave leaves free.
        stage.i2c.start().await;
        stage.i2c.bits((address_byte(stage, false) ^ 0x10).into(), 8).await;
        interrupt().await?;
        for bits in (0..=8).filter(|_| stage.regs.map().readable && scratch(stage).after_writing(0xff) == 0xff) {
            start_reading(stage, 0xff).await?;
            stage.i2c.bits(u32::MAX, bits).await;
            interrupt().await?;
        }
    }
    Ok(())
}

pub async fn early_data(stage: &Stage) -> Result<()> {
    let one_clock = Duration::from_secs_f64(1.0 / clock_hz() as f64);
    for data_lead in [Duration::ZERO, one_clock, ns(200), ns(300)] {
        stage.i2c.set_timing(Timing { data_hold: Duration::ZERO, data_lead, ..Timing::FAST });
        for _ in 0..4 {
            still_works(stage).await?;
        }
    }
    Ok(())
}

pub async fn clocks_after_nack(stage: &Stage) -> Result<()> {
    if stage.regs.map().readable {
        start_reading(stage, 0x00).await?;
        stage.i2c.read_byte(false).await;
    } else {
        start_with(stage, &[address_byte(stage, true)], false).await?;
    }
    check_eq("SDA over 27 more clocks", stage.i2c.bits(u32::MAX, 27).await, (1 << 27) - 1)?;
    // Nor may a late acknowledge bring it back.
    stage.i2c.read_byte(true).await;
    check_eq("SDA after a late acknowledge", stage.i2c.read_byte(false).await, 0xff)?;
    still_works(stage).await
}

pub async fn clocks_after_stop(stage: &Stage) -> Result<()> {
    // A slave that missed the STOP would take the rest as more of the transfer. The STOP's own clock is one bit of it.
    let bytes = write_bytes(stage, !stage.regs.mirror(scratch(stage)));
    for whole_bytes in 0..bytes.len() {
        start_with(stage, &bytes[..whole_bytes], true).await?;
        stage.i2c.stop().await;
        stage.i2c.bits(bytes[whole_bytes].into(), 7).await;
        check_eq("SDA over 27 clocks with no START", stage.i2c.bits(u32::MAX, 27).await, (1 << 27) - 1)?;
        still_works(stage).await?;
    }
    Ok(())
}

pub async fn foreign_address(stage: &Stage) -> Result<()> {
    // These include the general call and the 10-bit headers. Our own write follows as their data.
    let ours = write_bytes(stage, !stage.regs.mirror(scratch(stage)));
    for first in (0..=0xff).filter(|byte| byte >> 1 != stage.regs.map().address) {
        start_with(stage, &[&[first], &ours[..]].concat(), false).await?;
        stage.i2c.stop().await;
    }
    still_works(stage).await
}

pub async fn reset_on_the_bus(stage: &Stage) -> Result<()> {
    let no_start_was_invented = async || {
        reset::set(false);
        clocks(16).await;
        check_eq("acknowledge with no START", stage.i2c.write_byte(address_byte(stage, false)).await, false)?;
        stage.i2c.stop().await;
        still_works(stage).await
    };
    for (scl, sda) in [(true, true), (true, false), (false, true), (false, false)] {
        reset::set(true);
        stage.i2c.drive([(ns(600), Line::Sda, sda), (ns(600), Line::Scl, scl)]).await;
        clocks(8).await;
        no_start_was_invented().await?;
    }
    // At every bit of a write, including those where the slave holds SDA.
    let bytes = write_bytes(stage, 0x5a);
    for (whole_bytes, bits) in (0..bytes.len()).flat_map(|whole| (0..=9).map(move |bits| (whole, bits))) {
        start_with(stage, &bytes[..whole_bytes], true).await?;
        stage.i2c.bits((u32::from(bytes[whole_bytes]) << 1 | 1) >> (9 - bits), bits).await;
        reset::set(true);
        clocks(2).await;
        no_start_was_invented().await?;
    }
    Ok(())
}

pub async fn spikes(stage: &Stage) -> Result<()> {
    const PHASES: u32 = 12;
    let clock_period = Duration::from_secs_f64(1.0 / clock_hz() as f64);
    for line in [Line::Scl, Line::Sda] {
        for phase in 0..PHASES {
            // Whole clocks apart, so all at one phase, yet drifting through the bits.
            let apart = (1.1e-6 * clock_hz() as f64).round() / clock_hz() as f64;
            for count in 0..250 {
                stage.i2c.spike(
                    line,
                    Duration::from_secs_f64(apart * f64::from(count)) + clock_period * phase / PHASES,
                    ns(50),
                );
            }
            still_works(stage).await?;
            neckboard_core::sim::delay(Duration::from_secs_f64(apart * 250.0)).await;
        }
    }
    Ok(())
}

pub async fn abandoned_read(stage: &Stage) -> Result<()> {
    for bits in 0..8 {
        if stage.regs.map().readable {
            start_reading(stage, 0x00).await?;
            stage.i2c.bits(u32::MAX, bits).await;
        } else {
            // Such a slave holds SDA only to acknowledge.
            stage.i2c.start().await;
            stage.i2c.bits(address_byte(stage, false).into(), 8).await;
        }
        check_eq("SDA on the ninth clock", stage.i2c.bits(0x1ff, 9).await & 1, 1)?;
        stage.i2c.start().await;
        stage.i2c.stop().await;
        still_works(stage).await?;
    }
    Ok(())
}

pub async fn absent_address(stage: &Stage) -> Result<()> {
    let absent = stage.regs.map().address ^ 0x08;
    let messages = stage.i2c.messages();
    check_eq("the write's result", stage.i2c.write(absent, &[0x00, 0x00]).await, Err(Nack::Address(absent)))?;
    // A message reaches the mailbox only once a STOP has ended it.
    check_eq(
        "the monitor's message",
        messages.try_get().map(|message| message.to_string()),
        Some(format!("w@{absent:#04x} nack")),
    )?;
    still_works(stage).await
}

pub async fn timing_corners(stage: &Stage) -> Result<()> {
    // The least tHIGH and tSU;DAT of each mode. The constants have the other minima.
    for (mode, least_high, least_setup) in [(Timing::STANDARD, ns(4000), ns(250)), (Timing::FAST, ns(600), ns(100))] {
        let period = mode.low + mode.high;
        for (low, high) in [(mode.low, mode.high), (period - least_high, least_high), (mode.low, least_high)] {
            for data_hold in [Duration::ZERO, ns(300), low - least_setup] {
                stage.i2c.set_timing(Timing { low, high, data_hold, ..mode });
                still_works(stage).await?;
            }
        }
    }
    stage.i2c.set_timing(Timing::at_hz(10_000));
    still_works(stage).await
}
