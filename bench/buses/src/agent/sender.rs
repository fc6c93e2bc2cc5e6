//! Driving offers that stand until they are taken.

use super::pace::Pace;
use neckboard_core::sim::Drive;
use std::collections::VecDeque;
use verilator_sys::Input;

pub struct Sender<const N: usize> {
    valid: Input<u64>,
    payload: [Option<Input<u64>>; N],
    /// Each payload with the first cycle in which it may be offered.
    queue: VecDeque<([u64; N], u64)>,
    shows: Shows,
}

#[derive(Clone, Copy, PartialEq)]
enum Shows {
    Offer,
    /// What means nothing any more, and is yet to be replaced.
    Leftovers,
    Nothing,
}

impl<const N: usize> Sender<N> {
    pub fn new(valid: Input<u64>, payload: [Option<Input<u64>>; N]) -> Self {
        Self { valid, payload, queue: VecDeque::new(), shows: Shows::Leftovers }
    }

    #[inline]
    pub fn push(&mut self, payload: [u64; N], due: u64) {
        self.queue.push_back((payload, due));
    }

    #[inline]
    pub fn is_offering(&self) -> bool {
        self.shows == Shows::Offer
    }

    /// Whether it has something to offer, now or after a gap.
    #[inline]
    pub fn has_work(&self) -> bool {
        !self.queue.is_empty()
    }

    /// Returns the cycle in which it has more to do.
    #[inline]
    pub fn drive(&mut self, now: u64, pace: &Pace) -> Option<u64> {
        if self.is_offering() {
            return None;
        }
        if let Some((payload, due)) = self.queue.front_mut().filter(|(_, due)| *due <= now) {
            if !pace.happens(&pace.gaps) {
                self.valid.set(1);
                self.payload.iter().zip(*payload).for_each(|(pin, value)| pin.iter().for_each(|pin| pin.set(value)));
                self.shows = Shows::Offer;
                return None;
            }
            *due = now + 1;
        }
        if std::mem::replace(&mut self.shows, Shows::Nothing) == Shows::Leftovers {
            self.valid.set(0);
            self.payload.into_iter().flatten().for_each(|pin| pace.scramble(pin));
        }
        self.queue.front().map(|(_, due)| *due)
    }

    /// Moves on if the coming edge takes its offer.
    #[inline]
    pub fn advance<T>(&mut self, taken: Option<T>) {
        if taken.is_some() && self.is_offering() {
            self.queue.pop_front();
            self.shows = Shows::Leftovers;
        }
    }

    pub fn reset(&mut self) {
        self.valid.set(0);
        self.queue.clear();
        self.shows = Shows::Leftovers;
    }
}
