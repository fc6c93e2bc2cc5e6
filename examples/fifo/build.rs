use verilator_sys::{Build, Verilate};

fn main() {
    Build::new().top(Verilate::new("fifo").file("fifo.sv").sweep("Depth", [2, 5])).compile();
}
