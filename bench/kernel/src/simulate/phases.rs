//! What the bench does before a scenario and after it.

use crate::check::fail;
use crate::run_record::{RECORD, advise};
use crate::sim::Clock;
use crate::sim::compiled_once;
use crate::sim::reset::{self, cycles_of, on_every_clock};
use crate::{code_coverage, kernel};

pub const COMPARED_NOTHING: &str = "the scenario compared nothing";

#[inline(never)]
pub fn power_up() -> impl Future<Output = ()> {
    compiled_once(async move {
        let has_reset = reset::is_connected();
        kernel::with(|kernel| {
            kernel.await_reset(has_reset);
            if !has_reset {
                kernel.arm();
            }
        });
        if has_reset {
            reset::pulse().await;
        }
        kernel::with(|kernel| {
            kernel.checks.set(0);
            if kernel.counts_code && has_reset {
                RECORD.with_borrow_mut(|record| record.lines_at_power_up = code_coverage::restart(&kernel.dut));
            }
        });
    })
}

#[inline(never)]
pub fn wind_down() -> impl Future<Output = ()> {
    compiled_once(async move {
        let compared = kernel::with(|kernel| kernel.checks.get());
        // One clock shows the monitors the last inputs; then the windows that are open must close.
        on_every_clock(async |clock| {
            cycles_of(clock, 1).await;
            let before = clock.cycle();
            cycles_of(clock, clocks_until_windows_close(clock)).await;
            if clock.cycle() == before && clocks_until_windows_close(clock) > 0 {
                advise(
                    "the scenario ended with a window open on a clock that stands still, so that change is unchecked"
                        .into(),
                );
            }
        })
        .await;

        RECORD.with_borrow_mut(|record| std::mem::take(&mut record.final_checks)).into_iter().for_each(|check| check());
        let unchecked = kernel::with(|kernel| {
            kernel.run_final_blocks();
            kernel.unclaimed()
        });
        if !unchecked.is_empty() {
            fail(format!("nothing checks {}: `expect` a value for each, or `waive` it", unchecked.join(", ")));
        } else if compared == 0 {
            fail(format!("{COMPARED_NOTHING}: let some time pass with a model connected, or use `check_eq`"));
        }
    })
}

fn clocks_until_windows_close(clock: Clock) -> u64 {
    let last = kernel::with(|kernel| kernel.domain_at(clock.0).lanes.borrow().last_deadline());
    last.map_or(0, |deadline| (deadline + 1).saturating_sub(clock.cycle()))
}
