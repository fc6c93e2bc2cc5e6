//! The steps that this agent adds to scripts.

use crate::{Disturbance, Mode, Video, VideoPins};
use anyhow::{Result, bail, ensure};
use neckboard_core::input::quote;
use neckboard_core::input::words::{duration, number, quantity};

/// The first word of each step, and an example.
pub const USAGE: [(&str, &str); 2] = [("video", "video 480p offset 3% jitter 100ns"), ("dropout", "dropout 20")];

pub(crate) const SIGNALS: [&str; 5] = ["hsync", "vsync", "hflyback", "vflyback", "clamp"];

/// A line of a script.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    /// `video MODE …`.
    Start(Mode),
    /// `video off`.
    Stop,
    /// `video freeze CLOCKS`.
    Freeze(u32),
    /// `dropout LINES`.
    Dropout(u32),
    /// `video SIGNAL …`, with the signal's place in [`VideoPins`].
    Disturb(usize, Disturbance),
}

impl Step {
    /// `None` if the words have the form of none of these.
    pub fn parse(words: &[&str]) -> Result<Option<Self>> {
        Ok(Some(match words {
            ["video", "off"] => Self::Stop,
            ["video", "freeze", clocks] => Self::Freeze(number(clocks, "the count of clocks", 1 << 28)? as u32),
            ["video", signal, how @ ..] if SIGNALS.contains(signal) => {
                Self::Disturb(SIGNALS.iter().take_while(|known| *known != signal).count(), disturbance(how)?)
            }
            ["video", mode, options @ ..] => Self::Start(video(mode.parse()?, options)?),
            ["dropout", lines] => Self::Dropout(number(lines, "the count of lines", u32::MAX.into())? as u32),
            _ => return Ok(None),
        }))
    }

    /// Plays it. A dropout or a freeze with no video running does nothing.
    pub fn play(self, video: &Video) {
        match self {
            Self::Start(mode) => video.start(mode),
            Self::Stop => video.stop(),
            Self::Dropout(lines) if video.is_running() => video.drop_sync(lines),
            Self::Freeze(clocks) if video.is_running() => video.freeze(clocks),
            Self::Dropout(_) | Self::Freeze(_) => {}
            Self::Disturb(signal, disturbance) => {
                let VideoPins { hsync, vsync, hflyback, vflyback, clamp } = video.pins();
                let pin = [hsync, vsync, hflyback, vflyback, clamp].get(signal).copied().flatten();
                pin.into_iter().for_each(|pin| video.disturb(pin, disturbance));
            }
        }
    }
}

fn disturbance(words: &[&str]) -> Result<Disturbance> {
    Ok(match words {
        ["absent"] => Disturbance::Absent,
        ["stuck"] => Disturbance::Stuck,
        ["late", clocks] => Disturbance::Late(number(clocks, "the count of clocks", 100_000)? as u32),
        ["normal"] => Disturbance::Late(0),
        _ => bail!("a video signal is absent, stuck, late N clocks or normal, not {}", quote(&words.join(" "))),
    })
}

fn video(mode: Mode, options: &[&str]) -> Result<Mode> {
    let (changed, rest) = match options {
        [] => return Ok(mode),
        ["positive", rest @ ..] => (mode.polarity(true, true), rest),
        ["negative", rest @ ..] => (mode.polarity(false, false), rest),
        ["jitter", time, rest @ ..] => (mode.jitter(duration(time)?), rest),
        ["lines", count, rest @ ..] => {
            let count = number(count, "the count of lines", 8192)?;
            ensure!(count >= 2, "a frame has at least 2 lines");
            (mode.lines(count as u32), rest)
        }
        ["offset", percent, rest @ ..] => (mode.offset(quantity(percent, &[("%", 1.0)], "-3%")?), rest),
        [other, ..] => {
            bail!("unknown video option {}; choose positive, negative, jitter TIME, lines N or offset N%", quote(other))
        }
    };
    ensure!((1e3..=250e3).contains(&changed.line_hz()), "the offset takes the line rate outside 1 to 250 kHz");
    ensure!(options.len() <= 16, "too many video options");
    video(changed, rest)
}
