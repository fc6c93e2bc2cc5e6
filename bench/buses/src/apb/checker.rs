//! APB's transfers and rules.

use super::pins::Pins;
use crate::agent::{
    Checker, Control, Error, Findings, Handshake, Line, Monitor, Open, Shape, Transfer, is_high, value_or,
};
use neckboard_core::check::{Covergroup, Point};
use neckboard_core::sim::Signal;
use verilator_sys::{Pin, Port};

const SETUP_FIRST: &str = "setup_first";
const ACCESS_FOLLOWS_SETUP: &str = "access_follows_setup";
const NO_STROBES_IN_READ: &str = "no_strobes_in_read";

impl<M: Line, S: Line> From<Pins<M, S>> for Monitor {
    fn from(pins: Pins<M, S>) -> Self {
        Self::with_listener(Apb::new(pins), |_, _| ())
    }
}

pub(super) struct Apb<M, S> {
    pins: Pins<M, S>,
    pub request: Handshake<Transfer>,
    waits: Point,
}

impl<M: Line, S: Line> Apb<M, S> {
    pub fn new(pins: Pins<M, S>) -> Self {
        let waits = Covergroup::new(pins.name).point("waits").named(["none", "one"]).bin("more", 2..);
        Self { pins, request: Handshake::new(pins.psel.port()), waits }
    }

    fn sample_request(&self, findings: &Findings) -> Transfer {
        let (pins, all) = (&self.pins, findings.shape.all_strobes());
        let (is_write, address) = (is_high(pins.pwrite), pins.paddr.get());
        let strobes = value_or(pins.pstrb, if is_write { all } else { 0 });
        if !is_write && strobes != 0 {
            findings.broken(NO_STROBES_IN_READ, format_args!("the read of {address:#x} has the strobes {strobes:#b}"));
        }
        Transfer::request(
            is_write,
            address,
            pins.pwdata.get(),
            if is_write { strobes } else { all },
            value_or(pins.pprot, 0),
        )
    }
}

impl<M: Line, S: Line> Checker for Apb<M, S> {
    fn shape(&self) -> Shape {
        let Pins { name, psel, penable, pwrite, paddr, pwdata, pstrb, pprot, pready, prdata, pslverr } = self.pins;
        let shape = Shape::new(name, paddr.port(), pwdata.port(), prdata.port(), pstrb.map(Pin::port));
        shape.check_width(1, [psel.port(), penable.port(), pwrite.port(), pready.port()].map(Some));
        shape.check_width(1, [pslverr.map(Pin::port)]);
        shape.check_width(3, [pprot.map(Pin::port)]);
        let rules = &[SETUP_FIRST, ACCESS_FOLLOWS_SETUP, NO_STROBES_IN_READ];
        Shape { rules, has_prot: pprot.is_some(), has_errors: [pslverr.is_some(); 2], ..shape }
    }

    fn ports(&self) -> Vec<Option<&'static Port>> {
        let pins = self.pins;
        vec![
            Some(pins.psel.port()),
            Some(pins.penable.port()),
            Some(pins.pwrite.port()),
            Some(pins.paddr.port()),
            Some(pins.pwdata.port()),
            pins.pstrb.map(Pin::port),
            pins.pprot.map(Pin::port),
            Some(pins.pready.port()),
            Some(pins.prdata.port()),
            pins.pslverr.map(Pin::port),
        ]
    }

    fn controls(&self) -> Vec<Control> {
        vec![Control::of(self.pins.psel)]
    }

    #[inline]
    fn step(&mut self, now: u64, findings: &Findings) -> bool {
        let (pins, is_setup) = (self.pins, self.request.stalled.is_none());
        let (offer, is_enabled) = (is_high(pins.psel).then(|| self.sample_request(findings)), is_high(pins.penable));
        if let Some(Transfer { address, .. }) = offer.filter(|_| is_enabled == is_setup) {
            let (rule, how) = match is_setup {
                true => (SETUP_FIRST, "high in the first cycle"),
                false => (ACCESS_FOLLOWS_SETUP, "low after the first cycle"),
            };
            findings
                .broken(rule, format_args!("{} is {how} of the transfer at {address:#x}", pins.penable.port().name));
        }
        self.request.step(offer, || is_enabled && is_high(pins.pready), now, findings);
        if let Some((request, since)) = self.request.taken {
            let response = if pins.pslverr.is_some_and(is_high) { Err(Error::Slave) } else { Ok(()) };
            self.waits.sample((now - since).saturating_sub(1));
            findings.complete(request.answered(response, pins.prdata.get()), since, now);
        }
        offer.is_some()
    }

    fn oldest_open(&self) -> Option<Open> {
        self.request.stalled.as_ref().map(Open::of)
    }

    fn forget(&mut self) {
        self.request.forget();
    }
}
