//! Predicts a slave's SDA, bit by bit, from a model that thinks in bytes.

use super::wire::BusPins;
use neckboard_core::check::{because, expect_since, fail};
use neckboard_core::sim::cycle;
use verilator_sys::Pin;

/// A byte that the slave must send.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SentByte {
    /// The bits.
    pub value: u8,
    /// Which of them are checked.
    pub known: u8,
}

impl From<u8> for SentByte {
    fn from(value: u8) -> Self {
        Self { value, known: 0xff }
    }
}

/// A model of the slave. The monitor tells it what it saw on the pins.
pub trait Target {
    /// An address followed a START. Returns whether the slave must acknowledge. If not, it hears
    /// nothing more of this message.
    fn select(&mut self, address: u8, read: bool) -> bool;
    /// The master wrote a byte. Returns whether the slave must acknowledge.
    fn write(&mut self, byte: u8) -> bool;
    /// The slave must start to send a byte.
    fn read(&mut self) -> SentByte;
    /// Bit `index` of that byte, which it left open, is due. A model that has learned it since, as from a pin that
    /// shows the same, gives it now.
    fn open_bit(&mut self, _index: u8) -> Option<bool> {
        None
    }
    /// All eight bits of that byte were clocked out.
    fn read_done(&mut self) {}
    /// A START, whoever it is for.
    fn start(&mut self) {}
    /// A STOP, whoever it is for.
    fn stop(&mut self) {}
    /// The design's reset was asserted.
    fn reset(&mut self) {}
    /// The sub-address that the last byte written went to, or `None` if it was no register's value.
    /// `replay` names the writes by it.
    fn written_to(&self) -> Option<u16> {
        None
    }
    /// What a register holds, with no side effect. `replay` lists the final registers by it.
    fn peek(&self, _sub_address: u16) -> Option<u8> {
        None
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Bystander,
    Listening,
    Receiving,
    /// Has acknowledged a read.
    AboutToSend,
    Sending(SentByte),
}

pub struct Predictor {
    pub target: Box<dyn Target>,
    /// Gets each sub-address that is written, and the byte.
    pub write_listener: Option<Box<dyn FnMut(u16, u8)>>,
    pins: BusPins,
    /// The clocks in which the slave must answer.
    pub window: u64,
    role: Role,
    /// A slave that can stretch may take its time, so its answer is checked from SCL's rise on.
    due_at_rise: Option<(bool, &'static str)>,
    /// Whether it must be pulling.
    expected: Option<bool>,
}

impl Predictor {
    pub fn new(target: Box<dyn Target>, pins: BusPins, window: u64) -> Self {
        Self { target, write_listener: None, pins, window, role: Role::Bystander, due_at_rise: None, expected: None }
    }

    #[inline]
    pub fn is_sending(&self) -> bool {
        matches!(self.role, Role::Sending(_))
    }

    pub fn reset(&mut self) {
        self.target.reset();
        self.release(Role::Bystander, "reset");
    }

    pub fn start(&mut self) {
        self.target.start();
        self.release(Role::Listening, "a START");
    }

    pub fn stop(&mut self) {
        self.target.stop();
        self.release(Role::Bystander, "a STOP");
    }

    pub fn release_at_power_up(&mut self) {
        self.release(Role::Bystander, "power-up");
    }

    fn release(&mut self, role: Role, cause: &'static str) {
        (self.role, self.due_at_rise) = (role, None);
        self.expect(Some(false), cause, 0, self.window);
    }

    #[inline]
    fn expect(&mut self, pull: Option<bool>, cause: &'static str, age: u64, window: u64) {
        self.expected = pull;
        because(cause);
        expect_since(self.pins.sda_pull, pull.map(|pull| pull == self.pins.pulling), age, window);
    }

    #[inline]
    pub fn awaits_rise(&self) -> bool {
        self.due_at_rise.is_some()
    }

    #[inline]
    pub fn rise(&mut self) {
        if let Some((pull, cause)) = self.due_at_rise.take() {
            self.expect(Some(pull), cause, 0, 0);
        }
    }

    /// On a bus beyond every mode a bit is over before the window is, so a wrong one would pass for a late change.
    #[cold]
    pub fn check_in_window(&self, pulled: bool) {
        if self.expected == Some(!pulled) {
            let (name, action) = (self.pins.sda_pull.port().name, if pulled { "releases" } else { "pulls" });
            fail(format!("{name}: the model {action} SDA, and the RTL did not while SCL was high"));
        }
    }

    /// SCL fell in cycle `fell`, after `bits` clocks of a byte. `byte` and `acked` are what SDA showed.
    #[inline]
    pub fn fall(&mut self, fell: u64, bits: u8, byte: u8, acked: bool) {
        let (pull, cause) = match (self.role, bits) {
            (Role::Listening, 8) => {
                let read = byte & 1 == 1;
                let ack = self.target.select(byte >> 1, read);
                self.role = match (ack, read) {
                    (false, _) => Role::Bystander,
                    (true, false) => Role::Receiving,
                    (true, true) => Role::AboutToSend,
                };
                (Some(ack), "SCL fell for the address's acknowledge")
            }
            (Role::Receiving, 8) => (Some(self.write(byte)), "SCL fell for a byte's acknowledge"),
            (Role::Sending(_), 8) => {
                self.target.read_done();
                (Some(false), "SCL fell for the master's acknowledge")
            }
            (Role::Receiving, 9) => (Some(false), "the acknowledge ended"),
            (Role::Sending(_), 9) if !acked => return self.role = Role::Bystander,
            (Role::AboutToSend | Role::Sending(_), 9) => {
                let sent = self.target.read();
                self.role = Role::Sending(sent);
                self.bit(sent, 7)
            }
            (Role::Sending(sent), _) => self.bit(sent, 7 - bits),
            _ => return,
        };
        let may_stretch = self.pins.scl_pull.is_some() && pull != self.expected;
        self.due_at_rise = pull.filter(|_| may_stretch).map(|pull| (pull, cause));
        self.expect(pull.filter(|_| !may_stretch), cause, cycle() - fell, self.window);
    }

    fn write(&mut self, byte: u8) -> bool {
        let ack = self.target.write(byte);
        if let Some(listener) = &mut self.write_listener {
            self.target.written_to().into_iter().for_each(|sub_address| listener(sub_address, byte));
        }
        ack
    }

    fn bit(&mut self, sent: SentByte, index: u8) -> (Option<bool>, &'static str) {
        const CAUSES: [&str; 8] = [
            "SCL fell for bit 0 of a read",
            "SCL fell for bit 1 of a read",
            "SCL fell for bit 2 of a read",
            "SCL fell for bit 3 of a read",
            "SCL fell for bit 4 of a read",
            "SCL fell for bit 5 of a read",
            "SCL fell for bit 6 of a read",
            "SCL fell for bit 7 of a read",
        ];
        let known = (sent.known >> index & 1 == 1).then_some(sent.value >> index & 1 == 1);
        (known.or_else(|| self.target.open_bit(index)).map(|bit| !bit), CAUSES[usize::from(index)])
    }

    /// The byte that the slave should be sending.
    pub fn sending(&self) -> Option<u8> {
        match self.role {
            Role::Sending(sent) => Some(sent.value),
            _ => None,
        }
    }
}
