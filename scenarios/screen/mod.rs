//! `neckboard screen`: what the tube would show.

mod args;
mod capture;
mod image;
mod osd;
mod output;
mod render;
mod scan;

pub use args::ScreenArgs;

use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};
use anyhow::{Result, ensure};
use args::ChipName;
use neckboard_bench::{Options, Script, cli, simulate};
use neckboard_models::analog::Picture;
use osd::Osd;
use render::Monitor;
use scan::Scan;
use std::path::Path;
use std::time::Duration;

/// Longer than the longest script and the longest animation together.
const TIME_LIMIT: Duration = Duration::from_secs(180);

impl ScreenArgs {
    /// Carries it out. Returns whether every check passed; an error is bad usage or input.
    pub fn execute(self) -> Result<bool> {
        self.check_flags_suit_chip()?;
        ensure!(
            !(is_standard_stream(&self.image) && self.script.as_deref().is_some_and(is_standard_stream)),
            "--script and --image cannot both read standard input"
        );
        let script = self.script.as_deref().map(Script::open).transpose()?;
        script.iter().flat_map(Script::warnings).for_each(|warning| cli::note(format_args!("warning: {warning}")));
        let source = image::load(&self.image, self.size, image::size_of(self.mode))?;
        let monitor = Monitor { source, pins: self.analog_pins(), eht: self.eht_pins() };
        let show = match self.chip {
            ChipName::Lm1229 => Self::show::<Lm1229>,
            ChipName::Lm1238 => Self::show::<Lm1238>,
            ChipName::Lm1269 => Self::show::<Lm1269>,
            ChipName::Lm1279 => Self::show::<Lm1279>,
            ChipName::Stv9212 => Self::show::<Stv9212>,
        };
        show(&self, script.as_ref(), &monitor)
    }

    fn show<D: Osd>(&self, script: Option<&Script>, monitor: &Monitor) -> Result<bool> {
        let mut options = Options::default();
        (options.seed, options.time_limit) = (script.and_then(Script::seed).unwrap_or(1), TIME_LIMIT);
        let outcome = simulate::<D, _>(&options, async |env| capture::run(env, self, script).await);
        let passed = cli::report(&format!("{}::screen", D::NAME), &outcome);
        if let Ok(capture) = outcome.result {
            let capture = capture?;
            let film = monitor.film(&capture);
            if film.pictures.iter().all(is_black) {
                let cause = match capture.scan {
                    Scan::Stopped => "X-ray protection has turned HDRIVE off",
                    _ if is_black(&monitor.source) => "the image is black",
                    _ => "the chip lets nothing through",
                };
                cli::note(format_args!("warning: the picture is blank: {cause}"));
            }
            cli::write_file(&self.output, &output::encode(&film)?)?;
        }
        Ok(passed)
    }
}

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}

fn is_black(picture: &Picture) -> bool {
    picture.pixels().iter().all(|pixel| *pixel == [0; 3])
}
