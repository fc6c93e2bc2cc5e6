use super::*;

fn locked() -> Rig {
    let mut rig = Rig::new();
    assert_eq!(rig.sync(65, 382.0).hlock, Some(true));
    rig
}

#[test]
fn the_capture_range_holds_for_fractional_lines() {
    for (freq1, freq2, free_run) in [(2, 0, 764.0), (0, 2, 382.0), (1, 1, 250.0)] {
        for (percent, level) in [(5.8, Some(true)), (6.0, None), (6.21, Some(false)), (50.0, Some(false))] {
            for percent in [percent, -percent] {
                let mut rig = Rig::new();
                rig.pins = Inputs { freq1, freq2, ..rig.pins };
                rig.sync(20, free_run);
                let out = rig.sync(80, free_run / (1.0 + percent / 100.0));
                assert_eq!(out.hlock, level, "{percent} % from {free_run}");
            }
        }
    }
}

#[test]
fn hlock_is_unknown_in_status_while_locking() {
    let mut rig = Rig::new();
    assert_eq!(rig.sync(64, 382.0).hlock, None);
    assert_eq!(rig.chip.peek(0x40).known, 0xfe);
    rig.sync(1, 382.0);
    assert_eq!(rig.chip.peek(0x40), ReadByte { value: 0x03, known: 0xff });
}

#[test]
fn lock_holds_through_jitter_and_steps_inside_the_range() {
    let mut rig = locked();
    for period in [[379.0, 385.0], [364.0, 366.0], [402.0, 400.0]] {
        for line in 0..20 {
            assert_eq!(rig.sync(1, period[line % 2]).hlock, Some(true));
        }
    }
}

#[test]
fn lock_rides_through_twelve_lines_of_half_line_pulses() {
    for (halves, level) in [(24, Some(true)), (26, None), (5, None)] {
        let mut rig = locked();
        rig.sync(halves, 191.0);
        assert_eq!(rig.sync(3, 382.0).hlock, level);
    }
    assert_eq!(locked().sync(70, 191.0).hlock, Some(false));
}

#[test]
fn lock_goes_32_lines_after_sync() {
    let mut rig = locked();
    assert_eq!(rig.run(32 * 382).hlock, None);
    assert_eq!(rig.run(40).hlock, Some(false));
}

#[test]
fn hpol_and_freq_start_the_count_again_and_reset_clears_lock() {
    assert_eq!(locked().write(0x50, 0x3a).hlock, None);
    assert_eq!(locked().write(0x50, 0x39).hlock, Some(true));
    assert_eq!(locked().write(0x0c, 0x01).hlock, Some(false));
    let mut rig = locked();
    rig.pins.freq2 = 1;
    assert_eq!(rig.run(1).hlock, None);
}

#[test]
fn a_mix_of_long_and_short_lines_settles_nothing() {
    let mut rig = Rig::new();
    for _ in 0..50 {
        rig.sync(1, 300.0);
        rig.sync(1, 464.0);
    }
    assert_eq!(rig.chip.outputs().hlock, None);
}

#[test]
fn a_rise_without_sync_is_reported() {
    let mut rig = Rig::new();
    rig.sync(10, 382.0);
    rig.run(1000);
    rig.seen = Some((true, true));
    assert_eq!(rig.step().unwrap_err(), "HLOCK rose after 1382 clocks without sync; allowed 768");
}

#[test]
fn failing_to_lock_is_reported() {
    let mut rig = Rig::new();
    rig.seen = Some((true, false));
    rig.sync(64, 382.0);
    rig.pins.hsync = true;
    rig.run(5);
    assert!(rig.step().unwrap_err().starts_with("HLOCK is 0, 5 clocks after 64 lines"));
}
