//! An FST's scopes and signals.

use super::bytes::{Numbers, Stream, damaged};
use crate::capture::formats::signals::Hierarchy;
use anyhow::Result;
use neckboard_core::input::LONGEST_LINE;
use std::collections::HashMap;
use std::io::{self, BufRead, Read};

const ATTRIBUTE: u8 = 252;
const ATTRIBUTE_END: u8 = 253;
const SCOPE: u8 = 254;
const SCOPE_END: u8 = 255;
/// The kinds of signal that are no levels: events, reals and strings.
const OTHER_KINDS: [u8; 6] = [0, 3, 4, 20, 21, 29];

fn text(entries: &mut Stream<'_>) -> io::Result<String> {
    let mut bytes = Vec::new();
    entries.take(LONGEST_LINE as u64).read_until(0, &mut bytes)?;
    bytes.pop_if(|end| *end == 0).ok_or_else(|| damaged("a name has no end"))?;
    Ok(String::from_utf8_lossy(&bytes).replace(' ', ""))
}

/// Also returns the number of each channel's signal, from 0.
pub fn read(mut entries: Stream<'_>) -> Result<(Hierarchy, Vec<u64>)> {
    let (mut hierarchy, mut channels, mut signals, mut count) = (Hierarchy::default(), HashMap::new(), Vec::new(), 0);
    while !entries.is_over()? {
        hierarchy.admit("")?;
        match entries.byte()? {
            SCOPE => {
                let (_kind, name, _module) = (entries.byte()?, text(&mut entries)?, text(&mut entries)?);
                hierarchy.enter(&name)?;
            }
            SCOPE_END => hierarchy.leave(),
            ATTRIBUTE => drop((entries.skip_bytes(2)?, text(&mut entries)?, entries.varint()?)),
            ATTRIBUTE_END => {}
            kind => {
                let (_direction, name, width) = (entries.byte()?, text(&mut entries)?, entries.varint()?);
                // Another name for a signal has its number, from 1.
                let signal = entries.varint()?.checked_sub(1).unwrap_or_else(|| (count, count += 1).0);
                if width == 1 && !OTHER_KINDS.contains(&kind) {
                    let channel = hierarchy.declare(&name, channels.get(&signal).copied())?;
                    signals.extend(channels.insert(signal, channel).is_none().then_some(signal));
                }
            }
        }
    }
    Ok((hierarchy, signals))
}
