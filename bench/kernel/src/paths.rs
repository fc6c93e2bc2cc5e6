//! Names for files, and for what is in them.

use std::path::{Path, PathBuf};

pub fn with_suffix(stem: &Path, suffix: &str) -> PathBuf {
    let mut name = stem.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}

/// Keeps a user's name from reaching outside its folder.
pub fn file_name(name: &str) -> String {
    let safe = name.replace(|c: char| !c.is_alphanumeric() && !"-_.".contains(c), "_");
    if safe.starts_with('.') { format!("_{safe}") } else { safe }
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|dir| !dir.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// FNV-1a. Saved seeds depend on it, so it must never change.
pub fn fingerprint(seed: u64, bytes: &[u8]) -> u64 {
    let step = |hash: u64, byte: &u8| (hash ^ u64::from(*byte)).wrapping_mul(0x100_0000_01b3);
    seed.to_le_bytes().iter().chain(bytes).fold(0xcbf2_9ce4_8422_2325, step)
}
