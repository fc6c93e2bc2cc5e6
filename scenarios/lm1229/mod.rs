//! The LM1229: its environment and scenarios.

mod coverage;
mod env;
mod horizontal;
mod pins;
mod protection;
mod pull_in;
mod random;
pub mod reg;
mod vertical;
mod video;

pub use env::{FORMATS, Format, Lm1229, tune};
pub use pins::rtl;

use neckboard_bench::prelude::*;

pub(crate) fn register(chip: &mut Scenarios<'_, Lm1229>) {
    chip.testplan("docs/testplans/lm1229.md", include_str!("../../docs/testplans/lm1229.md"));
    chip.testplan("docs/testplans/bus.md", include_str!("../../docs/testplans/bus.md"));
    chip.add(horizontal::smoke, "It locks to 480p, drives the line transistor and reports both");
    chip.add(horizontal::free_run, "All nine FREQ pin combinations give Table 1's frequency on HDRIVE");
    chip.add(horizontal::lock_matrix, "Of the 7 × 7 selected and applied formats, only the diagonal locks");
    chip.add(horizontal::capture_range, "Every format locks at ±5.8 % and not at ±6.2 %, coming from either side");
    chip.add(horizontal::phase_capture, "HDRIVE pulls in to HSYNC from any phase, with either polarity and jitter");
    chip.add(pull_in::phase_steps, "A locked line moves towards a displaced sync edge, by a sixteenth at most");
    chip.add(horizontal::sync_loss, "Lock rides out a short dropout and clears within 32 lines of a long one");
    chip.add(horizontal::interlaced_sync, "Lock rides through the vertical interval, with EQPRM or without");
    chip.add(horizontal::equalising_threshold, "EQPRM drops an edge up to three quarters of a line after the last");
    chip.add(horizontal::soft_start, "HDRIVE is high when off, and its low time grows to 50 % over 60 lines");
    chip.add(horizontal::frequency_change, "The FREQ pins change at any point of a line with no runt pulse");
    chip.add(vertical::vblank_width, "The blanking pulse lasts as many lines as VBLANK says, from 0 to 127");
    chip.add(vertical::vblank_disturbed, "A rewrite, a software reset and a second flyback in mid-pulse");
    chip.add(vertical::vblank_same_clock, "HSYNC, or a write, before, on and after the flyback's clock");
    chip.add(vertical::vertical_lock, "The ramp follows VSYNC from 50 to 120 Hz, on the edge that VPOL selects");
    chip.add(vertical::vertical_chatter, "However often VSYNC comes, the ramp runs no faster than 125 Hz");
    chip.add(vertical::vertical_free_run, "With no sync the ramp runs at 30 Hz; SERV stops it");
    chip.add(protection::xray_shutdown, "X-ray stops HDRIVE within 8 clocks at any point of a line");
    chip.add(protection::xray_latch, "The X-ray latch clears by HOFF or a low supply, and by nothing else");
    chip.add(protection::flyback_status, "FBP needs a 1 µs pulse, and returns after four lines without one");
    chip.add(protection::vertical_protection, "VPROT blanks the video after 40 ms with no flyback, unless VPD");
    chip.add(protection::spot_killer, "A low supply blanks the video until power is cycled");
    chip.add(protection::status_races, "A read of STATUS, and software reset, around the clock of each change");
    chip.add(video::register_pins, "Every register field appears on its own pin");
    chip.add(video::osd_modes, "Every row of Tables 2 and 3, the highlight window and OOR");
    chip.add(video::blanking, "BLANK, and horizontal and vertical blanking with their enables");
    chip.add(video::clamp_polarity, "CLAMP selects the level that clamps");
    chip.add_register_suite(reg::MAP);
    chip.add_i2c_suite();
    chip.add_random("random_mixed", "Random traffic, bus faults, resets, pins and video together", 200, random::mixed);
    chip.add_random(
        "random_deflection",
        "Random formats, offsets, dropouts and control writes with HDRIVE on",
        60,
        random::deflection,
    );
}
