//! The numbers in an FST, and its three kinds of compression, each read as a stream.

use crate::capture::formats::Source;
use std::cell::RefCell;
use std::io::{self, BufRead, BufReader, ErrorKind, Read, SeekFrom};
use std::ops::Range;

pub type Stream<'a> = BufReader<Box<dyn Read + 'a>>;

pub fn damaged(what: &str) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, what)
}

/// Reads part of the file, while other parts are read too.
struct Part<'a, 'b> {
    file: &'a RefCell<&'b mut dyn Source>,
    range: Range<u64>,
}

impl Read for Part<'_, '_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.borrow_mut();
        file.seek(SeekFrom::Start(self.range.start))?;
        let size = (&mut **file).take(self.range.end.saturating_sub(self.range.start)).read(buffer)?;
        self.range.start += size as u64;
        Ok(size)
    }
}

pub fn stream<'a>(reader: impl Read + 'a) -> Stream<'a> {
    BufReader::new(Box::new(reader))
}

pub fn part<'a>(file: &'a RefCell<&mut dyn Source>, range: Range<u64>) -> Stream<'a> {
    stream(Part { file, range })
}

pub trait Numbers: BufRead {
    fn is_over(&mut self) -> io::Result<bool> {
        Ok(self.fill_buf()?.is_empty())
    }

    fn byte(&mut self) -> io::Result<u8> {
        let mut byte = [0];
        self.read_exact(&mut byte).map(|()| byte[0])
    }

    fn word(&mut self) -> io::Result<u64> {
        let mut bytes = [0; 8];
        self.read_exact(&mut bytes).map(|()| u64::from_be_bytes(bytes))
    }

    /// Seven bits to a byte, lowest first. Also returns how many bytes it took.
    fn sized_varint(&mut self) -> io::Result<(u64, u64)> {
        let mut value = 0;
        for index in 0..10 {
            let byte = self.byte()?;
            value |= u64::from(byte & 0x7f) << (7 * index);
            if byte < 0x80 {
                return Ok((value, index + 1));
            }
        }
        Err(damaged("a number is too long"))
    }

    fn varint(&mut self) -> io::Result<u64> {
        Ok(self.sized_varint()?.0)
    }

    fn skip_bytes(&mut self, count: u64) -> io::Result<()> {
        io::copy(&mut Read::take(self, count), &mut io::sink()).map(drop)
    }
}

impl<T: BufRead> Numbers for T {}

/// Data that would not have shrunk is stored as it is.
pub fn zlib(packed: Stream<'_>, is_packed: bool) -> Stream<'_> {
    if is_packed { stream(flate2::bufread::ZlibDecoder::new(packed)) } else { packed }
}

pub fn lz4(packed: Stream<'_>) -> Stream<'_> {
    Lz::stream(packed, Scheme::Lz4 { match_length: None })
}

pub fn fastlz(packed: Stream<'_>) -> Stream<'_> {
    Lz::stream(packed, Scheme::FastLz { level: None })
}

/// Further than either scheme refers back.
const WINDOW: usize = 1 << 17;

enum Scheme {
    /// With the length that the last token gave for the match after its literals.
    Lz4 {
        match_length: Option<u8>,
    },
    FastLz {
        level: Option<u8>,
    },
}

/// Unpacks runs, each of literal bytes or of a copy of earlier ones.
struct Lz<'a> {
    packed: Stream<'a>,
    scheme: Scheme,
    window: Vec<u8>,
    written: usize,
    /// What is left of this run, and how far back it copies from. That is 0 for literals.
    run: (u64, usize),
}

impl<'a> Lz<'a> {
    fn stream(packed: Stream<'a>, scheme: Scheme) -> Stream<'a> {
        stream(Self { packed, scheme, window: Vec::new(), written: 0, run: (0, 0) })
    }

    /// A length at its `most` goes on in more bytes, for as long as those are 255.
    fn length(&mut self, start: u8, most: u8) -> io::Result<u64> {
        let (mut length, mut goes_on) = (u64::from(start), start == most);
        while goes_on {
            let byte = self.packed.byte()?;
            (length, goes_on) = (length + u64::from(byte), byte == 255);
        }
        Ok(length)
    }

    fn next_run(&mut self) -> io::Result<(u64, usize)> {
        let first = self.packed.byte()?;
        match &mut self.scheme {
            Scheme::Lz4 { match_length } => match match_length.take() {
                Some(length) => {
                    let distance = u16::from_le_bytes([first, self.packed.byte()?]);
                    self.copy(distance.into()).and_then(|distance| Ok((self.length(length, 15)? + 4, distance)))
                }
                None => {
                    *match_length = Some(first & 15);
                    Ok((self.length(first >> 4, 15)?, 0))
                }
            },
            Scheme::FastLz { level } => {
                let control = if level.is_none() { first & 31 } else { first };
                let is_far = *level.get_or_insert(first >> 5) > 0;
                let length = match control >> 5 {
                    0 => return Ok((u64::from(control) + 1, 0)),
                    7 if !is_far => 7 + u64::from(self.packed.byte()?),
                    length => self.length(length, 7)?,
                };
                let mut distance = usize::from(u16::from_be_bytes([control & 31, self.packed.byte()?]));
                if is_far && distance == 0x1fff {
                    distance += usize::from(u16::from_be_bytes([self.packed.byte()?, self.packed.byte()?]));
                }
                Ok((length + 2, self.copy(distance + 1)?))
            }
        }
    }

    fn copy(&self, distance: usize) -> io::Result<usize> {
        if (1..=self.written).contains(&distance) {
            Ok(distance)
        } else {
            Err(damaged("a copy starts before its data"))
        }
    }
}

impl Read for Lz<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        for (index, place) in buffer.iter_mut().enumerate() {
            while self.run.0 == 0 {
                if self.packed.is_over()? {
                    return Ok(index);
                }
                self.run = self.next_run()?;
            }
            *place = match self.run.1 {
                0 => self.packed.byte()?,
                distance => self.window[(self.written - distance) % WINDOW],
            };
            match self.window.get_mut(self.written % WINDOW) {
                Some(oldest) => *oldest = *place,
                None => self.window.push(*place),
            }
            (self.run.0, self.written) = (self.run.0 - 1, self.written + 1);
        }
        Ok(buffer.len())
    }
}
