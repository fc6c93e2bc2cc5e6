//! The master, as scenarios use it.

use super::message::{Event, Message};
use super::monitor::{Describe, Monitor};
use super::target::Target;
use super::timing::Timing;
use super::wire::{BusPins, Line, Spans, Wire};
use crate::once::compiled_once;
use neckboard_core::check::{explain_failure, fail};
use neckboard_core::sim::{Alarm, Clock, Mailbox, driver, extract_waves, group_waves, monitor};
use neckboard_core::time::{show, ticks_at};
use std::cell::{Cell, OnceCell, RefCell};
use std::fmt;
use std::future::poll_fn;
use std::rc::Rc;
use std::task::Poll;
use std::time::Duration;
use verilator_sys::Pin;

/// One message of a transfer.
#[derive(Debug, PartialEq, Eq)]
pub enum Operation<'a> {
    /// Writes these bytes to a 7-bit address.
    Write(u8, &'a [u8]),
    /// Fills this buffer from a 7-bit address.
    Read(u8, &'a mut [u8]),
}

/// A byte that nobody acknowledged. The master has sent a STOP.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nack {
    /// This 7-bit address.
    Address(u8),
    /// A data byte.
    Data {
        /// The 7-bit address.
        address: u8,
        /// Which byte of the message, from 0.
        index: usize,
    },
}

impl fmt::Display for Nack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Address(address) => write!(f, "NACK: no acknowledge for address {address:#04x}"),
            Self::Data { address, index } => write!(f, "NACK: {address:#04x} refused data byte {index}"),
        }
    }
}

impl std::error::Error for Nack {}

struct Bus {
    wire: Rc<RefCell<Wire>>,
    monitor: Rc<RefCell<Monitor>>,
    alarm: Alarm,
    pins: BusPins,
    clock: Clock,
    /// The master has clocked since its last STOP.
    busy: Cell<bool>,
    /// The slave has held SDA against the master since its last START, so no acknowledge counts.
    held: Cell<bool>,
    /// That of the latest message.
    address: Cell<u8>,
    /// Held for a whole transfer, so that tasks take turns.
    turn: tokio::sync::Mutex<()>,
}

/// The right to the bus, for one transfer.
pub(super) struct Turn<'a> {
    _guard: tokio::sync::MutexGuard<'a, ()>,
    /// As it began, something could explain a slave that holds SDA.
    may_be_held: bool,
}

impl Bus {
    /// Keeps the bus's times although the clock changes rate.
    fn follow_rate(&self) {
        let (spans, rate) = (&mut self.wire.borrow_mut().spans, self.clock.rate());
        if spans.rate != rate {
            *spans = Spans::new(spans.timing, rate);
            self.monitor.borrow_mut().set_rate(rate);
        }
    }

    /// SDA is low where only the master may drive it. That fails the scenario, unless something explains it.
    fn stuck(&self, when: &str, explained: bool) {
        self.held.set(true);
        if !explained {
            let (name, other) =
                (self.pins.sda_pull.port().name, if self.pins.pulling { "low, add" } else { "high, remove" });
            fail(format!("the I²C bus is stuck: {name} holds SDA low {when}. If it is active {other} `.active_low()`"));
        }
    }
}

/// The I²C master and its monitor. Clones share them.
#[derive(Clone, Default)]
pub struct Master(Rc<OnceCell<Bus>>);

impl Master {
    /// Attaches the master and the monitor to a design.
    pub fn connect(&self, pins: BusPins) {
        let clock = Clock::current();
        let wire = Rc::new(RefCell::new(Wire::new(pins, Spans::new(Timing::FAST, clock.rate()))));
        let watcher = Rc::new(RefCell::new(Monitor::new(pins, clock.rate())));
        let pulls: Vec<_> = [Some(pins.sda_pull), pins.scl_pull].into_iter().flatten().map(Pin::port).collect();
        let (driven, observed) = (Rc::clone(&wire), Rc::clone(&watcher));
        let alarm = driver(&pulls, move |now| driven.borrow_mut().play(now));
        monitor(&[&[pins.scl.port(), pins.sda.port()], &pulls[..]].concat(), move |now| {
            observed.borrow_mut().observe(now)
        });
        group_waves("i2c", &[&[pins.scl.port(), pins.sda.port()], &pulls[..]].concat());
        extract_waves("bus", &[(pins.scl.port(), "scl"), (pins.sda.port(), "sda")]);

        let bus = Bus {
            wire,
            monitor: watcher,
            alarm,
            pins,
            clock,
            busy: Cell::new(false),
            held: Cell::new(false),
            address: Cell::new(0),
            turn: Default::default(),
        };
        assert!(self.0.set(bus).is_ok(), "this I²C master is connected already");
        let master = self.clone();
        explain_failure(move || master.last_transfer());
        let master = self.clone();
        explain_failure(move || {
            let (bus, name) = (master.bus(), pins.scl_pull?.port().name);
            bus.wire
                .try_borrow()
                .ok()?
                .is_stretched()
                .then(|| format!("the I²C master waits for {name} to let go of SCL"))
        });
    }

    /// Whether the design has a bus.
    pub fn is_connected(&self) -> bool {
        self.0.get().is_some()
    }

    #[track_caller]
    fn bus(&self) -> &Bus {
        self.0.get().expect("this design has no I²C bus: call `i2c.connect` when it is connected")
    }

    pub(crate) fn pins(&self) -> BusPins {
        self.bus().pins
    }

    /// Has the scoreboard check the slave's SDA against `target`, on every clock.
    pub fn check(&self, target: impl Target + 'static) {
        self.bus().monitor.borrow_mut().set_target(Box::new(target));
    }

    /// Calls `listener` for everything that the monitor sees from now on.
    pub fn on_event(&self, listener: impl FnMut(Event) + 'static) {
        self.bus().monitor.borrow_mut().event_listeners.push(Box::new(listener));
    }

    /// A mailbox that gets each message that the monitor sees from now on, when it ends.
    pub fn messages(&self) -> Mailbox<Message> {
        let mailbox = Mailbox::new();
        let sender = mailbox.clone();
        self.bus()
            .monitor
            .borrow_mut()
            .message_listeners
            .push(Box::new(move |message| drop(sender.try_put(message.clone()))));
        mailbox
    }

    /// Calls `listener` with each sub-address that the model says was written, and the byte.
    pub(crate) fn on_write(&self, listener: impl FnMut(u16, u8) + 'static) {
        if let Some(predictor) = &mut self.bus().monitor.borrow_mut().predictor {
            predictor.write_listener = Some(Box::new(listener));
        }
    }

    /// What the model holds in a register.
    pub(crate) fn peek(&self, sub_address: u16) -> Option<u8> {
        self.bus().monitor.borrow().predictor.as_ref()?.target.peek(sub_address)
    }

    pub(crate) fn describe_with(&self, describe: Describe) {
        self.bus().monitor.borrow_mut().describe.get_or_insert(describe);
    }

    fn last_transfer(&self) -> Option<String> {
        let bus = self.bus();
        let monitor = bus.monitor.try_borrow().ok()?;
        let (before, started, message, awaited) = monitor.latest()?;
        let named = monitor.describe.as_ref().and_then(|describe| describe(before, message));
        let awaited = awaited.map(|byte| format!("; the model sends {byte:#04x}")).unwrap_or_default();
        Some(format!(
            "last transfer: {} at {}{awaited}",
            named.unwrap_or_else(|| message.to_string()),
            show(bus.clock.time_of(started))
        ))
    }

    /// Sets the timing of all that follows.
    pub fn set_timing(&self, timing: Timing) {
        let spans = &mut self.bus().wire.borrow_mut().spans;
        *spans = Spans::new(timing, spans.rate);
    }

    /// Queues steps and waits until they have been played. Returns the latest samples of SDA.
    async fn play(&self, queue: impl FnOnce(&mut Wire)) -> u64 {
        let bus = self.bus();
        {
            bus.follow_rate();
            let (mut wire, now) = (bus.wire.borrow_mut(), bus.clock.cycle());
            wire.begin(now);
            queue(&mut wire);
            wire.end();
            bus.alarm.set(now);
        }
        poll_fn(|context| {
            let mut wire = bus.wire.borrow_mut();
            if wire.is_idle() {
                return Poll::Ready(wire.samples);
            }
            wire.waker = Some(context.waker().clone());
            Poll::Pending
        })
        .await
    }

    /// Sends a START, or a repeated one.
    #[inline(never)]
    pub fn start(&self) -> impl Future<Output = ()> {
        compiled_once(async move {
            let bus = self.bus();
            if bus.busy.replace(true) {
                self.play(|wire| wire.pulse(true, wire.spans.start_setup)).await;
            }
            bus.held.set(false);
            if bus.wire.borrow().is_sda_held() {
                bus.stuck("before a START", bus.monitor.borrow().can_explain_a_held_line());
            }
            self.play(|wire| {
                wire.set(Line::Sda, false);
                wire.wait(wire.spans.start_hold);
            })
            .await;
        })
    }

    /// Sends a STOP and waits for the bus to be free.
    #[inline(never)]
    pub fn stop(&self) -> impl Future<Output = ()> {
        compiled_once(async move {
            self.bus().busy.set(false);
            self.play(|wire| {
                wire.pulse(false, wire.spans.stop_setup);
                wire.set(Line::Sda, true);
                wire.wait(wire.spans.bus_free);
            })
            .await;
        })
    }

    /// Clocks out the low `count` bits of `value`, highest first, and returns what SDA showed. A 1
    /// releases the line. This is how to send part of a byte.
    #[inline(never)]
    pub fn bits(&self, value: u32, count: u32) -> impl Future<Output = u32> {
        compiled_once(async move {
            assert!(count <= 32, "{count} bits are more than the 32 of a value");
            self.bus().busy.set(true);
            let samples = self.play(|wire| (0..count).rev().for_each(|bit| wire.bit(value >> bit & 1 == 1))).await;
            (samples & ((1 << count) - 1)) as u32
        })
    }

    /// Sends a byte and returns whether it was acknowledged. One that a slave garbled, by holding SDA, was not.
    pub async fn write_byte(&self, byte: u8) -> bool {
        let (bus, seen) = (self.bus(), self.bits(u32::from(byte) << 1 | 1, 9).await);
        bus.held.set(bus.held.get() || seen >> 1 != u32::from(byte));
        seen & 1 == 0 && !bus.held.get()
    }

    /// Takes a byte, and answers ACK or NACK.
    pub async fn read_byte(&self, ack: bool) -> u8 {
        (self.bits(0x1fe | u32::from(!ack), 9).await >> 1) as u8
    }

    /// Frees a bus that a slave holds: nine clocks with SDA released, then a STOP.
    pub async fn recover(&self) {
        self.bits(0x1ff, 9).await;
        self.stop().await;
    }

    /// Inverts a line at the design's pin for `width`, starting `after` from now. It returns at once.
    pub fn spike(&self, line: Line, after: Duration, width: Duration) {
        let (bus, now, rate) = (self.bus(), self.bus().clock.cycle(), self.bus().clock.rate());
        let from = ticks_at(now) + rate.ticks(after);
        bus.wire.borrow_mut().spike(line, from, from + rate.ticks(width));
        bus.alarm.set(now);
    }

    /// Plays raw levels with no regard for the protocol: each is set a time after the one before.
    pub async fn drive(&self, edges: impl IntoIterator<Item = (Duration, Line, bool)>) {
        let rate = self.bus().clock.rate();
        self.play(|wire| {
            for (after, line, level) in edges {
                wire.wait(rate.ticks(after));
                wire.set(line, level);
            }
        })
        .await;
    }

    /// Sends messages joined by repeated STARTs, then a STOP.
    ///
    /// A read of no bytes clocks one out and drops it, since the slave may hold SDA until then.
    #[inline(never)]
    pub fn transfer<'a>(&'a self, operations: &'a mut [Operation<'_>]) -> impl Future<Output = Result<(), Nack>> {
        compiled_once(async move {
            let turn = self.take_turn().await;
            let mut result = Ok(());
            for operation in operations {
                result = match operation {
                    Operation::Write(address, bytes) => self.send(*address, bytes.iter().copied()).await,
                    Operation::Read(address, buffer) => self.receive(*address, buffer.iter_mut()).await,
                };
                if result.is_err() {
                    break;
                }
            }
            self.finish(turn, result).await
        })
    }

    pub(super) async fn take_turn(&self) -> Turn<'_> {
        let guard = self.bus().turn.lock().await;
        Turn { _guard: guard, may_be_held: self.bus().monitor.borrow().can_explain_a_held_line() }
    }

    /// Sends the STOP. A transfer in which the slave held SDA out of turn does not pass for acknowledged.
    pub(super) async fn finish(&self, turn: Turn<'_>, result: Result<(), Nack>) -> Result<(), Nack> {
        self.stop().await;
        let bus = self.bus();
        if bus.held.get() {
            bus.stuck("while the master sends", turn.may_be_held);
        } else if bus.wire.borrow().is_sda_held() {
            bus.stuck("after the STOP", turn.may_be_held);
            return result.and(Err(Nack::Address(bus.address.get())));
        }
        result
    }

    async fn select(&self, address: u8, read: bool) -> Result<(), Nack> {
        assert!(address < 0x80, "{address:#04x} is no 7-bit address; as an 8-bit one it means {:#04x}", address >> 1);
        self.bus().address.set(address);
        self.start().await;
        if self.write_byte(address << 1 | u8::from(read)).await { Ok(()) } else { Err(Nack::Address(address)) }
    }

    pub(super) async fn send(&self, address: u8, bytes: impl Iterator<Item = u8>) -> Result<(), Nack> {
        self.select(address, false).await?;
        for (index, byte) in bytes.enumerate() {
            if !self.write_byte(byte).await {
                return Err(Nack::Data { address, index });
            }
        }
        Ok(())
    }

    pub(super) async fn receive(&self, address: u8, buffer: impl Iterator<Item = &mut u8>) -> Result<(), Nack> {
        self.select(address, true).await?;
        let mut buffer = buffer.peekable();
        if buffer.peek().is_none() {
            self.read_byte(false).await;
        }
        while let Some(byte) = buffer.next() {
            *byte = self.read_byte(buffer.peek().is_some()).await;
        }
        Ok(())
    }

    /// A transfer of one write.
    pub async fn write(&self, address: u8, bytes: &[u8]) -> Result<(), Nack> {
        self.transfer(&mut [Operation::Write(address, bytes)]).await
    }

    /// A transfer of one read.
    pub async fn read(&self, address: u8, count: usize) -> Result<Vec<u8>, Nack> {
        let mut buffer = vec![0; count];
        self.transfer(&mut [Operation::Read(address, &mut buffer)]).await?;
        Ok(buffer)
    }

    /// A write, a repeated START and a read.
    pub async fn write_read(&self, address: u8, bytes: &[u8], count: usize) -> Result<Vec<u8>, Nack> {
        let mut buffer = vec![0; count];
        self.transfer(&mut [Operation::Write(address, bytes), Operation::Read(address, &mut buffer)]).await?;
        Ok(buffer)
    }
}
