//! GTKWave's Fast Signal Trace, which Verilator, Icarus, GHDL and NVC write.
//!
//! `fst-reader` is not used: it holds each block in memory, and panics or allocates without limit on a damaged file.

mod bytes;
mod changes;
mod hierarchy;

use super::signals::Values;
use super::timebase::{Order, Timebase};
use super::{Channel, LevelReader, SampleSink, Source};
use anyhow::{Context, Result, anyhow, bail, ensure};
use bytes::{Numbers, Stream, damaged, part};
use changes::{Changes, SIGNED_INDEX};
use std::cell::RefCell;
use std::io::{self, ErrorKind, SeekFrom};
use std::ops::Range;

/// The kind and the length of the first block.
pub const MAGIC: [u8; 9] = [0, 0, 0, 0, 0, 0, 0, 1, 0x49];
const TIMESCALE_PLACE: u64 = 73;

const CHANGES: [u8; 3] = [1, 5, SIGNED_INDEX];
const BLACKOUTS: u8 = 2;
const WIDTHS: u8 = 3;
const NAMES_IN_GZIP: u8 = 4;
const NAMES_IN_LZ4: u8 = 6;
const NAMES_IN_LZ4_TWICE: u8 = 7;

struct Block {
    kind: u8,
    body: Range<u64>,
}

struct File<'a> {
    source: RefCell<&'a mut dyn Source>,
    size: u64,
}

impl File<'_> {
    /// Up to the first that is not whole.
    fn blocks(&self) -> impl Iterator<Item = Block> {
        let mut start = 0_u64;
        std::iter::from_fn(move || {
            let mut head = part(&self.source, start..start + 9);
            let (kind, length) = (head.byte().ok()?, head.word().ok()?);
            let body = start + 9..(start + 1).checked_add(length).filter(|end| length >= 8 && *end <= self.size)?;
            start = body.end;
            Some(Block { kind, body })
        })
    }

    fn find(&self, kinds: &[u8]) -> Option<(Block, Stream<'_>)> {
        let block = self.blocks().find(|block| kinds.contains(&block.kind))?;
        let body = part(&self.source, block.body.clone());
        Some((block, body))
    }

    fn names(&self) -> Result<Stream<'_>> {
        let Some((block, mut packed)) = self.find(&[NAMES_IN_GZIP, NAMES_IN_LZ4, NAMES_IN_LZ4_TWICE]) else {
            bail!("the FST is cut short before its names; the simulator writes them as it closes the file");
        };
        let _unpacked_size = packed.word()?;
        Ok(match block.kind {
            NAMES_IN_GZIP => bytes::stream(flate2::bufread::GzDecoder::new(packed)),
            NAMES_IN_LZ4 => bytes::lz4(packed),
            _ => packed.varint().map(|_| bytes::lz4(bytes::lz4(packed)))?,
        })
    }

    /// Where a signal is among a block's first values.
    fn frame_offset(&self, signal: u64) -> io::Result<u64> {
        let (block, mut packed) = self.find(&[WIDTHS]).ok_or_else(|| damaged("it has no widths"))?;
        let (size, _signals) = (packed.word()?, packed.word()?);
        let mut widths = bytes::zlib(packed, size != block.body.end - block.body.start - 16);
        // A real has no width and takes 8 bytes, and a string the greatest and takes none.
        let bytes = |width| if width == 0 { 8 } else { width % u64::from(u32::MAX) };
        let offset =
            (0..signal).try_fold(0, |sum: u64, _| widths.varint().map(|width| sum.saturating_add(bytes(width))))?;
        if widths.varint()? == 1 { Ok(offset) } else { Err(damaged("a signal has two widths")) }
    }

    /// When recording was turned off or on, and whether off.
    fn blackouts(&self) -> impl Iterator<Item = (u64, bool)> {
        let (mut entries, mut time) = (self.find(&[BLACKOUTS]).map(|(_, entries)| entries), 0_u64);
        let _count = entries.as_mut().map(Numbers::varint);
        std::iter::from_fn(move || {
            let entries = entries.as_mut()?;
            let is_off = entries.byte().ok()? == 0;
            time = time.saturating_add(entries.varint().ok()?);
            Some((time, is_off))
        })
    }
}

pub struct Trace<'a> {
    name: String,
    file: File<'a>,
    unit: f64,
    channels: Vec<Channel>,
    /// The number of each channel's signal.
    signals: Vec<u64>,
}

fn explain(name: &str, error: anyhow::Error) -> anyhow::Error {
    match error.downcast_ref::<io::Error>().map(io::Error::kind) {
        Some(ErrorKind::UnexpectedEof) => anyhow!("{name}: the FST is damaged: a block ends too soon"),
        Some(ErrorKind::InvalidData | ErrorKind::InvalidInput) => error.context(format!("{name}: the FST is damaged")),
        _ => error.context(name.to_owned()),
    }
}

impl<'a> Trace<'a> {
    pub fn open(name: &str, source: &'a mut dyn Source) -> Result<Self> {
        let size = source.seek(SeekFrom::End(0)).with_context(|| format!("cannot read {name}"))?;
        let file = File { source: RefCell::new(source), size };
        let read = || {
            let (hierarchy, signals) = hierarchy::read(file.names()?)?;
            let exponent = part(&file.source, TIMESCALE_PLACE..size).byte()? as i8;
            ensure!((-21..=2).contains(&exponent), "a timescale of 1e{exponent} s is beyond those of an FST");
            Ok((hierarchy.channels, signals, 10_f64.powi(exponent.into())))
        };
        let (channels, signals, unit) = read().map_err(|error| explain(name, error))?;
        Ok(Self { name: name.into(), file, unit, channels, signals })
    }

    fn read_signals(&self, signals: &[u64], sink: &mut SampleSink<'_>) -> Result<()> {
        let (mut values, mut now, mut order) = (Values::of(signals.len()), None, Order::default());
        // The changes at one time count together.
        let mut go_to = |time: u64, values: &Values| match now.replace(order.check(time as f64)?) {
            Some(last) if last < time as f64 => sink(values.at(last)),
            _ => Ok(()),
        };
        let mut blackouts = self.file.blackouts().peekable();
        let mut advance = |time: u64, values: &mut Values| {
            while let Some((turned, is_off)) = blackouts.next_if(|(turned, _)| *turned <= time) {
                go_to(turned, values)?;
                values.hide(is_off);
            }
            go_to(time, values)
        };
        for (index, block) in self.file.blocks().filter(|block| CHANGES.contains(&block.kind)).enumerate() {
            let changes = Changes::open(&self.file.source, &block)?;
            if index == 0 {
                advance(changes.start_time, &mut values)?;
                for (bit, signal) in signals.iter().enumerate() {
                    values.set(bit, changes.first_value(self.file.frame_offset(*signal)?)?);
                }
            }
            changes.read(signals, |time, bit, value| advance(time, &mut values).map(|()| values.set(bit, value)))?;
        }
        advance(u64::MAX, &mut values)
    }
}

impl LevelReader for Trace<'_> {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn timebase(&self) -> Timebase {
        Timebase::Units(Some(self.unit))
    }

    fn read(self: Box<Self>, picks: &[usize], sink: &mut SampleSink<'_>) -> Result<Vec<String>> {
        let signals: Vec<u64> = picks.iter().map(|&pick| self.signals[pick]).collect();
        self.read_signals(&signals, sink).map(|()| Vec::new()).map_err(|error| explain(&self.name, error))
    }
}
