//! Wishbone's transfers and rules.

use super::pins::Pins;
use crate::agent::rules::RESPONSE_REQUESTED;
use crate::agent::{
    Checker, Control, Error, Findings, Handshake, Line, Monitor, Open, Shape, Transfer, is_high, value_or,
};
use neckboard_core::check::{Covergroup, Point};
use neckboard_core::sim::Signal;
use std::collections::VecDeque;
use verilator_sys::{Pin, Port};

const STB_IN_CYC: &str = "stb_in_cyc";
const CYC_HELD: &str = "cyc_held";
const ONE_RESPONSE: &str = "one_response";

impl<M: Line, S: Line> From<Pins<M, S>> for Monitor {
    fn from(pins: Pins<M, S>) -> Self {
        Self::with_listener(Wishbone::new(pins), |_, _| ())
    }
}

pub(super) struct Wishbone<M, S> {
    pins: Pins<M, S>,
    /// A classic slave takes a request by answering it.
    pub request: Handshake<Transfer>,
    /// Those that were taken and have no answer yet.
    pub accepted: VecDeque<(Transfer, u64)>,
    pub is_in_cycle: bool,
    follows_error: bool,
    latency: Point,
    /// Whether a request was stalled, and whether it overlapped another.
    pipelining: Option<(Option<Point>, Point)>,
}

impl<M: Line, S: Line> Wishbone<M, S> {
    pub fn new(pins: Pins<M, S>) -> Self {
        let group = Covergroup::new(pins.name);
        let whether = |name| group.point(name).named(["no", "yes"]);
        Self {
            pins,
            request: Handshake::new(pins.stb.port()),
            accepted: VecDeque::new(),
            is_in_cycle: false,
            follows_error: false,
            latency: group.point("latency").bin("up_to_one", 0..=1).bin("more", 2..),
            pipelining: (!pins.is_classic()).then(|| (pins.stall.map(|_| whether("stalled")), whether("overlapped"))),
        }
    }

    fn take_request(&mut self, is_answered: bool, now: u64, findings: &Findings) {
        let pins = self.pins;
        let request = || {
            let (address, strobes) =
                (pins.adr.get() << pins.address_shift(), value_or(pins.sel, findings.shape.all_strobes()));
            Transfer::request(is_high(pins.we), address, pins.dat_w.get(), strobes, 0)
        };
        let is_ready = || if pins.is_classic() { is_answered } else { !pins.stall.is_some_and(is_high) };
        self.request.step(is_high(pins.stb).then(request), is_ready, now, findings);
        if let Some(((_, since), (stalled, overlapped))) = self.request.taken.zip(self.pipelining.as_ref()) {
            stalled.iter().for_each(|stalled| stalled.sample(since < now));
            overlapped.sample(!self.accepted.is_empty());
        }
        self.accepted.extend(self.request.taken);
    }

    /// Returns whether that leaves a request without its answer.
    fn end_cycle(&mut self, findings: &Findings) -> bool {
        let (cyc, stb, open) = (self.pins.cyc.port().name, self.pins.stb.port().name, self.oldest_open());
        if is_high(self.pins.stb) {
            findings.broken(STB_IN_CYC, format_args!("{stb} is high while {cyc} is low"));
        }
        if let Some(open) = open.filter(|_| !self.follows_error) {
            findings.broken(CYC_HELD, format_args!("{cyc} fell before {open} was answered"));
        }
        self.forget();
        open.is_some()
    }
}

impl<M: Line, S: Line> Checker for Wishbone<M, S> {
    fn shape(&self) -> Shape {
        let Pins { name, cyc, stb, we, adr, dat_w, sel, ack, dat_r, err, stall, .. } = self.pins;
        let shape = Shape::new(name, adr.port(), dat_w.port(), dat_r.port(), sel.map(Pin::port));
        shape.check_width(1, [cyc.port(), stb.port(), we.port(), ack.port()].map(Some));
        shape.check_width(1, [err, stall].map(|pin| pin.map(Pin::port)));
        Shape {
            rules: &[STB_IN_CYC, CYC_HELD, RESPONSE_REQUESTED, ONE_RESPONSE],
            address_bits: [adr.port().width + self.pins.address_shift(); 2],
            has_errors: [err.is_some(); 2],
            ..shape
        }
    }

    fn ports(&self) -> Vec<Option<&'static Port>> {
        let pins = self.pins;
        vec![
            Some(pins.cyc.port()),
            Some(pins.stb.port()),
            Some(pins.we.port()),
            Some(pins.adr.port()),
            Some(pins.dat_w.port()),
            pins.sel.map(Pin::port),
            pins.stall.map(Pin::port),
            Some(pins.ack.port()),
            pins.err.map(Pin::port),
            Some(pins.dat_r.port()),
        ]
    }

    fn controls(&self) -> Vec<Control> {
        let answers = [self.pins.ack].into_iter().chain(self.pins.err).map(Control::of);
        [self.pins.cyc, self.pins.stb].map(Control::of).into_iter().chain(answers).collect()
    }

    #[inline]
    fn step(&mut self, now: u64, findings: &Findings) -> bool {
        let pins = self.pins;
        let (is_ack, is_err) = (is_high(pins.ack), pins.err.is_some_and(is_high));
        let answer = pins.err.filter(|_| is_err).or(is_ack.then_some(pins.ack)).map(|pin| pin.port().name);
        self.is_in_cycle = is_high(pins.cyc);
        let is_aborted = !self.is_in_cycle && self.end_cycle(findings);
        if self.is_in_cycle {
            self.take_request(answer.is_some(), now, findings);
        }
        self.follows_error = is_err;
        let Some(answer) = answer else { return self.is_in_cycle };
        if is_ack && is_err {
            findings.broken(ONE_RESPONSE, format_args!("{} and {answer} are both high", pins.ack.port().name));
        }
        if let Some((request, since)) = self.accepted.pop_front() {
            let response = if is_err { Err(Error::Slave) } else { Ok(()) };
            self.latency.sample(now - since);
            findings.complete(request.answered(response, pins.dat_r.get()), since, now);
        } else if !is_aborted {
            // A registered answer cannot be held back in the cycle of an abort.
            findings.broken(RESPONSE_REQUESTED, format_args!("{answer} is high, and no request has been taken"));
        }
        true
    }

    fn oldest_open(&self) -> Option<Open> {
        self.accepted.front().or(self.request.stalled.as_ref()).map(Open::of)
    }

    fn forget(&mut self) {
        self.request.forget();
        self.accepted.clear();
    }
}
