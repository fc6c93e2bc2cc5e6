//! The register file behind a chip's I²C slave.

use crate::chip::{ReadByte, Warning};

/// One row of a datasheet's register table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Register {
    address: u16,
    default: u8,
    writable: u8,
    must_be_zero: u8,
}

impl Register {
    /// Bits outside `writable` ignore the bus. They keep their default unless the chip sets them.
    pub(crate) const fn new(address: u16, default: u8, writable: u8) -> Self {
        Self { address, default, writable, must_be_zero: 0 }
    }

    /// Writing 1 to any of `bits` gives a warning, whether or not they are stored.
    pub(crate) const fn must_be_zero(mut self, bits: u8) -> Self {
        self.must_be_zero = bits;
        self
    }
}

/// Adjacent bits of one register.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Field {
    address: u16,
    mask: u8,
}

impl Field {
    /// Bits `high` down to `low`, inclusive.
    pub(crate) const fn bits(address: u16, high: u8, low: u8) -> Self {
        Self { address, mask: (0xff >> (7 - high)) & (0xff << low) }
    }

    pub(crate) const fn bit(address: u16, bit: u8) -> Self {
        Self::bits(address, bit, bit)
    }
}

/// Whether the pointer steps after a data byte.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Increment {
    Always,
    Never,
    Unless(Field),
}

/// A chip's registers and how they are addressed.
#[derive(Debug)]
pub(crate) struct Map {
    /// The addresses must differ in their low byte.
    pub(crate) registers: &'static [Register],
    /// 1, or 2 with the low byte first.
    pub(crate) sub_address_bytes: u8,
    pub(crate) increment: Increment,
    /// The software reset bit.
    pub(crate) reset: Option<Field>,
}

/// A data byte that the master wrote.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Written {
    /// Where it went, mapped or not.
    pub(crate) address: u16,
    /// It caused a software reset. The registers are back at their defaults already.
    pub(crate) reset: bool,
}

/// A user who never collects the warnings must not run out of memory.
const MAX_WARNINGS: usize = 1024;

/// The registers' contents, the pointer, and the warnings so far.
#[derive(Clone, Debug)]
pub(crate) struct Registers {
    map: &'static Map,
    /// Indexed by an address's low byte, so that reading a field needs no search.
    values: [u8; 256],
    pointer: u16,
    /// The bytes of this transfer's sub-address that have arrived.
    sub_address: [u8; 2],
    sub_address_len: u8,
    warnings: Vec<Warning>,
}

impl Registers {
    /// The state after power-on.
    pub(crate) fn new(map: &'static Map) -> Self {
        let mut registers =
            Self { map, values: [0; 256], pointer: 0, sub_address: [0; 2], sub_address_len: 0, warnings: Vec::new() };
        registers.load_defaults();
        registers
    }

    /// The chip was addressed, so the first bytes written are a sub-address.
    pub(crate) fn select(&mut self) {
        self.sub_address_len = 0;
    }

    /// Takes a byte from the master. Returns `None` for part of the sub-address.
    pub(crate) fn write(&mut self, byte: u8) -> Option<Written> {
        if self.sub_address_len < self.map.sub_address_bytes {
            self.sub_address[usize::from(self.sub_address_len)] = byte;
            self.sub_address_len += 1;
            if self.sub_address_len == self.map.sub_address_bytes {
                self.pointer = u16::from_le_bytes(self.sub_address);
            }
            return None;
        }

        let address = self.pointer;
        // The step obeys the increment bit as it was before this byte.
        self.step();
        self.store(address, byte);
        let reset = self.map.reset.is_some_and(|bit| self.is_set(bit));
        if reset {
            self.load_defaults();
        }
        Some(Written { address, reset })
    }

    /// Fetches the byte at the pointer.
    pub(crate) fn read(&mut self) -> ReadByte {
        if self.find(self.pointer).is_none() {
            self.warn("unmapped-address", format!("read of {}", self.name(self.pointer)));
        }
        self.peek(self.pointer)
    }

    /// The fetched byte was sent in full.
    pub(crate) fn read_done(&mut self) {
        self.step();
    }

    pub(crate) fn peek(&self, address: u16) -> ReadByte {
        let value = self.find(address).map_or(0, |_| self.byte(address));
        ReadByte { value, known: 0xff }
    }

    /// The sub-address of the next data byte.
    pub(crate) fn pointer(&self) -> u16 {
        self.pointer
    }

    /// The whole of a mapped register.
    pub(crate) fn byte(&self, address: u16) -> u8 {
        self.values[slot(address)]
    }

    pub(crate) fn get(&self, field: Field) -> u8 {
        (self.byte(field.address) & field.mask) >> field.mask.trailing_zeros()
    }

    pub(crate) fn is_set(&self, field: Field) -> bool {
        self.get(field) != 0
    }

    /// Changes a field from inside the chip, even a read-only one, until the next software reset.
    pub(crate) fn set(&mut self, field: Field, value: u8) {
        self.merge(field.address, field.mask, value << field.mask.trailing_zeros());
    }

    pub(crate) fn warn(&mut self, rule: &'static str, detail: String) {
        if self.warnings.len() < MAX_WARNINGS {
            self.warnings.push(Warning { rule, detail });
        }
    }

    pub(crate) fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    fn store(&mut self, address: u16, byte: u8) {
        let Some(register) = self.find(address) else {
            let detail = format!("write of {byte:#04x} to {}", self.name(address));
            return self.warn("unmapped-address", detail);
        };
        let forbidden = byte & register.must_be_zero;
        if forbidden != 0 {
            let name = self.name(address);
            let detail = format!("write of {byte:#04x} to {name} sets bits {forbidden:#04x}");
            self.warn("must-be-zero", detail);
        }
        self.merge(address, register.writable, byte);
    }

    fn merge(&mut self, address: u16, mask: u8, bits: u8) {
        let value = &mut self.values[slot(address)];
        *value = (*value & !mask) | (bits & mask);
    }

    fn step(&mut self) {
        let steps = match self.map.increment {
            Increment::Always => true,
            Increment::Never => false,
            Increment::Unless(hold) => !self.is_set(hold),
        };
        let last = u16::MAX >> (16 - 8 * self.map.sub_address_bytes);
        self.pointer = self.pointer.wrapping_add(steps.into()) & last;
    }

    fn load_defaults(&mut self) {
        for register in self.map.registers {
            self.values[slot(register.address)] = register.default;
        }
    }

    fn find(&self, address: u16) -> Option<&'static Register> {
        self.map.registers.iter().find(|r| r.address == address)
    }

    fn name(&self, address: u16) -> String {
        let digits = 2 * usize::from(self.map.sub_address_bytes);
        format!("0x{address:0digits$x}")
    }
}

fn slot(address: u16) -> usize {
    usize::from(address & 0xff)
}

#[cfg(test)]
mod tests {
    use super::*;

    static WIDE: Map = Map {
        registers: &[
            Register::new(0x0800, 0xe0, 0x7f),
            Register::new(0x0801, 0x00, 0x03).must_be_zero(0x82),
            Register::new(0x0802, 0x00, 0x01),
        ],
        sub_address_bytes: 2,
        increment: Increment::Always,
        reset: Some(Field::bit(0x0802, 0)),
    };

    fn send(registers: &mut Registers, bytes: &[u8]) -> Option<Written> {
        registers.select();
        bytes.iter().fold(None, |_, &byte| registers.write(byte))
    }

    #[test]
    fn reserved_bits_keep_their_default() {
        let mut registers = Registers::new(&WIDE);
        send(&mut registers, &[0x00, 0x08, 0x15, 0xff]);
        assert_eq!(registers.peek(0x0800).value, 0x95);
        assert_eq!(registers.peek(0x0801).value, 0x03);
        assert_eq!(registers.take_warnings()[0].rule, "must-be-zero");
    }

    #[test]
    fn half_a_sub_address_leaves_the_pointer() {
        let mut registers = Registers::new(&WIDE);
        send(&mut registers, &[0x01, 0x08]);
        send(&mut registers, &[0x55]);
        assert_eq!(registers.pointer(), 0x0801);
    }

    #[test]
    fn the_pointer_carries_and_wraps() {
        let mut registers = Registers::new(&WIDE);
        send(&mut registers, &[0xff, 0x07, 0]);
        assert_eq!(registers.pointer(), 0x0800);
        send(&mut registers, &[0xff, 0xff, 0]);
        assert_eq!(registers.pointer(), 0);
    }

    #[test]
    fn another_page_is_unmapped() {
        let mut registers = Registers::new(&WIDE);
        send(&mut registers, &[0x00, 0x09, 0x11]);
        assert_eq!(registers.peek(0x0800).value, 0xe0);
        send(&mut registers, &[0x00, 0x09]);
        assert_eq!(registers.read().value, 0);
        let warnings = registers.take_warnings();
        assert_eq!(warnings[0].to_string(), "unmapped-address: write of 0x11 to 0x0900");
        assert_eq!(warnings[1].to_string(), "unmapped-address: read of 0x0900");
    }

    #[test]
    fn software_reset_clears_itself_and_keeps_the_pointer() {
        let mut registers = Registers::new(&WIDE);
        let written = send(&mut registers, &[0x00, 0x08, 0x00, 0x01, 0x01]);
        assert_eq!(written, Some(Written { address: 0x0802, reset: true }));
        assert_eq!([0x0800, 0x0801, 0x0802].map(|a| registers.byte(a)), [0xe0, 0, 0]);
        assert_eq!(registers.pointer(), 0x0803);
    }

    #[test]
    fn the_chip_can_set_read_only_bits() {
        let mut registers = Registers::new(&WIDE);
        registers.set(Field::bits(0x0801, 7, 2), 0x2a);
        send(&mut registers, &[0x01, 0x08, 0x01]);
        assert_eq!(registers.byte(0x0801), 0xa9);
    }
}
