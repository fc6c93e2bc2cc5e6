//! The `--out` folder, which belongs to one run at a time.

use super::{ledger, scratch};
use crate::paths::{file_name, folder_of};
use anyhow::{Context, Result, bail};
use std::collections::{BTreeMap, HashSet};
use std::fs::{self, File, TryLockError};
use std::path::{Path, PathBuf};

/// The right to write in a folder. The lock is on the folder itself, so it ends with the process and leaves nothing.
#[derive(Debug)]
pub struct OutFolder {
    path: PathBuf,
    _lock: Option<File>,
}

impl OutFolder {
    /// For a command that is sure to write there.
    pub fn take(path: &Path) -> Result<Self> {
        fs::create_dir_all(path).with_context(|| format!("cannot create {}", path.display()))?;
        Self::lock(path, File::try_lock)
    }

    /// For a run that may well leave no file. It makes no folder, and several such can run at once.
    pub fn share(path: &Path) -> Result<Self> {
        Self::lock(path, File::try_lock_shared)
    }

    fn lock(path: &Path, try_lock: fn(&File) -> Result<(), TryLockError>) -> Result<Self> {
        let handle = path.is_dir().then(|| File::open(path).ok()).flatten();
        // Any other error is that of a file system with no locks.
        if let Some(Err(TryLockError::WouldBlock)) = handle.as_ref().map(try_lock) {
            bail!("{} is in use by another run; wait for it, or choose another folder with --out", path.display());
        }
        scratch::sweep(path);
        let entries = path.read_dir().into_iter().flatten().flatten();
        entries.filter(|entry| entry.path().is_dir()).for_each(|design| scratch::sweep(&design.path()));
        Ok(Self { path: path.into(), _lock: handle })
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Removes what earlier runs of these designs' scenarios left, with any seed.
    pub fn clear_scenarios<'a>(&self, scenarios: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<()> {
        let mut by_design: BTreeMap<String, HashSet<String>> = BTreeMap::new();
        for (design, name) in scenarios {
            by_design.entry(file_name(design)).or_default().insert(file_name(name));
        }
        by_design.iter().try_for_each(|(design, names)| {
            let is_stale = |run: &str| run.rsplit_once('-').is_some_and(|(name, _)| names.contains(name));
            ledger::clear(&self.path.join(design), is_stale)
        })
    }

    /// Removes what one run left.
    pub fn clear_run(&self, stem: &Path) -> Result<()> {
        ledger::clear(folder_of(stem), |run| stem.file_name().is_some_and(|name| name == run))
    }

    pub fn remove(&self, name: &str) -> Result<()> {
        ledger::remove(&self.path.join(name))
    }
}
