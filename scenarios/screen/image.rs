//! The picture that goes in: a built-in pattern, or the user's PNG.

use super::is_standard_stream;
use anyhow::{Context, Result, ensure};
use neckboard_bench::video::Mode;
use neckboard_models::analog::Picture;
use png::{Decoder, Transformations};
use std::fs::File;
use std::io::{Cursor, Read, stdin};
use std::path::Path;

/// Width and height.
pub type Size = (usize, usize);

pub const LONGEST_SIDE: usize = 4096;
/// Twice the largest picture, uncompressed.
const MOST_BYTES: u64 = 256 << 20;

/// The picture of a mode, in square pixels.
pub fn size_of(mode: Mode) -> Size {
    const SIZES: [(&[Mode], Size); 4] = [
        (&[Mode::I480, Mode::P480], (640, 480)),
        (&[Mode::XGA_85], (1024, 768)),
        (&[Mode::P720], (1280, 720)),
        (&[Mode::I1080_50, Mode::I1080_60], (1920, 1080)),
    ];
    SIZES.iter().find(|(modes, _)| modes.contains(&mode)).map_or((800, 600), |&(_, size)| size)
}

/// Without a `size`, a PNG keeps its own and a pattern takes `pattern_size`.
pub fn load(path: &Path, size: Option<Size>, pattern_size: Size) -> Result<Picture> {
    let (width, height) = size.unwrap_or(pattern_size);
    match path.to_str() {
        Some("test-card") => return Ok(Picture::test_card(width, height)),
        Some("crosshatch") => return Ok(Picture::crosshatch(width, height)),
        _ => {}
    }
    let picture = if is_standard_stream(path) {
        decode(stdin()).context("cannot read <stdin> as a PNG")?
    } else {
        let name = path.display();
        let file = File::open(path).with_context(|| format!("cannot open {name} (built in: test-card, crosshatch)"))?;
        decode(file).with_context(|| format!("cannot read {name} as a PNG"))?
    };
    Ok(size.map(|size| resize(&picture, size)).unwrap_or(picture))
}

/// Transparent parts become black.
fn decode(source: impl Read) -> Result<Picture> {
    let mut file = Vec::new();
    source.take(MOST_BYTES + 1).read_to_end(&mut file)?;
    ensure!(file.len() as u64 <= MOST_BYTES, "it is larger than the limit of {} MiB", MOST_BYTES >> 20);

    let mut decoder = Decoder::new(Cursor::new(file));
    decoder.set_transformations(Transformations::normalize_to_color8());
    let (width, height) = decoder.read_header_info()?.size();
    ensure!(
        width.max(height) as usize <= LONGEST_SIDE,
        "it is {width}x{height}, and the limit is {LONGEST_SIDE} pixels each way"
    );
    let mut reader = decoder.read_info()?;
    let mut samples = vec![0; reader.output_buffer_size().context("it does not fit in memory")?];
    let frame = reader.next_frame(&mut samples)?;

    let stride = frame.color_type.samples();
    Ok(Picture::from_fn(frame.width as usize, frame.height as usize, |x, y| {
        let pixel = &samples[y * frame.line_size + x * stride..][..stride];
        let colour = if stride < 3 { [pixel[0]; 3] } else { [pixel[0], pixel[1], pixel[2]] };
        let alpha = if stride % 2 == 0 { pixel[stride - 1] } else { u8::MAX };
        colour.map(|level| (u16::from(level) * u16::from(alpha) / 255) as u8)
    }))
}

/// Each new pixel is the mean of those that it covers.
fn resize(picture: &Picture, (width, height): Size) -> Picture {
    let covered = |index: usize, new: usize, old: usize| {
        let first = index * old / new;
        first..((index + 1) * old / new).max(first + 1)
    };
    Picture::from_fn(width, height, |x, y| {
        let (columns, rows) = (covered(x, width, picture.width()), covered(y, height, picture.height()));
        let pixels = rows.clone().flat_map(|row| &picture.pixels()[row * picture.width()..][columns.clone()]);
        let sum = |channel: usize| pixels.clone().map(|pixel| usize::from(pixel[channel])).sum::<usize>();
        std::array::from_fn(|channel| (sum(channel) / (columns.len() * rows.len())) as u8)
    })
}
