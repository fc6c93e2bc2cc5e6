//! The flags that say what a simulation leaves, and what it gives the RTL.

use crate::input::words::duration;
use crate::simulate::Options;
use crate::waves::WaveFormat;
use anyhow::{Result, ensure};
use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use std::time::Duration;
use tracing::level_filters::LevelFilter;

#[derive(Debug, Args)]
pub struct Recording {
    /// Leave waves of a pass too, and of the whole of a failure
    #[arg(long)]
    waves: bool,
    /// The kind of file for the waves; implies --waves [default: vcd]
    #[arg(long, value_name = "FORMAT", ignore_case = true)]
    wave_format: Option<WaveFormat>,
    /// Start the waves at this simulated time, such as 2ms; implies --waves
    #[arg(long, value_name = "TIME", value_parser = duration)]
    waves_from: Option<Duration>,
    /// End the waves at this simulated time; implies --waves
    #[arg(long, value_name = "TIME", value_parser = duration)]
    waves_to: Option<Duration>,
    /// How much goes into the log, which a pass then leaves too [default: info, for failures]
    #[arg(long, value_name = "LEVEL", ignore_case = true, value_parser = levels())]
    log: Option<LevelFilter>,
    /// Give the RTL a plusarg
    #[arg(long, value_name = "NAME[=VALUE]")]
    plusarg: Vec<String>,
}

fn levels() -> impl TypedValueParser<Value = LevelFilter> {
    PossibleValuesParser::new(["off", "error", "warn", "info", "debug", "trace"])
        .try_map(|level| level.parse::<LevelFilter>())
}

impl Recording {
    pub fn apply(&self, options: Options) -> Result<Options> {
        let Self { waves, wave_format, waves_from, waves_to, log, .. } = *self;
        ensure!(
            waves_to.is_none_or(|to| to > waves_from.unwrap_or_default()),
            "--waves-to must be later than --waves-from"
        );
        Ok(options.changed(|options| {
            options.waves = waves || wave_format.is_some() || waves_from.or(waves_to).is_some();
            options.wave_format = wave_format.unwrap_or_default();
            (options.waves_from, options.waves_to) = (waves_from.unwrap_or_default(), waves_to);
            (options.log, options.plusargs) = (log, self.plusarg.clone());
        }))
    }
}
