//! Covergroups.

use crate::*;
use neckboard_bench::check::Covergroup;

fn sampled(samples: &[(u8, bool)]) -> Outcome {
    run(async |_| {
        let group = Covergroup::new("g");
        let size = group
            .point("size")
            .each([0])
            .bin("small", 1..10)
            .bin("large", 10..=99)
            .illegal("huge", 100..)
            .transition("grows", 0, 10);
        let kind = group.point("kind").named(["a", "b"]);
        let both = group.cross("both", &[&size, &kind]).ignore(|bins| bins == ["0", "b"]);
        for &(value, b) in samples {
            size.sample(value);
            kind.sample(b);
            both.sample();
        }
        Ok(())
    })
}

#[test]
fn bins_transitions_and_crosses_count_their_samples() {
    let coverage = sampled(&[(0, true), (10, false), (9, true), (10, false)]).coverage;
    let expected = [
        ("g/both/0 × a", 0),
        ("g/both/large × a", 2),
        ("g/both/large × b", 0),
        ("g/both/small × a", 0),
        ("g/both/small × b", 1),
        ("g/kind/a", 2),
        ("g/kind/b", 2),
        ("g/size/0", 1),
        ("g/size/grows", 1),
        ("g/size/large", 2),
        ("g/size/small", 1),
    ];
    assert_eq!(coverage.iter().map(|(bin, hits)| (bin.as_str(), *hits)).collect::<Vec<_>>(), expected);
}

#[test]
fn an_illegal_bin_fails_the_scenario() {
    assert_eq!(sampled(&[(100, true)]).result.unwrap_err().message, "g/size: 100 is in the illegal bin huge");
}
