//! `i2cset` and `i2cget`.

use super::invocation::Invocation;
use crate::script::numbers::byte;
use crate::script::step::{LONGEST_BLOCK, Payload, Request, Shown, Transfer, Update};
use anyhow::{Result, bail, ensure};
use neckboard_core::input::words::number;

/// A mode's letter, and whether a `p` asks for packet error checking.
fn mode(word: &str) -> (&str, bool) {
    word.strip_suffix('p').filter(|letter| letter.len() == 1).map_or((word, false), |letter| (letter, true))
}

fn bytes(words: &[&str]) -> Result<Vec<u8>> {
    words.iter().map(|word| byte(word)).collect()
}

/// Low byte first.
fn value(word: &str, width: usize) -> Result<Vec<u8>> {
    if width == 1 { bytes(&[word]) } else { Ok((number(word, "a word", 0xffff)? as u16).to_le_bytes().into()) }
}

pub fn i2cset(call: &mut Invocation<'_>) -> Result<Vec<Transfer>> {
    let operands = std::mem::take(&mut call.operands);
    let [chip, register, rest @ ..] = &operands[..] else {
        bail!("i2cset needs BUS CHIP-ADDRESS DATA-ADDRESS [VALUE]… [MODE]");
    };
    let ((letter, pec), values) = match rest {
        [] => (("c", false), rest),
        [values @ .., last] if last.starts_with(char::is_alphabetic) => (mode(last), values),
        _ => (("b", false), rest),
    };
    let mut written = vec![byte(register)?];
    // Where the value is among those bytes.
    let (start, width) = match (letter, values) {
        ("c", []) => (0, 1),
        ("b" | "w", [only]) => {
            written.extend(value(only, if letter == "w" { 2 } else { 1 })?);
            (1, written.len() - 1)
        }
        ("i" | "s", _) if call.mask.is_none() => {
            ensure!(letter == "s" || !pec, "mode i has no packet error checking");
            ensure!(letter == "i" || values.len() <= LONGEST_BLOCK, "an SMBus block has {LONGEST_BLOCK} bytes at most");
            if !(1..=LONGEST_BLOCK).contains(&values.len()) {
                call.refuses(&format!("a block of {} bytes; it takes 1 to {LONGEST_BLOCK}", values.len()));
            }
            written.extend((letter == "s").then_some(values.len() as u8).into_iter().chain(bytes(values)?));
            (1, written.len().min(2) - 1)
        }
        _ => {
            bail!("i2cset takes no value with mode c, one with mode b or w, or several, and no mask, with mode i or s")
        }
    };
    let mask = call.mask.map(|mask| value(mask, width)).transpose()?;
    if mask.as_ref().is_some_and(|mask| mask.iter().all(|bits| *bits == 0)) {
        call.refuses("a mask of 0");
    }
    let reads_back = call.has('r') && width > 0;
    let update = (mask.is_some() || reads_back).then_some(Update { value: start..start + width, mask, reads_back });
    let messages = vec![Request::new(call.address(chip)?, Payload::Write(written))];
    Ok(vec![Transfer { messages, update, pec, ..Transfer::default() }])
}

pub fn i2cget(call: &mut Invocation<'_>) -> Result<Vec<Transfer>> {
    let operands = std::mem::take(&mut call.operands);
    let [chip, rest @ ..] = &operands[..] else {
        bail!("i2cget needs BUS CHIP-ADDRESS [DATA-ADDRESS [MODE [LENGTH]]]")
    };
    // The tool looks only at a mode's first letters.
    let spelt_out =
        |word: &str| ["byte", "word"].into_iter().find(|name| *name == word).map(|name| (&name[..1], false));
    let (letter, pec) = rest.get(1).map_or(("b", false), |word| spelt_out(word).unwrap_or(mode(word)));
    let (payload, shown) = match (letter, rest.get(2..).unwrap_or_default()) {
        ("b" | "c", []) => (Payload::Read(1), Shown::Bytes),
        ("w", []) => (Payload::Read(2), Shown::Word),
        ("s", []) => (Payload::Block, Shown::SmbusBlock),
        ("i", []) if !pec => (Payload::Read(LONGEST_BLOCK), Shown::Bytes),
        ("i", [length]) if !pec => {
            (Payload::Read(number(length, "the length", LONGEST_BLOCK as u64)? as usize), Shown::Bytes)
        }
        _ => bail!("i2cget's mode must be b, w, c or s, with p after it for packet error checking, or i with a length"),
    };
    if payload == Payload::Read(0) {
        call.refuses("a length of 0");
    }
    let chip = call.address(chip)?;
    let pointer = rest.first().map(|register| bytes(&[register])).transpose()?;
    let messages = pointer.map(Payload::Write).into_iter().chain([payload]).map(|payload| Request::new(chip, payload));
    let transfer = |messages| Transfer { messages, shown, pec, ..Transfer::default() };
    Ok(if letter == "c" {
        messages.map(|alone| transfer(vec![alone])).collect()
    } else {
        vec![transfer(messages.collect())]
    })
}
