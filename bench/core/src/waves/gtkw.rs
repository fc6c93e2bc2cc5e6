//! The GTKWave save file: signals in groups, and a marker on the failure.

use crate::kernel::{Probe, ProbeKind};
use std::io;
use std::path::Path;
use vcd::ScopeItem;
use verilator_sys::{Direction, Top};

// GTKWave's trace flags, in hexadecimal.
const HEX: &str = "@22";
const BINARY: &str = "@28";
const ANALOG: &str = "@c8420";
const ANALOG_EXTENSION: &str = "@20000";
const OPEN_GROUP: &str = "@800200";
const CLOSED_GROUP: &str = "@c00200";
const OPEN_GROUP_END: &str = "@1000200";
const CLOSED_GROUP_END: &str = "@1401200";

/// What to show first. Times are in picoseconds.
pub struct View {
    pub from: u64,
    pub to: u64,
    /// When the failure happened, and its message.
    pub failure: Option<(u64, String)>,
}

pub fn save_file(
    vcd: &Path,
    save: &Path,
    header: &vcd::Header,
    top: &Top,
    probes: &[Probe],
    view: View,
) -> io::Result<String> {
    // GTKWave has about 900 pixels for waves, and at zoom z shows 2^-z time steps in 200 of them.
    let zoom = -((view.to - view.from).max(5) as f64 / 4.5).log2();
    let marker = view.failure.as_ref().map_or(-1, |(time, _)| *time as i64);
    let mut lines = vec![
        // From these two GTKWave finds the dump again after both have moved.
        format!("[dumpfile] {}", quoted(vcd)?),
        format!("[savefile] {}", quoted(save)?),
        format!("[timestart] {}", view.from),
        "[size] 1560 900".into(),
        format!("*{zoom:.6} {marker}{}", " -1".repeat(26)),
        "[treeopen] TOP.".into(),
        "[sst_width] 200".into(),
        "[signals_width] 330".into(),
        "[sst_expanded] 1".into(),
    ];

    let pin = |name: &str| header.find_var(&["TOP", name]).map(|var| rtl_trace("TOP", var)).unwrap_or_default();
    let probes_of = |scope: &str| -> Vec<String> {
        probes.iter().filter(|probe| probe.scope == scope).flat_map(probe_trace).collect()
    };
    let with_model = |name: &str| -> Vec<String> {
        let expected = probes.iter().filter(|probe| probe.scope == "model" && probe.name == name);
        pin(name)
            .into_iter()
            .chain(expected.flat_map(|probe| aliased(probe_trace(probe), &format!("model {name}"))))
            .collect()
    };
    let names =
        |direction: Direction| top.ports().iter().filter(move |port| port.direction == direction).map(|port| port.name);

    let message = view.failure.as_ref().map_or("", |(_, message)| message);
    let is_named = |name: &&str| message.split(|c: char| !c.is_alphanumeric() && c != '_').any(|word| word == *name);
    let suspects = names(Direction::Output).chain(names(Direction::Input)).filter(is_named).flat_map(with_model);
    lines.extend(group("Verdict", true, probes_of("bench").into_iter().chain(suspects).collect()));

    let mut scopes: Vec<&str> =
        probes.iter().map(|probe| probe.scope).filter(|scope| !["bench", "model"].contains(scope)).collect();
    scopes.sort_unstable();
    scopes.dedup();
    for scope in scopes {
        lines.extend(group(scope, true, probes_of(scope)));
    }
    lines.extend(group("Inputs", true, names(Direction::Input).flat_map(pin).collect()));
    lines.extend(group("Outputs and model", true, names(Direction::Output).flat_map(with_model).collect()));
    lines.extend(group(
        "RTL state",
        false,
        header.find_scope(&["TOP"]).map(|scope| state("TOP", scope)).unwrap_or_default(),
    ));
    Ok(lines.join("\n") + "\n")
}

/// The format has no escapes. A folder that it cannot hold gets another name, as if the files had moved since.
fn quoted(path: &Path) -> io::Result<String> {
    let path = std::path::absolute(path)?;
    let [folder, name] = [path.parent().map(Path::as_os_str), path.file_name()].map(Option::unwrap_or_default);
    let folder = folder.to_string_lossy().replace(|c: char| c == '"' || c.is_control(), "_");
    Ok(format!("\"{}\"", Path::new(&folder).join(name).display()))
}

fn group(title: &str, open: bool, traces: Vec<String>) -> Vec<String> {
    if traces.is_empty() {
        return traces;
    }
    let (start, end) = if open { (OPEN_GROUP, OPEN_GROUP_END) } else { (CLOSED_GROUP, CLOSED_GROUP_END) };
    [vec![start.into(), format!("-{title}")], traces, vec![end.into(), format!("-{title}")]].concat()
}

fn aliased(mut trace: Vec<String>, alias: &str) -> Vec<String> {
    trace[1] = format!("+{{{alias}}} {}", trace[1]);
    trace
}

fn rtl_trace(path: &str, var: &vcd::Var) -> Vec<String> {
    let range = var.index.map(|index| index.to_string()).unwrap_or_default();
    vec![if var.size > 3 { HEX } else { BINARY }.into(), format!("{path}.{}{range}", var.reference)]
}

fn probe_trace(probe: &Probe) -> Vec<String> {
    let name = format!("{}.{}", probe.scope, probe.name);
    match probe.kind {
        ProbeKind::Bits(1) | ProbeKind::Text => vec![BINARY.into(), name],
        ProbeKind::Bits(width) => vec![if width > 3 { HEX } else { BINARY }.into(), format!("{name}[{}:0]", width - 1)],
        ProbeKind::Real => vec![ANALOG.into(), name, ANALOG_EXTENSION.into(), "-".into(), "-".into()],
    }
}

/// Every register below `scope`, by the `_q` convention.
fn state(path: &str, scope: &vcd::Scope) -> Vec<String> {
    scope
        .items
        .iter()
        .flat_map(|item| match item {
            ScopeItem::Scope(inner) => state(&format!("{path}.{}", inner.identifier), inner),
            ScopeItem::Var(var) if var.reference.ends_with("_q") => rtl_trace(path, var),
            _ => Vec::new(),
        })
        .collect()
}
