//! A field of OSD pixels.

use std::ops::Range;

/// In a pixel: it covers the video, with the colour in the low three bits.
pub const COVERS: u8 = 8;

/// One field, a scan line at a time. A pixel is 0 where video shows, or 8 plus its colour.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// The pixels of each scan line.
    pub lines: Vec<Vec<u8>>,
}

impl Field {
    /// The pixels and the scan lines that the OSD covers, if any.
    pub fn covered(&self) -> Option<(Range<usize>, Range<usize>)> {
        let covers = |pixel: &u8| pixel & COVERS != 0;
        let is_covered = |line: &Vec<u8>| line.iter().any(covers);
        let left = self.lines.iter().filter_map(|line| line.iter().position(covers)).min()?;
        let right = self.lines.iter().filter_map(|line| line.iter().rposition(covers)).max()?;
        Some((left..right + 1, self.lines.iter().position(is_covered)?..self.lines.iter().rposition(is_covered)? + 1))
    }

    /// A PNG of it, in a screen's shape, with grey for video.
    pub(super) fn png(&self) -> Vec<u8> {
        const SIZE: (usize, usize) = (704, 528);
        let at = |x: usize, y: usize| {
            self.lines.get(y * self.lines.len() / SIZE.1).and_then(|line| line.get(x * line.len() / SIZE.0)).copied()
        };
        let rgb: Vec<u8> = (0..SIZE.1).flat_map(|y| (0..SIZE.0).flat_map(move |x| colour(at(x, y)))).collect();
        crate::png_file::encode(SIZE.0, SIZE.1, &rgb)
    }

    /// What the OSD covers, with a character for each pixel: a space for video, `.` for black,
    /// and the initial of each other colour.
    pub fn text(&self) -> String {
        let Some((across, down)) = self.covered() else { return String::new() };
        let letter = |pixel: Option<&u8>| {
            pixel.filter(|pixel| *pixel & COVERS != 0).map_or(' ', |pixel| b".BGCRMYW"[usize::from(pixel & 7)].into())
        };
        self.lines[down].iter().flat_map(|line| across.clone().map(|x| letter(line.get(x))).chain(['\n'])).collect()
    }
}

fn colour(pixel: Option<u8>) -> [u8; 3] {
    match pixel {
        None => [24; 3],
        Some(pixel) if pixel & COVERS == 0 => [72; 3],
        Some(pixel) => [4, 2, 1].map(|gun| if pixel & gun == 0 { 0 } else { 255 }),
    }
}

/// A PNG of three panels: what was expected, what the RTL drew, and in red where they differ.
pub fn comparison_png(expected: &Field, actual: &Field) -> Vec<u8> {
    const GAP: usize = 8;
    let lines = || expected.lines.iter().chain(&actual.lines);
    let (across, down) =
        (lines().map(Vec::len).max().unwrap_or(1), expected.lines.len().max(actual.lines.len()).max(1));
    // Pixels are stretched to a screen's shape, and a short field's lines likewise.
    let (wide, tall) = (2, 528_usize.div_ceil(down).min(2));
    let at = |field: &Field, x: usize, y: usize| field.lines.get(y / tall).and_then(|line| line.get(x / wide)).copied();
    let (panel, height) = (across * wide + GAP, down * tall);
    let pixel = |x: usize, y: usize| {
        let (wanted, drawn) = (at(expected, x % panel, y), at(actual, x % panel, y));
        match x / panel {
            _ if x % panel >= across * wide => [255; 3],
            0 => colour(wanted),
            1 => colour(drawn),
            _ if wanted != drawn => [255, 0, 0],
            _ => colour(wanted).map(|level| level / 5),
        }
    };
    let width = 3 * panel - GAP;
    let rgb: Vec<u8> = (0..height).flat_map(|y| (0..width).flat_map(move |x| pixel(x, y))).collect();
    crate::png_file::encode(width, height, &rgb)
}

/// A PNG of the top left `size` pixels of each field, `across` to a row.
pub fn sheet_png(fields: &[Field], size: (usize, usize), across: usize) -> Vec<u8> {
    let (width, height) = (size.0 * across, size.1 * fields.len().div_ceil(across));
    let at = |x: usize, y: usize| {
        fields.get(y / size.1 * across + x / size.0)?.lines.get(y % size.1)?.get(x % size.0).copied()
    };
    let rgb: Vec<u8> = (0..height).flat_map(|y| (0..width).flat_map(move |x| colour(at(x, y)))).collect();
    crate::png_file::encode(width, height, &rgb)
}
