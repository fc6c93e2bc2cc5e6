//! `.NAME-SEED.files`: which files a run wrote, so that the next can remove those and no others.
//!
//! Each line has a fingerprint and a name. A file that no longer matches has become the user's.

use crate::paths::{fingerprint, folder_of};
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

/// Enough to tell any edit of a script or a view, without reading all of a trace.
const FINGERPRINTED_BYTES: u64 = 1 << 16;

fn fingerprint_of(path: &Path) -> io::Result<String> {
    let (file, mut head) = (File::open(path)?, Vec::new());
    (&file).take(FINGERPRINTED_BYTES).read_to_end(&mut head)?;
    Ok(format!("{:016x}", fingerprint(file.metadata()?.len(), &head)))
}

/// Notes that `path` is about to get the contents of `draft`.
pub fn enter(stem: &Path, path: &Path, draft: &Path) -> io::Result<()> {
    let [run, name] = [stem, path].map(|path| path.file_name().unwrap_or_default().to_string_lossy());
    let line = format!("{} {name}\n", fingerprint_of(draft)?);
    File::options()
        .create(true)
        .append(true)
        .open(folder_of(stem).join(format!(".{run}.files")))?
        .write_all(line.as_bytes())
}

/// Removes from `dir` the files of each run whose `NAME-SEED` is stale.
pub fn clear(dir: &Path, is_stale: impl Fn(&str) -> bool) -> Result<()> {
    for entry in dir.read_dir().into_iter().flatten().flatten() {
        let name = entry.file_name();
        let run = name.to_str().and_then(|name| name.strip_prefix('.')?.strip_suffix(".files"));
        let Some(run) = run.filter(|run| is_stale(run)) else { continue };
        let text = fs::read(entry.path()).unwrap_or_default();
        for (written, name) in String::from_utf8_lossy(&text).lines().filter_map(|line| line.split_once(' ')) {
            let (path, is_runs) = (dir.join(name), name.starts_with(run) && !name.contains('/'));
            if is_runs && path.is_file() && fingerprint_of(&path).is_ok_and(|found| found == written) {
                remove(&path)?;
            }
        }
        remove(&entry.path())?;
    }
    Ok(())
}

pub fn remove(path: &Path) -> Result<()> {
    match fs::remove_file(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(()),
        removed => removed.with_context(|| format!("cannot remove {}", path.display())),
    }
}
