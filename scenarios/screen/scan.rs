//! How the chip scans the tube. Only the LM1229 does.

use crate::golden::LATENCY;
use crate::lm1229::{Lm1229, reg};
use crate::{lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};
use neckboard_bench::prelude::*;

/// Enough for the soft start, and for lock to come and settle.
const SETTLING_LINES: u64 = 96;
const MEASURED_LINES: usize = 15;

#[derive(Clone, Copy)]
pub enum Scan {
    /// By something else, or by a drive that has no steady phase.
    Nominal,
    /// HDRIVE leads the video's lines by this part of a line.
    Leading(f64),
    /// X-ray protection has stopped it, and with it the high voltage.
    Stopped,
}

pub trait Scanner: Design {
    /// Does what firmware would to start the scan, and measures it.
    async fn scan(_env: &Env<Self>) -> Result<Scan> {
        Ok(Scan::Nominal)
    }
}

impl Scanner for Lm1238 {}
impl Scanner for Lm1269 {}
impl Scanner for Lm1279 {}
impl Scanner for Stv9212 {}

impl Scanner for Lm1229 {
    async fn scan(env: &Env<Self>) -> Result<Scan> {
        let hdrive = env.pins.hdrive_o;
        env.video.lines(1).await;
        // Clearing HOFF would clear the latch too.
        if !env.pins.xray_o.get() {
            let heht = env.regs.read(reg::HEHT).await?;
            env.regs.write(reg::HEHT, reg::HOFF.with(heht, 0)).await?;
        }
        env.video.lines(SETTLING_LINES).await;
        if timeout(us(200), hdrive.falling()).await.is_err() {
            return Ok(Scan::Stopped);
        }
        let measure = async {
            let mut leads = Vec::new();
            while leads.len() < MEASURED_LINES {
                let start = hdrive.falling().await;
                let line = async {
                    env.video.lines(1).await;
                    cycle()
                };
                let (line, pulse) = join!(line, hdrive.pulse());
                leads.push(((line + LATENCY) as f64 - pulse.rise as f64) / (pulse.fall - start) as f64);
            }
            leads.sort_by(f64::total_cmp);
            leads[MEASURED_LINES / 2]
        };
        let lead = timeout(ms(10), measure).await.ok().filter(|_| env.pins.hlock_o.get());
        Ok(lead.map_or(Scan::Nominal, Scan::Leading))
    }
}
