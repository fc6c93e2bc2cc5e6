//! A CSV with a column for each channel, as sigrok and Saleae export raw data.

use super::columns::Columns;
use super::fields::{self, Asides, level};
use super::timebase::{Order, Timebase};
use super::{Channel, LevelReader, Sample, SampleSink};
use anyhow::{Result, bail, ensure};
use neckboard_core::input::{Line, Lines, quote};

pub struct Table<'a> {
    name: String,
    columns: Columns,
    lines: Lines<'a>,
}

impl<'a> Table<'a> {
    pub fn new(name: &str, columns: Columns, lines: Lines<'a>) -> Self {
        Self { name: name.into(), columns, lines }
    }
}

impl LevelReader for Table<'_> {
    fn channels(&self) -> &[Channel] {
        &self.columns.channels
    }

    fn timebase(&self) -> Timebase {
        self.columns.timebase
    }

    fn read(self: Box<Self>, picks: &[usize], sink: &mut SampleSink<'_>) -> Result<Vec<String>> {
        let Self { name, columns, lines } = *self;
        let least_count = columns.places.last().copied().max(columns.time).map_or(0, |last| last + 1);
        let (mut order, mut rows, mut asides) = (Order::default(), 0_u64, Asides::default());
        let parse = |line: &Line<'_>| {
            let row = columns.separator.split(&line.text);
            if row.is_empty() || fields::is_comment(&line.text) || asides.take(line) {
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
            Ok(Some(Sample::known(time, bits)))
        };
        let cut = lines.parse_rest(parse, |sample| sample.map_or(Ok(()), &mut *sink))?;
        Ok(cut.into_iter().chain(asides.warning(&name)).collect())
    }
}
