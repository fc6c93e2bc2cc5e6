//! The first scenario: the strongest check that the design's structure makes certain.

use super::Project;
use verilator_sys::PortSummary;

pub struct Scenario {
    pub name: &'static str,
    /// Its doc comment.
    pub claim: String,
    pub lines: Vec<String>,
}

/// A port, or the first element of an array.
#[derive(Clone, Copy)]
struct Pin<'a>(&'a PortSummary);

impl Pin<'_> {
    /// The field's name, since an escaped port's own could hold anything.
    fn name(self) -> String {
        self.path().trim_start_matches("r#").into()
    }

    fn path(self) -> String {
        format!("{}{}", self.0.field, "[0]".repeat(self.0.dimensions.len()))
    }

    /// Zero, or a value that is not.
    fn value(self, is_set: bool) -> String {
        let (digit, words) = (u8::from(is_set), self.0.width.div_ceil(64));
        match self.0.width {
            _ if self.0.is_real => format!("{digit}.0"),
            1 => is_set.to_string(),
            ..=64 => digit.to_string(),
            _ => format!("[{digit}; {words}]"),
        }
    }

    fn set(self, is_set: bool) -> String {
        format!("env.pins.{}.set({});", self.path(), self.value(is_set))
    }

    fn get(self) -> String {
        format!("env.pins.{}.get()", self.path())
    }

    fn follows(self, input: Pin<'_>) -> bool {
        let is_input = |rest: &str| rest.is_empty() || rest.starts_with('[');
        self.0.follows.iter().any(|cause| cause.strip_prefix(&input.0.name).is_some_and(is_input))
    }
}

pub fn choose(project: &Project<'_>) -> Scenario {
    let Project { summary, wiring, .. } = project;
    let pins = |direction: &str| -> Vec<Pin<'_>> {
        summary.ports.iter().filter(|port| port.direction == direction && !wiring.drives(port)).map(Pin).collect()
    };
    let (mut inputs, outputs) = (pins("input"), pins("output"));
    // Data is the least likely to start anything.
    inputs.sort_by_key(|input| (input.0.has_edges, input.0.width == 1));
    let pair = |follows: bool| {
        // A real may be NaN, which equals nothing.
        let output_for = |input| outputs.iter().find(|output| !output.0.is_real && output.follows(input) == follows);
        let mut levels = inputs.iter().filter(|input| summary.is_plain && !input.0.has_edges);
        levels.find_map(|input| Some((*input, *output_for(*input)?)))
    };
    let has_flops = summary.ports.iter().any(|port| port.has_edges);
    match pair(!has_flops) {
        Some((input, output)) if has_flops && !wiring.clocks.is_empty() => registered(input, output),
        Some((input, output)) if !has_flops && wiring.clocks.is_empty() && !project.may_have_latches => {
            repeatable(input, output)
        }
        _ => {
            let shown = outputs.first().copied().or(pins("inout").first().copied());
            // Inputs start at zero, and another value might break a rule that the RTL asserts.
            inputs.first().map_or_else(|| runs(shown), |input| sampled(*input, !summary.can_stop, shown))
        }
    }
}

/// No edge samples the new value, so no clocked assertion can object to it.
fn registered(input: Pin<'_>, output: Pin<'_>) -> Scenario {
    Scenario {
        name: "waits_for_the_edge",
        claim: format!("After a change of `{}`, `{}` keeps its value until an edge.", input.name(), output.name()),
        lines: vec![
            "settled().await;".into(),
            format!("let before = {};", output.get()),
            input.set(true),
            "settled().await;".into(),
            format!("let after = {};", output.get()),
            input.set(false),
            format!("check_eq({:?}, after, before)", output.name()),
        ],
    }
}

fn repeatable(input: Pin<'_>, output: Pin<'_>) -> Scenario {
    let step = || "clocks(1).await;".to_owned();
    Scenario {
        name: "repeats",
        claim: format!("When `{}` returns to a value, so does `{}`.", input.name(), output.name()),
        lines: vec![
            input.set(true),
            step(),
            format!("let first = {};", output.get()),
            input.set(false),
            step(),
            input.set(true),
            step(),
            format!("check_eq({:?}, {}, first)", output.name(), output.get()),
        ],
    }
}

fn sampled(input: Pin<'_>, is_set: bool, shown: Option<Pin<'_>>) -> Scenario {
    let check = format!("check_eq({:?}, env.pins.{}.sampled(), {})", input.name(), input.path(), input.value(is_set));
    Scenario {
        name: "takes_an_input",
        claim: format!("The next cycle samples what `{}` is set to. No output is checked.", input.name()),
        lines: [input.set(is_set), "clocks(1).await;".into()]
            .into_iter()
            .chain(shown.map(show))
            .chain([check])
            .collect(),
    }
}

fn runs(shown: Option<Pin<'_>>) -> Scenario {
    let start = ["let start = cycle();", "clocks(10).await;"].map(str::to_owned);
    let check = "check_eq(\"the cycles that passed\", cycle() - start, 10)".into();
    Scenario {
        name: "runs",
        claim: "It runs for ten cycles, and no assertion in the RTL fails. No output is checked.".into(),
        lines: start.into_iter().chain(shown.map(show)).chain([check]).collect(),
    }
}

fn show(output: Pin<'_>) -> String {
    format!("println!(\"{} is {{:?}}\", {});", output.name(), output.get())
}
