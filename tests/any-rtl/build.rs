//! Verilates each design twice: as it is, and as `<name>_counted` with code coverage.

use verilator_sys::{Build, Verilate};

fn main() {
    let design = |name: &str| Verilate::new(name).file(format!("rtl/{name}.sv"));
    let inside = ["count_q", "g_lane[1].u_lane.sum", "g_lane[1].u_lane.held_q", "ram", "wide_q", "total"];
    let designs = [
        ("mealy", design("mealy")),
        ("clock_tree", design("clock_tree")),
        ("two_clocks", design("two_clocks")),
        ("adder", design("adder")),
        ("delays", design("delays")),
        ("ports", design("ports").parameter("Width", 4)),
        ("inside", inside.into_iter().fold(Verilate::new("innards").file("rtl/innards.sv"), Verilate::signal)),
        ("tasks", design("tasks").include("rtl/include").define("GREETING", "\"hello\"")),
        ("dpi", design("dpi").file("rtl/dpi.cpp")),
        ("slave", design("slave")),
    ];
    let mut build = Build::new();
    for (name, top) in designs {
        build.top(top.clone().named(name)).top(top.named(&format!("{name}_counted")).coverage(true));
    }
    build.compile();
}
