mod ambiguity;
mod analysers;
mod dialects;
mod files;
mod hidden;
mod noise;
mod properties;
mod simulators;

use super::*;
use files::Format;

/// The messages as `decode` prints them, and the warnings.
fn decode_with(file: &[u8], hints: &Hints) -> Result<(Vec<String>, Vec<String>)> {
    let mut lines = Vec::new();
    let warnings = open(file, hints)?.messages(|message| lines.push(message.to_string()))?;
    Ok((lines, warnings))
}

fn open(file: &[u8], hints: &Hints) -> Result<Capture> {
    Capture::new("f".into(), Box::new(std::io::Cursor::new(file.to_vec())), hints)
}

fn decode(file: impl AsRef<[u8]>) -> Vec<String> {
    decode_with(file.as_ref(), &Hints::default()).unwrap().0
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, expected: &str) {
    let error = format!("{:#}", decode_with(file.as_ref(), &Hints::default()).unwrap_err());
    assert!(error.contains(expected), "{error}");
}

/// The messages of a file that must give this warning.
#[track_caller]
fn warned(file: impl AsRef<[u8]>, expected: &str) -> Vec<String> {
    let (lines, warnings) = decode_with(file.as_ref(), &Hints::default()).unwrap();
    assert!(warnings.iter().any(|warning| warning.contains(expected)), "{warnings:?}");
    lines
}

#[track_caller]
fn assert_says(file: impl AsRef<[u8]>, expected: &str) {
    let choice = open(file.as_ref(), &Hints::default()).unwrap().choice();
    assert!(choice.contains(expected), "{choice}");
}

const VCD: &str = "$timescale 1 ns $end $var wire 1 c scl $end $var wire 1 d sda $end $enddefinitions $end";
const PACKETS: &str = "Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK";

fn traffic() -> Vec<Message> {
    vec![
        Message { address: 0x53, read: false, data: vec![0x03, 0xa5], acks: vec![true; 3] },
        Message { address: 0x53, read: true, data: vec![0x5a], acks: vec![true, false] },
    ]
}

const TRAFFIC: [&str; 2] = ["w@0x53 ack 0x03 ack 0xa5 ack", "r@0x53 ack 0x5a nack"];

/// A CSV of [`traffic`] whose rows `row` makes from a sample's number, SCL and SDA.
fn table(header: &str, row: impl Fn(usize, u8, u8) -> String) -> String {
    let rows = files::samples(&traffic()).into_iter().enumerate().map(|(index, [scl, sda])| row(index, scl, sda));
    [header.to_owned()].into_iter().chain(rows).map(|line| line + "\n").collect()
}

fn text(format: Format) -> String {
    String::from_utf8(files::write(format, &traffic())).unwrap()
}
