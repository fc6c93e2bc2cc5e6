//! Draws the OSD window into a bitmap.

use std::ops::RangeInclusive;
use std::rc::Rc;

use super::{Screen, icons};

pub(super) const WIDTH: usize = 96;
pub(super) const HEIGHT: usize = 64;

// Bit 3 marks a pixel that covers the video, so rows can be copied straight into a scan line.
const BLACK: u8 = 8;
const BLUE: u8 = BLACK | 0b001;
const GREEN: u8 = BLACK | 0b010;
const CYAN: u8 = BLACK | 0b011;
const RED: u8 = BLACK | 0b100;
const YELLOW: u8 = BLACK | 0b110;
pub(super) const WHITE: u8 = BLACK | 0b111;

const BUTTON_SIZE: usize = 7;

/// Columns and rows.
type Area = (RangeInclusive<usize>, RangeInclusive<usize>);

const WINDOW: Area = (0..=95, 0..=63);
const SCREEN: Area = (4..=79, 3..=50);
const ICON: Area = (18..=65, 11..=42);
const BAR: Area = (16..=79, 53..=59);
const TRACK: Area = (84..=90, 11..=42);

/// The name of the topmost part at a place inside the window.
pub(super) fn part_at(x: usize, y: usize) -> &'static str {
    [("icon", ICON), ("screen", SCREEN), ("bar", BAR), ("track", TRACK)]
        .into_iter()
        .chain(Button::ALL.map(|button| (button.name(), button.area())))
        .find(|(_, (columns, rows))| columns.contains(&x) && rows.contains(&y))
        .map_or("window", |(name, _)| name)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Button {
    Up,
    Down,
    Minus,
    Plus,
}

impl Button {
    const ALL: [Self; 4] = [Self::Up, Self::Down, Self::Minus, Self::Plus];

    fn name(self) -> &'static str {
        match self {
            Self::Up => "up button",
            Self::Down => "down button",
            Self::Minus => "− button",
            Self::Plus => "+ button",
        }
    }

    fn area(self) -> Area {
        let (left, top) = self.corner();
        (left..=left + BUTTON_SIZE - 1, top..=top + BUTTON_SIZE - 1)
    }

    fn corner(self) -> (usize, usize) {
        match self {
            Self::Up => (84, 3),
            Self::Down => (84, 44),
            Self::Minus => (5, 53),
            Self::Plus => (84, 53),
        }
    }

    /// The glyph's strokes, as columns and rows from the button's corner.
    fn strokes(self) -> &'static [Area] {
        match self {
            Self::Up => &[(3..=3, 2..=2), (2..=4, 3..=3), (1..=5, 4..=4)],
            Self::Down => &[(1..=5, 2..=2), (2..=4, 3..=3), (3..=3, 4..=4)],
            Self::Minus => &[(1..=5, 3..=3)],
            Self::Plus => &[(1..=5, 3..=3), (3..=3, 1..=5)],
        }
    }
}

/// Everything that decides the window's pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Contents {
    pub screen: Screen,
    pub bar: usize,
    pub pointer: usize,
    pub highlight: Option<Button>,
}

#[derive(Clone, Debug)]
pub(super) struct Bitmap([[u8; WIDTH]; HEIGHT]);

impl Default for Bitmap {
    fn default() -> Self {
        Self([[BLACK; WIDTH]; HEIGHT])
    }
}

impl Bitmap {
    pub fn row(&self, y: usize) -> &[u8; WIDTH] {
        &self.0[y]
    }

    fn draw(&mut self, contents: Contents) {
        self.panel(WINDOW, WHITE, BLUE);

        self.panel(SCREEN, CYAN, BLACK);
        self.icon(contents.screen);

        self.panel(BAR, WHITE, BLACK);
        if contents.bar > 0 {
            self.fill((17..=16 + 2 * contents.bar, 54..=58), GREEN);
        }

        self.fill(TRACK, BLACK);
        let pointer = 11 + 2 * contents.pointer;
        self.fill((TRACK.0, pointer..=pointer + 1), YELLOW);

        for button in Button::ALL {
            self.button(button, contents.highlight == Some(button));
        }
    }

    fn fill(&mut self, (x, y): Area, colour: u8) {
        for row in &mut self.0[y] {
            row[x.clone()].fill(colour);
        }
    }

    fn panel(&mut self, (x, y): Area, outline: u8, face: u8) {
        let inside = |range: &RangeInclusive<usize>| range.start() + 1..=range.end() - 1;
        self.fill((x.clone(), y.clone()), outline);
        self.fill((inside(&x), inside(&y)), face);
    }

    pub fn icon(&mut self, screen: Screen) {
        let (left, top) = (*ICON.0.start(), *ICON.1.start());
        for y in 0..icons::HEIGHT {
            for x in 0..icons::WIDTH {
                self.0[top + y][left + x] = BLACK | icons::pixel(screen.set, screen.index, x, y);
            }
        }
    }

    fn button(&mut self, button: Button, highlighted: bool) {
        let (face, glyph) = if highlighted { (RED, WHITE) } else { (WHITE, BLACK) };
        let (left, top) = button.corner();
        self.fill(button.area(), face);
        for (u, v) in button.strokes() {
            self.fill((left + u.start()..=left + u.end(), top + v.start()..=top + v.end()), glyph);
        }
    }
}

/// Redraws the window only when its contents change.
#[derive(Debug, Default)]
pub(super) struct Renderer {
    drawn: Option<Contents>,
    front: Rc<Bitmap>,
    /// The last scan line may still hold `front`, and drawing on that would allocate a copy.
    back: Rc<Bitmap>,
}

impl Renderer {
    pub fn render(&mut self, contents: Contents) -> Rc<Bitmap> {
        if self.drawn != Some(contents) {
            Rc::make_mut(&mut self.back).draw(contents);
            std::mem::swap(&mut self.front, &mut self.back);
            self.drawn = Some(contents);
        }
        Rc::clone(&self.front)
    }
}
