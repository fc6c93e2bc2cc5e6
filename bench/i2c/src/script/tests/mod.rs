mod shell;

use super::step::{Payload, Request, Transfer};
use super::*;
use crate::testing::{damaged, resaved, seeded};
use proptest::prelude::*;
use std::io::Read;

const EVERY_STEP: &str = "\
w2@0x6e 0x03 0x55 r4 # a comment
i2ctransfer -y 1 w4@0x6e 0x00 0x10+
sudo i2cset -y -m 0x0f 1 0x6e 0x03 0x55
i2cget -y 1 0x6e 0x03 w
try w1@0x50 0
wait,1.5 ms
pin clamp_i 1
reset
video 31.5kHz/525 offset -2.5% jitter 100ns lines 40
dropout 20
speed 99.5kHz
spike scl 3us
bus start 0xdc ack 0b101 stop
seed 7
";

/// The video agent's steps stand for those of any other.
const VIDEO: Vocabulary = Vocabulary {
    usage: &neckboard_video::script::USAGE,
    accepts: |words| Ok(neckboard_video::script::Step::parse(words)?.is_some()),
};

fn read_with_video(name: &str, source: impl Read) -> Result<Script> {
    reader::read(name, source, VIDEO)
}

fn parse_with_video(name: &str, text: &str) -> Result<Script> {
    Script::parse(name, text, VIDEO)
}

fn steps(file: &[u8]) -> Result<Vec<Step>> {
    let with_points = |step| match step {
        Step::Other(words) => Step::Other(words.iter().map(|word| word.replace(',', ".")).collect()),
        own => own,
    };
    Ok(read_with_video("s", file)?.steps.into_iter().map(|(_, step)| with_points(step)).collect())
}

fn error(text: &str) -> String {
    format!("{:#}", parse_with_video("s", text).expect_err(text))
}

#[test]
fn every_way_of_saving_gives_the_same_steps() {
    let plain = steps(EVERY_STEP.as_bytes()).unwrap();
    assert_eq!(plain.len(), 13);
    assert_eq!(plain[5], Step::Wait(Duration::from_micros(1500)));
    for (how, file) in resaved(EVERY_STEP) {
        assert_eq!(steps(&file).expect(how), plain, "{how}");
    }
    assert_eq!(steps(b"sep=;\n\"reset\";;\n;;\n").unwrap(), [Step::Reset]);
}

#[test]
fn a_title_is_passed_over_with_a_warning() {
    for title in ["Monitor setup", "Contrast test for board 3", "Step;Register;Value", "Deep sleep (Bob's notes)"] {
        let script = parse_with_video("s", &format!("{title}\nreset\n")).expect(title);
        assert!(script.warnings()[0].starts_with("s:1: took"), "{title}");
    }
}

#[test]
fn a_mistyped_first_step_is_no_title() {
    let typos = [
        "wiat 2 ms",
        "delay 2 ms",
        "pause 2",
        "rest",
        "hard reset",
        "pinn clamp high",
        "vidoe 480 positive",
        "mode 480p postive",
        "buss start stpo",
        "sped 100 kHz",
        "i2cst -y 1 110 3 85",
        "x2@110 3 85",
        "w2 110 3 85",
        "write 0x6e 3 85",
    ];
    for typo in typos {
        assert!(error(&format!("{typo}\nreset\n")).starts_with("s:1: "), "{typo}");
    }
}

#[test]
fn errors_give_the_line_and_the_cause() {
    for (text, expected) in [
        ("reset\nMonitor setup\n", "s:2: unknown step"),
        ("w2@0x6e 3\n", "s:1: w2@0x6e needs 2 data byte(s) and has 1"),
        ("w1@0xdc 3\n", "use the 7-bit form, 0x6e"),
        ("wait 40s\nwait 40s\n", "s:2: the script passes the limit of 60s"),
        (&"x".repeat(2 << 20), "s:1: the line is longer than the limit"),
    ] {
        assert!(error(text).contains(expected), "{}", error(text));
    }
}

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_write_reads_back_in_any_radix(address in 0..0x80_u8, bytes: Vec<(u8, u8)>) {
        let spell = |&(byte, radix): &(u8, u8)| match radix % 4 {
            0 => format!(" {byte}"),
            1 => format!(" {byte:#x}"),
            2 => format!(" 0{byte:o}"),
            _ => format!(" {byte:#b}"),
        };
        let text = format!("w{}@{address}{}", bytes.len(), bytes.iter().map(spell).collect::<String>());
        let messages = vec![Request::new(address, Payload::Write(bytes.iter().map(|&(byte, _)| byte).collect()))];
        prop_assert_eq!(steps(text.as_bytes()).unwrap(), [Step::Transfer(Transfer { messages, ..Transfer::default() })]);
    }

    #[test]
    fn damage_is_read_or_refused_by_line(file in damaged(EVERY_STEP.into(), &["0x", "0b", "@", "r", "w", "=", "p", "-m"])) {
        if let Err(error) = steps(&file) {
            prop_assert!(error.to_string().starts_with("s:"), "{error:#}");
        }
    }
}
