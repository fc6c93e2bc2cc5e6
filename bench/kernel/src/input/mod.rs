//! The one place where users' text files are opened and decoded.

pub mod words;

use anyhow::{Context, Result, bail, ensure};
use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

/// The longest line that any reader takes, in bytes.
pub const LONGEST_LINE: usize = 1 << 20;

/// The most that is copied from a pipe, in bytes.
const LONGEST_PIPE: u64 = 1 << 30;

/// Opens a file, or standard input for `-`. Also returns its name for messages.
pub fn open(path: &Path) -> Result<(String, Box<dyn Read>)> {
    if path == Path::new("-") {
        return Ok(("<stdin>".into(), Box::new(io::stdin())));
    }
    let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
    Ok((path.display().to_string(), Box::new(file)))
}

/// Like [`open`], for input that is read more than once. A pipe is copied to a temporary file.
pub fn open_seekable(path: &Path) -> Result<(String, File)> {
    let (name, source) = open(path)?;
    if path != Path::new("-") && path.is_file() {
        return Ok((name, File::open(path)?));
    }
    let mut copy = tempfile::tempfile().with_context(|| format!("cannot make a temporary file for {name}"))?;
    let size =
        io::copy(&mut source.take(LONGEST_PIPE + 1), &mut copy).with_context(|| format!("cannot read {name}"))?;
    ensure!(size <= LONGEST_PIPE, "{name}: a pipe may carry {} GiB at most; save it as a file", LONGEST_PIPE >> 30);
    Ok((name, copy))
}

/// Gives UTF-8 without a byte-order mark, from UTF-8 or UTF-16 with or without one.
pub fn decoded<'a>(mut source: impl Read + 'a) -> io::Result<impl BufRead + 'a> {
    let mut head = Vec::new();
    source.by_ref().take(2).read_to_end(&mut head)?;
    let unmarked = match head[..] {
        [1..=255, 0] => Some(UTF_16LE),
        [0, 1..=255] => Some(UTF_16BE),
        _ => None,
    };
    let mut builder = DecodeReaderBytesBuilder::new();
    builder.encoding(unmarked).strip_bom(true).utf8_passthru(true);
    Ok(BufReader::new(builder.build(io::Cursor::new(head).chain(source))))
}

/// Reads text a line at a time. LF, CRLF and CR all end a line.
pub struct Lines<'a> {
    name: String,
    reader: Box<dyn BufRead + 'a>,
    bytes: Vec<u8>,
    number: usize,
    after_cr: bool,
    ended: bool,
    put_back: bool,
}

/// A line, without its ending.
pub struct Line<'a> {
    /// From 1.
    pub number: usize,
    /// Bytes that are not UTF-8 become U+FFFD. They can only matter in names and comments.
    pub text: std::borrow::Cow<'a, str>,
    /// False for a last line with no ending, which may have been cut short.
    pub ended: bool,
}

impl<'a> Lines<'a> {
    /// `name` stands for the source in messages.
    pub fn new(name: &str, source: impl Read + 'a) -> Result<Self> {
        let reader = Box::new(decoded(source).with_context(|| format!("cannot read {name}"))?);
        Ok(Self {
            name: name.into(),
            reader,
            bytes: Vec::new(),
            number: 0,
            after_cr: false,
            ended: true,
            put_back: false,
        })
    }

    /// Makes [`Self::next`] give the last line again.
    pub fn put_back(&mut self) {
        self.put_back = true;
    }

    fn current(&self) -> Line<'_> {
        Line { number: self.number, text: String::from_utf8_lossy(&self.bytes), ended: self.ended }
    }

    /// The next line, if there is one.
    #[allow(clippy::should_implement_trait, reason = "the line borrows from the reader")]
    pub fn next(&mut self) -> Result<Option<Line<'_>>> {
        if std::mem::take(&mut self.put_back) {
            return Ok(Some(self.current()));
        }
        self.bytes.clear();
        self.number += 1;
        loop {
            let buffer = self.reader.fill_buf().with_context(|| format!("cannot read {}", self.name))?;
            if buffer.is_empty() && self.bytes.is_empty() {
                return Ok(None);
            }
            let skip = usize::from(std::mem::take(&mut self.after_cr) && buffer.first() == Some(&b'\n'));
            let end = buffer[skip..].iter().position(|byte| matches!(byte, b'\n' | b'\r')).map(|end| end + skip);
            self.bytes.extend(&buffer[skip..end.unwrap_or(buffer.len())]);
            self.after_cr = end.is_some_and(|end| buffer[end] == b'\r');
            let (used, done) = (end.map_or(buffer.len(), |end| end + 1), end.is_some() || buffer.is_empty());
            self.reader.consume(used);
            if self.bytes.len() > LONGEST_LINE {
                bail!("{}:{}: the line is longer than the limit of {LONGEST_LINE} bytes", self.name, self.number);
            }
            if done {
                self.ended = end.is_some();
                return Ok(Some(self.current()));
            }
        }
    }

    /// Hands each line that is left to `parse`, and what that makes to `take`.
    ///
    /// An error of `parse` gets the file and line. In a last line with no ending it means that the
    /// file was cut short, and is returned as a warning.
    pub fn parse_rest<T>(
        mut self,
        mut parse: impl FnMut(&Line<'_>) -> Result<T>,
        mut take: impl FnMut(T) -> Result<()>,
    ) -> Result<Option<String>> {
        let name = self.name.clone();
        while let Some(line) = self.next()? {
            let place = || format!("{name}:{}", line.number);
            match parse(&line) {
                Ok(parsed) => take(parsed).with_context(place)?,
                Err(error) if line.ended => return Err(error.context(place())),
                Err(error) => return Ok(Some(format!("{}: left out a last line that is cut short: {error}", place()))),
            }
        }
        Ok(None)
    }
}

/// Quotes a user's word in a message, without letting a huge one flood it.
pub fn quote(word: &str) -> String {
    let shown: String = word.chars().take(40).collect();
    format!("{shown:?}{}", if shown.len() < word.len() { "…" } else { "" })
}
