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
