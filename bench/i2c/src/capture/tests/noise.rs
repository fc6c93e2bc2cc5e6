//! Spikes, and SDA moving just before SCL falls.

use super::*;

/// A VCD of [`traffic`] with a sample every `step` ns. `changes` makes those of one from its time, its levels and
/// the levels before.
fn dump(header: &str, step: usize, changes: impl Fn(usize, [u8; 2], [u8; 2]) -> String) -> String {
    let samples = files::samples(&traffic());
    table(header, |index, scl, sda| changes((index + 1) * step, [scl, sda], samples[index.saturating_sub(1)]))
}

/// Each edge of SCL is followed by a pulse of `width` ns.
fn ringing(header: &str, width: usize) -> String {
    dump(header, 5000, |time, [scl, sda], [was, _]| {
        let bounce = format!(" #{} {was}c #{} {scl}c", time + 200, time + 200 + width);
        format!("#{time} {scl}c {sda}d{}", if scl == was { "" } else { &bounce })
    })
}

#[test]
fn spikes_of_up_to_50_ns_are_ignored_and_counted() {
    for width in [2, 50] {
        assert_eq!(
            warned(ringing(VCD, width), "ignored 94 spike(s) of up to 50 ns, the first at 0.0000152 s"),
            TRAFFIC
        );
    }
    assert_eq!(decode(ringing(&VCD.replace("scl", "a").replace("sda", "b"), 2)), TRAFFIC);
    let on_sda = dump(VCD, 5000, |time, [scl, sda], _| {
        format!("#{time} {scl}c {sda}d #{} {}d #{} {sda}d", time + 900, 1 - sda, time + 930)
    });
    assert_eq!(warned(on_sda, "spike(s)"), TRAFFIC);
}

#[test]
fn the_flag_sets_the_longest_spike() {
    let with = |glitch: f64, file: &str| {
        decode_with(file.as_bytes(), &Hints { glitch: Some(glitch), ..Hints::default() }).map(|(lines, _)| lines)
    };
    assert_ne!(decode(ringing(VCD, 51)), TRAFFIC);
    assert_eq!(with(60e-9, &ringing(VCD, 51)).unwrap(), TRAFFIC);
    assert_ne!(with(0.0, &ringing(VCD, 2)).unwrap(), TRAFFIC);
    let untimed = table("scl,sda", |_, scl, sda| format!("{scl},{sda}"));
    assert!(format!("{:#}", with(60e-9, &untimed).unwrap_err()).contains("--sample-rate"));
}

/// Wherever SDA would change as SCL falls, it does so `lead` ns before.
fn early(step: usize, lead: usize) -> String {
    dump(VCD, step, |time, [scl, sda], _| {
        format!("#{} {sda}d #{time} {scl}c", if scl == 0 { time - lead } else { time })
    })
}

#[test]
fn sda_moving_just_before_scl_falls_is_data() {
    for (step, lead) in [(5000, 20), (5000, 300), (1250, 300), (500, 100)] {
        assert_eq!(warned(early(step, lead), "before SCL fell for data"), TRAFFIC, "{step} {lead}");
    }
    assert_ne!(decode(early(5000, 301)), TRAFFIC);
    let strict = Hints { early_data: Some(0.0), ..Hints::default() };
    assert_ne!(decode_with(early(5000, 20).as_bytes(), &strict).unwrap().0, TRAFFIC);
}

#[test]
fn a_fast_bus_keeps_its_bits_and_its_repeated_starts() {
    for step in [5, 50, 260] {
        let mut samples = files::samples(&traffic());
        // The first STOP gives way to a repeated START.
        samples.splice(56..59, [[0, 1], [1, 1]]);
        let rows = samples.iter().enumerate().map(|(index, [scl, sda])| format!("#{} {scl}c {sda}d\n", index * step));
        let file = format!("{VCD}\n{}", rows.collect::<String>());
        assert_eq!(
            decode_with(file.as_bytes(), &Hints::default()).unwrap(),
            (TRAFFIC.map(String::from).into(), Vec::new())
        );
        assert_eq!(
            open(file.as_bytes(), &Hints::default()).unwrap().choice().contains("no pulse is taken for a spike"),
            step <= 50
        );
    }
}
