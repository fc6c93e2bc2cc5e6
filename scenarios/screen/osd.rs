//! The chips' own OSD. Only the LM1238 has one.

use super::scan::Scanner;
use crate::analog::Analog;
use crate::lm1238::{Field, Lm1238, reg, show_osd};
use crate::{lm1229::Lm1229, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};
use neckboard_bench::check::warn;
use neckboard_bench::prelude::*;

pub trait Osd: Analog + Scanner {
    /// What firmware would put on the screen.
    async fn show_menu(_env: &Env<Self>, _mode: Mode) -> Result<()> {
        Ok(())
    }

    /// The next `count` fields, as the RTL draws them.
    async fn fields(_env: &Env<Self>, _count: usize) -> Vec<Field> {
        Vec::new()
    }
}

impl Osd for Lm1229 {}
impl Osd for Lm1269 {}
impl Osd for Lm1279 {}
impl Osd for Stv9212 {}

impl Osd for Lm1238 {
    async fn show_menu(env: &Env<Self>, mode: Mode) -> Result<()> {
        // The default position is the middle of the whole scan, whose left and top are not shown.
        for (field, value) in [(reg::HPOS, 21), (reg::VPOS, 13), (reg::BAR, 20), (reg::OSD_CONTRAST, 3)] {
            env.regs.set(field, value).await?;
        }
        show_osd(env, mode).await
    }

    async fn fields(env: &Env<Self>, count: usize) -> Vec<Field> {
        if env.design.is_free_running() {
            warn("the chip is left free-running, so on a real tube its OSD would tear: clear FRE, bit 4 of 0x081e");
        }
        env.design.fields(count).await
    }
}
