//! Finds SCL and SDA among a capture's channels: by flag, by name, or by behaviour.

use super::cleaning::{Cleaner, Tolerance};
use super::formats::{Channel, Sample, SampleSink};
use super::framer::Framer;
use super::{Hints, names};
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::quote;

/// Every pair of this many channels can be tried at once.
const MOST_TRIED: usize = 32;
/// How many changes show what a pair of channels is like.
const HEAD_CHANGES: usize = 1 << 14;
const LINES: [&str; 2] = ["scl", "sda"];

/// Reads some channels once. Returns warnings.
pub type Pass<'a> = &'a dyn Fn(&[usize], &mut SampleSink<'_>) -> Result<Vec<String>>;

/// A pair's first changes. An error only ends them, and is reported when the whole file is read.
pub fn head(pair: [usize; 2], pass: Pass<'_>) -> Vec<Sample> {
    let mut head: Vec<Sample> = Vec::new();
    let _ = pass(&pair, &mut |sample| {
        let is_change = head.last().is_none_or(|last| (last.high, last.unknown) != (sample.high, sample.unknown));
        head.extend(is_change.then_some(sample));
        ensure!(head.len() < HEAD_CHANGES, "that is enough");
        Ok(())
    });
    head
}

/// The channels of SCL and SDA, and a sentence that says why. `unit` is the seconds in one of the file's.
pub fn choose(
    file: &str,
    (channels, unit): (&[Channel], Option<f64>),
    hints: &Hints,
    pass: Pass<'_>,
    is_bus: &dyn Fn([usize; 2]) -> bool,
) -> Result<([usize; 2], String)> {
    ensure!(channels.len() >= 2, "{file}: I²C needs two one-bit channels, and this has {}", channels.len());
    let given = [hints.scl.as_deref(), hints.sda.as_deref()];
    let [scl, sda] = [0, 1].map(|line| candidates(channels, LINES[line], given[line]).with_context(|| file.to_owned()));
    let (scl, sda) = (scl?, sda?);
    let describe = |[scl, sda]: [usize; 2]| {
        format!("SCL is {} and SDA is {}", quote(channels[scl].name()), quote(channels[sda].name()))
    };
    let search = |scl: &[usize], sda: &[usize]| {
        buses(pass, unit, scl, sda).map(|pairs| pairs.map(|all| best_named(channels, all)))
    };
    if let (&[scl], &[sda]) = (&scl[..], &sda[..]) {
        ensure!(scl != sda, "{file}: SCL and SDA cannot both be {}; give --scl and --sda", quote(channels[scl].name()));
        // A name can mislead, as when the probes were swapped.
        let others = |line: usize, named| if given[line].is_some() { vec![named] } else { stand_ins(channels) };
        if given.contains(&None)
            && !is_bus([scl, sda])
            && let Ok(Some(&[pair])) = search(&others(0, scl), &others(1, sda)).as_ref().map(Option::as_deref)
            && pair != [scl, sda]
        {
            return Ok((
                pair,
                format!("{}, by behaviour, since no byte is seen if {}", describe(pair), describe([scl, sda])),
            ));
        }
        return Ok(([scl, sda], format!("{}, by name", describe([scl, sda]))));
    }

    let advice = format!("choose with --scl and --sda from {}", list(channels));
    match search(&scl, &sda)?.as_deref() {
        None => bail!("{file}: more than {MOST_TRIED} channels could be SCL or SDA; {advice}"),
        Some([]) => bail!("{file}: names do not tell SCL and SDA, and no two channels behave like them; {advice}"),
        Some([pair]) => Ok((*pair, format!("{}, by behaviour", describe(*pair)))),
        Some([first, second, ..]) => bail!(
            "{file}: more than one pair of channels carries I²C: either {}, or {}; {advice}",
            describe(*first),
            describe(*second)
        ),
    }
}

/// All channels or, of too many, those with a line's name anywhere in theirs.
fn stand_ins(channels: &[Channel]) -> Vec<usize> {
    let is_related = |path: &String| LINES.iter().any(|line| path.to_lowercase().contains(line));
    (0..channels.len())
        .filter(|&index| channels.len() <= MOST_TRIED || channels[index].paths.iter().any(is_related))
        .collect()
}

/// The pairs whose names are most like those of the lines themselves.
fn best_named(channels: &[Channel], mut pairs: Vec<[usize; 2]>) -> Vec<[usize; 2]> {
    let rank = |pair: &[usize; 2]| -> u8 {
        let of_line =
            |line: usize| channels[pair[line]].paths.iter().filter_map(|path| names::rank(path, LINES[line])).min();
        (0..2).map(|line| of_line(line).unwrap_or(3)).sum()
    };
    let best = pairs.iter().map(rank).min();
    pairs.retain(|pair| Some(rank(pair)) == best);
    pairs
}

/// The channels that may be `line`: the one given, or those with such a name, or else all.
fn candidates(channels: &[Channel], line: &str, given: Option<&str>) -> Result<Vec<usize>> {
    let Some(given) = given else {
        let named = outermost(channels, |path| names::rank(path, line).is_some());
        return Ok(if named.is_empty() { (0..channels.len()).collect() } else { named });
    };
    let wanted = given.trim().to_lowercase();
    let spellings = [wanted.clone(), format!("channel {wanted}"), format!("d{wanted}")];
    let is_called = |path: &str, name: &str| path.strip_suffix(name).is_some_and(|s| s.is_empty() || s.ends_with('.'));
    let found = spellings
        .iter()
        .map(|name| outermost(channels, |path| is_called(&path.to_lowercase(), name)))
        .find(|f| !f.is_empty());
    match found.as_deref() {
        Some([only]) => Ok(vec![*only]),
        Some(several) => {
            let several: Vec<Channel> = several.iter().map(|&index| channels[index].clone()).collect();
            bail!("--{line} {} fits several channels: {}", quote(given), list(&several))
        }
        None => bail!("--{line}: no channel is called {}; choose from {}", quote(given), list(channels)),
    }
}

/// Of the channels with a path that `fits`, those nearest the top of the hierarchy.
fn outermost(channels: &[Channel], fits: impl Fn(&str) -> bool) -> Vec<usize> {
    let depth =
        |channel: &Channel| channel.paths.iter().filter(|path| fits(path)).map(|path| path.matches('.').count()).min();
    let depths: Vec<Option<usize>> = channels.iter().map(depth).collect();
    let least = depths.iter().flatten().min().copied();
    (0..channels.len()).filter(|&index| least.is_some() && depths[index] == least).collect()
}

fn list(channels: &[Channel]) -> String {
    let names: Vec<String> = channels.iter().take(MOST_TRIED).map(|channel| quote(channel.name())).collect();
    format!("{}{}", names.join(", "), if channels.len() > names.len() { ", …" } else { "" })
}

/// Decodes two channels as if they were a bus.
struct Trial {
    pair: [usize; 2],
    /// Their places in a sample.
    bits: [usize; 2],
    cleaner: Cleaner,
    framer: Framer,
}

impl Trial {
    /// `None` is the end.
    fn step(&mut self, sample: Option<Sample>) -> Result<()> {
        let pick = |all: u32| all >> self.bits[0] & 1 | (all >> self.bits[1] & 1) << 1;
        let mut take = |levels| {
            self.framer.step(levels);
            Ok(())
        };
        match sample {
            Some(Sample { time, high, unknown }) => {
                self.cleaner.add(Sample { time, high: pick(high), unknown: pick(unknown) }, &mut take)
            }
            None => self.cleaner.finish(&mut take),
        }
    }

    /// Another signal can fit a true clock now and then, by chance.
    fn outdoes(&self, other: &Self) -> bool {
        self.pair.iter().any(|channel| other.pair.contains(channel))
            && self.framer.whole_messages > 4 * other.framer.whole_messages
    }
}

/// The pairs on which most messages end after a whole byte, or `None` if there are too many to try.
fn buses(pass: Pass<'_>, unit: Option<f64>, scl: &[usize], sda: &[usize]) -> Result<Option<Vec<[usize; 2]>>> {
    let mut tried = [scl, sda].concat();
    tried.sort_unstable();
    tried.dedup();
    if tried.len() > MOST_TRIED {
        return Ok(None);
    }
    let attempt = |tolerance: Tolerance| -> Result<Vec<[usize; 2]>> {
        let trial = |pair: [usize; 2]| {
            let bits = pair.map(|channel| tried.partition_point(|&other| other < channel));
            Trial { pair, bits, cleaner: Cleaner::new(tolerance), framer: Framer::default() }
        };
        let pairs = scl.iter().flat_map(|&scl| sda.iter().filter(move |&&sda| sda != scl).map(move |&sda| [scl, sda]));
        let (mut trials, mut last) = (pairs.map(trial).collect::<Vec<_>>(), None::<Sample>);
        pass(&tried, &mut |sample| {
            let changed = last
                .replace(sample)
                .map_or(u32::MAX, |last| (last.high ^ sample.high) | (last.unknown ^ sample.unknown));
            let sample = Some(Sample { time: sample.time * unit.unwrap_or(1.0), ..sample });
            let is_affected = |trial: &&mut Trial| trial.bits.iter().any(|bit| changed >> bit & 1 == 1);
            if changed == 0 {
                Ok(())
            } else {
                trials.iter_mut().filter(is_affected).try_for_each(|trial| trial.step(sample))
            }
        })?;
        trials.iter_mut().try_for_each(|trial| trial.step(None))?;
        trials.retain(|trial| trial.framer.whole_messages > trial.framer.broken_bytes);
        Ok(trials
            .iter()
            .filter(|trial| !trials.iter().any(|other| other.outdoes(trial)))
            .map(|trial| trial.pair)
            .collect())
    };
    // The filters would hide a very fast bus, and their lack a noisy one.
    let unfiltered = attempt(Tolerance::default())?;
    Ok(Some(if unfiltered.is_empty() && unit.is_some() { attempt(Tolerance::USUAL)? } else { unfiltered }))
}
