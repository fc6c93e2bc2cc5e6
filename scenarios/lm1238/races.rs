//! The clocks on which the LM1238 does something, each met by bus events.

use super::env::Lm1238;
use super::reg::*;
use crate::crossing::Action::*;
use crate::crossing::{Action, Moment, Train};
use crate::stimulus::Stimulated;
use neckboard_bench::prelude::*;

/// Long enough for the whole window at 352 pixels.
const LINE: u64 = 130;
const FIELD_LINES: u64 = 66;
const FREE_RUN_LINE: u64 = 1143;

/// Each changes what the window shows, and keeps it in sight.
const ACTIONS: &[Action] = &[
    Write(BAR_CNTL, 0x5b),
    Write(BAR_CNTL, 0x00),
    Write(ICON_INDEX, 0xca),
    Write(HORIZ, 0x81),
    Write(VERT, 0x41),
    Write(ALTERNATE, 0x21),
    Write(ALTERNATE, 0x00),
    Write(ALTERNATE, 0x02),
    Write(VBLANK, 9),
    Leave(INT),
    Leave(BIS),
    Leave(FRE),
    SoftReset,
    Read(BAR_CNTL),
    ReadOn(BAR_CNTL, None),
];

const fn settings(pll: u8) -> [(neckboard_bench::regs::Register, u8); 7] {
    [(BAR_CNTL, 0xa2), (ICON_INDEX, 0x35), (HORIZ, 0xc0), (VERT, 0x00), (ALTERNATE, 0x01), (VBLANK, 5), (PLL, pll)]
}

/// Writes, reads and software reset meet the start of a field: the second, a highlight's last, and a screen's first
#[scenario]
async fn races_with_fields(env: &Env<Lm1238>) -> Result<()> {
    for before in [2, 31, 32] {
        let lines = Train::once("hflyback_i", 0, 20).among(before, 10 * FIELD_LINES, LINE);
        let short_fields = Train::once("vflyback_i", 0, 20).among(before, before, LINE);
        let trains = [lines, short_fields, Train::once("vflyback_i", 0, 20).among(0, 10, FIELD_LINES * LINE)];
        let shows_within = 2 * FIELD_LINES * LINE;
        let moment = Moment { settings: &settings(0x03), trains: &trains, period: 1, actions: ACTIONS, shows_within };
        moment.race(env, Lm1238::CHIP, &mut rng()).await?;
    }
    Ok(())
}

/// They meet the line that ends the vertical blank, a flyback in mid-line, and a free-running field's start
#[scenario]
async fn races_with_lines(env: &Env<Lm1238>) -> Result<()> {
    let lines = |at| Train::once("hflyback_i", at, 20).among(8, 10 * FIELD_LINES, LINE);
    let fields = |at| Train::once("vflyback_i", at, 20).among(0, 10, FIELD_LINES * LINE);
    let moments = [
        (0x03, 1, [lines(0), fields(-5 * LINE as i64)], FIELD_LINES * LINE),
        (0x03, 1, [lines(40), fields(0)], FIELD_LINES * LINE),
        (0x13, FREE_RUN_LINE, [lines(40), Train::once("vflyback_i", -100, 20)], 14 * FREE_RUN_LINE),
    ];
    for (pll, period, trains, shows_within) in moments {
        let moment = Moment { settings: &settings(pll), trains: &trains, period, actions: ACTIONS, shows_within };
        moment.race(env, Lm1238::CHIP, &mut rng()).await?;
    }
    let restarted = [lines(0), fields(-5 * LINE as i64), fields(0)];
    Moment { settings: &settings(0x03), trains: &restarted, period: 1, actions: &[Leave(VBL)], shows_within: 8 * LINE }
        .race(env, Lm1238::CHIP, &mut rng())
        .await
}

/// They meet a line and a field where each line's count shows: in tall fields, with the window low down
#[scenario]
async fn races_in_tall_fields(env: &Env<Lm1238>) -> Result<()> {
    // Between two heights, and long enough to set the chip up again in.
    const LINES: u64 = 200;
    const LINE: u64 = 24;
    const FIELD: u64 = LINES * LINE;
    let lines = |at| Train::once("hflyback_i", at, 8).among(LINES + 8, 6 * LINES, LINE);
    let fields = |at| Train::once("vflyback_i", at, 8).among(1, 4, FIELD);
    let tall = |height, pll| {
        settings(pll).map(|(register, value)| (register, if register == VERT { HT.with(10, height) } else { value }))
    };
    let actions = &[Write(VERT, 0x0a), Write(VERT, 0xca), Write(VERT, 0x8b), Leave(FRE), SoftReset];
    for height in [2, 3] {
        let (settings, trains) = (&tall(height, 0x03), &[lines(0), fields(0)]);
        Moment { settings, trains, period: 1, actions, shows_within: 3 * FIELD / 2 }
            .race(env, Lm1238::CHIP, &mut rng())
            .await?;
    }
    let flyback = |lines: i64| Train::once("vflyback_i", lines * LINE as i64, 8);
    let (settings, trains) = (&tall(1, 0x03), &[lines(0), flyback(-150), flyback(200)]);
    Moment { settings, trains, period: 1, actions, shows_within: 3 * FIELD / 2 }
        .race(env, Lm1238::CHIP, &mut rng())
        .await?;
    // Both sources of lines have one due as the choice between them changes.
    for at in -1..=2 {
        let (settings, trains) = (&tall(1, 0x93), &[lines(at), fields(-2)]);
        let moment = Moment { settings, trains, period: FREE_RUN_LINE, actions: &[Flip(FRE)], shows_within: 2 * FIELD };
        moment.race(env, Lm1238::CHIP, &mut rng()).await?;
    }
    Ok(())
}

/// A highlight begins with a field, and is then followed to its end
#[scenario]
async fn races_with_a_highlight(env: &Env<Lm1238>) -> Result<()> {
    const FIELD: u64 = 5 * LINE;
    let trains =
        &[Train::once("hflyback_i", 0, 20).among(5, 200, LINE), Train::once("vflyback_i", 0, 20).among(1, 40, FIELD)];
    for code in [0, 1, 3] {
        let mut settings = settings(0x03);
        settings[0] = (BAR_CNTL, code);
        let moment =
            Moment { settings: &settings, trains, period: 1, actions: &[Write(BAR_CNTL, 2)], shows_within: 34 * FIELD };
        moment.race(env, Lm1238::CHIP, &mut rng()).await?;
    }
    Ok(())
}
