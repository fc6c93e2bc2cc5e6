//! `build.rs`, and the file list that keeps it short.

use super::{Project, build_name};
use crate::paths;
use crate::sources::{Source, is_foreign};
use std::path::Path;

pub const LIST: &str = "sources.f";
/// More sources than this go into the list.
const MOST_CALLS: usize = 4;

/// Returns the script, and the list if it uses one.
pub fn text(project: &Project<'_>) -> (String, Option<String>) {
    let spell = |path: &Path| paths::from_dir(project.dir, path);
    let mut top = format!("Verilate::new({:?})", project.top);
    if build_name(project.top) != project.top {
        top += &format!(".named({:?})", build_name(project.top));
    }

    let lines: Vec<Vec<String>> = project.sources.iter().map(|source| source.words(spell)).collect();
    let is_plain = |word: &String| word.chars().all(|c| c.is_alphanumeric() || "_-+=./".contains(c));
    // The C compiler gets no flags from a list.
    let has_foreign = project.sources.iter().flat_map(Source::files).any(|file| is_foreign(file));
    let list = (lines.len() > MOST_CALLS && !has_foreign && lines.iter().flatten().all(is_plain))
        .then(|| lines.iter().map(|words| words.join(" ") + "\n").collect());
    if list.is_some() {
        top += &format!(".file_list({LIST:?})");
    } else {
        top.extend(project.sources.iter().map(|source| match source {
            Source::File(file) => format!(".file({:?})", spell(file)),
            Source::Include(folder) => format!(".include({:?})", spell(folder)),
            Source::List(list, _) => format!(".arg(\"-F\").file({:?})", spell(list)),
            Source::Argument(argument) => format!(".arg({argument:?})"),
        }));
    }
    if !project.summary.warnings.is_empty() {
        top += ".allow_warnings()";
    }
    (
        format!(
            "use verilator_sys::{{Build, Verilate}};\n\nfn main() {{\n    Build::new().top({top}).compile();\n}}\n"
        ),
        list,
    )
}
