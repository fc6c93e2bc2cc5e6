//! Driving AXI4-Lite's requests.

use super::checker::AxiLite;
use super::pins::Pins;
use crate::agent::{Findings, Master, Pace, Requests, Sender, Side, Transfer, earliest};
use neckboard_core::sim::Drive;
use verilator_sys::{Input, Output};

impl From<Pins<Input<u64>, Output<u64>>> for Master {
    fn from(pins: Pins<Input<u64>, Output<u64>>) -> Self {
        Self::attach(AxiLite::new(pins), |requests| Requester {
            requests,
            aw: Sender::new(pins.awvalid, [Some(pins.awaddr), pins.awprot]),
            w: Sender::new(pins.wvalid, [Some(pins.wdata), pins.wstrb]),
            ar: Sender::new(pins.arvalid, [Some(pins.araddr), pins.arprot]),
            readies: [pins.bready, pins.rready],
        })
    }
}

struct Requester {
    requests: Requests,
    aw: Sender<2>,
    w: Sender<2>,
    ar: Sender<2>,
    readies: [Input<u64>; 2],
}

impl Side<AxiLite<Input<u64>, Output<u64>>> for Requester {
    fn drive(&mut self, now: u64, pace: &Pace) -> Option<u64> {
        while let Some(Transfer { is_write, address, data, strobes, prot, .. }) = self.requests.next() {
            if is_write {
                self.aw.push([address, prot], now);
                self.w.push([data, strobes], now);
            } else {
                self.ar.push([address, prot], now);
            }
        }
        let [aw, w, ar] = [&mut self.aw, &mut self.w, &mut self.ar].map(|sender| sender.drive(now, pace));
        earliest([aw, w, ar, pace.throttle(self.readies, false, now)])
    }

    fn observe(&mut self, edge: &AxiLite<Input<u64>, Output<u64>>, _: u64, _: &Pace, _: &Findings) {
        self.aw.advance(edge.aw.taken);
        self.w.advance(edge.w.taken);
        self.ar.advance(edge.ar.taken);
    }

    fn reset(&mut self) {
        [&mut self.aw, &mut self.w, &mut self.ar].into_iter().for_each(Sender::reset);
        self.readies.iter().for_each(|ready| ready.set(0));
    }
}
