//! Builds and runs the bare C++ loop.

use super::recording::Recording;
use anyhow::{Context, Result, ensure};
use neckboard_bench::verilator_sys::Port;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// Each is tried, and the fastest is the yardstick.
const FLAGS: [&str; 3] = ["-O2", "-O3", "-O3 -march=native"];

pub struct Bare {
    pub flags: &'static str,
    program: PathBuf,
    changes: PathBuf,
    vcd: Option<PathBuf>,
}

fn output(command: &mut Command) -> Result<String> {
    let output = command.output().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed:\n{}", String::from_utf8_lossy(&output.stderr));
    Ok(String::from_utf8(output.stdout)?)
}

fn verilator() -> Command {
    Command::new(std::env::var_os("VERILATOR").unwrap_or_else(|| "verilator".into()))
}

impl Bare {
    /// The model, Verilator's runtime and the loop make one program-wide unit, with no assertions
    /// or random state, so that the compiler can do all it is able to. It has tracing only to write `vcd`.
    pub fn build_all(sources: &[String], recording: &Recording, vcd: Option<&Path>) -> Result<Vec<Self>> {
        let top = recording.top.name();
        let dir = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("bare-{top}{}", vcd.map_or("", |_| "-traced")));
        let (model, unit, changes) = (dir.join("model"), dir.join("all.cpp"), dir.join("changes"));
        let _ = fs::remove_dir_all(&model);
        fs::create_dir_all(&model)?;
        fs::write(&changes, Vec::from_iter(recording.changes.iter().flat_map(|value| value.to_ne_bytes())))?;
        let fastest =
            ["--cc", "-O3", "--x-assign", "fast", "--x-initial", "fast", "--no-assert", "--prefix", "Vbare", "--Mdir"];
        output(verilator().args(fastest).arg(&model).args(vcd.map(|_| "--trace")).args(sources))?;
        let include = Path::new(output(verilator().args(["--getenv", "VERILATOR_ROOT"]))?.trim()).join("include");

        let mut files: Vec<PathBuf> = model
            .read_dir()?
            .flatten()
            .map(|entry| entry.path())
            .filter(|path| path.extension().is_some_and(|found| found == "cpp"))
            .collect();
        files.sort();
        files.extend([include.join("verilated.cpp"), include.join("verilated_threads.cpp")]);
        // First, since it specialises templates that the model uses.
        files.splice(0..0, vcd.map(|_| include.join("verilated_vcd_c.cpp")));
        let list = |ports: &[&Port]| ports.iter().map(|port| format!(" X({})", port.name)).collect::<String>();
        let mut source = format!(
            "#define VL_TIME_CONTEXT\n#define INPUTS{}\n#define OUTPUTS{}\n",
            list(&recording.inputs),
            list(&recording.outputs)
        );
        for (index, (pin, half)) in recording.clocks.iter().enumerate() {
            source += &format!("#define CLOCK_{index} {}\n#define HALF_{index} {half}\n", pin.name);
        }
        source += vcd.map_or("", |_| "#define TRACED\n");
        for file in files {
            source += &fs::read_to_string(file)?;
        }
        source += include_str!("bare.cpp");

        let builds: Vec<Self> = FLAGS
            .into_iter()
            .map(|flags| Self {
                flags,
                program: dir.join(format!("bare{}", flags.replace(' ', ""))),
                changes: changes.clone(),
                vcd: vcd.map(PathBuf::from),
            })
            .collect();
        if fs::read_to_string(&unit).ok().as_ref() != Some(&source) {
            builds.iter().for_each(|build| drop(fs::remove_file(&build.program)));
            fs::write(&unit, source)?;
        }
        let compile = |build: &Self| {
            let mut compiler = Command::new("c++");
            compiler
                .args(build.flags.split(' '))
                .args(["-std=c++17", "-w", "-fwhole-program", "-pthread", "-o"])
                .args([&build.program, &unit]);
            output(
                compiler
                    .args([&model, &include, &include.join("vltstd")].iter().flat_map(|dir| [Path::new("-I"), dir])),
            )
        };
        std::thread::scope(|scope| {
            let compilers: Vec<_> = builds
                .iter()
                .filter(|build| !build.program.exists())
                .map(|build| scope.spawn(|| compile(build)))
                .collect();
            compilers.into_iter().try_for_each(|compiler| compiler.join().expect("it only runs a command").map(drop))
        })?;
        Ok(builds)
    }

    /// Returns the seconds that its loop took.
    pub fn run(&self, recording: &Recording) -> Result<f64> {
        let printed =
            output(Command::new(&self.program).arg(&self.changes).arg(recording.cycles.to_string()).args(&self.vcd))?;
        let (seconds, outputs) = printed.split_once(' ').context("the bare loop printed no outputs")?;
        let outputs = outputs.split(' ').map(str::parse).collect::<Result<Vec<u64>, _>>()?;
        ensure!(outputs == recording.final_outputs, "the bare loop ended with other outputs than the bench");
        Ok(seconds.parse()?)
    }
}
