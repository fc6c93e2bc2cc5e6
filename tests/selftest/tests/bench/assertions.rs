//! Temporal assertions.

use crate::*;
use neckboard_bench::check::Property;

/// Plays `flag_i` and `in`, a pair for each cycle, under a property.
fn check(property: fn(Property, toy::Pins), stimulus: &[(u8, u8)]) -> Outcome {
    run(async |env| {
        let pins = env.pins;
        property(Property::new("rule", &[pins.flag_i.port(), pins.r#in.port()], move || pins.flag_i.get()), pins);
        for &(flag, value) in stimulus {
            pins.flag_i.set(flag == 1);
            pins.r#in.set(value);
            clocks(1).await;
        }
        Ok(())
    })
}

#[test]
fn an_implication_may_take_its_clocks_and_no_more() {
    let within: fn(Property, toy::Pins) = |property, pins| property.within(2, move || pins.r#in.get() == 1);
    assert_eq!(check(within, &[(1, 1), (0, 0), (0, 0), (0, 0)]).result, Ok(()));
    assert_eq!(check(within, &[(1, 0), (0, 0), (0, 1), (0, 0)]).result, Ok(()));
    let late = check(within, &[(1, 0), (0, 0), (0, 0), (0, 1)]).result.unwrap_err();
    assert_eq!(late.message, "assertion rule: not met within 2 clocks of cycle 16");
    assert!(
        check(within, &[(1, 1), (1, 0), (1, 0), (1, 0), (1, 1)]).result.is_err(),
        "each clock of the condition counts"
    );
}

#[test]
fn an_implication_still_waiting_at_the_end_warns() {
    let outcome = check(|property, pins| property.within(50, move || pins.r#in.get() == 1), &[(1, 0)]);
    assert_contains(&outcome.warnings[0], "assertion rule: the scenario ended");
}

#[test]
fn stable_allows_a_change_only_outside_its_condition() {
    let stable: fn(Property, toy::Pins) = |property, pins| property.stable(pins.r#in);
    assert_eq!(check(stable, &[(0, 1), (1, 2), (1, 2), (0, 3), (1, 4)]).result, Ok(()));
    assert_eq!(check(stable, &[(1, 2), (1, 3)]).result.unwrap_err().message, "assertion rule: in changed from 2 to 3");
}

#[test]
fn never_fails_on_a_single_clock() {
    let never: fn(Property, toy::Pins) = |property, pins| property.never(move || pins.r#in.get() == 9);
    assert_eq!(check(never, &[(0, 9), (1, 0)]).result, Ok(()));
    assert_eq!(check(never, &[(1, 0), (1, 9), (1, 0)]).result.unwrap_err().cycle, 17);
}

#[test]
fn one_that_never_triggered_is_a_coverage_hole() {
    let triggers =
        |stimulus| check(|property, _| property.never(|| false), stimulus).coverage["assertions/rule/triggered"];
    assert_eq!((triggers(&[(0, 0)]), triggers(&[(1, 0), (1, 1), (0, 0), (1, 0)])), (0, 2));
}
