//! `FUZZ_READER=script` chooses scripts. For a capture, the seeds choose the format.
#![no_main]

use neckboard_i2c::fuzz;
use std::sync::LazyLock;

static READ: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("FUZZ_READER").as_deref() {
    Ok("script") => fuzz::script,
    _ => fuzz::capture,
});

libfuzzer_sys::fuzz_target!(|file: &[u8]| READ(file));
