//! A block of value changes, in which each signal is compressed by itself.

use super::encode::{compressed, section, varint};
use crate::waves::header::{Kind, Variable};

/// `FST_BL_VCDATA_DYN_ALIAS2`.
const CHANGES: u8 = 8;

struct Signal {
    kind: Kind,
    /// A byte for each bit, or a real's eight. Text has none.
    value: Vec<u8>,
    records: Vec<u8>,
    /// The place of its last change among this block's times.
    last: u64,
}

#[derive(Default)]
pub struct Block {
    signals: Vec<Signal>,
    /// The values as the block began, and how many signals that is.
    frame: (Vec<u8>, usize),
    times: Vec<u64>,
    pub bytes: usize,
}

impl Block {
    /// Returns its index, which is its handle less one.
    pub fn add(&mut self, variable: &Variable) -> usize {
        let value = match variable.kind {
            Kind::Bits => vec![b'x'; variable.width as usize],
            Kind::Real => f64::NAN.to_ne_bytes().into(),
            Kind::Text => Vec::new(),
        };
        self.signals.push(Signal { kind: variable.kind, value, records: Vec::new(), last: 0 });
        self.signals.len() - 1
    }

    /// What the geometry section says of each signal.
    pub fn geometry(&self) -> impl ExactSizeIterator<Item = u64> {
        self.signals.iter().map(|signal| match signal.kind {
            Kind::Bits => signal.value.len() as u64,
            Kind::Real => 0,
            Kind::Text => u32::MAX.into(),
        })
    }

    pub fn stamp(&mut self, time: u64) {
        if self.times.is_empty() {
            self.frame = (self.signals.iter().flat_map(|signal| &signal.value).copied().collect(), self.signals.len());
        }
        self.times.push(time);
        self.bytes += size_of::<u64>();
    }

    /// `text` is the value as a VCD has it, with every bit.
    #[inline]
    pub fn change(&mut self, index: usize, text: &[u8]) {
        let (place, signal) = (self.times.len().saturating_sub(1) as u64, &mut self.signals[index]);
        let (since, records) = (place - std::mem::replace(&mut signal.last, place), &mut signal.records);
        let before = records.len();
        match (signal.kind, text) {
            (Kind::Text, _) => {
                varint(records, since << 1);
                varint(records, text.len() as u64);
                records.extend(text);
            }
            (Kind::Real, _) => {
                let real: f64 = String::from_utf8_lossy(text).parse().unwrap_or(f64::NAN);
                signal.value = real.to_ne_bytes().into();
                varint(records, since << 1 | 1);
                records.extend(&signal.value);
            }
            (Kind::Bits, [bit @ (b'0' | b'1')]) => varint(records, since << 2 | u64::from(bit & 1) << 1),
            (Kind::Bits, [unknown]) => varint(records, since << 4 | u64::from(*unknown == b'z') << 1 | 1),
            (Kind::Bits, _) if text.iter().all(|bit| bit | 1 == b'1') => {
                varint(records, since << 1);
                let pack = |bits: &[u8]| bits.iter().fold(0, |byte, bit| byte << 1 | bit & 1) << (8 - bits.len());
                records.extend(text.chunks(8).map(pack));
            }
            (Kind::Bits, _) => {
                varint(records, since << 1 | 1);
                records.extend(text);
            }
        }
        self.bytes += records.len() - before;
        if signal.kind == Kind::Bits {
            signal.value.clear();
            signal.value.extend(text);
        }
    }

    /// Encodes it, and begins the next.
    pub fn take(&mut self) -> Option<Vec<u8>> {
        let (first, last) = (*self.times.first()?, *self.times.last()?);
        let unpacked: usize = self.signals.iter().map(|signal| signal.records.len()).sum();
        let mut body: Vec<u8> = [first, last, unpacked as u64].into_iter().flat_map(u64::to_be_bytes).collect();
        let frame = compressed(&self.frame.0);
        [self.frame.0.len(), frame.len(), self.frame.1].into_iter().for_each(|count| varint(&mut body, count as u64));
        body.extend(frame);

        varint(&mut body, self.signals.len() as u64);
        let (mut places, mut previous, mut unchanged) = (Vec::new(), body.len(), 0);
        body.push(b'Z');
        for signal in &mut self.signals {
            let records = std::mem::take(&mut signal.records);
            signal.last = 0;
            if records.is_empty() {
                unchanged += 1;
                continue;
            }
            if unchanged > 0 {
                varint(&mut places, std::mem::take(&mut unchanged) << 1);
            }
            positive_varint(&mut places, ((body.len() - std::mem::replace(&mut previous, body.len())) as u64) << 1 | 1);
            let packed = compressed(&records);
            varint(&mut body, if packed.len() < records.len() { records.len() as u64 } else { 0 });
            body.extend(packed);
        }
        if unchanged > 0 {
            varint(&mut places, unchanged << 1);
        }
        body.extend(places.iter().copied().chain((places.len() as u64).to_be_bytes()));

        let (mut steps, mut before) = (Vec::new(), 0);
        self.times.iter().for_each(|time| varint(&mut steps, time - std::mem::replace(&mut before, *time)));
        let packed = compressed(&steps);
        let sizes = [steps.len(), packed.len(), self.times.len()].map(|size| (size as u64).to_be_bytes());
        body.extend(packed.into_iter().chain(sizes.concat()));
        self.times.clear();
        self.bytes = 0;
        Some(section(CHANGES, &body))
    }
}

/// A signed LEB128, whose last byte's bit 6 is the sign.
fn positive_varint(out: &mut Vec<u8>, value: u64) {
    varint(out, value);
    if let Some(last) = out.last_mut().filter(|last| **last & 0x40 != 0) {
        *last |= 0x80;
        out.push(0);
    }
}
