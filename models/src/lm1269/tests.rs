use super::*;
use crate::testing::{broken_rules, read, write};

const DEFAULTS: [u8; 11] = [0x60, 0x60, 0x60, 0x60, 0x80, 0x80, 0x80, 0x80, 0x15, 0, 0];

#[test]
fn powers_up_with_the_printed_defaults() {
    let mut chip = Lm1269::default();
    assert_eq!(read(&mut chip, 0x6e, 0, 11), DEFAULTS);
    assert!(!chip.select(0x5d, false));
}

#[test]
fn gains_are_in_the_order_red_blue_green() {
    let mut chip = Lm1269::default();
    write(&mut chip, 0x6e, 0, &[0x81, 2, 3]);
    let out = chip.outputs();
    assert_eq!((out.red_gain, out.blue_gain, out.green_gain), (1, 2, 3));
}

#[test]
fn incr_holds_the_pointer_from_the_byte_after_it() {
    let mut chip = Lm1269::default();
    write(&mut chip, 0x6e, 0x0a, &[0x01]);
    assert_eq!(chip.write(0), Some(0x0b));
    assert_eq!(chip.write(0), Some(0x0b));
    assert_eq!(read(&mut chip, 0x6e, 0x08, 2), [0x15, 0x15]);
}

#[test]
fn the_pointer_wraps_at_one_byte() {
    let mut chip = Lm1269::default();
    assert_eq!(read(&mut chip, 0x6e, 0xff, 2), [0x00, 0x60]);
    assert_eq!(broken_rules(&mut chip), ["unmapped-address"]);
}

#[test]
fn must_be_zero_bits_are_stored_with_a_warning() {
    let mut chip = Lm1269::default();
    write(&mut chip, 0x6e, 0x09, &[0xe4, 0xfe]);
    assert_eq!(read(&mut chip, 0x6e, 0x09, 2), [0x24, 0x02]);
    assert_eq!(broken_rules(&mut chip), ["must-be-zero"; 2]);
}

#[test]
fn software_reset_restores_the_defaults() {
    let mut chip = Lm1269::default();
    write(&mut chip, 0x6e, 0, &[0xff; 11]);
    write(&mut chip, 0x6e, 0x0f, &[0x01]);
    assert_eq!(read(&mut chip, 0x6e, 0, 11), DEFAULTS);
    assert_eq!(chip.peek(0x0f).value, 0);
}

#[test]
fn bv_and_low_supply_blank_but_power_save_does_not() {
    let mut chip = Lm1269::default();
    chip.sample(0, &Inputs { vcc_low: true, ..Inputs::default() });
    assert!(chip.outputs().blank);
    chip.sample(1, &Inputs::default());
    write(&mut chip, 0x6e, 0x09, &[0x02]);
    assert!(chip.outputs().power_save && !chip.outputs().blank);
    write(&mut chip, 0x6e, 0x09, &[0x01]);
    assert!(chip.outputs().blank);
}

#[test]
fn osd_colour_needs_osd_select() {
    let mut chip = Lm1269::default();
    for (now, osd_sel, lit) in [(0, false, 0), (1, true, 5)] {
        chip.sample(now, &Inputs { osd_sel, osd_rgb: 5, ..Inputs::default() });
        assert_eq!(chip.outputs().osd_rgb, lit);
    }
}

#[test]
fn the_spot_killer_steers_and_flyback_passes() {
    let mut chip = Lm1269::default();
    let in_reset = chip.steering();
    let blank = |steering, pins| {
        let mut outputs = Outputs::default();
        Lm1269::pass_video(steering, &pins, &mut outputs);
        outputs.blank
    };
    let low = Inputs { vcc_low: true, ..Inputs::default() };
    chip.sample(0, &low);
    assert!(!blank(in_reset, low));
    assert!(blank(chip.steering(), Inputs::default()));
    assert!(blank(in_reset, Inputs { hflyback: true, ..Inputs::default() }));
}
