//! Follows a transfer bit by bit: what to answer, and what the master may do next.

use super::devices::Devices;
use super::rules::{ALL_STOPPED, READ_ENDS_WITH_NACK, SDA_RELEASED, SDA_STABLE, START_FIRST, STOP_AFTER_NACK};
use crate::bus::message::{Event, Message};
use neckboard_core::check::Rules;
use rand_chacha::ChaCha8Rng;

#[derive(Clone, Copy, Default, PartialEq)]
enum Role {
    #[default]
    Free,
    Listening,
    /// With whether it acknowledges the latest byte.
    Receiving(bool),
    Sending(u8),
    /// Either side gave a NACK.
    Finished,
}

/// What listeners are told.
pub enum Report {
    Event(Event),
    Message(Message),
}

#[derive(Default)]
pub struct Protocol {
    role: Role,
    /// SCL's rises in this byte.
    pub bits: u8,
    byte: u8,
    acked: bool,
    pub message: Option<Message>,
    pub reports: Vec<Report>,
}

impl Protocol {
    pub fn is_busy(&self) -> bool {
        self.role != Role::Free
    }

    pub fn rise(&mut self, sda: bool) {
        if !self.is_busy() {
            return;
        }
        self.bits += 1;
        if self.bits <= 8 {
            self.byte = self.byte << 1 | u8::from(sda);
        } else {
            self.acked = !sda;
            self.message.iter_mut().for_each(|message| message.acks.push(!sda));
            self.reports.push(Report::Event(Event::Ack(!sda)));
        }
    }

    /// Returns whether to pull SDA for the next bit.
    pub fn fall(&mut self, devices: &mut Devices, rng: &mut ChaCha8Rng, rules: &Rules) -> bool {
        match (self.role, self.bits) {
            (Role::Free, _) => rules.broken(START_FIRST, format_args!("SCL fell with no START before it")),
            (Role::Finished, 1) => {
                rules.broken(STOP_AFTER_NACK, format_args!("a bit followed a NACK, and no STOP or repeated START"));
            }
            (_, 8) => self.complete_byte(devices),
            (_, 9) => self.next_byte(devices, rng),
            _ => {}
        }
        match (self.role, self.bits) {
            (Role::Receiving(ack), 8) => ack,
            (Role::Sending(byte), bits @ 0..8) => byte << bits & 0x80 == 0,
            _ => false,
        }
    }

    fn complete_byte(&mut self, devices: &mut Devices) {
        let byte = self.byte;
        let Some(message) = &mut self.message else {
            let (address, read) = (byte >> 1, byte & 1 == 1);
            (self.message, self.role) =
                (Some(Message::new(address, read)), Role::Receiving(devices.select(address, read)));
            return self.reports.push(Report::Event(Event::Address { address, read }));
        };
        message.data.push(byte);
        self.reports.push(Report::Event(Event::Data(byte)));
        match self.role {
            Role::Receiving(_) => self.role = Role::Receiving(devices.write(message.data.len(), byte)),
            Role::Sending(_) => devices.read_done(),
            _ => {}
        }
    }

    fn next_byte(&mut self, devices: &mut Devices, rng: &mut ChaCha8Rng) {
        let is_read = self.message.as_ref().is_some_and(|message| message.read);
        self.bits = 0;
        self.role = match self.role {
            Role::Receiving(true) if !is_read => self.role,
            Role::Receiving(true) | Role::Sending(_) if self.acked => Role::Sending(devices.read(rng)),
            _ => Role::Finished,
        };
    }

    /// The master pulls SDA while SCL is high.
    pub fn judge_pull(&self, rules: &Rules) {
        match (self.role, self.bits) {
            (Role::Sending(_), 1) => rules.broken(
                READ_ENDS_WITH_NACK,
                format_args!("the master pulls SDA, as for a STOP or START, where an ACK has asked for another byte"),
            ),
            (Role::Sending(_), bits @ 2..=8) => {
                rules.broken(
                    SDA_RELEASED,
                    format_args!("the master pulls SDA in bit {} of a byte that it reads", 8 - bits),
                );
            }
            (Role::Receiving(_), 9) => {
                rules.broken(SDA_RELEASED, format_args!("the master pulls SDA in the target's acknowledge"));
            }
            _ => {}
        }
    }

    pub fn condition(&mut self, is_start: bool, devices: &mut Devices, rules: &Rules) {
        // The rise that a condition needs is no data bit.
        let after_bits = self.is_busy().then(|| self.bits.saturating_sub(1));
        if let Some(bits) = after_bits.filter(|bits| *bits > 0 || self.role == Role::Listening) {
            let (way, place) =
                (if is_start { "fell" } else { "rose" }, self.message.as_ref().map_or("an address", |_| "a byte"));
            rules.broken(SDA_STABLE, format_args!("SDA {way} while SCL was high, after {bits} bit(s) of {place}"));
        }
        self.close();
        if is_start {
            self.role = Role::Listening;
        }
        devices.all.iter_mut().for_each(|device| if is_start { device.start() } else { device.stop() });
        self.reports.push(Report::Event(if is_start {
            Event::Start { after_bits }
        } else {
            Event::Stop { after_bits }
        }));
    }

    /// Ends the message, however far it has come.
    pub fn close(&mut self) {
        (self.role, self.bits) = (Role::Free, 0);
        self.reports.extend(self.message.take().map(Report::Message));
    }

    pub fn judge_end(&self, rules: &Rules) {
        let hint = match self.role {
            Role::Free => return,
            Role::Sending(_) => ": a read has had no NACK, and a target that sends a 0 blocks a STOP",
            _ => "",
        };
        rules.broken(ALL_STOPPED, format_args!("the scenario ended between a START and its STOP{hint}"));
    }
}
