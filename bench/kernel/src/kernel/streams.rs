//! Hands every clock's outputs, in batches, to those who asked for them.

use verilator_sys::Port;

/// How many clocks of outputs a stream gets at once, at most.
pub const LOG_CLOCKS: u64 = 1024;

/// Gets the cycle of the first sample, and the output words of each cycle.
pub type StreamBody = Box<dyn FnMut(u64, &[u64])>;

struct Stream {
    body: StreamBody,
    next_cycle: u64,
    /// Its outputs can change between an edge and the next, so it must wait for each cycle's inputs.
    is_late: bool,
}

#[derive(Default)]
pub struct Streams {
    all: Vec<Stream>,
    /// The fast loop's record of the outputs after each rise.
    pub log: Vec<u64>,
}

impl Streams {
    pub fn add(&mut self, ports: &[&Port], body: StreamBody, now: u64, stride: usize) {
        let is_late = ports.iter().any(|port| !port.follows.is_empty());
        self.all.push(Stream { body, next_cycle: now + u64::from(!is_late), is_late });
        self.log.resize(LOG_CLOCKS as usize * stride, 0);
    }

    pub fn any_is_late(&self) -> bool {
        self.all.iter().any(|stream| stream.is_late)
    }

    /// The outputs that the edge which ends `now` samples.
    #[inline]
    pub fn feed_settled(&mut self, now: u64, outputs: impl Iterator<Item = u64> + Clone) {
        for stream in self.all.iter_mut().filter(|stream| stream.next_cycle <= now) {
            self.log.iter_mut().zip(outputs.clone()).for_each(|(logged, word)| *logged = word);
            (stream.body)(now, &self.log[..self.log.len() / LOG_CLOCKS as usize]);
            stream.next_cycle = now + 1;
        }
    }

    /// The fast loop has logged `ran` clocks after cycle `now`. No input changed in them but maybe in the last.
    #[inline]
    pub fn feed_logged(&mut self, now: u64, ran: u64) {
        for stream in &mut self.all {
            let count = ran - u64::from(stream.is_late);
            if count > 0 {
                (stream.body)(now + 1, &self.log[..count as usize * (self.log.len() / LOG_CLOCKS as usize)]);
            }
            stream.next_cycle = now + 1 + count;
        }
    }
}
