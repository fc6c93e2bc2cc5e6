//! The LM1229's frequency selector, lock detector and HDRIVE.

use super::env::{Lm1229, tune};
use super::formats::{FORMATS, Format};
use super::reg;
use crate::golden::LATENCY;
use crate::pin_checks::{check_pin, pulse, settle};
use neckboard_bench::prelude::*;

/// Enables HDRIVE and waits for the end of its soft start.
pub async fn start_hdrive(env: &Env<Lm1229>) -> Result<()> {
    env.regs.set(reg::HOFF, 0).await?;
    for _ in 0..60 {
        timeout(us(200), env.pins.hdrive_o.rising()).await?;
    }
    Ok(())
}

/// The next whole line's length and low time, in clocks.
async fn next_line(env: &Env<Lm1229>) -> (u64, u64) {
    let start = env.pins.hdrive_o.falling().await;
    let high = env.pins.hdrive_o.pulse().await;
    (high.fall - start, high.rise - start)
}

/// Checks that HLOCK is `locked`, and stays so for `lines` lines.
async fn check_lock_holds(env: &Env<Lm1229>, what: &str, locked: bool, lines: u64) -> Result<()> {
    check_eq(what, env.pins.hlock_o.get(), locked)?;
    let change = fork({
        let (hlock, what) = (env.pins.hlock_o, what.to_owned());
        async move { check_eq(&what, hlock.changed().await, locked) }
    });
    env.video.lines(lines).await;
    change.cancel();
    Ok(())
}

/// It locks to 480p, drives the line transistor and reports both
#[scenario]
async fn smoke(env: &Env<Lm1229>) -> Result<()> {
    tune(env, Mode::P480).await?;
    start_hdrive(env).await?;
    env.video.lines(30).await;
    check_range("the line in clocks", next_line(env).await.0, 381..=382)?;
    env.regs.check(reg::STATUS, reg::HLOCK.mask).await
}

/// All nine FREQ pin combinations give Table 1's frequency on HDRIVE
#[scenario]
async fn free_run(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    for (freq1, freq2) in (0..4).flat_map(|freq1| (0..4).map(move |freq2| (freq1, freq2))) {
        env.pins.freq1_i.set(freq1);
        env.pins.freq2_i.set(freq2);
        let format = Format::selected([freq1, freq2]);
        next_line(env).await;
        let khz = Lm1229::CLOCK_HZ as f64 / 1e3 / next_line(env).await.0 as f64;
        check_eq(&format!("kHz for FREQ pins {freq1}, {freq2}"), (khz * 10.0).round() / 10.0, format.free_run_khz)?;
    }
    Ok(())
}

/// Of the 7 × 7 selected and applied formats, only the diagonal locks
#[scenario]
async fn lock_matrix(env: &Env<Lm1229>) -> Result<()> {
    env.regs.set(reg::HOFF, 0).await?;
    for selected in FORMATS {
        for applied in FORMATS {
            // Short frames, so that each pair also meets a whole vertical interval.
            tune(env, applied.mode.lines(201)).await?;
            selected.select(env.pins);
            // FREQ2 must not matter while FREQ1 floats.
            env.pins.freq2_i.set(if selected.pins[0] == 2 { rng().random_range(0..3) } else { selected.pins[1] });
            join!(env.video.lines(64), clocks(32 * selected.divider));
            let what = format!("HLOCK at {} kHz with {} kHz selected", applied.free_run_khz, selected.free_run_khz);
            check_lock_holds(env, &what, selected.pins == applied.pins, 160).await?;
        }
    }
    for freq2 in 0..3 {
        tune(env, Mode::I480).await?;
        env.pins.freq2_i.set(freq2);
        env.video.lines(64).await;
        check_pin(env.pins.hlock_o, true)?;
        env.video.stop();
        clocks(32 * FORMATS[0].divider).await;
    }
    Ok(())
}

/// Every format locks at ±5.8 % and not at ±6.2 %, coming from either side
#[scenario]
async fn capture_range(env: &Env<Lm1229>) -> Result<()> {
    env.regs.set(reg::HOFF, 0).await?;
    for format in FORMATS {
        tune(env, format.mode).await?;
        for percent in [6.2, 5.8, 6.2, 0.0, -5.8, 5.8, -5.8, -6.2, -5.8, 9.0, -9.0, 3.0, 20.0] {
            env.video.retune(format.off_free_run(percent));
            let inside = f64::abs(percent) < 6.0;
            env.video.lines(if inside { 65 } else { 33 }).await;
            check_lock_holds(env, &format!("HLOCK at {percent} % from {} kHz", format.free_run_khz), inside, 48)
                .await?;
        }
    }
    Ok(())
}

/// HDRIVE pulls in to HSYNC from any phase, with either polarity and jitter
#[scenario]
async fn phase_capture(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    env.regs.write(reg::HPOS, 0x80).await?;
    let mut rng = rng();
    for step in 0..42 {
        let format = FORMATS[step % FORMATS.len()];
        let (positive, jitter) = (rng.random(), if step % 3 == 0 { ns(200) } else { ns(0) });
        tune(env, format.off_free_run(rng.random_range(-5.0..5.0)).polarity(positive, positive).jitter(jitter)).await?;
        env.video.lines(95).await;
        let sync = if positive { env.pins.hsync_i.rising().await } else { env.pins.hsync_i.falling().await };
        clocks(format.divider / 2).await;
        let lines = (env.pins.hdrive_o.rising().await - sync) as f64 / format.divider as f64;
        check_range("lines from HSYNC to the next line's HDRIVE edge", lines, 0.92..1.1)?;
        clocks(rng.random_range(0..format.divider)).await;
    }
    Ok(())
}

/// HPOS moves HDRIVE against HSYNC by ±25 % of a line, in every format and with no runt
#[scenario]
async fn horizontal_position(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    for format in FORMATS {
        tune(env, Mode::custom(format.off_free_run(0.0).line_hz(), 500)).await?;
        env.video.lines(40).await;
        for hpos in [0x00, 0xff, 0x00, 0x80].into_iter().chain((0..8).map(|bit| 1 << bit)) {
            env.regs.write(reg::HPOS, hpos).await?;
            env.video.lines(22).await;
            let sync = env.pins.hsync_i.rising().await + format.divider;
            clocks(format.divider / 2).await;
            let late = (env.pins.hdrive_o.rising().await - LATENCY) as f64 - sync as f64;
            let ideal = format.divider as f64 * (0.25 - 0.5 * f64::from(hpos) / 255.0);
            check_range(&format!("clocks from HSYNC to HDRIVE at HPOS {hpos:#04x}"), late, ideal - 2.0..=ideal + 2.0)?;
        }
    }
    Ok(())
}

/// Lock rides out a short dropout and clears within 32 lines of a long one
#[scenario]
async fn sync_loss(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    for format in FORMATS {
        tune(env, format.off_free_run(2.0)).await?;
        env.video.lines(70).await;
        env.video.drop_sync(2);
        check_lock_holds(env, "HLOCK through a dropout of two lines", true, 40).await?;

        env.video.drop_sync(60);
        clocks(32 * format.divider).await;
        check_eq("HLOCK", env.regs.get(reg::HLOCK).await?, 0)?;
        check_eq("the free-running line", next_line(env).await, (format.divider, format.divider / 2))?;
    }
    Ok(())
}

/// Lock rides through the vertical interval, with EQPRM or without
#[scenario]
async fn interlaced_sync(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    env.regs.write(reg::VBLANK, 20).await?;
    for (mode, eqprm) in
        [Mode::I480, Mode::I1080_50, Mode::I1080_60].into_iter().flat_map(|mode| [(mode, 1), (mode, 0)])
    {
        env.regs.set(reg::EQPRM, eqprm).await?;
        tune(env, mode.lines(225).offset(-5.0)).await?;
        env.video.lines(80).await;
        let (held, blank) = join!(check_lock_holds(env, "HLOCK over two fields", true, 225), env.pins.vblank_o.pulse());
        held?;
        // Unless they are dropped, the half-line pulses count as lines.
        check_range(
            "lines of vertical blanking",
            env.video.lines_in(blank),
            if eqprm == 1 { 20..=20 } else { 12..=15 },
        )?;
    }
    Ok(())
}

/// EQPRM drops an edge up to three quarters of a line after the last
#[scenario]
async fn equalising_threshold(env: &Env<Lm1229>) -> Result<()> {
    env.regs.write(reg::VBLANK, 2).await?;
    for format in FORMATS {
        format.select(env.pins);
        let threshold = 3 * format.divider / 4;
        // A counter of up to 20 bits that wraps takes this for a short time.
        let wrapping = (format.divider == 250).then_some((1 << 20) + 30);
        for apart in
            [8, threshold / 2, threshold - 1, threshold, threshold + 1, 1023, 1030, 1500].into_iter().chain(wrapping)
        {
            clocks(800).await;
            pulse(env.pins.vflyback_i, 2).await;
            pulse(env.pins.hsync_i, 2).await;
            clocks(apart - 4).await;
            pulse(env.pins.hsync_i, 2).await;
            settle().await;
            check_eq(
                &format!("whether an edge after {apart} clocks is dropped"),
                env.pins.vblank_o.get(),
                apart < threshold,
            )?;
        }
    }
    Ok(())
}

/// HDRIVE is high when off, and its low time grows to 50 % over 60 lines
#[scenario]
async fn soft_start(env: &Env<Lm1229>) -> Result<()> {
    for format in FORMATS {
        format.select(env.pins);
        ensure!(timeout(us(200), env.pins.hdrive_o.until(false)).await.is_err(), "HDRIVE went low while off");
        let ramp = async {
            for line in 1..=70 {
                let low = env.pins.hdrive_o.falling().await.abs_diff(env.pins.hdrive_o.rising().await) as f64;
                let ideal = (format.divider / 2) as f64 * f64::from(line.min(60)) / 60.0;
                check_range(&format!("the low time of pulse {line}"), low, ideal - 1.0..=ideal + 1.0)?;
            }
            anyhow::Ok(())
        };
        let (ramped, written) = join!(ramp, env.regs.set(reg::HOFF, 0));
        written?;
        ramped?;
        env.regs.set(reg::HOFF, 1).await?;
    }
    Ok(())
}

/// The FREQ pins change at any point of a line with no runt pulse
#[scenario]
async fn frequency_change(env: &Env<Lm1229>) -> Result<()> {
    start_hdrive(env).await?;
    let hdrive = env.pins.hdrive_o;
    fork(async move {
        for _ in 0.. {
            let (edge, _) = (cycle(), hdrive.changed().await);
            check_range("clocks between HDRIVE's edges", cycle() - edge, 125..=382)?;
        }
        Ok(())
    });
    let mut rng = rng();
    for _ in 0..400 {
        FORMATS[rng.random_range(0..FORMATS.len())].select(env.pins);
        clocks(rng.random_range(1..1200)).await;
    }
    Ok(())
}
