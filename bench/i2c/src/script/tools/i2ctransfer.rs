//! `i2ctransfer`, whose messages are also steps by themselves.

use super::invocation::Invocation;
use crate::script::numbers::{address, byte};
use crate::script::step::{Payload, Request, Shown, Transfer};
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::quote;
use neckboard_core::input::words::number;

const LINUX_LONGEST_MESSAGE: usize = 8192;
const MODIFIERS: [char; 5] = ['i', 'n', 'p', 's', 't'];

/// Whether a word starts like `w2@0x6e` or `r4`.
pub fn is_descriptor(word: &str) -> bool {
    word.strip_prefix(['r', 'w'])
        .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit() || c == '?' || c == '@'))
}

/// Messages such as `w1@0x6e 0x00 r4`.
pub fn messages(mut words: &[&str]) -> Result<Transfer> {
    ensure!(!words.is_empty(), "no message; write one such as w1@0x6e 0x00 r4");
    let (mut transfer, mut last_address) = (Transfer::default(), None);
    while let [word, rest @ ..] = words {
        let descriptor = word.trim_start_matches(MODIFIERS);
        ensure!(
            is_descriptor(descriptor),
            "expected a message such as w2@0x6e or r4, not {}; is there a data byte too many?",
            quote(word)
        );
        let (head, at) = descriptor.split_once('@').map_or((descriptor, None), |(head, at)| (head, Some(at)));
        last_address = at.map(address).transpose()?.or(last_address);
        let target =
            last_address.with_context(|| format!("the first message needs an address, as in {descriptor}@0x6e"))?;
        words = rest;
        let length = || number(&head[1..], "a message's length", 0xffff).map(|length| length as usize);
        let payload = match head {
            "r?" => Payload::Block,
            "w?" => bail!("only a read can take its length from the chip"),
            _ if head.starts_with('r') => Payload::Read(length()?),
            _ => Payload::Write(data(&mut words, length()?, descriptor)?),
        };
        transfer.messages.push(Request {
            address: target,
            payload,
            modifiers: word[..word.len() - descriptor.len()].into(),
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

pub fn parse(call: &mut Invocation<'_>) -> Result<Vec<Transfer>> {
    let mut transfer = messages(&call.operands)?;
    let mut addresses: Vec<u8> = transfer.messages.iter().map(|request| request.address).collect();
    addresses.dedup();
    addresses.into_iter().for_each(|address| call.check_address(address));
    if transfer.messages.iter().any(|request| request.most_bytes() > LINUX_LONGEST_MESSAGE) {
        call.refuses(&format!("a message of more than {LINUX_LONGEST_MESSAGE} bytes, which is Linux's limit"));
    }
    transfer.shown = match (call.has('b'), call.has('v')) {
        (true, _) => Shown::Raw,
        (_, true) => Shown::Verbose,
        _ => Shown::Bytes,
    };
    Ok(vec![transfer])
}
