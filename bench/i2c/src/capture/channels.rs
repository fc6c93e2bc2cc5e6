//! Finds SCL and SDA among a capture's channels: by flag, by name, or by behaviour.

use super::Hints;
use super::formats::{Channel, LevelReader};
use super::framer::{Framer, Levels, Token};
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::quote;

/// Every pair of this many channels can be tried at once.
const MOST_TRIED: usize = 32;
/// Words in the name of a signal that controls a line, and is not the line.
const CONTROL_WORDS: [&str; 6] = ["oe", "oen", "en", "enable", "pull", "dir"];

/// The channels of SCL and SDA, and a sentence that says why.
pub fn choose(file: &str, reader: Box<dyn LevelReader + '_>, hints: &Hints) -> Result<([usize; 2], String)> {
    let channels = reader.channels().to_vec();
    ensure!(channels.len() >= 2, "{file}: I²C needs two one-bit channels, and this has {}", channels.len());
    let scl = candidates(&channels, "scl", hints.scl.as_deref()).with_context(|| file.to_owned())?;
    let sda = candidates(&channels, "sda", hints.sda.as_deref()).with_context(|| file.to_owned())?;
    let describe = |[scl, sda]: [usize; 2]| {
        format!("SCL is {} and SDA is {}", quote(channels[scl].name()), quote(channels[sda].name()))
    };
    if let ([scl], [sda]) = (&scl[..], &sda[..]) {
        ensure!(
            scl != sda,
            "{file}: SCL and SDA cannot both be {}; give --scl and --sda",
            quote(channels[*scl].name())
        );
        return Ok(([*scl, *sda], format!("{}, by name", describe([*scl, *sda]))));
    }

    let advice = format!("choose with --scl and --sda from {}", list(&channels));
    let mut tried = [&scl[..], &sda[..]].concat();
    tried.sort_unstable();
    tried.dedup();
    ensure!(tried.len() <= MOST_TRIED, "{file}: more than {MOST_TRIED} channels could be SCL or SDA; {advice}");
    match &buses(reader, &tried, &scl, &sda)?[..] {
        [] => bail!("{file}: names do not tell SCL and SDA, and no two channels behave like them; {advice}"),
        [pair] => Ok((*pair, format!("{}, by behaviour", describe(*pair)))),
        [first, second, ..] => bail!(
            "{file}: more than one pair of channels carries I²C: either {}, or {}; {advice}",
            describe(*first),
            describe(*second)
        ),
    }
}

/// The channels that may be `line`: the one given, or those with such a name, or else all.
fn candidates(channels: &[Channel], line: &str, given: Option<&str>) -> Result<Vec<usize>> {
    let Some(given) = given else {
        let named = outermost(channels, |path| suggests(path.rsplit('.').next().unwrap_or(path), line));
        return Ok(if named.is_empty() { (0..channels.len()).collect() } else { named });
    };
    let wanted = given.trim().to_lowercase();
    let spellings = [wanted.clone(), format!("channel {wanted}"), format!("d{wanted}")];
    let is_called = |path: &str, name: &str| path.strip_suffix(name).is_some_and(|s| s.is_empty() || s.ends_with('.'));
    let found = spellings.iter().map(|name| outermost(channels, |path| is_called(path, name))).find(|f| !f.is_empty());
    match found.as_deref() {
        Some([only]) => Ok(vec![*only]),
        Some(several) => {
            let several: Vec<Channel> = several.iter().map(|&index| channels[index].clone()).collect();
            bail!("--{line} {} fits several channels: {}", quote(given), list(&several))
        }
        None => bail!("--{line}: no channel is called {}; choose from {}", quote(given), list(channels)),
    }
}

/// Of the channels with a lower-case path that `fits`, those nearest the top of the hierarchy.
fn outermost(channels: &[Channel], fits: impl Fn(&str) -> bool) -> Vec<usize> {
    let depth = |channel: &Channel| {
        channel.paths.iter().filter(|path| fits(&path.to_lowercase())).map(|path| path.matches('.').count()).min()
    };
    let depths: Vec<Option<usize>> = channels.iter().map(depth).collect();
    let least = depths.iter().flatten().min().copied();
    (0..channels.len()).filter(|&index| least.is_some() && depths[index] == least).collect()
}

fn suggests(name: &str, line: &str) -> bool {
    let mut words = name.split(|c: char| !c.is_ascii_alphabetic());
    words.clone().any(|word| word.ends_with(line)) && !words.any(|word| CONTROL_WORDS.contains(&word))
}

fn list(channels: &[Channel]) -> String {
    let names: Vec<String> = channels.iter().take(MOST_TRIED).map(|channel| quote(channel.name())).collect();
    format!("{}{}", names.join(", "), if channels.len() > names.len() { ", …" } else { "" })
}

/// Decodes two channels as if they were a bus.
#[derive(Default)]
struct Trial {
    pair: [usize; 2],
    /// Their bits in a sample.
    masks: [u32; 2],
    framer: Framer,
    has_byte: bool,
    whole_messages: u64,
}

impl Trial {
    fn step(&mut self, bits: u32) {
        let broken = self.framer.broken_bytes;
        match self.framer.step(Levels { time: 0.0, scl: bits & self.masks[0] != 0, sda: bits & self.masks[1] != 0 }) {
            Some(Token::Start | Token::Stop) => {
                let whole = std::mem::take(&mut self.has_byte) && self.framer.broken_bytes == broken;
                self.whole_messages += u64::from(whole);
            }
            Some(Token::Ack(_)) => self.has_byte = true,
            _ => {}
        }
    }

    /// Another signal can fit a true clock now and then, by chance.
    fn outdoes(&self, other: &Self) -> bool {
        self.pair.iter().any(|channel| other.pair.contains(channel)) && self.whole_messages > 4 * other.whole_messages
    }
}

/// The pairs on which most messages end after a whole byte.
fn buses(reader: Box<dyn LevelReader + '_>, tried: &[usize], scl: &[usize], sda: &[usize]) -> Result<Vec<[usize; 2]>> {
    let mask = |channel: usize| 1 << tried.partition_point(|&other| other < channel);
    let pairs = scl.iter().flat_map(|&scl| sda.iter().filter(move |&&sda| sda != scl).map(move |&sda| [scl, sda]));
    let mut trials: Vec<Trial> = pairs.map(|pair| Trial { pair, masks: pair.map(mask), ..Trial::default() }).collect();
    let mut last = 0;
    reader.read(tried, &mut |_, bits| {
        let changed = std::mem::replace(&mut last, bits) ^ bits;
        if changed != 0 {
            let affected = trials.iter_mut().filter(|trial| changed & (trial.masks[0] | trial.masks[1]) != 0);
            affected.for_each(|trial| trial.step(bits));
        }
        Ok(())
    })?;
    trials.retain(|trial| trial.whole_messages > trial.framer.broken_bytes);
    Ok(trials.iter().filter(|trial| !trials.iter().any(|other| other.outdoes(trial))).map(|trial| trial.pair).collect())
}
