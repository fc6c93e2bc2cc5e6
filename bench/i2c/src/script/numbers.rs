//! The bytes and addresses in a line.

use anyhow::{Result, ensure};
use neckboard_core::input::words::number;

pub fn byte(word: &str) -> Result<u8> {
    Ok(number(word, "a byte", 0xff)? as u8)
}

pub fn address(word: &str) -> Result<u8> {
    let value = number(word, "an address", 0xff)? as u8;
    ensure!(
        value < 0x80,
        "{word} is an 8-bit address, with the read/write bit; use the 7-bit form, {:#04x}",
        value >> 1
    );
    Ok(value)
}
