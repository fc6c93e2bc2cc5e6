//! The LM1238: its environment and scenarios.

mod coverage;
mod env;
mod field;
mod osd_monitor;
mod pins;
mod random;
mod raster;
pub mod reg;
mod timers;
mod video;
mod window;

pub use env::{Lm1238, show_osd};
pub use field::Field;
pub use pins::rtl;

use neckboard_bench::prelude::*;

pub(crate) fn register(chip: &mut Scenarios<'_, Lm1238>) {
    chip.testplan("docs/testplans/lm1238.md", include_str!("../../docs/testplans/lm1238.md"));
    chip.testplan("docs/testplans/bus.md", include_str!("../../docs/testplans/bus.md"));
    chip.add(window::smoke, "At 1024×768@85 the default window is centred");
    chip.add(window::all_screens, "All 48 screens are drawn, and no two are alike");
    chip.add(window::bar_and_pointer, "All 32 bar lengths and 16 pointer positions");
    chip.add(window::control_codes, "All 8 control codes show the window and highlight their button");
    chip.add(window::sizes, "All 16 combinations of pixels per line and lines per field");
    chip.add(window::positions, "The window steps by 8, is clipped at the edges and never wraps");
    chip.add(window::mid_field_writes, "A write in mid-field shows from the next field");
    chip.add(window::reset_with_osd_on, "Software reset removes the window from the next line");
    chip.add(window::burn_in, "Burn-in is flat white, under the window");
    chip.add(raster::pixels_per_line, "Each line has exactly the selected pixels, from 25 to 110 kHz");
    chip.add(raster::free_run, "FRE runs at 42 kHz and ignores horizontal flyback");
    chip.add(raster::constant_height, "The window's share of the height is the same at 525, 628 and 808 lines");
    chip.add(raster::mode_change, "After a mode change the pixels settle in a line and the height in a field");
    chip.add(raster::interlace_phase, "INT delays the pixels by half of one in alternate fields");
    chip.add(raster::odd_rasters, "Lines and fields beyond the PLL's and the counters' range");
    chip.add(raster::fields_near_the_height, "Fields a little shorter and longer than each count of OSD lines");
    chip.add(timers::highlight_timeout, "Each highlight lasts exactly 32 fields, then reads back 001");
    chip.add(timers::highlight_at_real_timing, "So does one at real 1024×768@85 timing");
    chip.add(timers::highlight_restart, "Rewriting a highlight restarts its count, even on a field's first clock");
    chip.add(timers::alternation, "Screens alternate every ALT × 8 fields, for every ALT").time_limit(ms(2000));
    chip.add(timers::alternation_override, "ASO fixes the screen, and ALT = 0 holds it");
    chip.add(video::register_pins, "Every register field appears on its own pin");
    chip.add(video::vblank_width, "Vertical blanking lasts VBLANK lines, and 3 at the least");
    chip.add(video::blanking, "Flyback, BV, PS and, unless VBL, the vertical blank each blank the video");
    chip.add(video::override_and_clamp, "OOR and BIS shut the video out; CLMP selects the level that clamps");
    chip.add(video::spot_killer, "A low supply blanks the video until power is cycled");
    chip.add_register_suite(reg::MAP);
    chip.add_i2c_suite();
    chip.add_random("random_mixed", "Random traffic, bus faults, resets, pins and video together", 200, random::mixed);
}
