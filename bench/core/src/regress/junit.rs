//! `junit.xml`, for CI servers.

use super::results::{Results, Run};
use crate::output::replace;
use quick_xml::Writer;
use quick_xml::events::{BytesDecl, BytesText, Event};
use std::io;
use std::path::Path;

/// XML 1.0 cannot hold most control characters, even escaped.
fn legal(text: &str) -> String {
    text.replace(|c: char| (c.is_control() && !"\n\t".contains(c)) || "\u{fffe}\u{ffff}".contains(c), "\u{fffd}")
}

/// Saves the results, and `junit.xml` beside them.
pub fn save_with_results(results: &Results, dir: &Path) -> anyhow::Result<()> {
    results.save(dir)?;
    replace(&dir.join("junit.xml"), &render(&results.runs, |run| format!("{} (seed {})", run.scenario, run.seed))?)
}

type Name = fn(&Run) -> String;

pub fn render(runs: &[Run], name: Name) -> io::Result<Vec<u8>> {
    let mut xml = Writer::new_with_indent(Vec::new(), b' ', 2);
    xml.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None)))?;
    let mut by_chip: Vec<&Run> = runs.iter().collect();
    by_chip.sort_by_key(|run| &run.chip);
    xml.create_element("testsuites").write_inner_content(|xml| {
        by_chip.chunk_by(|a, b| a.chip == b.chip).try_for_each(|runs| suite(xml, runs, name))
    })?;
    Ok(xml.into_inner())
}

fn suite(xml: &mut Writer<Vec<u8>>, runs: &[&Run], name: Name) -> io::Result<()> {
    let count = |wanted: fn(&Run) -> bool| runs.iter().filter(|run| wanted(run)).count().to_string();
    let attributes = [
        ("name", legal(&runs[0].chip)),
        ("tests", runs.len().to_string()),
        ("failures", count(|run| run.finished && !run.passed)),
        ("errors", count(|run| !run.finished)),
        ("time", format!("{:.3}", runs.iter().map(|run| run.wall_s).sum::<f64>())),
    ];
    let element =
        xml.create_element("testsuite").with_attributes(attributes.iter().map(|(name, value)| (*name, value.as_str())));
    element.write_inner_content(|xml| runs.iter().try_for_each(|run| case(xml, run, name))).map(drop)
}

fn case(xml: &mut Writer<Vec<u8>>, run: &Run, name: Name) -> io::Result<()> {
    let attributes =
        [("classname", legal(&run.chip)), ("name", legal(&name(run))), ("time", format!("{:.3}", run.wall_s))];
    let element =
        xml.create_element("testcase").with_attributes(attributes.iter().map(|(name, value)| (*name, value.as_str())));
    if run.passed {
        return element.write_empty().map(drop);
    }
    let text = legal(run.failure.as_deref().unwrap_or("not run: the regression was interrupted"));
    let message = text.lines().nth(1).unwrap_or(&text).trim();
    let kind = if run.finished { "failure" } else { "error" };
    element
        .write_inner_content(|xml| {
            xml.create_element(kind)
                .with_attribute(("message", message))
                .write_text_content(BytesText::new(&text))
                .map(drop)
        })
        .map(drop)
}
