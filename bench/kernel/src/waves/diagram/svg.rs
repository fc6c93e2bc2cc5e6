//! Draws panels of lanes, and tells such a drawing from any other file.

use crate::time::{from_ps, show};
use maud::{Markup, html};
use quick_xml::events::Event;

const WIDTH: f64 = 1180.0;
const NAMES: f64 = 190.0;
const LANE: f64 = 24.0;
const TRACE: f64 = 15.0;
/// Above a panel's lanes and below them.
const HEAD: f64 = 32.0;
const FOOT: f64 = 26.0;
const LETTER: f64 = 7.3;
const RED: &str = "#cf222e";
const GREY: &str = "#6e7781";

#[derive(Clone, Copy, PartialEq)]
pub enum Style {
    Faint,
    Plain,
    Suspect,
    Model,
}

pub struct Lane {
    pub name: String,
    pub is_bit: bool,
    pub style: Style,
    /// Nothing is known before the first.
    pub changes: Vec<(u64, String)>,
}

impl Lane {
    pub fn last_change(&self, until: u64) -> Option<u64> {
        self.changes.iter().skip(1).map(|(ps, _)| *ps).filter(|ps| *ps <= until).max()
    }
}

/// Times are in picoseconds.
pub struct Panel {
    pub title: String,
    pub from: u64,
    pub to: u64,
    pub marker: u64,
    pub lanes: Vec<Lane>,
}

/// As much of `text` as fits, and no character that XML cannot hold.
fn fitted(text: &str, room: f64) -> String {
    let (most, text) = ((room / LETTER) as usize, text.replace(|c: char| c.is_control() || c >= '\u{fffe}', " "));
    match text.chars().count() {
        count if count <= most => text,
        _ if most < 3 => String::new(),
        _ => text.chars().take(most - 1).chain(['…']).collect(),
    }
}

impl Panel {
    fn height(&self) -> f64 {
        HEAD + LANE * self.lanes.len() as f64 + FOOT
    }

    fn x(&self, ps: u64) -> f64 {
        let share = (ps.clamp(self.from, self.to) - self.from) as f64 / (self.to - self.from).max(1) as f64;
        ((NAMES + share * (WIDTH - NAMES - 10.0)) * 10.0).round() / 10.0
    }

    fn lane(&self, lane: &Lane, top: f64) -> Markup {
        let colour = match lane.style {
            Style::Faint => GREY,
            Style::Plain => "#1f2328",
            Style::Suspect => RED,
            Style::Model => "#0969da",
        };
        let (bottom, middle) = (top + TRACE, top + TRACE / 2.0);
        let ends = lane.changes.iter().skip(1).map(|(ps, _)| *ps).chain([u64::MAX]);
        let spans = lane.changes.iter().zip(ends).filter(|((start, _), end)| *start < self.to && *end > self.from);
        let (mut path, mut labels, mut name) = (String::new(), Vec::new(), lane.name.clone());
        for ((start, value), end) in spans {
            let (left, right) = (self.x(*start), self.x(end));
            if lane.is_bit && ["0", "1"].contains(&value.as_str()) {
                let level = if value == "1" { top } else { bottom };
                path += &format!("{}{left} {level}H{right}", if path.is_empty() { 'M' } else { 'L' });
            } else {
                let slant = ((right - left) / 2.0).min(2.5);
                let (from, to) = (left + slant, right - slant);
                path +=
                    &format!("M{right} {middle}L{to:.1} {top}H{from:.1}L{left} {middle}L{from:.1} {bottom}H{to:.1}Z");
                let label = fitted(value, right - left - 5.0);
                if label != *value && lane.style == Style::Suspect && (*start..end).contains(&self.marker) {
                    name = format!("{name} = {value}");
                }
                labels.push((left + 4.0, label));
            }
        }
        html! {
            g fill=(colour) {
                text x=(NAMES - 8.0) y=(bottom - 3.0) text-anchor="end" { (fitted(&name, NAMES - 10.0)) }
                path d=(path) fill="none" stroke=(colour) {}
                @for (x, label) in labels.iter().filter(|(_, label)| !label.is_empty()) { text x=(x) y=(bottom - 3.0) { (label) } }
            }
        }
    }

    fn draw(&self, top: f64) -> Markup {
        let (first, last) = (top + HEAD, top + self.height() - FOOT);
        html! {
            text x="8" y=(top + 18.0) font-weight="bold" { (fitted(&self.title, WIDTH / 2.0)) }
            @for (tick, anchor) in (0..=4).zip(["start", "middle", "middle", "middle", "end"]) {
                @let ps = self.from + (self.to - self.from) / 4 * tick;
                path d={ "M" (self.x(ps)) " " (first - 4.0) "V" (last) } stroke="#d0d7de" {}
                text x=(self.x(ps)) y=(last + 13.0) text-anchor=(anchor) fill=(GREY) { (show(from_ps(ps))) }
            }
            @for (index, lane) in self.lanes.iter().enumerate() { (self.lane(lane, first + LANE * index as f64)) }
            @if (self.from..=self.to).contains(&self.marker) {
                path d={ "M" (self.x(self.marker)) " " (first - 8.0) "V" (last) } stroke=(RED) stroke-dasharray="4 3" {}
                text x=(self.x(self.marker)) y=(first - 12.0) text-anchor="end" fill=(RED) { "fails" }
            }
        }
    }
}

pub fn render(panels: &[Panel]) -> String {
    let tops = panels.iter().scan(0.0, |top, panel| Some(std::mem::replace(top, *top + panel.height())));
    let height: f64 = panels.iter().map(Panel::height).sum();
    let drawing = html! {
        svg xmlns="http://www.w3.org/2000/svg" viewBox={ "0 0 " (WIDTH) " " (height) } font-family="monospace" font-size="12" {
            rect width=(WIDTH) height=(height) fill="white" {}
            @for (panel, top) in panels.iter().zip(tops) { (panel.draw(top)) }
        }
    };
    drawing.into_string()
}

/// Whether `text` has only what `render` draws with, so that a page can hold it as it is.
pub fn is_plain_svg(text: &str) -> bool {
    const ELEMENTS: [&str; 5] = ["svg", "g", "rect", "path", "text"];
    const ATTRIBUTES: [&str; 14] = [
        "xmlns",
        "viewBox",
        "font-family",
        "font-size",
        "font-weight",
        "width",
        "height",
        "fill",
        "stroke",
        "stroke-dasharray",
        "d",
        "x",
        "y",
        "text-anchor",
    ];
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0);
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag)) => {
                let is_known = |attribute: Result<quick_xml::events::attributes::Attribute<'_>, _>| {
                    attribute
                        .is_ok_and(|found| ATTRIBUTES.contains(&found.key.0) && !found.value.contains(['(', '\\', '&']))
                };
                if !ELEMENTS.contains(&tag.name().0) || !tag.attributes().all(is_known) {
                    return false;
                }
                depth += 1;
            }
            Ok(Event::End(_)) => depth -= 1,
            Ok(Event::Text(_) | Event::GeneralRef(_)) if depth > 0 => {}
            Ok(Event::Eof) => return depth == 0 && text.starts_with("<svg "),
            _ => return false,
        }
    }
}

#[test]
fn a_wrong_value_that_is_too_brief_for_a_label_stands_beside_the_name() {
    let drawn = |marker| {
        let changes = [(0, "0x18"), (500, "0xe1"), (505, "0xd4")].map(|(ps, value)| (ps, value.into())).into();
        let lanes = vec![Lane { name: "mix".into(), is_bit: false, style: Style::Suspect, changes }];
        render(&[Panel { title: String::new(), from: 0, to: 1000, marker, lanes }])
    };
    assert!(drawn(500).contains(">mix = 0xe1<"));
    assert!(drawn(600).contains(">mix<"));
}
