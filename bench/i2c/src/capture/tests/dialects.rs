//! The forms that tools and spreadsheets give to files, and the ones that are refused.

use super::*;
use crate::testing::resaved;

#[test]
fn every_way_of_saving_gives_the_same_messages() {
    for format in files::FORMATS.into_iter().filter(|&format| format != Format::Session) {
        for (how, file) in resaved(&text(format)) {
            let decoded = decode_with(&file, &Hints::default()).map_err(|error| format!("{error:#}"));
            assert_eq!(decoded, Ok((TRAFFIC.map(String::from).to_vec(), Vec::new())), "{format:?}, {how}");
        }
    }
}

#[test]
fn a_list_may_be_in_any_radix() {
    let file = "Time [s], Analyzer Name, Decoded Protocol Result\n\
        0.1,I2C,Setup Write to ['140' (0x8C)] + ACK\n0.2,I2C,\" (0x22) + ACK\n0.3,I2C,, (0x2C) + ACK\n\
        0.4,I2C,+ (0x2B) + ACK\n0.5,I2C,0b  1000  0001 + ACK\n0.6,I2C,17 + Missing ACK/NAK\n";
    assert_eq!(decode(file), ["w@0x46 ack 0x22 ack 0x2c ack 0x2b ack 0x81 ack 0x11"]);
}

#[test]
fn a_simulators_dump_gives_the_outermost_bus() {
    let header = "$scope module tb $end $var wire 1 c scl_i $end $var wire 1 d sda_i $end\n\
        $var wire 1 e sda_oe $end $var wire 8 v count [7:0] $end $var real 1 r gain $end\n\
        $scope struct inner $end $var logic 1 f sda $end $upscope $end $upscope $end\n\
        $enddefinitions $end $dumpvars xc Ud $end $comment\n#9 is no time\n$end";
    let level = |high: u8| if high == 1 { 'z' } else { '0' };
    let file = table(header, |index, scl, sda| format!("#{index}\nb{scl} c\n{}d\nb1x0 v r0.5 r 1f", level(sda)));
    assert_eq!(decode(file), TRAFFIC);
}

#[test]
fn analog_columns_and_remarks_are_passed_over() {
    assert_eq!(
        decode(table("Time [s],A,B,Vcc,Note", |index, scl, sda| format!("{index},{scl},{sda},4.98,ok"))),
        TRAFFIC
    );
}

#[test]
fn an_analog_column_may_come_first_and_begin_at_zero() {
    let row = |index: usize, scl, sda| format!("{:.3},{:.1e},{sda}.0", (index % 7) as f64 * 0.41, f64::from(scl));
    assert_eq!(decode(table("Vcc,A,B", row)), TRAFFIC);
}

#[test]
fn a_cut_file_is_warned_of() {
    let file = text(Format::RawCsv);
    let (lines, warnings) = decode_with(&file.as_bytes()[..file.len() - 3], &Hints::default()).unwrap();
    assert_eq!(lines, TRAFFIC);
    assert!(warnings[0].contains("a last line that is cut short") && warnings[1].contains("inside a transfer"));
}

#[test]
fn a_cut_between_the_changes_of_one_time_invents_no_bit() {
    let file = text(Format::Vcd);
    let before_nacks_sda = file.rfind(" 1!\n#").unwrap();
    assert_eq!(decode(&file[..before_nacks_sda])[1], "r@0x53 ack 0x5a");
}

#[test]
fn a_bad_row_is_refused_by_line_even_if_it_is_the_first() {
    assert_refused("Time [s],SCL,SDA\n(0.1),1,1\n0.2,1,0\n", "f:2: expected a time");
    assert_refused("Time [s],SCL,SDA\n#VALUE!,1,1\n0.2,1,0\n", "f:2: expected a time");
    assert_refused("Time [s],SCL,SDA\n0.1,1,x\n0.2,1,0\n", r#"f:2: the level of "SDA" must be 0 or 1, not "x""#);
    assert_refused("Time [s],SCL,SDA\n0.2,1,1\n0.1,1,0\n", "f:3: time goes back");
    assert_refused("SCL,SDA\nNaN,1\n1,0\n0,0\n", r#"f:2: the level of "SCL" must be 0 or 1, not "NaN""#);
    assert_refused(text(Format::Packets).replace(",Data,", ","), "f:1: a column is missing");
    assert_refused(text(Format::List).replace("0xa5", "0x1a5"), "f:4: expected a byte");
    assert_refused(text(Format::Vcd).replace("#5 ", "#five "), r##"f:8: "#five" is no time"##);
}

#[test]
fn limits_are_enforced() {
    assert_refused(vec![b'1'; 2 << 20], "f:1: the line is longer than the limit");
    assert_refused(format!("$comment\n{}", "words\n".repeat(1 << 18)), "no $end within the limit");
    assert_refused("$scope module deep $end\n".repeat(1 << 13), "the names pass the limit");
    assert_refused(files::zip(&[("meta.json", b"{}")]), "no sigrok session");

    let mut session = files::write(Format::Session, &traffic());
    let entries: Vec<usize> = (0..session.len()).filter(|&at| session[at..].starts_with(b"PK\x01\x02")).collect();
    // The top byte of the unpacked size, in the directory's entry of each chunk.
    entries[2..].iter().for_each(|entry| session[entry + 27] = 0xf0);
    assert_refused(session, "unpacks to more than the limit of 4 GiB");
}
