use super::*;
use crate::testing::running;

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

#[test]
fn running_counters_are_named() {
    let mut rig = Rig::new();
    rig.run(95_998);
    let mut after = |clocks: u64, pins: Inputs| {
        rig.pins = Inputs { freq2: 2, ..pins };
        rig.run(clocks - 1);
        rig.write(0x51, 1);
        running(&rig.chip)
    };
    let quiet = Inputs::default();
    assert_eq!(after(1, quiet), ["vertical oscillator"]);
    assert!(after(1, quiet).is_empty());
    assert_eq!(after(11, Inputs { hflyback: true, vflyback: true, ..quiet }), ["vertical blank", "flyback width"]);
    let sync = Inputs { hsync: true, hflyback: true, ..quiet };
    assert_eq!(after(286, sync), ["lock", "equalising filter", "flyback timeout"]);
    assert_eq!(after(1, sync), ["lock", "flyback timeout"]);
    assert!(after(4 * 382, quiet).is_empty());
    rig.write(0x42, 0x88);
    rig.write(0x50, 0x1b);
    assert_eq!(running(&rig.chip), ["soft start", "scan loss"]);
}

#[test]
fn line_sync_shows_accepted_edges_only() {
    let mut rig = Rig::new();
    for accepted in [true, false, true] {
        rig.pins.hsync = true;
        rig.run(1);
        assert_eq!(rig.chip.line_sync(), accepted);
        rig.pins.hsync = false;
        rig.run(190);
        assert!(!rig.chip.line_sync());
    }
}
