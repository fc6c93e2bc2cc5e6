use verilator_sys::{Build, Verilate};

fn main() {
    Build::new().top(Verilate::new("eeprom").file("rtl/eeprom.sv").parameter("WriteClocks", 50_000)).compile();
}
