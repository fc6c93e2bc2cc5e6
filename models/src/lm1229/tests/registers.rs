use super::*;
use crate::testing::{broken_rules, read, write};

#[test]
fn powers_up_with_tables_5_and_6() {
    let mut chip = Lm1229::default();
    assert_eq!(read(&mut chip, 0x5d, 0, 13), [0x60, 0x60, 0x60, 0x60, 0, 0, 0, 0x80, 0x0c, 0, 0, 0x02, 0]);
    assert_eq!(read(&mut chip, 0x5d, 0x40, 9), [0x02, 0x40, 0xa8, 0x80, 0x80, 0x80, 0x88, 0x40, 0]);
    assert_eq!(read(&mut chip, 0x5d, 0x49, 9), [0x80, 0x40, 0x40, 0x40, 0x40, 0x40, 0x40, 0x3b, 0]);
    assert!(broken_rules(&mut chip).is_empty());
    assert_eq!(chip.outputs().hdrive, Some(true));
}

#[test]
fn unused_bits_warn_and_are_not_stored() {
    let mut chip = Lm1229::default();
    write(&mut chip, 0x5d, 0x0b, &[0xff]);
    assert_eq!(chip.peek(0x0b).value, 0xbb);
    assert_eq!(broken_rules(&mut chip), ["must-be-zero"]);
}

#[test]
fn incr_holds_the_pointer() {
    let mut chip = Lm1229::default();
    write(&mut chip, 0x5d, 0x09, &[0x80]);
    assert_eq!(read(&mut chip, 0x5d, 0x07, 2), [0x80, 0x80]);
}

#[test]
fn the_free_run_lines_give_table_1() {
    let rows = [(2, 1, 157), (0, 0, 281), (0, 2, 314), (0, 1, 338), (1, 0, 379), (1, 3, 451), (1, 1, 480)];
    for (freq1, freq2, hundreds_of_hz) in rows {
        let line = frequency::FREE_RUN[frequency::row(freq1, freq2)];
        assert_eq!((120_000 + line / 2) / line, hundreds_of_hz);
    }
}

#[test]
fn osd_modes_follow_table_2() {
    let shown = |mode, osd_rgb| {
        let mut rig = Rig::new();
        rig.pins = Inputs { osd_en: true, osd_rgb, ..rig.pins };
        let out = rig.write(0x0b, mode);
        (out.video_trans, out.osd_rgb, out.osd_analog, out.osd_aux)
    };
    assert_eq!(shown(0x20, 0), (false, 0, false, false));
    assert_eq!(shown(0x08, 0), (true, 0, false, false));
    assert_eq!(shown(0x08, 4), (false, 4, false, false));
    assert_eq!(shown(0x88, 0), (false, 0, false, false));
    assert_eq!(shown(0x38, 4), (false, 0, true, true));
}

#[test]
fn xray_survives_software_reset_until_hoff_falls() {
    let mut rig = Rig::new();
    assert_eq!(rig.write(0x42, 0x88).hdrive, None);
    rig.pins.xray = true;
    assert_eq!(rig.run(1).hdrive, Some(true));
    rig.pins.xray = false;
    assert!(rig.write(0x0c, 1).xray);
    assert!(rig.write(0x42, 0x88).xray);
    assert!(!rig.run(1).xray);
}

#[test]
fn the_spot_killer_outlasts_software_reset() {
    let mut rig = Rig::new();
    rig.pins.vcc_low = true;
    rig.run(1);
    rig.pins.vcc_low = false;
    assert!(rig.write(0x0c, 1).blank);
}

#[test]
fn a_brown_out_after_xray_holds_hdrive_off_whatever_is_written() {
    let mut rig = Rig::new();
    rig.write(0x42, 0x88);
    rig.pins.xray = true;
    rig.run(1);
    (rig.pins.xray, rig.pins.vcc_low) = (false, true);
    let out = rig.run(1);
    assert_eq!((out.xray, out.hdrive), (false, Some(true)));
    rig.write(0x0c, 1);
    rig.write(0x42, 0x88);
    assert_eq!(rig.run(9).hdrive, Some(true));
    rig.pins.vcc_low = false;
    assert_eq!(rig.run(1).hdrive, None);
    rig.pins.vcc_low = true;
    assert_eq!(rig.run(1).hdrive, None);
}

#[test]
fn video_passes_by_the_steering_given() {
    let mut rig = Rig::new();
    let in_reset = rig.chip.steering();
    rig.pins = Inputs { hflyback: true, clamp: true, osd_en: true, osd_rgb: 5, ..rig.pins };
    rig.run(1);
    assert_eq!(rig.chip.steering(), in_reset);
    let written = rig.write(0x09, 0x0c);
    assert!(written.blank && !written.clamp);
    let mut outputs = written;
    Lm1229::pass_video(in_reset, &rig.pins, &mut outputs);
    assert_eq!(outputs, Outputs { blank: false, clamp: true, ..written });
}
