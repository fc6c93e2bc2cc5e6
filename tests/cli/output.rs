//! Full disks, closed pipes, and what the out folder keeps.

use crate::*;
use std::fs::{self, File};
use std::process::Child;
use tempfile::tempdir;

const NACK: &str = "w2@0x6e 0x03 0x55\nw1@0x50 0x00\n";
const READ: &str = "w1@0x6e 0x03 r1\n";

/// A folder with `read.script`, `nack.script` and `bus.vcd`.
fn inputs() -> tempfile::TempDir {
    let dir = tempdir().unwrap();
    fs::write(dir.path().join("read.script"), READ).unwrap();
    fs::write(dir.path().join("nack.script"), NACK).unwrap();
    neckboard(dir.path(), "script --chip lm1269 read.script --waves --out made", "").passed();
    fs::copy(dir.path().join("made/lm1269/script-1.bus.vcd"), dir.path().join("bus.vcd")).unwrap();
    dir
}

fn full() -> File {
    File::create("/dev/full").unwrap()
}

fn closed_pipe() -> std::io::PipeWriter {
    std::io::pipe().unwrap().1
}

/// As on a disk where no file can grow beyond so many blocks of 512 bytes.
fn with_room_for(blocks: u32, dir: &Path, args: &str) -> Ran {
    let limit = format!("ulimit -f {blocks}; trap '' XFSZ; exec \"$@\"");
    let mut shell = Command::new("sh");
    shell.current_dir(dir).args(["-c", &limit, "sh", env!("CARGO_BIN_EXE_neckboard")]).args(args.split(' '));
    shell.output().unwrap().into()
}

fn names(dir: &Path) -> Vec<String> {
    let mut names: Vec<_> =
        dir.read_dir().unwrap().map(|file| file.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

const PRINTING: [&str; 7] = [
    "decode bus.vcd",
    "script --chip lm1269 read.script",
    "replay --chip lm1269 bus.vcd",
    "list",
    "run lm1279::smoke",
    "report",
    "--help",
];

#[test]
fn results_that_cannot_be_written_are_an_error() {
    let dir = inputs();
    for args in PRINTING {
        let ran = Ran::from(command(dir.path(), args).stdout(full()).output().unwrap());
        ran.refused("error: cannot write to standard output: No space left");
    }
    let ran = Ran::from(command(dir.path(), "decode bus.vcd").stderr(full()).output().unwrap());
    assert_eq!((ran.status, ran.stdout.as_str()), (2, "w@0x6e ack 0x03 ack\nr@0x6e ack 0x60 nack\n"));
}

#[test]
fn a_closed_pipe_ends_the_output_quietly() {
    let dir = inputs();
    for args in PRINTING {
        let ran = Ran::from(command(dir.path(), args).stdout(closed_pipe()).output().unwrap()).passed();
        assert!(!ran.stderr.contains("pipe"), "{args}: {}", ran.stderr);
    }
    let mut run = command(dir.path(), "run lm1279::smoke --out o");
    assert!(run.stdout(closed_pipe()).stderr(closed_pipe()).status().unwrap().success());
    assert_eq!(names(&dir.path().join("o")), ["junit.xml", "report.html", "results.json"]);
}

#[test]
fn waves_that_cannot_be_written_never_cost_the_verdict() {
    let dir = inputs();
    let lost = "cannot write the waves in o/lm1269: File too large";
    for args in ["script --chip lm1269 nack.script --out o", "script --chip lm1269 nack.script --out o --waves"] {
        let ran = with_room_for(1, dir.path(), args);
        assert!(ran.status == 1 && ran.stderr.contains(lost) && ran.stderr.contains("NACK: no ack"), "{}", ran.stderr);
    }
    for (blocks, args) in [(1, "script --chip lm1269 read.script"), (100, "run lm1269::smoke")] {
        let ran = with_room_for(blocks, dir.path(), &format!("{args} --out o --waves"));
        assert!(ran.status == 2 && ran.stderr.contains(lost) && !ran.stdout.contains("FAIL"), "{}", ran.stderr);
    }
    assert_eq!(results(&dir.path().join("o"))["runs"][0]["passed"], true);
    assert_eq!(names(&dir.path().join("o/lm1269")), [""; 0]);

    let ran = neckboard(dir.path(), "script --chip lm1269 nack.script --out bus.vcd", "");
    assert!(ran.status == 1 && ran.stderr.contains("warning: cannot write the waves in bus.vcd/"), "{}", ran.stderr);
}

#[test]
fn a_file_that_cannot_be_written_stays_as_it_was() {
    let dir = tempdir().unwrap();
    neckboard(dir.path(), "run lm1269::smoke --waves", "").passed();
    let before = (names(&dir.path().join("out")), fs::read(dir.path().join("out/report.html")).unwrap());
    with_room_for(1, dir.path(), "report").refused("cannot write out/report.html: File too large");
    assert!(before == (names(&dir.path().join("out")), fs::read(dir.path().join("out/report.html")).unwrap()));

    let merged = with_room_for(100, dir.path(), "merge out --out merged");
    assert!(
        merged.status == 2 && merged.stderr.contains("cannot write merged/lm1269/smoke-1.vcd"),
        "{}",
        merged.stderr
    );
}

/// A regression that is ended with the test.
struct Endless(Child);

impl Drop for Endless {
    fn drop(&mut self) {
        self.0.kill().unwrap();
        self.0.wait().unwrap();
    }
}

#[test]
fn a_folder_has_one_run_at_a_time_and_the_next_clears_up_after_a_killed_one() {
    let dir = inputs();
    let design = dir.path().join("out/lm1229");
    neckboard(dir.path(), "run lm1279::smoke --out shard", "").passed();
    let mut first =
        Endless(command(dir.path(), "run lock_matrix --seeds 20 --wave-format fst --jobs 1").spawn().unwrap());
    let is_recording = || design.exists() && names(&design).iter().any(|name| name.ends_with(".part"));
    while !is_recording() {
        assert!(first.0.try_wait().unwrap().is_none());
        std::thread::sleep(std::time::Duration::from_millis(5));
    }
    Command::new("sh").args(["-c", &format!("kill -STOP {}", first.0.id())]).status().unwrap();
    for args in ["run lm1279::smoke", "report", "merge shard --out out", "script --chip lm1269 read.script"] {
        neckboard(dir.path(), args, "").refused("out is in use by another run");
    }
    drop(first);

    fs::create_dir(design.join(".wavesOfMine")).unwrap();
    fs::write(design.join(".wavesOfMine/notes"), "").unwrap();
    assert!(is_recording());
    neckboard(dir.path(), "run lm1279::smoke", "").passed();
    assert_eq!(names(&design), [".wavesOfMine"]);
}

#[test]
fn a_run_removes_what_its_scenario_left_and_nothing_else() {
    let dir = inputs();
    let design = dir.path().join("out/lm1269");
    neckboard(dir.path(), "run lm1269::smoke --seeds 2 --waves", "").passed();
    assert_eq!(neckboard(dir.path(), "script --chip lm1269 nack.script", "").status, 1);
    assert!(design.join("script-1.vcd").exists());
    for users in ["script-1.mine.vcd", "smoke-2.gtkw", "smoke-3.vcd"] {
        fs::write(design.join(users), "the user's").unwrap();
    }
    neckboard(dir.path(), "script --chip lm1269 read.script", "").passed();
    assert!(!design.join("script-1.vcd").exists() && design.join("smoke-1.vcd").exists());
    neckboard(dir.path(), "run lm1269::smoke", "").passed();
    assert_eq!(names(&design), ["script-1.mine.vcd", "smoke-2.gtkw", "smoke-3.vcd"]);
}

#[test]
fn a_merge_leaves_nothing_of_the_last_one() {
    let dir = tempdir().unwrap();
    let (merged, lcov) = (dir.path().join("merged"), dir.path().join("lcov.info"));
    neckboard(dir.path(), "run lm1269::smoke --waves", "").passed();
    neckboard(dir.path(), "merge out --out merged", "").passed();
    fs::write(merged.join("lcov.info"), "SF:rtl/a.sv\nend_of_record\n").unwrap();
    neckboard(dir.path(), "run lm1269::smoke", "").passed();
    neckboard(dir.path(), "merge out --out merged", "").passed();
    assert!(!merged.join("lcov.info").exists() && names(&merged.join("lm1269")).is_empty());

    fs::write(&lcov, "SF:src/main.rs\nend_of_record\n").unwrap();
    neckboard(dir.path(), "merge out --out .", "").passed();
    assert!(lcov.exists(), "another tool wrote that one");
}

#[test]
fn a_folders_name_cannot_break_the_save_file() {
    let (dir, out) = (inputs(), "a\"b\n[size] 1 1");
    assert!(command(dir.path(), "script --chip lm1269 read.script --waves --out").arg(out).status().unwrap().success());
    let save = fs::read_to_string(dir.path().join(out).join("lm1269/script-1.gtkw")).unwrap();
    for (line, extension) in save.lines().zip(["vcd", "gtkw"]) {
        assert!(line.ends_with(&format!("/a_b_[size] 1 1/lm1269/script-1.{extension}\"")), "{line}");
    }
}
