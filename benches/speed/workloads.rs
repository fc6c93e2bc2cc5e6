//! What the benchmark runs on the chips.

use crate::yardstick::Workload;
use neckboard::lm1229::{self, Lm1229};
use neckboard::lm1238::{self, Lm1238};
use neckboard::lm1269::{self, Lm1269};
use neckboard_bench::prelude::*;

fn sources<D: Design>() -> Vec<String> {
    vec!["-f".into(), format!("rtl/{}.f", D::NAME)]
}

/// Back-to-back transfers at 400 kHz: four random bytes written, then read back.
async fn traffic(rig: &Rig, first: u16, rounds: u64) -> Result<()> {
    let mut rng = rng();
    for _ in 0..rounds {
        let bytes: [u8; 4] = rng.random();
        rig.regs.write_at(first, &bytes).await?;
        ensure!(rig.regs.read_at(first, 4).await? == bytes, "the registers read back wrong");
    }
    Ok(())
}

impl Workload for Lm1269 {
    type Design = Self;
    const TITLE: &'static str = "LM1269 bus traffic";
    const LENGTH: u64 = 3000;

    fn sources() -> Vec<String> {
        sources::<Self>()
    }

    async fn play(_: PinsOf<Self>, rig: &Rig, length: u64) -> Result<()> {
        traffic(rig, lm1269::reg::DAC1.address, length).await
    }
}

impl Workload for Lm1229 {
    type Design = Self;
    const TITLE: &'static str = "LM1229 locked to 480p, with traffic";
    const LENGTH: u64 = 2000;

    fn sources() -> Vec<String> {
        sources::<Self>()
    }

    async fn play(pins: PinsOf<Self>, rig: &Rig, length: u64) -> Result<()> {
        use lm1229::reg;
        lm1229::FORMATS[2].select(pins);
        // Negative sync, scan protection, HDRIVE, and both blankings.
        for (register, value) in [(reg::SYNCPOL, 0x18), (reg::HEHT, 0x88), (reg::GLOBAL, 0x14), (reg::VBLANK, 20)] {
            rig.regs.write(register, value).await?;
        }
        rig.video.start(Mode::P480);
        traffic(rig, reg::DAC1.address, length).await?;
        rig.regs.check(reg::STATUS, reg::HLOCK.mask).await
    }
}

impl Workload for Lm1238 {
    type Design = Self;
    const TITLE: &'static str = "LM1238 OSD fields at 1024×768@85";
    const LENGTH: u64 = 10;

    fn sources() -> Vec<String> {
        sources::<Self>()
    }

    async fn play(_: PinsOf<Self>, rig: &Rig, length: u64) -> Result<()> {
        rig.regs.write(lm1238::reg::PLL, 0x02).await?;
        rig.regs.write(lm1238::reg::BAR_CNTL, 0xa3).await?;
        rig.video.start(Mode::XGA_85);
        rig.video.fields(length + 1).await;
        Ok(())
    }
}
