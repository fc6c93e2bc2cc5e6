//! Writes beside a file and renames, so that a full disk or a signal leaves the old file or the new one.

use super::{ledger, scratch};
use crate::paths::{folder_of, with_suffix};
use anyhow::{Result, anyhow};
use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use tempfile::TempPath;

const CANNOT_WRITE: &str = "cannot write ";

/// The warning or error for something that could not be written.
pub fn lost_file(what: impl Display, cause: impl Display) -> String {
    format!("{CANNOT_WRITE}{what}: {cause}")
}

pub fn is_lost_file(warning: &str) -> bool {
    warning.starts_with(CANNOT_WRITE)
}

/// A file that takes its name only once it is whole.
pub struct Draft {
    path: PathBuf,
    /// Its present name, and the one that it will take. A device or a pipe is written in place.
    renaming: Option<(TempPath, PathBuf)>,
    writer: BufWriter<File>,
    /// That of the run which it belongs to.
    stem: Option<PathBuf>,
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        let (file, renaming) = if path.exists() && !path.is_file() {
            (File::create(path)?, None)
        } else {
            // A rename would replace a link itself.
            let target = fs::canonicalize(path).unwrap_or_else(|_| path.into());
            let (file, temporary) = scratch::file(folder_of(&target))?.into_parts();
            (file, Some((temporary, target)))
        };
        Ok(Self { path: path.into(), renaming, writer: BufWriter::with_capacity(1 << 16, file), stem: None })
    }

    /// One of a run's files, which the next run of its scenario removes.
    pub fn of_run(stem: &Path, suffix: &str) -> io::Result<Self> {
        fs::create_dir_all(folder_of(stem))?;
        Ok(Self { stem: Some(stem.into()), ..Self::new(&with_suffix(stem, suffix))? })
    }

    /// The file with all that has been written, to change its beginning or read it back.
    pub fn file(&mut self) -> io::Result<&File> {
        self.writer.flush()?;
        Ok(self.writer.get_ref())
    }

    /// Returns its path.
    pub fn finish(mut self) -> io::Result<PathBuf> {
        self.writer.flush()?;
        if let Some((temporary, target)) = self.renaming {
            if let Some(stem) = &self.stem {
                ledger::enter(stem, &self.path, &temporary)?;
            }
            temporary.persist(target)?;
        }
        Ok(self.path)
    }

    pub fn finish_with(mut self, contents: &[u8]) -> io::Result<PathBuf> {
        self.write_all(contents)?;
        self.finish()
    }
}

impl Write for Draft {
    #[inline]
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.writer.write(bytes)
    }

    #[inline]
    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.writer.write_all(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.writer.flush()
    }
}

/// Writes a whole file.
pub fn replace(path: &Path, contents: &[u8]) -> Result<()> {
    let written = Draft::new(path).and_then(|draft| draft.finish_with(contents));
    written.map(drop).map_err(|error| anyhow!(lost_file(path.display(), error)))
}

/// Writes the whole of one of a run's files, and returns its path or a warning.
pub fn save_beside(stem: &Path, suffix: &str, contents: &[u8]) -> Result<PathBuf, String> {
    let written = Draft::of_run(stem, suffix).and_then(|draft| draft.finish_with(contents));
    written.map_err(|error| lost_file(with_suffix(stem, suffix).display(), error))
}
