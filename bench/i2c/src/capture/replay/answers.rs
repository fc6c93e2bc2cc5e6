//! Compares a recorded message with what the monitor saw when it was replayed.

use crate::bus::{Event, Master, Message};
use std::cell::RefCell;
use std::rc::Rc;

/// The message that is on the simulated bus.
pub struct Answers(Rc<RefCell<Option<Message>>>);

impl Answers {
    pub fn listen(i2c: &Master) -> Self {
        let latest = Rc::new(RefCell::new(None::<Message>));
        let shared = Rc::clone(&latest);
        i2c.on_event(move |event| match (event, &mut *shared.borrow_mut()) {
            (Event::Address { address, read }, latest) => *latest = Some(Message::new(address, read)),
            (Event::Data(byte), Some(message)) => message.data.push(byte),
            (Event::Ack(acked), Some(message)) => message.acks.push(acked),
            _ => {}
        });
        Self(latest)
    }

    /// Ends the message, and says how it differs from `recorded`, if it does.
    pub fn difference(&self, recorded: &Message, chip: u8) -> Option<String> {
        let Some(replayed) = self.0.take() else {
            return Some(format!(
                "recorded {recorded}; the chip saw no START and address, as when it holds SDA or the bus is too fast"
            ));
        };
        // The monitor learns of the capture's very last bit only at an edge that never comes.
        let same = (replayed.address, replayed.read) == (chip, recorded.read)
            && replayed.data == recorded.data
            && recorded.acks.starts_with(&replayed.acks);
        (!same).then(|| format!("recorded {recorded}; replayed {replayed}"))
    }
}
