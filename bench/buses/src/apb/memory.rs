//! Driving APB's answers.

use super::checker::Apb;
use super::pins::Pins;
use crate::agent::{Answer, Findings, Memory, Pace, Server, Side};
use neckboard_core::sim::Drive;
use verilator_sys::{Input, Output};

impl From<Pins<Output<u64>, Input<u64>>> for Memory {
    fn from(pins: Pins<Output<u64>, Input<u64>>) -> Self {
        Self::attach(Apb::new(pins), |server| Completer { pins, server, owed: None })
    }
}

struct Completer {
    pins: Pins<Output<u64>, Input<u64>>,
    server: Server,
    owed: Option<Answer>,
}

impl Side<Apb<Output<u64>, Input<u64>>> for Completer {
    fn drive(&mut self, now: u64, pace: &Pace) -> Option<u64> {
        let Pins { pready, prdata, pslverr, .. } = self.pins;
        let answer = self.owed.filter(|answer| answer.due <= now);
        pready.set(answer.is_some().into());
        pslverr.iter().for_each(|pin| pin.set(answer.is_some_and(|answer| answer.error.is_some()).into()));
        match answer {
            Some(answer) => prdata.set(answer.data),
            // PREADY counts only in the access phase, and the others only with it.
            None => {
                let unused = [Some(prdata), pslverr, self.owed.is_none().then_some(pready)];
                unused.into_iter().flatten().for_each(|pin| pace.scramble(pin));
            }
        }
        None
    }

    fn observe(&mut self, edge: &Apb<Output<u64>, Input<u64>>, now: u64, pace: &Pace, findings: &Findings) {
        if let Some(request) = edge.request.new_offer(now) {
            self.owed = Some(self.server.serve(request, now, pace, findings));
        }
        self.owed.take_if(|_| edge.request.stalled.is_none());
    }

    fn reset(&mut self) {
        self.owed = None;
        self.pins.pready.set(0);
        self.pins.pslverr.iter().for_each(|pin| pin.set(0));
    }
}
