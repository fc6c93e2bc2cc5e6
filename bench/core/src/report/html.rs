//! The report: one page that needs no other file and no script.

use super::mutants::{Mutants, Status};
use super::score::{Metric, Scores};
use crate::regress::Suite;
use crate::regress::groups::groups;
use crate::regress::results::{Results, Run, is_inside};
use crate::regress::testplan::Statement;
use crate::waves::is_plain_svg;
use base64::prelude::{BASE64_STANDARD, Engine};
use maud::{DOCTYPE, Markup, PreEscaped, html};
use std::collections::{BTreeMap, HashSet};
use std::path::Path;

/// Of failures and pictures. `results.json` lists them all.
const MOST_SHOWN: usize = 100;

pub fn render(suite: &Suite, results: &Results, scores: &Scores, mutants: Option<&Mutants>, dir: &Path) -> String {
    let mut chips: BTreeMap<&str, BTreeMap<&str, Vec<&Run>>> = BTreeMap::new();
    for run in &results.runs {
        chips.entry(&run.chip).or_default().entry(&run.scenario).or_default().push(run);
    }
    let sections = [
        ("Failures", failures(results, dir)),
        ("Results", html! { @for (chip, scenarios) in &chips { (chip_results(suite, chip, scenarios)) } }),
        ("Testplan", html! { @for (chip, scenarios) in &chips { (testplan(suite, scores, chip, scenarios)) } }),
        ("Coverage", coverage(suite, scores)),
        ("Mutants", mutants.map(surviving_mutants).unwrap_or_default()),
        ("Pictures", pictures(results, dir)),
    ];
    let sections = sections.iter().filter(|(_, body)| !body.0.is_empty());
    // A bench that is run through Cargo has no name of its own.
    let name = if suite.program.contains(' ') { "neckboard" } else { suite.program };
    let page = html! {
        (DOCTYPE)
        html lang="en" {
            head {
                meta charset="utf-8";
                meta name="viewport" content="width=device-width, initial-scale=1";
                title { (name) ": " (results.summary()) }
                style { (PreEscaped(include_str!("style.css"))) }
            }
            body {
                h1 { (name) ": " span.(verdict(results.passed())) { (results.summary()) } }
                @if results.shard.count > 1 { p { "This is shard " (results.shard.index) " of " (results.shard.count) "." } }
                nav { @for (title, _) in sections.clone() { a href={ "#" (title) } { (title) } } }
                (overview(&chips, scores))
                @for (title, body) in sections { section id=(title) { h2 { (title) } (body) } }
            }
        }
    };
    page.into_string()
}

fn verdict(good: bool) -> &'static str {
    if good { "good" } else { "bad" }
}

fn passes<'a>(runs: impl Iterator<Item = &'a &'a Run>) -> Markup {
    let (passed, all) = runs.fold((0, 0), |(passed, all), run| (passed + usize::from(run.passed), all + 1));
    html! { span.(verdict(passed == all)) { (passed) " of " (all) } }
}

fn overview(chips: &BTreeMap<&str, BTreeMap<&str, Vec<&Run>>>, scores: &Scores) -> Markup {
    html! {
        table {
            tr { th { "Chip" } th { "Runs passed" } @for metric in Metric::ALL { th { "Coverage: " (metric.name()) } } }
            @for (chip, scenarios) in chips {
                tr {
                    td { (chip) }
                    td { (passes(scenarios.values().flatten())) }
                    @for tally in scores.chips.get(*chip).copied().unwrap_or_default() { td.faint[tally.percent().is_none()] { (tally) } }
                }
            }
        }
    }
}

fn links(run: &Run) -> Markup {
    // With every other byte escaped, no name can pass for a scheme or a query.
    let href = |file: &str| -> String {
        file.bytes()
            .map(|byte| {
                if byte.is_ascii_alphanumeric() || b"/._-".contains(&byte) {
                    char::from(byte).into()
                } else {
                    format!("%{byte:02X}")
                }
            })
            .collect()
    };
    html! { @for file in run.files.iter().filter(|file| is_inside(file)) { a href=(href(file)) { (file.rsplit('/').next().unwrap_or(file)) } " " } }
}

fn failures(results: &Results, dir: &Path) -> Markup {
    let groups = groups(results);
    let diagram = |run: &Run| {
        let drawings = run.files.iter().filter(|file| file.ends_with(".svg") && is_inside(file));
        drawings.filter_map(|file| std::fs::read_to_string(dir.join(file)).ok()).find(|text| is_plain_svg(text))
    };
    html! {
        @for group in groups.iter().take(MOST_SHOWN) {
            pre { (group.describe()) }
            @if let Some(drawing) = diagram(group.example()) { div.diagram { (PreEscaped(drawing)) } }
            p { (links(group.example())) }
            @if group.runs.len() > 1 {
                details {
                    summary { "The " (group.runs.len()) " runs with this cause" }
                    table {
                        @for run in group.runs.iter().take(MOST_SHOWN) {
                            tr { td { code { (run.chip) "::" (run.scenario) } } td { "seed " (run.seed) } td.number { (run.cycles) " cycles" } td { (links(run)) } }
                        }
                    }
                    @if group.runs.len() > MOST_SHOWN { p { "results.json has the others." } }
                }
            }
        }
        @if groups.len() > MOST_SHOWN { p { "results.json has the failures of " (groups.len() - MOST_SHOWN) " more causes." } }
    }
}

fn chip_results(suite: &Suite, chip: &str, scenarios: &BTreeMap<&str, Vec<&Run>>) -> Markup {
    let description = |name: &str| {
        suite
            .scenarios()
            .iter()
            .find(|scenario| scenario.chip() == chip && scenario.name() == name)
            .map_or("", |scenario| scenario.description())
    };
    let millions = |runs: &[&Run], count: fn(&Run) -> u64| {
        format!("{:.3}", runs.iter().map(|run| count(run) as f64).sum::<f64>() / 1e6)
    };
    html! {
        details open[scenarios.values().flatten().any(|run| !run.passed)] {
            summary { (chip) ": " (passes(scenarios.values().flatten())) " runs passed" }
            table {
                tr { th { "Scenario" } th { "Shows" } @for title in ["Passed", "Mcycles", "Mchecks", "Seconds"] { th.number { (title) } } }
                @for (name, runs) in scenarios {
                    tr {
                        td { code.name { (name) } }
                        td {
                            (description(name))
                            @for run in runs.iter().filter(|run| !run.files.is_empty()).take(3) { div { (links(run)) } }
                            @if let Some(run) = runs.iter().find(|run| !run.warnings.is_empty()) {
                                details.faint { summary { (run.warnings.len()) " warning(s) with seed " (run.seed) } @for warning in &run.warnings { div { (warning) } } }
                            }
                        }
                        td.number { (passes(runs.iter())) }
                        td.number { (millions(runs, |run| run.cycles)) }
                        td.number { (millions(runs, |run| run.checks)) }
                        td.number { (format!("{:.2}", runs.iter().map(|run| run.wall_s).sum::<f64>())) }
                    }
                }
            }
        }
    }
}

fn testplan(suite: &Suite, scores: &Scores, chip: &str, scenarios: &BTreeMap<&str, Vec<&Run>>) -> Markup {
    let statements: &[Statement] = suite.entry(Some(chip)).map_or(&[], |chip| &chip.testplan.statements);
    let scenario_class =
        |name: &str| scenarios.get(name).map_or("faint", |runs| verdict(runs.iter().all(|run| run.passed)));
    let is_covered = |point: &str| {
        scores.chips.contains_key(chip)
            && !scores
                .open_holes()
                .any(|hole| hole.chip == chip && hole.name.strip_prefix(point).is_some_and(|bin| bin.starts_with('/')))
    };
    let is_met = |statement: &Statement| {
        !statement.scenarios.is_empty()
            && statement.scenarios.iter().all(|name| scenario_class(name) == "good")
            && statement.points.iter().all(|point| is_covered(point))
    };
    let met = statements.iter().filter(|statement| is_met(statement)).count();
    html! {
        @if !statements.is_empty() {
            details {
                summary { (chip) ": " span.(verdict(met == statements.len())) { (met) " of " (statements.len()) } " statements met" }
                table {
                    tr { @for title in ["Met", "Statement", "Source", "Scenarios", "Cover points"] { th { (title) } } }
                    @for statement in statements {
                        tr {
                            td.(verdict(is_met(statement))) { (if is_met(statement) { "yes" } else { "no" }) }
                            td { (statement.text) }
                            td.faint { (statement.source) }
                            td { @for name in &statement.scenarios { code.name.(scenario_class(name)) { (name) } } }
                            td { @for point in &statement.points { code.name.(verdict(is_covered(point))) { (point) } } }
                        }
                    }
                }
            }
        }
    }
}

fn coverage(suite: &Suite, scores: &Scores) -> Markup {
    let (untriggered, holes): (Vec<_>, Vec<_>) =
        scores.open_holes().partition(|hole| hole.metric == Metric::Functional && hole.name.starts_with("assertions/"));
    html! {
        @for hole in untriggered { p.bad { (hole.chip) ": the assertion " code { (hole.name.split('/').nth(1).unwrap_or_default()) } " never triggered." } }
        @for metric in Metric::ALL.into_iter().filter(|metric| scores.total(*metric).total > 0) {
            @let holes: Vec<_> = holes.iter().filter(|hole| hole.metric == metric).collect();
            details {
                summary { (metric.name()) ": " (scores.total(metric)) ", " (holes.len()) " hole(s)" }
                table { @for hole in holes { tr { td { (hole.chip) } td { code { (hole.name) } } } } }
            }
        }
        @if scores.holes.iter().any(|hole| hole.waiver.is_some()) {
            details {
                summary { "Waivers" }
                table {
                    tr { th { "Waiver" } th { "Reason" } th.number { "Holes" } }
                    @for (index, waiver) in suite.waivers.iter().enumerate() {
                        tr { td { code { (waiver) } } td { (waiver.reason) } td.number { (scores.holes.iter().filter(|hole| hole.waiver == Some(index)).count()) } }
                    }
                }
            }
        }
    }
}

fn surviving_mutants(mutants: &Mutants) -> Markup {
    html! {
        p { "Seed " (mutants.seed) ": " (mutants.summary()) ". These survived:" }
        table {
            tr { th { "Chip" } th { "Source" } th { "Change" } }
            @for mutant in mutants.with(Status::Survived) { tr { td { (mutant.chip) } td { code { (mutant.source) } } td { (mutant.change) } } }
        }
    }
}

fn pictures(results: &Results, dir: &Path) -> Markup {
    let mut seen = HashSet::new();
    let files = results.runs.iter().flat_map(|run| &run.files).filter(|file| file.ends_with(".png") && is_inside(file));
    let pictures = files
        .filter_map(|file| Some((file, std::fs::read(dir.join(file)).ok()?)))
        .filter(|(_, png)| seen.insert(png.clone()));
    html! {
        @for (file, png) in pictures.take(MOST_SHOWN) {
            figure { img alt=(file) src={ "data:image/png;base64," (BASE64_STANDARD.encode(png)) }; figcaption { (file) } }
        }
    }
}
