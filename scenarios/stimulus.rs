//! What the random scenarios know of a chip with a bus, and the swarm of steps that they make of it.

use neckboard_bench::Design;
use neckboard_bench::proptest::prelude::*;
use neckboard_bench::random::{self, Steps, long_tail, swarm};
use neckboard_bench::regs::{Field, Increment, Map, Register};
use std::time::Duration;

/// Longer than SMBus's timeout, which a slave for I²C must not have.
const LONGEST_PAUSE: Duration = Duration::from_millis(40);
/// Enough to wrap a one-byte pointer.
const LONGEST_BURST: u16 = 300;

const MOST_POLLS: u64 = 40;

#[derive(Clone, Copy, Debug)]
pub struct Stimulus {
    pub map: Map,
    pub clock_hz: u64,
    /// Every named field that can be written, less software reset.
    pub modes: &'static [Field],
    /// The register that changes by itself.
    pub status: Option<Register>,
    /// The inputs that the video agent does not drive, each with its highest value.
    pub inputs: &'static [(&'static str, u64)],
    /// The video agent's signals, and their pins.
    pub video: &'static [&'static str],
    pub video_pins: &'static [&'static str],
    /// The inputs that stop much else while they are high.
    pub alarms: &'static [&'static str],
    /// The clocks in a slow line.
    pub line_clocks: u64,
}

/// A chip with a bus.
pub trait Stimulated: Design {
    const CHIP: &'static Stimulus;
}

fn transfer(map: Map, address: u16, data: &[u8]) -> String {
    let bytes = [&map.sub_address(address), data].concat();
    let shown: String = bytes.iter().map(|byte| format!(" {byte:#04x}")).collect();
    format!("try w{}@{:#04x}{shown}", bytes.len(), map.address)
}

/// Writes registers in few transfers, given a pointer that steps. The one that can stop it goes last.
pub fn write_all(map: Map, values: &[(Register, u8)]) -> Vec<String> {
    let holds = |register: Register| matches!(map.increment, Increment::Unless(field) if field.register == register);
    let mut values = values.to_vec();
    values.sort_by_key(|(register, _)| (holds(*register), register.address));
    let runs =
        values.chunk_by(|(one, _), (next, _)| map.increment != Increment::Never && one.address + 1 == next.address);
    let line = |run: &[(Register, u8)]| {
        let data: Vec<u8> = run.iter().map(|(_, value)| *value).collect();
        format!(
            "{}  # {}{}",
            transfer(map, run[0].0.address, &data),
            run[0].0.name,
            if run.len() > 1 { " on" } else { "" }
        )
    };
    runs.map(line).collect()
}

impl Stimulus {
    pub fn wait(&self, clocks: u64) -> String {
        format!("wait {}ns", clocks * 1_000_000_000 / self.clock_hz)
    }

    pub fn read(&self, first: Register, count: usize) -> String {
        format!("{} r{count}  # {}", transfer(self.map, first.address, &[]), first.name)
    }

    /// Lets about so many clocks pass, reading the status register again and again for the first of them.
    pub fn poll(&self, clocks: u64) -> String {
        let Some(status) = self.status else { return self.wait(clocks) };
        let each = self.clock_hz / 8000;
        let reads = (clocks / each).min(MOST_POLLS);
        format!("{}\n", self.read(status, 1)).repeat(reads as usize) + &self.wait(clocks - reads * each)
    }

    pub fn read_all(&self) -> String {
        let runs = self.map.registers.chunk_by(|one, next| one.address + 1 == next.address);
        runs.map(|run| self.read(run[0], run.len())).collect::<Vec<_>>().join("\n")
    }

    /// Stops every input.
    pub fn quiet(&self) -> String {
        let sound = self.video.iter().map(|signal| format!("video {signal} normal"));
        let pins = self.inputs.iter().map(|(name, _)| name).chain(self.video_pins).map(|name| format!("pin {name} 0"));
        ["video off".to_owned()].into_iter().chain(sound).chain(pins).collect::<Vec<_>>().join("\n")
    }

    /// The bus at its extremes.
    pub fn bus_swarm(&self) -> Steps {
        let (map, chip) = (self.map, *self);
        let slow = (long_tail(2..=400), random::transfers(map))
            .prop_map(|(khz, transfer)| format!("speed {khz}kHz\n{transfer}\nspeed 400kHz"));
        let idle = (random::long_wait(LONGEST_PAUSE), Just(format!("try r2@{:#04x}", map.address)));
        swarm([
            (30, random::transfers(map)),
            (16, random::bus_faults(map)),
            (12, random::bursts(map, LONGEST_BURST)),
            (12, random::pauses(map, LONGEST_PAUSE)),
            (2, slow.boxed()),
            (2, idle.prop_map(|(wait, read)| format!("{wait}\n{read}")).boxed()),
            (3, Just(chip.read_all()).boxed()),
            (3, self.reset()),
        ])
    }

    /// It lands behind the next steps, such as in a transfer.
    fn reset(&self) -> Steps {
        let transfer = self.clock_hz / 10_000;
        (long_tail(1..=200), 0..transfer)
            .prop_map(|(width, after)| format!("pin rst_ni 0 for {width} after {after}"))
            .boxed()
    }

    /// Every kind of step, with the chip's `own`. `bring_up` sets it working, as it must be again after a reset.
    pub fn swarm(&self, bring_up: Steps, longest_wait: Duration, own: Vec<(u32, Steps)>) -> Steps {
        let (map, line) = (self.map, self.line_clocks);
        let then_up = |first: Steps| {
            (first, random::wait(150), bring_up.clone())
                .prop_map(|(first, wait, up)| format!("{first}\n{wait}\n{up}"))
                .boxed()
        };
        let mut kinds = vec![
            (12, random::transfers(map)),
            (4, random::bus_faults(map)),
            (2, random::bursts(map, 32)),
            (6, random::video_faults(2 * line)),
            (2, Just(self.quiet()).boxed()),
            (1, Just("video off".to_owned()).boxed()),
            (6, bring_up.clone()),
            (1, self.reset()),
            (2, then_up(self.reset())),
            (10, random::long_wait(longest_wait)),
        ];
        for reset in map.soft_reset.map(|field| random::write(map, field.register, any::<u8>())).into_iter() {
            kinds.extend([(1, reset.clone()), (3, then_up(reset))]);
        }
        kinds.extend(self.status.map(|register| (12, random::read(map, register))));
        for register in
            map.registers.iter().filter(|register| self.modes.iter().any(|mode| mode.register == **register))
        {
            kinds.push((4, random::write(map, *register, any::<u8>())));
        }
        let pins = self.inputs.iter().copied().chain(self.video_pins.iter().map(|name| (*name, 1)));
        for (name, most) in pins {
            let pulses = random::pulses(name, most, 4 * line);
            kinds.push(if self.alarms.contains(&name) {
                let over = (pulses, random::wait(400))
                    .prop_map(move |(pulses, wait)| format!("{pulses}\n{wait}\npin {name} 0"));
                (2, over.boxed())
            } else {
                (3, pulses)
            });
        }
        // Time must pass in every stretch, for the counters to get anywhere.
        let chip = *self;
        let lines = (long_tail(1..=64 * line), 0..4).prop_map(move |(clocks, kind)| match kind {
            0 => chip.wait(clocks),
            1 => chip.poll(clocks),
            _ => String::new(),
        });
        (swarm(kinds.into_iter().chain(own)), lines)
            .prop_map(|(step, wait)| format!("{step}\n{wait}").trim_end().to_owned())
            .boxed()
    }
}
