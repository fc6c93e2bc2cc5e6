//! The shell around i2c-tools, and the tools' own rules.

use super::*;

#[track_caller]
fn assert_same(text: &str, plain: &str) {
    assert_eq!(steps(text.as_bytes()).expect(text), steps(plain.as_bytes()).unwrap(), "{text}");
}

const SET_AND_GET: &str = "w2@0x6e 3 0x55\nw1@0x6e 3 r1";
const SHELL_SCRIPT: &str = "\
#!/bin/bash
set -euo pipefail
BUS=1 CHIP=0x6e
export SET=\"i2cset -y $BUS ${CHIP}\"
PAUSE=0.1
PATH=/usr/sbin:$PATH
$SET 0x03 0x55 2>/dev/null && sleep $PAUSE
i2cget -y $BUS \\
  \"$CHIP\" '0x03'
";

#[test]
fn the_shell_around_the_tools_is_read() {
    let plain = "w2@0x6e 3 0x55\nwait 100ms\nw1@0x6e 3 r1";
    assert_same(SHELL_SCRIPT, plain);
    assert_eq!(parse_with_video("s", SHELL_SCRIPT).unwrap().warnings(), [""; 0]);
    for (how, file) in resaved(SHELL_SCRIPT).into_iter().filter(|(how, _)| *how != "blank rows") {
        assert_eq!(steps(&file).expect(how), steps(plain.as_bytes()).unwrap(), "{how}");
    }
    for text in [
        "i2cset -y 1 0x6e 3 0x55; i2cget -y 1 0x6e 3;",
        "i2cset -y 1 0x6e 3 0x55;i2cget -y 1 0x6e 3",
        "i2cset -y 1 0x6e 3 0x55 &&\n\n  # then\n  i2cget -y 1 0x6e 3",
        "A='1 0x6e'; i2cset -y $A 3 0x55 # it's $5 \\\ni2cget -y $A 3",
        "R=3; R=0x0$R; i2ctransfer -y \"SMBus adapter\" w2@0x6e $R 0x55\ni2cget -y $FROM_OUTSIDE 0x6e 3",
    ] {
        assert_same(text, SET_AND_GET);
    }
    assert_same("sleep .5s 0.25; sleep 0.1m", "wait 750ms\nwait 6s");
}

#[test]
fn a_spreadsheets_semicolons_still_separate_words() {
    assert_same("i2cset;-y;1;0x6e;3;0x55\nw1@0x6e;3; r1", SET_AND_GET);
    assert_same("bus;start;stop\npin;reset;1\nreset;reset", "bus start stop\npin reset 1\nreset\nreset");
    assert!(error("reset\nw2@0x6e;3;0x155").contains("0x155 is more than 0xff"));
}

#[test]
fn only_standard_output_to_dev_null_silences_a_read() {
    for (redirection, is_quiet) in
        [("> /dev/null", true), ("1>>/dev/null 2>&1", true), ("&>/dev/null", true), ("2> /dev/null", false)]
    {
        let [Step::Transfer(read)] = &steps(format!("i2cget -y 1 0x6e 3 {redirection}").as_bytes()).unwrap()[..] else {
            panic!("{redirection}")
        };
        assert_eq!((read.is_quiet, read.messages.len()), (is_quiet, 2), "{redirection}");
    }
}

#[test]
fn any_other_construct_is_refused_by_its_name() {
    for (line, name) in [
        ("for r in $(seq 3); do i2cget -y 1 0x6e $r; done", "a loop, `for`"),
        ("if i2cget -y 1 0x6e; then reset; fi", "a condition, `if`"),
        ("[ -e /dev/i2c-1 ] && reset", "a test, `[`"),
        ("init() {", "a function"),
        ("{ reset; }", "a group"),
        ("(reset)", "a subshell"),
        ("V=$(i2cget -y 1 0x6e 3)", "command substitution"),
        ("V=`i2cget -y 1 0x6e 3`", "command substitution"),
        ("i2cset -y 1 0x6e 3 $((1 + 2))", "arithmetic"),
        ("i2cset -y 1 0x6e 3 $1", "the positional parameter `$1`"),
        ("i2cset -y 1 0x6e 3 $?", "the special parameter `$?`"),
        ("i2cset -y 1 0x6e 3 ${V:-5}", "parameter expansion"),
        ("i2cset -y 1 0x6e 3 $HOME", "the shell variable \"$HOME\" is not set"),
        ("V=$HOME; i2cset -y 1 0x6e 3 $V", "the shell variable \"$HOME\" is not set"),
        ("V=(1 2)", "an array"),
        ("V=1 reset", "a command after a variable's value"),
        ("i2cget -y 1 0x6e 3 | tee log", "a pipe, `|`"),
        ("i2cget -y 1 0x6e 3 || true", "`||`"),
        ("i2cget -y 1 0x6e 3 &", "a background job"),
        ("i2cget -y 1 0x6e 3 > log", "redirection with `>` or `<` to \"log\""),
        ("reset <<END", "a here-document"),
        ("reset; echo done", "printing, `echo`"),
        ("set +e", "`set +e`"),
        ("reset &&", "`&&` needs a command after it"),
        ("reset; modprobe i2c-dev", "unknown step \"modprobe\""),
    ] {
        let error = error(&format!("reset\n{line}\n"));
        assert!(error.starts_with("s:2: ") && error.contains(name), "{line}: {error}");
    }
    assert!(error("while true; do\nreset\ndone\n").starts_with("s:1: a loop, `while`"));
    assert!(error(&format!("V=1\n{}", "V=$V$V\n".repeat(40))).contains("passes the limit"));
}

#[test]
fn flags_may_stand_anywhere() {
    for text in ["i2cset -y -m0x0f 1 0x6e 3 5", "i2cset 1 0x6e 3 5 b -ym 0x0f", "i2cset -fm0x0f -- 0x1 0x6e 3 5"] {
        assert_same(text, "i2cset -y -m 0x0f 1 0x6e 3 5");
    }
    assert_same("i2cget -y 1 0x6e 3 c", "w1@0x6e 3\nr1@0x6e");
    assert_same("i2ctransfer -V -y 1 w1@0x6e 3\ni2cset -yV\ni2cget -h; reset", "reset");
}

#[test]
fn what_the_real_tools_refuse_runs_with_a_warning() {
    for (line, warning) in [
        ("i2cset -y -m 0 1 0x6e 3 5", "i2cset refuses a mask of 0"),
        ("i2cget -y 1 0x6e 3 i 0", "i2cget refuses a length of 0"),
        (&format!("i2cset -y 1 0x6e 3 {}i", "5 ".repeat(33)), "i2cset refuses a block of 33 bytes"),
        ("i2cget -y 1 0x03", "i2cget refuses the reserved address 0x03 without -a"),
        ("i2cget -y -r 1 0x6e", "i2cget refuses -r"),
        ("i2cset -y 1 0x6e 0b11", "i2cset refuses numbers in binary"),
        ("i2ctransfer -y 1 r8193@0x6e", "i2ctransfer refuses a message of more than 8192 bytes"),
    ] {
        let script = parse_with_video("s", line).unwrap();
        let [only] = script.warnings() else { panic!("{line}: {:?}", script.warnings()) };
        assert!(script.steps.len() == 1 && only.starts_with(&format!("s:1: the real {warning}")), "{only}");
    }
    assert_eq!(parse_with_video("s", "i2cget -ya 1 0x03\nw1@0x03 0b1").unwrap().warnings(), [""; 0]);
    assert!(parse_with_video("s", "#!/bin/sh\n").unwrap().warnings()[0].contains("the script is empty"));
}
