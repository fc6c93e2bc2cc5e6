//! A spell's transfers: writes and reads, and now and then one that is foreign, astray or cut short.

use super::chance::{Rarity, Rng, any_size};
use super::manner::Manner;
use super::settings::Settings;
use neckboard_bench::prelude::*;
use neckboard_bench::regs::Map;

pub struct Traffic<'a> {
    pub map: Map,
    pub manner: Manner<'a>,
    pub settings: Settings,
    /// How often a transfer is not a plain one.
    pub oddities: Rarity,
}

/// A message's bytes, each with whether the master pulls SDA for its acknowledge.
type Message = Vec<(u8, bool)>;

impl Traffic<'_> {
    fn write(&self, address: u16, data: impl IntoIterator<Item = u8>) -> Message {
        let bytes = [self.map.address << 1].into_iter().chain(self.map.sub_address(address)).chain(data);
        bytes.map(|byte| (byte, false)).collect()
    }

    fn read(&self, count: u16) -> Message {
        [(self.map.address << 1 | 1, false)].into_iter().chain((1..=count).map(|byte| (0xff, byte < count))).collect()
    }

    async fn send(&mut self, message: &[(u8, bool)], rng: &mut Rng) {
        let reads = message.first().is_some_and(|(first, _)| first & 1 == 1);
        let (head, acts_at) = if reads { (1, 0) } else { (1 + self.map.sub_address_bytes, 8) };
        for (index, &(byte, is_acked)) in message.iter().enumerate() {
            self.manner.byte(byte, is_acked, (index >= head).then_some(acts_at), rng).await;
        }
    }

    pub async fn send_write(&mut self, address: u16, data: &[u8], rng: &mut Rng) {
        self.manner.start(rng).await;
        self.send(&self.write(address, data.iter().copied()), rng).await;
    }

    pub async fn set_up(&mut self, rng: &mut Rng) {
        for (address, value) in self.settings.take_due(rng) {
            self.send_write(address, &[value], rng).await;
        }
    }

    /// An address that a wrong decoder could take for `near`.
    fn astray(&self, near: u16, rng: &mut Rng) -> u16 {
        let width = 8 * self.map.sub_address_bytes as u32;
        let bit = |rng: &mut Rng| 1_u16 << rng.random_range(0..width);
        let address = match rng.random_range(0..10) {
            0..=2 => near ^ bit(rng),
            3 => near ^ bit(rng) ^ bit(rng),
            4 => near.swap_bytes() | near >> (16 - width),
            5 => near ^ rng.random::<u16>() << (width - 8),
            6 => near ^ rng.random_range(0..0x100),
            7 => near.wrapping_add(rng.random_range(0..32)).wrapping_sub(16),
            8 => (near | bit(rng).wrapping_mul(2).wrapping_sub(1)).wrapping_sub(rng.random_range(0..2)),
            _ => rng.random(),
        };
        address & self.map.last_address()
    }

    /// Another slave's, which may answer. Its data look like ours.
    fn foreign(&self, ours: Message, rng: &mut Rng) -> Message {
        let first = match rng.random_range(0..4) {
            0 => ours[0].0 ^ 2 << rng.random_range(0..7),
            1 => rng.random_range(0..0x20_u8).wrapping_sub(0x10),
            2 => 0x00,
            _ => rng.random(),
        };
        let first = if first >> 1 == self.map.address { !first } else { first };
        let rest = match rng.random_range(0..3) {
            0 => vec![(rng.random_range(0..8), false)],
            skipped => ours[skipped - 1..].to_vec(),
        };
        let is_answered = rng.random();
        [(first, false)].into_iter().chain(rest).map(|(byte, _)| (byte, is_answered)).collect()
    }

    /// A write, a read, or a sub-address and a read.
    fn messages(&mut self, is_odd: bool, rng: &mut Rng) -> Vec<Message> {
        let (step, last) = (self.settings.step(), self.map.last_address());
        let target = self.settings.target(rng);
        let target = if is_odd && rng.random() { self.astray(target, rng) } else { target };
        let (before, after) = match rng.random_range(0..100) {
            0..=2 if is_odd => (any_size(rng, 1..=40) as u16, any_size(rng, 1..=300) as u16),
            ..70 => (0, 0),
            _ => (rng.random_range(0..3), rng.random_range(0..3)),
        };
        let (first, count) = (target.wrapping_sub(before * step) & last, before + 1 + after);
        match rng.random_range(0..if self.map.readable || is_odd { 16 } else { 12 }) {
            ..12 => {
                let (mut address, mut data) = (first, Vec::new());
                while data.len() < count.into() && !self.settings.is_untouched(address) {
                    let step = self.settings.step();
                    data.push(self.settings.next_byte(address, rng));
                    address = address.wrapping_add(step) & last;
                }
                vec![self.write(first, data)]
            }
            12 => vec![self.read(count)],
            _ => vec![self.write(first, []), self.read(count)],
        }
    }

    /// One byte, written or read, that waits for a rare moment.
    pub async fn strike(&mut self, patience: u64, status: Option<u16>, rng: &mut Rng) {
        let message = if let Some(status) = status.filter(|_| rng.random_ratio(1, 6)) {
            self.send_write(status, &[], rng).await;
            self.read(1)
        } else {
            let target = self.settings.favourite(rng);
            let byte = self.settings.next_byte(target, rng);
            self.write(target, [byte])
        };
        self.manner.start(rng).await;
        self.manner.hunter.patience = patience;
        self.send(&message, rng).await;
        self.manner.hunter.patience = 0;
    }

    /// Half of them are followed by a repeated START.
    pub async fn transfer(&mut self, status: Option<u16>, rng: &mut Rng) {
        let is_odd = self.oddities.comes(rng);
        let messages = match status.filter(|_| rng.random_ratio(1, 8)) {
            Some(status) => vec![self.write(status, []), self.read(rng.random_range(1..=2))],
            None => self.messages(is_odd, rng),
        };
        for message in messages {
            self.manner.start(rng).await;
            if is_odd && rng.random_ratio(2, 3) {
                self.send_oddly(message, rng).await;
            } else {
                self.send(&message, rng).await;
            }
            if rng.random() {
                self.manner.stop(rng).await;
            }
        }
    }

    async fn send_oddly(&mut self, mut message: Message, rng: &mut Rng) {
        let reads = message[0].0 & 1 == 1;
        match rng.random_range(0..9) {
            0..=1 => message = self.foreign(message, rng),
            // The master goes on after its NACK, or acknowledges the last byte.
            2 if reads => message.iter_mut().skip(1).for_each(|(_, is_acked)| *is_acked = rng.random()),
            3 => message.truncate(rng.random_range(0..=message.len())),
            // With no START, it follows a read or an address that has ended the slave's part.
            8 => {
                let count = if self.map.readable { rng.random_range(1..=2) } else { 0 };
                let ended =
                    if rng.random() { self.read(count) } else { self.foreign(message.clone(), rng)[..1].to_vec() };
                self.send(&ended, rng).await;
            }
            kind => {
                let whole = rng.random_range(0..message.len());
                let (next, bits) = (u32::from(message[whole].0), rng.random_range(0..8));
                self.send(&message[..whole], rng).await;
                self.manner.bits(next >> (8 - bits), bits, rng).await;
                if kind == 4 {
                    self.manner.stop(rng).await;
                    // With no START, these are nobody's.
                    self.manner.bits(1, 1, rng).await;
                } else if kind == 5 && bits > 0 && !reads {
                    self.manner.flap(rng.random_range(1..=4), rng).await;
                } else {
                    return;
                }
            }
        }
        self.send(&message, rng).await;
    }
}
