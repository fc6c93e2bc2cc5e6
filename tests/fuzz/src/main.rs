//! `FUZZ_READER` names a folder of seeds. For a capture, the seeds choose the format.
#![no_main]

use neckboard_core::random::Step;
use std::path::Path;
use std::sync::LazyLock;
use tempfile::NamedTempFile;

/// For a reader that takes a path.
fn on_disk(file: &[u8]) -> &'static Path {
    static FILE: LazyLock<NamedTempFile> = LazyLock::new(|| NamedTempFile::new().expect("no temporary file"));
    std::fs::write(FILE.path(), file).expect("cannot write the temporary file");
    FILE.path()
}

static READ: LazyLock<fn(&[u8])> = LazyLock::new(|| match std::env::var("FUZZ_READER").as_deref() {
    Ok("script") => neckboard_i2c::fuzz::script,
    Ok("tables") => neckboard_core::fuzz::tables,
    Ok("steps") => |file| drop(<(u16, Option<String>, Vec<u8>)>::load(on_disk(file))),
    Ok("ip-xact") => |file| drop(verilator_sys::ip_xact_to_rust(on_disk(file))),
    _ => neckboard_i2c::fuzz::capture,
});

libfuzzer_sys::fuzz_target!(|file: &[u8]| READ(file));
