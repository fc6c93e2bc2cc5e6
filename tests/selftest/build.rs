//! Verilates the toy, and copies of two chips with faults that a new input, `fault_i`, switches on.

use std::fs;
use std::path::Path;
use verilator_sys::{Build, Verilate};

/// Each file, the text to replace, and its faulty form. `FAULT` stands for the top's `fault_i`.
type Patch = (&'static str, &'static str, &'static str);

const LM1269: &[Patch] = &[
    ("reg_file.sv", "<= Map[i*32+8+:8];", "<= Map[i*32+8+:8] ^ 8'(FAULT == 1 && i == 7);"),
    ("i2c_slave.sv", "shift_q[7:1] == Address", "(shift_q[7:1] == Address || (FAULT == 2 && shift_q[7:1] == 7'h6f))"),
    ("lm1269.sv", "= regs.green_gain;", "= FAULT == 3 ? regs.blue_gain : regs.green_gain;"),
    ("lm1269.sv", "= regs.blue_gain;", "= FAULT == 3 ? regs.green_gain : regs.blue_gain;"),
    ("lm1269.sv", ".sda_oe_o,\n", ".sda_oe_o(pull),\n"),
    (
        "lm1269.sv",
        "  logic vcc_low,",
        "  logic pull; logic [6:0] late_q; always_ff @(posedge clk_i) late_q <= rst_ni ? {late_q[5:0], pull} : '0;
  assign sda_oe_o = FAULT == 4 ? late_q[6] : pull;
  logic vcc_low,",
    ),
    // Needs two particular writes.
    ("lm1269.sv", "= regs.ps;", "= regs.ps ^ (FAULT == 5 && regs.dac3[7:6] == 1 && regs.red_gain[6:5] == 0);"),
    ("i2c_filter.sv", "= history_q[Samples:1] ==", "= FAULT == 6 ? history_q[1] != level_q : history_q[Samples:1] =="),
    ("i2c_slave.sv", "bits_q <= bits_q + 4'd1;", "bits_q <= bits_q + (FAULT == 7 ? 4'd5 : 4'd1);"),
    ("lm1269.sv", "regs.bv || vcc_low;", "regs.bv || (FAULT == 9 ? unused_now : vcc_low);"),
    ("lm1269.sv", "= clamp_i;", "= clamp_i && (rst_ni || FAULT != 10);"),
    ("reg_file.sv", "i++) regs_o[i*8+:8] <=", "i++) if (FAULT != 8) regs_o[i*8+:8] <="),
];

const LM1238: &[Patch] = &[
    ("lm1238_painter.sv", "x - 7'd17 <", "x - 7'd17 + 7'(FAULT == 1) <"),
    ("lm1238_window.sv", "6'(screen_i);", "6'(screen_i) + (FAULT == 2 ? 6'd4 : 6'd0);"),
    ("lm1238.sv", "= DieId;", "= DieId; readback.contrast[4] = regs.contrast[4] || FAULT == 3;"),
];

fn faulty(top: &str, patches: &[Patch], out: &Path) -> Verilate {
    let (root, dir) = (Path::new("../.."), out.join(top));
    fs::create_dir_all(&dir).unwrap();
    let list = root.join(format!("rtl/{top}.f"));
    println!("cargo::rerun-if-changed={}", list.display());
    let mut verilate = Verilate::new(top).named(&format!("faulty_{top}")).arg("-Wno-fatal");
    for source in fs::read_to_string(list).unwrap().lines().map(|file| root.join(file)) {
        println!("cargo::rerun-if-changed={}", source.display());
        let name = source.file_name().unwrap().to_str().unwrap();
        let mut text = fs::read_to_string(&source).unwrap();
        for (_, old, new) in patches.iter().filter(|(file, ..)| *file == name) {
            // No error, so that an edit of the RTL stops only the test that needs this fault.
            if !text.contains(old) {
                println!("cargo::warning={name} no longer holds {old:?}: mend its patch in tests/selftest/build.rs");
            }
            text = text.replacen(old, &new.replace("FAULT", &format!("{top}.fault_i")), 1);
        }
        if name == format!("{top}.sv") {
            text = text.replacen("clk_i,", "clk_i, input logic [3:0] fault_i,", 1);
        }
        fs::write(dir.join(name), text).unwrap();
        verilate = verilate.file(dir.join(name));
    }
    verilate
}

fn main() {
    let out = std::env::var("OUT_DIR").unwrap();
    Build::new()
        .top(Verilate::new("toy").file("rtl/toy.sv").parameter("Step", 3))
        .top(Verilate::new("edges").named("falling").file("rtl/edges.sv"))
        .top(Verilate::new("edges").named("latching").file("rtl/edges.sv").parameter("Mode", 1))
        .top(faulty("lm1269", LM1269, out.as_ref()))
        .top(faulty("lm1238", LM1238, out.as_ref()).parameter("DieId", "6'd61"))
        .compile();
}
