//! A mistake in a bench gives a compile error that points at it.

use crate::assert_contains;
use std::process::Command;

const HEAD: &str = "use neckboard_bench::prelude::*;\n";
const DESIGN: &str = "design!(Mealy = \"mealy\", clock: clk at mhz(100), reset: rst high);\n";

/// Compiles `code`, in which `»` marks where the first error must point, and checks what that says.
#[track_caller]
fn refused(code: &str, message: &str) {
    let deps = std::env::current_exe().unwrap().parent().unwrap().to_owned();
    let is_bench = |name: &str| name.starts_with("libneckboard_bench-") && name.ends_with(".rlib");
    let libraries = deps.read_dir().unwrap().flatten().filter(|file| is_bench(&file.file_name().to_string_lossy()));
    let library = libraries.max_by_key(|file| file.metadata().unwrap().modified().unwrap()).unwrap().path();

    let (dir, source) = (tempfile::tempdir().unwrap(), format!("{HEAD}{code}"));
    std::fs::write(dir.path().join("bench.rs"), source.replace('»', "")).unwrap();
    let output = Command::new(std::env::var_os("RUSTC").unwrap_or("rustc".into()))
        .args([
            "bench.rs",
            "--edition=2024",
            "--crate-type=lib",
            "--emit=metadata",
            "--error-format=short",
            "-Awarnings",
            "-L",
        ])
        .arg(&deps)
        .arg(format!("--extern=neckboard_bench={}", library.display()))
        .envs([("OUT_DIR", env!("OUT_DIR")), ("CARGO_PKG_NAME", "bench")])
        .current_dir(dir.path())
        .output()
        .unwrap();
    let (before, said) = (source.split('»').next().unwrap(), String::from_utf8(output.stderr).unwrap());
    let place =
        format!("bench.rs:{}:{}: error", before.split('\n').count(), before.rsplit('\n').next().unwrap().len() + 1);
    assert!(said.starts_with(&place), "{said}\ndoes not start with {place}, for {code}");
    assert_contains(said.lines().next().unwrap(), message);
}

#[test]
fn in_a_design() {
    refused("design!(D = »\"mealey\");", "verilates no top of this name; it has [adder, ");
    refused("design!(D = \"mealy\", clock: »clock at mhz(1));", "no field `clock`");
    refused("design!(D = \"mealy\", clock: clk at mhz(1), reset: »word_i low);", "no field `word_i`");
    refused("design!(D = \"mealy\", clock: clk at mhz(1), reset: rst »active);", "expected `low` or `high`");
    refused("design!(D = \"mealy\", »clk: clk at mhz(1));", "expected `clock` or `reset`");
    refused("design!(D = \"mealy\", clock: clk at »1e6);", "mismatched types");
    refused("design!(»D = \"mealy\", reset: rst high);", "this top has a clock");
}

#[test]
fn in_a_scenario() {
    let scenario = |code: &str, message| refused(&format!("{DESIGN}{code}"), message);
    scenario("#[scenario] »fn s(_: &Env<Mealy>) -> Result<()> { Ok(()) }", "a scenario is an `async fn`");
    scenario("#[scenario] async fn »s(_: &Env<Mealy>) {}", "returns `Result<()>`");
    scenario("#[scenario] async fn s(_: &Env<Mealy>) »-> Result<u8> { Ok(1) }", "Result<(), ");
    scenario("#[scenario] async fn s(»_: Env<Mealy>) -> Result<()> { Ok(()) }", "`env: &Env<YourDesign>`");
    scenario("#[scenario] async fn s(_: &Env<Mealy>, _: »u8) -> Result<()> { Ok(()) }", "give this argument values");
    scenario("#[scenario(»case(a = 1))] async fn s(_: &Env<Mealy>, _: u8) -> Result<()> { Ok(()) }", "expected cases");
    scenario(
        "#[scenario(cases(a = »\"1\"))] async fn s(_: &Env<Mealy>, _: u8) -> Result<()> { Ok(()) }",
        "mismatched types",
    );
    scenario(
        "#[scenario] async fn s(e: &Env<Mealy>) -> Result<()> { e.pins.pressed.»set(true); Ok(()) }",
        "no method named `set`",
    );
}

#[test]
fn in_a_step_or_a_wiring() {
    refused("#[step] enum S { A(#[values(»0..5_u16)] u8) }", "type mismatch");
    let model = "struct M; struct P { a: bool }\nimpl neckboard_bench::model::Model for M { type Inputs = P; type Outputs = P; fn cycle(&mut self, _: u64, _: &P) -> P { P { a: true } } }\n";
    refused(
        &format!("{DESIGN}{model}wiring!(PinsOf<Mealy> => M, inputs {{ a: »pres }} outputs {{ a: held }});"),
        "no field `pres`",
    );
    refused(
        &format!("{DESIGN}{model}wiring!(PinsOf<Mealy> => M, inputs {{ »b: press }} outputs {{ a: held }});"),
        "no field named `b`",
    );
}

#[test]
fn forcing_what_verilator_cannot_force() {
    let design = "design!(D = \"inside\", clock: clk at mhz(1));\n";
    refused(&format!("{design}fn f(p: PinsOf<D>) {{ p.inside.total.»force(1) }}"), "no method named `force`");
}
