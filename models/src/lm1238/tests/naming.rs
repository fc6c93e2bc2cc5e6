use super::*;
use crate::lm1238::Screen;
use crate::testing::running;

/// Row `y` of the window at its default position, after writing `settings` from 0x0800 on.
fn window_line(settings: &[u8], y: usize) -> (Monitor, ScanLine) {
    let mut monitor = Monitor::locked();
    monitor.write(0x0800, settings);
    monitor.field(96 + y);
    let line = monitor.flyback(LINE, false);
    (monitor, line)
}

#[test]
fn a_pixel_names_its_part_of_the_window() {
    for (part, x, y) in [
        ("window", 0, 0),
        ("window", 95, 63),
        ("screen", 17, 11),
        ("icon", 18, 11),
        ("bar", 79, 59),
        ("track", 84, 42),
        ("up button", 90, 9),
        ("down button", 84, 44),
        ("− button", 5, 53),
        ("+ button", 90, 59),
    ] {
        let (_, line) = window_line(&[1], y);
        assert_eq!([127, 128 + x, 224].map(|pixel| line.place(pixel)), [None, Some((part, x, y)), None]);
    }
}

#[test]
fn a_clipped_window_has_no_place() {
    let (_, line) = window_line(&[1, 0, 0xc0 | 43], 0);
    assert_eq!([351, 352].map(|pixel| line.place(pixel)), [Some(("window", 7, 0)), None]);
    assert_eq!(window_line(&[1, 0, 0xc0 | 44], 0).1.screen(), None);
}

#[test]
fn a_line_can_show_another_screen() {
    let (_, first) = window_line(&[1], 27);
    let (_, other) = window_line(&[1, 0x60, 0xd0, 0xcc, 0x30], 27);
    let screen = other.screen().unwrap();
    assert_eq!(screen.to_string(), "icon 6 (pincushion), screen 2");
    assert_eq!((Screen::all().count(), Screen::all().nth(20)), (48, Some(screen)));
    let changed = first.showing(screen);
    assert_eq!((paint(&changed), changed.screen()), (paint(&other), Some(screen)));
    assert_ne!(paint(&first), paint(&other));
}

#[test]
fn running_counters_are_named() {
    let (mut monitor, _) = window_line(&[2], 0);
    assert_eq!(running(&monitor.chip), ["highlight", "alternation", "window"]);
    monitor.write(0x0800, &[1, 0, 0xd0, 0xcc, 0]);
    monitor.field(1);
    assert_eq!(running(&monitor.chip), ["vertical blank"]);
}
