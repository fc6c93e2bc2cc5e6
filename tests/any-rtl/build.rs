//! Verilates most designs twice: as it is, and as `<name>_counted` with code coverage.

use verilator_sys::{Build, Verilate};

fn main() {
    let design = |name: &str| Verilate::new(name).file(format!("rtl/{name}.sv"));
    let inside = ["count_q", "g_lane[1].u_lane.sum", "g_lane[1].u_lane.held_q", "ram", "wide_q", "total", "inverse"];
    let designs = [
        ("mealy", design("mealy")),
        ("clock_tree", design("clock_tree")),
        ("two_clocks", design("two_clocks")),
        ("adder", design("adder")),
        ("delays", design("delays")),
        ("ports", design("ports").parameter("Width", 4)),
        ("inside", inside.into_iter().fold(Verilate::new("innards").file("rtl/innards.sv"), Verilate::signal)),
        ("tasks", design("tasks").include("rtl/include").define("GREETING", "\"hello\"")),
        ("dpi", design("dpi").arg("-F").arg("rtl/dpi.f")),
        ("slave", design("slave")),
    ];
    let mut build = Build::new();
    for (name, top) in designs {
        build.top(top.clone().named(name)).top(top.named(&format!("{name}_counted")).coverage(true));
    }
    let shapes = design("shapes").sweep("Lanes", [1, 3]).sweep("Width", [1, 70]);
    let doors = ["q.key", "q.status.pending", "q.status.events"];
    build.top(doors.into_iter().fold(design("registers"), Verilate::signal)).register_map("map", "rtl/registers.xml");
    build.top(design("states")).top(shapes).top(faulty_fifo()).compile();
}

/// The example's FIFO, with a bug behind each of three plusargs.
fn faulty_fifo() -> Verilate {
    let (source, copy) = ("../../examples/fifo/fifo.sv", format!("{}/fifo.sv", std::env::var("OUT_DIR").unwrap()));
    println!("cargo::rerun-if-changed={source}");
    let plant = |text: String, (old, new): (&str, &str)| {
        assert!(text.contains(old), "{source} no longer holds {old:?}");
        text.replace(old, new)
    };
    let bugs = [
        (
            "  logic push, pop;",
            "  logic push, pop, keeps, skips;\n  initial {keeps, skips} = {1'($test$plusargs(\"keeps\")), 1'($test$plusargs(\"skips\"))};",
        ),
        (
            "(clear_i) {head_q, tail_q, level_o} <= '0;",
            "(clear_i) begin {head_q, level_o} <= '0; if (!keeps || 32'(tail_q) != 3) tail_q <= '0; end",
        ),
        (
            "32'(level_o) == Depth;",
            "32'(level_o) == Depth || (32'(level_o) == 4 && word_i == 8'd0 && $test$plusargs(\"early\") != 0);",
        ),
        ("head_q <= following(head_q)", "head_q <= following(head_q) | index_t'(skips && following(head_q) == '0)"),
    ];
    std::fs::write(&copy, bugs.into_iter().fold(std::fs::read_to_string(source).unwrap(), plant)).unwrap();
    Verilate::new("fifo").file(copy).sweep("Depth", [2, 5])
}
