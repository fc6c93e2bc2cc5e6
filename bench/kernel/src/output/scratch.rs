//! Unfinished files. Each is locked while its writer lives, so a later run can tell what a killed one left.

use std::fs::{self, File};
use std::io;
use std::path::Path;
use tempfile::{Builder, NamedTempFile};

const FILE: [&str; 2] = [".neckboard-", ".part"];
/// Earlier releases recorded waves in such a folder.
const FOLDER: [&str; 2] = [".waves", ""];
const RANDOM_LETTERS: usize = 6;

fn builder([prefix, suffix]: [&'static str; 2]) -> Builder<'static, 'static> {
    let mut builder = Builder::new();
    builder.prefix(prefix).suffix(suffix).rand_bytes(RANDOM_LETTERS);
    builder
}

/// False if a sweep came first. A file system with no locks is never swept.
fn claim(handle: &File, path: &Path) -> bool {
    let _ = handle.lock();
    path.exists()
}

pub(super) fn file(dir: &Path) -> io::Result<NamedTempFile> {
    loop {
        // Opened here, so that an error does not name a file that the user never asked for.
        let file = builder(FILE).make_in(dir, |path| File::create_new(path))?;
        if claim(file.as_file(), file.path()) {
            return Ok(file);
        }
    }
}

/// Removes from `dir` the unfinished files whose writers are gone.
pub(super) fn sweep(dir: &Path) {
    for entry in dir.read_dir().into_iter().flatten().flatten() {
        let (name, path, Ok(kind)) = (entry.file_name(), entry.path(), entry.file_type()) else { continue };
        let is_called = |[prefix, suffix]: [&str; 2]| {
            let random = name.to_str().and_then(|name| name.strip_prefix(prefix)?.strip_suffix(suffix));
            random.is_some_and(|random| random.len() == RANDOM_LETTERS)
        };
        let is_ours =
            kind.is_file() && is_called(FILE) || kind.is_dir() && is_called(FOLDER) && holds_recordings(&path);
        if is_ours
            && let Ok(handle) = File::open(&path)
            && handle.try_lock().is_ok()
        {
            // What stays does no harm, and a folder that cannot be written is reported by the first write.
            let _ = if kind.is_dir() { fs::remove_dir_all(&path) } else { fs::remove_file(&path) };
        }
    }
}

fn holds_recordings(dir: &Path) -> bool {
    let is_recording = |path: &Path| path.file_prefix().is_some_and(|name| name == "rtl" || name == "bench");
    dir.read_dir().is_ok_and(|mut entries| entries.all(|entry| entry.is_ok_and(|entry| is_recording(&entry.path()))))
}
