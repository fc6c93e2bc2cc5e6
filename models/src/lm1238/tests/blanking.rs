use super::*;

#[test]
fn vertical_blank_lasts_3_to_127_lines() {
    for (value, lines) in [(0, 3), (2, 3), (4, 4), (0x10, 16), (0xff, 127)] {
        let mut monitor = Monitor::locked();
        monitor.write(0x0805, &[value]);
        monitor.field(1);
        monitor.write(0x0805, &[50]);
        monitor.lines(lines - 1);
        assert!(monitor.chip.outputs().vblank, "VB {value}");
        monitor.lines(1);
        assert!(!monitor.chip.outputs().vblank, "VB {value}");
    }
}

#[test]
fn vbl_keeps_vertical_blank_out_of_the_video() {
    let mut monitor = Monitor::locked();
    monitor.field(2);
    assert!(monitor.chip.outputs().blank, "horizontal flyback");
    assert!(!monitor.idle().blank);
    monitor.write(0x081e, &[0x02]);
    assert!(monitor.idle().blank);
}

#[test]
fn bv_and_ps_blank() {
    let mut monitor = Monitor::locked();
    for (value, blank, power_save) in [(1, true, false), (2, true, true), (0, false, false)] {
        monitor.write(0x0819, &[value]);
        let outputs = monitor.idle();
        assert_eq!((outputs.blank, outputs.power_save), (blank, power_save));
    }
}

#[test]
fn software_reset_ends_vertical_blank_but_not_the_spot_killer() {
    let mut monitor = Monitor::locked();
    monitor.field(1);
    monitor.after(1, Inputs { vcc_low: true, ..Inputs::default() });
    monitor.write(0x081f, &[1]);
    let outputs = monitor.idle();
    assert!(outputs.blank && !outputs.vblank);
}

#[test]
fn clmp_selects_a_negative_pulse() {
    let high = Inputs { clamp: true, ..Inputs::default() };
    let mut monitor = Monitor::locked();
    assert!(monitor.after(1, high).clamp && !monitor.idle().clamp);
    monitor.write(0x081e, &[0x20]);
    assert!(!monitor.after(1, high).clamp && monitor.idle().clamp);
}

#[test]
fn oor_and_burn_in_hide_the_video() {
    let mut monitor = Monitor::locked();
    for value in [0x08, 0x40] {
        monitor.write(0x081e, &[value]);
        assert!(!monitor.idle().video_en);
    }
}
