//! The clocks on which the LM1238 does something, each met by bus events.

use super::counters::FREE_RUN_LINE;
use super::env::Lm1238;
use super::reg::*;
use crate::crossing::Action::*;
use crate::crossing::{Action, Moment, Train};
use crate::stimulus::Stimulated;
use neckboard_bench::prelude::*;

/// Long enough for the whole window at 352 pixels.
const LINE: u64 = 130;
const FIELD_LINES: u64 = 66;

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
    for (at, field) in [(-1, -2), (0, -2), (1, -2), (2, -2), (1, 1)] {
        let (settings, trains) = (&tall(1, 0x93), &[lines(at), fields(field)]);
        let moment = Moment { settings, trains, period: FREE_RUN_LINE, actions: &[Flip(FRE)], shows_within: 2 * FIELD };
        moment.race(env, Lm1238::CHIP, &mut rng()).await?;
    }
    // A tall field ends with the second of two such lines.
    let (settings, period) = (&tall(0, 0x13), FREE_RUN_LINE);
    let trains = &[flyback(-100 * (period / LINE + 1) as i64), lines(1), Train::once("vflyback_i", 1, 8)];
    Moment { settings, trains, period, actions: &[Leave(FRE)], shows_within: FIELD }
        .race(env, Lm1238::CHIP, &mut rng())
        .await?;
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

/// Fields of one line, of which the moment's is number `before` from 0.
fn quick_fields(before: u64, after: u64) -> [Train; 2] {
    ["hflyback_i", "vflyback_i"].map(|pin| Train::once(pin, 0, 1).among(before, before + 1 + after, 4))
}

/// A write meets each field of a highlight, and software reset each carry of the alternation and each change of screen
#[scenario]
async fn races_at_every_count(env: &Env<Lm1238>) -> Result<()> {
    let race = async |settings: &[_], trains: &[Train], period, actions: &[Action], shows_within| {
        Moment { settings, trains, period, actions, shows_within }.race(env, Lm1238::CHIP, &mut rng()).await
    };
    // The status that ends each race is read on either side of the new highlight's end.
    for (before, after) in (0..=32).flat_map(|before| [(before, 31), (before, 32)]) {
        race(&[(BAR_CNTL, 2), (PLL, 0x03)], &quick_fields(before, after), 1, &[Write(BAR_CNTL, 3)], 140).await?;
    }
    // The last two fields start on adjacent clocks, as free run ends.
    let last = [("hflyback_i", 1), ("vflyback_i", 1)].map(|(pin, at)| Train::once(pin, at, 1));
    let trains = [Train::once("vflyback_i", -4, 1).among(30, 31, FREE_RUN_LINE), last[0], last[1]];
    race(&[(BAR_CNTL, 2)], &trains, FREE_RUN_LINE, &[Leave(FRE)], 140).await?;
    let free_running = Train::once("vflyback_i", -4, 1).among(31, 32, FREE_RUN_LINE);
    race(&[(BAR_CNTL, 2)], &[free_running], FREE_RUN_LINE, &[Read(BAR_CNTL)], 140).await?;

    // Once the chip is set up again, these show enough of the icon to tell the screens apart.
    let icon_tops = [
        Train::once("hflyback_i", 7000, 1).among(0, 280, 80),
        Train::once("vflyback_i", 7000, 1).among(0, 10, 28 * 80),
    ];
    for (alt, before) in [(1, 1), (1, 3), (1, 7), (1, 8), (1, 16), (1, 24), (15, 15), (15, 31), (15, 63), (15, 120)] {
        let mut settings = settings(0x03);
        (settings[1].1, settings[4].1) = (0xf0, alt);
        race(&settings, &[quick_fields(before, 0), icon_tops].concat(), 1, &[SoftReset], 22_400).await?;
    }
    // It sets FRE, so a field that is due then starts on the next clock.
    let due = [Train::once("vflyback_i", -1200, 1), Train::once("vcc_low_i", 0, 1)];
    let mut settings = settings(0x03);
    settings[1].1 = 0xf0;
    race(&settings, &[due, icon_tops].concat(), 1, &[SoftReset], 22_400).await
}

/// The window is so far across or down that a size written with a line or a field would put its icon out of sight
#[scenario]
async fn races_at_the_edges(env: &Env<Lm1238>) -> Result<()> {
    const LINE: u64 = 260;
    let settings = &[(BAR_CNTL, 0x01), (ICON_INDEX, 0xf0), (HORIZ, 0xd4), (VERT, 0xcc), (PLL, 0x03)];
    let actions = &[Write(HORIZ, 0x14), Write(VERT, 0x0c)];
    // The 96 lines above the window are short. The moment is the field's start, and then a line of the icon.
    for start in [0, -400 - 26 * LINE as i64] {
        let above = Train::once("hflyback_i", start, 1).among(0, 96, 4);
        let trains =
            &[Train::once("vflyback_i", start, 1), above, Train::once("hflyback_i", start + 400, 1).among(0, 40, LINE)];
        let shows_within = start.saturating_add_unsigned(40 * LINE) as u64;
        Moment { settings, trains, period: 1, actions, shows_within }.race(env, Lm1238::CHIP, &mut rng()).await?;
    }
    Ok(())
}
