//! Writes messages in each format.

use crate::bus::Message;
use std::io::{Cursor, Write};
use zip::write::SimpleFileOptions;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Format {
    Vcd,
    Session,
    SigrokCsv,
    RawCsv,
    List,
    Packets,
    Frames,
    PulseView,
    DsView,
    TotalPhase,
}

pub const FORMATS: [Format; 10] = {
    use Format::*;
    [Vcd, Session, SigrokCsv, RawCsv, List, Packets, Frames, PulseView, DsView, TotalPhase]
};

/// SCL and SDA, two samples to a bit, so that SDA changes with SCL's falls or its rises.
pub fn samples(messages: &[Message]) -> Vec<[u8; 2]> {
    let mut samples = vec![[1, 1]];
    for (index, message) in messages.iter().enumerate() {
        samples.push([1, 0]);
        let bytes = [message.address << 1 | u8::from(message.read)].into_iter().chain(message.data.clone());
        for (byte, &acked) in bytes.zip(&message.acks) {
            for bit in (0..8).rev().map(|place| byte >> place & 1).chain([u8::from(!acked)]) {
                let while_low = if index % 2 == 0 { bit } else { samples[samples.len() - 1][1] };
                samples.extend([[0, while_low], [1, bit]]);
            }
        }
        samples.extend([[0, 0], [1, 0], [1, 1]]);
    }
    samples
}

pub fn zip(members: &[(&str, &[u8])]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, contents) in members {
        zip.start_file(*name, SimpleFileOptions::default()).unwrap();
        zip.write_all(contents).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

fn session(samples: &[[u8; 2]]) -> Vec<u8> {
    let metadata = "[device 1]\ncapturefile=logic-1\nsamplerate=200 kHz\nprobe2=SDA\nprobe10=SCL\nunitsize=2\n";
    let packed: Vec<u8> = samples.iter().flat_map(|[scl, sda]| [sda << 1, scl << 1]).collect();
    // An odd size splits a sample, and chunk 10 sorts before chunk 9 as text.
    let (first, second) = packed.split_at((packed.len() / 2) | 1);
    zip(&[("version", b"2"), ("metadata", metadata.as_bytes()), ("logic-1-9", first), ("logic-1-10", second)])
}

fn decoded(format: Format, messages: &[Message]) -> String {
    let mut time = 0.0;
    let mut text = String::new();
    for (id, Message { address, read, data, acks }) in messages.iter().enumerate() {
        let mut row = |before: &str, after: String| {
            time += 1e-4;
            text += &format!("{before}{time:.6},{after}\n");
        };
        let direction = if *read { "Read" } else { "Write" };
        let ack = |index: usize| if acks[index] { "ACK" } else { "NAK" };
        match format {
            Format::List => row("", format!("I2C,Setup {direction} to [{address:#04x}] + {}", ack(0))),
            Format::Packets if data.is_empty() => row("", format!(",{address:#04x},,{direction},{}", ack(0))),
            Format::Packets => {}
            _ => {
                row("\"I2C\",\"start\",", "2e-08,,,,".into());
                row("\"I2C\",\"address\",", format!("9e-05,{},{address:#04x},{read},", acks[0]));
            }
        }
        for (index, byte) in (1..).zip(data) {
            match format {
                Format::List => row("", format!("I2C,{byte:#04x} + {}", ack(index))),
                Format::Packets => row("", format!("{id},{address:#04x},{byte:#04x},{direction},{}", ack(index))),
                _ => row("\"I2C\",\"data\",", format!("9e-05,{},,,{byte:#04x}", acks[index])),
            }
        }
        if format == Format::Frames {
            row("\"I2C\",\"stop\",", "2e-08,,,,".into());
        }
    }
    text
}

/// What sigrok's decoder says, with a row from `row` for each annotation and its number.
fn annotations(messages: &[Message], row: fn(usize, &str) -> String) -> String {
    let mut texts = Vec::new();
    for Message { address, read, data, acks } in messages {
        let direction = if *read { "read" } else { "write" };
        texts.push("Start".into());
        for (index, (byte, acked)) in [address].into_iter().chain(data).zip(acks).enumerate() {
            texts.push(format!("{} {direction}: {byte:02X}", if index == 0 { "Address" } else { "Data" }));
            texts.push(if *acked { "ACK" } else { "NACK" }.into());
        }
        texts.push("Stop".into());
    }
    texts.iter().enumerate().map(|(index, text)| row(index + 1, text)).collect()
}

fn transaction((index, Message { address, read, data, acks }): (usize, &Message)) -> String {
    let mut bytes = [address]
        .into_iter()
        .chain(data)
        .zip(acks)
        .map(|(byte, &acked)| format!("{byte:02X}{}", if acked { "" } else { "*" }));
    let (address, direction) = (bytes.next().unwrap(), if *read { "Read" } else { "Write" });
    let (length, data) = (data.len(), bytes.collect::<Vec<_>>().join(" "));
    format!("0,{index},0:00.{index:03}.100,290.500 us,{length} B,,SP,{address},{direction} Transaction,{data}\n")
}

pub fn write(format: Format, messages: &[Message]) -> Vec<u8> {
    let samples = samples(messages);
    let rows = |row: fn(usize, u8, u8) -> String| -> String {
        samples.iter().enumerate().map(|(index, &[scl, sda])| row(index, scl, sda)).collect()
    };
    let (header, body) = match format {
        Format::Session => return session(&samples),
        Format::Vcd => (
            "$timescale 1 us $end\n$scope module top $end\n$var wire 1 ! SDA $end\n$var wire 1 % SCL $end\n\
             $upscope $end\n$enddefinitions $end",
            rows(|index, scl, sda| format!("#{} {scl}% {sda}!\n", 5 * index)),
        ),
        Format::SigrokCsv => (
            "; Channels (2/8): SDA, SCL\n; Samplerate: 200 kHz\nlogic,logic",
            rows(|_, scl, sda| format!("{sda},{scl}\n")),
        ),
        Format::RawCsv => {
            ("Time [s],SCL,SDA", rows(|index, scl, sda| format!("{:.6},{scl},{sda}\n", index as f64 * 5e-6 - 1e-4)))
        }
        Format::PulseView => {
            return annotations(messages, |index, text| format!("{index}00-{index}80 I²C: Address/Data: {text}\n"))
                .into();
        }
        Format::DsView => (
            "Id,Time[ns],1:I²C: Address/Data",
            annotations(messages, |index, text| format!("{index},{index}00000.00,{text}\n")),
        ),
        Format::TotalPhase => (
            "# Total Phase Data Center\n#\n# Level,Index,m:s.ms.us,Dur,Len,Err,S/P,Addr,Record,Data\n\
             0,0,0:00.000.000,,,,,,Capture started,[today]",
            messages.iter().enumerate().map(transaction).collect(),
        ),
        Format::List => ("Time [s], Analyzer Name, Decoded Protocol Result", decoded(format, messages)),
        Format::Packets => ("Time [s],Packet ID,Address,Data,Read/Write,ACK/NAK", decoded(format, messages)),
        Format::Frames => (r#"name,type,start_time,duration,"ack","address","read","data""#, decoded(format, messages)),
    };
    format!("{header}\n{body}").into()
}
