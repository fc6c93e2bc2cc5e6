//! Driving AXI4-Lite's answers.

use super::checker::AxiLite;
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
        })
    }
}

struct Responder {
    server: Server,
    b: Sender<1>,
    r: Sender<2>,
    readies: [Input<u64>; 3],
}

impl Side<AxiLite<Output<u64>, Input<u64>>> for Responder {
    fn drive(&mut self, now: u64, pace: &Pace) -> Option<u64> {
        earliest([self.b.drive(now, pace), self.r.drive(now, pace), pace.throttle(self.readies, false, now)])
    }

    fn observe(&mut self, edge: &AxiLite<Output<u64>, Input<u64>>, now: u64, pace: &Pace, findings: &Findings) {
        self.b.advance(edge.b.taken);
        self.r.advance(edge.r.taken);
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
        self.readies.iter().for_each(|ready| ready.set(0));
    }
}
