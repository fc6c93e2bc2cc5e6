use super::*;

#[test]
fn vblank_counts_accepted_edges() {
    // Without EQPRM, half-line pulses count as lines.
    for (heht, pulses) in [(0xa8, 8), (0x28, 4)] {
        let mut rig = Rig::new();
        rig.write(0x42, heht);
        rig.write(0x51, 5);
        rig.pins.vflyback = true;
        rig.run(1);
        let out = rig.sync(pulses, 191.0);
        assert!(out.vblank && !out.blank);
        assert!(!rig.sync(1, 191.0).vblank);
    }
}

#[test]
fn flyback_is_good_from_1_us_for_four_lines() {
    let mut rig = Rig::new();
    rig.pins.hflyback = true;
    assert!(rig.run(11).flyback_bad);
    assert!(!rig.run(1).flyback_bad);
    assert!(!rig.run(4 * 382 - 1).flyback_bad);
    assert!(rig.run(1).flyback_bad);

    rig.write(0x0c, 1);
    assert!(rig.run(11).flyback_bad);
    assert!(!rig.run(1).flyback_bad);
}

#[test]
fn vertical_protection_trips_after_40_ms() {
    let mut rig = Rig::new();
    rig.write(0x50, 0x1b);
    assert!(!rig.run(479_999).vprot);
    assert!(rig.run(1).blank);
    rig.pins.vflyback = true;
    assert!(!rig.run(1).vprot);
    assert!(!rig.run(479_999).vprot);
    assert!(rig.run(1).vprot);
}

#[test]
fn the_ramp_free_runs_at_30_hz_and_follows_sync_to_125_hz() {
    let mut rig = Rig::new();
    assert!(rig.run(400_000).vretrace);
    assert!(!rig.run(1).vretrace);
    for (wait, retraces) in [(95_996, false), (1, true)] {
        rig.pins.vsync = false;
        rig.run(wait + 1);
        rig.pins.vsync = true;
        assert_eq!(rig.run(1).vretrace, retraces);
    }
}
