//! Driving Wishbone's answers.

use super::checker::Wishbone;
use super::pins::Pins;
use crate::agent::{Answer, Findings, Memory, Pace, Server, Side};
use neckboard_core::sim::Drive;
use std::collections::VecDeque;
use verilator_sys::{Input, Output};

impl From<Pins<Output<u64>, Input<u64>>> for Memory {
    fn from(pins: Pins<Output<u64>, Input<u64>>) -> Self {
        Self::attach(Wishbone::new(pins), |server| Responder { pins, server, owed: VecDeque::new() })
    }
}

struct Responder {
    pins: Pins<Output<u64>, Input<u64>>,
    server: Server,
    owed: VecDeque<Answer>,
}

impl Responder {
    fn show(&self, answer: Option<&Answer>) {
        let is_error = self.pins.err.is_some() && answer.is_some_and(|answer| answer.error.is_some());
        self.pins.ack.set((answer.is_some() && !is_error).into());
        self.pins.err.iter().for_each(|err| err.set(is_error.into()));
    }
}

impl Side<Wishbone<Output<u64>, Input<u64>>> for Responder {
    fn drive(&mut self, now: u64, pace: &Pace) -> Option<u64> {
        let answer = self.owed.front().filter(|answer| answer.due <= now);
        self.show(answer);
        match answer {
            Some(answer) => self.pins.dat_r.set(answer.data),
            None => pace.scramble(self.pins.dat_r),
        }
        pace.throttle([self.pins.stall?], true, now)
    }

    fn observe(&mut self, edge: &Wishbone<Output<u64>, Input<u64>>, now: u64, pace: &Pace, findings: &Findings) {
        self.owed.pop_front_if(|answer| answer.due <= now);
        let is_classic = self.pins.is_classic();
        if !edge.is_in_cycle || is_classic && edge.request.stalled.is_none() {
            self.owed.clear();
        }
        let request = if is_classic { edge.request.new_offer(now) } else { edge.request.taken.map(|(taken, _)| taken) };
        self.owed.extend(request.map(|request| self.server.serve(request, now, pace, findings)));
    }

    fn reset(&mut self) {
        self.owed.clear();
        self.show(None);
        self.pins.stall.iter().for_each(|stall| stall.set(1));
    }
}
