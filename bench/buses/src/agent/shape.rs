//! What a bus's pins allow, whatever its protocol.

use neckboard_core::sim::Signal;
use verilator_sys::{Direction, Pin, Port};

/// An input or output of a bus.
pub trait Line: Pin<Value = u64> {}

impl<P: Pin<Value = u64>> Line for P {}

#[inline]
pub fn is_high(pin: impl Line) -> bool {
    pin.get() != 0
}

#[inline]
pub fn value_or(pin: Option<impl Line>, absent: u64) -> u64 {
    pin.map_or(absent, Signal::get)
}

/// A one-bit pin that points either way.
pub struct Control {
    pub port: &'static Port,
    pub is_high: Box<dyn Fn() -> bool>,
}

impl Control {
    pub fn of(pin: impl Line) -> Self {
        Self { port: pin.port(), is_high: Box::new(move || is_high(pin)) }
    }
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub name: &'static str,
    /// Those of its protocol's rules that not every bus has.
    pub rules: &'static [&'static str],
    pub data_bytes: usize,
    /// Of a byte address, for a read and for a write.
    pub address_bits: [u32; 2],
    pub has_strobes: bool,
    pub has_prot: bool,
    /// For a read and for a write.
    pub has_errors: [bool; 2],
    pub is_design_the_slave: bool,
}

impl Shape {
    /// That of a bus with these pins, and no errors or protection bits.
    pub fn new(name: &'static str, address: &Port, written: &Port, read: &Port, strobes: Option<&Port>) -> Self {
        let width = written.width;
        assert!([8, 16, 32, 64].contains(&width), "{name}: {} must have 8, 16, 32 or 64 bits", written.name);
        let shape = Self {
            name,
            rules: &[],
            data_bytes: width as usize / 8,
            address_bits: [address.width; 2],
            has_strobes: strobes.is_some(),
            has_prot: false,
            has_errors: [false; 2],
            is_design_the_slave: address.direction == Direction::Input,
        };
        shape.check_width(width, [Some(read)]);
        shape.check_width(width / 8, [strobes]);
        shape
    }

    pub fn check_width<'a>(&self, width: u32, ports: impl IntoIterator<Item = Option<&'a Port>>) {
        for port in ports.into_iter().flatten() {
            assert!(port.width == width, "{}: {} must have {width} bit(s), not {}", self.name, port.name, port.width);
        }
    }

    pub fn all_strobes(&self) -> u64 {
        (1 << self.data_bytes) - 1
    }
}
