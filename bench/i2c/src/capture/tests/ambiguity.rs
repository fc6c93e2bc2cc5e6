//! Channels, address widths and time units that a file leaves open.

use super::*;

fn named(scl: &str, sda: &str) -> Hints {
    Hints { scl: Some(scl.into()), sda: Some(sda.into()), ..Hints::default() }
}

#[test]
fn unnamed_channels_are_found_by_behaviour() {
    let header = "Time[s], Channel 0, Channel 1, Channel 2, Channel 3";
    let file = table(header, |index, scl, sda| format!("{index}, {sda}, {}, 1, {scl}", index / 7 % 2));
    let capture = open(file.as_bytes(), &Hints::default()).unwrap();
    assert_eq!(capture.choice(), r#"f: SCL is "Channel 3" and SDA is "Channel 0", by behaviour"#);
    assert_eq!(decode(file), TRAFFIC);
}

#[test]
fn two_buses_need_the_flags() {
    let file = table("0,1,2,3", |_, scl, sda| format!("{scl},{sda},{scl},{sda}"));
    assert_refused(&file, "more than one pair of channels carries I²C");
    assert_eq!(decode_with(file.as_bytes(), &named("2", "3")).unwrap().0, TRAFFIC);
    let error = decode_with(file.as_bytes(), &named("2", "data")).unwrap_err();
    assert_eq!(format!("{error:#}"), r#"f: --sda: no channel is called "data"; choose from "0", "1", "2", "3""#);
}

fn export(rows: &[(u8, &str)]) -> String {
    let row = |(id, (shown, direction)): (usize, &(u8, &str))| format!("{id},{id},{shown:#x},0x01,{direction},NAK\n");
    format!("{PACKETS}\n") + &rows.iter().enumerate().map(row).collect::<String>()
}

#[test]
fn address_width_follows_from_the_addresses() {
    for (other, first) in [((0xa0, "Write"), "w@0x23"), ((0x47, "Read"), "w@0x23"), ((0x53, "Write"), "w@0x46")] {
        assert!(decode(export(&[(0x46, "Write"), other]))[0].starts_with(first), "{other:?}");
    }
}

#[test]
fn an_open_address_width_needs_the_flag() {
    let file = export(&[(0x46, "Write")]);
    assert_refused(&file, "say which with --address-bits");
    let hints = Hints { address_width: Some(AddressWidth::Eight), ..Hints::default() };
    assert_eq!(decode_with(file.as_bytes(), &hints).unwrap().0, ["w@0x23 ack 0x01 nack"]);
    assert_refused(export(&[(0xa0, "Write"), (0x53, "Write")]), "can only be an 8-bit address");
}

/// The microseconds from the first sample to the first START, which is the second.
pub fn sample_time(file: &[u8], hints: &Hints) -> Result<f64> {
    let mut times = Vec::new();
    open(file, hints)?.levels(&mut |levels| {
        times.push(levels.time);
        Ok(())
    })?;
    Ok(((times[1] - times[0]) * 1e9).round() / 1e3)
}

#[test]
fn times_have_the_unit_that_the_file_gives() {
    for format in [Format::Vcd, Format::Session, Format::SigrokCsv, Format::RawCsv] {
        assert_eq!(sample_time(&files::write(format, &traffic()), &Hints::default()).unwrap(), 5.0, "{format:?}");
    }
    let file = table("; Samplerate: 2 MHz\nTime,scl,sda", |index, scl, sda| format!("{},{scl},{sda}", 500 * index));
    assert_eq!(sample_time(file.as_bytes(), &Hints::default()).unwrap(), 0.5);
}

#[test]
fn a_missing_unit_or_rate_needs_its_flag_only_for_timing() {
    let hints =
        Hints { time_unit: parse_unit("2us").ok(), sample_rate: parse_rate("250 kHz").ok(), ..Hints::default() };
    for (file, flag, time) in [
        (table("Time,scl,sda", |index, scl, sda| format!("{index},{scl},{sda}")), "--time-unit", 2.0),
        (table("scl,sda", |_, scl, sda| format!("{scl},{sda}")), "--sample-rate", 4.0),
    ] {
        assert_eq!(decode(&file), TRAFFIC);
        assert!(format!("{:#}", sample_time(file.as_bytes(), &Hints::default()).unwrap_err()).contains(flag));
        assert_eq!(sample_time(file.as_bytes(), &hints).unwrap(), time);
    }
}

#[test]
fn a_time_column_is_known_by_its_heading_or_by_what_it_holds() {
    let (none, micros) = (Hints::default(), Hints { time_unit: Some(1e-6), ..Hints::default() });
    for (header, row, hints) in [
        ("t_us,SCL,SDA", "T,C,D", &none),
        ("Sample Time [us],SCL,SDA", "T,C,D", &none),
        ("SCL,SDA,elapsedUs", "C,D,T", &none),
        ("Sample,Time (µs),SCL,SDA", "N,T,C,D", &none),
        ("sample,SCL,SDA,Zeit", "0,C,D,T", &micros),
        ("Index,X,SCL,SDA", "N,T,C,D", &micros),
        ("# no header", "T,C,D", &micros),
        ("; Channels (2/2): SCL, SDA\n; Samplerate: 200 kHz\nlogic,logic,Trigger", "C,D,0", &none),
    ] {
        let fill = |index: usize, scl: u8, sda: u8| {
            let fields = [("T", 5 * index), ("N", index), ("C", scl.into()), ("D", sda.into())];
            fields.iter().fold(row.to_owned(), |row, (letter, value)| row.replace(letter, &value.to_string()))
        };
        let file = table(header, fill);
        assert_eq!(decode(&file), TRAFFIC, "{header}");
        assert_eq!(sample_time(file.as_bytes(), hints).expect(header), 5.0, "{header}");
    }
}
