//! Where a new project gets the library from.

use crate::paths;
use anyhow::{Context, Result};
use std::path::{Path, PathBuf};

#[derive(Debug, PartialEq)]
pub enum Bench {
    /// A checkout's `bench` folder.
    Folder(PathBuf),
    Git(String),
    Version,
}

impl Bench {
    pub fn built_from() -> Self {
        let parent = Path::new(env!("CARGO_MANIFEST_DIR")).parent();
        parent.filter(|folder| is_bench(folder)).map_or(Self::Version, |folder| Self::Folder(folder.into()))
    }

    pub fn parse(place: &str) -> Result<Self> {
        if place.contains("://") {
            return Ok(Self::Git(place.into()));
        }
        // Cargo does not take git's short form, `user@host:path`.
        let short_form = place.split_once(':').filter(|(host, _)| host.contains('@') && !host.contains('/'));
        if let Some((host, path)) = short_form {
            return Ok(Self::Git(format!("ssh://{host}/{}", path.trim_start_matches('/'))));
        }
        let root = Path::new(place).canonicalize().with_context(|| format!("cannot read --bench {place}"))?;
        paths::check_text(&root)?;
        let folder = [root.join("bench"), root].into_iter().find(|folder| is_bench(folder));
        folder.map(Self::Folder).with_context(|| format!("{place} is no checkout of neckboard, nor its bench folder"))
    }
}

fn is_bench(folder: &Path) -> bool {
    ["Cargo.toml", "verilator-sys/Cargo.toml"].iter().all(|manifest| folder.join(manifest).is_file())
}

pub fn help() -> String {
    let default = match Bench::built_from() {
        Bench::Folder(folder) => format!("{}, which this tool was built from", folder.display()),
        _ => format!("version {}, as there is no checkout where this tool was built", env!("CARGO_PKG_VERSION")),
    };
    format!("A checkout of neckboard, its bench folder, or a git URL [default: {default}]")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn takes_urls_and_checkouts() {
        assert_eq!(Bench::parse("file:///a/b").unwrap(), Bench::Git("file:///a/b".into()));
        assert_eq!(Bench::parse("git@host:a/b.git").unwrap(), Bench::Git("ssh://git@host/a/b.git".into()));
        assert_eq!(Bench::parse("../..").unwrap(), Bench::parse("..").unwrap());
        assert!(Bench::parse("src").is_err());
    }
}
