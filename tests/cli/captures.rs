//! `decode` and `replay`, as a user runs them.

use crate::Ran;
use tempfile::TempDir;

struct Run {
    status: i32,
    out: String,
    err: String,
    dir: TempDir,
}

/// Runs the command in a fresh folder, with `input` on standard input.
fn neckboard(arguments: &str, input: impl AsRef<[u8]>) -> Run {
    let dir = TempDir::new().unwrap();
    let Ran { status, stdout, stderr } = crate::neckboard(dir.path(), arguments, input);
    Run { status, out: stdout, err: stderr, dir }
}

impl Run {
    #[track_caller]
    fn expect(&self, status: i32, out: &[&str], err: &str) {
        let all = format!("{}{}", self.out, self.err);
        assert_eq!(self.status, status, "{all}");
        out.iter().for_each(|line| assert_eq!(self.out.matches(line).count(), 1, "{line:?} in:\n{all}"));
        assert!(self.err.contains(err), "{err:?} in:\n{all}");
    }

    fn left(&self, path: &str) -> Vec<u8> {
        std::fs::read(self.dir.path().join(path)).unwrap()
    }
}

/// A CSV with two samples to a bit, in which SDA changes with SCL's rises. `traffic` has `S`, `P`,
/// and bytes in hex, each followed by `+` for ACK or `-` for NACK.
fn capture(traffic: &str) -> String {
    let mut rows = vec![(1, 1)];
    for word in traffic.split(' ') {
        match word {
            "S" => rows.extend([(0, 1), (1, 1), (1, 0)]),
            "P" => rows.extend([(0, 0), (1, 0), (1, 1)]),
            _ => {
                let bits = u16::from_str_radix(&word[..2], 16).unwrap() << 1 | u16::from(word.ends_with('-'));
                (0..9).rev().for_each(|bit| rows.extend([(0, rows[rows.len() - 1].1), (1, bits >> bit & 1)]));
            }
        }
    }
    rows.iter().fold("; Samplerate: 200 kHz\nSCL,SDA\n".into(), |text, (scl, sda)| format!("{text}{scl},{sda}\n"))
}

const REPLAY: &str = "replay --chip lm1269 --as-address 0x50 -";

#[test]
fn decode_prints_a_line_for_each_start() {
    let run = neckboard("decode -", capture("S a0+ 00+ S a1+ 12- P S 42- P"));
    run.expect(0, &[], r#"<stdin>: SCL is "SCL" and SDA is "SDA", by name"#);
    assert_eq!(run.out, "w@0x50 ack 0x00 ack\nr@0x50 ack 0x12 nack\nw@0x21 nack\n");
}

#[test]
fn the_rtl_answers_in_place_of_the_recorded_slave() {
    let run = neckboard(REPLAY, capture("S a0+ 02+ 11+ 55- P S a0+ 02+ S a1+ 00+ 55- P S a0+ 03+ S a1+ 55- P"));
    let lines = [
        "0.000015 s: write GREEN_GAIN (0x02) = 0x11\n0.000015 s: write CONTRAST (0x03) = 0x55\n",
        "recorded w@0x50 ack 0x02 ack 0x11 ack 0x55 nack; replayed w@0x6e ack 0x02 ack 0x11 ack 0x55 ack\n",
        "recorded r@0x50 ack 0x00 ack 0x55 nack; replayed r@0x6e ack 0x11 ack 0x55 nack\n",
        "final CONTRAST (0x03) = 0x55\n",
        "5 of 5 message(s) went to the chip, and 2 differed from the recording; RTL and model agree\n",
    ];
    run.expect(0, &lines, "");
}

#[test]
fn a_recorded_slave_at_the_chips_own_address_is_not_the_chip() {
    let run = neckboard(REPLAY, capture("S dc+ 00+ 01+ P S a0+ 01+ 02+ P"));
    run.expect(0, &["final RED_GAIN (0x00) = 0x60", "final BLUE_GAIN (0x01) = 0x02", "1 of 2 message(s)"], "");
}

#[test]
fn a_write_only_chip_has_final_registers_and_rules() {
    let run = neckboard("replay --chip stv9212 -", capture("S dc+ 01+ fe+ P"));
    run.expect(0, &["write CRST (0x01) = 0xfe", "final CRST (0x01) = 0xfe", "rule broken: prohibited-value"], "");
}

#[test]
fn a_capture_may_start_and_end_inside_a_transfer() {
    let run = neckboard(REPLAY, capture("a0+ 00+ 01+ P S a0+ 03+ 55+"));
    run.expect(0, &["final RED_GAIN (0x00) = 0x60", "write CONTRAST (0x03) = 0x55", "0 differed"], "cut short");
}

#[test]
fn a_long_capture_needs_its_gaps_shortened() {
    let list = "Time [s], Analyzer Name, Decoded Protocol Result\n\
        0.1,I2C,Setup Write to [0xA0] + ACK\n0.2,I2C,0x03 + ACK\n3600,I2C,0x55 + ACK\n";
    neckboard(REPLAY, list).expect(2, &[], "<stdin>:4: the capture passes the limit of 60s");
    neckboard(&format!("{REPLAY} --max-idle 1ms"), list).expect(0, &["0.100000 s: write CONTRAST (0x03) = 0x55"], "");
}

#[test]
fn a_capture_with_nothing_for_the_chip_is_refused() {
    let file = capture("S a0+ P");
    neckboard("replay --chip lm1269 -", &file).expect(2, &[], "one of 0x50 with --as-address");
    neckboard("replay --chip lm1279 -", &file).expect(2, &[], "no I²C bus");
}

#[test]
fn a_replays_own_waves_decode() {
    let run = neckboard(&format!("{REPLAY} --waves"), capture("S a0+ 03+ S a1+ 00- P"));
    for dump in ["out/lm1269/replay-1.vcd", "out/lm1269/replay-1.bus.vcd"] {
        let decoded = neckboard("decode -", run.left(dump));
        assert_eq!(decoded.out, "w@0x6e ack 0x03 ack\nr@0x6e ack 0x60 nack\n", "{}", decoded.err);
    }
}

#[test]
fn an_export_with_one_packet_id_replays_as_separate_writes() {
    let export = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK\n0.00100,0,0xA0,0x03,Write,ACK\n\
        0.00109,0,0xA0,0x55,Write,ACK\n0.02100,0,0xA0,0x00,Write,ACK\n0.02109,0,0xA0,0x11,Write,ACK\n";
    let writes = ["0.001000 s: write CONTRAST (0x03) = 0x55", "0.021000 s: write RED_GAIN (0x00) = 0x11", "2 of 2"];
    neckboard(REPLAY, export).expect(0, &writes, "is assumed to start a new message");
    neckboard(&format!("{REPLAY} --message-gap 1s"), export).expect(0, &["1 of 1"], "");
}

/// The same as a VCD in ns, with `change` deciding what each sample becomes from its time and levels.
fn dump(traffic: &str, change: impl Fn(usize, &str, &str) -> String) -> String {
    let header = "$timescale 1 ns $end $var wire 1 c scl $end $var wire 1 d sda $end $enddefinitions $end\n";
    let table = capture(traffic);
    let rows = table.lines().skip(2).enumerate().map(|(index, row)| change(5000 * index, &row[..1], &row[2..]) + "\n");
    header.to_owned() + &rows.collect::<String>()
}

#[test]
fn spikes_and_early_data_do_not_reach_the_chip() {
    let (traffic, written) = ("S a0+ 03+ 55+ P", ["write CONTRAST (0x03) = 0x55", "0 differed"]);
    let ringing =
        dump(traffic, |time, scl, sda| format!("#{time} {scl}c {sda}d #{} 0c #{} {scl}c", time + 100, time + 102));
    neckboard(REPLAY, &ringing).expect(0, &written, "spike(s) of up to 50 ns");
    assert!(!neckboard("decode - --glitch 0", &ringing).out.contains("0x55"));

    // Each bit comes 20 ns before the fall that would begin it.
    let levels: Vec<String> = capture(traffic).lines().skip(2).map(|row| row[2..].into()).collect();
    let early = dump(traffic, |time, scl, sda| match scl {
        "0" => format!("#{} {}d #{time} 0c", time - 20, levels[time / 5000 + 1]),
        _ => format!("#{time} 1c {sda}d"),
    });
    neckboard(REPLAY, early).expect(0, &written, "before SCL fell for data");
}

#[test]
fn a_gap_in_the_record_ends_the_chips_message() {
    let file = dump("S a0+ 01+ 03+ 55+ P S a0+ 02+ 11+ P", |time, scl, sda| match time / 5000 {
        23 => format!("#{time} $dumpoff xc xd $end"),
        24..41 => String::new(),
        _ => format!("#{time} $dumpon {scl}c {sda}d $end"),
    });
    let lines = ["s: write", "write GREEN_GAIN (0x02) = 0x11", "2 of 2 message(s) went to the chip, and 0 differed"];
    neckboard(REPLAY, file).expect(0, &lines, "hide part of 1 transfer(s)");
}
