//! The arguments of `i2ctransfer`, `i2cset` and `i2cget`.

use super::numbers::{address, byte};
use super::step::{Request, Transfer};
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::quote;
use neckboard_core::input::words::number;

/// Whether a word starts like `w2@0x6e` or `r4`.
pub fn is_descriptor(word: &str) -> bool {
    word.strip_prefix(['r', 'w'])
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || c == '?' || c == '@'))
}

/// Messages such as `w1@0x6e 0x00 r4`.
pub fn messages(mut words: &[&str]) -> Result<Transfer> {
    ensure!(!words.is_empty(), "no message; write one such as w1@0x6e 0x00 r4");
    let (mut transfer, mut last_address) = (Transfer::default(), None);
    while let [descriptor, rest @ ..] = words {
        ensure!(
            is_descriptor(descriptor),
            "expected a message such as w2@0x6e or r4, not {}; is there a data byte too many?",
            quote(descriptor)
        );
        let (head, at) = descriptor.split_once('@').map_or((*descriptor, None), |(head, at)| (head, Some(at)));
        let length = number(&head[1..], "a message's length", 0xffff)? as usize;
        last_address = at.map(address).transpose()?.or(last_address);
        let target =
            last_address.with_context(|| format!("the first message needs an address, as in {descriptor}@0x6e"))?;
        words = rest;
        transfer.messages.push(if head.starts_with('r') {
            Request::Read(target, length)
        } else {
            Request::Write(target, data(&mut words, length, descriptor)?)
        });
        ensure!(transfer.messages.len() <= 42, "a transfer has 42 messages at most");
    }
    Ok(transfer)
}

/// Takes `length` bytes. A suffix fills the rest: `=` repeats, `+` and `-` count, `p` is pseudo-random.
fn data(words: &mut &[&str], length: usize, descriptor: &str) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    while bytes.len() < length {
        let Some(word) = words.split_off_first().filter(|word| !is_descriptor(word)) else {
            bail!("{descriptor} needs {length} data byte(s) and has {}", bytes.len());
        };
        let next: Option<fn(u8) -> u8> = match word.chars().last() {
            Some('=') => Some(|byte| byte),
            Some('+') => Some(|byte| byte.wrapping_add(1)),
            Some('-') => Some(|byte| byte.wrapping_sub(1)),
            Some('p') => Some(|byte| (byte ^ 27).wrapping_add(13).rotate_left(1)),
            _ => None,
        };
        let first = byte(&word[..word.len() - usize::from(next.is_some())])?;
        let missing = length - bytes.len();
        bytes.extend(std::iter::successors(Some(first), |&byte| next.map(|next| next(byte))).take(missing));
    }
    Ok(bytes)
}

/// Drops the flags and the bus number. Returns the argument of `-m`, and the rest.
fn after_bus<'a, 'b>(tool: &str, mut words: &'a [&'b str]) -> Result<(Option<&'b str>, &'a [&'b str])> {
    let mut mask = None;
    while let Some(flags) = words.first().and_then(|word| word.strip_prefix('-')) {
        words = &words[1..];
        ensure!(
            flags.chars().all(|flag| "yfavrm".contains(flag)),
            "{tool} has no flag {}",
            quote(&format!("-{flags}"))
        );
        if flags.contains('m') {
            ensure!(tool == "i2cset", "only i2cset has -m");
            mask = Some(*words.split_off_first().context("-m needs a mask")?);
        }
    }
    match words {
        [bus, rest @ ..] if !is_descriptor(bus) && !bus.starts_with("0x") => Ok((mask, rest)),
        _ => bail!("{tool} needs a bus number first, as in `{tool} -y 1 …`"),
    }
}

pub fn i2ctransfer(words: &[&str]) -> Result<Transfer> {
    messages(after_bus("i2ctransfer", words)?.1)
}

pub fn i2cset(words: &[&str]) -> Result<Transfer> {
    let (mask, [chip, register, rest @ ..]) = after_bus("i2cset", words)? else {
        bail!("i2cset needs BUS CHIP-ADDRESS DATA-ADDRESS [VALUE]… [MODE]");
    };
    let word = |text: &str| anyhow::Ok((number(text, "a word", 0xffff)? as u16).to_le_bytes().to_vec());
    let bytes = |texts: &[&str]| texts.iter().map(|text| byte(text)).collect::<Result<Vec<u8>>>();
    let (value, mask) = match rest {
        [.., "bp" | "wp" | "cp" | "sp"] => bail!("packet error checking is not supported: drop the p from the mode"),
        [] | ["c"] if mask.is_none() => (Vec::new(), None),
        [value] | [value, "b"] => (bytes(&[value])?, mask.map(|mask| bytes(&[mask])).transpose()?),
        [value, "w"] => (word(value)?, mask.map(word).transpose()?),
        [values @ .., "i"] if mask.is_none() => (bytes(values)?, None),
        [values @ .., "s"] if mask.is_none() && values.len() <= 32 => {
            ([vec![values.len() as u8], bytes(values)?].concat(), None)
        }
        _ => bail!("i2cset takes one value with mode b or w, or several, and no mask, with mode i or s"),
    };
    Ok(Transfer {
        messages: vec![Request::Write(address(chip)?, [vec![byte(register)?], value].concat())],
        mask,
        ..Transfer::default()
    })
}

pub fn i2cget(words: &[&str]) -> Result<Transfer> {
    let (_, [chip, rest @ ..]) = after_bus("i2cget", words)? else {
        bail!("i2cget needs BUS CHIP-ADDRESS [DATA-ADDRESS [MODE [LENGTH]]]");
    };
    let length = match rest {
        [] | [_] | [_, "b" | "c"] => 1,
        [_, "w"] => 2,
        [_, "i"] => 32,
        [_, "i", length] => number(length, "the length", 32)? as usize,
        _ => bail!("i2cget's mode must be b, w, c, or i with a length"),
    };
    let chip = address(chip)?;
    let pointer =
        rest.first().map(|register| byte(register)).transpose()?.map(|register| Request::Write(chip, vec![register]));
    let messages = pointer.into_iter().chain([Request::Read(chip, length)]).collect();
    Ok(Transfer { messages, as_word: matches!(rest, [_, "w"]), ..Transfer::default() })
}
