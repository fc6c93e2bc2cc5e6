//! `script`.

use crate::*;

fn script(chip: &str, text: &str) -> Ran {
    neckboard(tempfile::tempdir().unwrap().path(), &format!("script --chip {chip} -"), text)
}

#[test]
fn each_read_prints_one_line_and_nothing_else_is_printed() {
    let ran = script("lm1269", "w1@0x6e 0x00 r4\n").passed();
    assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), ("0x60 0x60 0x60 0x60\n", ""));
}

#[test]
fn lines_pasted_from_a_shell_work() {
    let text = "# contrast\nsudo i2cset -y 1 0x6e 0x03 0x55\nwait 2ms\ni2ctransfer -y 1 w1@0x6e 0x00 r4\ni2cget -y 1 0x6e 0x03 w\n";
    assert_eq!(script("lm1269", text).passed().stdout, "0x60 0x60 0x60 0x55\n0x8055\n");
}

#[test]
fn it_works_on_every_bus_chip() {
    assert_eq!(script("lm1229", "w2@0x5d 0x51 0xff\nw1@0x5d 0x50 r2").passed().stdout, "0x3b 0x7f\n");
    assert_eq!(script("lm1238", "w2@0x5d 0x02 0x08 r2").passed().stdout, "0xd0 0xcc\n");
    assert_eq!(script("stv9212", "w2@0x6e 0x02 0x55").passed().stdout, "");
}

#[test]
fn a_nack_exits_with_1_and_says_where_the_chip_is() {
    let ran = script("lm1269", "w1@0x6e 0x03 r1\nw1@0x50 0x00\nr1@0x6e");
    assert_eq!((ran.status, ran.stdout.as_str()), (1, "0x60\n"));
    assert!(
        ran.stderr.contains("<stdin>:2: NACK: no acknowledge for address 0x50; this chip is at 0x6e"),
        "{}",
        ran.stderr
    );
    assert!(script("stv9212", "r1@0x6e").stderr.contains("this chip cannot be read"));
}

#[test]
fn bad_input_is_refused_before_anything_runs() {
    script("lm1269", "w1@0x6e 0x00 r1\nw2@0xDC 0x03 0x55")
        .refused("<stdin>:2: 0xdc is an 8-bit address, with the read/write bit; use the 7-bit form, 0x6e");
    script("lm1269", "w1@0x6e 0x00 r1\npin xray_i 1").refused("<stdin>:2: no input is called \"xray_i\"");
    script("lm1279", "w1@0x6e 0x00").refused("this chip has no I²C bus");
    script("lm1269", "wait 1000s").refused("limit");
}

#[test]
fn what_a_datasheet_forbids_warns_with_the_rules_name() {
    let wrong_range = "w3@0x5d 0x1e 0x08 0x01\nvideo 1024x768@85\nwait 1ms";
    for (chip, text, rule) in [
        ("lm1269", "w2@0x6e 0x20 0x00", "unmapped-address"),
        ("lm1269", "w2@0x6e 0x09 0x04", "must-be-zero"),
        ("lm1229", "w2@0x5d 0x00 0x80", "must-be-zero"),
        ("stv9212", "w2@0x6e 0x01 0xfe", "prohibited-value"),
        ("stv9212", "w2@0x6e 0x09 0x00", "test-mode"),
        ("lm1238", "w3@0x5d 0x00 0x08 0x01\nr1@0x5d", "read-with-osd-on"),
        ("lm1238", wrong_range, "pll-range"),
    ] {
        let stderr = script(chip, text).passed().stderr;
        assert!(stderr.starts_with(&format!("warning: {rule}: ")), "{chip}, {text}: {stderr}");
    }
}

#[test]
fn a_shell_script_runs_as_the_tools_would_run_it() {
    for (text, printed) in [
        ("#!/bin/sh\nset -e\nCHIP=0x6e\ni2cset -y 1 $CHIP 3 0x55\nsleep 0.001\ni2cget -y 1 $CHIP 3", "0x55\n"),
        ("i2cset -y 1 0x6e 3 0x55; i2cget -y 1 0x6e 0 >/dev/null && i2cget -y 1 0x6e 3", "0x55\n"),
        ("i2cset -y -r 1 0x6e 3 0xff", "Warning - data mismatch - wrote 0xff, read back 0x7f\n"),
        ("i2cset -yr -m0x000f 1 0x6e 0 0x1234 w", "Value 0x6064 written, readback matched\n"),
        ("w2@0x6e 0 2\ni2cget -y 1 0x6e 0 s\nw1@0x6e 0 r?", "0x60 0x60\n0x02 0x60 0x60\n"),
        ("i2ctransfer -y -b 1 w1@0x6e 0 r2", "``"),
        (
            "i2ctransfer -yv 1 w1@0x6e 3 r1",
            "msg 0: addr 0x6e, write, len 1, buf 0x03\nmsg 1: addr 0x6e, read, len 1, buf 0x60\n",
        ),
        ("i2ctransfer -y 1 iw1@0x50 0 w1@0x6e 3 spw1 0x21 w1 3 r1", "0x21\n"),
        // The chip has no PEC, and stores the CRC of dc 03 55 as the next register.
        ("i2cset -y 1 0x6e 3 0x55 bp\ni2cget -y 1 0x6e 4", "0x46\n"),
        // Likewise the next register stands in for the CRC of dc 03 dd 55.
        ("w3@0x6e 3 0x55 0x67\ni2cget -y 1 0x6e 3 bp", "0x55\n"),
    ] {
        let ran = script("lm1269", text).passed();
        assert_eq!((ran.stdout.as_str(), ran.stderr.as_str()), (printed, ""), "{text}");
    }
    assert_eq!(script("stv9212", "i2cset -y -r 1 0x6e 2 0x55").passed().stdout, "Warning - readback failed\n");
    for (text, cause) in
        [("i2cget -y 1 0x6e 0 s", "96 as the length of an SMBus block"), ("i2cget -y 1 0x6e 0 bp", "packet error code")]
    {
        let ran = script("lm1269", text);
        assert!(ran.status == 1 && ran.stderr.contains(cause), "{}", ran.stderr);
    }
}

#[test]
fn mode_c_has_a_stop_between_its_write_and_its_read() {
    use neckboard_bench::{Env, Options, Script, i2c::Event, simulate};
    for (mode, stops) in [("b", 1), ("c", 2)] {
        let outcome = simulate(&Options::default(), async |env: &Env<neckboard::lm1269::Lm1269>| {
            let (sender, events) = std::sync::mpsc::channel();
            env.i2c.on_event(move |event| _ = sender.send(event));
            Script::parse("s", &format!("i2cget -y 1 0x6e 3 {mode}"))?.run(env, drop).await?;
            Ok(events.try_iter().filter(|event| matches!(event, Event::Stop { .. })).count())
        });
        assert_eq!(outcome.result.unwrap(), stops);
    }
}
