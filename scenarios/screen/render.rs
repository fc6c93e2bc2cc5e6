//! From recorded pins to pictures, through the video path and the tube.

use super::capture::Capture;
use super::scan::Scan;
use crate::analog::{Analog, Outputs, Path, SOURCE_BLACK};
use crate::lm1238::Field;
use neckboard_models::analog::tube::{Board, warp};
use neckboard_models::analog::{AnalogPins, Deflection, EhtPins, Picture, VideoPath};

/// The share of a line that is scanned. The LM1238 fits its pixels into the same share.
const SCANNED: f64 = 63.0 / 64.0;
/// The shares of that, and of the field, that go to retrace: 80 of 352 OSD pixels and 13 of 260 lines.
const HIDDEN_LEFT: f64 = 80.0 / 352.0;
const HIDDEN_TOP: f64 = 13.0 / 260.0;

/// What surrounds the chip.
pub struct Monitor {
    pub source: Picture,
    pub pins: AnalogPins,
    pub eht: EhtPins,
}

/// One picture, or several that take turns.
pub struct Film {
    /// No two are alike.
    pub pictures: Vec<Picture>,
    /// Each is the index of a picture, and the seconds that it stays for.
    pub frames: Vec<(usize, f64)>,
}

impl Monitor {
    pub fn film<D: Analog>(&self, capture: &Capture<D>) -> Film {
        let starts = &capture.line_starts;
        let field_seconds = (starts[starts.len() - 1] - starts[0]) as f64 / D::CLOCK_HZ as f64;
        let no_osd = [Field::default()];
        let fields = if capture.osd.is_empty() { &no_osd[..] } else { &capture.osd };

        let mut film = Film { pictures: Vec::new(), frames: Vec::new() };
        let mut drawn: Vec<(&Field, usize)> = Vec::new();
        for field in fields {
            let known = drawn.iter().find(|(known, _)| *known == field).map(|&(_, index)| index);
            let index = known.unwrap_or_else(|| {
                let index = film.add(self.picture(capture, field));
                drawn.push((field, index));
                index
            });
            match film.frames.last_mut() {
                Some((last, seconds)) if *last == index => *seconds += field_seconds,
                _ => film.frames.push((index, field_seconds)),
            }
        }
        film
    }

    fn picture<D: Analog>(&self, capture: &Capture<D>, osd: &Field) -> Picture {
        let mut path = Path::<D>::default();
        // The clamps have run before, so they start charged.
        self.retrace(&mut path, capture, 0);
        let (width, height) = (self.source.width(), self.source.height());
        let pixels: Vec<_> = (0..height).flat_map(|y| self.row(&mut path, capture, osd, y)).collect();
        let flat = Picture::from_fn(width, height, |x, y| pixels[y * width + x]);
        let Some(controls) = D::geometry(outputs_at(capture, capture.line_starts[0] as f64)) else { return flat };
        match capture.scan {
            Scan::Nominal => warp(&flat, |place| Deflection::at(&controls, &self.eht, place)),
            Scan::Leading(lead) => warp(&flat, |place| Deflection::driven(&controls, lead, &self.eht, place)),
            Scan::Stopped => Picture::from_fn(width, height, |_, _| [0; 3]),
        }
    }

    fn row<D: Analog>(&self, path: &mut Path<D>, capture: &Capture<D>, osd: &Field, y: usize) -> Vec<[u8; 3]> {
        let (width, down) = (self.source.width(), place(HIDDEN_TOP, y, self.source.height()));
        let line = (down * (capture.line_starts.len() - 1) as f64) as usize;
        let osd_line = pick(&osd.lines, down).map_or(&[][..], Vec::as_slice);
        self.retrace(path, capture, line);

        let [left, right] = [HIDDEN_LEFT, 1.0].map(|across| cycle_at(capture, line, across));
        let seconds = (right - left) / width as f64 / D::CLOCK_HZ as f64;
        let guns = Path::<D>::guns(&outputs_at(capture, left).into());
        let pixel = |x| {
            let across = place(HIDDEN_LEFT, x, width);
            let outputs = outputs_at(capture, cycle_at(capture, line, across));
            let controls = D::with_osd(outputs, pick(osd_line, across).copied().unwrap_or(0));
            let video = self.source.volts(x, y).map(|volts| SOURCE_BLACK + volts);
            guns.pixel(path.step(&controls, &AnalogPins { video, ..self.pins }, seconds))
        };
        (0..width).map(pixel).collect()
    }

    /// Plays the hidden start of a line, where the source is black and the clamps act.
    fn retrace<D: Analog>(&self, path: &mut Path<D>, capture: &Capture<D>, line: usize) {
        let black = AnalogPins { video: [SOURCE_BLACK; 3], ..self.pins };
        for cycle in capture.line_starts[line]..cycle_at(capture, line, HIDDEN_LEFT) as u64 {
            path.step(&outputs_at(capture, cycle as f64).into(), &black, 1.0 / D::CLOCK_HZ as f64);
        }
    }
}

impl Film {
    fn add(&mut self, picture: Picture) -> usize {
        self.pictures.iter().position(|known| *known == picture).unwrap_or_else(|| {
            self.pictures.push(picture);
            self.pictures.len() - 1
        })
    }
}

/// Where in the scan, from 0 to 1, the middle of a row or column falls.
fn place(hidden: f64, index: usize, count: usize) -> f64 {
    hidden + (1.0 - hidden) * (index as f64 + 0.5) / count as f64
}

fn pick<T>(items: &[T], place: f64) -> Option<&T> {
    items.get((place * items.len() as f64) as usize)
}

fn cycle_at<D: Analog>(capture: &Capture<D>, line: usize, across: f64) -> f64 {
    let [start, end] = [line, line + 1].map(|line| capture.line_starts[line] as f64);
    start + (end - start) * SCANNED * across
}

fn outputs_at<D: Analog>(capture: &Capture<D>, cycle: f64) -> Outputs<D> {
    capture.outputs[capture.outputs.partition_point(|(from, _)| *from <= cycle as u64) - 1].1
}
