//! Which column of a CSV of levels is the time, and which are channels.

use super::Channel;
use super::fields::{self, Separator, level};
use super::timebase::{self, Timebase};
use crate::capture::names::words;
use anyhow::{Result, ensure};
use neckboard_core::input::Lines;

/// How many rows tell what a column holds.
const SURVEYED_ROWS: usize = 64;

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
    pub separator: Separator,
    pub count: usize,
    pub time: Option<usize>,
    pub timebase: Timebase,
    pub channels: Vec<Channel>,
    /// The column of each channel.
    pub places: Vec<usize>,
}

fn is_sigrok_comment(line: &str) -> bool {
    let line = line.trim_start_matches([' ', '\t', '"']);
    line.starts_with("META ") || (line.starts_with(';') && line.contains(char::is_alphabetic))
}

/// What a heading says of its column. The later is the better clock.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Heading {
    /// It may number only the rows that were kept.
    Index,
    Silent,
    Samples,
    Time,
}

impl Heading {
    fn of(heading: &str) -> Self {
        let words = words(&heading.replace("ample(s)", "amples"));
        let has = |kind: &[&str]| words.iter().any(|word| kind.contains(&word.as_str()));
        if has(&["time", "timestamp", "t"]) || words.iter().any(|word| timebase::unit(word).is_some()) {
            Self::Time
        } else if has(&["sample", "samples"]) {
            Self::Samples
        } else if has(&["index", "idx", "id", "row", "n", "no"]) {
            Self::Index
        } else {
            Self::Silent
        }
    }
}

/// What the first rows hold in one column.
#[derive(Clone, Default)]
struct Content {
    last: Option<f64>,
    rises: usize,
    falls: usize,
    rows: usize,
    /// How many values are no level.
    others: usize,
    /// Some step is not 1.
    is_uneven: bool,
}

impl Content {
    fn add(&mut self, field: &str) {
        let value = fields::number(field);
        if let Some((last, value)) = self.last.zip(value) {
            self.rises += usize::from(value > last);
            self.falls += usize::from(value < last);
            self.is_uneven |= value - last != 1.0;
        }
        self.others += usize::from(level(field).is_none());
        (self.last, self.rows) = (value, self.rows + 1);
    }

    /// One row that is out of order must not hide it, since that row is to be refused.
    fn grows(&self) -> bool {
        self.rises >= 2 && self.falls * 8 <= self.rises && self.others > 0
    }

    /// Likewise, one damaged cell does not make it something else.
    fn has_levels(&self) -> bool {
        2 * self.others < self.rows && !self.grows()
    }

    /// Too short to tell, or times in a form that is to be refused.
    fn may_be_times(&self) -> bool {
        !self.has_levels() && (self.rows <= 8 || self.last.is_none())
    }

    fn is_channel(&self) -> bool {
        self.others == 0 && (self.falls > 0 || self.rows > 8)
    }
}

impl Preamble {
    /// Returns the separator if `line` is the first row of samples.
    pub fn add(&mut self, line: &str) -> Result<Option<Separator>> {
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
        let is_header = Heading::of(row[0]) >= Heading::Samples && !row[0].starts_with(|c: char| c.is_ascii_digit());
        let under_header = self.headings.len() == row.len() && !is_header && row.iter().any(is_number);
        if under_header || (is_number(&row[0]) && row[1..].iter().all(|field| level(field).is_some())) {
            return Ok(Some(separator));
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

    /// `lines` goes on with the first row of samples.
    pub fn columns(&self, separator: Separator, lines: &mut Lines<'_>) -> Result<Columns> {
        let first = lines.next()?.map(|line| line.text.into_owned()).unwrap_or_default();
        let row = separator.split(&first);
        let count = row.len();
        ensure!(
            self.headings.len() == count || self.headings.first().is_none_or(|first| !starts_with_time(first)),
            "the header has {} columns and this row has {count}",
            self.headings.len()
        );
        let headings = if self.headings.len() == count { &self.headings[..] } else { &[] };
        let heading = |place: usize| headings.get(place).map_or("", String::as_str);
        let contents = survey(separator, &row, lines);
        let time = time_column(&contents, heading).or(contents[0].may_be_times().then_some(0));

        let levels = (0..count).filter(|&place| Some(place) != time && contents[place].has_levels()).count();
        let (mut channels, mut places) = (Vec::new(), Vec::new());
        for (index, place) in (0..count).filter(|&place| Some(place) != time).enumerate() {
            let heading = headings.get(place).filter(|heading| !heading.eq_ignore_ascii_case("logic"));
            let name = heading.or(self.names.get(index)).cloned().unwrap_or_else(|| index.to_string());
            // Analog channels, counts and remarks are passed over, unless the bus needs the column.
            if contents[place].has_levels() || levels < 2 {
                channels.push(Channel::called(name));
                places.push(place);
            }
        }
        let timebase = match time.map(heading) {
            Some(heading) if matches!(Heading::of(heading), Heading::Time | Heading::Silent) => {
                Timebase::Units(timebase::unit_in(heading).or(self.rate.map(sigrok_unit)))
            }
            _ => Timebase::Samples(self.rate),
        };
        Ok(Columns { separator, count, time, timebase, channels, places })
    }
}

fn starts_with_time(heading: &str) -> bool {
    words(heading).first().is_some_and(|word| Heading::of(word) >= Heading::Samples)
}

/// A line that cannot be read ends it, and is reported when it is reached.
fn survey(separator: Separator, first: &[&str], lines: &mut Lines<'_>) -> Vec<Content> {
    let mut contents = vec![Content::default(); first.len()];
    let mut add = |row: &[&str]| contents.iter_mut().zip(row).for_each(|(content, field)| content.add(field));
    add(first);
    for _ in 1..SURVEYED_ROWS {
        let Ok(Some(line)) = lines.next() else { break };
        let row = separator.split(&line.text);
        if line.ended && row.len() == first.len() && !fields::is_comment(&line.text) {
            add(&row);
        }
    }
    contents
}

/// Of the columns that are called a time or grow like one, the best.
fn time_column<'a>(contents: &[Content], heading: impl Fn(usize) -> &'a str) -> Option<usize> {
    let merit = |(place, content): (usize, &Content)| {
        let said = Heading::of(heading(place));
        // Times that were rounded to 0 look like a channel.
        let is_plainly_time = said == Heading::Time && place == 0 && content.falls == 0;
        let is_time = content.grows() || is_plainly_time || (said >= Heading::Samples && !content.is_channel());
        // Rows that are merely numbered say less than times do.
        is_time.then_some((said as u8, content.grows(), content.is_uneven, std::cmp::Reverse(place)))
    };
    contents.iter().enumerate().filter_map(merit).max().map(|(.., place)| place.0)
}

/// sigrok counts time in the largest of s, ms, µs, … that is no longer than a sample.
fn sigrok_unit(rate: f64) -> f64 {
    (0..6).map(|power| 1e3_f64.powi(power)).find(|&per_second| per_second >= rate).unwrap_or(1e18).recip()
}
