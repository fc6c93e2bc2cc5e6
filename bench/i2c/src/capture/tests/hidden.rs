//! Files that hide a message's boundaries, its radix, its beginning or a stretch of time.

use super::*;

/// An export of Logic 2, whose rows are each a time in µs, a direction, a byte and its acknowledge.
fn logic_2(rows: &[(u32, &str, u8, &str)]) -> String {
    let row = |(time, direction, byte, ack): &(u32, &str, u8, &str)| {
        let address = 0xa6 + u8::from(*direction == "Read");
        format!("{:.6},0,{address:#x},{byte:#04x},{direction},{ack}\n", f64::from(*time) / 1e6)
    };
    format!("{PACKETS}\n{}", rows.iter().map(row).collect::<String>())
}

fn writes_at(times: &[u32]) -> String {
    logic_2(&(1..).zip(times).map(|(byte, time)| (*time, "Write", byte, "ACK")).collect::<Vec<_>>())
}

#[test]
fn with_one_packet_id_time_tells_messages_apart() {
    let two = ["w@0x53 ack 0x01 ack 0x02 ack", "w@0x53 ack 0x03 ack 0x04 ack"];
    // Far apart, as close as 100 kHz and 400 kHz allow, and on a slow bus of uneven pace.
    for times in [[0, 90, 500_000, 500_090], [0, 90, 280, 370], [0, 23, 71, 94], [0, 2000, 6000, 7400]] {
        assert_eq!(decode(writes_at(&times)), two, "{times:?}");
    }
    assert_says(writes_at(&[0, 90, 280, 370]), "a gap of more than 171.000 µs is assumed to start a new message");
    assert_eq!(decode(writes_at(&[0, 500_000])), ["w@0x53 ack 0x01 ack", "w@0x53 ack 0x02 ack"]);

    let reads =
        logic_2(&[(0, "Read", 1, "ACK"), (90, "Read", 2, "ACK"), (5000, "Read", 3, "NAK"), (5200, "Read", 4, "NAK")]);
    assert_eq!(decode(reads), ["r@0x53 ack 0x01 ack 0x02 ack 0x03 nack", "r@0x53 ack 0x04 nack"]);
}

#[test]
fn where_time_cannot_tell_the_flag_must() {
    let file = writes_at(&[0, 1000, 2000]);
    assert_refused(&file, "may be one slow message or many of one byte; give the longest time");
    assert_refused(writes_at(&[0, 0, 1000, 1000]), "too coarse");
    for (gap, messages) in [(0.5e-3, 3), (2e-3, 1)] {
        let hints = Hints { message_gap: Some(gap), ..Hints::default() };
        assert_eq!(decode_with(file.as_bytes(), &hints).unwrap().0.len(), messages);
    }
}

#[test]
fn packet_ids_that_differ_are_believed() {
    let file = writes_at(&[0, 90, 500_000]) + "0.500090,1,0xa6,0x04,Write,ACK\n";
    assert_eq!(decode(&file), ["w@0x53 ack 0x01 ack 0x02 ack 0x03 ack", "w@0x53 ack 0x04 ack"]);
}

fn in_radix(address: &str, bytes: [&str; 2]) -> String {
    format!("{PACKETS}\n0.00100,0,{address},{},Write,ACK\n0.00109,0,{address},{},Write,ACK\n", bytes[0], bytes[1])
}

#[test]
fn the_radix_is_one_that_every_byte_fits() {
    for (file, message, said) in [
        (in_radix("9", ["4", "0"]), "w@0x09 ack 0x04 ack 0x00 ack", "read as decimal, but may be ASCII; --radix"),
        (in_radix("57", ["10", "200"]), "w@0x39 ack 0x0a ack 0xc8 ack", "read as decimal, which all"),
        (in_radix("9", ["4", "'3'"]), "w@0x39 ack 0x34 ack 0x03 ack", "read as ASCII, which all"),
        (in_radix("9", ["a", "A"]), "w@0x39 ack 0x61 ack 0x41 ack", "read as ASCII"),
        (in_radix("9", ["COMMA", "' '"]), "w@0x39 ack 0x2c ack 0x20 ack", "read as ASCII"),
        (in_radix("39", ["10", "5A"]), "w@0x39 ack 0x10 ack 0x5a ack", "read as hex"),
        (in_radix("39", ["03", "55"]), "w@0x39 ack 0x03 ack 0x55 ack", "read as hex"),
    ] {
        assert_eq!(decode(&file), [message]);
        assert_says(&file, said);
    }
    let ascii = Hints { radix: Some(Radix::Ascii), ..Hints::default() };
    assert_eq!(decode_with(in_radix("9", ["4", "0"]).as_bytes(), &ascii).unwrap().0, ["w@0x39 ack 0x34 ack 0x30 ack"]);
    assert_refused(in_radix("0x39", ["0x10", "?"]), "f:3: expected a byte");
    assert_refused(in_radix("57", ["200", "5A"]), "f:3: expected a byte such as 0x8C, or in decimal, not");
}

/// The file less so many of the rows after its header.
fn without_first_rows(format: Format, count: usize) -> String {
    let file = text(format).replace("Read to [0x53]", "Read to [0xa7]");
    let mut lines: Vec<&str> = file.split_inclusive('\n').collect();
    lines.drain(1..=count);
    lines.concat()
}

#[test]
fn an_export_may_begin_after_a_start_or_an_address() {
    assert_eq!(warned(without_first_rows(Format::Frames, 1), "assumed a START before 1 address(es)"), TRAFFIC);
    assert_eq!(warned(without_first_rows(Format::DsView, 1), "assumed a START"), TRAFFIC);
    for (format, rows) in [(Format::Frames, 2), (Format::List, 1)] {
        assert_eq!(warned(without_first_rows(format, rows), "inside a message: left out 2 byte(s)"), TRAFFIC[1..]);
    }
    // The byte after a lone START is no address.
    let file = text(Format::Frames).replacen("\"address\",0.000200,9e-05,true,0x53,false,", "\"start\",0.000200", 1);
    assert_eq!(warned(file, "left out 2 byte(s)"), TRAFFIC[1..]);
}

#[test]
fn levels_may_begin_inside_a_transfer() {
    let triggered = without_first_rows(Format::RawCsv, 1);
    let warning = "begins inside a transfer: left out 28 clock(s) before any START; if its START triggered it";
    assert_eq!(warned(&triggered, warning), TRAFFIC[1..]);
    let hints = Hints { assume_start: true, ..Hints::default() };
    assert_eq!(decode_with(triggered.as_bytes(), &hints).unwrap(), (TRAFFIC.map(String::from).into(), Vec::new()));
    assert_eq!(warned(without_first_rows(Format::RawCsv, 30), "begins inside a transfer"), TRAFFIC[1..]);
}

/// A VCD of [`traffic`] that has `off` in place of the samples in `hidden`, and `on` before the next.
pub fn with_gap(hidden: std::ops::Range<usize>, off: &str, on: &str) -> String {
    table(VCD, |index, scl, sda| match index {
        _ if index == hidden.start => format!("#{index}000\n{off}"),
        _ if hidden.contains(&index) => String::new(),
        _ if index == hidden.end => format!("#{index}000\n{on}\n{scl}c\n{sda}d\n$end"),
        _ => format!("#{index}000\n{scl}c\n{sda}d"),
    })
}

#[test]
fn no_message_is_joined_across_a_gap() {
    // Exactly one byte is missing, so the rest would fit.
    for (off, on) in [("$dumpoff xc xd $end", "$dumpon"), ("$dumpoff $end", "$dumpon"), ("xc xd", "$dumpall")] {
        let file = with_gap(20..38, off, on);
        assert_eq!(warned(&file, "hide part of 1 transfer(s), the first at 0.00002 s"), ["w@0x53 ack", TRAFFIC[1]]);
    }
    // It ends with SCL high and SDA low, which is no START.
    let from_idle = table(VCD, |index, scl, sda| match index {
        1 => "#1000 $dumpoff xc xd $end".into(),
        2..5 => String::new(),
        _ => format!("#{index}000 {} {scl}c {sda}d", if index == 5 { "$dumpon" } else { "" }),
    });
    assert_eq!(warned(from_idle, "$dumpoff hides 1 stretch(es) of time"), TRAFFIC[1..]);
}

#[test]
fn a_bit_that_is_unknown_is_warned_of() {
    let file = table(VCD, |index, scl, sda| {
        format!("#{index}000 {scl}c {}d", if index == 23 { 'x' } else { char::from(b'0' + sda) })
    });
    assert_eq!(warned(file, "took 1 unknown level(s) in a transfer for the level before"), TRAFFIC);
}

#[test]
fn a_session_that_lacks_a_chunk_is_refused() {
    let metadata = b"capturefile=logic\nprobe1=SCL\nprobe2=SDA\nunitsize=1\n";
    let session = files::zip(&[("metadata", metadata), ("logic-1", &[3, 1]), ("logic-3", &[0, 1])]);
    assert_refused(session, "between chunks 1 and 3 are missing");
}
