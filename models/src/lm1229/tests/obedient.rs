//! Oscillators that obey the page, which the observer must never fail.

use super::*;

/// A line oscillator with no sync and no latency.
#[derive(Default)]
struct FreeOscillator {
    next_start: u64,
    rise: u64,
    pulses: u64,
    sum: u64,
}

impl FreeOscillator {
    fn hdrive(&mut self, now: u64, free_run: u64, enabled: bool) -> bool {
        if now == self.next_start {
            self.next_start += free_run;
            self.pulses += 1;
            self.sum += free_run / 2;
            self.rise = now + (free_run / 2).min(if self.pulses < 60 { self.sum / 60 } else { u64::MAX });
        }
        if !enabled {
            *self = Self { next_start: self.next_start, ..Self::default() };
        }
        now >= self.rise
    }
}

#[test]
fn free_run_passes_through_any_retuning_and_shutdown() {
    for lag in 1..=WINDOW {
        let (mut rig, mut oscillator, mut random) = (Rig::new(), FreeOscillator::default(), Random(lag));
        // The observer needs the pin before the clock is run, so a second model looks ahead.
        let mut ahead = Rig::new();
        let mut history = u8::MAX;
        for now in 0..1_000_000 {
            let near_start = oscillator.next_start - now < 6 || now + 6 < oscillator.rise && oscillator.pulses < 3;
            let rarity = if near_start { 20 } else { 4000 };
            if random.below(rarity) == 0 {
                (rig.pins.freq1, rig.pins.freq2) = (random.below(3) as u8, random.below(3) as u8);
            }
            let shutdowns = now % 100_000 < 50_000;
            rig.pins.vcc_low = ahead.chip.outputs().xray && random.below(2) == 0;
            rig.pins.xray = shutdowns && random.below(rarity) == 0;
            let write = match now % 10_000 {
                7 if shutdowns => Some((0x0c, 1)),
                500 => Some((0x42, 0x88)),
                _ => None,
            };
            let clock = |rig: &mut Rig| match write {
                Some((register, value)) => rig.write(register, value),
                None => rig.run(1),
            };

            ahead.pins = rig.pins;
            let enabled = clock(&mut ahead).hdrive.is_none();
            history = history << 1 | u8::from(oscillator.hdrive(now, ahead.chip.horizontal.free_run(), enabled));
            rig.seen = Some((history >> lag & 1 != 0, false));
            clock(&mut rig);
        }
    }
}

#[test]
fn a_loop_that_predicts_each_edge_passes_on_jittering_sync() {
    let mut random = Random(1);
    for (hpos, jitter) in [0x00, 0x7f, 0xff].into_iter().flat_map(|hpos| [0, 1, 4, 12].map(|jitter| (hpos, jitter))) {
        let mut rig = Rig::new();
        rig.write(0x41, hpos);
        let place = (380.0 * (127.5 - f64::from(hpos)) / 510.0).round() as i64 + 3;
        // Each rise is placed from the edge before its own, as an early one must be.
        let edges: Vec<u64> = (1..200).map(|line| line * 380 + random.below(jitter + 1)).collect();
        let falls: Vec<u64> = edges[2..].iter().map(|edge| edge.saturating_add_signed(190 + place)).collect();
        while rig.now < edges[190] {
            let now = rig.now;
            let pulses = falls.partition_point(|&fall| fall <= now);
            let low = if pulses < 60 { pulses as u64 * 191 / 60 } else { 190 };
            rig.pins.hsync = edges.binary_search(&now).is_ok();
            rig.seen = Some((pulses == 0 || now >= falls[pulses - 1] + low, now > edges[1]));
            if now + 50 == falls[0] {
                rig.write(0x42, 0x88);
            } else {
                rig.run(1);
            }
        }
    }
}
