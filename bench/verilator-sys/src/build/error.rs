//! Why a build fails.

use std::path::Path;
use std::{fmt, fs};

/// Why a build failed, with what to do about it.
#[derive(Debug)]
pub struct BuildError(pub(super) String);

impl fmt::Display for BuildError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for BuildError {}

pub type Result<T> = std::result::Result<T, BuildError>;

/// Verilator copies the RTL's strings into what it writes, whatever their encoding.
pub fn read(path: &Path) -> Result<String> {
    let bytes = fs::read(path).map_err(|error| BuildError(format!("cannot read {}: {error}", path.display())))?;
    Ok(String::from_utf8(bytes).unwrap_or_else(|error| String::from_utf8_lossy(error.as_bytes()).into_owned()))
}

pub fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).map_err(|error| BuildError(format!("cannot write {}: {error}", path.display())))
}
