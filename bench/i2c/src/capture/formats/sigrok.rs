//! sigrok's session files: a zip of `metadata` and chunks of packed samples.

use super::binary::{KNOWN_ZIPS, LARGEST_UNPACKED};
use super::timebase::{self, Timebase};
use super::{Channel, LevelReader, Sample, SampleSink, Source};
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::{LONGEST_LINE, Lines, quote};
use std::collections::BTreeMap;
use std::io::{BufReader, ErrorKind, Read, Seek};
use zip::ZipArchive;
use zip::read::read_zipfile_from_stream;

/// The most bytes in one sample.
const WIDEST_SAMPLE: usize = 16;
const BLOCK_SAMPLES: usize = 1 << 14;

enum Archive<'a> {
    Whole(ZipArchive<BufReader<&'a mut dyn Source>>),
    /// It has lost the directory at its end, so members can only be taken as they come.
    Cut(BufReader<&'a mut dyn Source>),
}

impl<'a> Archive<'a> {
    fn open(source: &'a mut dyn Source) -> Result<Self> {
        let is_whole = ZipArchive::new(BufReader::new(&mut *source)).is_ok();
        let source = BufReader::new(source);
        Ok(if is_whole { Self::Whole(ZipArchive::new(source)?) } else { Self::Cut(source) })
    }

    /// Unpacks each member that `rank` gives a place, in that order.
    fn unpack(
        &mut self,
        rank: impl Fn(&str) -> Option<u64>,
        mut take: impl FnMut(&mut dyn Read) -> Result<()>,
    ) -> Result<()> {
        let mut total = 0_u64;
        let mut admit = |size: u64| {
            total = total.saturating_add(size);
            ensure!(total <= LARGEST_UNPACKED, "it unpacks to more than the limit of {} GiB", LARGEST_UNPACKED >> 30);
            Ok(())
        };
        match self {
            Self::Whole(zip) => {
                let mut members = Vec::new();
                for index in 0..zip.len() {
                    let member = zip.by_index_raw(index)?;
                    if let Some(place) = rank(&String::from_utf8_lossy(member.name_raw())) {
                        admit(member.size())?;
                        members.push((place, index, member.size()));
                    }
                }
                members.sort_unstable();
                // Joining the chunks on either side of a lost one would make up traffic.
                if let Some([(before, ..), (after, ..)]) = members.windows(2).find(|pair| pair[1].0 - pair[0].0 > 1) {
                    bail!("the samples between chunks {before} and {after} are missing");
                }
                // One byte more reaches the end, where the checksum is compared.
                members.into_iter().try_for_each(|(_, index, size)| take(&mut zip.by_index(index)?.take(size + 1)))
            }
            Self::Cut(source) => {
                source.rewind()?;
                while let Ok(Some(mut member)) = read_zipfile_from_stream(source) {
                    let size = member.size();
                    admit(size)?;
                    if rank(&String::from_utf8_lossy(member.name_raw())).is_some() {
                        take(&mut (&mut member).take(size))?;
                    }
                }
                Ok(())
            }
        }
    }
}

pub struct Session<'a> {
    name: String,
    archive: Archive<'a>,
    /// The name of the only chunk, or of each before its `-N`.
    stem: String,
    sample_bytes: usize,
    rate: Option<f64>,
    channels: Vec<Channel>,
    /// Each channel's bit in a sample.
    bits: Vec<usize>,
}

/// The first value of each key, so those of the first device.
fn read_metadata(archive: &mut Archive<'_>) -> Result<BTreeMap<String, String>> {
    let mut values = BTreeMap::new();
    archive.unpack(
        |name| (name == "metadata").then_some(0),
        |member| {
            let mut lines = Lines::new("metadata", member.take(LONGEST_LINE as u64))?;
            while let Some(line) = lines.next()? {
                if let Some((key, value)) = line.text.split_once('=') {
                    values.entry(key.trim().to_owned()).or_insert_with(|| value.trim().to_owned());
                }
            }
            Ok(())
        },
    )?;
    match archive {
        _ if !values.is_empty() => Ok(values),
        Archive::Cut(_) => bail!("the zip is damaged, or cut short before sigrok's metadata"),
        Archive::Whole(zip) => match KNOWN_ZIPS.iter().find(|(member, _)| zip.index_for_name(member).is_some()) {
            Some((_, what)) => bail!("this zip is no sigrok session, but {what}"),
            None => bail!("this zip is no sigrok session; unpack it, and give the capture that it holds"),
        },
    }
}

impl<'a> Session<'a> {
    pub fn open(name: &str, source: &'a mut dyn Source) -> Result<Self> {
        Archive::open(source).and_then(|archive| Self::new(name, archive)).with_context(|| name.to_owned())
    }

    fn new(name: &str, mut archive: Archive<'a>) -> Result<Self> {
        let metadata = read_metadata(&mut archive)?;
        let stem = metadata.get("capturefile").context("the session has no logic channels")?.clone();
        let size = metadata.get("unitsize").map_or("", String::as_str);
        let sample_bytes = size.parse().ok().filter(|size| (1..=WIDEST_SAMPLE).contains(size));
        let sample_bytes: usize =
            sample_bytes.with_context(|| format!("unitsize must be from 1 to {WIDEST_SAMPLE}, not {}", quote(size)))?;
        let rate = metadata.get("samplerate").and_then(|rate| timebase::parse_rate(rate).ok());
        let (channels, bits) = (0..8 * sample_bytes)
            .filter_map(|bit| Some((Channel::called(metadata.get(&format!("probe{}", bit + 1))?), bit)))
            .unzip();
        Ok(Self { name: name.into(), archive, stem, sample_bytes, rate, channels, bits })
    }
}

impl LevelReader for Session<'_> {
    fn channels(&self) -> &[Channel] {
        &self.channels
    }

    fn timebase(&self) -> Timebase {
        Timebase::Samples(self.rate)
    }

    fn read(self: Box<Self>, picks: &[usize], sink: &mut SampleSink<'_>) -> Result<Vec<String>> {
        let Self { name, mut archive, stem, sample_bytes, bits, .. } = *self;
        let is_cut = matches!(archive, Archive::Cut(_));
        let rank = |member: &str| match member.strip_prefix(&stem)? {
            "" => Some(0),
            suffix => suffix.strip_prefix('-')?.parse().ok(),
        };
        let picked =
            |sample: u128| picks.iter().rev().fold(0, |all, &pick| all << 1 | (sample >> bits[pick]) as u32 & 1);
        // A sample may straddle two reads, so `filled` bytes are carried over.
        let (mut block, mut filled) = (vec![0; BLOCK_SAMPLES * sample_bytes], 0);
        let (mut count, mut last) = (0_u64, None);
        let read_chunk = |chunk: &mut dyn Read| loop {
            filled += match chunk.read(&mut block[filled..]) {
                Ok(0) => return Ok(()),
                Ok(size) => size,
                Err(error) if error.kind() == ErrorKind::Interrupted => continue,
                Err(_) if is_cut => return Ok(()),
                Err(error) => bail!("the samples are damaged: {error}"),
            };
            for bytes in block[..filled].chunks_exact(sample_bytes) {
                let sample = bytes.iter().rev().fold(0, |sample, &byte| sample << 8 | u128::from(byte));
                if last.replace(sample) != Some(sample) {
                    sink(Sample::known(count as f64, picked(sample)))?;
                }
                count += 1;
            }
            block.copy_within(filled - filled % sample_bytes..filled, 0);
            filled %= sample_bytes;
        };
        archive.unpack(rank, read_chunk).with_context(|| name.clone())?;
        Ok(Vec::from_iter(is_cut.then(|| format!("{name}: the zip is cut short after {count} samples"))))
    }
}
