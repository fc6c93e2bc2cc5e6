//! A bus's cover bins. None is made that its pins rule out.

use super::shape::Shape;
use super::transfer::Transfer;
use neckboard_core::check::{Covergroup, Point};
use neckboard_core::sim::reset;

pub struct Cover {
    kind: Point,
    strobes: Option<(Point, u64)>,
    gap: Point,
    reset: Option<Point>,
}

impl Cover {
    pub fn new(shape: &Shape) -> Self {
        let group = Covergroup::new(shape.name);
        let errors = [("read_error", 2), ("write_error", 3)].into_iter().zip(shape.has_errors).filter(|(_, can)| *can);
        let kind = group.point("kind").named(["read", "write"]);
        let has_lanes = shape.has_strobes && shape.data_bytes > 1;
        Self {
            kind: errors.fold(kind, |kind, ((name, value), _)| kind.bin(name, value..=value)),
            strobes: has_lanes.then(|| (group.point("strobes").named(["some", "all"]), shape.all_strobes())),
            gap: group.point("gap").named(["none", "some"]),
            reset: reset::is_connected().then(|| group.point("reset").named(["idle", "in_transfer"])),
        }
    }

    /// `has_gap` says whether the bus was idle before it, if it is not the first.
    #[inline]
    pub fn transfer(&self, transfer: &Transfer, has_gap: Option<bool>) {
        self.kind.sample(u64::from(transfer.is_write) + 2 * u64::from(transfer.response.is_err()));
        has_gap.into_iter().for_each(|has_gap| self.gap.sample(has_gap));
        if let Some((strobes, all)) = self.strobes.as_ref().filter(|_| transfer.is_write) {
            strobes.sample(transfer.strobes == *all);
        }
    }

    pub fn reset(&self, is_in_transfer: bool) {
        self.reset.iter().for_each(|reset| reset.sample(is_in_transfer));
    }
}
