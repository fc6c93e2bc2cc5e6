//! `--waves`, and what other tools make of them.

use crate::*;
use neckboard::lm1269::Lm1269;
use neckboard_bench::prelude::*;
use neckboard_bench::{Options, Script, simulate};
use tempfile::tempdir;

#[test]
fn one_seed_gives_one_waveform_byte_for_byte() {
    let dir = tempdir().unwrap();
    let waves = |args: &str, out: &str, seed: u64| {
        neckboard(dir.path(), &format!("run {args} --waves --out {out}"), "").passed();
        std::fs::read(dir.path().join(format!("{out}/lm1269/register_pins-{seed}.vcd"))).unwrap()
    };
    let alone = waves("lm1269::register_pins --seed 3 --jobs 1", "a", 3);
    assert!(alone == waves("register_pins --chip lm1269 --seed 2 --seeds 3 --jobs 3", "b", 3));
    assert!(alone != waves("lm1269::register_pins --seed 4", "c", 4));
}

/// sigrok's annotations, in the form that our monitor prints.
fn sigrok_messages(dump: &Path) -> Vec<String> {
    let annotations = "i2c=address-read:address-write:data-read:data-write:ack:nack";
    let output = Command::new("sigrok-cli")
        .args(["-P", "i2c:scl=scl:sda=sda", "-A", annotations, "-I", "vcd", "-i"])
        .arg(dump)
        .output();
    let output = output.expect("sigrok-cli is needed: sudo apt-get install sigrok-cli");
    let mut messages: Vec<String> = Vec::new();
    for line in String::from_utf8(output.stdout).unwrap().to_lowercase().lines() {
        match line.split(": ").collect::<Vec<_>>()[1..] {
            ["address write", address] => messages.push(format!("w@0x{address}")),
            ["address read", address] => messages.push(format!("r@0x{address}")),
            [_, byte] => *messages.last_mut().unwrap() += &format!(" 0x{byte}"),
            [answer @ ("ack" | "nack")] => *messages.last_mut().unwrap() += &format!(" {answer}"),
            _ => {}
        }
    }
    messages
}

#[test]
fn sigrok_reads_the_same_transfers_as_our_monitor() {
    let dir = tempdir().unwrap();
    let mut options = Options::default();
    (options.files, options.waves) = (Some(dir.path().join("run")), true);
    let outcome = simulate(&options, async |env: &Env<Lm1269>| {
        let (seen, mut rng) = (env.i2c.messages(), rng());
        for step in 0..40 {
            let (address, [register, value]) = (if step % 7 == 0 { 0x50 } else { 0x6e }, rng.random::<[u8; 2]>());
            let text = format!(
                "speed {}kHz\ntry w3@{address} {} {value}+\ntry w1@{address} {} r3",
                [400, 100][step % 2],
                register % 12,
                step % 12
            );
            Script::parse("step", &text)?.run(env, drop).await?;
        }
        Ok(std::iter::from_fn(|| seen.try_get()).map(|message| message.to_string()).collect::<Vec<_>>())
    });
    let ours = outcome.result.unwrap();
    assert!(ours.len() > 100);
    assert_eq!(sigrok_messages(&dir.path().join("run.bus.vcd")), ours);
}

#[test]
fn a_window_of_fst_and_a_log_of_the_transfers() {
    let dir = tempdir().unwrap();
    let file = |name: &str| std::fs::read(dir.path().join("out/lm1269").join(name));
    neckboard(dir.path(), "run lm1269::register_pins --waves --log info", "").passed();
    let (vcd, log) = (file("register_pins-1.vcd").unwrap().len(), file("register_pins-1.log").unwrap());
    assert!(String::from_utf8(log).unwrap().contains(" INFO  i2c: w@0x6e ack 0x00 ack "));
    neckboard(dir.path(), "run lm1269::register_pins --wave-format fst", "").passed();
    let fst = file("register_pins-1.fst").unwrap().len();
    assert!(10 * fst < vcd && file("register_pins-1.vcd").is_err() && file("register_pins-1.log").is_err());
    neckboard(dir.path(), "run lm1269::register_pins --waves-from 1ms --waves-to 1.1ms", "").passed();
    let window = String::from_utf8(file("register_pins-1.vcd").unwrap()).unwrap();
    let times: Vec<u64> = window.lines().filter_map(|line| line.strip_prefix('#')?.parse().ok()).collect();
    assert_eq!((times[0], times[times.len() - 1]), (1_000_000_000, 1_100_000_000));
}

#[test]
fn flags_that_cannot_be_met_are_refused() {
    let dir = tempdir().unwrap();
    for (flags, why) in [
        ("--waves-from 2ms --waves-to 1ms", "--waves-to must be later than --waves-from"),
        ("--waves-from 2", "--waves-from"),
        ("--wave-format ghw", "vcd, fst"),
        ("--log loud", "debug"),
        ("--failed", "--failed needs the results of an earlier run"),
    ] {
        neckboard(dir.path(), &format!("run smoke {flags}"), "").refused(why);
    }
}

#[test]
fn waves_that_no_disk_holds_are_announced_before_any_is_written() {
    use std::io::BufRead;
    let dir = tempdir().unwrap();
    let mut child = command(dir.path(), "run lm1229::vblank_width --waves --seeds 100000").spawn().unwrap();
    let said = std::io::BufReader::new(child.stderr.take().unwrap()).lines().next().unwrap().unwrap();
    child.kill().and_then(|()| child.wait()).unwrap();
    assert!(said.starts_with("warning: the waves would take about ") && said.contains("--wave-format fst"), "{said}");
    assert!(!dir.path().join("out/lm1229/vblank_width-1.vcd").exists());
}
