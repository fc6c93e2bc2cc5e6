//! Files that are not text: those that are only compressed, and those that their own program must export.

use super::Source;
use anyhow::{Context, Result, ensure};
use flate2::read::MultiGzDecoder;
use neckboard_core::input::decoded;
use std::io::{self, Read, SeekFrom};

/// The most bytes that a compressed file may unpack to.
pub const LARGEST_UNPACKED: u64 = 4 << 30;
const GZIP: [u8; 2] = [0x1f, 0x8b];
/// An FST that is compressed as a whole has this, and then two lengths, before its gzip.
const FST_WRAPPER: (u8, usize) = (254, 17);

const LOGIC_2: &str = "a capture of Saleae's Logic 2; open it there, and choose File > Export Data > CSV";
const DSVIEW: &str = "a DSView session; open it there, and choose File > Export, as CSV or VCD";
const SPREADSHEET: &str = "a spreadsheet; save it as CSV";
const SIMULATOR: &str = "a simulator's own waves; have it write a VCD or an FST";

/// Something near the start, the usual extensions, and what such a file is.
const KNOWN: [(&[u8], &[&str], &str); 10] = [
    (
        b"Data save",
        &["logicdata"],
        "a capture of Saleae's Logic 1; open it there, and choose Options > Export Data, as CSV or VCD",
    ),
    (b"<SALEAE>", &[], "one channel of a binary export of Saleae's Logic 2; choose File > Export Data > CSV instead"),
    (b"kvdat\0", &["kvdat"], "a KingstVIS capture; open it there, and choose Export Data, as CSV"),
    (b"TPDC", &["tdc"], "a capture of Total Phase's Data Center; open it there, and choose File > Export, as CSV"),
    (b"GHDLwave", &["ghw"], "GHDL's own waves; run it with --vcd=FILE or --fst=FILE"),
    (b"", &["wlf"], "ModelSim's own waves; convert them with wlf2vcd"),
    (b"", &["fsdb"], "Verdi's own waves; convert them with fsdb2vcd"),
    (b"", &["vpd"], "VCS's own waves; convert them with vpd2vcd"),
    (b"", &["lxt", "lxt2", "vzt", "wdb", "trn"], SIMULATOR),
    (b"\xd0\xcf\x11\xe0", &["xls"], SPREADSHEET),
];

/// A member that marks a kind of zip, and what such a file is.
pub const KNOWN_ZIPS: [(&str, &str); 4] =
    [("meta.json", LOGIC_2), ("header", DSVIEW), ("[Content_Types].xml", SPREADSHEET), ("content.xml", SPREADSHEET)];

pub fn head(source: &mut dyn Source, size: u64) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    source.rewind()?;
    (&mut *source).take(size).read_to_end(&mut head)?;
    source.rewind().map(|()| head)
}

/// A temporary copy of what a gzip holds. Any other file is returned as it is.
pub fn unpacked(mut source: Box<dyn Source>) -> Result<Box<dyn Source>> {
    let (head, (mark, offset)) = (head(&mut *source, 32)?, FST_WRAPPER);
    let offset = if head.first() == Some(&mark) { offset } else { 0 };
    if head.get(offset..offset + 2) != Some(&GZIP) {
        return Ok(source);
    }
    source.seek(SeekFrom::Start(offset as u64))?;
    let mut copy = tempfile::tempfile().context("cannot make a temporary file to unpack it")?;
    let size = io::copy(&mut MultiGzDecoder::new(source).take(LARGEST_UNPACKED + 1), &mut copy);
    let size = size.context("cannot unpack its gzip")?;
    ensure!(size <= LARGEST_UNPACKED, "it unpacks to more than the limit of {} GiB", LARGEST_UNPACKED >> 30);
    Ok(Box::new(copy))
}

/// What the file is, if it is no text.
pub fn describe(name: &str, head: &[u8]) -> Option<&'static str> {
    let mut text = Vec::new();
    decoded(head).ok()?.read_to_end(&mut text).ok()?;
    // A file may be padded with zeros.
    text.truncate(text.iter().rposition(|byte| *byte != 0).map_or(text.len(), |last| last + 1));
    let is_control = |byte: &&u8| byte.is_ascii_control() && !byte.is_ascii_whitespace() && **byte != 0x1b;
    let is_binary = text.iter().filter(is_control).count() > (text.len() / 64).max(1)
        // Bytes that were taken for UTF-16 give letters of every script, and no lines.
        || (text.len() > 256 && !text.iter().any(|byte| b"\r\n".contains(byte)) && !text[..256].is_ascii());
    // KingstVIS begins with its settings, as XML.
    let is_text =
        !is_binary && !text.starts_with(b"<?xml") && !text.starts_with(b"<settings") && !text.starts_with(b"\x7f");

    let extension = name.rsplit('.').next().unwrap_or_default().to_lowercase();
    let has = |mark: &[u8]| !mark.is_empty() && head.windows(mark.len()).any(|found| found == mark);
    let known =
        KNOWN.iter().filter(|_| !is_text).find(|(mark, ends, _)| has(mark) || ends.contains(&extension.as_str()));
    known.map(|(_, _, what)| *what).or(is_binary.then_some("a binary file of no known format; export a VCD or a CSV"))
}
