//! A stream's cover bins.

use crate::beat::Beat;
use neckboard_core::check::{Covergroup, Point};

pub(crate) struct Cover {
    stall: Point,
    gap: Point,
    reset: Option<Point>,
    packet: Option<Point>,
    keep: Option<(Point, u64)>,
    beats_in_packet: u64,
}

impl Cover {
    /// `keep_all` is given if there is a keep pin.
    pub fn new(name: &'static str, has_last: bool, keep_all: Option<u64>, has_reset: bool) -> Self {
        let group = Covergroup::new(name);
        let clocks = |name| group.point(name).bin("none", 0..=0).bin("one", 1..=1).bin("longer", 2..);
        Self {
            stall: clocks("stall"),
            gap: clocks("gap"),
            reset: has_reset.then(|| group.point("reset").named(["idle", "stalled"])),
            packet: has_last.then(|| group.point("packet").bin("one_beat", 1..=1).bin("longer", 2..)),
            keep: keep_all.filter(|all| *all > 1).map(|all| (group.point("keep").named(["partial", "all"]), all)),
            beats_in_packet: 0,
        }
    }

    /// The beat was offered `gap` clocks after the one before it, and waited for `stall` more.
    #[inline]
    pub fn transfer<T>(&mut self, beat: &Beat<T>, gap: Option<u64>, stall: u64) {
        self.stall.sample(stall);
        gap.into_iter().for_each(|gap| self.gap.sample(gap));
        self.beats_in_packet += 1;
        if let Some(packet) = self.packet.as_ref().filter(|_| beat.last) {
            packet.sample(std::mem::take(&mut self.beats_in_packet));
        }
        if let Some((keep, all)) = &self.keep {
            keep.sample(beat.keep == *all);
        }
    }

    pub fn reset(&mut self, is_stalled: bool) {
        self.beats_in_packet = 0;
        self.reset.iter().for_each(|reset| reset.sample(is_stalled));
    }
}
