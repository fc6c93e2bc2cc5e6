//! What `scripts/fuzz` calls. Any result will do, short of a panic, a hang or unbounded memory.

use crate::capture::replay::Replay;
use crate::capture::{AddressWidth, Capture, Hints};
use crate::script::{Script, Vocabulary};
use std::io::Cursor;

/// Reads it as `decode` and `replay` do. Its length chooses the flags.
pub fn capture(file: &[u8]) {
    let has_flags = file.len().is_multiple_of(4);
    let flags = Hints {
        sample_rate: Some(1e6),
        address_width: Some(AddressWidth::Seven),
        assume_start: true,
        ..Hints::default()
    };
    let hints = if has_flags { flags } else { Hints::default() };
    if let Ok(capture) = Capture::new("f".into(), Box::new(Cursor::new(file.to_vec())), &hints) {
        let _ = capture.messages(drop);
        let _ = Replay::new(capture, None).map(|replay| replay.rehearse());
    }
}

/// Reads it as `script` does.
pub fn script(file: &[u8]) {
    let _ = Script::parse("s", &String::from_utf8_lossy(file), Vocabulary::NONE);
}
