//! Verilates the five chips.

use verilator_sys::{Build, Verilate};

fn main() {
    let mut build = Build::new();
    for top in ["lm1229", "lm1238", "lm1269", "lm1279", "stv9212"] {
        build.top(Verilate::new(top).file_list(format!("rtl/{top}.f")).coverage(cfg!(feature = "coverage")));
    }
    build.compile();
}
