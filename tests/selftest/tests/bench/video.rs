//! The video timing agent, measured on its pins.

use crate::*;
use neckboard_bench::sim::Pulse;

/// The pulses on `flag_i`, as HSYNC, and on `scl_i`, as VSYNC, over some lines.
fn pulses(mode: Mode, lines: u64, disturb: fn(&Rig)) -> [Vec<Pulse>; 2] {
    value(async |env| {
        env.video.connect(|video| (video.hsync, video.vsync) = (Some(env.pins.flag_i), Some(env.pins.scl_i)));
        let logs = [env.pins.flag_i, env.pins.scl_i].map(|pin| {
            let log = neckboard_bench::sim::Mailbox::new();
            let sender = log.clone();
            fork::<()>(async move {
                loop {
                    sender.put(pin.pulse().await).await;
                }
            });
            log
        });
        env.video.start(mode);
        env.video.lines(10).await;
        disturb(env);
        env.video.lines(lines - 10).await;
        Ok(logs.map(|log| std::iter::from_fn(|| log.try_get()).collect()))
    })
}

fn periods(pulses: &[Pulse]) -> Vec<u64> {
    pulses.windows(2).map(|pair| pair[1].rise - pair[0].rise).collect()
}

#[test]
fn the_named_modes_have_their_published_rates() {
    let khz: Vec<String> =
        Mode::NAMED.iter().map(|(name, _)| format!("{:.3}", name.parse::<Mode>().unwrap().line_hz() / 1e3)).collect();
    assert_eq!(khz, ["15.734", "28.125", "31.469", "33.750", "37.879", "45.000", "48.077", "68.677"]);
}

#[test]
fn the_line_rate_is_exact_on_average_with_any_offset() {
    for percent in [0.0, -5.8] {
        let [hsync, vsync] = pulses(Mode::XGA_85.offset(percent), 10_002, |_| {});
        let line = 1376.0 / 94.5 * 10.0 / (1.0 + percent / 100.0);
        assert!(((hsync[10_000].rise - hsync[0].rise) as f64 - 10_000.0 * line).abs() <= 1.0);
        assert!(periods(&hsync).iter().all(|period| (*period as f64 - line).abs() < 1.0));
        assert!(hsync.iter().all(|pulse| (pulse.clocks() as f64 - line * 96.0 / 1376.0).abs() < 1.0));
        assert!(periods(&vsync).iter().all(|period| (*period as f64 - 808.0 * line).abs() < 1.0));
        assert!((vsync[0].clocks() as f64 - 3.0 * line).abs() < 1.0);
    }
}

#[test]
fn interlaced_fields_last_half_a_frame_and_have_nine_lines_of_half_line_pulses() {
    let [hsync, vsync] = pulses(Mode::I480.polarity(true, true), 700, |_| {});
    assert!(periods(&vsync).iter().all(|period| (166_833..=166_834).contains(period)));
    let runs: Vec<usize> =
        periods(&hsync).chunk_by(|a, b| a / 500 == b / 500).filter(|run| run[0] < 500).map(<[u64]>::len).collect();
    assert_eq!(runs[1..], [18, 18]);
}

#[test]
fn negative_sync_is_high_between_pulses() {
    let [hsync, _] = pulses(Mode::P480, 20, |_| {});
    assert!(hsync[1..].iter().all(|high| (294..=295).contains(&high.clocks())), "{hsync:?}");
}

#[test]
fn jitter_moves_edges_within_its_limit_and_does_not_accumulate() {
    let [hsync, _] = pulses(Mode::custom(50e3, 100).jitter(us(1)), 2000, |_| {});
    let late: Vec<u64> = (0..).zip(&hsync).map(|(line, pulse)| pulse.rise - 17 - 200 * line).collect();
    assert_eq!((late.iter().min(), late.iter().max()), (Some(&1), Some(&10)));
}

#[test]
fn a_dropout_leaves_a_gap_of_whole_lines() {
    let [hsync, _] = pulses(Mode::custom(50e3, 100), 20, |rig| rig.video.drop_sync(3));
    assert_eq!(periods(&hsync)[8..11], [200, 800, 200]);
}

#[test]
fn one_signal_can_be_late_absent_or_stuck_while_the_others_go_on() {
    let disturbed = |how: &str| {
        let script = neckboard_bench::Script::parse("test", &format!("video hsync {how}\nvideo 50kHz/4")).unwrap();
        value(async |env| {
            let (hsync, vsync) = (env.pins.flag_i, env.pins.scl_i);
            env.video.connect(|video| (video.hsync, video.vsync) = (Some(hsync), Some(vsync)));
            script.run(env, drop).await?;
            let field = vsync.rising().await;
            let line = timeout(us(100), hsync.rising()).await.ok().map(|line| line - field);
            Ok((line, hsync.get(), vsync.rising().await - field))
        })
    };
    assert_eq!(disturbed("normal"), (Some(200), true, 800));
    assert_eq!(disturbed("late 2"), (Some(2), true, 800));
    assert_eq!(disturbed("absent"), (None, false, 1600));
    assert_eq!(disturbed("stuck"), (None, true, 1600));
}

#[test]
fn a_scripts_pulses_go_on_behind_its_steps_until_the_pin_is_set() {
    let text = "pin flag_i 1 for 3 after 5 every 10\nwait 3us\npin flag_i 0\nwait 3us";
    let script = neckboard_bench::Script::parse("test", text).unwrap();
    let levels = value(async |env| {
        let watch = async {
            let mut levels = String::new();
            for _ in 0..50 {
                clocks(1).await;
                levels.push(if env.pins.flag_i.sampled() { '1' } else { '0' });
            }
            levels
        };
        Ok(join!(script.run(env, drop), watch).1)
    });
    assert_eq!(levels, format!("00000{}11100{}", "1110000000".repeat(2), "0".repeat(20)));
    for (line, cause) in
        [("for 0", "needs a width"), ("for 3 every 3", "more than `for`"), ("fro 3", "unknown pin option")]
    {
        let error = neckboard_bench::Script::parse("test", &format!("reset\npin flag_i 1 {line}")).unwrap_err();
        assert_contains(&format!("{error:#}"), cause);
    }
}
