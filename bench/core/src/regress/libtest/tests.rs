use super::*;

const NAMES: [&str; 6] = ["a::smoke", "a::smoke_more", "b::smoke", "b::fails", "b::slow", "c::last"];

/// Whether all passed, and what was printed.
fn run_with(flags: &str) -> (bool, String) {
    let trial = |name: &'static str| -> Trial<'static> {
        (name.into(), Box::new(move || if name == "b::fails" { Err("FAIL\n<why>".into()) } else { Ok(()) }))
    };
    let args = Args::try_parse_from(format!("test --test-threads 1 --color never {flags}").split_whitespace()).unwrap();
    let printed = Mutex::new(String::new());
    let passed = run_all(&args, NAMES.map(trial).into(), &|text| lock(&printed).push_str(text)).unwrap();
    (passed, printed.into_inner().unwrap())
}

fn ran(flags: &str) -> Vec<String> {
    let printed = run_with(flags).1;
    printed.lines().filter_map(|line| Some(line.strip_prefix("test ")?.split_once(" ... ")?.0.to_owned())).collect()
}

#[test]
fn filters_add_up_and_the_rest_count_as_filtered_out() {
    assert_eq!(ran("b::smoke a::smoke"), NAMES[..3]);
    assert_eq!(ran("--exact b::smoke a::smoke"), ["a::smoke", "b::smoke"]);
    assert_eq!(ran("smoke --skip more --skip b::"), ["a::smoke"]);
    assert_eq!(ran("--ignored"), [""; 0]);
    assert!(run_with("smoke").1.contains("ok. 3 passed; 0 failed; 0 ignored; 0 measured; 3 filtered out;"));
    assert!(run_with("--bench").1.contains("ok. 0 passed; 0 failed; 6 ignored;"));
}

#[test]
fn flags_with_nothing_to_act_on_are_taken() {
    let flags = "--no-capture --nocapture --show-output --include-ignored --exclude-should-panic \
                 --force-run-in-process -Z unstable-options --bench --test";
    assert_eq!(ran(flags), NAMES);
}

#[test]
fn a_failure_is_shown_and_can_end_the_run() {
    let (passed, printed) = run_with("--fail-fast");
    assert!(!passed && printed.contains("---- b::fails ----\nFAIL\n<why>\n"), "{printed}");
    assert_eq!(ran("--fail-fast"), NAMES[..4]);
}

#[test]
fn a_shuffle_repeats_with_the_seed_that_it_prints() {
    let mut shuffled = ran("--shuffle-seed 1");
    assert!(shuffled != NAMES && shuffled == ran("--shuffle-seed 1") && shuffled != ran("--shuffle-seed 2"));
    shuffled.sort_by_key(|name| NAMES.iter().position(|known| known == name));
    assert_eq!(shuffled, NAMES);
    assert!(run_with("--shuffle").1.starts_with("\nrunning 6 tests (shuffle seed: "));
}

#[test]
fn each_format_is_libtests() {
    assert_eq!(run_with("--list --format terse c::").1, "c::last: test\n");
    assert_eq!(run_with("--list c::").1, "c::last: test\n\n1 test, 0 benchmarks\n");
    assert!(run_with("-q").1.starts_with("\nrunning 6 tests\n...F..\n"));
    assert!(run_with("--report-time c::").1.contains("test c::last ... ok <"));
    assert!(run_with("--format junit").1.contains(r#"<failure message="&lt;why&gt;">"#));
    let events: Vec<serde_json::Value> =
        run_with("--format json fails").1.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(
        events.iter().map(|event| &event["event"]).collect::<Vec<_>>(),
        ["started", "started", "failed", "failed"]
    );

    let log = tempfile::NamedTempFile::new().unwrap();
    run_with(&format!("b::fails c:: --logfile {}", log.path().display()));
    assert_eq!(std::fs::read_to_string(log.path()).unwrap(), "failed b::fails\nok c::last\n");
}
