//! Faults that have been reported against public I²C slaves, and the timing corners of UM10204.

use super::registers::verify;
use crate::check::check_eq;
use crate::env::Rig;
use crate::i2c::{Line, Nack, Timing};
use crate::regs::Register;
use crate::sim::{clock_hz, clocks};
use crate::time::ns;
use anyhow::Result;
use std::time::Duration;

/// The first of the registers with the most writable bits.
fn scratch(rig: &Rig) -> Register {
    *rig.regs
        .map()
        .registers
        .iter()
        .rev()
        .max_by_key(|register| register.writable.count_ones())
        .expect("a map has a register")
}

fn address_byte(rig: &Rig, read: bool) -> u8 {
    rig.regs.map().address << 1 | u8::from(read)
}

/// The bytes of a write of `value` to the scratch register, address first.
fn write_bytes(rig: &Rig, value: u8) -> Vec<u8> {
    [vec![address_byte(rig, false)], rig.regs.map().sub_address(scratch(rig).address), vec![value]].concat()
}

/// Sends a START and bytes, each of which must get the answer `ack`.
async fn start_with(rig: &Rig, bytes: &[u8], ack: bool) -> Result<()> {
    rig.i2c.start().await;
    for &byte in bytes {
        check_eq(&format!("acknowledge of {byte:#04x}"), rig.i2c.write_byte(byte).await, ack)?;
    }
    Ok(())
}

/// Leaves the slave about to send the scratch register, which holds `value`.
async fn start_reading(rig: &Rig, value: u8) -> Result<()> {
    rig.regs.write(scratch(rig), value).await?;
    rig.regs.write_at(scratch(rig).address, &[]).await?;
    start_with(rig, &[address_byte(rig, true)], true).await
}

/// The scratch register is untouched, and can be changed.
async fn still_works(rig: &Rig) -> Result<()> {
    let register = scratch(rig);
    verify(&rig.regs, register).await?;
    rig.regs.write(register, rig.regs.mirror(register).wrapping_mul(5).wrapping_add(0x6b)).await?;
    verify(&rig.regs, register).await
}

pub async fn repeated_start(rig: &Rig) -> Result<()> {
    let bytes = write_bytes(rig, 0);
    for whole_bytes in 0..bytes.len() {
        start_with(rig, &bytes[..whole_bytes], true).await?;
        still_works(rig).await?;
    }
    start_with(rig, &[address_byte(rig, false) ^ 0x10], false).await?;
    still_works(rig).await?;
    if rig.regs.map().readable {
        start_reading(rig, 0x00).await?;
        rig.i2c.read_byte(false).await;
    } else {
        start_with(rig, &[address_byte(rig, true)], false).await?;
    }
    still_works(rig).await
}

pub async fn interrupted_byte(rig: &Rig) -> Result<()> {
    for stop in [false, true] {
        let interrupt = async || {
            if stop {
                rig.i2c.stop().await;
            }
            still_works(rig).await
        };
        for (whole_bytes, bits) in
            (0..write_bytes(rig, 0).len()).flat_map(|whole| (0..8).map(move |bits| (whole, bits)))
        {
            let bytes = write_bytes(rig, !rig.regs.mirror(scratch(rig)));
            start_with(rig, &bytes[..whole_bytes], true).await?;
            rig.i2c.bits(u32::from(bytes[whole_bytes]) >> (8 - bits), bits).await;
            interrupt().await?;
        }
        // After eight bits a condition needs an acknowledge slot that the slave leaves free.
        rig.i2c.start().await;
        rig.i2c.bits((address_byte(rig, false) ^ 0x10).into(), 8).await;
        interrupt().await?;
        for bits in (0..=8).filter(|_| rig.regs.map().readable && scratch(rig).after_writing(0xff) == 0xff) {
            start_reading(rig, 0xff).await?;
            rig.i2c.bits(u32::MAX, bits).await;
            interrupt().await?;
        }
    }
    Ok(())
}

pub async fn early_data(rig: &Rig) -> Result<()> {
    let one_clock = Duration::from_secs_f64(1.0 / clock_hz() as f64);
    for data_lead in [Duration::ZERO, one_clock, ns(200), ns(300)] {
        rig.i2c.set_timing(Timing { data_hold: Duration::ZERO, data_lead, ..Timing::FAST });
        for _ in 0..4 {
            still_works(rig).await?;
        }
    }
    Ok(())
}

pub async fn clocks_after_nack(rig: &Rig) -> Result<()> {
    if rig.regs.map().readable {
        start_reading(rig, 0x00).await?;
        rig.i2c.read_byte(false).await;
    } else {
        start_with(rig, &[address_byte(rig, true)], false).await?;
    }
    check_eq("SDA over 27 more clocks", rig.i2c.bits(u32::MAX, 27).await, (1 << 27) - 1)?;
    // Nor may a late acknowledge bring it back.
    rig.i2c.read_byte(true).await;
    check_eq("SDA after a late acknowledge", rig.i2c.read_byte(false).await, 0xff)?;
    still_works(rig).await
}

pub async fn clocks_after_stop(rig: &Rig) -> Result<()> {
    // A slave that missed the STOP would take the rest as more of the transfer. The STOP's own clock is one bit of it.
    let bytes = write_bytes(rig, !rig.regs.mirror(scratch(rig)));
    for whole_bytes in 0..bytes.len() {
        start_with(rig, &bytes[..whole_bytes], true).await?;
        rig.i2c.stop().await;
        rig.i2c.bits(bytes[whole_bytes].into(), 7).await;
        check_eq("SDA over 27 clocks with no START", rig.i2c.bits(u32::MAX, 27).await, (1 << 27) - 1)?;
        still_works(rig).await?;
    }
    Ok(())
}

pub async fn foreign_address(rig: &Rig) -> Result<()> {
    // These include the general call and the 10-bit headers. Our own write follows as their data.
    let ours = write_bytes(rig, !rig.regs.mirror(scratch(rig)));
    for first in (0..=0xff).filter(|byte| byte >> 1 != rig.regs.map().address) {
        start_with(rig, &[&[first], &ours[..]].concat(), false).await?;
        rig.i2c.stop().await;
    }
    still_works(rig).await
}

pub async fn reset_on_the_bus(rig: &Rig) -> Result<()> {
    let no_start_was_invented = async || {
        rig.set_reset(false);
        clocks(16).await;
        check_eq("acknowledge with no START", rig.i2c.write_byte(address_byte(rig, false)).await, false)?;
        rig.i2c.stop().await;
        still_works(rig).await
    };
    for (scl, sda) in [(true, true), (true, false), (false, true), (false, false)] {
        rig.set_reset(true);
        rig.i2c.drive([(ns(600), Line::Sda, sda), (ns(600), Line::Scl, scl)]).await;
        clocks(8).await;
        no_start_was_invented().await?;
    }
    // At every bit of a write, including those where the slave holds SDA.
    let bytes = write_bytes(rig, 0x5a);
    for (whole_bytes, bits) in (0..bytes.len()).flat_map(|whole| (0..=9).map(move |bits| (whole, bits))) {
        start_with(rig, &bytes[..whole_bytes], true).await?;
        rig.i2c.bits((u32::from(bytes[whole_bytes]) << 1 | 1) >> (9 - bits), bits).await;
        rig.set_reset(true);
        clocks(2).await;
        no_start_was_invented().await?;
    }
    Ok(())
}

pub async fn spikes(rig: &Rig) -> Result<()> {
    const PHASES: u32 = 12;
    let clock_period = Duration::from_secs_f64(1.0 / clock_hz() as f64);
    for line in [Line::Scl, Line::Sda] {
        for phase in 0..PHASES {
            // Whole clocks apart, so all at one phase, yet drifting through the bits.
            let apart = (1.1e-6 * clock_hz() as f64).round() / clock_hz() as f64;
            for count in 0..250 {
                rig.i2c.spike(
                    line,
                    Duration::from_secs_f64(apart * f64::from(count)) + clock_period * phase / PHASES,
                    ns(50),
                );
            }
            still_works(rig).await?;
            crate::sim::delay(Duration::from_secs_f64(apart * 250.0)).await;
        }
    }
    Ok(())
}

pub async fn abandoned_read(rig: &Rig) -> Result<()> {
    for bits in 0..8 {
        if rig.regs.map().readable {
            start_reading(rig, 0x00).await?;
            rig.i2c.bits(u32::MAX, bits).await;
        } else {
            // Such a slave holds SDA only to acknowledge.
            rig.i2c.start().await;
            rig.i2c.bits(address_byte(rig, false).into(), 8).await;
        }
        check_eq("SDA on the ninth clock", rig.i2c.bits(0x1ff, 9).await & 1, 1)?;
        rig.i2c.start().await;
        rig.i2c.stop().await;
        still_works(rig).await?;
    }
    Ok(())
}

pub async fn absent_address(rig: &Rig) -> Result<()> {
    let absent = rig.regs.map().address ^ 0x08;
    let messages = rig.i2c.messages();
    check_eq("the write's result", rig.i2c.write(absent, &[0x00, 0x00]).await, Err(Nack::Address(absent)))?;
    // A message reaches the mailbox only once a STOP has ended it.
    check_eq(
        "the monitor's message",
        messages.try_get().map(|message| message.to_string()),
        Some(format!("w@{absent:#04x} nack")),
    )?;
    still_works(rig).await
}

pub async fn timing_corners(rig: &Rig) -> Result<()> {
    // The least tHIGH and tSU;DAT of each mode. The constants have the other minima.
    for (mode, least_high, least_setup) in [(Timing::STANDARD, ns(4000), ns(250)), (Timing::FAST, ns(600), ns(100))] {
        let period = mode.low + mode.high;
        for (low, high) in [(mode.low, mode.high), (period - least_high, least_high), (mode.low, least_high)] {
            for data_hold in [Duration::ZERO, ns(300), low - least_setup] {
                rig.i2c.set_timing(Timing { low, high, data_hold, ..mode });
                still_works(rig).await?;
            }
        }
    }
    rig.i2c.set_timing(Timing::at_hz(10_000));
    still_works(rig).await
}
