//! The shapes of control laws.

/// Straight lines through points in rising order of input, level beyond the ends.
#[derive(Clone, Copy, Debug)]
pub(super) struct Curve(pub &'static [(f64, f64)]);

impl Curve {
    pub fn at(self, input: impl Into<f64>) -> f64 {
        let input = input.into();
        let (mut x0, mut y0) = self.0[0];
        if input <= x0 {
            return y0;
        }
        for &(x1, y1) in &self.0[1..] {
            if input < x1 {
                return y0 + (y1 - y0) * (input - x0) / (x1 - x0);
            }
            (x0, y0) = (x1, y1);
        }
        y0
    }
}

/// The entry of a four-entry table that a two-bit field selects.
pub(super) fn select(table: [f64; 4], field: u8) -> f64 {
    table[usize::from(field & 3)]
}

pub(super) fn from_db(db: f64) -> f64 {
    (db * std::f64::consts::LN_10 / 20.0).exp()
}

/// National's typical linearity error: the steps of a 16-step staircase from 0 to `full` differ by
/// 5 %. Both ends stay where they are. The datasheets give no shape, so this is the simplest one.
pub(super) fn bend(value: f64, full: f64) -> f64 {
    const BOW: f64 = 0.05 * 16.0 / 30.0;
    let inside = value.clamp(0.0, full);
    value + BOW * inside * (1.0 - inside / full)
}
