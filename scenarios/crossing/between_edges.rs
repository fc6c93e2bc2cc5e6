//! What the scoreboard cannot see, since it looks only as the clock rises.

use super::cast::Cast;
use super::chance::Rng;
use neckboard_bench::check::fail;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{clock_hz, driver, in_reset, input, monitor, output, ports};
use std::cell::RefCell;
use std::rc::Rc;

/// The two ends of the video-rate paths, on any chip.
pub const VIDEO_INPUTS: [&str; 10] =
    ["hflyback_i", "clamp_i", "osd_en_i", "osd_sel_i", "osd_rgb_i", "sandcastle_i", "hs_i", "blk_i", "fblk_i", "pb_i"];
pub const VIDEO_OUTPUTS: [&str; 14] = [
    "blank_o",
    "clamp_o",
    "video_en_o",
    "video_trans_o",
    "osd_en_o",
    "osd_rgb_o",
    "osd_analog_o",
    "blki_o",
    "icp_o",
    "ocp_o",
    "vip_o",
    "boost_o",
    "vivacity_o",
    "ampctl_o",
];

/// These change on most clocks, so only a clock that stands shows them between its edges.
const PIXELS: [&str; 3] = ["pixel_o", "osd_en_o", "osd_rgb_o"];

/// Outputs with the values that they had at some moment.
pub struct Snapshot(Vec<(Output<u64>, u64)>);

impl Snapshot {
    pub fn take() -> Self {
        Self(ports().iter().filter_map(|port| output(port.name)).map(|pin| (pin, pin.get())).collect())
    }

    fn without(mut self, names: &[&str]) -> Self {
        self.0.retain(|(pin, _)| !names.contains(&pin.port().name));
        self
    }

    /// Fails unless they have those values now. `when` was that moment.
    pub fn check(&self, when: &str) -> Result<()> {
        let changed = self.0.iter().find(|(pin, then)| pin.get() != *then);
        changed.map_or(Ok(()), |(pin, then)| check_eq(&format!("{} {when}", pin.port().name), *then, pin.get()))
    }
}

/// Starts the clock, and waits until just after it has risen.
pub async fn rise() {
    // A delay that begins while the clock stands is exact.
    join!(delay(ns(500_000_000 / clock_hz() + 1)), async { Clock::MAIN.start() });
}

/// Stops it, and waits until it has fallen.
pub async fn stand() {
    Clock::MAIN.stop();
    delay(ns(100)).await;
}

/// If that is the high one, the clock still falls in its time.
async fn stand_in_either_half(rng: &mut Rng) {
    stand().await;
    if rng.random() {
        rise().await;
        Clock::MAIN.stop();
    }
}

/// A flop that waits for a clock to reset shows at once, or in the first clocks afterwards.
pub async fn reset_with_no_clock(rig: &Rig, cast: &Cast, rng: &mut Rng) {
    cast.players().for_each(|player| player.freeze(6));
    stand_in_either_half(rng).await;
    rig.set_reset(true);
    delay(ns(2)).await;
    let unclocked = Snapshot::take();
    rig.set_reset(false);
    delay(ns(100)).await;
    Clock::MAIN.start();
    // Nothing has come through the flops by then.
    clocks(2).await;
    unclocked.check("in a reset with no clock, as against just after it").unwrap_or_else(fail);
}

/// In either half of a clock, inputs that change and change back reach only the video-rate paths, and leave no trace.
pub async fn wiggle_with_no_clock(cast: &Cast, rng: &mut Rng) {
    cast.players().for_each(|player| player.freeze(3));
    stand_in_either_half(rng).await;
    let bus = ["scl_i", "sda_i"].into_iter().filter_map(input).map(|pin| (pin, 1));
    let pins = cast.players().map(|player| (player.pin, player.most)).chain(bus).filter(|_| rng.random_ratio(1, 3));
    let pins: Vec<_> = pins.map(|(pin, most)| (pin, pin.get(), most)).collect();
    let has_paths = pins.iter().any(|(pin, ..)| VIDEO_INPUTS.contains(&pin.port().name));
    let (before, behind_flops) =
        (Snapshot::take(), Snapshot::take().without(if has_paths { &VIDEO_OUTPUTS } else { &[] }));

    pins.iter().for_each(|(pin, level, most)| pin.set(level ^ rng.random_range(1..=*most)));
    delay(ns(1)).await;
    behind_flops.check("before inputs changed with no clock").unwrap_or_else(fail);
    pins.iter().for_each(|(pin, level, _)| pin.set(*level));
    delay(ns(1)).await;
    before.check("before inputs changed and changed back with no clock").unwrap_or_else(fail);
    delay(ns(100)).await;
    before.check("before the clock fell").unwrap_or_else(fail);
    // Its driver puts it right again.
    for late in cast.latecomers() {
        late.pin.set(late.pin.get() ^ rng.random_range(1..=late.most));
        late.poke(0, 0, 0);
    }
    delay(ns(1)).await;
    Clock::MAIN.start();
}

/// From now on, no output may change between a rise and the next unless an input does.
pub fn forbid_changes_at_the_fall() {
    let risen = Snapshot::take().without(if output("pixel_o").is_some() { &PIXELS } else { &[] });
    let outputs: Vec<_> = risen.0.iter().map(|(pin, _)| pin.port()).collect();
    let inputs: Vec<_> = ports().iter().filter_map(|port| input(port.name)).collect();
    let risen = Rc::new(RefCell::new(risen));
    let noted = Rc::clone(&risen);
    let note = move || noted.borrow_mut().0.iter_mut().for_each(|(pin, value)| *value = pin.get());
    let (note_rise, mut last_reset) = (note.clone(), cycle());
    driver(&outputs, move |_| {
        note_rise();
        None
    });
    monitor(&outputs, move |now| {
        if in_reset() {
            last_reset = now;
        }
        if now > last_reset + 1 && inputs.iter().all(|pin| pin.stable()) {
            risen.borrow().check("before the clock fell").unwrap_or_else(fail);
        }
        note();
        None
    });
}
