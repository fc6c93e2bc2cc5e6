//! A block of an FST's value changes: first values, a stream for each signal, their index, and the times.

use super::Block;
use super::bytes::{self, Numbers, Stream, damaged, part};
use crate::capture::formats::Source;
use anyhow::Result;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::ops::Range;

/// The kind of block whose index has signed numbers.
pub const SIGNED_INDEX: u8 = 8;

/// A signal's next change.
struct Cursor<'a> {
    changes: Stream<'a>,
    /// Its place among the block's times, and its value.
    next: Option<(u64, char)>,
}

impl Cursor<'_> {
    fn advance(&mut self, from: u64) -> io::Result<()> {
        self.next = match self.changes.is_over()? {
            true => None,
            false => Some(match self.changes.varint()? {
                code if code & 1 == 0 => (from.saturating_add(code >> 2), if code & 2 == 0 { '0' } else { '1' }),
                code => (from.saturating_add(code >> 4), b"xzhuwl-?"[(code >> 1 & 7) as usize].into()),
            }),
        };
        Ok(())
    }
}

pub struct Changes<'a, 'b> {
    file: &'a RefCell<&'b mut dyn Source>,
    pub start_time: u64,
    /// The first values, a byte to a bit, and whether they are compressed.
    frame: (Range<u64>, bool),
    /// Where the signals' streams are. The first byte says how they are compressed.
    streams: Range<u64>,
    index: Range<u64>,
    has_signed_index: bool,
    times: (Range<u64>, bool),
}

impl<'a, 'b> Changes<'a, 'b> {
    pub fn open(file: &'a RefCell<&'b mut dyn Source>, Block { kind, body }: &Block) -> io::Result<Self> {
        let within = |place: Option<u64>| {
            place.filter(|place| body.contains(place)).ok_or_else(|| damaged("a length reaches outside its block"))
        };
        let mut head = part(file, body.clone());
        let (start_time, _end_time, _memory) = (head.word()?, head.word()?, head.word()?);
        let [unpacked, packed, signals] = [head.sized_varint()?, head.sized_varint()?, head.sized_varint()?];
        let frame_start = body.start + 24 + unpacked.1 + packed.1 + signals.1;
        let frame_end = within(frame_start.checked_add(packed.0))?;
        let streams_start = frame_end + part(file, frame_end..body.end).sized_varint()?.1;

        let times_end = within(body.end.checked_sub(24))?;
        let mut tail = part(file, times_end..body.end);
        let (times_unpacked, times_packed) = (tail.word()?, tail.word()?);
        let times_start = within(times_end.checked_sub(times_packed))?;
        let index_end = within(times_start.checked_sub(8))?;
        let index_start = within(index_end.checked_sub(part(file, index_end..times_start).word()?))?;
        Ok(Self {
            file,
            start_time,
            frame: (frame_start..frame_end, unpacked.0 != packed.0),
            streams: streams_start..index_start,
            index: index_start..index_end,
            has_signed_index: *kind == SIGNED_INDEX,
            times: (times_start..times_end, times_unpacked != times_packed),
        })
    }

    /// The value that a signal begins with, given how many bytes those before it take.
    pub fn first_value(&self, offset: u64) -> io::Result<char> {
        let mut frame = bytes::zlib(part(self.file, self.frame.0.clone()), self.frame.1);
        frame.skip_bytes(offset)?;
        Ok(frame.byte()?.to_ascii_lowercase().into())
    }

    /// Where the stream of each of `signals` is, if it changes in this block.
    fn locate(&self, signals: &[u64]) -> io::Result<Vec<Option<Range<u64>>>> {
        // Signals that change alike share a stream.
        let (mut starts, mut aliases) = (BTreeMap::new(), BTreeMap::new());
        let (mut index, mut signal, mut offset, mut alias) =
            (part(self.file, self.index.clone()), 0_u64, self.streams.start, 0);
        while !index.is_over()? {
            let (code, size) = index.sized_varint()?;
            let unused_bits = 64_u64.saturating_sub(7 * size);
            let step = match (code & 1, self.has_signed_index) {
                (0, false) if code == 0 => (index.varint()? as i64).wrapping_neg(),
                (0, _) => {
                    signal = signal.saturating_add(code >> 1);
                    continue;
                }
                (_, false) => (code >> 1) as i64,
                (_, true) => (code << unused_bits) as i64 >> unused_bits >> 1,
            };
            if step > 0 {
                offset = offset.saturating_add(step as u64).min(self.streams.end);
                starts.insert(signal, offset);
            } else {
                alias = step.unsigned_abs().checked_sub(1).unwrap_or(alias);
                aliases.insert(signal, alias);
            }
            signal = signal.saturating_add(1);
        }
        let locate = |signal: &u64| {
            let owner = aliases.get(signal).unwrap_or(signal);
            Some(*starts.get(owner)?..starts.range(owner..).nth(1).map_or(self.streams.end, |(_, next)| *next))
        };
        Ok(signals.iter().map(locate).collect())
    }

    fn cursor(&self, range: Range<u64>) -> io::Result<Cursor<'a>> {
        let mut packed = part(self.file, range);
        let changes = match (packed.varint()?, part(self.file, self.streams.clone()).byte()?) {
            (0, _) => packed,
            (_, b'4') => bytes::lz4(packed),
            (_, b'F') => bytes::fastlz(packed),
            _ => bytes::zlib(packed, true),
        };
        let mut cursor = Cursor { changes, next: None };
        cursor.advance(0).map(|()| cursor)
    }

    /// Gives `sink` the time of each change, the place of its signal in `signals`, and its value.
    pub fn read(&self, signals: &[u64], mut sink: impl FnMut(u64, usize, char) -> Result<()>) -> Result<()> {
        let mut cursors = Vec::new();
        for (bit, range) in self.locate(signals)?.into_iter().enumerate() {
            cursors.extend(range.map(|range| self.cursor(range)).transpose()?.map(|cursor| (bit, cursor)));
        }
        let (mut steps, mut time, mut steps_taken) =
            (bytes::zlib(part(self.file, self.times.0.clone()), self.times.1), 0_u64, 0);
        while let Some((bit, cursor)) =
            cursors.iter_mut().filter(|(_, at)| at.next.is_some()).min_by_key(|(_, at)| at.next)
            && let Some((place, value)) = cursor.next
        {
            while steps_taken <= place {
                (time, steps_taken) = (time.saturating_add(steps.varint()?), steps_taken + 1);
            }
            sink(time, *bit, value)?;
            cursor.advance(place)?;
        }
        Ok(())
    }
}
