//! Where messages end in an export that has a row for each byte and no STARTs.
//!
//! Its Packet IDs should tell, but Logic 2 writes 0 in all of them. Then time must: a new message needs an address
//! byte, so its first row comes at least two bytes' time after the last.

use anyhow::{Result, bail};
use neckboard_core::time::show;
use std::time::Duration;

/// In bytes' times, and a little under two, since a bus's rate wanders.
const LEAST_GAP: f64 = 1.9;
/// Rows this close are one message, on a bus of 36 kHz or more.
const SURELY_A_BYTE: f64 = 250e-6;
/// Rows this far apart are not, since the bus would be slower than 1 kHz.
const SLOWEST_BYTE: f64 = 10e-3;

/// A row of data.
pub struct Row {
    pub time: f64,
    pub id: String,
    /// The address as it is written, and whether the master reads.
    pub target: (String, bool),
    pub is_acked: bool,
}

#[derive(Clone, Copy)]
struct Span {
    least: f64,
    most: f64,
}

impl Span {
    const NONE: Self = Self { least: f64::INFINITY, most: f64::NEG_INFINITY };

    fn add(&mut self, gap: f64) {
        *self = Self { least: self.least.min(gap), most: self.most.max(gap) };
    }
}

/// Decides, and on a first pass learns how.
#[derive(Clone)]
pub struct Boundaries {
    /// A longer gap between rows starts a message.
    longest_gap: f64,
    is_given: bool,
    first_id: Option<String>,
    ids_differ: bool,
    /// Between writes to one address, between reads that the master asked to go on, and across a new address.
    writes: Span,
    reads: Span,
    across: Span,
}

fn time(seconds: f64) -> String {
    show(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

impl Boundaries {
    pub fn new(longest_gap: Option<f64>) -> Self {
        let [writes, reads, across] = [Span::NONE; 3];
        let (longest_gap, is_given) = (longest_gap.unwrap_or(f64::INFINITY), longest_gap.is_some());
        Self { longest_gap, is_given, first_id: None, ids_differ: false, writes, reads, across }
    }

    /// Whether `row` goes on with the message of the data row just before it.
    pub fn joins(&mut self, before: Option<&Row>, row: &Row) -> bool {
        if !row.id.is_empty() {
            self.ids_differ |= *self.first_id.get_or_insert_with(|| row.id.clone()) != row.id;
        }
        let Some(before) = before else { return false };
        let (gap, reads) = (row.time - before.time, row.target.1);
        if before.target != row.target || (reads && !before.is_acked) {
            self.across.add(gap);
            return false;
        }
        if reads { &mut self.reads } else { &mut self.writes }.add(gap);
        // A master that acknowledges asks for more, however long it then takes.
        let limit =
            if reads && !self.is_given { self.longest_gap.max(LEAST_GAP * SLOWEST_BYTE) } else { self.longest_gap };
        before.id == row.id && gap <= limit
    }

    /// Says what it assumes, if the IDs do not tell.
    pub fn settle(&mut self) -> Result<Option<String>> {
        if self.is_given || self.ids_differ || self.writes.most.max(self.reads.most) < 0.0 {
            return Ok(None);
        }
        let Self { writes, reads, across, .. } = *self;
        let proven = reads.least.min(across.least / 2.0);
        let byte = writes.least.min(proven).min(SLOWEST_BYTE);
        // Evenly spaced writes may be one slow message, or many of one byte.
        let is_clear =
            byte <= SURELY_A_BYTE || writes.most > LEAST_GAP * byte || proven <= 2.0 * byte || writes.most < 0.0;
        let advice = "give the longest time between the rows of one message, as in --message-gap 1ms";
        if byte <= 0.0 {
            bail!("the Packet IDs are all the same, and the times are too coarse to tell messages apart; {advice}");
        } else if !is_clear {
            bail!(
                "the Packet IDs are all the same, and rows {} apart may be one slow message or many of one byte; {advice}",
                time(byte)
            );
        }
        self.longest_gap = LEAST_GAP * byte;
        Ok(Some(format!(
            "the Packet IDs are all the same, so a gap of more than {} is assumed to start a new message; \
             --message-gap sets that",
            time(self.longest_gap)
        )))
    }
}
