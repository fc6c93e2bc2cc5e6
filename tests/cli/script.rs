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
