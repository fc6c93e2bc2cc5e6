//! Verilates the designs, and PicoRV32 if `scripts/outside-trial` or `scripts/bench-peers` has installed it.

use std::path::Path;
use verilator_sys::{Build, Verilate};

const INSTALLED: &str = "../../target/outside";

fn main() -> std::io::Result<()> {
    let mut build = Build::new();
    for top in ["accumulator", "stream_fifo"] {
        build.top(Verilate::new(top).file(format!("rtl/{top}.sv")).untraced());
    }
    let shared = "../../tests/agents/rtl";
    build.top(Verilate::new("crossing").file(format!("{shared}/crossing.sv")).include(shared).clock("wclk").untraced());
    let picorv32 = format!("{INSTALLED}/picorv32/picorv32.v");
    if Path::new(&picorv32).exists() {
        build.top(Verilate::new("picorv32_axi").file(&picorv32).arg("-Wno-fatal").untraced());
        println!("cargo::rustc-cfg=has_picorv32");
    } else {
        // Cargo would take a missing folder for a change, every time.
        std::fs::create_dir_all(INSTALLED)?;
        println!("cargo::rerun-if-changed={INSTALLED}");
    }
    build.compile();
    Ok(())
}
