//! Paths as a project spells them.

use anyhow::{Context, Result, ensure};
use std::path::{Component, Path, PathBuf};

/// The way from `dir` to `path`, both absolute. If they share only the root they will hardly move together, so
/// it stays absolute.
pub fn from_dir(dir: &Path, path: &Path) -> String {
    let shared = dir.components().zip(path.components()).take_while(|(ours, theirs)| ours == theirs).count();
    if shared <= 1 {
        return path.display().to_string();
    }
    let up = dir.components().skip(shared).map(|_| Component::ParentDir);
    let way: PathBuf = up.chain(path.components().skip(shared)).collect();
    if way.as_os_str().is_empty() { ".".into() } else { way.display().to_string() }
}

/// Resolves its folder but not its name, since a link's own extension says what the file is.
pub fn existing(path: &Path) -> Result<PathBuf> {
    let resolve = || {
        let (real, whole) = (path.canonicalize()?, std::path::absolute(path)?);
        match (whole.parent(), whole.file_name()) {
            (Some(folder), Some(name)) => folder.canonicalize().map(|folder| folder.join(name)),
            _ => Ok(real),
        }
    };
    let whole = resolve().with_context(|| format!("cannot read {}", path.display()))?;
    check_text(&whole)?;
    Ok(whole)
}

pub fn check_text(path: &Path) -> Result<()> {
    ensure!(path.to_str().is_some(), "the path {} is not UTF-8, so a project cannot name it", path.display());
    Ok(())
}

#[test]
fn is_relative_where_there_is_a_shared_folder() {
    assert_eq!(from_dir(Path::new("/a/b/tb"), Path::new("/a/rtl/x.sv")), "../../rtl/x.sv");
    assert_eq!(from_dir(Path::new("/a/tb"), Path::new("/b/x.sv")), "/b/x.sv");
}
