//! Ports that are not plain vectors.

use crate::*;
use neckboard_bench::check::expect;

#[test]
fn an_inout_can_be_driven_released_pulled_and_read() {
    let seen = value(async |env: &Env<Ports>| {
        let (p, mut seen) = (env.pins, Vec::new());
        let mut look = async || {
            clocks(1).await;
            seen.push((p.bus.get(), p.heard.get()));
        };
        p.bus.set(0b0110);
        look().await;
        p.bus.pull_up();
        p.bus.set_bits(0b0000, 0b0011);
        look().await;
        p.bus.release();
        look().await;
        p.bus.pull_down();
        look().await;
        p.level.set(0b1010);
        p.drive.set(true);
        look().await;
        p.bus.set(0b1010);
        look().await;
        Ok(seen)
    });
    assert_eq!(seen, [0b0110, 0b1100, 0b1111, 0b0000, 0b1010, 0b1010].map(|level| (level, level)));
}

#[test]
fn contention_fails_whichever_side_drives_the_one() {
    for (ours, theirs) in [(0b0001, 0b0000), (0b0000, 0b1000)] {
        let failure = failure(async |env: &Env<Ports>| {
            env.pins.bus.set(ours);
            env.pins.level.set(theirs);
            play(env.pins.drive, levels("001")).await
        });
        assert_eq!(
            failure.message,
            format!("contention on bus: the bench drives {ours:#04x} while the RTL drives {theirs:#04x}")
        );
        assert_eq!(failure.cycle, 2);
    }
}

#[test]
fn a_floating_inout_is_random_by_seed_unless_the_design_pulls_it() {
    let read = |seed| {
        let scenario = async |env: &Env<Ports>| {
            check_eq("pulled high", env.pins.pulled_high.get(), true).map(|()| env.pins.bus.get())
        };
        simulate(&options(|options| options.seed = seed), scenario).result.unwrap()
    };
    assert!((0..20).map(read).collect::<std::collections::HashSet<_>>().len() > 5);
    assert!(!value(async |env: &Env<Ports>| {
        env.pins.pulled_high.set(false);
        clocks(1).await;
        Ok(env.pins.pulled_high.get())
    }));
}

#[test]
fn arrays_reals_signed_values_and_odd_names_carry_their_values() {
    let seen = value(async |env: &Env<Ports>| {
        let p = env.pins;
        p.terms[0].set(10);
        p.terms[1].set(20);
        p.volts.set(-1.25);
        p.offset.signed().set(5);
        p.bus_req_.set(true);
        p.r#type.set(true);
        clocks(1).await;
        let swapped = p.swapped.map(|pin| (pin.port().name, pin.get()));
        Ok((swapped, p.doubled.get(), p.negated.signed().get(), p.negated.get(), p.flags_all.get()))
    });
    assert_eq!(seen, ([("swapped[1]", 20), ("swapped[2]", 10)], -2.5, -5, 0xffb, 0b1010));
}

#[test]
fn an_escaped_name_keeps_its_older_spelling_too() {
    let top = &neckboard_any_rtl::ports::TOP;
    assert_eq!(top.port("bus__02ereq").unwrap().name, "bus.req");
    assert_eq!(neckboard_any_rtl::ports::Pins::of(top).bus__02ereq.port().name, "bus.req");
}

#[test]
fn signed_and_real_values_are_checked_and_shown_as_such() {
    let too_big = failure(async |env: &Env<Ports>| play(env.pins.offset.signed(), [2047, -2048, 2048]).await);
    assert_contains(&too_big, "(cycle 2)");
    assert_contains(&too_big, "2048 does not fit the 12 signed bits of offset");
    let mismatch = failure(async |env: &Env<Ports>| {
        env.pins.offset.set(1);
        expect(env.pins.negated.signed(), -1, 1);
        clocks(3).await;
        expect(env.pins.doubled, 0.5, 0);
        idle(1).await
    });
    assert_contains(mismatch, "doubled: model 0.5, RTL 0.0");
}

#[test]
fn dpi_reaches_rust_and_cpp_and_both_reach_the_exports() {
    let seen = value(async |env: &Env<Dpi>| {
        let p = env.pins;
        let first = p.export.get_gain();
        play(p.x, [10]).await?;
        let before = (first, p.half.get(), p.scaled.get());
        let mut old = 0;
        p.export.swap_gain(7, &mut old);
        clocks(1).await;
        Ok((before, old, p.export.of("dpi").get_gain(), p.scaled.get()))
    });
    assert_eq!(seen, ((3, 5, 30), 3, 7, 70));
}

#[test]
fn a_panic_in_an_import_and_an_export_of_no_instance_fail_the_scenario() {
    assert_contains(failure(async |env: &Env<Dpi>| play(env.pins.x, [2, 3]).await), "3 is odd");
    let lost = failure(async |env: &Env<Dpi>| check_eq("gain", env.pins.export.of("u_nowhere").get_gain(), 3));
    assert_contains(lost, "no instance whose path ends in \"u_nowhere\" exports \"get_gain\"");
}
