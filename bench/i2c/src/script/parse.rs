//! One command of a script.

use super::numbers::byte;
use super::pulses::Pulses;
use super::step::{BusAction, Step, Transfer};
use super::tools::{self, is_descriptor};
use crate::bus::{Line, Timing};
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::quote;
use neckboard_core::input::words::{duration, number, quantity, split};
use std::time::Duration;

const USAGE: [(&str, &str); 12] = [
    ("i2ctransfer", "i2ctransfer -y 1 w1@0x6e 0x00 r4"),
    ("i2cset", "i2cset -y 1 0x6e 0x03 0x55"),
    ("i2cget", "i2cget -y 1 0x6e 0x03"),
    ("try", "try w1@0x50 0x00"),
    ("wait", "wait 2ms"),
    ("sleep", "sleep 0.1"),
    ("pin", "pin clamp_i 1"),
    ("reset", "reset"),
    ("speed", "speed 100kHz"),
    ("spike", "spike scl 3us"),
    ("bus", "bus start 0xdc ack 0b101 stop"),
    ("seed", "seed 7"),
];

/// The steps that other agents add to the language.
#[derive(Clone, Copy, Debug)]
pub struct Vocabulary {
    /// The first word of each, and an example.
    pub usage: &'static [(&'static str, &'static str)],
    /// Whether a line is one of them. An error says what is wrong with one that is.
    pub accepts: fn(&[&str]) -> Result<bool>,
}

impl Vocabulary {
    /// With no such steps.
    pub const NONE: Self = Self { usage: &[], accepts: |_| Ok(false) };

    fn commands(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        USAGE.into_iter().chain(self.usage.iter().copied())
    }

    /// The first words that no title has. One may well speak of sleep.
    fn keywords(self) -> impl Iterator<Item = &'static str> {
        self.commands().map(|(command, _)| command).filter(|command| *command != "sleep")
    }
}

pub enum Parsed {
    Step(Step),
    Seed(u64),
}

pub fn is_step_name(word: &str, vocabulary: Vocabulary) -> bool {
    is_descriptor(word) || ["$", "sudo"].contains(&word) || vocabulary.keywords().any(|command| command == word)
}

/// Whether a first line that does not parse is prose, and not a mistyped step.
pub fn could_be_title(words: &[String], vocabulary: Vocabulary) -> bool {
    let [first, rest @ ..] = words else { return false };
    let is_others_argument = |word: &str| {
        let takes = |command: &str| (vocabulary.accepts)(&[command, word]).unwrap_or(false);
        word.contains(char::is_numeric)
            && word.contains(char::is_alphabetic)
            && vocabulary.usage.iter().any(|(command, _)| takes(command))
    };
    let is_argument = |word: &String| {
        word.starts_with("0x") || word.contains(['@', '_']) || duration(word).is_ok() || is_others_argument(word)
    };
    let resembles =
        |command: &str| strsim::damerau_levenshtein(command, first) <= if command.len() > 4 { 2 } else { 1 };
    let takes_the_rest =
        |command: &str| self::command(&format!("{command} {}", rest.join(" ")), vocabulary, &mut Vec::new()).is_ok();
    let is_mistyped = vocabulary.keywords().any(|command| resembles(command) || takes_the_rest(command));
    // Such as `pause 2` and `hard reset`.
    let is_terse = !rest.iter().any(|word| word.contains(char::is_alphabetic) && !is_step_name(word, vocabulary));
    !(is_step_name(first, vocabulary) || is_mistyped || is_terse || words.iter().any(is_argument))
}

pub fn command(text: &str, vocabulary: Vocabulary, warnings: &mut Vec<String>) -> Result<Vec<Parsed>> {
    let mut words = split(text);
    words.extend(
        tools::asks_for_version(text.split('#').next().unwrap_or_default()).then(|| tools::VERSION_FLAG.into()),
    );
    let words: Vec<&str> = words.iter().map(String::as_str).skip_while(|word| ["$", "sudo"].contains(word)).collect();
    let mut transfers = |words, allow_nack| {
        let steps =
            transfers(words, vocabulary, warnings)?.into_iter().map(|transfer| Transfer { allow_nack, ..transfer });
        Ok(steps.map(Step::Transfer).map(Parsed::Step).collect())
    };
    let step = match words[..] {
        // A pasted prompt with no command, or a variable that is empty.
        [] => return Ok(Vec::new()),
        ["seed", seed] => return Ok(vec![Parsed::Seed(number(seed, "the seed", u64::MAX)?)]),
        ["try", ref rest @ ..] => return transfers(rest, true),
        ["sleep" | "/bin/sleep" | "/usr/bin/sleep", ref times @ ..] if !times.is_empty() => Step::Wait(sleep(times)?),
        ["wait", ref time @ ..] if !time.is_empty() => Step::Wait(duration(&time.concat())?),
        ["pin", name, value] => Step::Pin(name.into(), number(value, "a pin's value", u64::MAX)?),
        ["pin", name, value, ref options @ ..] => {
            Step::Pulses(name.into(), number(value, "a pin's value", u64::MAX)?, Pulses::parse(options)?)
        }
        ["reset"] => Step::Reset,
        ["speed", ref rate @ ..] if !rate.is_empty() => Step::Speed(speed(&rate.concat())?),
        ["spike", line @ ("scl" | "sda"), after] => {
            Step::Spike(if line == "scl" { Line::Scl } else { Line::Sda }, duration(after)?)
        }
        ["bus", ref actions @ ..] if !actions.is_empty() => {
            Step::Bus(actions.iter().map(|action| bus_action(action)).collect::<Result<_>>()?)
        }
        _ if (vocabulary.accepts)(&words)? => Step::Other(words.into_iter().map(str::to_owned).collect()),
        _ => return transfers(&words, false),
    };
    Ok(vec![Parsed::Step(step)])
}

/// As GNU's: in seconds unless they say `m` or `h`, and added up.
fn sleep(times: &[&str]) -> Result<Duration> {
    let time = |word: &str| {
        let seconds = quantity(word, &[("s", 1.0), ("m", 60.0), ("h", 3600.0), ("d", 86400.0), ("", 1.0)], "").ok();
        let time = seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok());
        time.with_context(|| format!("sleep takes seconds, such as 0.1, not {}; wait takes other units", quote(word)))
    };
    times.iter().try_fold(Duration::ZERO, |sum, word| Ok(sum.saturating_add(time(word)?)))
}

fn transfers(words: &[&str], vocabulary: Vocabulary, warnings: &mut Vec<String>) -> Result<Vec<Transfer>> {
    let [first, rest @ ..] = words else { bail!("expected a transfer such as w1@0x6e 0x00 r4") };
    match tools::parse(first, rest, warnings) {
        Some(transfers) => transfers,
        _ if is_descriptor(first) => Ok(vec![tools::messages(words)?]),
        _ => match vocabulary.commands().find(|(command, _)| command == first) {
            Some((command, example)) => bail!("wrong arguments for {command}; write it as in `{example}`"),
            None => bail!(
                "unknown step {}; write a transfer such as w1@0x6e 0x00 r4, or one of {}",
                quote(first),
                vocabulary.commands().map(|(command, _)| command).collect::<Vec<_>>().join(", ")
            ),
        },
    }
}

fn speed(text: &str) -> Result<Timing> {
    let hz = quantity(text, &[("khz", 1e3), ("hz", 1.0)], "100kHz")?;
    ensure!((100.0..=400e3).contains(&hz), "the speed must be from 100 Hz to 400 kHz");
    Ok(Timing::at_hz(hz as u32))
}

fn bus_action(word: &str) -> Result<BusAction> {
    Ok(match (word, word.strip_prefix("0b")) {
        ("start", _) => BusAction::Start,
        ("stop", _) => BusAction::Stop,
        ("low", _) => BusAction::Low,
        ("ack", _) => BusAction::Bits(1, 1),
        (_, Some(bits)) if bits.len() <= 32 => {
            BusAction::Bits(number(word, "a run of bits", u32::MAX.into())? as u32, bits.len() as u32)
        }
        _ if word.starts_with("0x") => BusAction::Bits(byte(word)?.into(), 8),
        _ => bail!(
            "unknown bus action {}; choose start, stop, ack, low, a byte such as 0xdc, or up to 32 bits such as 0b101",
            quote(word)
        ),
    })
}
