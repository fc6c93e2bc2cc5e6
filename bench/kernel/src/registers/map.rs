//! A description of registers and their fields.

/// What a write does to a field's bits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnWrite {
    /// They take the value.
    Store,
    /// They take the first value after reset, and no other.
    StoreOnce,
    /// Nothing: the field is read-only.
    Ignore,
    /// A 1 clears its bit.
    OneClears,
    /// A 1 sets its bit.
    OneSets,
    /// A 1 inverts its bit.
    OneToggles,
    /// A 0 clears its bit.
    ZeroClears,
    /// A 0 sets its bit.
    ZeroSets,
    /// A 0 inverts its bit.
    ZeroToggles,
    /// Any write clears them all.
    Clear,
    /// Any write sets them all.
    Set,
    /// Something that the map does not say.
    Unknown,
}

/// What a read does to a field's bits, once it has their value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum OnRead {
    /// Nothing.
    Keep,
    /// It clears them.
    Clear,
    /// It sets them.
    Set,
    /// Something that the map does not say.
    Unknown,
    /// The field is write-only, and reads as 0.
    Hidden,
}

/// Some bits of a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    pub(super) name: &'static str,
    pub(super) mask: u64,
    /// In its place in the register.
    pub(super) reset: Option<u64>,
    pub(super) on_write: OnWrite,
    pub(super) on_read: OnRead,
    pub(super) is_volatile: bool,
    pub(super) is_tested: bool,
}

impl Field {
    /// The bits of `mask`, which can be read and written, and reset to 0.
    pub const fn new(name: &'static str, mask: u64) -> Self {
        assert!(mask != 0, "a field has at least one bit");
        Self {
            name,
            mask,
            reset: Some(0),
            on_write: OnWrite::Store,
            on_read: OnRead::Keep,
            is_volatile: false,
            is_tested: true,
        }
    }

    /// With another value after reset, or with `None` one that is unknown.
    pub const fn reset(self, value: Option<u64>) -> Self {
        let Some(value) = value else { return Self { reset: None, ..self } };
        assert!(self.fits(value), "the reset value does not fit the field");
        Self { reset: Some(self.placed(value)), ..self }
    }

    /// With another effect of a write.
    pub const fn on_write(self, on_write: OnWrite) -> Self {
        Self { on_write, ..self }
    }

    /// With another effect of a read.
    pub const fn on_read(self, on_read: OnRead) -> Self {
        Self { on_read, ..self }
    }

    /// The hardware changes it, so a read is compared only with what [`Registers::expect`](super::Registers::expect) says.
    pub const fn changed_by_hardware(self) -> Self {
        Self { is_volatile: true, ..self }
    }

    /// The standard suite must not change it, as for a software reset or a lock.
    pub const fn untested(self) -> Self {
        Self { is_tested: false, ..self }
    }

    pub(super) const fn fits(self, value: u64) -> bool {
        value & !(self.mask >> self.mask.trailing_zeros()) == 0
    }

    pub(super) const fn placed(self, value: u64) -> u64 {
        value << self.mask.trailing_zeros() & self.mask
    }

    pub(super) const fn of(self, register: u64) -> u64 {
        (register & self.mask) >> self.mask.trailing_zeros()
    }
}

/// A register of 8, 16, 32 or 64 bits. Bits that are in no field read as 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Register {
    pub(super) name: &'static str,
    pub(super) address: u64,
    pub(super) width: u32,
    pub(super) fields: &'static [Field],
}

impl Register {
    /// A register that is `width` bits wide.
    pub const fn new(name: &'static str, address: u64, width: u32, fields: &'static [Field]) -> Self {
        assert!(matches!(width, 8 | 16 | 32 | 64), "a register has 8, 16, 32 or 64 bits");
        let mut index = 0;
        while index < fields.len() {
            assert!(fields[index].mask.leading_zeros() >= 64 - width, "a field reaches beyond its register");
            index += 1;
        }
        Self { name, address, width, fields }
    }

    /// Its name.
    pub const fn name(self) -> &'static str {
        self.name
    }

    /// Its address on the bus.
    pub const fn address(self) -> u64 {
        self.address
    }

    /// Its field called `name`. In a constant, a wrong name is a compile error.
    #[track_caller]
    pub const fn part(self, name: &str) -> Part {
        let mut index = 0;
        while index < self.fields.len() {
            if self.fields[index].name.as_bytes().eq_ignore_ascii_case(name.as_bytes()) {
                return Part { register: self, index };
            }
            index += 1;
        }
        panic!("the register has no field of this name")
    }

    pub(super) fn parts(self) -> impl Iterator<Item = Part> + Clone {
        (0..self.fields.len()).map(move |index| Part { register: self, index })
    }

    pub(super) fn ones(self) -> u64 {
        u64::MAX >> (64 - self.width)
    }

    pub(super) fn is_readable(self) -> bool {
        self.fields.iter().any(|field| field.on_read != OnRead::Hidden) || self.fields.is_empty()
    }

    pub(super) fn is_writable(self) -> bool {
        self.fields.iter().any(|field| field.on_write != OnWrite::Ignore)
    }

    pub(super) fn show(self, value: u64) -> String {
        format!("{value:#0digits$x}", digits = 2 + self.width as usize / 4)
    }

    pub(super) fn label(self) -> String {
        format!("{} ({:#04x})", self.name, self.address)
    }
}

/// One field of one register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Part {
    pub(super) register: Register,
    pub(super) index: usize,
}

impl Part {
    pub(super) fn field(self) -> Field {
        self.register.fields[self.index]
    }

    pub(super) fn label(self) -> String {
        format!("{}.{}", self.register.name, self.field().name)
    }

    /// `value` in its place in the register.
    #[track_caller]
    pub(super) fn placed(self, value: u64) -> u64 {
        assert!(self.field().fits(value), "{value:#x} does not fit {}", self.label());
        self.field().placed(value)
    }
}

/// A design's registers.
#[derive(Clone, Copy, Debug)]
pub struct Map {
    pub(super) registers: &'static [Register],
    pub(super) address_bits: Option<u32>,
    pub(super) unmapped_reads_zero: bool,
}

impl Map {
    /// A map whose decoder has just enough address bits, and which may answer anything at other addresses.
    pub const fn new(registers: &'static [Register]) -> Self {
        Self { registers, address_bits: None, unmapped_reads_zero: false }
    }

    /// With a decoder that looks at so many bits of an address.
    pub const fn address_bits(self, bits: u32) -> Self {
        assert!(bits <= 64, "an address has at most 64 bits");
        Self { address_bits: Some(bits), ..self }
    }

    /// With addresses of no register that read as 0, and give no error.
    pub const fn unmapped_reads_zero(self) -> Self {
        Self { unmapped_reads_zero: true, ..self }
    }

    /// Its registers.
    pub const fn registers(self) -> &'static [Register] {
        self.registers
    }
}
