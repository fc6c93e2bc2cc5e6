//! Reading and writing registers by name.

use super::bus::RegisterBus;
use super::map::{Field, Increment, Map, Register};
use crate::bus::{Master, Nack};
use crate::once::compiled_once;
use anyhow::{Result, ensure};
use neckboard_core::check::count;
use neckboard_core::registers::{self, Mirror, Registers};
use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

#[derive(Default)]
struct State {
    map: OnceCell<Map>,
    general: OnceCell<registers::Map>,
    mirror: RefCell<Mirror>,
}

/// A design's registers, reached through the I²C master. Clones share them.
#[derive(Clone)]
pub struct Regs {
    i2c: Master,
    state: Rc<State>,
}

impl Regs {
    /// A layer on `i2c` that has no map yet.
    pub fn new(i2c: &Master) -> Self {
        Self { i2c: i2c.clone(), state: Rc::default() }
    }

    /// Gives it the design's map. The master must be connected.
    pub fn connect(&self, map: Map) {
        assert!(self.state.map.set(map).is_ok(), "these registers have a map already");
        self.state.general.get_or_init(|| map.general());
        self.i2c.describe_with(Box::new(move |before, message| map.describe(before, message)));
    }

    /// Whether the design has a map.
    pub fn is_connected(&self) -> bool {
        self.state.map.get().is_some()
    }

    /// The map.
    #[track_caller]
    pub fn map(&self) -> &Map {
        self.state.map.get().expect("this design has no registers: call `regs.connect` when it is connected")
    }

    /// What a register should hold, going by the writes made through this layer.
    pub fn mirror(&self, register: Register) -> u8 {
        self.general(register.address).map_or(register.default, |it| self.state.mirror.borrow_mut().value(it) as u8)
    }

    fn general(&self, address: u16) -> Option<registers::Register> {
        self.state.general.get()?.registers().iter().copied().find(|register| register.address() == u64::from(address))
    }

    /// The same registers for the standard suite, with a mirror of their own.
    pub(crate) fn layer(&self) -> Registers {
        let (map, bus) = (self.map(), RegisterBus::new(&self.i2c, self.map().address));
        let bus = if map.sub_address_bytes == 2 { bus.low_byte_first() } else { bus };
        Registers::new(map.general(), if map.readable { bus } else { bus.write_only() })
    }

    /// Writes a register.
    pub async fn write(&self, register: Register, value: u8) -> Result<(), Nack> {
        self.write_at(register.address, &[value]).await
    }

    /// Writes bytes in one message, starting at any sub-address.
    #[inline(never)]
    pub fn write_at<'a>(&'a self, mut address: u16, values: &'a [u8]) -> impl Future<Output = Result<(), Nack>> {
        compiled_once(async move {
            let map = self.map();
            self.i2c.write(map.address, &[&map.sub_address(address), values].concat()).await?;
            for &value in values {
                let steps = match map.increment {
                    Increment::Unless(field) => field.of(self.mirror(field.register)) == 0,
                    rule => rule == Increment::Always,
                };
                if map.soft_reset.is_some_and(|field| field.register.address == address && field.of(value) != 0) {
                    self.state.mirror.borrow_mut().reset();
                } else if let Some(register) = self.general(address) {
                    self.state.mirror.borrow_mut().write(register, value.into());
                }
                address = address.wrapping_add(steps.into()) & map.last_address();
            }
            Ok(())
        })
    }

    /// Writes a field. The register's other bits come from its [`mirror`](Self::mirror).
    pub async fn set(&self, field: Field, value: u8) -> Result<(), Nack> {
        self.write(field.register, field.with(self.mirror(field.register), value)).await
    }

    /// Reads a register.
    pub async fn read(&self, register: Register) -> Result<u8, Nack> {
        Ok(self.read_at(register.address, 1).await?[0])
    }

    /// Reads bytes in one message, starting at any sub-address.
    #[inline(never)]
    pub fn read_at(&self, address: u16, count: usize) -> impl Future<Output = Result<Vec<u8>, Nack>> {
        compiled_once(
            async move { self.i2c.write_read(self.map().address, &self.map().sub_address(address), count).await },
        )
    }

    /// Reads a field.
    pub async fn get(&self, field: Field) -> Result<u8, Nack> {
        Ok(field.of(self.read(field.register).await?))
    }

    /// Reads a register and checks its value.
    #[inline(never)]
    pub fn check(&self, register: Register, expected: u8) -> impl Future<Output = Result<()>> {
        compiled_once(async move {
            let actual = self.read(register).await?;
            count(1);
            ensure!(
                actual == expected,
                "{} reads {actual:#04x}, expected {expected:#04x}",
                self.map().label(register.address)
            );
            Ok(())
        })
    }

    /// Reads every register, and gives a line for each.
    pub async fn dump(&self) -> Result<String, Nack> {
        let mut lines = String::new();
        for &register in self.map().registers {
            lines += &format!("{} = {:#04x}\n", self.map().label(register.address), self.read(register).await?);
        }
        Ok(lines)
    }
}
