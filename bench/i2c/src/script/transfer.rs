//! Sending a script's transfer, and showing what it read as i2c-tools would.

use super::step::{LONGEST_BLOCK, Payload, Request, Shown, Transfer, Update};
use crate::bus::{Master, Nack, Operation};
use anyhow::{Result, ensure};

/// What a script prints.
pub(crate) enum Output {
    Line(String),
    /// For `i2ctransfer -b`.
    Raw(Vec<u8>),
}

pub fn hex(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:#04x}")).collect::<Vec<_>>().join(" ")
}

/// One number, low byte first.
fn number(bytes: &[u8]) -> String {
    bytes.iter().rev().fold("0x".into(), |text, byte| format!("{text}{byte:02x}"))
}

/// SMBus's packet error code: a CRC of the addresses and bytes, with x⁸ + x² + x + 1.
fn packet_error_code(messages: &[Request], contents: &[Vec<u8>]) -> u8 {
    let bytes =
        messages.iter().zip(contents).flat_map(|(request, bytes)| [vec![request.address_byte()], bytes.clone()]);
    let shift = |crc: u8, _| crc << 1 ^ if crc < 0x80 { 0 } else { 0x07 };
    bytes.flatten().fold(0, |crc, byte| (0..8).fold(crc ^ byte, shift))
}

/// An error is a [`Nack`], or an answer that the tool would reject.
pub async fn send(transfer: &Transfer, i2c: &Master) -> Result<Vec<Output>> {
    let output = match (&transfer.update, &transfer.messages[..]) {
        (Some(how), [Request { address, payload: Payload::Write(bytes), .. }]) => {
            Vec::from_iter(update(how, *address, bytes.clone(), transfer.pec, i2c).await?.map(Output::Line))
        }
        _ => show(transfer, exchange(transfer, i2c).await?),
    };
    Ok(if transfer.is_quiet { Vec::new() } else { output })
}

async fn update(how: &Update, address: u8, mut bytes: Vec<u8>, pec: bool, i2c: &Master) -> Result<Option<String>> {
    let pointer = bytes[..how.value.start].to_vec();
    let read = async || match pointer.is_empty() {
        true => i2c.read(address, how.value.len()).await,
        false => i2c.write_read(address, &pointer, how.value.len()).await,
    };
    if let Some(mask) = &how.mask {
        let old = read().await?;
        let bits = bytes[how.value.clone()].iter_mut().zip(mask).zip(old);
        bits.for_each(|((new, mask), old)| *new = *new & mask | old & !mask);
    }
    let written = number(&bytes[how.value.clone()]);
    exchange(
        &Transfer { messages: vec![Request::new(address, Payload::Write(bytes))], pec, ..Transfer::default() },
        i2c,
    )
    .await?;
    if !how.reads_back {
        return Ok(None);
    }
    Ok(Some(match read().await.map(|found| number(&found)) {
        Ok(found) if found == written => format!("Value {written} written, readback matched"),
        Ok(found) => format!("Warning - data mismatch - wrote {written}, read back {found}"),
        Err(_) => "Warning - readback failed".into(),
    }))
}

/// Returns each message's bytes.
async fn exchange(Transfer { messages, pec, shown, .. }: &Transfer, i2c: &Master) -> Result<Vec<Vec<u8>>> {
    let mut contents: Vec<Vec<u8>> = messages.iter().map(Request::first_contents).collect();
    let last = messages.len() - 1;
    if *pec {
        let code = packet_error_code(messages, &contents);
        contents[last].push(code);
    }
    if messages.iter().all(Request::is_plain) {
        let operations = messages.iter().zip(&mut contents).map(|(request, bytes)| match request.payload {
            Payload::Write(_) => Operation::Write(request.address, bytes),
            _ => Operation::Read(request.address, bytes),
        });
        i2c.transfer(&mut operations.collect::<Vec<_>>()).await?;
    } else {
        let counts = if *shown == Shown::SmbusBlock { 1..=LONGEST_BLOCK } else { 0..=255 };
        i2c.framed(async || {
            for (index, (request, bytes)) in messages.iter().zip(&mut contents).enumerate() {
                spell_out(request, bytes, |count| counts.contains(&count), index == last, i2c).await?;
            }
            Ok(())
        })
        .await?;
        let count = contents[last].first().copied().unwrap_or_default();
        ensure!(
            counts.contains(&count.into()),
            "the chip gives {count} as the length of an SMBus block, which must be 1 to {LONGEST_BLOCK}"
        );
    }
    if *pec {
        let (found, expected) = (contents[last].pop().unwrap_or_default(), packet_error_code(messages, &contents));
        ensure!(
            found == expected,
            "the chip's packet error code is {found:#04x}, not {expected:#04x}; does it have PEC?"
        );
    }
    Ok(contents)
}

/// Sends a message that [`Master::transfer`] has no form for. A block's `bytes` grow by the count that is its first.
async fn spell_out(
    request: &Request,
    bytes: &mut Vec<u8>,
    is_good_count: impl Fn(usize) -> bool,
    is_last: bool,
    i2c: &Master,
) -> Result<(), Nack> {
    let (address, has) = (request.address, |modifier| request.modifiers.contains(modifier));
    if !has('s') {
        i2c.start().await;
        if !i2c.write_byte(request.address_byte() ^ u8::from(has('t'))).await && !has('i') {
            return Err(Nack::Address(address));
        }
    }
    let mut index = 0;
    while index < bytes.len() {
        if let Payload::Write(_) = request.payload {
            if !i2c.write_byte(bytes[index]).await && !has('i') {
                return Err(Nack::Data { address, index });
            }
        } else {
            bytes[index] = i2c.bits(0xff, 8).await as u8;
            if request.payload == Payload::Block && index == 0 {
                let count = usize::from(bytes[0]);
                bytes.resize(if is_good_count(count) { bytes.len() + count } else { 1 }, 0);
            }
            if !has('n') {
                i2c.bits((index + 1 == bytes.len()).into(), 1).await;
            }
        }
        index += 1;
    }
    if has('p') && !is_last {
        i2c.stop().await;
    }
    Ok(())
}

fn show(transfer: &Transfer, contents: Vec<Vec<u8>>) -> Vec<Output> {
    let show = |(index, (request, bytes)): (usize, (&Request, Vec<u8>))| {
        let is_write = matches!(request.payload, Payload::Write(_));
        Some(Output::Line(match transfer.shown {
            Shown::Verbose => {
                let (direction, length) = (if is_write { "write" } else { "read" }, bytes.len());
                let buffer = if bytes.is_empty() { String::new() } else { format!(", buf {}", hex(&bytes)) };
                format!("msg {index}: addr {:#04x}, {direction}, len {length}{buffer}", request.address)
            }
            _ if is_write || bytes.is_empty() => return None,
            Shown::Bytes => hex(&bytes),
            Shown::Word => number(&bytes),
            Shown::SmbusBlock => hex(&bytes[1..]),
            Shown::Raw => return Some(Output::Raw(bytes)),
        }))
    };
    transfer.messages.iter().zip(contents).enumerate().filter_map(show).collect()
}
