//! The cover bins of one line.

use crate::format::Format;
use neckboard_core::check::{Covergroup, Point};
use neckboard_core::sim::reset;

pub(crate) struct Cover {
    data: Point,
    gap: Point,
    reset: Option<Point>,
}

impl Cover {
    /// `side` keeps apart the two lines that share a name.
    pub fn new(name: &'static str, side: &str) -> Self {
        let point = |what: &str| Covergroup::new(name).point(&format!("{side}_{what}"));
        Self {
            data: point("data").named(["zeros", "ones", "mixed"]),
            gap: point("gap").named(["none", "longer"]),
            reset: reset::is_connected().then(|| point("reset").named(["idle", "in_frame"])),
        }
    }

    /// `follows_gap` is `None` for a first frame.
    pub fn frame(&self, data: u16, format: Format, follows_gap: Option<bool>) {
        self.data.sample([0, format.all_ones()].iter().position(|plain| *plain == data).unwrap_or(2) as u64);
        follows_gap.into_iter().for_each(|gap| self.gap.sample(gap));
    }

    pub fn reset(&self, is_in_frame: bool) {
        self.reset.iter().for_each(|reset| reset.sample(is_in_frame));
    }
}
