//! Has Verilator read the design, and finds the include folders that it needs.

use crate::project::build_name;
use crate::sources::Source;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};
use std::time::{SystemTime, UNIX_EPOCH};
use std::{env, fs};
use verilator_sys::{BuildError, Summary, Verilate};

/// An empty folder that is the current one while it lives, so that Verilator finds no more than it will in the
/// project.
struct Scratch {
    path: PathBuf,
    user_folder: PathBuf,
}

impl Scratch {
    fn enter() -> Result<Self> {
        let user_folder = env::current_dir().context("cannot read the current folder")?;
        let nanos = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().subsec_nanos();
        let path = user_folder.join(env::temp_dir()).join(format!("cargo-neckboard-{}-{nanos}", std::process::id()));
        fs::create_dir(&path).with_context(|| format!("cannot create {}", path.display()))?;
        let scratch = Self { path, user_folder };
        env::set_current_dir(&scratch.path).with_context(|| format!("cannot enter {}", scratch.path.display()))?;
        Ok(scratch)
    }

    fn verilate(&self, top: &str, sources: &[Source]) -> Result<Summary, BuildError> {
        let words = sources.iter().flat_map(|source| source.words(|path| path.display().to_string()));
        let bare = Verilate::new(top).named(&build_name(top)).allow_warnings();
        Summary::of(&words.fold(bare, |top, word| top.arg(&word)), &self.path)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = env::set_current_dir(&self.user_folder);
        let _ = fs::remove_dir_all(&self.path);
    }
}

/// Returns `sources` with any include folders added.
pub fn summarise(top: &str, mut sources: Vec<Source>) -> Result<(Vec<Source>, Summary)> {
    let scratch = Scratch::enter()?;
    let files = sources.iter().flat_map(Source::files);
    let own_folders: Vec<PathBuf> = files.filter_map(|file| file.parent()).map(Path::to_owned).collect();
    let mut summary = scratch.verilate(top, &sources);
    for folders in [own_folders, vec![scratch.user_folder.clone()]] {
        if summary.as_ref().is_err_and(|error| error.to_string().contains("Cannot find")) {
            for include in folders.into_iter().map(Source::Include) {
                if !sources.contains(&include) {
                    sources.push(include);
                }
            }
            summary = scratch.verilate(top, &sources);
        }
    }
    Ok((sources, summary?))
}

/// Errs towards yes: a warning about anything but widths counts, and so does one that may be switched off.
pub fn may_have_latches(summary: &Summary) -> bool {
    let hints = |text: String| ["always_latch", "lint_off", "endprimitive"].iter().any(|hint| text.contains(hint));
    // Verilator lists its own program and its own library too.
    let is_users =
        |file: &&PathBuf| !file.file_name().is_some_and(|name| name.to_string_lossy().starts_with("verilat"));
    let mut texts = summary.sources.iter().filter(is_users).filter_map(|file| fs::read(file).ok());
    summary.warnings.iter().any(|warning| !warning.starts_with("%Warning-WIDTH"))
        || texts.any(|bytes| hints(String::from_utf8_lossy(&bytes).into_owned()))
}
