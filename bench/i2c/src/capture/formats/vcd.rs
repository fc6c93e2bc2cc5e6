//! Value change dumps, from analysers and simulators.
//!
//! `vcd::Parser` is not used: it refuses the `struct` scopes that Verilator writes and VHDL's levels,
//! and holds a comment of any length in memory.

use super::timebase::{self, Order, Timebase};
use super::{Channel, LevelReader, SampleSink};
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::{LONGEST_LINE, Line, Lines, quote};
use std::collections::HashMap;
use vcd::IdCode;

/// The most bytes that the names of one-bit signals may take, with their scopes.
const MOST_NAME_BYTES: usize = 32 << 20;

pub fn starts_with_keyword(line: &str) -> bool {
    let keywords = ["$date", "$version", "$comment", "$timescale", "$scope", "$var"];
    line.split_whitespace().next().is_some_and(|word| keywords.iter().any(|known| word.eq_ignore_ascii_case(known)))
}

fn code(word: &str) -> Result<IdCode> {
    word.parse().ok().with_context(|| format!("expected a signal's code, not {}", quote(word)))
}

#[derive(Default)]
struct Header {
    unit: Option<f64>,
    scopes: Vec<String>,
    channels: Vec<Channel>,
    by_code: HashMap<IdCode, usize>,
    name_bytes: usize,
    /// The declaration so far.
    pending: String,
}

impl Header {
    /// Returns whether `word` ends the header.
    fn add(&mut self, word: &str) -> Result<bool> {
        if !word.eq_ignore_ascii_case("$end") {
            ensure!(word.starts_with('$') || !self.pending.is_empty(), "expected a $keyword, not {}", quote(word));
            ensure!(self.pending.len() < LONGEST_LINE, "no $end within the limit of {LONGEST_LINE} bytes");
            self.pending.extend([word, " "]);
            return Ok(false);
        }
        let declaration = std::mem::take(&mut self.pending);
        let mut words = declaration.split_whitespace();
        let keyword = words.next().unwrap_or_default().to_lowercase();
        match (&keyword[..], &words.collect::<Vec<_>>()[..]) {
            ("$timescale", words) => self.unit = Some(timebase::parse_unit(&words.concat())?),
            ("$scope", words) => self.scopes.push(self.path(words.last().unwrap_or(&""))),
            ("$upscope", _) => drop(self.scopes.pop()),
            ("$var", [kind, "1", word, name @ ..]) if !name.is_empty() => self.declare(kind, word, &name.concat())?,
            ("$var", words) => ensure!(words.len() >= 4, "$var needs a type, a width, a code and a name"),
            _ => {}
        }
        self.name_bytes += if keyword == "$scope" { self.scopes.last().map_or(0, String::len) + 1 } else { 0 };
        ensure!(self.name_bytes <= MOST_NAME_BYTES, "the names pass the limit of {} MiB", MOST_NAME_BYTES >> 20);
        Ok(keyword == "$enddefinitions")
    }

    fn path(&self, name: &str) -> String {
        self.scopes.last().map_or_else(|| name.into(), |scope| format!("{scope}.{name}"))
    }

    fn declare(&mut self, kind: &str, word: &str, name: &str) -> Result<()> {
        if ["real", "string", "event"].iter().any(|other| kind.eq_ignore_ascii_case(other)) {
            return Ok(());
        }
        let path = self.path(name);
        self.name_bytes += path.len();
        let index = *self.by_code.entry(code(word)?).or_insert(self.channels.len());
        match self.channels.get_mut(index) {
            Some(channel) => channel.paths.push(path),
            None => self.channels.push(Channel::called(path)),
        }
        Ok(())
    }
}

pub struct Dump<'a> {
    header: Header,
    lines: Lines<'a>,
    /// The words of the next line that belong to the header.
    header_words: usize,
}

impl<'a> Dump<'a> {
    pub fn open(name: &str, mut lines: Lines<'a>) -> Result<Self> {
        let mut header = Header::default();
        while let Some(line) = lines.next()? {
            for (index, word) in line.text.split_whitespace().enumerate() {
                if header.add(word).with_context(|| format!("{name}:{}", line.number))? {
                    lines.put_back();
                    return Ok(Self { header, lines, header_words: index + 1 });
                }
            }
        }
        bail!("{name}: the VCD is cut short before $enddefinitions")
    }
}

/// What the next word of the body is.
#[derive(Clone, Copy, Default)]
enum Next {
    #[default]
    Change,
    /// The code of a signal whose value ended in this character.
    Code(char),
    Comment,
}

#[derive(Default)]
struct Body {
    masks: Vec<(IdCode, u32)>,
    next: Next,
    order: Order,
    time: Option<f64>,
    bits: u32,
}

impl Body {
    /// Returns the sample that `word` completes.
    fn add(&mut self, word: &str) -> Result<Option<(f64, u32)>> {
        let mut chars = word.chars();
        let (first, rest) = (chars.next().unwrap_or_default().to_ascii_lowercase(), chars.as_str());
        match (std::mem::take(&mut self.next), first) {
            (Next::Comment, _) if word.eq_ignore_ascii_case("$end") => {}
            (Next::Comment, _) => self.next = Next::Comment,
            (Next::Code(value), _) => self.set(code(word)?, value),
            (_, '$') if word.eq_ignore_ascii_case("$comment") => self.next = Next::Comment,
            (_, '$') => {}
            (_, '#') => {
                let time: u64 = rest.parse().ok().with_context(|| format!("{} is no time", quote(word)))?;
                let time = self.order.check(time as f64)?;
                return Ok(self.time.replace(time).filter(|&last| last < time).map(|last| (last, self.bits)));
            }
            (_, 'b') => self.next = Next::Code(rest.chars().last().unwrap_or('x').to_ascii_lowercase()),
            (_, 'r' | 's') => self.next = Next::Code('x'),
            (_, '0' | '1' | 'x' | 'z' | 'h' | 'l' | 'u' | 'w' | '-') if rest.is_empty() => {
                self.next = Next::Code(first)
            }
            (_, '0' | '1' | 'x' | 'z' | 'h' | 'l' | 'u' | 'w' | '-') => self.set(code(rest)?, first),
            _ => bail!("expected a time or a value change, not {}", quote(word)),
        }
        Ok(None)
    }

    /// A released line is pulled up. An unknown one keeps its level.
    fn set(&mut self, code: IdCode, value: char) {
        let Some(&(_, mask)) = self.masks.iter().find(|(picked, _)| *picked == code) else { return };
        self.time.get_or_insert(0.0);
        match value {
            '1' | 'z' | 'h' => self.bits |= mask,
            '0' | 'l' => self.bits &= !mask,
            _ => {}
        }
    }
}

impl LevelReader for Dump<'_> {
    fn channels(&self) -> &[Channel] {
        &self.header.channels
    }

    fn timebase(&self) -> Timebase {
        Timebase::Units(self.header.unit)
    }

    fn read(self: Box<Self>, picks: &[usize], sink: &mut SampleSink<'_>) -> Result<Option<String>> {
        let Self { header, lines, mut header_words } = *self;
        let mask = |index: usize| picks.iter().position(|&pick| pick == index).map(|bit| 1 << bit);
        let masks = header.by_code.into_iter().filter_map(|(code, index)| Some((code, mask(index)?))).collect();
        let mut body = Body { masks, ..Body::default() };
        // The changes at one time count together, so those that a cut may have split are left out.
        let mut last = None;
        let parse = |line: &Line<'_>| {
            let is_whole = line.ended || line.text.trim().is_empty();
            last = last.filter(|_| is_whole || line.text.starts_with('#'));
            let words = line.text.split_whitespace().skip(std::mem::take(&mut header_words));
            let samples = words.filter_map(|word| body.add(word).transpose()).collect::<Result<Vec<_>>>()?;
            ensure!(!matches!(body.next, Next::Code(_)), "a value has no signal's code after it");
            last = body.time.filter(|_| is_whole).map(|time| (time, body.bits));
            Ok(samples)
        };
        let cut =
            lines.parse_rest(parse, |samples| samples.into_iter().try_for_each(|(time, bits)| sink(time, bits)))?;
        last.map_or(Ok(()), |(time, bits)| sink(time, bits))?;
        Ok(cut)
    }
}
