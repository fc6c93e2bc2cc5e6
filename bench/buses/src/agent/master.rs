//! Reading and writing over any of the buses.

use super::monitor::{Checker, Monitor};
use super::pace::checked_chance;
use super::rules::ALL_ANSWERED;
use super::side::{Attached, Side, attach};
use super::transfer::{Error, Transfer, lanes};
use neckboard_core::check::at_end;
use neckboard_core::sim::Mailbox;
use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::rc::Rc;

/// Reads and writes a design that is a slave. Clones share it.
///
/// Each call queues its request at once, and several can be under way. APB and Wishbone keep them all in order.
/// AXI4-Lite keeps reads in order, and writes, but not the one with the other. A reset ends every call with
/// [`Error::Reset`], and a call that is made during a reset waits for its end.
///
/// Addresses are in bytes, and must be multiples of [`data_bytes`](Self::data_bytes). A call panics if its address,
/// value or strobes do not fit the pins.
#[derive(Clone)]
pub struct Master {
    attached: Attached,
    calls: Rc<Calls>,
}

/// The requests that a protocol's driver has yet to pick up.
#[derive(Clone, Default)]
pub struct Requests(Rc<RefCell<VecDeque<Transfer>>>);

impl Requests {
    #[inline]
    pub fn next(&self) -> Option<Transfer> {
        self.0.borrow_mut().pop_front()
    }
}

type Reply = Mailbox<Result<u64, Error>>;

#[derive(Default)]
struct Calls {
    requests: Requests,
    /// For reads and for writes, each of which every bus answers in order.
    replies: [RefCell<VecDeque<Reply>>; 2],
    prot: Cell<u64>,
}

impl Master {
    /// Attaches to the pins of a design that is a slave. It leaves no gaps until told to.
    ///
    /// # Panics
    /// If the widths of the pins do not go together.
    pub fn new(pins: impl Into<Self>) -> Self {
        pins.into()
    }

    pub(crate) fn attach<C: Checker, S: Side<C>>(checker: C, side: impl FnOnce(Requests) -> S) -> Self {
        let calls = Rc::new(Calls::default());
        let [cut, answered, ended] = [(); 3].map(|()| Rc::clone(&calls));
        let attached = attach(checker, side(calls.requests.clone()), move || {
            cut.requests.0.borrow_mut().clear();
            cut.replies.iter().flat_map(RefCell::take).for_each(|reply| _ = reply.try_put(Err(Error::Reset)));
        });
        let monitor = attached.monitor.on_transfer(move |transfer| {
            if let Some(reply) = answered.replies[usize::from(transfer.is_write)].borrow_mut().pop_front() {
                _ = reply.try_put(transfer.response.map(|()| transfer.data));
            }
        });
        at_end(move || {
            let left: usize = ended.replies.iter().map(|replies| replies.borrow().len()).sum();
            if left > 0 {
                monitor.0.broken(ALL_ANSWERED, format_args!("{left} request(s) never got onto the bus"));
            }
        });
        Self { attached, calls }
    }

    /// Sets the chance, from 0 to 1, that it lets a clock pass where it could make a request. AXI4-Lite's address and
    /// data draw separately, so either may come first. In some gaps, Wishbone's CYC is high without STB.
    #[track_caller]
    pub fn gaps(&self, chance: f64) -> Self {
        self.attached.pace.gaps.set(checked_chance(chance));
        self.clone()
    }

    /// Sets the chance, from 0 to 1, that it is not ready for a response in a cycle. Only AXI4-Lite can say so.
    #[track_caller]
    pub fn stalls(&self, chance: f64) -> Self {
        self.attached.pace.stalls.set(checked_chance(chance));
        self.attached.alarm.set(0);
        self.clone()
    }

    /// Sets whether it drives random values on the pins and bytes that mean nothing at the time. At first it does.
    pub fn noise(&self, on: bool) -> Self {
        self.attached.pace.has_noise.set(on);
        self.clone()
    }

    /// Sets the three protection bits of the calls from now on. At first they are 0.
    #[track_caller]
    pub fn prot(&self, bits: u64) -> Self {
        let shape = &self.monitor().0.shape;
        assert!(bits < if shape.has_prot { 8 } else { 1 }, "{}: there are no pins for the prot {bits:#b}", shape.name);
        self.calls.prot.set(bits);
        self.clone()
    }

    /// The monitor that checks its bus.
    pub fn monitor(&self) -> &Monitor {
        &self.attached.monitor
    }

    /// The width of a word: 1, 2, 4 or 8.
    pub fn data_bytes(&self) -> usize {
        self.monitor().0.shape.data_bytes
    }

    /// Whether the bus can write part of a word.
    pub fn has_strobes(&self) -> bool {
        self.monitor().0.shape.has_strobes
    }

    /// Reads a word.
    #[track_caller]
    pub fn read(&self, address: u64) -> impl Future<Output = Result<u64, Error>> + use<> {
        let reply = self.call(false, address, 0, self.monitor().0.shape.all_strobes());
        async move { reply.get().await }
    }

    /// Writes a word.
    #[track_caller]
    pub fn write(&self, address: u64, value: u64) -> impl Future<Output = Result<(), Error>> + use<> {
        self.write_bytes(address, value, self.monitor().0.shape.all_strobes())
    }

    /// Writes those bytes of a word whose bits are set in `strobes`, the lowest first.
    #[track_caller]
    pub fn write_bytes(
        &self,
        address: u64,
        value: u64,
        strobes: u64,
    ) -> impl Future<Output = Result<(), Error>> + use<> {
        let reply = self.call(true, address, value, strobes);
        async move { reply.get().await.map(drop) }
    }

    #[track_caller]
    fn call(&self, is_write: bool, address: u64, value: u64, strobes: u64) -> Reply {
        let shape = &self.monitor().0.shape;
        let (name, bytes, all) = (shape.name, shape.data_bytes, shape.all_strobes());
        let bits = shape.address_bits[usize::from(is_write)];
        assert!(address.is_multiple_of(bytes as u64), "{name}: the address {address:#x} is no multiple of {bytes}");
        assert!(address.checked_shr(bits).unwrap_or(0) == 0, "{name}: the address {address:#x} has over {bits} bits");
        assert!(value <= lanes(all), "{name}: the value {value:#x} has over {bytes} byte(s)");
        assert!(
            strobes == all || shape.has_strobes && strobes < all,
            "{name}: there are no pins for the strobes {strobes:#b}"
        );

        let mut request = Transfer::request(is_write, address, value, strobes, self.calls.prot.get());
        let unused = if is_write { all & !strobes } else { all };
        if unused != 0 {
            request.data |= self.attached.pace.noise() & lanes(unused);
        }
        let reply = Reply::new();
        self.calls.requests.0.borrow_mut().push_back(request);
        self.calls.replies[usize::from(is_write)].borrow_mut().push_back(reply.clone());
        self.attached.alarm.set(0);
        reply
    }
}
