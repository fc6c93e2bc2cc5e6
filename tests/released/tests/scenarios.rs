fn main() -> std::process::ExitCode {
    eeprom::suite().test_main()
}
