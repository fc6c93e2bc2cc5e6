//! Verilates the designs that the agents are tested on.

use verilator_sys::{Build, Verilate};

fn main() {
    let design = |name: &str| Verilate::new(name).file(format!("rtl/{name}.sv"));
    Build::new()
        .top(design("pipe"))
        .top(design("bridges"))
        .top(design("parties"))
        .top(design("slaves").file("rtl/apb_slave.sv"))
        .top(design("crossing").file("rtl/apb_slave.sv").clock("wclk"))
        .top(design("serial").file("rtl/uart_port.sv").file("rtl/i2c_master.sv"))
        .compile();
}
