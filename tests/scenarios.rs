//! Each scenario as a test of its own.

fn main() -> std::process::ExitCode {
    neckboard::suite().test_main()
}
