//! Drives a capture's master into a design, and reports what the design made of it.

mod answers;
mod master_side;
mod schedule;

pub use master_side::Route;

use super::Capture;
use crate::script::LONGEST_RUN;
use crate::stage::Stage;
use answers::Answers;
use anyhow::{Context, Result, bail, ensure};
use master_side::{Cue, MasterSide};
use neckboard_core::check::take_warnings;
use neckboard_core::sim::delay;
use neckboard_core::time::{ns, us};
use schedule::{Schedule, Timeline};
use std::cell::RefCell;
use std::collections::BTreeSet;
use std::rc::Rc;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, sync_channel};
use std::time::Duration;

/// How many cues the reader may be ahead, and how many edges are driven at a time.
const BATCH: usize = 1024;
/// Lets the design see the last edge.
const LEAD_OUT: Duration = us(10);
/// A fast-mode slave may take this long to answer after SCL falls.
const ANSWER_TIME: Duration = ns(900);

/// A capture that has been read through once and found fit to play.
pub struct Replay {
    capture: Arc<Capture>,
    longest_gap: Option<Duration>,
    addresses: BTreeSet<u8>,
    pub warnings: Vec<String>,
}

impl Replay {
    /// `longest_gap` is what longer times between changes are shortened to.
    pub fn new(capture: Capture, longest_gap: Option<Duration>) -> Result<Self> {
        let mut timeline = Timeline::new(longest_gap);
        let (mut first, mut fell, mut shortest_low) = (true, None, f64::INFINITY);
        capture.levels(&mut |levels| {
            // The idle time before the first change is not played.
            ensure!(
                std::mem::take(&mut first) || timeline.place(levels.time) <= LONGEST_RUN,
                "the capture passes the limit of {LONGEST_RUN:?} of simulated time; \
                 shorten its idle gaps, as in --max-idle 1ms"
            );
            if levels.scl {
                shortest_low = fell.take().map_or(shortest_low, |fell: f64| shortest_low.min(levels.time - fell));
            } else {
                fell.get_or_insert(levels.time);
            }
            Ok(())
        })?;
        let mut addresses = BTreeSet::new();
        let mut warnings = capture.messages(|message| _ = addresses.insert(message.address))?;
        ensure!(!addresses.is_empty(), "{}: found no I²C message to replay", capture.name());
        if shortest_low < ANSWER_TIME.as_secs_f64() {
            warnings.push(format!(
                "{}: SCL is low for as little as {:.0} ns, and a fast-mode slave has {ANSWER_TIME:?} to answer",
                capture.name(),
                shortest_low * 1e9
            ));
        }
        Ok(Self { capture: Arc::new(capture), longest_gap, addresses, warnings })
    }

    /// Gives the design the messages to `as_address`, or else those to its own address.
    pub fn route(&self, stage: &Stage, as_address: Option<u8>) -> Result<Route> {
        ensure!(stage.i2c.is_connected(), "this chip has no I²C bus");
        let own = stage.regs.is_connected().then(|| stage.regs.map().address);
        let chip = own.or(as_address).context("this chip has no register map; give its address with --as-address")?;
        let recorded = as_address.unwrap_or(chip);
        if !self.addresses.contains(&recorded) {
            let addresses: Vec<String> = self.addresses.iter().map(|address| format!("{address:#04x}")).collect();
            bail!(
                "{}: no message is for {recorded:#04x}; give the chip those for one of {} with --as-address",
                self.capture.name(),
                addresses.join(", ")
            );
        }
        Ok(Route { recorded, chip })
    }

    /// Does all that playing it would, but for the design.
    #[cfg(fuzzing)]
    pub fn rehearse(&self) -> Result<()> {
        let mut schedule = Schedule::new(Timeline::new(self.longest_gap));
        let mut take = |cue| {
            if let Cue::Drive(levels) = cue {
                schedule.add(levels, &mut Vec::new());
            }
            Ok(())
        };
        let mut side =
            MasterSide::new(Route { recorded: self.addresses.first().copied().unwrap_or(0), chip: 0x50 }, &mut take);
        self.capture.levels(&mut |levels| side.add(levels)).and_then(|()| side.finish())
    }

    /// Readers push and a simulation pulls, so the file is read on a thread. It ends with the receiver.
    fn cues(&self, route: Route) -> Receiver<Result<Cue>> {
        let (sender, receiver) = sync_channel(BATCH);
        let capture = Arc::clone(&self.capture);
        std::thread::spawn(move || {
            let mut send = |cue| sender.send(Ok(cue)).ok().context("the simulation is over");
            let mut side = MasterSide::new(route, &mut send);
            if let Err(error) = capture.levels(&mut |levels| side.add(levels)).and_then(|()| side.finish()) {
                let _ = sender.send(Err(error));
            }
        });
        receiver
    }

    /// Plays it, giving `print` each line of the report. Returns a summary.
    pub async fn run(&self, stage: &Stage, route: Route, mut print: impl FnMut(String)) -> Result<String> {
        let answers = Answers::listen(&stage.i2c);
        let writes = Rc::new(RefCell::new(Vec::new()));
        let written = Rc::clone(&writes);
        stage.i2c.on_write(move |sub_address, byte| written.borrow_mut().push((sub_address, byte)));
        let map = stage.regs.is_connected().then(|| stage.regs.map());
        let label = |address: u16| map.map_or_else(|| format!("{address:#04x}"), |map| map.label(address));

        let mut schedule = Schedule::new(Timeline::new(self.longest_gap));
        let mut edges = Vec::new();
        let (mut messages, mut ours, mut differences) = (0_u64, 0_u64, 0_u64);
        for cue in self.cues(route) {
            let cue = cue?;
            if let Cue::Drive(levels) = cue {
                schedule.add(levels, &mut edges);
                if edges.len() < BATCH {
                    continue;
                }
            }
            stage.i2c.drive(edges.drain(..)).await;
            let Cue::Ended { time, recorded, is_last } = cue else { continue };
            if is_last {
                delay(LEAD_OUT).await;
            }
            for (sub_address, byte) in writes.take() {
                print(format!("{time:.6} s: write {} = {byte:#04x}", label(sub_address)));
            }
            let is_ours = recorded.address == route.recorded;
            if let Some(difference) = answers.difference(&recorded, route.chip).filter(|_| is_ours) {
                print(format!("{time:.6} s: differs: {difference}"));
                differences += 1;
            }
            (messages, ours) = (messages + 1, ours + u64::from(is_ours));
        }
        stage.i2c.drive(edges).await;
        delay(LEAD_OUT).await;

        take_warnings().iter().for_each(|rule| print(format!("rule broken: {rule}")));
        for register in map.map_or(&[][..], |map| map.registers) {
            if let Some(value) = stage.i2c.peek(register.address) {
                print(format!("final {} = {value:#04x}", label(register.address)));
            }
        }
        Ok(format!("{ours} of {messages} message(s) went to the chip, and {differences} differed from the recording"))
    }
}
