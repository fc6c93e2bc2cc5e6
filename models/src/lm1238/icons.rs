//! The OSD's icon art: 16 sets of three screens.
//!
//! The source is `icons/NN-name.txt` in this crate. Each of its 32 rows holds the three screens side
//! by side, separated by one space. A pixel is one of `.BGCRMYW`, for the colours 0 to 7.

use std::sync::LazyLock;

/// An icon's width in OSD pixels.
pub const WIDTH: usize = 48;
/// An icon's height in OSD lines.
pub const HEIGHT: usize = 32;
/// The number of icon sets.
pub const SETS: usize = 16;
/// The number of screens in a set.
pub const SCREENS: usize = 3;

/// Each colour's character, at the index of its code.
const PALETTE: &str = ".BGCRMYW";

type Icon = [[u8; WIDTH]; HEIGHT];

struct Source {
    stem: &'static str,
    text: &'static str,
}

macro_rules! sources {
    ($($stem:literal,)*) => {
        [$(Source { stem: $stem, text: include_str!(concat!("../../icons/", $stem, ".txt")) }),*]
    };
}

static SOURCES: [Source; SETS] = sources![
    "00-brightness",
    "01-contrast",
    "02-horizontal-size",
    "03-vertical-size",
    "04-horizontal-position",
    "05-vertical-position",
    "06-pincushion",
    "07-pin-balance",
    "08-trapezoid",
    "09-parallelogram",
    "10-rotation",
    "11-degauss",
    "12-rgb-gain",
    "13-moire",
    "14-zoom",
    "15-colour-temperature",
];

static ART: LazyLock<Vec<[Icon; SCREENS]>> = LazyLock::new(|| {
    SOURCES.iter().map(|source| parse(source.stem, source.text).unwrap_or_else(|error| panic!("{error}"))).collect()
});

/// The control that a set stands for, such as `pin-balance`.
///
/// # Panics
///
/// If `set` is not below [`SETS`].
pub fn name(set: usize) -> &'static str {
    &SOURCES[set].stem["NN-".len()..]
}

/// A pixel's colour: bit 2 is red, bit 1 green and bit 0 blue.
///
/// # Panics
///
/// If an argument is out of range.
pub fn pixel(set: usize, screen: usize, x: usize, y: usize) -> u8 {
    ART[set][screen][y][x]
}

fn parse(stem: &str, text: &str) -> Result<[Icon; SCREENS], String> {
    let at = |line: usize, cause: String| format!("icons/{stem}.txt:{line}: {cause}");
    let rows = text.lines().count();
    if rows != HEIGHT {
        return Err(at(rows.min(HEIGHT) + 1, format!("{rows} rows, expected {HEIGHT}")));
    }
    let mut set = [[[0; WIDTH]; HEIGHT]; SCREENS];
    for (y, line) in text.lines().enumerate() {
        let screens = line.split(' ').count();
        if screens != SCREENS {
            let cause = format!("{screens} screens, expected {SCREENS} with one space between");
            return Err(at(y + 1, cause));
        }
        for (screen, row) in line.split(' ').enumerate() {
            set[screen][y] = parse_row(row).map_err(|cause| at(y + 1, format!("screen {screen} {cause}")))?;
        }
    }
    Ok(set)
}

fn parse_row(text: &str) -> Result<[u8; WIDTH], String> {
    let colour = |symbol: char| match PALETTE.find(symbol) {
        Some(code) => Ok(code as u8),
        None => Err(format!("has {symbol:?}, expected one of {PALETTE}")),
    };
    let row: Vec<u8> = text.chars().map(colour).collect::<Result<_, _>>()?;
    row.try_into().map_err(|row: Vec<u8>| format!("is {} pixels wide, expected {WIDTH}", row.len()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::collections::HashMap;

    #[test]
    fn every_file_is_well_formed() {
        for (set, source) in SOURCES.iter().enumerate() {
            assert_eq!(source.stem, format!("{set:02}-{}", name(set)));
            if let Err(error) = parse(source.stem, source.text) {
                panic!("{error}");
            }
        }
    }

    #[test]
    fn all_48_icons_differ() {
        let mut seen = HashMap::new();
        for (set, screens) in ART.iter().enumerate() {
            for (screen, icon) in screens.iter().enumerate() {
                let this = format!("{} screen {screen}", name(set));
                if let Some(other) = seen.insert(icon, this.clone()) {
                    panic!("{this} is the same as {other}");
                }
            }
        }
        assert_eq!(seen.len(), 48);
    }

    fn black_rows() -> Vec<String> {
        vec![vec![".".repeat(WIDTH); SCREENS].join(" "); HEIGHT]
    }

    #[test]
    fn letters_are_rgb_codes_with_either_line_ending() {
        let mut rows = black_rows();
        rows[1].replace_range(49..56, "RGBYMCW");
        for ending in ["\n", "\r\n"] {
            let set = parse("a", &(rows.join(ending) + ending)).unwrap();
            assert_eq!(set[1][1][..8], [4, 2, 1, 6, 5, 3, 7, 0]);
        }
    }

    #[test]
    fn errors_give_file_line_and_cause() {
        let error = |edit: fn(&mut Vec<String>)| {
            let mut rows = black_rows();
            edit(&mut rows);
            parse("a", &rows.join("\n")).unwrap_err()
        };
        assert_eq!(error(|rows| rows.truncate(30)), "icons/a.txt:31: 30 rows, expected 32");
        assert_eq!(error(|rows| rows[2].push('W')), "icons/a.txt:3: screen 2 is 49 pixels wide, expected 48");
        assert_eq!(
            error(|rows| rows[0].replace_range(..1, "x")),
            "icons/a.txt:1: screen 0 has 'x', expected one of .BGCRMYW"
        );
        assert_eq!(error(|rows| rows[4].push(' ')), "icons/a.txt:5: 4 screens, expected 3 with one space between");
    }
}
