//! The text of a new project's files.

mod build_script;
mod manifest;
mod names;
mod scenario;

pub use names::build_name;

use crate::bench::Bench;
use crate::guess::Wiring;
use crate::sources::Source;
use std::path::Path;
use verilator_sys::Summary;

const LEAST_WIDTH: usize = 120;

pub struct Project<'a> {
    pub dir: &'a Path,
    pub top: &'a str,
    pub bench: &'a Bench,
    pub sources: &'a [Source],
    pub summary: &'a Summary,
    pub wiring: &'a Wiring<'a>,
    pub may_have_latches: bool,
}

impl Project<'_> {
    pub fn files(&self) -> Vec<(&'static str, String)> {
        let ((build, list), main) = (build_script::text(self), self.main());
        // rustfmt wants a little room to leave a line whole.
        let width = build.lines().chain(main.lines()).map(|line| line.len() + 4).fold(LEAST_WIDTH, usize::max);
        let mut files = vec![
            ("Cargo.toml", manifest::text(self)),
            ("build.rs", build),
            ("src/main.rs", main),
            ("rustfmt.toml", format!("max_width = {width}\nuse_small_heuristics = \"Max\"\n")),
            (".gitignore", "/target\n/out\n".into()),
        ];
        files.extend(list.map(|list| (build_script::LIST, list)));
        files
    }

    fn main(&self) -> String {
        let (design, scenario) = (names::type_name(self.top), scenario::choose(self));
        let body: String = scenario.lines.iter().map(|line| format!("    {line}\n")).collect();
        let env = if body.contains("env.") { "env" } else { "_env" };
        format!(
            "use neckboard_bench::prelude::*;

design!({design} = {:?}{});

/// {}
#[scenario]
async fn {}({env}: &Env<{design}>) -> Result<()> {{
{body}}}

neckboard_bench::main!();
",
            build_name(self.top),
            self.clocks_and_resets(),
            scenario.claim,
            scenario.name,
        )
    }

    fn clocks_and_resets(&self) -> String {
        let resets_of = |clock: Option<usize>| -> String {
            let resets = self.wiring.resets.iter().filter(|reset| reset.clock == clock);
            resets.map(|reset| format!(", reset: {} {}", reset.port.field, reset.level())).collect()
        };
        let mut items = resets_of(None);
        for (at, clock) in self.wiring.clocks.iter().enumerate() {
            items += &format!(", clock: {} at mhz({}){}", clock.port.field, clock.mhz, resets_of(Some(at)));
        }
        items
    }
}
