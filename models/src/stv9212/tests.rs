use super::*;
use crate::testing::{broken_rules, running, write};

fn chip_with(settings: &[(u8, u8)]) -> Stv9212 {
    let mut chip = Stv9212::default();
    for &(register, value) in settings {
        write(&mut chip, 0x6e, register, &[value]);
    }
    chip
}

fn outputs(settings: &[(u8, u8)], pins: Inputs) -> Outputs {
    let mut chip = chip_with(settings);
    chip.sample(0, &pins);
    chip.outputs()
}

/// The first clock and the width of `pin`'s pulse in the third line. HS pulses over clocks 50 to
/// 79 of a line, and BLK over 40 to 99.
fn pulse(settings: &[(u8, u8)], negative: bool, pin: fn(Outputs) -> bool) -> (u64, usize) {
    let mut chip = chip_with(settings);
    let mut on = Vec::new();
    for now in 0..1200 {
        let hs = (50..80).contains(&(now % 400)) != negative;
        let blk = (40..100).contains(&(now % 400)) != negative;
        chip.sample(now, &Inputs { hs, blk, ..Inputs::default() });
        if now >= 800 && pin(chip.outputs()) {
            on.push(now - 800);
        }
    }
    (on[0], on.len())
}

#[test]
fn powers_up_with_the_printed_defaults() {
    let chip = Stv9212::default();
    let values: Vec<_> = (1..=0x10).map(|address| chip.peek(address).value).collect();
    assert_eq!(values[..8], [0x80, 0x80, 0x80, 0x80, 0x80, 0x01, 0x09, 0x04]);
    assert_eq!(values[8..], [0x10, 0x80, 0x80, 0x80, 0x08, 0xc1, 0x09, 0x28]);
    let out = chip.outputs();
    assert_eq!((out.contrast, out.ib_offset, out.viv_amplitude, out.viv_time), (0x40, 0x20, 1, 4));
}

#[test]
fn is_write_only_with_no_increment() {
    let mut chip = Stv9212::default();
    assert!(!chip.select(0x6e, true));
    write(&mut chip, 0x6e, 0x02, &[0x11, 0x22]);
    assert_eq!((chip.outputs().brightness, chip.outputs().drive1), (0x22, 0x40));
}

#[test]
fn forbidden_values_name_their_rule() {
    for (settings, rules) in [
        (&[(0x01, 0x00), (0x05, 0xfe)][..], &["prohibited-value"; 2][..]),
        (&[(0x06, 0x04)], &["must-be-zero"]),
        (&[(0x00, 0x00)], &["unmapped-address"]),
        (&[(0x08, 0x20), (0x09, 0x00), (0x0d, 0x30)], &["test-mode"; 4]),
        (&[(0x08, 0x40)], &["test-mode"]),
        (&[(0x09, 0x12), (0x08, 0x40)], &[]),
    ] {
        assert_eq!(broken_rules(&mut chip_with(settings)), rules);
    }
}

#[test]
fn hs_triggers_the_input_clamp_in_either_polarity() {
    for negative in [false, true] {
        for (code, width) in [(0, 4), (1, 8), (2, 12), (3, 16)] {
            assert_eq!(pulse(&[(0x08, code << 2)], negative, |o| o.icp), (80, width));
            assert_eq!(pulse(&[(0x08, code << 2 | 2)], negative, |o| o.icp), (50, width));
        }
    }
}

#[test]
fn blk_triggers_the_input_clamp_as_in_table_2() {
    for (edge, polarity, start) in [(0, 0, 40), (0, 1, 100), (1, 0, 100), (1, 1, 40)] {
        let settings = [(0x08, 0x05 | edge << 1), (0x09, 0x10 | polarity)];
        assert_eq!(pulse(&settings, false, |o| o.icp), (start, 8));
    }
}

#[test]
fn the_output_clamp_follows_blk_or_copies_the_input_clamp() {
    assert_eq!(pulse(&[], false, |o| o.ocp), (40, 8));
    assert_eq!(pulse(&[(0x09, 0x11)], true, |o| o.ocp), (40, 8));
    assert_eq!(pulse(&[(0x08, 0x90)], false, |o| o.ocp), (50, 30));
}

#[test]
fn a_pulses_end_is_announced() {
    let mut chip = Stv9212::default();
    let pins = Inputs { blk: true, ..Inputs::default() };
    chip.sample(0, &pins);
    assert_eq!(chip.next_change(), Some(8));
    chip.sample(8, &pins);
    assert_eq!(chip.next_change(), None);
}

#[test]
fn software_blanking_needs_both_bits_and_hides_the_osd() {
    let pins = Inputs { fblk: true, osd_rgb: 6, ..Inputs::default() };
    let half = outputs(&[(0x09, 0x12)], pins);
    assert_eq!((half.vip, half.osd_rgb), (false, 6));
    let both = outputs(&[(0x09, 0x12), (0x08, 0x44)], pins);
    assert_eq!((both.vip, both.osd_rgb), (true, 0));
}

#[test]
fn ampctl_has_three_levels() {
    let pins = Inputs { blk: true, ..Inputs::default() };
    let level = |register, value| outputs(&[(register, value)], pins).ampctl;
    assert_eq!([level(9, 0x10), level(9, 0x50), level(9, 0xd0), level(0x0d, 0x88)], [2, 1, 0, 0]);
}

#[test]
fn boost_needs_its_enable_and_stops_in_standby() {
    let pins = Inputs { pb: true, ..Inputs::default() };
    assert!(!outputs(&[], pins).boost);
    assert!(outputs(&[(0x0f, 0x80), (0x10, 0x80)], pins).vivacity);
    assert!(outputs(&[(0x0f, 0xc0)], Inputs::default()).boost);
    assert!(!outputs(&[(0x0f, 0x80)], Inputs { vccp_low: true, ..pins }).boost);
}

#[test]
fn blki_cuts_the_generated_output_clamp_but_not_a_copy() {
    for (clamp, outlasts_blki) in [(0x05, false), (0x85, true)] {
        let mut chip = chip_with(&[(0x08, clamp)]);
        chip.sample(0, &Inputs { blk: true, ..Inputs::default() });
        assert!(chip.outputs().ocp);
        chip.sample(3, &Inputs::default());
        assert_eq!(chip.outputs().ocp, outlasts_blki);
    }
}

#[test]
fn the_supply_and_the_generators_steer_while_blk_passes() {
    let pins = Inputs { blk: true, vccp_low: true, ..Inputs::default() };
    let mut outputs = Outputs { contrast: 9, ..Outputs::default() };
    Stv9212::pass_video(Stv9212::default().steering(), &pins, &mut outputs);
    assert_eq!(outputs, Outputs { contrast: 9, blki: true, blank: true, vip: true, ampctl: 2, ..Outputs::default() });
}

#[test]
fn counters_run_for_their_lengths() {
    let mut chip = Stv9212::default();
    let mut at = |now, hs| {
        chip.sample(now, &Inputs { hs, blk: true, ..Inputs::default() });
        running(&chip)
    };
    assert_eq!(at(0, false), ["output clamp"]);
    assert_eq!(at(8, true), ["sync level"]);
    assert_eq!(at(10, false), ["input clamp", "sync level"]);
    assert_eq!(at(1032, false), ["sync level"]);
    assert!(at(1033, false).is_empty());
}
