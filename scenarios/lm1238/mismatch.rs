//! Says where in the window a wrong pixel is, and what the RTL may have drawn in its place.

use super::field::Field;
use neckboard_models::lm1238::{ScanLine, Screen};

/// Such as `in the bar at (20, 55) of the window, with icon 6 (pincushion), screen 2`.
pub fn place(line: &ScanLine, pixel: usize) -> String {
    match line.place(pixel).zip(line.screen()) {
        Some(((part, x, y), screen)) => format!("in the {part} at ({x}, {y}) of the window, with {screen} expected"),
        None => "outside the window".to_owned(),
    }
}

/// The other screens that match every icon pixel of `actual`, if the expected one does not. `lines` are the
/// model's for that field.
pub fn lookalikes(lines: &[Option<ScanLine>], actual: &Field) -> Option<String> {
    let drawn = || lines.iter().zip(&actual.lines).filter_map(|(line, pixels)| Some((line.as_ref()?, pixels)));
    let expected = drawn().find_map(|(line, _)| line.screen())?;
    let matches = |screen: &Screen| {
        drawn().filter(|(line, _)| line.screen().is_some()).all(|(line, pixels)| {
            let mut painted = vec![0; line.pixel_count()];
            line.showing(*screen).paint(&mut painted);
            let is_icon = |pixel| line.place(pixel).is_some_and(|(part, ..)| part == "icon");
            painted.iter().zip(pixels).enumerate().all(|(pixel, (one, other))| one == other || !is_icon(pixel))
        })
    };
    if matches(&expected) {
        return None;
    }
    let others: Vec<String> = Screen::all().filter(matches).map(|screen| screen.to_string()).collect();
    Some(match others.len() {
        0 => "the RTL's icon matches none of the 48 screens".to_owned(),
        1..=3 => format!("the RTL's icon matches {}", others.join(" and ")),
        count => format!("so little of the RTL's icon shows that it matches {count} other screens"),
    })
}
