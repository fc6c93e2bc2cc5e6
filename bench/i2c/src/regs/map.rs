//! A description of a register map.

use crate::bus::Message;

/// One byte-wide register. [`registers!`](crate::registers) declares them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register {
    /// Its name.
    pub name: &'static str,
    /// Its sub-address.
    pub address: u16,
    /// What it reads after reset, with the inputs quiet.
    pub default: u8,
    /// The bits that a write changes.
    pub writable: u8,
}

impl Register {
    /// What it reads after `value` was written.
    pub fn after_writing(self, value: u8) -> u8 {
        value & self.writable | self.default & !self.writable
    }
}

/// Some adjacent bits of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// Its name.
    pub name: &'static str,
    /// The register that holds it.
    pub register: Register,
    /// Its bits there.
    pub mask: u8,
}

impl Field {
    /// Its value in the register's `byte`.
    pub fn of(self, byte: u8) -> u8 {
        (byte & self.mask) >> self.mask.trailing_zeros()
    }

    /// The register's `byte` with this field set to `value`.
    ///
    /// # Panics
    /// If the value has more bits than the field.
    #[track_caller]
    pub fn with(self, byte: u8, value: u8) -> u8 {
        assert!(value <= self.of(0xff), "{value:#x} does not fit {}.{}", self.register.name, self.name);
        byte & !self.mask | value << self.mask.trailing_zeros()
    }
}

/// Whether the pointer steps after each data byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Increment {
    /// It does.
    Always,
    /// It does not.
    Never,
    /// It does while this field is 0.
    Unless(Field),
}

/// A slave's registers and how to reach them.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Map {
    /// The 7-bit bus address.
    pub address: u8,
    /// The registers.
    pub registers: &'static [Register],
    /// The bytes of a sub-address: 1, or 2 with the low one first.
    pub sub_address_bytes: usize,
    /// Whether the slave acknowledges reads.
    pub readable: bool,
    /// How the pointer steps.
    pub increment: Increment,
    /// The bit that restores every default and clears itself.
    pub soft_reset: Option<Field>,
}

impl Map {
    /// A readable map with one-byte sub-addresses and a pointer that always steps.
    pub const fn new(address: u8, registers: &'static [Register]) -> Self {
        Self {
            address,
            registers,
            sub_address_bytes: 1,
            readable: true,
            increment: Increment::Always,
            soft_reset: None,
        }
    }

    /// With two-byte sub-addresses, low byte first.
    pub const fn two_byte_sub_addresses(self) -> Self {
        Self { sub_address_bytes: 2, ..self }
    }

    /// With no reads.
    pub const fn write_only(self) -> Self {
        Self { readable: false, ..self }
    }

    /// With another rule for the pointer.
    pub const fn increment(self, increment: Increment) -> Self {
        Self { increment, ..self }
    }

    /// With a software reset bit.
    pub const fn soft_reset(self, field: Field) -> Self {
        Self { soft_reset: Some(field), ..self }
    }

    /// The register at a sub-address.
    pub fn at(&self, address: u16) -> Option<Register> {
        self.registers.iter().copied().find(|register| register.address == address)
    }

    /// A sub-address as it goes on the bus.
    pub fn sub_address(&self, address: u16) -> Vec<u8> {
        address.to_le_bytes()[..self.sub_address_bytes].to_vec()
    }

    /// The highest sub-address, after which the pointer wraps.
    pub fn last_address(&self) -> u16 {
        if self.sub_address_bytes == 1 { 0xff } else { 0xffff }
    }

    /// A sub-address with its register's name, such as `VBLANK (0x51)`.
    pub fn label(&self, address: u16) -> String {
        let name = self.at(address).map_or("unmapped", |register| register.name);
        format!("{name} ({address:#0digits$x})", digits = 2 + 2 * self.sub_address_bytes)
    }

    /// Splits a write to this slave into its sub-address and its data.
    pub(crate) fn split<'a>(&self, message: &'a Message) -> Option<(u16, &'a [u8])> {
        let (head, data) = message
            .data
            .split_at_checked(self.sub_address_bytes)
            .filter(|_| message.address == self.address && !message.read)?;
        Some((head.iter().rev().fold(0, |address, &byte| address << 8 | u16::from(byte)), data))
    }

    /// Names the register that `message` starts at, if it or the one `before` it tells.
    pub(super) fn describe(&self, before: Option<&Message>, message: &Message) -> Option<String> {
        let show = |bytes: &[u8]| -> String { bytes.iter().map(|byte| format!(" {byte:#04x}")).collect() };
        if message.read {
            let (address, _) =
                self.split(before?).filter(|(_, data)| data.is_empty() && message.address == self.address)?;
            let so_far = if message.data.is_empty() { String::new() } else { format!(" ={}", show(&message.data)) };
            return Some(format!("read {}{so_far}", self.label(address)));
        }
        Some(match self.split(message)? {
            (address, []) => format!("point at {}", self.label(address)),
            (address, data) => format!("write {} ={}", self.label(address), show(data)),
        })
    }
}

/// Declares a constant for each register and field, and `REGISTERS`, the list of the registers.
///
/// ```
/// # use neckboard_i2c as neckboard_bench;
/// neckboard_bench::registers! {
///     GAIN @ 0x00, default 0x60, writable 0x7f;
///     CONTROL @ 0x01, default 0x00, writable 0x07 { MODE: 0x06, MUTE: 0x01 };
/// }
/// assert_eq!(MODE.with(0x01, 2), 0x05);
/// assert_eq!(REGISTERS, [GAIN, CONTROL]);
/// ```
#[macro_export]
macro_rules! registers {
    ($($name:ident @ $address:literal, default $default:literal, writable $writable:literal
        $({ $($field:ident: $mask:literal),* $(,)? })?;)*) => {
        $(
            #[doc = concat!("The register at ", stringify!($address), ".")]
            pub const $name: $crate::regs::Register =
                $crate::regs::Register { name: stringify!($name), address: $address, default: $default, writable: $writable };
            $($(
                #[doc = concat!("Bits ", stringify!($mask), " of `", stringify!($name), "`.")]
                #[allow(dead_code)]
                pub const $field: $crate::regs::Field = $crate::regs::Field { name: stringify!($field), register: $name, mask: $mask };
            )*)?
        )*
        /// Every register.
        pub const REGISTERS: &[$crate::regs::Register] = &[$($name),*];
    };
}
