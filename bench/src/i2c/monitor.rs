//! The passive monitor: decodes the pins, times the slave, and feeds the model and listeners.

use super::decoder::{Decoder, Symbol};
use super::message::{Event, Message};
use super::target::{Predictor, Target};
use super::wire::BusPins;
use crate::kernel;
use crate::sim::Probe;
use crate::time::{Clock, ns};
use verilator_sys::Pin;

type MessageListener = Box<dyn FnMut(&Message)>;

pub struct Monitor {
    pins: BusPins,
    clock: Clock,
    decoder: Decoder,
    pub predictor: Option<Predictor>,
    pub event_listeners: Vec<Box<dyn FnMut(Event)>>,
    pub message_listeners: Vec<MessageListener>,
    /// SCL rises in this byte, or `None` on a free bus.
    bits: Option<u8>,
    byte: u8,
    acked: bool,
    /// The message before the latest and the latest, each with its first cycle.
    recent: [Option<(u64, Message)>; 2],
    message_open: bool,
    started: u64,
    last_fall: u64,
    /// tVD;DAT and tVD;ACK of fast mode.
    valid_clocks: u64,
    pulled: bool,
    in_reset: bool,
    /// The slave's outputs mean nothing until the first clock of reset.
    trusted_from: u64,
    probes: [Probe; 2],
}

impl Monitor {
    pub fn new(pins: BusPins, clock: Clock) -> Self {
        Self {
            pins,
            clock,
            decoder: Decoder::new(clock),
            predictor: None,
            event_listeners: Vec::new(),
            message_listeners: Vec::new(),
            bits: None,
            byte: 0,
            acked: false,
            recent: [None, None],
            message_open: false,
            started: 0,
            last_fall: 0,
            valid_clocks: clock.cycles_within(ns(900)),
            pulled: false,
            in_reset: false,
            trusted_from: 2,
            probes: [Probe::text("i2c", "symbol"), Probe::text("i2c", "message")],
        }
    }

    pub fn set_target(&mut self, target: Box<dyn Target>) {
        self.predictor.insert(Predictor::new(target, self.pins.sda_pull, self.valid_clocks)).release_at_power_up();
    }

    pub fn observe(&mut self, now: u64) -> Option<u64> {
        let pins = self.pins;
        let (scl, sda, pulled, in_reset) = kernel::with(|kernel| {
            (kernel.dut.get(pins.scl), kernel.dut.get(pins.sda), kernel.dut.get(pins.sda_pull), kernel.in_reset())
        });
        self.decode_before(now);
        if in_reset {
            self.hold_in_reset(now);
        } else {
            self.decoder.sample(now, scl, sda);
            self.decode_before(now + 1);
        }
        self.in_reset = in_reset;
        if pulled != std::mem::replace(&mut self.pulled, pulled) {
            self.time_the_slave(now);
        }
        let answer_due =
            self.bits.is_some_and(|bits| bits >= 8) || self.predictor.as_ref().is_some_and(Predictor::is_sending);
        self.decoder.next_look(answer_due)
    }

    #[cold]
    fn hold_in_reset(&mut self, now: u64) {
        if !self.in_reset {
            self.trusted_from = now + 2;
            self.decoder.reset();
            self.close_message();
            self.bits = None;
            self.predictor.iter_mut().for_each(Predictor::reset);
        }
    }

    fn time_the_slave(&self, now: u64) {
        if now > self.last_fall + self.valid_clocks && now >= self.trusted_from && !self.in_reset {
            let (name, late) = (self.pins.sda_pull.port().name, self.clock.time(now - self.last_fall));
            crate::check::fail(format!("{name} changed {late:?} after SCL fell; tVD;DAT and tVD;ACK allow 900ns"));
        }
    }

    #[inline]
    fn decode_before(&mut self, end: u64) {
        while let Some(symbol) = self.decoder.next_before(end) {
            match (symbol, self.bits) {
                (Symbol::Rise(sda), Some(8)) => self.acknowledge(!sda),
                (Symbol::Rise(sda), Some(bits)) => {
                    (self.byte, self.bits) = (self.byte << 1 | u8::from(sda), Some(bits + 1))
                }
                (Symbol::Fall(fell), Some(bits)) => self.fall(fell, bits),
                (Symbol::Start | Symbol::Stop, _) => self.condition(symbol == Symbol::Start, end - 1),
                (_, None) => {}
            }
        }
    }

    #[inline]
    fn fall(&mut self, fell: u64, bits: u8) {
        self.last_fall = fell;
        if bits == 8 {
            self.complete_byte();
        } else if bits == 9 {
            self.bits = Some(0);
        }
        if let Some(predictor) = &mut self.predictor {
            predictor.fall(fell, bits, self.byte, self.acked);
        }
    }

    fn complete_byte(&mut self) {
        let byte = self.byte;
        if let Some(message) = self.open_message() {
            message.data.push(byte);
            return self.report(Event::Data(byte));
        }
        let (address, read) = (byte >> 1, byte & 1 == 1);
        self.recent = [self.recent[1].take(), Some((self.started, Message::new(address, read)))];
        self.message_open = true;
        self.report(Event::Address { address, read });
    }

    fn acknowledge(&mut self, acked: bool) {
        (self.acked, self.bits) = (acked, Some(9));
        self.open_message().into_iter().for_each(|message| message.acks.push(acked));
        self.report(Event::Ack(acked));
    }

    fn condition(&mut self, start: bool, now: u64) {
        // The rise that a condition needs is no data bit.
        let after_bits = self.bits.map(|bits| bits.saturating_sub(1));
        self.close_message();
        (self.bits, self.started) = (start.then_some(0), now);
        self.predictor.iter_mut().for_each(if start { Predictor::start } else { Predictor::stop });
        self.report(if start { Event::Start { after_bits } } else { Event::Stop { after_bits } });
    }

    fn open_message(&mut self) -> Option<&mut Message> {
        self.recent[1].as_mut().filter(|_| self.message_open).map(|(_, message)| message)
    }

    fn close_message(&mut self) {
        if let (true, Some((_, message))) = (std::mem::take(&mut self.message_open), &self.recent[1]) {
            self.message_listeners.iter_mut().for_each(|listener| listener(message));
        }
    }

    fn report(&mut self, event: Event) {
        self.event_listeners.iter_mut().for_each(|listener| listener(event));
        let [symbol, message] = self.probes;
        symbol.set_text(|| {
            let (byte, is_address) = (self.byte, self.open_message().is_some_and(|message| message.data.is_empty()));
            let latest =
                if is_address { Message::new(byte >> 1, byte & 1 == 1).to_string() } else { format!("{byte:#04x}") };
            match event {
                Event::Start { .. } => "START".into(),
                Event::Stop { .. } => "STOP".into(),
                Event::Address { .. } | Event::Data(_) => latest,
                Event::Ack(acked) => latest + if acked { ",ack" } else { ",nack" },
            }
        });
        message.set_text(|| match self.open_message() {
            // The start of a long message is enough to tell it by.
            Some(open) => open
                .data
                .iter()
                .take(8)
                .fold(Message::new(open.address, open.read).to_string(), |text, byte| format!("{text},{byte:02x}")),
            None => "-".into(),
        });
    }

    /// The message before the latest, the latest with its first cycle, and the byte being awaited.
    pub fn latest(&self) -> Option<(Option<&Message>, u64, &Message, Option<u8>)> {
        let [before, latest] = &self.recent;
        let (started, message) = latest.as_ref()?;
        Some((
            before.as_ref().map(|(_, message)| message),
            *started,
            message,
            self.predictor.as_ref().and_then(Predictor::sending),
        ))
    }
}
