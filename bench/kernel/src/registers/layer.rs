//! Reading and writing registers by name, through the bus or behind its back.

use super::bus::{AnyBus, Bus, Shape};
use super::map::{Map, OnRead, OnWrite, Part, Register};
use super::mirror::Mirror;
use crate::check::{Covergroup, Point, count};
use crate::sim::compiled_once;
use crate::sim::{Drive, Signal, in_reset, monitor};
use anyhow::{Context, Result, bail, ensure};
use std::cell::{OnceCell, RefCell, RefMut};
use std::rc::Rc;
use verilator_sys::Value;

struct Door {
    part: Part,
    peek: Box<dyn Fn() -> u64>,
    poke: Box<dyn Fn(u64)>,
}

struct Shared {
    map: Map,
    bus: Box<dyn AnyBus>,
    shape: Shape,
    mirror: Rc<RefCell<Mirror>>,
    doors: RefCell<Vec<Door>>,
    /// Held for a whole access, so that the mirror changes in the order that the design does.
    turn: tokio::sync::Mutex<()>,
    /// The cover points of writes and of reads.
    accesses: OnceCell<[Point; 2]>,
}

/// A design's registers behind a bus. Every read is compared with a [`Mirror`]. Clones share them.
#[derive(Clone)]
pub struct Registers(Rc<Shared>);

impl Registers {
    /// The registers of `map`, which `bus` reaches.
    pub fn new(map: Map, bus: impl Bus) -> Self {
        let (shape, mirror) = (Shape::of(&bus), Rc::<RefCell<Mirror>>::default());
        mirror.borrow_mut().show_in_waves(map);
        // A reset pin that a scenario sets by hand counts too.
        let (forgetful, mut was_in_reset) = (Rc::clone(&mirror), false);
        monitor(&[], move |_| {
            if !std::mem::replace(&mut was_in_reset, in_reset()) && was_in_reset {
                forgetful.borrow_mut().reset();
            }
            None
        });
        let (doors, turn, accesses) = Default::default();
        Self(Rc::new(Shared { map, bus: Box::new(bus), shape, mirror, doors, turn, accesses }))
    }

    /// Counts the writes and reads of each register in the cover group `group`.
    pub fn covered(self, group: &'static str) -> Self {
        let point = |name: &str, has_bin: &dyn Fn(Register) -> bool| {
            let registers = (0..).zip(self.0.map.registers).filter(|(_, register)| has_bin(**register));
            registers.fold(Covergroup::new(group).point(name), |point, (index, register)| {
                point.bin(register.name, index..=index)
            })
        };
        let is_readable = |register: Register| self.0.shape.can_read && register.is_readable();
        self.0.accesses.get_or_init(|| [point("written", &Register::is_writable), point("read", &is_readable)]);
        self
    }

    /// Says which signal inside the design holds a field, for [`peek`](Self::peek), [`poke`](Self::poke) and the suite.
    #[track_caller]
    pub fn back_door<P: Drive>(self, part: Part, signal: P) -> Self {
        let (name, width, field) = (signal.port().name, signal.port().width, part.field());
        assert!(
            width == field.mask.count_ones(),
            "{name} has {width} bits, and {} has {}",
            part.label(),
            field.mask.count_ones()
        );
        let peek = Box::new(move || signal.get().piece(0));
        let poke = Box::new(move |value| signal.set(P::Value::from_pieces(|piece| if piece == 0 { value } else { 0 })));
        self.0.doors.borrow_mut().push(Door { part, peek, poke });
        self
    }

    /// Writes a register. One that is wider than the bus goes low word first.
    pub async fn write(&self, register: Register, value: u64) -> Result<()> {
        let _turn = self.0.turn.lock().await;
        self.write_bits(register, value, register.ones()).await
    }

    /// Reads a register. It is an error if the value is not what the mirror predicts.
    pub async fn read(&self, register: Register) -> Result<u64> {
        let _turn = self.0.turn.lock().await;
        self.read_and_compare(register).await
    }

    /// Writes one field, and the others so that they stay as they are: a write-one-to-clear gets 0.
    pub async fn set(&self, part: Part, value: u64) -> Result<()> {
        let (_turn, register) = (self.0.turn.lock().await, part.register);
        let others = || register.parts().filter(move |other| *other != part);
        let is_unknown = |other: Part| {
            let field = other.field();
            field.on_write == OnWrite::Store
                && field.on_read != OnRead::Hidden
                && self.mirror().held(other).1 != field.mask
        };
        // A read must not be made if it would change something.
        let is_harmless = register.fields.iter().all(|field| matches!(field.on_read, OnRead::Keep | OnRead::Hidden));
        if self.0.shape.can_read && is_harmless && others().any(is_unknown) {
            self.read_and_compare(register).await?;
        }
        let kept = others().fold(0, |kept, other| kept | self.mirror().harmless(other));
        // Any write would use up a write-once field.
        let spares = self.0.shape.has_strobes && others().any(|other| other.field().on_write == OnWrite::StoreOnce);
        let own_bytes =
            u64::from_le_bytes(part.field().mask.to_le_bytes().map(|byte| if byte == 0 { 0 } else { 0xff }));
        let written = if spares { own_bytes } else { register.ones() };
        self.write_bits(register, kept & !part.field().mask | part.placed(value), written).await
    }

    /// Reads a register, and returns one field.
    pub async fn get(&self, part: Part) -> Result<u64> {
        Ok(part.field().of(self.read(part.register).await?))
    }

    /// Says that the hardware has given a field this value. The next read must show it.
    #[track_caller]
    pub fn expect(&self, part: Part, value: u64) {
        self.mirror().hold(part, Some(part.placed(value)));
    }

    /// Reads a field through its back door, in no time and with no side effect.
    #[track_caller]
    pub fn peek(&self, part: Part) -> u64 {
        self.at_door(part, |door| (door.peek)())
    }

    /// Writes a field through its back door, whatever the bus may do to it.
    #[track_caller]
    pub fn poke(&self, part: Part, value: u64) {
        let bits = part.placed(value);
        self.at_door(part, |door| (door.poke)(value));
        let is_steady = self.mirror().is_steady(part);
        self.mirror().hold(part, is_steady.then_some(bits));
    }

    /// The prediction, as for a software reset to [`reset`](Mirror::reset) it. Let go of it before the next wait.
    pub fn mirror(&self) -> RefMut<'_, Mirror> {
        self.0.mirror.borrow_mut()
    }

    #[track_caller]
    fn at_door<T>(&self, part: Part, action: impl FnOnce(&Door) -> T) -> T {
        let doors = self.0.doors.borrow();
        let Some(door) = doors.iter().find(|door| door.part == part) else {
            panic!("{} has no `back_door`", part.label())
        };
        action(door)
    }

    pub(super) fn has_door(&self, part: Part) -> bool {
        self.0.doors.borrow().iter().any(|door| door.part == part)
    }

    pub(super) fn map(&self) -> Map {
        self.0.map
    }

    pub(super) fn shape(&self) -> Shape {
        self.0.shape
    }

    pub(super) fn bus(&self) -> &dyn AnyBus {
        &*self.0.bus
    }

    fn note_access(&self, register: Register, is_read: bool) -> Result<()> {
        let index =
            self.0.map.registers.iter().position(|known| known.address == register.address && *known == register);
        let index = index.with_context(|| format!("{} is not in this map", register.label()))?;
        self.0.accesses.get().inspect(|points| points[usize::from(is_read)].sample(index as u64));
        Ok(())
    }

    /// Writes the bytes that have a bit in `written`.
    #[inline(never)]
    pub(super) fn write_bits(&self, register: Register, value: u64, written: u64) -> impl Future<Output = Result<()>> {
        compiled_once(async move {
            tracing::debug!(source = "registers", "writing {} to {}", register.show(value), register.label());
            let Shared { bus, shape, .. } = &*self.0;
            self.note_access(register, false)?;
            ensure!(value <= register.ones(), "{value:#x} does not fit {}", register.label());
            for piece in shape.pieces(register).filter(|piece| piece.mask & written != 0) {
                let mut word = piece.to_word(value);
                // With no strobes, the registers that share the word are written too.
                let neighbours = self.sharing(piece.address, register).filter(|_| !shape.has_strobes);
                let neighbours: Vec<_> = neighbours
                    .map(|(other, piece)| {
                        (other, piece, other.parts().fold(0, |kept, part| kept | self.mirror().harmless(part)))
                    })
                    .collect();
                neighbours.iter().for_each(|(_, piece, kept)| word |= piece.to_word(*kept));
                let strobes =
                    if shape.has_strobes { piece.strobes(written) } else { u8::MAX >> (8 - shape.data_bytes) };
                bus.write(piece.address, word, strobes)
                    .await
                    .with_context(|| format!("writing {}", register.label()))?;
                self.mirror().write_bits(register, value, piece.mask & written);
                neighbours
                    .into_iter()
                    .for_each(|(other, piece, kept)| self.mirror().write_bits(other, kept, piece.mask));
            }
            Ok(())
        })
    }

    /// The other registers in the word at `address`, less any that has the very same place.
    fn sharing(&self, address: u64, register: Register) -> impl Iterator<Item = (Register, super::bus::Piece)> {
        let others =
            self.0.map.registers.iter().filter(move |other| {
                other.address != register.address && other.address.abs_diff(register.address) < 16
            });
        others.flat_map(move |&other| {
            self.0.shape.pieces(other).filter(move |piece| piece.address == address).map(move |piece| (other, piece))
        })
    }

    #[inline(never)]
    fn read_and_compare(&self, register: Register) -> impl Future<Output = Result<u64>> {
        compiled_once(async move {
            let Shared { bus, shape, .. } = &*self.0;
            self.note_access(register, true)?;
            let (mut value, (expected, known)) = (0, self.mirror().expected(register));
            for piece in shape.pieces(register) {
                let word = bus.read(piece.address).await.with_context(|| format!("reading {}", register.label()))?;
                value |= piece.of_word(word);
                self.mirror().read_bits(register, value, piece.mask);
                for (other, piece) in self.sharing(piece.address, register) {
                    let (expected, known) = self.mirror().expected(other);
                    self.mirror().read_bits(other, expected & known | piece.of_word(word) & !known, piece.mask);
                }
            }
            count(u64::from(known != 0));
            let wrong = (value ^ expected) & known;
            if wrong != 0 {
                let fields = register.fields.iter().filter(|field| field.mask & wrong != 0);
                let fields: String = fields
                    .map(|field| format!("; {} is {:#x}, not {:#x}", field.name, field.of(value), field.of(expected)))
                    .collect();
                let shown = [value, expected & known | value & !known].map(|value| register.show(value));
                bail!("{} reads {}, expected {}{fields}", register.label(), shown[0], shown[1]);
            }
            Ok(value)
        })
    }
}
