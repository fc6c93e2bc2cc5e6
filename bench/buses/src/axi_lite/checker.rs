//! AXI4-Lite's transfers and rules.

use super::pins::Pins;
use super::response::{EXOKAY, OKAY, decode};
use crate::agent::rules::RESPONSE_REQUESTED;
use crate::agent::{
    Checker, Control, Findings, Handshake, Holdup, Line, Monitor, Open, Shape, Transfer, is_high, lanes, value_or,
};
use neckboard_core::check::{Covergroup, Point};
use neckboard_core::sim::Signal;
use std::collections::VecDeque;
use verilator_sys::{Pin, Port};

const NO_EXOKAY: &str = "no_exokay";
const RESPONSE_TAKEN: &str = "response_taken";
pub(super) const VALIDS_INDEPENDENT: &str = "valids_independent";

impl<M: Line, S: Line> From<Pins<M, S>> for Monitor {
    fn from(pins: Pins<M, S>) -> Self {
        Self::with_listener(AxiLite::new(pins), |_, _| ())
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Address {
    address: u64,
    prot: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Data {
    data: u64,
    strobes: u64,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Response {
    resp: u64,
    data: u64,
}

/// Each request, or half of one, comes with the cycle of its first offer.
pub(super) struct AxiLite<M, S> {
    pins: Pins<M, S>,
    pub aw: Handshake<Address>,
    pub w: Handshake<Data>,
    pub b: Handshake<Response>,
    pub ar: Handshake<Address>,
    pub r: Handshake<Response>,
    /// The read and the write that the latest edge made whole.
    pub new_requests: [Option<Transfer>; 2],
    lone_addresses: VecDeque<(Address, u64)>,
    lone_data: VecDeque<(Data, u64)>,
    /// The reads and the writes that were taken and have no answer yet.
    accepted: [VecDeque<(Transfer, u64)>; 2],
    /// Whether the master has ever taken a read's response, and a write's.
    has_taken: [bool; 2],
    /// Whether it has ever offered an address before the data was taken, and data before the address was.
    has_led: [bool; 2],
    write_order: Point,
    stalled: Point,
    overlapped: Point,
}

impl<M: Line, S: Line> AxiLite<M, S> {
    pub fn new(pins: Pins<M, S>) -> Self {
        let group = Covergroup::new(pins.name);
        Self {
            pins,
            aw: Handshake::new(pins.awvalid.port()),
            w: Handshake::new(pins.wvalid.port()),
            b: Handshake::new(pins.bvalid.port()),
            ar: Handshake::new(pins.arvalid.port()),
            r: Handshake::new(pins.rvalid.port()),
            new_requests: [None; 2],
            lone_addresses: VecDeque::new(),
            lone_data: VecDeque::new(),
            accepted: Default::default(),
            has_taken: [false; 2],
            has_led: [false; 2],
            write_order: group.point("write_order").named(["address_first", "together", "data_first"]),
            stalled: group.point("stalled").named(["aw", "w", "b", "ar", "r"]),
            overlapped: group.point("overlapped").named(["no", "yes"]),
        }
    }

    /// Returns whether anything is offered.
    fn sample(&mut self, now: u64, findings: &Findings) -> bool {
        let pins = &self.pins;
        let address = |pin: M, prot| Address { address: pin.get(), prot: value_or(prot, 0) };
        let aw = is_high(pins.awvalid).then(|| address(pins.awaddr, pins.awprot));
        let ar = is_high(pins.arvalid).then(|| address(pins.araddr, pins.arprot));
        let strobes = is_high(pins.wvalid).then(|| value_or(pins.wstrb, findings.shape.all_strobes()));
        let w = strobes.map(|strobes| Data { data: pins.wdata.get() & lanes(strobes), strobes });
        let b = is_high(pins.bvalid).then(|| Response { resp: value_or(pins.bresp, OKAY), data: 0 });
        let r = is_high(pins.rvalid).then(|| Response { resp: value_or(pins.rresp, OKAY), data: pins.rdata.get() });
        self.aw.step(aw, || is_high(pins.awready), now, findings);
        self.w.step(w, || is_high(pins.wready), now, findings);
        self.b.step(b, || is_high(pins.bready), now, findings);
        self.ar.step(ar, || is_high(pins.arready), now, findings);
        self.r.step(r, || is_high(pins.rready), now, findings);
        let stalls = [
            self.aw.stalled.is_some(),
            self.w.stalled.is_some(),
            self.b.stalled.is_some(),
            self.ar.stalled.is_some(),
            self.r.stalled.is_some(),
        ];
        (0_u64..)
            .zip(stalls)
            .filter(|(_, is_stalled)| *is_stalled)
            .for_each(|(channel, _)| self.stalled.sample(channel));
        aw.is_some() || w.is_some() || b.is_some() || ar.is_some() || r.is_some()
    }

    fn take_response(&mut self, is_write: bool, now: u64, findings: &Findings) {
        let (channel, valid) = if is_write { (&self.b, self.pins.bvalid) } else { (&self.r, self.pins.rvalid) };
        let Some((Response { resp, data }, _)) = channel.offered() else { return };
        let (accepted, valid) = (&mut self.accepted[usize::from(is_write)], valid.port().name);
        let Some(&(request, since)) = accepted.front() else {
            return findings
                .broken(RESPONSE_REQUESTED, format_args!("{valid} is high, and no whole request was taken before"));
        };
        if resp == EXOKAY {
            findings.broken(NO_EXOKAY, format_args!("{valid} comes with EXOKAY for {:#x}", request.address));
        }
        if channel.taken.is_some() {
            accepted.pop_front();
            self.has_taken[usize::from(is_write)] = true;
            findings.complete(request.answered(decode(resp), data), since, now);
        }
    }

    /// Whether one half of a write has been taken without the other.
    pub fn has_lone_half(&self) -> bool {
        !self.lone_addresses.is_empty() || !self.lone_data.is_empty()
    }

    /// What the oldest read or write waits for, if that is the master.
    fn holdup(&self, is_write: bool) -> Option<Holdup> {
        let (pins, kind) = (&self.pins, usize::from(is_write));
        if !self.accepted[kind].is_empty() {
            let (channel, valid, ready) =
                if is_write { (&self.b, pins.bvalid, pins.bready) } else { (&self.r, pins.rvalid, pins.rready) };
            return channel.stalled.map(|(_, since)| Holdup {
                rule: RESPONSE_TAKEN,
                reason: "the slave has answered",
                high: valid.port().name,
                low: ready.port().name,
                since,
                has_precedent: self.has_taken[kind],
            });
        }
        let (high, low, since, has_precedent) = match (self.aw.stalled, self.w.stalled) {
            _ if !is_write || self.has_lone_half() => return None,
            (Some((_, since)), None) => (pins.awvalid, pins.wvalid, since, self.has_led[1]),
            (None, Some((_, since))) => (pins.wvalid, pins.awvalid, since, self.has_led[0]),
            _ => return None,
        };
        let reason = "a slave may wait for both valids, so neither may wait for a ready";
        Some(Holdup {
            rule: VALIDS_INDEPENDENT,
            reason,
            high: high.port().name,
            low: low.port().name,
            since,
            has_precedent,
        })
    }

    fn take_requests(&mut self, all_strobes: u64) {
        self.has_led[0] |= self.aw.offered().is_some() && self.lone_data.is_empty();
        self.has_led[1] |= self.w.offered().is_some() && self.lone_addresses.is_empty();
        self.aw.taken.into_iter().for_each(|address| self.lone_addresses.push_back(address));
        self.w.taken.into_iter().for_each(|data| self.lone_data.push_back(data));
        let halves = self.lone_addresses.front().copied().zip(self.lone_data.front().copied());
        let write = halves.map(|((Address { address, prot }, address_since), (Data { data, strobes }, data_since))| {
            self.lone_addresses.pop_front();
            self.lone_data.pop_front();
            self.write_order.sample(u64::from(address_since >= data_since) + u64::from(address_since > data_since));
            (Transfer::request(true, address, data, strobes, prot), address_since.min(data_since))
        });
        let read =
            self.ar.taken.map(|(ar, since)| (Transfer::request(false, ar.address, 0, all_strobes, ar.prot), since));
        self.new_requests = [read, write].map(|new| new.map(|(request, _)| request));
        for (request, since) in [read, write].into_iter().flatten() {
            self.overlapped.sample(self.accepted.iter().any(|accepted| !accepted.is_empty()));
            self.accepted[usize::from(request.is_write)].push_back((request, since));
        }
    }
}

impl<M: Line, S: Line> Checker for AxiLite<M, S> {
    fn shape(&self) -> Shape {
        let pins = self.pins;
        let shape =
            Shape::new(pins.name, pins.awaddr.port(), pins.wdata.port(), pins.rdata.port(), pins.wstrb.map(Pin::port));
        shape.check_width(
            1,
            [pins.awvalid, pins.wvalid, pins.bready, pins.arvalid, pins.rready].map(|pin| Some(pin.port())),
        );
        shape.check_width(
            1,
            [pins.awready, pins.wready, pins.bvalid, pins.arready, pins.rvalid].map(|pin| Some(pin.port())),
        );
        shape.check_width(2, [pins.bresp, pins.rresp].map(|pin| pin.map(Pin::port)));
        shape.check_width(3, [pins.awprot, pins.arprot].map(|pin| pin.map(Pin::port)));
        Shape {
            rules: &[RESPONSE_REQUESTED, NO_EXOKAY, RESPONSE_TAKEN, VALIDS_INDEPENDENT],
            address_bits: [pins.araddr, pins.awaddr].map(|pin| pin.port().width),
            has_prot: pins.awprot.is_some() || pins.arprot.is_some(),
            has_errors: [pins.rresp.is_some(), pins.bresp.is_some()],
            ..shape
        }
    }

    fn ports(&self) -> Vec<Option<&'static Port>> {
        let pins = self.pins;
        vec![
            Some(pins.awvalid.port()),
            Some(pins.awready.port()),
            Some(pins.awaddr.port()),
            pins.awprot.map(Pin::port),
            Some(pins.wvalid.port()),
            Some(pins.wready.port()),
            Some(pins.wdata.port()),
            pins.wstrb.map(Pin::port),
            Some(pins.bvalid.port()),
            Some(pins.bready.port()),
            pins.bresp.map(Pin::port),
            Some(pins.arvalid.port()),
            Some(pins.arready.port()),
            Some(pins.araddr.port()),
            pins.arprot.map(Pin::port),
            Some(pins.rvalid.port()),
            Some(pins.rready.port()),
            Some(pins.rdata.port()),
            pins.rresp.map(Pin::port),
        ]
    }

    fn controls(&self) -> Vec<Control> {
        let requests = [self.pins.awvalid, self.pins.wvalid, self.pins.arvalid].map(Control::of);
        requests.into_iter().chain([self.pins.bvalid, self.pins.rvalid].map(Control::of)).collect()
    }

    #[inline]
    fn step(&mut self, now: u64, findings: &Findings) -> bool {
        let is_active = self.sample(now, findings);
        // Responses first, since none may answer a request of the same cycle.
        self.take_response(false, now, findings);
        self.take_response(true, now, findings);
        self.take_requests(findings.shape.all_strobes());
        is_active
    }

    fn oldest_open(&self) -> Option<Open> {
        let address = |is_write, (request, since): (Address, u64)| Open {
            since,
            is_write,
            address: Some(request.address),
            holdup: None,
        };
        let data = |(_, since): (Data, u64)| Open { since, is_write: true, address: None, holdup: None };
        let [read, write] = self.accepted.each_ref().map(|accepted| accepted.front().map(Open::of));
        let read = read.or_else(|| self.ar.stalled.map(|ar| address(false, ar)));
        let write = write
            .or_else(|| self.lone_addresses.front().copied().or(self.aw.stalled).map(|aw| address(true, aw)))
            .or_else(|| self.lone_data.front().copied().or(self.w.stalled).map(data));
        let oldest = read.into_iter().chain(write).min_by_key(|open| open.since)?;
        Some(Open { holdup: self.holdup(oldest.is_write), ..oldest })
    }

    fn forget(&mut self) {
        [&mut self.aw, &mut self.ar].into_iter().for_each(Handshake::forget);
        [&mut self.b, &mut self.r].into_iter().for_each(Handshake::forget);
        self.w.forget();
        self.lone_addresses.clear();
        self.lone_data.clear();
        self.accepted.iter_mut().for_each(VecDeque::clear);
    }
}
