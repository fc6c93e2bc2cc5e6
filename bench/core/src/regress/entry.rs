//! A design, as a suite knows it.

use super::testplan::Testplan;
use crate::paths::file_name;
use crate::simulate::{Options, Outcome};
use anyhow::Result;
use std::any::Any;
use std::path::{Path, PathBuf};
use verilator_sys::Top;

/// Runs the saved cases that need no scenario, as an agent's scripts do.
#[derive(Clone, Copy)]
pub struct FileRunner {
    /// Of those files.
    pub extension: &'static str,
    /// The subcommand that runs one.
    pub command: &'static str,
    /// Runs one, with its own files under a folder and of a name. An error is bad input.
    pub run: fn(&Entry, &Path, &Path, &str) -> Result<Outcome>,
}

/// One build of a design. A design with a sweep has an entry for each.
pub struct Entry {
    pub(super) name: &'static str,
    pub(super) family: &'static str,
    pub(super) top: Option<&'static Top>,
    pub(super) idle: fn(&Options) -> Outcome,
    pub(crate) testplan: Testplan,
    pub(super) file_runners: Vec<FileRunner>,
    pub(super) attachments: Vec<Box<dyn Any + Send + Sync>>,
}

impl Entry {
    /// The design's name, followed in a sweep by its parameters: `fifo@Depth=4`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Whether `name` is its own, or that of its design.
    pub(crate) fn is_called(&self, name: &str) -> bool {
        self.name.eq_ignore_ascii_case(name) || self.family.eq_ignore_ascii_case(name)
    }

    /// How to run it once, with its files called `name` under `out`.
    pub fn options(&self, out: &Path, name: &str, seed: u64) -> Options {
        let files = Some(file_stem(out, self.name, name, seed));
        Options::default().changed(|options| (options.seed, options.files, options.top) = (seed, files, self.top))
    }

    /// What [`Suite::attach`](super::Suite::attach) gave it of this type.
    pub fn attachment<T: Any>(&self) -> Option<&T> {
        self.attachments.iter().find_map(|attachment| attachment.downcast_ref())
    }
}

/// The path, less its extension, of one run's files.
pub(super) fn file_stem(out: &Path, design: &str, name: &str, seed: u64) -> PathBuf {
    out.join(file_name(design)).join(format!("{}-{seed}", file_name(name)))
}
