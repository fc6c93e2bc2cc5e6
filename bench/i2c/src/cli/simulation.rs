//! What `script` and `replay` share.

use crate::script::Host;
use crate::stage::Stage;
use anyhow::Result;
use neckboard_core::check::count;
use neckboard_core::cli::{SingleRun, report};
use neckboard_core::regress::Entry;
use std::cell::OnceCell;

/// Runs `play`, reports how it went, and returns its value if it passed.
///
/// Its inner error says that the input does not fit the chip, and becomes this function's.
pub(super) fn simulate<T>(
    run: &SingleRun,
    entry: &Entry,
    name: &str,
    default_seed: Option<u64>,
    play: impl AsyncFn(&Stage) -> Result<Result<T>>,
) -> Result<Option<T>> {
    let value = OnceCell::new();
    let body = async |stage: &Stage| {
        let played = play(stage).await?;
        if played.is_err() {
            // Bad input is no failure of the chip, and should leave no waves.
            count(1);
        }
        let _ = value.set(played);
        Ok(())
    };
    let outcome = run.run(entry, name, default_seed, |options| Host::of(entry).run_long(options, body))?;
    let value = value.into_inner().transpose()?;
    let passed = report(&format!("{}::{name}", entry.name()), &outcome);
    Ok(value.filter(|_| passed))
}
