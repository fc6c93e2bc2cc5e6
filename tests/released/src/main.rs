fn main() -> std::process::ExitCode {
    eeprom::suite().main()
}
