//! Driving AXI4-Lite's answers.

use super::checker::{AxiLite, VALIDS_INDEPENDENT};
use super::pins::Pins;
use super::response::encode;
use crate::agent::{Findings, Memory, Pace, Sender, Server, Side, earliest};
use neckboard_core::sim::Drive;
use verilator_sys::{Input, Output};

impl From<Pins<Output<u64>, Input<u64>>> for Memory {
    fn from(pins: Pins<Output<u64>, Input<u64>>) -> Self {
        Self::attach(AxiLite::new(pins), |server| Responder {
            server,
            b: Sender::new(pins.bvalid, [pins.bresp]),
            r: Sender::new(pins.rvalid, [pins.rresp, Some(pins.rdata)]),
            readies: [pins.awready, pins.wready, pins.arready],
            waits_for_both: None,
            has_spent_draw: false,
            drawn_at: 0.0,
        })
    }
}

struct Responder {
    server: Server,
    b: Sender<1>,
    r: Sender<2>,
    readies: [Input<u64>; 3],
    /// For the next write. `None` is yet to be drawn.
    waits_for_both: Option<bool>,
    /// A write is under way, so there is no new draw until it is whole.
    has_spent_draw: bool,
    /// The chance of the latest draw, so that a new one applies to the very next write.
    drawn_at: f64,
}

impl Side<AxiLite<Output<u64>, Input<u64>>> for Responder {
    fn drive(&mut self, now: u64, pace: &Pace) -> Option<u64> {
        let next =
            earliest([self.b.drive(now, pace), self.r.drive(now, pace), pace.throttle(self.readies, false, now)]);
        let chance = &pace.waits_for_both;
        if std::mem::replace(&mut self.drawn_at, chance.get()) != chance.get() && !self.has_spent_draw {
            self.waits_for_both = None;
        }
        if *self.waits_for_both.get_or_insert_with(|| pace.happens(chance)) {
            self.readies[..2].iter().for_each(|ready| ready.set(0));
        }
        next
    }

    fn observe(&mut self, edge: &AxiLite<Output<u64>, Input<u64>>, now: u64, pace: &Pace, findings: &Findings) {
        self.b.advance(edge.b.taken);
        self.r.advance(edge.r.taken);
        let has_both = edge.aw.offered().is_some() && edge.w.offered().is_some();
        let is_excused = self.waits_for_both == Some(true) && !findings.rules.is_checked(VALIDS_INDEPENDENT);
        if has_both || edge.has_lone_half() {
            (self.waits_for_both, self.has_spent_draw) = (Some(false), true);
        } else if is_excused {
            self.waits_for_both = Some(false);
        } else if std::mem::take(&mut self.has_spent_draw) {
            self.waits_for_both = None;
        }
        for request in edge.new_requests.into_iter().flatten() {
            let answer = self.server.serve(request, now, pace, findings);
            match request.is_write {
                true => self.b.push([encode(answer.error)], answer.due),
                false => self.r.push([encode(answer.error), answer.data], answer.due),
            }
        }
    }

    fn reset(&mut self) {
        self.b.reset();
        self.r.reset();
        (self.waits_for_both, self.has_spent_draw) = (None, false);
        self.readies.iter().for_each(|ready| ready.set(0));
    }
}
