use super::*;
use crate::lm1238::icons;

/// Which of up, down, − and + are red in the next field.
fn highlights(monitor: &mut Monitor) -> [bool; 4] {
    let window = monitor.window();
    [(84, 3), (84, 44), (5, 53), (84, 53)].map(|(x, y)| window[y][x] == 8 + 0b100)
}

/// The screen of `set` that each of the next fields shows.
fn screens(monitor: &mut Monitor, set: usize, fields: usize) -> Vec<usize> {
    let screen = |_| {
        let window = monitor.window();
        let shown = |&screen: &usize| {
            (0..32).all(|y| (0..48).all(|x| window[11 + y][18 + x] == 8 + icons::pixel(set, screen, x, y)))
        };
        (0..3).find(shown).expect("the window shows no screen of the set")
    };
    (0..fields).map(screen).collect()
}

#[test]
fn a_highlight_lasts_32_fields_then_reads_001() {
    let codes = [(0b010, Some(0)), (0b100, Some(1)), (0b111, Some(2)), (0b011, Some(3)), (0b101, None), (0b110, None)];
    for (code, button) in codes {
        let mut monitor = Monitor::locked();
        monitor.write(0x0800, &[0xa8 | code]);
        for _ in 0..32 {
            assert_eq!(monitor.chip.peek(0x0800).value, 0xa8 | code);
            assert_eq!(highlights(&mut monitor), [0, 1, 2, 3].map(|b| Some(b) == button));
        }
        assert_eq!(monitor.chip.peek(0x0800).value, 0xa9);
        assert_eq!(highlights(&mut monitor), [false; 4]);
    }
}

#[test]
fn a_write_restarts_or_cancels_the_highlight() {
    for (code, fields, expected) in [(0b010, 31, 0b010), (0b010, 32, 0b001), (0b000, 40, 0b000)] {
        let mut monitor = Monitor::locked();
        for (code, fields) in [(0b010, 20), (code, fields)] {
            monitor.write(0x0800, &[code]);
            for _ in 0..fields {
                monitor.field(1);
            }
        }
        assert_eq!(monitor.chip.peek(0x0800).value, expected);
    }
}

#[test]
fn screens_alternate_every_alt_times_8_fields() {
    for alt in [1, 4, 15] {
        let mut monitor = Monitor::locked();
        monitor.write(0x0800, &[1, 0xf0, 0xd0, 0xcc, alt]);
        let period = 8 * usize::from(alt);
        let expected: Vec<_> = (0..=3 * period).map(|field| field / period % 3).collect();
        assert_eq!(screens(&mut monitor, 15, expected.len()), expected);
    }
}

#[test]
fn aso_fixes_a_screen_while_the_sequence_runs_on() {
    let mut monitor = Monitor::locked();
    monitor.write(0x0800, &[1]);
    for (aso, screen) in [(3, 2), (2, 1), (1, 0), (0, 1)] {
        monitor.write(0x0804, &[aso << 4 | 1]);
        assert_eq!(screens(&mut monitor, 0, 4), [screen; 4]);
    }
}

#[test]
fn alt_0_holds_the_screen_and_the_count() {
    let mut monitor = Monitor::locked();
    monitor.write(0x0800, &[1]);
    screens(&mut monitor, 0, 7);
    monitor.write(0x0804, &[0]);
    assert_eq!(screens(&mut monitor, 0, 20), [0; 20]);
    monitor.write(0x0804, &[1]);
    assert_eq!(screens(&mut monitor, 0, 2), [0, 1]);
}

#[test]
fn software_reset_returns_to_the_start_of_screen_0() {
    let mut monitor = Monitor::locked();
    for _ in 0..40 {
        monitor.field(1);
    }
    monitor.write(0x081f, &[1]);
    monitor.write(0x081e, &[0x06]);
    monitor.write(0x0800, &[1]);
    assert_eq!(screens(&mut monitor, 0, 33)[31..], [0, 1]);
}
