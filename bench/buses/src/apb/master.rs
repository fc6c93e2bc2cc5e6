//! Driving APB's requests.

use super::checker::Apb;
use super::pins::Pins;
use crate::agent::{Findings, Master, Pace, Requests, Sender, Side, Transfer};
use neckboard_core::sim::Drive;
use verilator_sys::{Input, Output};

impl From<Pins<Input<u64>, Output<u64>>> for Master {
    fn from(pins: Pins<Input<u64>, Output<u64>>) -> Self {
        let Pins { psel, penable, pwrite, paddr, pwdata, pstrb, pprot, .. } = pins;
        // While PSEL is low, PENABLE too may be meant for another slave.
        let sender = Sender::new(psel, [Some(penable), Some(pwrite), Some(paddr), Some(pwdata), pstrb, pprot]);
        Self::attach(Apb::new(pins), |requests| Requester { requests, sender, penable, is_in_access: false })
    }
}

struct Requester {
    requests: Requests,
    sender: Sender<6>,
    penable: Input<u64>,
    is_in_access: bool,
}

impl Side<Apb<Input<u64>, Output<u64>>> for Requester {
    fn drive(&mut self, now: u64, pace: &Pace) -> Option<u64> {
        while let Some(Transfer { is_write, address, data, strobes, prot, .. }) = self.requests.next() {
            self.sender.push([0, is_write.into(), address, data, if is_write { strobes } else { 0 }, prot], now);
        }
        if self.is_in_access {
            self.penable.set(1);
        }
        self.sender.drive(now, pace)
    }

    fn observe(&mut self, edge: &Apb<Input<u64>, Output<u64>>, _: u64, _: &Pace, _: &Findings) {
        self.sender.advance(edge.request.taken);
        self.is_in_access = self.sender.is_offering();
    }

    fn reset(&mut self) {
        self.sender.reset();
        self.penable.set(0);
        self.is_in_access = false;
    }
}
