//! What `build.rs` says when it cannot go on.

use crate::assert_contains;
use verilator_sys::{Build, Verilate};

fn error_for(source: &str) -> String {
    let dir = tempfile::tempdir().unwrap();
    let (file, out) = (dir.path().join("broken.sv"), dir.path().join("out"));
    std::fs::write(&file, source).unwrap();
    std::fs::create_dir(&out).unwrap();
    Build::new().top(Verilate::new("broken").file(file)).compile_into(&out).unwrap_err().to_string()
}

#[test]
fn an_rtl_error_has_verilators_file_and_line() {
    let error = error_for("module broken(input logic clk, output logic q);\n  assign q = missing;\nendmodule\n");
    assert_contains(&error, "broken.sv:2:14: Can't find definition of variable: 'missing'");
}

#[test]
fn a_missing_clock_lists_the_choices() {
    assert_contains(&error_for("module broken(input logic ck, en); endmodule"), "name one of [ck, en] with .clock(..)");
}

#[test]
fn unsupported_ports_are_named() {
    assert_contains(
        &error_for("module broken(input logic clk, inout wire sda); endmodule"),
        "inout ports are not supported (VL_INOUT8(&sda",
    );
    assert_contains(
        &error_for("module broken(input logic clk, input logic [7:0] bytes [4]); endmodule"),
        "only packed ports are supported",
    );
}

/// Runs the test above again in a process whose environment hides a tool.
fn output_without(variable: &str) -> String {
    let test = ["building::an_rtl_error_has_verilators_file_and_line", "--exact", "--nocapture"];
    let output = std::process::Command::new(std::env::current_exe().unwrap())
        .args(test)
        .env(variable, "/nonexistent")
        .output()
        .unwrap();
    String::from_utf8_lossy(&output.stderr).into_owned()
}

#[test]
fn a_missing_verilator_or_libclang_gives_the_install_command() {
    assert_contains(&output_without("VERILATOR"), "sudo apt-get install verilator");
    assert_contains(&output_without("LIBCLANG_PATH"), "sudo apt-get install libclang-dev");
}
