//! Runs the command as a user does.

mod bad_input;
mod projects;
mod text;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

const MOST_LINES: usize = 25;

/// A test's own folder, in which the command runs.
struct Folder(PathBuf);

impl Folder {
    fn with(name: &str, files: &[(&str, &str)]) -> Self {
        let folder = Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join("new").join(name));
        let _ = fs::remove_dir_all(&folder.0);
        files.iter().for_each(|(file, text)| folder.write(file, text));
        folder
    }

    fn write(&self, file: &str, text: &str) {
        fs::create_dir_all(self.0.join(file).parent().unwrap()).unwrap();
        fs::write(self.0.join(file), text).unwrap();
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.join(file)).unwrap()
    }

    /// Checks the exit status, and returns the standard error.
    #[track_caller]
    fn run(&self, arguments: &[&str], status: i32) -> String {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cargo-neckboard"));
        let output = command.args(arguments).current_dir(&self.0).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        assert_eq!(output.status.code(), Some(status), "{said}");
        said
    }

    /// All of a project's Rust, which must be short and as rustfmt leaves it.
    #[track_caller]
    fn rust(&self, project: &str) -> String {
        let files = ["build.rs", "src/main.rs"].map(|file| format!("{project}/{file}"));
        let rust = self.read(&files[0]) + &self.read(&files[1]);
        assert!(rust.lines().count() <= MOST_LINES, "{rust}");
        let mut rustfmt = Command::new("rustfmt");
        assert!(
            rustfmt.args(["--check", "--edition=2024"]).args(files).current_dir(&self.0).status().unwrap().success()
        );
        rust
    }
}

#[track_caller]
fn assert_has(text: &str, part: &str) {
    assert!(text.contains(part), "no {part:?} in:\n{text}");
}
