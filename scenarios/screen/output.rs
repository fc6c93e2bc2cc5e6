//! The PNG that comes out.

use super::render::Film;
use anyhow::Result;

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
