//! Value change dumps, from analysers and simulators.
//!
//! `vcd::Parser` is not used: it refuses the `struct` scopes that Verilator writes, VHDL's levels and long codes,
//! and holds a comment of any length in memory.

use super::fields::{self, Asides};
use super::signals::{Hierarchy, Values};
use super::timebase::{self, Order, Timebase};
use super::{Channel, LevelReader, Sample, SampleSink};
use anyhow::{Context, Result, bail, ensure};
use neckboard_core::input::{LONGEST_LINE, Line, Lines, quote};
use std::collections::HashMap;

fn is_any(word: &str, keywords: &[&str]) -> bool {
    keywords.iter().any(|keyword| word.eq_ignore_ascii_case(keyword))
}

pub fn starts_with_keyword(line: &str) -> bool {
    let keywords = ["$date", "$version", "$comment", "$timescale", "$timezero", "$attrbegin", "$scope", "$var"];
    line.split_whitespace().next().is_some_and(|word| is_any(word, &keywords))
}

#[derive(Default)]
struct Header {
    unit: Option<f64>,
    hierarchy: Hierarchy,
    /// The channel of each code, if its signal has one bit.
    codes: HashMap<String, Option<usize>>,
    /// The declaration so far.
    pending: String,
}

impl Header {
    /// Migen and LiteX write no `$enddefinitions`.
    fn is_body(&self, word: &str) -> bool {
        let is_time = || word.strip_prefix('#').is_some_and(|time| fields::number(time).is_some());
        self.pending.is_empty() && !self.codes.is_empty() && (is_any(word, &["$dumpvars"]) || is_time())
    }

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
            ("$scope", words) => self.hierarchy.enter(words.last().unwrap_or(&""))?,
            ("$upscope" | "$unscope", _) => self.hierarchy.leave(),
            ("$var", [kind, width, code, name @ ..]) if !name.is_empty() => {
                let is_bit = *width == "1" && !is_any(kind, &["real", "realtime", "string", "event"]);
                let known = self.codes.get(*code).copied().flatten();
                let channel = if is_bit { Some(self.hierarchy.declare(&name.concat(), known)?) } else { known };
                self.hierarchy.admit(code)?;
                self.codes.insert((*code).into(), channel);
            }
            ("$var", _) => bail!("$var needs a type, a width, a code and a name"),
            _ => {}
        }
        Ok(keyword == "$enddefinitions")
    }
}

pub struct Dump<'a> {
    name: String,
    header: Header,
    lines: Lines<'a>,
    /// The words of the next line that belong to the header.
    header_words: usize,
}

impl<'a> Dump<'a> {
    pub fn open(name: &str, mut lines: Lines<'a>) -> Result<Self> {
        let mut header = Header::default();
        while let Some(line) = lines.next()? {
            if header.pending.is_empty() && fields::is_sigrok_aside(&line.text) {
                continue;
            }
            for (index, word) in line.text.split_whitespace().enumerate() {
                let is_body = header.is_body(word);
                if is_body || header.add(word).with_context(|| format!("{name}:{}", line.number))? {
                    lines.put_back();
                    return Ok(Self { name: name.into(), header, lines, header_words: index + usize::from(!is_body) });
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
    /// The code of a signal whose value ended in this character, or one of a port's two strengths before that.
    Code(char, u8),
    Comment,
}

struct Body<'a> {
    codes: &'a HashMap<String, Option<usize>>,
    /// The code of each picked channel.
    picked: Vec<&'a str>,
    next: Next,
    order: Order,
    time: Option<f64>,
    values: Values,
}

/// The level of a port in an extended VCD, whichever side drives it.
fn port_level(state: &str) -> char {
    match state {
        "D" | "d" | "L" | "l" | "0" => '0',
        "U" | "u" | "H" | "h" | "1" | "Z" | "T" | "F" | "f" => '1',
        _ => 'x',
    }
}

impl Body<'_> {
    /// Returns the sample that `word` completes.
    fn add(&mut self, word: &str) -> Result<Option<Sample>> {
        let mut chars = word.chars();
        let (first, rest) = (chars.next().unwrap_or_default().to_ascii_lowercase(), chars.as_str());
        match (std::mem::take(&mut self.next), first) {
            (Next::Comment, _) if word.eq_ignore_ascii_case("$end") => {}
            (Next::Comment, _) => self.next = Next::Comment,
            (Next::Code(value, strengths @ 1..), _) => self.next = Next::Code(value, strengths - 1),
            (Next::Code(..), '#' | '$') if !self.codes.contains_key(word) => {
                bail!("a value has no signal's code after it, but {}", quote(word))
            }
            (Next::Code(value, _), _) => self.set(word, value),
            (_, '$') if is_any(word, &["$comment", "$attrbegin", "$date", "$version"]) => self.next = Next::Comment,
            (_, '$') if is_any(word, &["$dumpoff", "$dumpportsoff"]) => self.values.hide(true),
            (_, '$') if is_any(word, &["$dumpon", "$dumpportson"]) => self.values.hide(false),
            (_, '$') => {}
            (_, '#') => {
                let time = rest.parse::<u64>().ok().map(|time| time as f64).or_else(|| fields::number(rest));
                let time = self.order.check(time.with_context(|| format!("{} is no time", quote(word)))?)?;
                return Ok(self.time.replace(time).filter(|&last| last < time).map(|last| self.values.at(last)));
            }
            (_, 'b') => self.next = Next::Code(rest.chars().last().unwrap_or('x').to_ascii_lowercase(), 0),
            (_, 'r' | 's') => self.next = Next::Code('x', 0),
            (_, 'p') => self.next = Next::Code(port_level(rest), 2),
            (_, '0' | '1' | 'x' | 'z' | 'h' | 'l' | 'u' | 'w' | '-') if rest.is_empty() => {
                self.next = Next::Code(first, 0)
            }
            (_, '0' | '1' | 'x' | 'z' | 'h' | 'l' | 'u' | 'w' | '-') => self.set(rest, first),
            _ => bail!("expected a time or a value change, not {}", quote(word)),
        }
        Ok(None)
    }

    fn set(&mut self, code: &str, value: char) {
        if let Some(bit) = self.picked.iter().position(|picked| *picked == code) {
            self.time.get_or_insert(0.0);
            self.values.set(bit, value);
        }
    }
}

impl LevelReader for Dump<'_> {
    fn channels(&self) -> &[Channel] {
        &self.header.hierarchy.channels
    }

    fn timebase(&self) -> Timebase {
        Timebase::Units(self.header.unit)
    }

    fn read(self: Box<Self>, picks: &[usize], sink: &mut SampleSink<'_>) -> Result<Vec<String>> {
        let Self { name, header: Header { codes, .. }, lines, mut header_words } = *self;
        let code =
            |pick: &usize| codes.iter().find(|(_, channel)| **channel == Some(*pick)).map_or("", |(code, _)| code);
        let (picked, values) = (picks.iter().map(code).collect(), Values::of(picks.len()));
        let mut body = Body { codes: &codes, picked, next: Next::Change, order: Order::default(), time: None, values };
        // The changes at one time count together, so those that a cut may have split are left out.
        let (mut last, mut asides) = (None, Asides::default());
        let parse = |line: &Line<'_>| {
            if matches!(body.next, Next::Change) && asides.take(line) {
                return Ok(Vec::new());
            }
            let is_whole = line.ended || line.text.trim().is_empty() || line.text.trim_end().ends_with("$end");
            last = last.filter(|_| is_whole || line.text.starts_with('#'));
            let words = line.text.split_whitespace().skip(std::mem::take(&mut header_words));
            let samples = words.filter_map(|word| body.add(word).transpose()).collect::<Result<Vec<_>>>()?;
            last = body.time.filter(|_| is_whole).map(|time| body.values.at(time));
            Ok(samples)
        };
        let mut cut = lines.parse_rest(parse, |samples| samples.into_iter().try_for_each(&mut *sink))?;
        match body.next {
            Next::Code(..) => cut = Some(format!("{name}: the VCD is cut short between a value and its code")),
            Next::Comment => cut = Some(format!("{name}: the VCD ends inside a $comment")),
            Next::Change => last.map_or(Ok(()), sink).with_context(|| name.clone())?,
        }
        Ok(cut.into_iter().chain(asides.warning(&name)).collect())
    }
}
