fn main() {
    verilator_sys::Build::new().top(verilator_sys::Verilate::new("counter").file("counter.sv")).compile();
}
