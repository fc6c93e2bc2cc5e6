//! The passive monitor: decodes the pins, times the slave, and feeds the model and listeners.

use super::decoder::{Decoder, Symbol};
use super::limits::Modes;
use super::message::{Event, Message};
use super::target::{Predictor, Target};
use super::wire::BusPins;
use neckboard_core::check::fail;
use neckboard_core::sim::{Probe, Signal, in_reset};
use neckboard_core::time::Rate;
use verilator_sys::Pin;

/// Names a message, given the one before it.
pub type Describe = Box<dyn Fn(Option<&Message>, &Message) -> Option<String>>;
type MessageListener = Box<dyn FnMut(&Message)>;

pub struct Monitor {
    pins: BusPins,
    rate: Rate,
    modes: Modes,
    decoder: Decoder,
    pub predictor: Option<Predictor>,
    pub event_listeners: Vec<Box<dyn FnMut(Event)>>,
    pub message_listeners: Vec<MessageListener>,
    pub describe: Option<Describe>,
    /// SCL rises in this byte, or `None` on a free bus.
    bits: Option<u8>,
    byte: u8,
    acked: bool,
    /// The message before the latest and the latest, each with its first cycle.
    recent: [Option<(u64, Message)>; 2],
    message_open: bool,
    started: u64,
    last_fall: u64,
    pulled: bool,
    /// The slave has pulled SCL since it fell, which frees it from tVD;DAT and tVD;ACK.
    stretched: bool,
    /// When it last changed SDA, if that can be judged only once SCL rises.
    unjudged: Option<u64>,
    /// If SCL is high again before this, the fall that the slave answered was a spike.
    spike_until: u64,
    in_reset: bool,
    /// The slave's outputs mean nothing until the first clock of reset.
    trusted_from: u64,
    probes: [Probe; 2],
}

impl Monitor {
    pub fn new(pins: BusPins, rate: Rate) -> Self {
        Self {
            pins,
            rate,
            modes: Modes::new(rate),
            decoder: Decoder::new(rate),
            predictor: None,
            event_listeners: Vec::new(),
            message_listeners: Vec::new(),
            describe: None,
            bits: None,
            byte: 0,
            acked: false,
            recent: [None, None],
            message_open: false,
            started: 0,
            last_fall: 0,
            pulled: false,
            stretched: false,
            unjudged: None,
            spike_until: 0,
            in_reset: false,
            trusted_from: 2,
            probes: [Probe::text("i2c", "symbol"), Probe::text("i2c", "message")],
        }
    }

    pub fn set_target(&mut self, target: Box<dyn Target>) {
        self.predictor.insert(Predictor::new(target, self.pins, self.modes.present().valid)).release_at_power_up();
    }

    pub fn set_rate(&mut self, rate: Rate) {
        (self.rate, self.modes) = (rate, Modes::new(rate));
        self.decoder.set_rate(rate);
    }

    /// Whether a model, or a message that was left unfinished, can account for a slave that holds SDA.
    pub fn can_explain_a_held_line(&self) -> bool {
        self.predictor.is_some() || self.in_reset || self.message_open
    }

    pub fn observe(&mut self, now: u64) -> Option<u64> {
        let (scl, sda, pulled, in_reset) =
            (self.pins.scl.get(), self.pins.sda.get(), self.pins.slave_pulls_sda(), in_reset());
        self.decode_before(now);
        if in_reset {
            self.hold_in_reset(now);
        } else {
            self.decoder.sample(now, scl, sda);
            self.decode_before(now + 1);
        }
        self.in_reset = in_reset;
        if pulled != std::mem::replace(&mut self.pulled, pulled) && now >= self.trusted_from && !in_reset {
            self.time_the_slave(now, scl);
        }
        self.stretched |= self.pins.slave_pulls_scl();
        if scl && now < self.spike_until {
            fail(format!("{} answered a spike on SCL of 50 ns or less", self.pins.sda_pull.port().name));
        }
        let answer_due =
            self.bits.is_some_and(|bits| bits >= 8) || self.predictor.as_ref().is_some_and(Predictor::is_sending);
        self.decoder.next_look(
            answer_due,
            self.unjudged.is_some() || self.predictor.as_ref().is_some_and(Predictor::awaits_rise),
        )
    }

    #[cold]
    fn hold_in_reset(&mut self, now: u64) {
        if !self.in_reset {
            self.trusted_from = now + 2;
            self.decoder.reset();
            self.close_message();
            (self.bits, self.unjudged) = (None, None);
            self.predictor.iter_mut().for_each(Predictor::reset);
        }
    }

    fn time_the_slave(&mut self, now: u64, scl: bool) {
        // A slave with no filter answers a fall before the decoder has accepted it.
        if let Some((fell, accepted)) = self.decoder.take_fall_early() {
            self.spike_until = accepted;
            self.take(Symbol::Fall(fell), now);
        }
        match self.pins.scl_pull {
            Some(_) if !scl => self.unjudged = Some(now),
            _ => self.check_valid_time(now),
        }
    }

    fn check_valid_time(&self, changed: u64) {
        let limits = self.modes.present();
        if changed > self.last_fall + limits.valid {
            let (name, late, speed) =
                (self.pins.sda_pull.port().name, self.rate.time(changed - self.last_fall), limits.speed);
            fail(format!(
                "{name} changed {late:?} after SCL fell; tVD;DAT and tVD;ACK allow {:?} in {}",
                speed.valid, speed.name
            ));
        }
    }

    #[inline]
    fn rise(&mut self, rose: u64) {
        let limits = self.modes.present();
        match self.unjudged.take() {
            Some(changed) if !self.stretched => self.check_valid_time(changed),
            Some(changed) if rose < changed + limits.setup => {
                let (name, early, speed) =
                    (self.pins.sda_pull.port().name, self.rate.time(rose.saturating_sub(changed)), limits.speed);
                fail(format!(
                    "{name} changed {early:?} before the stretched SCL rose; tSU;DAT needs {:?} in {}",
                    speed.setup, speed.name
                ));
            }
            _ => {}
        }
        if !self.stretched && self.bits.is_some() {
            self.modes.follow(rose.saturating_sub(self.last_fall));
        }
        if let Some(predictor) = &mut self.predictor {
            if rose <= self.last_fall + predictor.window {
                predictor.check_in_window(self.pulled);
            }
            predictor.rise();
        }
    }

    #[inline]
    fn decode_before(&mut self, end: u64) {
        while let Some(symbol) = self.decoder.next_before(end) {
            self.take(symbol, end - 1);
        }
    }

    #[inline]
    fn take(&mut self, symbol: Symbol, now: u64) {
        match symbol {
            Symbol::Rise(rose, sda) => {
                self.rise(rose);
                match self.bits {
                    Some(8) => self.acknowledge(!sda),
                    Some(bits) => (self.byte, self.bits) = (self.byte << 1 | u8::from(sda), Some(bits + 1)),
                    None => {}
                }
            }
            Symbol::Fall(fell) => {
                (self.last_fall, self.stretched) = (fell, false);
                self.bits.into_iter().for_each(|bits| self.fall(fell, bits));
            }
            Symbol::Start | Symbol::Stop => self.condition(symbol == Symbol::Start, now),
        }
    }

    #[inline]
    fn fall(&mut self, fell: u64, bits: u8) {
        if bits == 8 {
            self.complete_byte();
        } else if bits == 9 {
            self.bits = Some(0);
        }
        if let Some(predictor) = &mut self.predictor {
            predictor.window = self.modes.present().valid;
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
            let named = || {
                let before = self.recent[0].as_ref().map(|(_, before)| before);
                Some(format!(": {}", self.describe.as_ref()?(before, message)?))
            };
            tracing::info!(source = "i2c", "{message}{}", named().unwrap_or_default());
            self.message_listeners.iter_mut().for_each(|listener| listener(message));
        }
    }

    fn report(&mut self, event: Event) {
        tracing::debug!(source = "i2c", "{event:x?}");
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
