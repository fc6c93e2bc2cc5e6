//! Writes GTKWave's FST from the body of a VCD. No crate writes its text signals.

mod block;
mod encode;

use super::header::{Entry, Kind, Variable, entries};
use crate::output::Draft;
use block::Block;
use encode::{as_lz4, compressed, section, varint};
use std::collections::HashMap;
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

/// A block is written once it holds this much, which bounds the memory.
const BLOCK_BYTES: usize = 1 << 20;

// The kinds of section.
const HEADER: u8 = 0;
const BLACKOUT: u8 = 2;
const GEOMETRY: u8 = 3;
const HIERARCHY_LZ4: u8 = 6;

pub struct FstFile {
    draft: Draft,
    /// In the order of their handles.
    variables: Vec<Variable>,
    by_code: HashMap<Vec<u8>, usize>,
    /// The same for codes of one or two bytes, which nearly all changes have.
    by_short_code: Vec<usize>,
    block: Block,
    blocks: u64,
    span: Option<(u64, u64)>,
    unfinished_line: Vec<u8>,
}

fn short(code: &[u8]) -> Option<usize> {
    match *code {
        [only @ ..128] => Some(only.into()),
        [first @ ..128, second @ ..128] => Some(usize::from(first) << 7 | usize::from(second)),
        _ => None,
    }
}

impl FstFile {
    pub fn new(stem: &Path, variables: Vec<Variable>) -> io::Result<Self> {
        let mut file = Self {
            draft: Draft::of_run(stem, ".fst")?,
            variables: Vec::new(),
            by_code: HashMap::new(),
            by_short_code: vec![0; 1 << 14],
            block: Block::default(),
            blocks: 0,
            span: None,
            unfinished_line: Vec::new(),
        };
        variables.into_iter().for_each(|variable| file.declare(variable));
        file.draft.write_all(&file.header())?;
        Ok(file)
    }

    pub fn declare(&mut self, variable: Variable) {
        let index = *self.by_code.entry(variable.code.clone().into()).or_insert_with(|| self.block.add(&variable));
        short(variable.code.as_bytes()).into_iter().for_each(|code| self.by_short_code[code] = index);
        self.variables.push(variable);
    }

    pub fn write(&mut self, body: &[u8]) -> io::Result<()> {
        let mut text = std::mem::take(&mut self.unfinished_line);
        text.extend(body);
        let whole = text.iter().rposition(|byte| *byte == b'\n').map_or(0, |last| last + 1);
        text[..whole].split(|byte| *byte == b'\n').try_for_each(|line| self.take_line(line))?;
        text.drain(..whole);
        self.unfinished_line = text;
        Ok(())
    }

    #[inline]
    fn take_line(&mut self, line: &[u8]) -> io::Result<()> {
        let (value, code) = match line {
            [b'#', digits @ ..] => {
                return self.stamp(digits.iter().fold(0, |time, digit| 10 * time + u64::from(digit - b'0')));
            }
            [b'b' | b'r' | b's', rest @ ..] => {
                let space = rest.iter().rposition(|byte| *byte == b' ').unwrap_or_default();
                (&rest[..space], &rest[space + 1..])
            }
            [b'0' | b'1' | b'x' | b'z', ..] => line.split_at(1),
            _ => return Ok(()),
        };
        let index = short(code).map(|code| self.by_short_code[code]).or_else(|| self.by_code.get(code).copied());
        index.into_iter().for_each(|index| self.block.change(index, value));
        Ok(())
    }

    fn stamp(&mut self, time: u64) -> io::Result<()> {
        if self.block.bytes >= BLOCK_BYTES {
            self.end_block()?;
        }
        self.block.stamp(time);
        self.span = Some((self.span.map_or(time, |(first, _)| first), time));
        Ok(())
    }

    fn end_block(&mut self) -> io::Result<()> {
        let Some(block) = self.block.take() else { return Ok(()) };
        self.blocks += 1;
        self.draft.write_all(&block)
    }

    fn header(&self) -> Vec<u8> {
        let (first, last) = self.span.unwrap_or_default();
        let scopes = entries(&self.variables).iter().filter(|entry| matches!(entry, Entry::Up)).count();
        let counts = [BLOCK_BYTES, scopes, self.variables.len(), self.by_code.len()].map(|count| count as u64);
        let mut body = [first.to_be_bytes(), last.to_be_bytes(), std::f64::consts::E.to_ne_bytes()].concat();
        body.extend(counts.into_iter().chain([self.blocks]).flat_map(u64::to_be_bytes));
        // Picoseconds and the writer's name. The date, the language and the time's origin are all zeros.
        body.extend([(-12_i8).cast_unsigned()].iter().chain(b"neckboard"));
        body.resize(321, 0);
        section(HEADER, &body)
    }

    fn hierarchy(&self) -> Vec<u8> {
        let (mut bytes, mut handles) = (Vec::new(), 0);
        for entry in entries(&self.variables) {
            match entry {
                Entry::Scope(name) => bytes.extend([&[254, 0], name.as_bytes(), &[0, 0]].concat()),
                Entry::Up => bytes.push(255),
                Entry::Variable(variable) => {
                    let (kind, length) = match variable.kind {
                        Kind::Bits => (16, variable.width),
                        Kind::Real => (3, 8),
                        Kind::Text => (21, 0),
                    };
                    bytes.extend([&[kind, 0], variable.reference().as_bytes(), &[0]].concat());
                    varint(&mut bytes, length.into());
                    // A net that has been declared before is given by its handle.
                    let handle = self.by_code[variable.code.as_bytes()] as u64 + 1;
                    varint(&mut bytes, if handle > handles { 0 } else { handle });
                    handles = handles.max(handle);
                }
            }
        }
        section(HIERARCHY_LZ4, &[&(bytes.len() as u64).to_be_bytes()[..], &as_lz4(&bytes)].concat())
    }

    /// With `pad_to`, the file goes on until then with recording marked as off.
    pub fn finish(mut self, pad_to: Option<u64>) -> io::Result<PathBuf> {
        let blackout = self.span.map(|(_, last)| last).zip(pad_to);
        if let Some((_, end)) = blackout {
            self.block.stamp(end);
            self.span = self.span.map(|(first, _)| (first, end));
        }
        self.end_block()?;

        let mut widths = Vec::new();
        self.block.geometry().for_each(|width| varint(&mut widths, width));
        let sizes = [widths.len(), self.block.geometry().len()].map(|size| (size as u64).to_be_bytes());
        self.draft.write_all(&section(GEOMETRY, &[sizes.concat(), compressed(&widths)].concat()))?;
        if let Some((from, to)) = blackout {
            let mut body = vec![2, 0];
            varint(&mut body, from);
            body.push(1);
            varint(&mut body, to - from);
            self.draft.write_all(&section(BLACKOUT, &body))?;
        }
        self.draft.write_all(&self.hierarchy())?;
        let header = self.header();
        self.draft.file()?.write_all_at(&header, 0)?;
        self.draft.finish()
    }
}
