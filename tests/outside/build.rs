//! Verilates each design as it was installed, and as `<name>_bug` from a copy with one bug.

use std::path::PathBuf;
use verilator_sys::{Build, Verilate};

/// Where `scripts/outside-trial` puts the RTL.
const INSTALLED: &str = "../../target/outside";

/// `top` has all the files but `file`, in which `bug` replaces one text with another.
fn add(build: &mut Build, name: &str, top: Verilate, file: &str, (old, new): (&str, &str)) {
    let (file, out) =
        (format!("{INSTALLED}/{file}"), PathBuf::from(std::env::var_os("OUT_DIR").expect("Cargo sets it")));
    let text = std::fs::read_to_string(&file).unwrap_or_else(|why| panic!("{file}: {why}; run scripts/outside-trial"));
    assert!(text.contains(old), "{file} does not hold {old:?}");
    let copy = out.join(format!("{name}_bug.sv"));
    std::fs::write(&copy, text.replace(old, new)).expect("OUT_DIR can be written");
    let top = top.arg("-Wno-fatal");
    build.top(top.clone().file(file).named(name)).top(top.file(copy).named(&format!("{name}_bug")));
}

fn primitives(build: &mut Build) {
    let prim = format!("{INSTALLED}/ibex/vendor/lowrisc_ip/ip/prim/rtl");
    let mut add = |name: &str, finish: fn(Verilate) -> Verilate, bug: (&str, &str)| {
        let top = Verilate::new(name).include(&prim).include("rtl");
        let top = ["util", "count"].iter().fold(top, |top, package| top.file(format!("{prim}/prim_{package}_pkg.sv")));
        add(build, name, finish(top), &format!("ibex/vendor/lowrisc_ip/ip/prim/rtl/{name}.sv"), bug);
    };
    add("prim_fifo_sync", |top| top, ("(fifo_empty && wvalid_i)", "(fifo_empty && wvalid_i && rready_i)"));
    add("prim_fifo_async", |top| top, ("@(posedge clk_wr_i) begin", "@(posedge clk_rd_i) begin"));
    add("prim_arbiter_ppc", |top| top.parameter("N", 4), ("mask <= ppc_out;", "mask <= mask_next;"));
    add("prim_secded_39_32_dec", |top| top, ("7'h62", "7'h63"));
}

fn picosoc(build: &mut Build) {
    let inside = ["cpuregs", "cpuregs_write", "cpuregs_wrdata", "latched_rd"];
    let cpu =
        |name: &str| inside.iter().fold(Verilate::new(name), |top, it| top.signal(&format!("picorv32_core.{it}")));
    let unsigned = ("alu_lts = $signed(reg_op1) < $signed(reg_op2);", "alu_lts = reg_op1 < reg_op2;");
    let no_borrow = (
        "alu_add_sub = instr_sub ? reg_op1 - reg_op2 :",
        "alu_add_sub = instr_sub ? {reg_op1[31:16] - reg_op2[31:16], reg_op1[15:0] - reg_op2[15:0]} :",
    );
    add(build, "picorv32_axi", cpu("picorv32_axi"), "picorv32/picorv32.v", no_borrow);
    add(build, "picorv32_wb", cpu("picorv32_wb"), "picorv32/picorv32.v", unsigned);
    let slow = ("send_divcnt > cfg_divider &&", "send_divcnt > cfg_divider + 1 &&");
    add(build, "simpleuart", Verilate::new("simpleuart"), "picorv32/picosoc/simpleuart.v", slow);
    let early = ("localparam integer latency = 8;", "localparam integer latency = 7;");
    add(build, "spiflash", Verilate::new("spiflash").no_clock(), "picorv32/picosoc/spiflash.v", early);
}

fn register_blocks(build: &mut Build) {
    let bugs = [
        ("apb", ("// SW clear on read\n            next_c = '0;", "\n")),
        ("axi", ("control.divider.value & ~decoded_wr_biten[23:8])", "control.divider.value & 16'h0)")),
        ("wishbone", ("pending.value & ~(decoded_wr_data[7:4] &", "pending.value & ~(4'hf &")),
    ];
    for (bus, bug) in bugs {
        let top = Verilate::new("block_top").define(&bus.to_uppercase(), "1");
        let top = top.file(format!("{INSTALLED}/{bus}/block_pkg.sv")).file("rtl/block_top.sv");
        let doors = ["control.key", "status.done", "status.pending", "status.events", "lines.armed", "lines.allowed"];
        let top = doors.iter().fold(top, |top, field| top.signal(&format!("u.field_storage.{field}.value")));
        add(build, &format!("block_{bus}"), top, &format!("{bus}/block.sv"), bug);
    }
    build.register_map("block", format!("{INSTALLED}/block.xml"));
}

fn main() {
    if std::env::var_os("CARGO_FEATURE_INSTALLED").is_some() {
        let mut build = Build::new();
        [primitives, picosoc, register_blocks].iter().for_each(|add| add(&mut build));
        build.compile();
    }
}
