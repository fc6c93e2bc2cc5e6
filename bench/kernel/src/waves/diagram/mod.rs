//! A failure's timing diagram: the clocks around it, and the last transfer before it.

mod svg;

pub use svg::is_plain_svg;

use super::header::Kind;
use super::layout::Layout;
use super::probe::{Probe, ProbeValue};
use crate::time::{from_ps, show};
use svg::{Lane, Panel, Style};
use verilator_sys::Port;

const CLOCKS_BEFORE: u64 = 14;
const CLOCKS_AFTER: u64 = 6;
/// Of pins that are shown only because they changed.
const MOST_OTHERS: usize = 8;
const MOST_SUSPECTS: usize = 6;
/// The changes of an agent's busiest pin that its panel has room for.
const MOST_CHANGES: usize = 76;

/// `None` for a pass, or a failure that was not recorded.
pub fn draw(layout: &Layout<'_>) -> Option<String> {
    let (at, _) = *layout.view.failure.as_ref()?;
    let mut suspects = layout.suspects();
    suspects.truncate(MOST_SUSPECTS);
    let agent = last_agent(layout, at);
    let panels = [close_up(layout, at, &suspects, agent), agent.and_then(|agent| transfer(layout, at, agent))];
    Some(svg::render(&panels.into_iter().flatten().collect::<Vec<_>>()))
}

fn pin_lanes(layout: &Layout<'_>, port: &Port, style: Style) -> Vec<Lane> {
    let Some(pin) = layout.recent.pin(port.name) else { return Vec::new() };
    let text = |value: u64| if port.is_real { f64::from_bits(value).to_string() } else { number(value, port.width) };
    let changes = pin.changes.iter().map(|(ps, value)| (*ps, text(*value))).collect();
    let own = Lane { name: port.name.into(), is_bit: port.width == 1, style, changes };
    let model = layout.model_of(port).filter(|_| style == Style::Suspect);
    [own].into_iter().chain(model.map(|(index, probe)| probe_lane(layout, index, probe))).collect()
}

fn number(value: u64, width: u32) -> String {
    if width > 3 { format!("{value:#04x}") } else { value.to_string() }
}

fn probe_lane(layout: &Layout<'_>, index: usize, probe: &Probe) -> Lane {
    let variable = &probe.variable;
    let text = |value: &ProbeValue| match value {
        ProbeValue::Bits(words) => words.first().map_or("any".into(), |low| number(*low, variable.width)),
        ProbeValue::Real(real) => format!("{real:.3}"),
        ProbeValue::Text(text) => text.clone(),
    };
    Lane {
        name: format!("{} {}", probe.scope, probe.name),
        is_bit: variable.kind == Kind::Bits && variable.width == 1,
        style: if probe.scope == "model" { Style::Model } else { Style::Plain },
        changes: layout.recent.probes[index].iter().map(|(ps, value)| (*ps, text(value))).collect(),
    }
}

fn text_lanes(layout: &Layout<'_>, agent: &str) -> Vec<Lane> {
    let texts = layout.probes_of(agent).filter(|(_, probe)| probe.variable.kind == Kind::Text);
    texts.map(|(index, probe)| probe_lane(layout, index, probe)).collect()
}

/// The agent that the failure names, or else the one with the latest transfer.
fn last_agent(layout: &Layout<'_>, at: u64) -> Option<&'static str> {
    let latest = |agent: &str| text_lanes(layout, agent).iter().filter_map(|lane| lane.last_change(at)).max();
    let names_a_pin = |agent: &str| layout.pins_of(agent).iter().any(|pin| layout.is_named(pin.name));
    let candidates = layout.groups().into_iter().filter(|agent| !text_lanes(layout, agent).is_empty());
    candidates.max_by_key(|agent| (layout.is_named(agent) || names_a_pin(agent), latest(agent)))
}

fn close_up(layout: &Layout<'_>, at: u64, suspects: &[&'static Port], agent: Option<&str>) -> Option<Panel> {
    let clocks = &layout.view.clocks;
    let first_pin = suspects.first().copied().or_else(|| layout.pins_of(agent?).first().copied());
    let period = clocks.get(first_pin.and_then(|pin| layout.clock_of(pin)).unwrap_or(0))?.period_ps;
    let (from, to) = (at.saturating_sub(CLOCKS_BEFORE * period), at + CLOCKS_AFTER * period);

    let mut shown: Vec<&Port> = clocks.iter().filter_map(|on| on.clock).filter(|pin| !suspects.contains(pin)).collect();
    let mut lanes: Vec<Lane> = shown.iter().flat_map(|clock| pin_lanes(layout, clock, Style::Faint)).collect();
    lanes.extend(suspects.iter().flat_map(|port| pin_lanes(layout, port, Style::Suspect)));
    shown.extend(suspects);
    let agents_pins = agent.map(|agent| layout.pins_of(agent)).unwrap_or_default();
    let others = layout.top.ports().iter().filter(|port| !shown.contains(port) && !agents_pins.contains(port));
    let mut others: Vec<Lane> = others.flat_map(|port| pin_lanes(layout, port, Style::Plain)).collect();
    // With no pin named, any of them may be the one, though it has stood still.
    others.retain(|lane| suspects.is_empty() || lane.last_change(at + period).is_some_and(|last| last > from));
    others.sort_by_key(|lane| std::cmp::Reverse(lane.last_change(at + period)));
    lanes.extend(others.into_iter().take(MOST_OTHERS));
    lanes.extend(agent.map(|agent| text_lanes(layout, agent)).unwrap_or_default());
    let unshown = agents_pins.iter().filter(|port| !shown.contains(port));
    lanes.extend(unshown.flat_map(|port| pin_lanes(layout, port, Style::Plain)));
    Some(Panel { title: "Around the failure".into(), from, to, marker: at, lanes })
}

/// `None` if the close-up shows all of it.
fn transfer(layout: &Layout<'_>, at: u64, agent: &str) -> Option<Panel> {
    let mut lanes = text_lanes(layout, agent);
    let texts = lanes.len();
    lanes.extend(layout.pins_of(agent).iter().flat_map(|port| pin_lanes(layout, port, Style::Plain)));
    let last = lanes.iter().filter_map(|lane| lane.last_change(at)).max().filter(|last| *last > 0)?;
    let before =
        |lane: &Lane| -> Vec<u64> { lane.changes.iter().skip(1).map(|(ps, _)| *ps).filter(|ps| *ps <= at).collect() };
    let busiest = lanes[texts..].iter().map(before).max_by_key(Vec::len)?;
    let recent = &busiest[busiest.len().saturating_sub(MOST_CHANGES)..];
    // A pause that is long beside the pin's usual pace ends what came before.
    let mut gaps: Vec<u64> = recent.windows(2).map(|pair| pair[1] - pair[0]).collect();
    gaps.sort_unstable();
    let usual = gaps.get(gaps.len() / 2).copied().unwrap_or(layout.view.clocks.first()?.period_ps);
    let first = *recent.chunk_by(|one, next| next - one <= 12 * usual).last()?.first()?;
    let margin = 2 * usual + (last - first) / 30;
    let is_near = at - last <= (last - first) / 4 + margin;
    let (from, to) = (first.saturating_sub(margin), if is_near { at + margin / 2 } else { last + margin });
    if from + CLOCKS_BEFORE * layout.view.clocks.first()?.period_ps >= at {
        return None;
    }
    let when = if is_near { String::new() } else { format!(", which ended {} before", show(from_ps(at - last))) };
    if is_near {
        let is_elsewhere = |port: &&Port| !layout.pins_of(agent).contains(port);
        let suspects = layout.suspects().into_iter().filter(is_elsewhere).take(2);
        lanes.extend(suspects.flat_map(|port| pin_lanes(layout, port, Style::Suspect)));
    }
    Some(Panel { title: format!("The last transfer of {agent}{when}"), from, to, marker: at, lanes })
}
