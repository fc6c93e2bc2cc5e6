//! What simulators and sigrok write as VCD and FST.

use super::*;
use crate::testing::{damaged, seeded};
use proptest::prelude::*;
use std::io::Write;
use std::process::Command;
use std::sync::LazyLock;

fn plain(index: usize, scl: u8, sda: u8) -> String {
    format!("#{index}000\n{scl}c\n{sda}d")
}

#[test]
fn a_vcd_is_free_format_with_codes_of_any_length() {
    let header = "$timescale\n1\nus\n$end $var wire 1 tb.clock_line scl $end $var wire 1 tb.clock_line2\nsda $end\n\
                  $var wire 4 # count $end $enddefinitions $end";
    let file =
        table(header, |index, scl, sda| format!("#{index} b1010\n#\n{scl}tb.clock_line b{sda}\n\ntb.clock_line2"));
    assert_eq!(decode(&file), TRAFFIC);
    assert_eq!(decode(file.replace('\n', " ") + "\n"), TRAFFIC);
    assert_refused(table(VCD, plain).replace("#9000", "b1\n#9000"), "a value has no signal's code after it");
}

#[test]
fn migens_dump_has_fractional_times_and_no_end_of_definitions() {
    let header = "$var wire 1 c scl $end\n$var wire 1 d sda $end\n$dumpvars\n$end";
    assert_eq!(decode(table(header, |index, scl, sda| format!("#{:?}\n{scl}c\n{sda}d", index as f64 * 2.5))), TRAFFIC);
}

#[test]
fn an_extended_vcd_gives_its_ports() {
    let header = "$timescale 1us $end $var port 1 <0 scl $end $var port 1 <1 sda $end $enddefinitions $end";
    let row = |index, scl: u8, sda: u8| {
        format!("#{index}\np{} 6 0 <0\np{} 0 6 <1", ["D", "U"][usize::from(scl)], ["L", "f"][usize::from(sda)])
    };
    assert_eq!(decode(table(header, row)), TRAFFIC);
}

#[test]
fn sigroks_analog_text_is_left_out_with_a_warning() {
    let analog = "CH1: 0.10 V DC\nSCL analog: -3.0902 mV DC\n";
    let vcd = table(VCD, plain).replace("#9000\n", &format!("{analog}#9000\n")) + "FRAME-END\n";
    assert_eq!(warned(analog.repeat(600) + &vcd, "left out 3 line(s) of sigrok's analog text"), TRAFFIC);
    assert_eq!(warned(text(Format::SigrokCsv) + analog, "left out 2 line(s)"), TRAFFIC);
}

#[test]
fn a_line_is_preferred_to_what_drives_it() {
    for (line, driver) in
        [("sdaIn", "drvSda"), ("sda_i", "sda_o"), ("SDA", "sdaOut"), ("io_sda_read", "io_sda_oe"), ("bus", "sda")]
    {
        let header = VCD.replace("sda", line).replace("$enddef", &format!("$var wire 1 e {driver} $end $enddef"));
        // An output shows no acknowledge, and the other drivers nothing.
        let driven = |index: usize, sda: u8| {
            if driver.ends_with(['o', 't']) { sda | u8::from((18..20).contains(&index)) } else { 0 }
        };
        let file = table(&header, |index, scl, sda| format!("{} {}e", plain(index, scl, sda), driven(index, sda)));
        assert_says(&file, &format!("SDA is \"{line}\""));
        assert_eq!(decode(&file), TRAFFIC);
    }
    let swapped = table("SDA,SCL", |_, scl, sda| format!("{scl},{sda}"));
    assert_says(&swapped, r#"SCL is "SDA" and SDA is "SCL", by behaviour, since no byte is seen if"#);
}

/// As GTKWave's own writer makes it.
fn fst(vcd: &str, flag: &str) -> Vec<u8> {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("in.vcd"), vcd).unwrap();
    let converted = Command::new("vcd2fst").current_dir(&dir).args([flag, "in.vcd", "out.fst"]).output();
    assert!(converted.expect("vcd2fst is needed: sudo apt-get install gtkwave").status.success());
    std::fs::read(dir.path().join("out.fst")).unwrap()
}

/// Has a vector and a real before the bus, a second name for SCL, and a twin of SDA, whose stream it shares.
fn simulation(messages: &[Message]) -> String {
    let header = "$timescale 1ns $end\n$scope module tb $end\n$var wire 8 v count $end\n$var real 64 r gain $end\n\
        $var wire 1 t twin $end\n$var wire 1 c scl $end\n$var wire 1 d sda $end\n$scope module dut $end\n\
        $var wire 1 c scl_i $end\n$upscope $end\n$upscope $end\n$enddefinitions $end\n";
    let row = |(index, [scl, sda]): (usize, [u8; 2])| {
        let sda = if sda == 1 { 'z' } else { '0' };
        format!("#{}\nb{:b} v\nr0.5 r\n{scl}c\n{sda}t\n{sda}d\n", index * 1250, index % 256)
    };
    header.to_owned() + &files::samples(messages).into_iter().enumerate().map(row).collect::<String>()
}

#[test]
fn an_fst_is_read_in_each_of_its_compressions() {
    // Long enough for the window to wrap, and repeating from far back, which FastLZ has a form for.
    let message = |index: u32| {
        let data = (index % 500).wrapping_mul(2_654_435_761).to_le_bytes().into();
        Message { address: 0x53, read: false, data, acks: vec![true; 5] }
    };
    let messages: Vec<Message> = (0..1600).map(message).collect();
    let (vcd, lines) = (simulation(&messages), messages.iter().map(Message::to_string).collect::<Vec<_>>());
    for flag in ["--fourpack", "--fastpack", "--zlibpack", "--compress"] {
        let file = fst(&vcd, flag);
        assert_eq!(decode_with(&file, &Hints::default()).unwrap(), (lines.clone(), Vec::new()), "{flag}");
        assert_eq!(super::ambiguity::sample_time(&file, &Hints::default()).unwrap(), 1.25);
    }
}

#[test]
fn a_simulators_fst_has_a_block_for_each_flush() {
    let dir = tempfile::tempdir().unwrap();
    let steps =
        table("", |index, scl, sda| format!("#1250 scl = {scl}; sda = {sda}; {}", ["$dumpflush;", "", ""][index % 3]));
    let bench =
        format!("`timescale 1ns/1ps\nmodule tb; reg scl, sda; initial begin $dumpvars; {steps} #1; end endmodule");
    std::fs::write(dir.path().join("tb.v"), bench).unwrap();
    for command in [["iverilog", "tb.v", "-otb"], ["vvp", "tb", "-fst"]] {
        assert!(Command::new(command[0]).current_dir(&dir).args(&command[1..]).output().unwrap().status.success());
    }
    let file = std::fs::read(dir.path().join("dump.fst")).unwrap();
    assert!(file.len() > 2000, "that is too short for many blocks");
    assert_eq!(decode_with(&file, &Hints::default()).unwrap(), (TRAFFIC.map(String::from).into(), Vec::new()));
}

#[test]
fn an_fst_shows_its_gaps_and_says_when_it_was_not_closed() {
    let vcd = super::hidden::with_gap(20..38, "$dumpoff\n$end", "$dumpon").replace("$end ", "$end\n");
    let file = fst(&vcd, "--fourpack");
    assert_eq!(warned(&file, "hide part of 1 transfer(s)"), ["w@0x53 ack", TRAFFIC[1]]);
    assert_refused(&file[..400], "f: the FST is cut short before its names");
}

#[test]
fn a_gzip_is_read_as_what_it_holds() {
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packed.write_all(text(Format::Vcd).as_bytes()).unwrap();
    let packed = packed.finish().unwrap();
    assert_eq!(decode(&packed), TRAFFIC);
    assert_refused(&packed[..packed.len() / 2], "f: cannot unpack its gzip");
}

static SMALL_FST: LazyLock<Vec<u8>> = LazyLock::new(|| fst(&simulation(&traffic()), "--fourpack"));

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn a_damaged_fst_is_read_or_refused_by_name(file in damaged(SMALL_FST.clone(), &["\0", "\x7f", "\u{ff}"])) {
        if let Err(error) = decode_with(&file, &Hints::default()) {
            prop_assert!(error.to_string().starts_with('f'), "{error:#}");
        }
    }
}
