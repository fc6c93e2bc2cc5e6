//! What the command guesses and writes, without building it.

use crate::{Folder, assert_has};

/// The report and the Rust for a module `m`.
fn generate(name: &str, rtl: &str) -> String {
    let folder = Folder::with(name, &[("m.sv", rtl)]);
    folder.run(&["new", "tb", "--top", "m", "m.sv"], 0) + &folder.rust("tb")
}

#[test]
fn resets_follow_their_clocks_and_the_rtl_gives_the_level() {
    let text = generate("crossing", &include_str!("rtl/crossing.sv").replace("crossing", "m"));
    assert_has(&text, "clock: wclk at mhz(100), reset: wrst_n low, clock: clk_rd_i at mhz(73), reset: rst_rd_i low);");
    assert_has(&text, "reset: rst_rd_i, active low by its edge in the RTL, on clk_rd_i");
}

#[test]
fn a_domain_called_b_is_no_polarity() {
    let text = generate("domains", "module m(input clk_a, clk_b, rst_b, rst_a); endmodule\n");
    assert_has(&text, "clock: clk_a at mhz(100), reset: rst_a high, clock: clk_b at mhz(73), reset: rst_b high");
}

#[test]
fn no_output_is_checked_where_that_could_fail() {
    for (name, body) in [
        ("latch", "always_latch if (a) q = b;"),
        ("delay", "assign #5 q = a;"),
        ("random", "always_comb q = a ^ 1'($urandom);"),
        ("derived", "wire gated = a & b; always @(posedge gated) q <= !q;"),
    ] {
        let text = generate(name, &format!("module m(input a, b, output logic q); {body} endmodule\n"));
        assert_has(&text, "No output is checked");
    }
}

#[test]
fn odd_ports_are_spelt_as_rust_has_them() {
    let text =
        generate("odd", "module m(input real \\in [2], output real \\a.b ); assign \\a.b = \\in [0]; endmodule\n");
    assert_has(&text, "env.pins.r#in[0].set(1.0)");
    assert_has(&text, "env.pins.a_b.get()");
}

#[test]
fn warnings_are_shown_and_allowed() {
    let text = generate("lint", "module m(input [3:0] a, output q); assign q = a; endmodule\n");
    assert_has(&text, "%Warning-WIDTH");
    assert_has(&text, ".file(\"../m.sv\").allow_warnings()");
}

#[test]
fn lists_and_includes_work_from_the_project() {
    let files = [
        ("rtl/m.sv", "`include \"w.svh\"\nmodule m(input [`W:0] a); endmodule\n"),
        ("rtl/w.svh", "`define W 3\n"),
        ("rtl/beside.f", "m.sv\n"),
        ("rtl/from_root.f", "+incdir+rtl -DA -DB -DC rtl/m.sv\n"),
    ];
    let folder = Folder::with("lists", &files);
    folder.run(&["new", "beside", "--top", "m", "rtl/beside.f"], 0);
    assert_has(&folder.rust("beside"), r#".arg("-F").file("../rtl/beside.f").include("../rtl")"#);
    folder.run(&["new", "root", "--top", "m", "rtl/from_root.f"], 0);
    assert_has(&folder.rust("root"), r#".file_list("sources.f")"#);
    assert_eq!(folder.read("root/sources.f"), "-I../rtl\n-DA\n-DB\n-DC\n../rtl/m.sv\n");
}
