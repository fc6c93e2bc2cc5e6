//! Waves as `wellen` reads them, their view, the timing diagram and the log.

use crate::*;
use neckboard_bench::WaveFormat;
use neckboard_bench::sim::Probe;
use neckboard_bench::tracing::{debug, info, level_filters::LevelFilter};
use std::collections::BTreeMap;
use std::path::Path;
use tempfile::TempDir;

/// Each variable's changes, with their times in picoseconds.
type Changes = BTreeMap<String, Vec<(u64, String)>>;

fn read(path: &Path) -> Changes {
    let mut waves = wellen::simple::read(path).unwrap();
    let tree = waves.hierarchy();
    let variables: Vec<_> = tree.all_vars().map(|at| (tree[at].full_name(tree), tree[at].signal_ref())).collect();
    waves.load_signals(&variables.iter().map(|(_, signal)| *signal).collect::<Vec<_>>());
    let changes = |signal| {
        let all = waves.get_signal(signal).unwrap().iter_changes();
        let by_time: BTreeMap<_, _> =
            all.map(|(at, value)| (waves.time_table()[at as usize], value.to_string())).collect();
        let mut changes = Vec::from_iter(by_time);
        changes.dedup_by(|next, last| next.1 == last.1);
        changes
    };
    variables.into_iter().map(|(name, signal)| (name, changes(signal))).collect()
}

fn record<D: Design>(
    change: impl FnOnce(&mut Options),
    scenario: impl AsyncFn(&Env<D>) -> Result<()>,
) -> (TempDir, Outcome) {
    let dir = tempfile::tempdir().unwrap();
    let mut options = options(change);
    options.files = Some(dir.path().join("run"));
    (dir, simulate(&options, scenario))
}

fn text(dir: &TempDir, name: &str) -> String {
    std::fs::read_to_string(dir.path().join(name)).unwrap()
}

/// Its probes are made after the waves have begun.
async fn count_and_probe(env: &Env<TwoClocks>, steps: u64) -> Result<()> {
    env.pins.step.set(true);
    clocks(10).await;
    let (bits, real, text) = (Probe::bits("own", "bits", 40), Probe::real("own", "real"), Probe::text("own", "text"));
    for step in 0..steps {
        env.pins.look.set(rng().random());
        bits.set_bits(step << 20);
        real.set_real(step as f64 / 4.0);
        text.set_text(|| format!("step{step}"));
        clocks(1).await;
    }
    check_eq("written", env.pins.written.get(), (10 + steps) as u8)
}

fn both_formats(steps: u64, window: impl Fn(&mut Options)) -> Changes {
    let [vcd, fst] = [(WaveFormat::Vcd, "run.vcd"), (WaveFormat::Fst, "run.fst")].map(|(format, file)| {
        let ask = |options: &mut Options| {
            (options.waves, options.wave_format) = (true, format);
            window(options);
        };
        let (dir, outcome) = record(ask, async |env| count_and_probe(env, steps).await);
        assert_eq!((outcome.result, outcome.warnings), (Ok(()), vec![]));
        assert_contains(text(&dir, "run.gtkw"), &format!("{file}\""));
        read(&dir.path().join(file))
    });
    assert_eq!(Vec::from_iter(vcd.keys()), Vec::from_iter(fst.keys()));
    for (name, changes) in &vcd {
        assert!(*changes == fst[name], "{name} differs: {:?} and {:?}", changes.first(), fst[name].first());
    }
    vcd
}

#[test]
fn both_formats_hold_the_same_values_and_those_that_were_set() {
    // Enough for several blocks of FST.
    let changes = both_formats(300_000, |_| ());
    let last = |name: &str| &*changes[name].last().unwrap().1;
    assert_eq!([last("own.real"), last("own.text")], ["74999.75", "step299999"]);
    assert_eq!(last("own.bits"), format!("{:040b}", 299_999_u64 << 20));
    let times: Vec<u64> = changes["own.text"].iter().rev().take(300_000).map(|(ps, _)| *ps).collect();
    assert!(times.len() == 300_000 && times.windows(2).all(|pair| pair[0] - pair[1] == 10_000));
    assert!(changes["TOP.written"].len() > 300_000);
}

#[test]
fn a_window_has_what_the_whole_has_at_those_times() {
    let whole = both_formats(500, |_| ());
    let part = both_formats(500, |options| (options.waves_from, options.waves_to) = (us(1), Some(us(2))));
    let (first, _) = part["TOP.wclk"][0];
    assert!((1_000_000..1_005_000).contains(&first), "{first}");
    for (name, changes) in &whole {
        let held = changes.iter().rfind(|(ps, _)| *ps <= first).map(|(_, value)| (first, value.clone()));
        let within = changes.iter().filter(|(ps, _)| (first + 1..=2_000_000).contains(ps)).cloned();
        assert_eq!(part[name], Vec::from_iter(held.into_iter().chain(within)), "{name}");
    }
}

#[test]
fn a_window_after_the_end_is_a_warning() {
    let (_dir, outcome) = record(
        |options| (options.waves, options.waves_from) = (true, ms(1)),
        async |env| count_and_probe(env, 5).await,
    );
    assert_eq!((outcome.result, outcome.waves), (Ok(()), None));
    assert_contains(&outcome.warnings[0], "had no clock edge in their window");
}

/// The names under one group of a GTKWave view.
fn group<'a>(view: &'a str, title: &str) -> Vec<&'a str> {
    let traces = view.split(&format!("\n-{title}\n")).nth(1).unwrap_or_else(|| panic!("no {title} in {view}"));
    traces.lines().filter_map(|line| line.strip_prefix("TOP.")?.split('[').next()).collect()
}

#[test]
fn each_clock_has_its_group_and_a_failure_its_diagram() {
    let (dir, outcome) = record(
        |_| (),
        async |env| {
            count_and_probe(env, 50).await?;
            check_eq("seen", env.pins.seen.get(), 0)
        },
    );
    assert_contains(outcome.result.unwrap_err().message, "seen");
    let view = text(&dir, "run.gtkw");
    assert_eq!(group(&view, "Verdict"), ["seen"]);
    let (write, read) = (group(&view, "Clock wclk"), group(&view, "Clock rclk"));
    assert!(["wclk", "wrst_n", "written"].iter().all(|pin| write.contains(pin) && !read.contains(pin)), "{view}");
    assert!(["rclk", "rrst", "seen", "reads"].iter().all(|pin| read.contains(pin) && !write.contains(pin)), "{view}");
    for shown in [">seen<", ">wclk<", ">rclk<", ">step49<"] {
        assert_contains(text(&dir, "run.svg"), shown);
    }
}

#[test]
fn a_probes_text_stays_text_in_the_diagram() {
    let (dir, _) = record(
        |_| (),
        async |_: &Env<Mealy>| {
            Probe::text("own", "<b>").set_text(|| "<i>&".into());
            clocks(9).await;
            check_eq("it", 0, 1)
        },
    );
    let svg = text(&dir, "run.svg");
    assert!(svg.contains("&lt;i&gt;&amp;") && !svg.contains("<b>") && !svg.contains("<i>"), "{svg}");
}

#[test]
fn an_enum_shows_its_names_and_a_struct_its_fields() {
    design!(States = "states", clock: clk at mhz(100), reset: rst high);
    let (dir, outcome) = record(
        |options| options.waves = true,
        async |env: &Env<States>| {
            clocks(2).await;
            check_eq("done", env.pins.done.get(), true)
        },
    );
    assert_eq!(outcome.result, Ok(()));
    let view = text(&dir, "run.gtkw");
    let (names, _) = view.split_once("\n+{states.state_q} ").unwrap_or_else(|| panic!("{view}"));
    let names = std::fs::read_to_string(names.rsplit_once("\n^1 ").unwrap().1).unwrap();
    assert_eq!(names, "000 Idle\n101 Busy\n110 Done\n");
    let mut fields = group(&view, "Fields of control_q");
    fields.sort_unstable();
    assert_eq!(fields, ["states.control_q.enable", "states.control_q.mode"]);
}

async fn chatty(env: &Env<Tasks>, passes: bool) -> Result<()> {
    info!(word = 7, "about to greet");
    debug!("small print");
    play(env.pins.command, [1, 0]).await?;
    check_eq("passes", passes, true)
}

#[test]
fn the_log_has_the_scenario_and_the_rtl_in_order_of_time() {
    let (dir, outcome) = record(|_| (), async |env| chatty(env, false).await);
    let log = text(&dir, "run.log");
    let lines: Vec<&str> = log.lines().map(str::trim).collect();
    assert_eq!(
        lines[..2],
        ["160 ns INFO  any_rtl::waves: about to greet word=7", "165 ns INFO  rtl: hello at level 0"]
    );
    assert_contains(lines[2], "ERROR bench: passes: expected true, got false");
    assert_eq!(outcome.result.unwrap_err().to_string().matches("about to greet").count(), 1);
}

#[test]
fn a_pass_logs_only_if_it_is_asked_to_and_at_that_level() {
    let log = |level| text(&record(|options| options.log = level, async |env| chatty(env, true).await).0, "run.log");
    assert!(!log(None).contains("about to greet") && log(None).contains("hello"));
    assert!(log(Some(LevelFilter::INFO)).contains("about to greet") && !log(Some(LevelFilter::INFO)).contains("small"));
    assert_contains(log(Some(LevelFilter::DEBUG)), "DEBUG any_rtl::waves: small print");
}
