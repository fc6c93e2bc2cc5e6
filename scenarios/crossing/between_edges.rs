//! What the scoreboard cannot see, since it looks only as the clock rises.

use neckboard_bench::check::fail;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{driver, in_reset, input, monitor, output, ports};
use std::cell::RefCell;
use std::rc::Rc;

/// These change on most clocks, so `falling_edges_do_nothing` has them.
const PIXELS: [&str; 3] = ["pixel_o", "osd_en_o", "osd_rgb_o"];

/// Outputs with the values that they had at some moment.
pub struct Snapshot(Vec<(Output<u64>, u64)>);

impl Snapshot {
    pub fn take() -> Self {
        Self(ports().iter().filter_map(|port| output(port.name)).map(|pin| (pin, pin.get())).collect())
    }

    /// Fails unless they have those values now. `when` was that moment.
    pub fn check(&self, when: &str) -> Result<()> {
        let changed = self.0.iter().find(|(pin, then)| pin.get() != *then);
        changed.map_or(Ok(()), |(pin, then)| check_eq(&format!("{} {when}", pin.port().name), *then, pin.get()))
    }
}

/// From now on, no output may change between a rise and the next unless an input does.
pub fn forbid_changes_at_the_fall() {
    let mut risen = Snapshot::take();
    risen.0.retain(|(pin, _)| output("pixel_o").is_none() || !PIXELS.contains(&pin.port().name));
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
        if let Err(change) = risen.borrow().check("before the clock fell")
            && now > last_reset + 1
            && inputs.iter().all(|pin| pin.stable())
        {
            fail(change);
        }
        note();
        None
    });
}
