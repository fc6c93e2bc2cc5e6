//! What `build.rs` says when it cannot go on.

use crate::assert_contains;
use verilator_sys::{Build, Verilate};

fn error_with(source: &str, more: impl FnOnce(Verilate) -> Verilate) -> String {
    let dir = tempfile::tempdir().unwrap();
    let (file, out) = (dir.path().join("top.sv"), dir.path().join("out"));
    std::fs::write(&file, source).unwrap();
    std::fs::create_dir(&out).unwrap();
    Build::new().top(more(Verilate::new("top").file(file))).compile_into(&out).unwrap_err().to_string()
}

fn error_for(source: &str) -> String {
    error_with(source, |top| top)
}

#[test]
fn an_rtl_error_has_verilators_file_and_line() {
    let error = error_for("module top(input logic clk, output logic q);\n  assign q = missing;\nendmodule\n");
    assert_contains(&error, "top.sv:2:14: Can't find definition of variable: 'missing'");
    assert!(!error.contains("allow_warnings"), "{error}");
}

#[test]
fn a_lint_warning_is_shown_with_the_way_to_go_on() {
    let source = "module top(input logic [3:0] d, output logic q);\n  assign q = d;\nendmodule\n";
    assert_contains(error_for(source), "top.sv:2:12: Operator ASSIGNW expects 1 bits");
    assert_contains(error_for(source), "To go on, add .allow_warnings()");
    assert_contains(
        error_with(source, |top| top.allow_warnings().clock("further")),
        "no clock input is called further",
    );
}

#[test]
fn a_clock_that_is_not_there_lists_the_choices() {
    let error = error_with("module top(input logic ck, en); endmodule", |top| top.clock("clk"));
    assert_contains(error, "name one of [ck, en] with .clock(..)");
}

#[test]
fn an_interface_port_is_named_and_its_wrapper_shown() {
    let error = error_for(
        "interface link; logic valid; modport sink(input valid); endinterface\nmodule top(input logic clk, link.sink rx);\nendmodule",
    );
    assert_contains(&error, "top.sv:2: the port rx of top is an interface (link.sink)");
    assert_contains(&error, "link rx ();\n    assign rx.SIGNAL = rx_SIGNAL;\n    top u_top (.rx, .*);");
}

#[test]
fn other_ports_that_cannot_work_are_named_in_verilogs_words() {
    for (port, what) in [
        ("input pair_t p", "an unpacked struct"),
        ("input pair_t p, inout wire io", "an unpacked struct"),
        ("inout tri0 p", "an inout with a pull-down inside"),
        ("input string p", "of type string"),
        ("inout wire p [2]", "an unpacked array of inouts"),
    ] {
        let error =
            error_for(&format!("typedef struct {{ logic a; logic [3:0] b; }} pair_t;\nmodule top({port});\nendmodule"));
        assert_contains(&error, &format!("top.sv:2: the port p of top is {what}"));
        assert_contains(&error, "module top_wrapper (");
    }
}

#[test]
fn a_signal_that_cannot_be_reached_says_why() {
    let source = "module leaf; logic a_q; string s; endmodule\nmodule top(input logic clk); leaf u_leaf(); endmodule";
    for (path, why) in [
        ("u_leaf.b_q", "top.u_leaf has no signal called b_q; it has [a_q, s]"),
        ("leaf.a_q", "top has no instance, block or struct called leaf; it has [u_leaf]"),
        ("u_leaf.s", "it is of type string"),
        ("clk", "it is a port"),
    ] {
        assert_contains(error_with(source, |top| top.signal(path)), why);
    }
}

#[test]
fn a_flag_that_changes_what_verilator_makes_is_refused() {
    assert_contains(error_with("module top; endmodule", |top| top.arg("--binary")), "--binary cannot be used");
    assert_contains(error_with("module top; endmodule", |top| top.arg("--threads").arg("4")), "--jobs runs several");
}

#[test]
fn a_missing_verilator_gives_the_install_command() {
    let test = ["refusals::an_rtl_error_has_verilators_file_and_line", "--exact", "--nocapture"];
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let output = again.args(test).env("VERILATOR", "/nonexistent").output().unwrap();
    assert_contains(String::from_utf8_lossy(&output.stderr), "sudo apt-get install verilator");
}
