//! The project's folder, which gets all its files or none.

use anyhow::{Context, Result, bail, ensure};
use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

pub struct Destination(PathBuf);

impl Destination {
    pub fn check(dir: &Path) -> Result<Self> {
        let cannot = || format!("cannot use {} as the project's folder", dir.display());
        // Links are resolved as far as it exists, since `..` in build.rs starts from the real folder.
        let mut path = PathBuf::new();
        for part in std::path::absolute(dir).with_context(cannot)?.components() {
            if part == Component::ParentDir {
                path.pop();
            } else {
                path.push(part);
                path = path.canonicalize().unwrap_or(path);
            }
        }
        match path.read_dir() {
            Ok(mut entries) => ensure!(entries.next().is_none(), "{} exists and is not empty", dir.display()),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => bail!("{}: {error}", cannot()),
        }
        Ok(Self(path))
    }

    pub fn path(&self) -> &Path {
        &self.0
    }

    pub fn write(&self, files: &[(&str, String)]) -> Result<()> {
        let mut made = Vec::new();
        let written = files.iter().try_for_each(|(name, text)| {
            let path = self.0.join(name);
            create(&path, text, &mut made).with_context(|| format!("cannot write {}", path.display()))
        });
        if written.is_err() {
            for path in made.iter().rev() {
                let _ = fs::remove_file(path).or_else(|_| fs::remove_dir(path));
            }
        }
        written
    }
}

/// Adds each folder and file that it makes to `made`.
fn create(path: &Path, text: &str, made: &mut Vec<PathBuf>) -> io::Result<()> {
    let missing: Vec<&Path> = path.ancestors().skip(1).take_while(|folder| !folder.exists()).collect();
    for folder in missing.into_iter().rev() {
        fs::create_dir(folder)?;
        made.push(folder.into());
    }
    let mut file = File::create_new(path)?;
    made.push(path.into());
    file.write_all(text.as_bytes())
}

#[test]
fn a_failed_write_leaves_nothing() {
    let root = std::env::temp_dir().join(format!("cargo-neckboard-undo-{}", std::process::id()));
    let twice = [("src/main.rs", String::new()), ("src/main.rs", String::new())];
    assert!(Destination::check(&root.join("tb")).unwrap().write(&twice).is_err());
    assert!(!root.exists());
}
