//! The `neckboard` command, as users run it.

mod captures;
mod farm;
mod output;
mod report;
mod run;
mod script;
mod shards;
mod waves;

use serde_json::Value;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Output, Stdio};

struct Ran {
    status: i32,
    stdout: String,
    stderr: String,
}

fn command(dir: &Path, args: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_neckboard"));
    command
        .current_dir(dir)
        .args(args.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn neckboard(dir: &Path, args: &str, stdin: impl AsRef<[u8]>) -> Ran {
    let mut child = command(dir, args).spawn().unwrap();
    // It may rightly exit before it reads.
    let _ = child.stdin.take().unwrap().write_all(stdin.as_ref());
    child.wait_with_output().unwrap().into()
}

impl From<Output> for Ran {
    fn from(output: Output) -> Self {
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { status: output.status.code().unwrap(), stdout: text(output.stdout), stderr: text(output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    fn passed(self) -> Self {
        assert_eq!(self.status, 0, "{}{}", self.stdout, self.stderr);
        self
    }

    #[track_caller]
    fn refused(self, message: &str) {
        assert!(
            self.status == 2 && self.stdout.is_empty() && self.stderr.contains(message),
            "{}: {}{}",
            self.status,
            self.stdout,
            self.stderr
        );
    }
}

fn results(dir: &Path) -> Value {
    serde_json::from_slice(&std::fs::read(dir.join("results.json")).unwrap()).unwrap()
}

/// The runs, less the one field that may differ.
fn untimed_runs(dir: &Path) -> Vec<Value> {
    let mut runs = results(dir)["runs"].as_array().unwrap().clone();
    runs.iter_mut().for_each(|run| run["wall_s"] = Value::Null);
    runs
}
