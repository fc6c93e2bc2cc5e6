//! The PNG that comes out.

use super::is_standard_stream;
use super::render::Film;
use anyhow::{Context, Result};
use std::io::{self, Write};
use std::path::Path;
use std::{fs, process};

/// A plain PNG for one frame, and an animated one that loops for more.
pub fn encode(film: &Film) -> Result<Vec<u8>> {
    let first = &film.pictures[0];
    if film.frames.len() == 1 {
        return Ok(crate::png_file::encode(first.width(), first.height(), first.pixels().as_flattened()));
    }
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, first.width() as u32, first.height() as u32);
    encoder.set_color(png::ColorType::Rgb);
    encoder.set_animated(film.frames.len() as u32, 0)?;
    let mut writer = encoder.write_header()?;
    for &(index, seconds) in &film.frames {
        // A delay is a fraction of two 16-bit numbers.
        let per_second = if seconds < 6.0 { 10_000 } else { 1_000 };
        writer.set_frame_delay((seconds * f64::from(per_second)).round() as u16, per_second)?;
        writer.write_image_data(film.pictures[index].pixels().as_flattened())?;
    }
    writer.finish()?;
    Ok(file)
}

pub fn write(path: &Path, bytes: &[u8]) -> Result<()> {
    if is_standard_stream(path) {
        let mut stdout = io::stdout();
        return stdout.write_all(bytes).and_then(|()| stdout.flush()).context("cannot write to standard output");
    }
    replace(path, bytes).with_context(|| format!("cannot write {}", path.display()))
}

/// Writes beside the file and renames, so that a failure leaves what was there.
fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    // A rename would replace a device, a pipe or a link itself.
    if path.exists() && !path.is_file() {
        return fs::write(path, bytes);
    }
    let path = fs::canonicalize(path).unwrap_or_else(|_| path.into());
    let partial = path.with_file_name(format!(".neckboard-{}.part", process::id()));
    fs::write(&partial, bytes).and_then(|()| fs::rename(&partial, &path)).inspect_err(|_| {
        let _ = fs::remove_file(&partial);
    })
}
