//! A CSV with a column for each channel, as sigrok and Saleae export raw data.

use super::fields::{self, Separator};
use super::timebase::{self, Order, Timebase};
use super::{Channel, LevelReader, SampleSink};
use anyhow::{Result, bail, ensure};
use neckboard_core::input::{Line, Lines, quote};

/// What the lines above the first row of samples say.
#[derive(Default)]
pub struct Preamble {
    /// From sigrok's comments.
    names: Vec<String>,
    rate: Option<f64>,
    /// The last line that could be a header.
    headings: Vec<String>,
}

pub struct Columns {
    separator: Separator,
    count: usize,
    time: Option<usize>,
    timebase: Timebase,
    channels: Vec<Channel>,
    /// The column of each channel.
    places: Vec<usize>,
}

fn level(field: &str) -> Option<bool> {
    match field {
        "0" | "0.0" | "0,0" => Some(false),
        "1" | "1.0" | "1,0" => Some(true),
        _ => None,
    }
}

fn is_sigrok_comment(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', '"']);
    line.starts_with("META ") || (line.starts_with(';') && line.contains(char::is_alphabetic))
}

fn is_time_heading(heading: &str) -> bool {
    let heading = heading.to_lowercase();
    let word = heading.split(|c: char| !c.is_alphabetic()).next().unwrap_or_default();
    ["time", "timestamp", "sample", "samples"].contains(&word) || word.ends_with("seconds")
}

impl Preamble {
    /// Returns the columns if `line` is the first row of samples.
    pub fn add(&mut self, line: &str) -> Result<Option<Columns>> {
        if is_sigrok_comment(line) {
            return self.add_comment(line).map(|()| None);
        }
        let separator = Separator::of(line);
        let row = separator.split(line);
        if row.len() < 2 || fields::is_comment(line) {
            return Ok(None);
        }
        // Channels may have numbers for names, so numbers alone do not make a row of samples.
        let is_number = |field: &&str| fields::number(field).is_some();
        let under_header = self.headings.len() == row.len() && !is_time_heading(row[0]) && row.iter().any(is_number);
        if under_header || (is_number(&row[0]) && row[1..].iter().all(|field| level(field).is_some())) {
            return self.columns(separator, &row).map(Some);
        }
        self.headings = row.into_iter().map(str::to_owned).collect();
        Ok(None)
    }

    fn add_comment(&mut self, line: &str) -> Result<()> {
        let Some((key, value)) = line.split_once(':') else { return Ok(()) };
        let is_padding = |c: char| c.is_whitespace() || ",;|\"".contains(c);
        if key.to_lowercase().contains("channels (") {
            let names = value.split([',', ';', '\t', '|']).map(|name| name.trim_matches(is_padding));
            self.names = names.filter(|name| !name.is_empty()).map(str::to_owned).collect();
        } else if key.to_lowercase().ends_with("samplerate") {
            self.rate = Some(timebase::parse_rate(value.trim_matches(is_padding))?);
        }
        Ok(())
    }

    fn columns(&self, separator: Separator, row: &[&str]) -> Result<Columns> {
        let count = row.len();
        ensure!(
            self.headings.len() == count || !self.headings.first().is_some_and(|first| is_time_heading(first)),
            "the header has {} columns and this row has {count}",
            self.headings.len()
        );
        let headings = if self.headings.len() == count { &self.headings[..] } else { &[] };
        let untitled_time = level(row[0]).is_none() || self.names.len() + 1 == count;
        let time = headings.iter().position(|heading| is_time_heading(heading)).or(untitled_time.then_some(0));

        let levels = (0..count).filter(|&place| Some(place) != time && level(row[place]).is_some()).count();
        let (mut channels, mut places) = (Vec::new(), Vec::new());
        for (index, place) in (0..count).filter(|&place| Some(place) != time).enumerate() {
            let heading = headings.get(place).filter(|heading| !heading.eq_ignore_ascii_case("logic"));
            let name = heading.or(self.names.get(index)).cloned().unwrap_or_else(|| index.to_string());
            // Analog channels and remarks are passed over, unless the bus needs the column.
            if level(row[place]).is_some() || levels < 2 {
                channels.push(Channel::called(name));
                places.push(place);
            }
        }
        let timebase = match time.map(|place| headings.get(place).map(|h| h.to_lowercase()).unwrap_or_default()) {
            Some(heading) if !heading.starts_with("sample") => {
                Timebase::Units(timebase::unit_in(&heading).or(self.rate.map(sigrok_unit)))
            }
            _ => Timebase::Samples(self.rate),
        };
        Ok(Columns { separator, count, time, timebase, channels, places })
    }
}

/// sigrok counts time in the largest of s, ms, µs, … that is no longer than a sample.
fn sigrok_unit(rate: f64) -> f64 {
    (0..6).map(|power| 1e3_f64.powi(power)).find(|&per_second| per_second >= rate).unwrap_or(1e18).recip()
}

pub struct Table<'a> {
    columns: Columns,
    lines: Lines<'a>,
}

impl<'a> Table<'a> {
    pub fn new(columns: Columns, lines: Lines<'a>) -> Self {
        Self { columns, lines }
    }
}

impl LevelReader for Table<'_> {
    fn channels(&self) -> &[Channel] {
        &self.columns.channels
    }

    fn timebase(&self) -> Timebase {
        self.columns.timebase
    }

    fn read(self: Box<Self>, picks: &[usize], sink: &mut SampleSink<'_>) -> Result<Option<String>> {
        let Self { columns, lines } = *self;
        let least_count = columns.places.last().copied().max(columns.time).map_or(0, |last| last + 1);
        let (mut order, mut rows) = (Order::default(), 0_u64);
        let parse = |line: &Line<'_>| {
            let row = columns.separator.split(&line.text);
            if row.is_empty() || fields::is_comment(&line.text) {
                return Ok(None);
            }
            ensure!(
                (least_count..=columns.count).contains(&row.len()),
                "expected {} columns, not {}",
                columns.count,
                row.len()
            );
            let mut bits = 0;
            for (bit, &pick) in picks.iter().enumerate() {
                let field = row[columns.places[pick]];
                let Some(high) = level(field) else {
                    bail!("the level of {} must be 0 or 1, not {}", quote(columns.channels[pick].name()), quote(field));
                };
                bits |= u32::from(high) << bit;
            }
            let time = columns.time.map_or(Ok(rows as f64), |place| order.check(fields::time(row[place])?))?;
            rows += 1;
            Ok(Some((time, bits)))
        };
        lines.parse_rest(parse, |sample| sample.map_or(Ok(()), |(time, bits)| sink(time, bits)))
    }
}
