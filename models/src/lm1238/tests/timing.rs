use super::*;
use crate::testing::broken_rules;

#[test]
fn the_chip_powers_up_free_running_at_42_khz() {
    let mut monitor = Monitor::free_running();
    assert!(monitor.chip.outputs().line);
    assert_eq!(monitor.chip.next_change(), Some(1));
    let hflyback = Inputs { hflyback: true, ..Inputs::default() };
    assert!(!monitor.after(1, hflyback).line);
    assert_eq!(monitor.chip.next_change(), Some(1143));
    assert!(monitor.after(1142, hflyback).line);
}

#[test]
fn an_overdue_free_line_starts_on_the_clock_after_fre_is_set() {
    let mut monitor = Monitor::locked();
    monitor.after(5000, Inputs::default());
    assert_eq!(monitor.chip.next_change(), None);
    monitor.write(0x081e, &[0x16]);
    assert_eq!(monitor.chip.next_change(), Some(5001));
    assert!(monitor.idle().line);
}

#[test]
fn a_field_waits_for_a_line_even_through_software_reset() {
    let mut monitor = Monitor::free_running();
    let outputs = monitor.after(1, Inputs { vflyback: true, ..Inputs::default() });
    assert!(outputs.vblank && !outputs.field);
    monitor.write(0x081f, &[1]);
    assert_eq!(monitor.chip.scan_line().field(), 0);
    assert!(monitor.after(1142, Inputs::default()).field);
    let line = monitor.chip.scan_line();
    assert_eq!((line.field(), line.index()), (1, 0));
    assert!(!monitor.idle().field);
}

#[test]
fn every_line_length_gets_the_pixels_of_table_6() {
    for (ppl, pixels) in [(0, 130), (1, 176), (2, 240), (3, 352)] {
        let mut monitor = Monitor::locked();
        monitor.write(0x0802, &[ppl << 6]);
        monitor.write(0x081e, &[0x86]);
        for period in 390..2060 {
            // Two one-line fields, for both phases.
            for odd in [1, 0] {
                let line = monitor.flyback(period, true);
                let held = period.clamp(400, 2047) as u32;
                let span = held - held / 64;
                let expected = (0..pixels).map(|k| (k * span + odd * span / 2).div_ceil(pixels));
                assert!(line.pixel_clocks().eq(expected), "{pixels} pixels in {period} clocks");
            }
        }
    }
}

#[test]
fn only_interlace_makes_fields_differ_in_timing() {
    let mut monitor = Monitor::locked();
    let even = monitor.flyback(LINE, false).timing();
    assert_eq!(monitor.flyback(LINE, true).timing(), even);
    monitor.write(0x081e, &[0x86]);
    assert_ne!(monitor.flyback(LINE, false).timing(), even);
    assert_eq!(monitor.flyback(LINE, true).timing(), even);
}

#[test]
fn table_2_decides_the_pll_warning() {
    // PPL, PFR, line rate in Hz, recommended.
    let cases = [
        (0, 1, 30_000, true),
        (0, 1, 44_000, true),
        (0, 2, 88_000, true),
        (1, 1, 42_000, false),
        (1, 3, 83_000, true),
        (2, 1, 40_000, true),
        (2, 2, 40_000, true),
        (2, 2, 80_000, false),
        (3, 2, 81_000, true),
        (3, 3, 100_000, true),
        (3, 3, 101_000, true),
        (3, 3, 111_000, false),
        (3, 0, 24_900, false),
        (3, 0, 28_125, true),
        (3, 1, 28_125, false),
        (3, 0, 31_469, false),
    ];
    for (ppl, pfr, hz, recommended) in cases {
        let mut monitor = Monitor::locked();
        monitor.write(0x0802, &[ppl << 6]);
        monitor.write(0x081e, &[pfr]);
        for _ in 0..100 {
            monitor.flyback(48_000_000 / hz, false);
        }
        let count = monitor.chip.take_warnings().len();
        assert_eq!(count, usize::from(!recommended), "PPL {ppl}, PFR {pfr}, {hz} Hz");
    }
}

#[test]
fn the_pll_warning_needs_32_lines_of_one_setting() {
    let mut monitor = Monitor::locked();
    for pfr in [1, 3] {
        monitor.write(0x081e, &[pfr]);
        monitor.lines(31);
    }
    assert!(monitor.chip.take_warnings().is_empty());
    monitor.lines(1);
    assert_eq!(broken_rules(&mut monitor.chip), ["pll-range"]);
}

#[test]
fn the_ends_of_the_pll_range_give_no_warning() {
    for ppl in 0..4 {
        for (pfr, periods) in [(0, [1920, 1920]), (0, [1919, 1921]), (3, [436, 436]), (3, [435, 437])] {
            let mut monitor = Monitor::locked();
            monitor.write(0x0802, &[ppl << 6]);
            monitor.write(0x081e, &[pfr]);
            for line in 0..100 {
                monitor.flyback(periods[line % 2], false);
            }
            assert_eq!(monitor.chip.take_warnings(), [], "PPL {ppl}, {periods:?}");
        }
    }
}
