//! What Verilator is given, with absolute paths.

mod list;

use crate::paths;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, PartialEq)]
pub enum Source {
    File(PathBuf),
    Include(PathBuf),
    /// A list whose paths start from its own folder, and the files in it.
    List(PathBuf, Vec<PathBuf>),
    Argument(String),
}

impl Source {
    pub fn files(&self) -> &[PathBuf] {
        match self {
            Self::File(file) => std::slice::from_ref(file),
            Self::List(_, files) => files,
            _ => &[],
        }
    }

    /// As Verilator's arguments.
    pub fn words(&self, spell: impl Fn(&Path) -> String) -> Vec<String> {
        match self {
            Self::File(file) => vec![spell(file)],
            Self::Include(folder) => vec![format!("-I{}", spell(folder))],
            Self::List(list, _) => vec!["-F".into(), spell(list)],
            Self::Argument(argument) => vec![argument.clone()],
        }
    }
}

pub fn is_foreign(file: &Path) -> bool {
    file.extension().is_some_and(|extension| ["c", "cc", "cpp", "cxx"].iter().any(|known| extension == *known))
}

/// Also returns notes for the user.
pub fn read(files: &[PathBuf]) -> Result<(Vec<Source>, String)> {
    let (mut sources, mut notes) = (Vec::new(), String::new());
    for given in files {
        let file = paths::existing(given)?;
        ensure!(file.is_file(), "{} is not a file", given.display());
        std::fs::File::open(&file).with_context(|| format!("cannot read {}", given.display()))?;
        match file.extension().and_then(|extension| extension.to_str()) {
            Some("f" | "F") => {
                let list = list::read(&file, 0).with_context(|| format!("in the list {}", given.display()))?;
                if list.works_from_anywhere {
                    sources.push(Source::List(file, list.sources.iter().flat_map(Source::files).cloned().collect()));
                } else {
                    notes += &format!("The project has a copy of the entries of {}.\n", given.display());
                    sources.extend(list.sources);
                }
            }
            // Verilator would read a C header as Verilog.
            Some("h" | "hh" | "hpp") => sources.extend(file.parent().map(|folder| Source::Include(folder.into()))),
            _ if sources.contains(&Source::File(file.clone())) => {}
            _ => sources.push(Source::File(file)),
        }
    }
    Ok((sources, notes))
}
