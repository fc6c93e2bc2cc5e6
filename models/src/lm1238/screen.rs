//! Names one of the 48 icons.

use std::fmt;

use super::icons;

/// One screen of one icon set. It displays like `icon 6 (pincushion), screen 2`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Screen {
    pub(super) set: usize,
    pub(super) index: usize,
}

impl Screen {
    /// All 48, set by set.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..icons::SETS).flat_map(|set| (0..icons::SCREENS).map(move |index| Self { set, index }))
    }
}

impl fmt::Display for Screen {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "icon {} ({}), screen {}", self.set, icons::name(self.set), self.index)
    }
}
