//! What makes a pass mean something.

use crate::*;
use neckboard::lm1269::Lm1269;
use neckboard_bench::check::Expected;
use neckboard_bench::sim::{Mailbox, monitor};

#[test]
fn a_scenario_that_compared_nothing_fails() {
    let no_model = simulate(&Options::default(), async |_: &Env<Toy>| idle(100).await);
    assert_contains(&no_model.result.unwrap_err().message, "compared nothing");
    let no_time = simulate(&Options::default(), async |_: &Env<Lm1269>| Ok(()));
    assert_contains(&no_time.result.unwrap_err().message, "compared nothing");
}

#[test]
fn every_output_is_compared_on_every_clock() {
    let checks = |count| simulate(&Options::default(), async |_: &Env<Lm1269>| idle(count).await).checks;
    let outputs = neckboard::lm1269::rtl::TOP.ports().iter().filter(|port| port.name.ends_with("_o")).count();
    assert_eq!(checks(1100) - checks(100), 1000 * outputs as u64);
}

#[test]
fn a_hang_fails_at_the_time_limit() {
    let outcome = simulate(&options(|options| options.time_limit = ms(1)), async |env: &Env<Toy>| {
        Ok(env.pins.flag_o.rising().await)
    });
    let failure = outcome.result.unwrap_err();
    assert_contains(&failure.message, "hang: still running at its limit of 1.000 ms");
    assert_eq!((failure.cycle, outcome.cycles), (10_000, 10_000));
}

#[test]
fn a_hang_that_takes_no_time_fails_too() {
    let failure = failure(async |_| {
        let (ping, pong) = (Mailbox::new(), Mailbox::new());
        let (heard, answer) = (ping.clone(), pong.clone());
        fork::<()>(async move {
            loop {
                answer.put(heard.get().await).await;
            }
        });
        loop {
            ping.put(0).await;
            pong.get().await;
        }
    });
    assert_contains(&failure.message, "no time passes");
}

#[test]
fn a_panic_anywhere_fails_with_its_place() {
    let in_scenario = failure(async |_| panic!("in the scenario"));
    let in_task = failure(async |_| {
        fork::<()>(async { panic!("in a task") });
        idle(100).await
    });
    let in_monitor = failure(async |_| {
        monitor(&[], |_| panic!("in a monitor"));
        idle(100).await
    });
    for (failure, message) in
        [(in_scenario, ": in the scenario"), (in_task, ": in a task"), (in_monitor, ": in a monitor")]
    {
        assert_contains(&failure.message, "panic at tests/selftest/tests/bench/verdicts.rs:");
        assert!(failure.message.ends_with(message) && failure.cycle == 16, "{failure}");
    }
}

#[test]
fn a_panic_still_leaves_whole_waves() {
    let dir = tempfile::tempdir().unwrap();
    let outcome = simulate(
        &options(|options| options.files = Some(dir.path().join("run"))),
        async |_: &Env<Toy>| -> Result<()> {
            clocks(4).await;
            panic!("oh dear")
        },
    );
    assert_eq!(outcome.waves, Some(dir.path().join("run.gtkw")));
    assert_contains(&std::fs::read_to_string(dir.path().join("run.vcd")).unwrap(), "\n#2000000\n");
}

#[test]
fn an_error_in_a_task_that_nobody_awaits_fails() {
    let failure = failure(async |_| {
        fork::<()>(async { bail!("lost in a task") });
        idle(100).await
    });
    assert_eq!(failure.message, "lost in a task");
}

#[test]
fn an_rtl_assertion_fatal_or_finish_fails_with_its_line() {
    for (trouble, line, message) in
        [(1, "toy.sv:34", "no_trouble"), (2, "toy.sv:35", "the toy gave up"), (3, "toy.sv:36", "$finish")]
    {
        let failure = failure(async |env| {
            clocks(10).await;
            env.pins.trouble_i.set(trouble);
            idle(100).await
        });
        assert_contains(&failure.message, line);
        assert_contains(&failure.message, message);
        assert_eq!(failure.cycle, 27);
    }
}

#[test]
fn leftover_wrong_and_surplus_items_fail() {
    let outcome = |observed: &[u8]| {
        let outcome = run(async |_| {
            let queue = Expected::new("bytes");
            [1, 2].into_iter().for_each(|item| queue.push(item));
            observed.iter().for_each(|item| queue.observe(*item));
            Ok(())
        });
        outcome.result.map_err(|failure| failure.message)
    };
    assert_eq!(outcome(&[1, 2]), Ok(()));
    assert_eq!(outcome(&[1]), Err("bytes: 1 expected item(s) never came, first 2".into()));
    assert_eq!(outcome(&[2]), Err("bytes: expected 1, RTL 2".into()));
    assert_eq!(outcome(&[1, 2, 3]), Err("bytes: expected nothing, RTL 3".into()));
}

#[test]
fn power_up_state_is_random_and_follows_from_the_seed_alone() {
    let dir = tempfile::tempdir().unwrap();
    let state = |seed: u64, traced: bool| {
        let options = options(|options| {
            (options.seed, options.files, options.waves) = (seed, traced.then(|| dir.path().join("run")), traced)
        });
        let scenario =
            async |env: &Env<Toy>| check_eq("flag_o", env.pins.flag_o.get(), false).map(|()| env.pins.unreset_o.get());
        simulate(&options, scenario).result.unwrap()
    };
    let states: Vec<u64> = (0..20).map(|seed| state(seed, false)).collect();
    assert_eq!(states.iter().collect::<std::collections::HashSet<_>>().len(), 20);
    assert_eq!(state(7, true), states[7], "the build that records waves starts alike");
    std::thread::scope(|threads| {
        for _ in 0..4 {
            threads.spawn(|| assert_eq!((0..20).map(|seed| state(seed, false)).collect::<Vec<_>>(), states));
        }
    });
}

#[test]
fn scenarios_with_one_seed_get_different_random_numbers() {
    async fn first(_: &Env<Toy>) -> Result<()> {
        bail!("{}", rng().random::<u64>())
    }
    async fn second(env: &Env<Toy>) -> Result<()> {
        first(env).await
    }
    let mut suite = Suite::new("toy");
    suite.design().add(first, "");
    suite.design().add(second, "");
    let drawn = |index: usize, seed| {
        suite.scenarios()[index].run(&options(|options| options.seed = seed)).result.unwrap_err().message
    };
    assert_ne!(drawn(0, 1), drawn(1, 1));
    assert_ne!(drawn(0, 1), drawn(0, 2));
    // Saved seeds must keep their meaning.
    assert_eq!(drawn(0, 1), "4130818196362990317");
}
