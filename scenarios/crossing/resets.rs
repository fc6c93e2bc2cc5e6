//! The resets of a commotion, and the stops of its clock, of which only one can be under way.

use super::between_edges::{reset_with_no_clock, wiggle_with_no_clock};
use super::cast::Cast;
use super::chance::{Rng, any_size};
use neckboard_bench::prelude::*;
use std::cell::Cell;

pub struct Resets<'a> {
    rig: &'a Rig,
    cast: &'a Cast,
    /// A reset would change the outputs that a standing clock is watching.
    is_busy: Cell<bool>,
    /// One has come that firmware has yet to notice.
    pub has_come: Cell<bool>,
}

impl<'a> Resets<'a> {
    pub fn new(rig: &'a Rig, cast: &'a Cast) -> Self {
        Self { rig, cast, is_busy: Cell::new(false), has_come: Cell::new(false) }
    }

    async fn alone(&self, upset: impl Future<Output = ()>) {
        if !self.is_busy.replace(true) {
            upset.await;
            self.is_busy.set(false);
        }
    }

    /// With a clock or with none.
    pub async fn either(&self, rng: &mut Rng) {
        self.alone(async {
            if rng.random() {
                self.rig.set_reset(true);
                clocks(any_size(rng, 1..=20)).await;
                self.rig.set_reset(false);
            } else {
                reset_with_no_clock(self.rig, self.cast, rng).await;
            }
            self.has_come.set(true);
        })
        .await;
    }

    pub async fn wiggle(&self, rng: &mut Rng) {
        self.alone(wiggle_with_no_clock(self.cast, rng)).await;
    }
}
