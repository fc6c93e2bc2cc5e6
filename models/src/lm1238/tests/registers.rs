use super::*;
use crate::testing::broken_rules;

fn dump(monitor: &mut Monitor) -> Vec<u8> {
    [monitor.read(0x0800, 6), monitor.read(0x0810, 10), monitor.read(0x081e, 2)].concat()
}

const DEFAULTS: [u8; 18] =
    [0x00, 0x00, 0xd0, 0xcc, 0x04, 0x10, 0xe0, 0xe0, 0xe0, 0xe0, 0x80, 0x80, 0x80, 0x80, 0x94, 0x00, 0x16, 0x00];

#[test]
fn power_on_and_software_reset_give_tables_4_and_5() {
    let mut monitor = Monitor::free_running();
    assert_eq!(dump(&mut monitor), DEFAULTS);
    monitor.write(0x0800, &[0x5b; 6]);
    monitor.write(0x0810, &[0x5b; 10]);
    monitor.write(0x081e, &[0x5b, 0x01]);
    assert_eq!(dump(&mut monitor), DEFAULTS);
    assert!(monitor.chip.take_warnings().is_empty());
}

#[test]
fn reserved_bits_ignore_writes() {
    let mut monitor = Monitor::free_running();
    monitor.write(0x0804, &[0xff, 0xff]);
    monitor.write(0x0810, &[0; 9]);
    monitor.write(0x081f, &[0xfe]);
    assert_eq!(monitor.read(0x0804, 2), [0x3f, 0x7f]);
    assert_eq!(monitor.read(0x0810, 9), [0x80, 0x80, 0x80, 0x80, 0, 0, 0, 0, 0x80]);
    assert_eq!(monitor.read(0x081f, 1), [0]);
}

#[test]
fn fields_reach_their_pins() {
    let mut monitor = Monitor::free_running();
    monitor.write(0x0810, &[1, 2, 3, 4, 5, 6, 7, 8, 0b0100_1110]);
    let expected = Outputs {
        blue_gain: 1,
        green_gain: 2,
        red_gain: 3,
        contrast: 4,
        dac2: 5,
        dac3: 6,
        dac1: 7,
        dac4: 8,
        dac_mix: true,
        osd_contrast: 1,
        dc_offset: 6,
        pll_range: 2,
        video_en: true,
        ..Outputs::default()
    };
    assert_eq!(monitor.idle(), expected);
    monitor.write(0x0818, &[0x20]);
    assert!(monitor.idle().dac_half);
}

#[test]
fn the_die_id_survives_writes_and_software_reset() {
    let mut monitor = Monitor { chip: Lm1238::with_die_id(0x2a), now: 0 };
    monitor.write(0x0819, &[0x57]);
    assert_eq!(monitor.read(0x0819, 1), [0xab]);
    monitor.write(0x081f, &[1]);
    assert_eq!(monitor.read(0x0819, 1), [0xa8]);
}

#[test]
fn forbidden_reads_warn() {
    let mut monitor = Monitor::free_running();
    assert_eq!(monitor.read(0x081a, 1), [0]);
    assert_eq!(broken_rules(&mut monitor.chip), ["unmapped-address"]);
    monitor.write(0x0800, &[1]);
    assert!(!monitor.chip.select(0x5c, true));
    monitor.read(0x0810, 4);
    assert_eq!(broken_rules(&mut monitor.chip), ["read-with-osd-on"]);
}
