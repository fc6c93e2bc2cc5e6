//! What is peculiar to each analyser's export, and the files that only their own programs read.

use super::*;

#[test]
fn kingst_has_a_row_for_each_byte_or_each_message() {
    let bytes = "Time [s],Packet ID,Address,Data,Read/Write,ACK\n0.00109,0,0xA6,0x03,Write,ACK\n\
                 0.00118,0,0xA6,0xA5,Write,ACK\n0.00140,1,0xA7,0x5A,Read,NAK\n";
    assert_eq!(decode(bytes), TRAFFIC);
    let messages = "Time[s],Packet ID,Address,Read/Write,Data\n0.001,0,0xA6,W,0x03 0xA5\n0.002,1,0xA7,R,0x5A\n";
    assert_eq!(warned(messages, "assumed 5 acknowledge(s) that it does not show"), TRAFFIC);
    assert_eq!(decode(messages.replace("0x", "")), TRAFFIC);
}

#[test]
fn pulseview_may_write_its_annotations_in_any_order_among_others() {
    let file = text(Format::PulseView);
    let mut by_class: Vec<&str> = file.lines().collect();
    by_class.sort_by_key(|line| line.split_once(' ').unwrap().1);
    let others =
        "1-9 I²C: Bits: 0\n2-90 24xx EEPROM: Operations: Byte write (addr=03, 1 byte): A5\n5-6 UART: RX: Stop\n";
    assert_eq!(decode(format!("{others}{}\n", by_class.join("\n"))), TRAFFIC);
    assert_eq!(decode(file.replace("I²C: Address/Data", "DDC bus: Address/data")), TRAFFIC);
    assert_refused(file.replacen("I²C", "I²C (2)", 1), "f:2: rows of two analysers");

    let without_acks: String = file.split_inclusive('\n').filter(|line| !line.contains("ACK")).collect();
    assert_eq!(warned(without_acks, "assumed 5 acknowledge(s)"), TRAFFIC);
    let error = open(file.as_bytes(), &Hints::default()).unwrap().levels(&mut |_| Ok(())).unwrap_err();
    assert!(format!("{error:#}").contains("--sample-rate"));
}

#[test]
fn sigrok_clis_own_decode_is_read_back() {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("bus.vcd"), text(Format::Vcd) + "#9999\n").unwrap();
    for flags in ["", " --protocol-decoder-samplenum", ":address_format=unshifted"] {
        let arguments = format!("-I vcd -i bus.vcd -P i2c:scl=SCL:sda=SDA{flags}");
        let output = std::process::Command::new("sigrok-cli").current_dir(&dir).args(arguments.split(' ')).output();
        assert_eq!(decode(output.expect("sigrok-cli is needed").stdout), TRAFFIC, "{flags}");
    }
}

#[test]
fn dsview_may_have_other_columns_and_radixes() {
    let file = "Id,Time[ns],1:I²C: Bits,1:I²C: Address/Data\n1,100.00,,Start\n2,200.00,0,Address write: 76\n3,300.00,1,\n\
                4,400.00,,ACK\n5,500.00,0,Data write: 7\n6,600.00,,NACK\n7,700.00,,Stop\n";
    assert_eq!(decode(file), ["w@0x26 ack 0x07 nack"]);
    assert_says(file, "addresses have 8 bits, as is usual in this format; --address-bits sets that");
    assert_eq!(decode(file.replace(": 76", ": [A6]").replace(": 7", ": ,")), ["w@0x53 ack 0x2c nack"]);
    assert_refused("Id,Time[ns],1:UART: RX/TX\n1,10.00,[0D]\n", "f:1: this export of DSView lacks");
}

#[test]
fn total_phase_marks_what_it_could_not_follow() {
    let file = text(Format::TotalPhase);
    assert_eq!(
        warned(file.clone() + "0,9,0:09.000.000,,1 B,M,P,None,Corrupt Transaction,7F,x\n", "1 record(s) have errors"),
        TRAFFIC
    );
    assert_eq!(decode(file.replacen(",SP,", ",S,", 1)), TRAFFIC);
    assert_refused(file.replace("03 A5", "03…"), "f:5: its Data is not as long as its Len");
    let late = file.replace("0:00.000.", "1:02.345.").replace("0:00.001.", "1:02.346.");
    let mut first = None;
    open(late.as_bytes(), &Hints::default())
        .unwrap()
        .levels(&mut |levels| Ok(_ = first.get_or_insert(levels.time)))
        .unwrap();
    assert!((first.unwrap() - 62.3451).abs() < 1e-5, "{first:?}");
}

#[test]
fn a_binary_file_gets_the_steps_to_export_it() {
    let noise: Vec<u8> = (0..2000_u32).map(|index| (index.wrapping_mul(2_654_435_761) >> 24) as u8).collect();
    for (name, start, steps) in [
        ("f", &b"\x7f\x01\nData save2"[..], "Logic 1; open it there, and choose Options > Export Data"),
        ("f.logicdata", b"", "Logic 1"),
        ("f", b"<SALEAE>", "File > Export Data > CSV"),
        ("f", b"<settings/>\nkvdat\0\0\0", "KingstVIS"),
        ("f", b"TPDC", "Data Center"),
        ("f.wlf", b"", "wlf2vcd"),
        ("f", b"", "f: this is a binary file of no known format"),
    ] {
        let file = Box::new(std::io::Cursor::new([start, &noise].concat()));
        let error = format!("{:#}", Capture::new(name.into(), file, &Hints::default()).err().unwrap());
        assert!(error.contains(steps) && !error.contains('\\'), "{error}");
    }
    assert_refused(files::zip(&[("meta.json", b"{}")]), "Logic 2; open it there");
    assert_refused(files::zip(&[("header", b"[version]")]), "a DSView session; open it there");
}
