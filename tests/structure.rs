//! The project's shape: what may depend on what, and a manual that matches the code.

use std::collections::{BTreeMap, BTreeSet};
use std::fs::read_to_string;
use std::path::{Path, PathBuf};

fn files(dir: impl AsRef<Path>, extension: &str) -> Vec<PathBuf> {
    let entries = dir.as_ref().read_dir().unwrap().map(|entry| entry.unwrap().path());
    let entries = entries.filter(|path| !path.ends_with("target"));
    let found = entries.flat_map(|path| if path.is_dir() { files(&path, extension) } else { vec![path] });
    found.filter(|path| path.extension().is_some_and(|found| found == extension)).collect()
}

#[test]
fn the_bench_knows_no_chip_and_no_model() {
    for file in files("bench", "rs").into_iter().chain(files("bench", "toml")) {
        let text = read_to_string(&file).unwrap().to_lowercase();
        for word in ["lm12", "stv92", "neckboard_models", "neckboard-models"] {
            assert!(!text.contains(word), "{} names {word}", file.display());
        }
    }
}

#[test]
fn the_models_know_no_simulator() {
    assert!(!read_to_string("models/Cargo.toml").unwrap().contains("dependencies"));
    for file in files("models/src", "rs") {
        assert!(!read_to_string(&file).unwrap().contains("async "), "{} is async", file.display());
    }
}

/// The paths that follow `prefix` in `code`, with one level of braces opened.
fn paths_after<'a>(code: &'a str, prefix: &str) -> Vec<Vec<&'a str>> {
    let path = |text: &'a str| -> Vec<&'a str> {
        text.trim().split(|c: char| !c.is_alphanumeric() && !"_:".contains(c)).next().unwrap().split("::").collect()
    };
    let uses = code.split(prefix).skip(1);
    uses.flat_map(|rest| match rest.strip_prefix('{') {
        Some(list) => list.split(';').next().unwrap().split(',').map(path).collect(),
        None => vec![path(rest)],
    })
    .collect()
}

/// For each module, the siblings that it or its children name.
fn sibling_imports(root: &str) -> BTreeMap<String, BTreeSet<String>> {
    let module_of = |file: &Path| {
        file.strip_prefix(root)
            .unwrap()
            .with_extension("")
            .iter()
            .map(|part| part.to_str().unwrap().to_owned())
            .filter(|part| !["mod", "lib", "main"].contains(&part.as_str()))
            .collect::<Vec<_>>()
    };
    let modules: BTreeSet<Vec<String>> = files(root, "rs").iter().map(|file| module_of(file)).collect();
    let mut imports: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    for file in files(root, "rs") {
        let (from, text) = (module_of(&file), read_to_string(&file).unwrap());
        let code: String = text
            .split("#[cfg(test)]\nmod tests {")
            .next()
            .unwrap()
            .lines()
            .filter(|line| !line.trim().starts_with("//"))
            .collect();
        for (prefix, base) in [("crate::", &from[..0]), ("super::", &from[..from.len().saturating_sub(1)])] {
            for path in paths_after(&code, prefix) {
                let to: Vec<String> = base.iter().cloned().chain(path.into_iter().map(str::to_owned)).collect();
                let depth = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
                if depth < from.len() && depth < to.len() && modules.contains(&to[..=depth]) {
                    imports.entry(from[..=depth].join("::")).or_default().insert(to[..=depth].join("::"));
                }
            }
        }
    }
    imports
}

#[test]
fn no_modules_import_each_other_in_a_circle() {
    for root in [
        "bench/src",
        "bench/core/src",
        "bench/kernel/src",
        "bench/i2c/src",
        "bench/verilator-sys/src",
        "models/src",
        "scenarios",
    ] {
        let mut imports = sibling_imports(root);
        assert!(!imports.is_empty());
        // Whatever is on no circle can be peeled off, from either end.
        loop {
            let left = imports.clone();
            imports.retain(|module, targets| {
                targets.iter().any(|target| left.contains_key(target))
                    && left.values().any(|targets| targets.contains(module))
            });
            if imports.len() == left.len() {
                break;
            }
        }
        assert!(imports.is_empty(), "{root} has a circle among {imports:#?}");
    }
}

#[test]
fn the_code_in_the_tutorials_is_the_examples() {
    let squeeze = |text: &str| text.split_whitespace().collect::<String>();
    let sources = files("examples", "rs").into_iter().chain(files("examples", "sv"));
    let examples: String = sources.map(|file| squeeze(&read_to_string(file).unwrap())).collect();
    for page in ["README.md", "docs/own-rtl.md", "docs/i2c.md"] {
        let text = read_to_string(page).unwrap().replace("```systemverilog", "```rust").replace("rust,ignore", "rust");
        // The README's other code is a doctest.
        let text = text.split("## The five chips").next().unwrap();
        let blocks: Vec<&str> = text.split("```rust").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
        assert!(!blocks.is_empty());
        for block in blocks {
            assert!(examples.contains(&squeeze(block)), "{page} has what no example has:{block}");
        }
    }
}

#[test]
fn the_first_bench_has_at_most_15_lines_of_rust() {
    let lines: usize =
        files("examples/counter", "rs").iter().map(|file| read_to_string(file).unwrap().lines().count()).sum();
    assert!((1..=15).contains(&lines), "{lines}");
}

/// The crates of this project that a manifest depends on, other than for tests.
fn own_dependencies(dir: &Path) -> Vec<String> {
    let manifest = read_to_string(dir.join("Cargo.toml")).unwrap();
    let table = manifest.split("[dependencies]").nth(1).unwrap_or_default().split("\n[").next().unwrap();
    let names = table.lines().filter_map(|line| line.split([' ', '.']).next());
    names.filter(|name| name.starts_with("neckboard") || *name == "verilator-sys").map(str::to_owned).collect()
}

fn agents() -> Vec<PathBuf> {
    let crates = Path::new("bench").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let is_agent = |dir: &PathBuf| {
        !["core", "kernel", "macros", "verilator-sys", "cargo-neckboard"].iter().any(|name| dir.ends_with(name))
    };
    crates.filter(|dir| dir.join("Cargo.toml").exists()).filter(is_agent).collect()
}

#[test]
fn each_layer_uses_only_those_below_it() {
    assert_eq!(own_dependencies("bench/verilator-sys".as_ref()), [""; 0]);
    assert_eq!(own_dependencies("bench/kernel".as_ref()), ["verilator-sys"]);
    assert_eq!(own_dependencies("bench/core".as_ref()), ["neckboard-kernel", "verilator-sys"]);
    assert!(agents().len() >= 2);
    for agent in agents() {
        assert_eq!(own_dependencies(&agent), ["neckboard-core", "verilator-sys"], "{}", agent.display());
    }
}

fn files_below_the_agents() -> impl Iterator<Item = PathBuf> {
    ["bench/core", "bench/kernel", "bench/verilator-sys"].into_iter().flat_map(|dir| files(dir, "rs"))
}

#[test]
fn the_core_knows_no_protocol() {
    for file in files_below_the_agents() {
        let text = read_to_string(&file).unwrap().to_lowercase();
        let words: BTreeSet<&str> = text.split(|c: char| !c.is_alphanumeric()).collect();
        for word in ["i2c", "i²c", "scl", "sda", "nack", "video", "hsync", "axi", "apb", "wishbone", "uart"] {
            assert!(!words.contains(word), "{} names {word}", file.display());
        }
    }
}

#[test]
fn agents_use_nothing_that_is_hidden_from_users() {
    let mut hidden = BTreeSet::new();
    for file in files_below_the_agents() {
        let text = read_to_string(&file).unwrap();
        let items =
            text.split("#[doc(hidden)]").skip(1).filter_map(|rest| rest.lines().find(|line| line.contains("pub ")));
        let names = items.filter_map(|item| item.split("fn ").nth(1)?.split(['(', '<']).next());
        hidden.extend(names.map(str::to_owned));
    }
    assert!(hidden.contains("description"));
    // These are also the names of documented items.
    hidden.retain(|name| !["new", "input", "output", "bits", "real", "memory", "peek", "run"].contains(&&**name));
    for file in agents().iter().flat_map(|agent| files(agent.join("src"), "rs")) {
        let text = read_to_string(&file).unwrap();
        for name in
            hidden.iter().map(|name| format!(".{name}(")).chain(["Dut".into(), ".word)".into(), ".shift;".into()])
        {
            assert!(!text.contains(&name), "{} uses {name}", file.display());
        }
    }
}

#[test]
fn a_module_with_a_folder_is_its_mod_rs() {
    for file in ["bench", "examples", "models", "scenarios", "tests"].iter().flat_map(|dir| files(dir, "rs")) {
        let folder = file.with_extension("");
        assert!(!folder.is_dir() || files(folder, "rs").is_empty(), "{} stands beside its folder", file.display());
    }
}

#[test]
fn the_manuals_links_lead_somewhere() {
    for page in files("docs", "md").into_iter().chain(["README.md".into()]) {
        let text = read_to_string(&page).unwrap();
        for link in text
            .split("](")
            .skip(1)
            .map(|rest| rest.split([')', '#']).next().unwrap())
            .filter(|link| !link.starts_with("https:"))
        {
            assert!(page.parent().unwrap().join(link).exists(), "{} links to {link}", page.display());
        }
    }
}
