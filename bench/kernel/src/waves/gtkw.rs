//! The GTKWave save file: signals in groups, states by name, and a marker on the failure.

use super::header::{Kind, Variable};
use super::layout::Layout;
use crate::output::Draft;
use crate::paths::{file_name, with_suffix};
use std::collections::{HashMap, HashSet};
use std::io;
use std::path::{Path, PathBuf};
use verilator_sys::{Direction, Port, Shape};

// GTKWave's trace flags, in hexadecimal.
const HEX: &str = "@22";
const BINARY: &str = "@28";
const TRANSLATED: &str = "@2028";
const ANALOG: &str = "@c8420";
const ANALOG_EXTENSION: &str = "@20000";
const OPEN_GROUP: &str = "@800200";
const CLOSED_GROUP: &str = "@c00200";
const OPEN_GROUP_END: &str = "@1000200";
const CLOSED_GROUP_END: &str = "@1401200";

/// GTKWave's limit on files of names.
const MOST_FILTERS: usize = 128;
/// A group of states that is longer than this starts closed.
const MOST_OPEN: usize = 8;

struct Traces<'a> {
    layout: &'a Layout<'a>,
    /// For each net that is an enum, the line that names its file of states.
    filters: HashMap<&'a str, String>,
}

/// Writes it, and a file for each enum. Returns its path.
pub fn save(layout: &Layout<'_>, stem: &Path, waves: &Path) -> io::Result<PathBuf> {
    let view = layout.view;
    // GTKWave has about 900 pixels for waves, and at zoom z shows 2^-z time steps in 200 of them.
    let zoom = -((view.to - view.from).max(5) as f64 / 4.5).log2();
    let marker = view.failure.as_ref().map_or(-1, |(time, _)| *time as i64);
    let mut lines = vec![
        // From these two GTKWave finds the other files again after all have moved.
        format!("[dumpfile] \"{}\"", absolute(waves)?),
        format!("[savefile] \"{}\"", absolute(&with_suffix(stem, ".gtkw"))?),
        format!("[timestart] {}", view.from),
        "[size] 1560 900".into(),
        format!("*{zoom:.6} {marker}{}", " -1".repeat(26)),
        "[treeopen] TOP.".into(),
        "[sst_width] 200".into(),
        "[signals_width] 330".into(),
        "[sst_expanded] 1".into(),
    ];
    lines.extend(Traces { layout, filters: write_filters(layout, stem)? }.groups());
    Draft::of_run(stem, ".gtkw")?.finish_with((lines.join("\n") + "\n").as_bytes())
}

/// The format has no escapes. A folder that it cannot hold gets another name, as if the files had moved since.
fn absolute(path: &Path) -> io::Result<String> {
    let path = std::path::absolute(path)?;
    let [folder, name] = [path.parent().map(Path::as_os_str), path.file_name()].map(Option::unwrap_or_default);
    let folder = folder.to_string_lossy().replace(|c: char| c == '"' || c.is_control(), "_");
    Ok(Path::new(&folder).join(name).display().to_string())
}

/// The trace has `TOP` before a shape's paths, and may have a wrapper.
fn is_of(shape: &Shape, path: &str) -> bool {
    path.match_indices('.').take(2).any(|(dot, _)| shape.paths.contains(&&path[dot + 1..]))
}

fn write_filters<'a>(layout: &Layout<'a>, stem: &Path) -> io::Result<HashMap<&'a str, String>> {
    let enums = layout.top.description().shapes.iter().filter(|shape| !shape.states.is_empty());
    let (mut filters, paths) = (HashMap::new(), layout.rtl.iter().map(Variable::path).collect::<Vec<_>>());
    for (number, shape) in (1..=MOST_FILTERS).zip(enums) {
        let variables: Vec<_> = layout.rtl.iter().zip(&paths).filter(|(_, path)| is_of(shape, path)).collect();
        let Some((Variable { width, .. }, _)) = variables.first() else { continue };
        let width = *width as usize;
        let names: String = shape.states.iter().map(|(value, name)| format!("{value:0width$b} {name}\n")).collect();
        let file =
            Draft::of_run(stem, &format!(".{number}.{}.txt", file_name(shape.name)))?.finish_with(names.as_bytes())?;
        let line = format!("^{number} {}", absolute(&file)?);
        filters.extend(variables.iter().map(|(variable, _)| (variable.code.as_str(), line.clone())));
    }
    Ok(filters)
}

fn group(title: &str, open: bool, traces: impl IntoIterator<Item = String>) -> Vec<String> {
    let traces: Vec<String> = traces.into_iter().collect();
    if traces.is_empty() {
        return traces;
    }
    let (start, end) = if open { (OPEN_GROUP, OPEN_GROUP_END) } else { (CLOSED_GROUP, CLOSED_GROUP_END) };
    let title = format!("-{}", title.replace(char::is_control, " "));
    [vec![start.into(), title.clone()], traces, vec![end.into(), title]].concat()
}

impl Traces<'_> {
    fn trace(&self, variable: &Variable, alias: Option<&str>) -> String {
        let alias = alias.map(|alias| format!("+{{{alias}}} ")).unwrap_or_default();
        let name = format!("{alias}{}{}", variable.path(), variable.range);
        match (variable.kind, self.filters.get(variable.code.as_str())) {
            (Kind::Real, _) => format!("{ANALOG}\n{name}\n{ANALOG_EXTENSION}\n-\n-"),
            (_, Some(filter)) => format!("{TRANSLATED}\n{filter}\n{name}"),
            _ => format!("{}\n{name}", if variable.width > 3 { HEX } else { BINARY }),
        }
    }

    /// A pin, and its model below it.
    fn pin(&self, port: &Port) -> Vec<String> {
        let is_it = |variable: &&Variable| match &variable.scopes[..] {
            [_] => variable.name == port.name,
            [_, structure, ..] => structure == port.name && structure != self.layout.top.name(),
            [] => false,
        };
        let own = self.layout.rtl.iter().filter(is_it).map(|variable| self.trace(variable, None));
        let model = self
            .layout
            .model_of(port)
            .map(|(_, probe)| self.trace(&probe.variable, Some(&format!("model {}", port.name))));
        own.chain(model).collect()
    }

    fn pins(&self, ports: impl IntoIterator<Item = &'static Port>) -> Vec<String> {
        ports.into_iter().flat_map(|port| self.pin(port)).collect()
    }

    fn probes(&self, scope: &str) -> Vec<String> {
        self.layout.probes_of(scope).map(|(_, probe)| self.trace(&probe.variable, None)).collect()
    }

    fn groups(&self) -> Vec<String> {
        let layout = self.layout;
        let mut lines = group("Verdict", true, [self.probes("bench"), self.pins(layout.suspects())].concat());
        for name in layout.groups() {
            lines.extend(group(name, true, [self.probes(name), self.pins(layout.pins_of(name))].concat()));
        }
        let mut seen = HashSet::new();
        let is_state = |variable: &&Variable| self.filters.contains_key(variable.code.as_str());
        let states: Vec<_> =
            layout.rtl.iter().filter(is_state).filter(|variable| seen.insert(&variable.code)).collect();
        let short =
            |variable: &Variable| format!("{}.{}", variable.scopes.last().map_or("", String::as_str), variable.name);
        let states_open = states.len() <= MOST_OPEN;
        lines.extend(group(
            "States",
            states_open,
            states.into_iter().map(|state| self.trace(state, Some(&short(state)))),
        ));
        lines.extend(self.structs());
        lines.extend(group("Registers, as the bench predicts them", false, self.probes("registers")));
        lines.extend(self.clocks());
        let flops = layout.rtl.iter().filter(|variable| variable.name.ends_with("_q"));
        lines.extend(group("RTL state", false, flops.map(|variable| self.trace(variable, None))));
        lines
    }

    /// A group of fields for each struct, less those that only pass another on.
    fn structs(&self) -> Vec<String> {
        let shapes = self.layout.top.description().shapes.iter().filter(|shape| shape.states.is_empty());
        let scopes = self.layout.rtl.chunk_by(|one, next| one.scopes == next.scopes);
        let mut seen = HashSet::new();
        scopes
            .filter(|fields| shapes.clone().any(|shape| is_of(shape, &fields[0].scopes.join("."))))
            .filter(|fields| seen.insert(fields.iter().map(|field| &field.code).collect::<Vec<_>>()))
            .flat_map(|fields| {
                let title = format!("Fields of {}", fields[0].scopes[fields[0].scopes.len().min(3) - 1..].join("."));
                group(&title, false, fields.iter().map(|field| self.trace(field, None)))
            })
            .collect()
    }

    fn clocks(&self) -> Vec<String> {
        let (layout, clocks) = (self.layout, &self.layout.view.clocks);
        let on = |clock: Option<usize>, direction| {
            let is_clock = |port| clocks.iter().any(|on| on.clock == Some(port));
            let ports = layout.top.ports().iter().filter(move |port| port.direction == direction && !is_clock(port));
            self.pins(ports.filter(move |port| layout.clock_of(port) == clock))
        };
        if let [only] = &clocks[..] {
            let inputs = [self.pins(only.clock), on(Some(0), Direction::Input)].concat();
            return [group("Inputs", true, inputs), group("Outputs and model", true, on(Some(0), Direction::Output))]
                .concat();
        }
        let titled = clocks.iter().enumerate().map(|(index, on)| {
            (on.clock.map_or("No clock".into(), |clock| format!("Clock {}", clock.name)), Some(index), on.clock)
        });
        let groups = titled.chain([("Other pins".into(), None, None)]).flat_map(|(title, index, clock)| {
            group(&title, true, [self.pins(clock), on(index, Direction::Input), on(index, Direction::Output)].concat())
        });
        groups.collect()
    }
}
