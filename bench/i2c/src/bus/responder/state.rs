//! One cycle of the responder: it resolves the lines, and hands each symbol to the parts that answer and judge.

use super::cover::Cover;
use super::devices::Devices;
use super::protocol::{Protocol, Report};
use super::rules::{self, QUIET_IN_RESET};
use super::stopwatch::{Mode, Stopwatch};
use super::stretch::{Habit, Plan};
use super::wiring::{Pulls, Wiring};
use crate::bus::decoder::{Decoder, Symbol};
use crate::bus::message::Message;
use neckboard_core::check::Rules;
use neckboard_core::check::count;
use neckboard_core::rng;
use neckboard_core::sim::{Clock, Probe, in_reset};
use rand_chacha::ChaCha8Rng;

pub struct State {
    pub mode: Mode,
    pub rules: Rules,
    pub devices: Devices,
    pub after_bytes: Habit,
    pub at_bits: Habit,
    wiring: Wiring,
    rng: ChaCha8Rng,
    decoder: Decoder,
    stopwatch: Stopwatch,
    protocol: Protocol,
    plan: Plan,
    own: Pulls,
    /// What the responder and the master pulled at the last look.
    before: (Pulls, Pulls),
    was_in_reset: bool,
    messages: u64,
    latest: Option<Message>,
    cover: Cover,
    probe: Probe,
}

impl State {
    pub fn new(wiring: Wiring, mode: Mode) -> Self {
        let name = wiring.name();
        Self {
            mode,
            rules: Rules::new(name, &rules::ALL),
            devices: Devices::default(),
            after_bytes: Habit::default(),
            at_bits: Habit::default(),
            wiring,
            rng: rng(),
            decoder: Decoder::unfiltered(),
            stopwatch: Stopwatch::default(),
            protocol: Protocol::default(),
            plan: Plan::default(),
            own: Pulls::default(),
            before: Default::default(),
            was_in_reset: false,
            messages: 0,
            latest: None,
            cover: Cover::new(name),
            probe: Probe::text(name, "transfer"),
        }
    }

    /// Returns the cycle of its next change, and whether it made one.
    pub fn drive(&mut self, now: u64) -> (Option<u64>, bool) {
        let next = self.plan.play(now, &mut self.own);
        self.wiring.drive(self.own);
        (next, self.own != self.before.0)
    }

    /// Returns whether it must drive and look in the next cycle too.
    pub fn observe(&mut self, now: u64) -> bool {
        let was_in_reset = std::mem::replace(&mut self.was_in_reset, in_reset());
        let is_due = match (self.was_in_reset, was_in_reset) {
            (false, _) => self.follow(now),
            (true, false) => {
                self.reset();
                true
            }
            (true, true) => {
                self.judge_reset();
                false
            }
        };
        // The master's outputs may have settled since the driver ran.
        self.wiring.drive(self.own);
        is_due
    }

    /// Returns whether SCL fell.
    fn follow(&mut self, now: u64) -> bool {
        let (own, master) = (self.own, self.wiring.master(self.own));
        let (own_before, master_before) = std::mem::replace(&mut self.before, (own, master));
        let (scl, sda) = (!own.scl && !master.scl, !own.sda && !master.sda);
        if matches!(self.wiring, Wiring::Split(_)) && (own.scl || own_before.scl) {
            self.plan.judge_waiting(master_before, master, &self.rules);
        }
        self.decoder.sample(now, scl, sda);
        let symbol = self.decoder.next_before(now + 1);
        let is_masters_change = own.sda == own_before.sda && !own.sda && master.sda != master_before.sda;
        if is_masters_change && !matches!(symbol, Some(Symbol::Start | Symbol::Stop)) {
            self.stopwatch.data_changed(now);
        }
        if let Some(Symbol::Rise(_, sda)) = symbol {
            self.rise(now, sda, own_before.scl);
        }
        if scl && master.sda {
            self.protocol.judge_pull(&self.rules);
        }
        match symbol {
            Some(Symbol::Fall(_)) => self.fall(now),
            Some(Symbol::Start) => {
                self.cover.start.sample(self.protocol.is_busy());
                self.protocol.condition(true, &mut self.devices, &self.rules);
            }
            Some(Symbol::Stop) => self.protocol.condition(false, &mut self.devices, &self.rules),
            _ => {}
        }
        if let Some(symbol) = symbol {
            count(1);
            self.stopwatch.judge(symbol, now, self.mode, &self.rules);
        }
        matches!(symbol, Some(Symbol::Fall(_)))
    }

    fn rise(&mut self, now: u64, sda: bool, was_stretched: bool) {
        if was_stretched {
            self.stopwatch.stretch_ended(now);
            self.cover.stretch.sample(match self.protocol.bits {
                0 if self.protocol.message.is_some() => 0_u8,
                8 => 2,
                _ => 1,
            });
        }
        self.protocol.rise(sda);
    }

    fn fall(&mut self, now: u64) {
        let ends_byte = self.protocol.bits == 9;
        let pull_sda = self.protocol.fall(&mut self.devices, &mut self.rng, &self.rules);
        let habits = [(ends_byte, self.after_bytes), (self.protocol.is_busy(), self.at_bits)];
        let stretch =
            habits.into_iter().filter(|(applies, _)| *applies).filter_map(|(_, habit)| habit.draw(&mut self.rng)).max();
        let setup = Clock::current().rate().cycles_covering(self.mode.speed().setup);
        self.plan = Plan::new(now, pull_sda, stretch, setup, &mut self.rng);
    }

    fn reset(&mut self) {
        self.cover.reset.iter().for_each(|reset| reset.sample(self.protocol.is_busy()));
        self.protocol.close();
        self.devices.all.iter_mut().for_each(|device| device.reset());
        self.decoder = Decoder::unfiltered();
        (self.stopwatch, self.plan, self.own, self.before) = Default::default();
    }

    fn judge_reset(&self) {
        let master = self.wiring.master(self.own);
        if master.scl || master.sda {
            let line = if master.scl { "SCL" } else { "SDA" };
            self.rules.broken(QUIET_IN_RESET, format_args!("the master pulls {line} in reset"));
        }
    }

    /// Takes what listeners have yet to hear, and records it.
    pub fn take_reports(&mut self) -> Vec<Report> {
        let reports = std::mem::take(&mut self.protocol.reports);
        for report in &reports {
            if let Report::Message(message) = report {
                self.cover.message(message);
                tracing::info!(source = self.wiring.name(), "{message}");
                (self.messages, self.latest) = (self.messages + 1, Some(message.clone()));
            }
        }
        if !reports.is_empty() {
            self.probe.set_text(|| self.protocol.message.as_ref().map_or("-".into(), Message::to_string));
        }
        reports
    }

    pub fn judge_end(&self) {
        self.protocol.judge_end(&self.rules);
    }

    pub fn summary(&self) -> String {
        let last = |message| format!("{} message(s), the last: {message}", self.messages);
        let mut line = self.latest.as_ref().map_or("no whole message yet".into(), last);
        line.extend(self.protocol.message.as_ref().map(|message| format!("; under way: {message}")));
        line
    }
}
