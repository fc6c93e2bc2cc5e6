//! Driving Wishbone's requests.

use super::checker::Wishbone;
use super::pins::Pins;
use crate::agent::{Findings, Master, Pace, Requests, Sender, Side, Transfer};
use neckboard_core::sim::Drive;
use verilator_sys::{Input, Output};

impl From<Pins<Input<u64>, Output<u64>>> for Master {
    fn from(pins: Pins<Input<u64>, Output<u64>>) -> Self {
        let sender = Sender::new(pins.stb, [Some(pins.we), Some(pins.adr), Some(pins.dat_w), pins.sel]);
        Self::attach(Wishbone::new(pins), |requests| Requester {
            pins,
            requests,
            sender,
            awaits_answer: false,
            holds_cyc: false,
        })
    }
}

struct Requester {
    pins: Pins<Input<u64>, Output<u64>>,
    requests: Requests,
    sender: Sender<4>,
    awaits_answer: bool,
    /// CYC is high for the rest of this gap, which shows up a slave that ignores STB.
    holds_cyc: bool,
}

impl Side<Wishbone<Input<u64>, Output<u64>>> for Requester {
    fn drive(&mut self, now: u64, pace: &Pace) -> Option<u64> {
        while let Some(Transfer { is_write, address, data, strobes, .. }) = self.requests.next() {
            self.sender.push([is_write.into(), address >> self.pins.address_shift(), data, strobes], now);
        }
        let next = self.sender.drive(now, pace);
        let is_in_gap = self.sender.has_work() && !self.sender.is_offering();
        self.holds_cyc = is_in_gap && (self.holds_cyc || pace.toss());
        self.pins.cyc.set((self.sender.is_offering() || self.awaits_answer || self.holds_cyc).into());
        next
    }

    fn observe(&mut self, edge: &Wishbone<Input<u64>, Output<u64>>, _: u64, _: &Pace, _: &Findings) {
        self.sender.advance(edge.request.taken);
        self.awaits_answer = !edge.accepted.is_empty();
    }

    fn reset(&mut self) {
        self.sender.reset();
        self.pins.cyc.set(0);
        (self.awaits_answer, self.holds_cyc) = (false, false);
    }
}
