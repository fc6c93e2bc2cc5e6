//! Verilates the five chips, and the LM1229 again with short vertical timers.

use verilator_sys::{Build, Verilate};

fn main() {
    let mut build = Build::new();
    for top in ["lm1229", "lm1238", "lm1269", "lm1279", "stv9212"] {
        build.top(Verilate::new(top).file_list(format!("rtl/{top}.f")).coverage(cfg!(feature = "coverage")));
    }
    build
        .top(Verilate::new("lm1229").named("lm1229_brisk").parameter("VerticalSpeedUp", 128).file_list("rtl/lm1229.f"));
    build.compile();
}
