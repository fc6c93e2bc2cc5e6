//! Shares compiled libraries between packages, and between `cargo check`, `clippy` and `test`, to each of which Cargo
//! may give another `OUT_DIR`. It only saves time, so its errors are ignored.

use std::fs;
use std::path::{Path, PathBuf};

/// Enough for a few Verilators and edits of one top.
const KEPT: usize = 6;

/// The builds of one library.
pub struct Cache(PathBuf);

impl Cache {
    /// There is none outside Cargo's `<profile>/build/<package>/out`.
    pub fn of(out: &Path, name: &str) -> Option<Self> {
        let builds = out.ancestors().nth(2).filter(|folder| folder.ends_with("build"))?;
        Some(Self(builds.with_file_name("verilated").join(name)))
    }

    pub fn fetch(&self, fingerprint: &str, library: &Path) -> bool {
        fs::copy(self.0.join(fingerprint), library).is_ok()
    }

    pub fn keep(&self, fingerprint: &str, library: &Path) -> std::io::Result<()> {
        fs::create_dir_all(&self.0)?;
        // Another build script may be fetching it.
        let unfinished = self.0.join(format!("{fingerprint}.{}", std::process::id()));
        fs::copy(library, &unfinished)?;
        fs::rename(unfinished, self.0.join(fingerprint))?;

        let mut entries: Vec<fs::DirEntry> = self.0.read_dir()?.flatten().collect();
        entries.sort_by_cached_key(|entry| entry.metadata().and_then(|about| about.modified()).ok());
        entries.iter().rev().skip(KEPT).try_for_each(|old| fs::remove_file(old.path()))
    }
}
