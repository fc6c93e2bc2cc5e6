//! Decides, once a field, what the window shows and where.

use std::rc::Rc;

use super::scan_line::WindowRow;
use super::window::{self, Bitmap, Button, Contents, Renderer};
use super::{Screen, icons, map};
use crate::registers::Registers;

/// The `CNTL` codes that do not time out.
const OFF: u8 = 0b000;
const ON: u8 = 0b001;

const HIGHLIGHT_FIELDS: u8 = 32;
const FIELDS_PER_ALT_STEP: u8 = 8;
/// The step of `HPOS` in pixels, and of `VPOS` in OSD lines.
const CELL: usize = 8;

/// One field's window and its place.
#[derive(Debug)]
struct Picture {
    bitmap: Rc<Bitmap>,
    screen: Screen,
    left: usize,
    top: usize,
    osd_lines: u32,
    /// The scan lines that the OSD lines are spread over.
    scan_lines: u32,
}

/// The automatic sequence of an icon set's screens.
#[derive(Debug, Default)]
struct Alternation {
    screen: usize,
    fields_shown: u8,
}

impl Alternation {
    fn count_field(&mut self, alt: u8) {
        if alt == 0 {
            return;
        }
        if self.fields_shown >= alt * FIELDS_PER_ALT_STEP {
            self.screen = (self.screen + 1) % icons::SCREENS;
            self.fields_shown = 0;
        }
        self.fields_shown += 1;
    }
}

#[derive(Debug, Default)]
pub(super) struct Osd {
    renderer: Renderer,
    picture: Option<Picture>,
    alternation: Alternation,
    highlight_fields_left: u8,
}

impl Osd {
    /// Starts the highlight's count again, or cancels it.
    pub fn control_written(&mut self, registers: &Registers) {
        self.highlight_fields_left = match registers.get(map::CNTL) {
            OFF | ON => 0,
            _ => HIGHLIGHT_FIELDS,
        };
    }

    pub fn reset(&mut self) {
        self.picture = None;
        self.alternation = Alternation::default();
        self.highlight_fields_left = 0;
    }

    pub fn is_highlighting(&self) -> bool {
        self.highlight_fields_left > 0
    }

    pub fn is_alternating(&self, registers: &Registers) -> bool {
        registers.is_set(map::ALT) && self.alternation.fields_shown > 0
    }

    /// Draws the new field. `scan_lines` is the length of the last one.
    pub fn start_field(&mut self, registers: &mut Registers, scan_lines: u32) {
        self.alternation.count_field(registers.get(map::ALT));

        let osd_lines = map::osd_lines_per_field(registers);
        let contents = self.contents(registers);
        self.picture = (registers.get(map::CNTL) != OFF).then(|| Picture {
            bitmap: self.renderer.render(contents),
            screen: contents.screen,
            left: CELL * usize::from(registers.get(map::HPOS)),
            top: CELL * usize::from(registers.get(map::VPOS)),
            osd_lines,
            scan_lines: scan_lines.max(osd_lines),
        });

        // After drawing, because the last counted field still shows the highlight.
        if self.highlight_fields_left == 1 {
            registers.set(map::CNTL, ON);
        }
        self.highlight_fields_left = self.highlight_fields_left.saturating_sub(1);
    }

    /// The part of the window on scan line `index` of this field.
    pub fn window_row(&self, index: u32) -> Option<WindowRow> {
        let picture = self.picture.as_ref().filter(|picture| index < picture.scan_lines)?;
        let osd_line = (index * picture.osd_lines / picture.scan_lines) as usize;
        let y = osd_line.checked_sub(picture.top)?;
        (y < window::HEIGHT).then(|| WindowRow {
            bitmap: Rc::clone(&picture.bitmap),
            screen: picture.screen,
            y,
            left: picture.left,
        })
    }

    fn contents(&self, registers: &Registers) -> Contents {
        Contents {
            screen: Screen {
                set: registers.get(map::ICON).into(),
                index: match registers.get(map::ASO) {
                    0 => self.alternation.screen,
                    fixed => usize::from(fixed - 1),
                },
            },
            bar: registers.get(map::BAR).into(),
            pointer: registers.get(map::INDEX).into(),
            highlight: match registers.get(map::CNTL) {
                0b010 => Some(Button::Up),
                0b100 => Some(Button::Down),
                0b011 => Some(Button::Plus),
                0b111 => Some(Button::Minus),
                _ => None,
            },
        }
    }
}
