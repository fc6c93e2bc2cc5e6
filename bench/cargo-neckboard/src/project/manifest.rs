//! `Cargo.toml`.

use super::{Project, names};
use crate::bench::Bench;
use crate::paths;

const UNOPTIMISED: [&str; 11] = [
    "clap_builder",
    "console",
    "encoding_rs",
    "indicatif",
    "neckboard-core",
    "proptest",
    "quick-xml",
    "regex-syntax",
    "rustix",
    "serde_core",
    "serde_json",
];

pub fn text(project: &Project<'_>) -> String {
    let place = |below: Option<&str>| match project.bench {
        Bench::Folder(folder) => {
            let folder = below.map_or(folder.clone(), |below| folder.join(below));
            format!("path = {}", quoted(&paths::from_dir(project.dir, &folder)))
        }
        Bench::Git(url) => format!("git = {}", quoted(url)),
        Bench::Version => format!("version = {}", quoted(env!("CARGO_PKG_VERSION"))),
    };
    format!(
        r#"[package]
name = "{}"
version = "0.1.0"
edition = "2024"
publish = false

[dependencies]
# Each agent is a feature. To switch them on, add `features = ["i2c", "video"]`.
neckboard-bench = {{ {}, default-features = false }}

[build-dependencies]
verilator-sys = {{ {}, features = ["build"] }}

# Unoptimised, a simulation is ten times slower.
[profile.dev]
opt-level = 2
debug = false

[profile.dev.build-override]
opt-level = 0

# A library is quickest to build in one piece.
[profile.dev.package."*"]
codegen-units = 1
incremental = false

# These do not run while it simulates, and would slow the first build.
[profile.dev.package]
{}
[workspace]
"#,
        names::package_name(project.top),
        place(None),
        place(Some("verilator-sys")),
        UNOPTIMISED.map(|package| format!("{package}.opt-level = 0\n")).concat(),
    )
}

/// TOML's escapes differ from Rust's.
fn quoted(text: &str) -> String {
    let escape = |letter: char| match letter {
        '"' | '\\' => format!("\\{letter}"),
        _ if letter.is_control() => format!("\\u{:04X}", u32::from(letter)),
        _ => letter.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

#[test]
fn text_stays_text() {
    assert_eq!(quoted("a\"b\\c\né"), r#""a\"b\\c\u000Aé""#);
}
