//! A responder's cover bins.

use crate::bus::message::Message;
use neckboard_core::check::{Covergroup, Point};
use neckboard_core::sim::reset;

pub struct Cover {
    pub start: Point,
    pub stretch: Point,
    pub reset: Option<Point>,
    direction: Point,
    length: Point,
    refused: Point,
}

impl Cover {
    pub fn new(name: &'static str) -> Self {
        let group = Covergroup::new(name);
        Self {
            start: group.point("start").named(["first", "repeated"]),
            stretch: group.point("stretch").named(["after_byte", "in_byte", "before_ack"]),
            reset: reset::is_connected().then(|| group.point("reset").named(["idle", "in_transfer"])),
            direction: group.point("direction").named(["write", "read"]),
            length: group.point("bytes").bin("none", 0..=0).bin("one", 1..=1).bin("more", 2..),
            refused: group.point("refused").bin("address", 0..=0).bin("data", 1..),
        }
    }

    pub fn message(&self, message: &Message) {
        self.direction.sample(message.read);
        self.length.sample(message.data.len() as u64);
        let refused = message.acks.iter().position(|ack| !ack).filter(|place| *place == 0 || !message.read);
        refused.into_iter().for_each(|place| self.refused.sample(place as u64));
    }
}
