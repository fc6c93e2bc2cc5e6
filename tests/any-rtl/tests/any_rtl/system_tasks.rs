//! Power-up, time, randomness, and what the RTL says.

use crate::*;
use std::collections::HashSet;

fn with_plusarg(plusarg: &str) -> Options {
    options(|options| options.plusargs = vec![plusarg.into()])
}

fn on_seeds<T>(seeds: std::ops::Range<u64>, scenario: impl AsyncFn(&Env<Tasks>) -> Result<T>) -> Vec<T> {
    seeds.map(|seed| simulate(&options(|options| options.seed = seed), &scenario).result.unwrap()).collect()
}

#[test]
fn the_rtls_time_runs_in_its_own_unit() {
    let busy_for = |time| {
        run(async move |env: &Env<Tasks>| {
            env.pins.busy.set(true);
            delay(time).await;
            Ok(env.pins.stamp.get())
        })
    };
    assert_eq!(busy_for(ns(900)).result, Ok(160 + 900 - 5));
    let failure = busy_for(us(50)).result.unwrap_err();
    assert_contains(&failure, "busy for 1010 ns");
    assert_contains(&failure, "at 1.170 µs (cycle 117)");
}

#[test]
fn assertions_wait_for_the_first_reset_to_act() {
    let states =
        on_seeds(0..60, async |env| check_range("state", env.pins.state.get(), 0..3).map(|()| env.pins.state.get()));
    assert_eq!(states, [0; 60]);
}

#[test]
fn assertions_on_the_reset_state_and_in_initial_blocks_count() {
    let fails = |plusarg| run_with(&with_plusarg(plusarg), async |_: &Env<Tasks>| Ok(())).result.unwrap_err();
    assert_contains(fails("bad_reset"), "resets_to_empty");
    assert_contains(fails("depth=0"), "depth_is_legal");
    assert_contains(fails("depth=0"), "at 0 ns");
}

#[test]
fn an_unknown_value_is_random_by_seed() {
    let scenario = async |env: &Env<Tasks>| {
        play(env.pins.command, [4]).await?;
        check_eq("command", env.pins.command.get(), 4).map(|()| env.pins.unknown.get())
    };
    let values = on_seeds(0..20, scenario);
    assert_eq!(values.iter().collect::<HashSet<_>>().len(), 20);
    assert_eq!(value(scenario), values[0]);
}

#[test]
fn urandom_repeats_for_a_seed_while_other_threads_start_simulations() {
    let scenario = async |env: &Env<Tasks>| {
        clocks(20_000).await;
        check_eq("level", env.pins.level.get(), 0).map(|()| (env.pins.draws.get(), env.pins.other_draws.get()))
    };
    let alone = on_seeds(0..20, scenario);
    assert_eq!(alone.iter().collect::<HashSet<_>>().len(), 20);
    std::thread::scope(|threads| {
        (0..3).for_each(|_| _ = threads.spawn(|| assert_eq!(on_seeds(0..20, scenario), alone)))
    });
    assert_eq!(value(scenario), alone[0]);
}

#[test]
fn a_final_block_can_fail_the_scenario() {
    assert_contains(failure(async |env: &Env<Tasks>| play(env.pins.command, [3, 3, 0]).await), "2 items left");
}

#[test]
fn a_missing_memory_file_fails_by_name_and_one_that_is_there_is_read() {
    let dir = tempfile::tempdir().unwrap();
    let file = dir.path().join("rom.hex");
    let run = || {
        run_with(&with_plusarg(&format!("rom={}", file.display())), async |env: &Env<Tasks>| {
            Ok(env.pins.rom_word.get())
        })
    };
    assert_eq!(
        run().result.unwrap_err().message,
        format!("the RTL stopped: {}: $readmem file not found", file.display())
    );
    std::fs::write(&file, "12\nab\n").unwrap();
    assert_eq!(run().result, Ok(0xab));
}

#[test]
fn a_plusarg_of_the_run_comes_before_the_designs_own() {
    design!(Deep = "tasks", clock: clk at mhz(100), reset: rst high, connect: |_, rig| rig.plusarg("depth=8"));
    assert_eq!(value(async |env: &Env<Tasks>| Ok(env.pins.depth.get())), 4);
    assert_eq!(value(async |env: &Env<Deep>| Ok(env.pins.depth.get())), 8);
    assert_eq!(run_with(&with_plusarg("+depth=16"), async |env: &Env<Deep>| Ok(env.pins.depth.get())).result, Ok(16));
    assert!(!std::path::Path::new("never_written.vcd").exists());
}

#[test]
fn prints_are_kept_and_logged_and_warnings_reported() {
    let dir = tempfile::tempdir().unwrap();
    let options = options(|options| options.files = Some(dir.path().join("run")));
    let outcome = simulate(&options, async |env: &Env<Tasks>| {
        play(env.pins.command, [1; 1500].into_iter().chain([2, 0])).await?;
        check_eq("level", env.pins.level.get(), 0)
    });
    assert_eq!((outcome.result, outcome.printed.len(), &*outcome.printed[0]), (Ok(()), 1000, "hello at level 0"));
    assert_eq!(outcome.warnings.len(), 1);
    assert_contains(&outcome.warnings[0], "running hot");
    let log = std::fs::read_to_string(&outcome.artifacts[0]).unwrap();
    assert_eq!((log.lines().count(), log.lines().next()), (1501, Some("     165 ns INFO  rtl: hello at level 0")));
}

#[test]
fn a_failure_shows_the_last_prints() {
    let failure =
        failure(async |env: &Env<Tasks>| play(env.pins.command, [1; 30].into_iter().chain([3, 1, 2, 5])).await);
    assert_contains(&failure.message, "gave up");
    assert_eq!((failure.context.len(), &*failure.context[0]), (11, "the log ends:"));
    assert_eq!(failure.context[9], "     475 ns INFO  rtl: hello at level 1");
    assert_contains(&failure.context[10], "running hot");
}

#[test]
fn a_failing_scenarios_own_prints_appear_once() {
    const NAME: &str = "system_tasks::a_failing_scenarios_own_prints_appear_once";
    if std::env::var_os("BE_THE_SCENARIO").is_some() {
        let dir = tempfile::tempdir().unwrap();
        let outcome =
            simulate(&options(|options| options.files = Some(dir.path().join("run"))), async |_: &Env<Tasks>| {
                println!("said on stdout");
                eprintln!("said on stderr");
                check_eq("nothing", 0, 1)
            });
        return println!("waves: {}", outcome.waves.is_some());
    }
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let output = again.args([NAME, "--exact", "--nocapture"]).env("BE_THE_SCENARIO", "1").output().unwrap();
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    assert_eq!(
        ["said on stdout", "said on stderr", "waves: true"].map(|line| said.matches(line).count()),
        [1; 3],
        "{said}"
    );
}
