//! What `script` and `replay` share.

use crate::script::Host;
use crate::stage::Stage;
use anyhow::Result;
use neckboard_core::Options;
use neckboard_core::check::count;
use neckboard_core::cli::report;
use neckboard_core::regress::Entry;
use std::cell::OnceCell;

/// Runs `play`, reports how it went, and returns its value if it passed.
///
/// Its inner error says that the input does not fit the chip, and becomes this function's.
pub(super) fn simulate<T>(
    entry: &Entry,
    name: &str,
    options: Options,
    play: impl AsyncFn(&Stage) -> Result<Result<T>>,
) -> Result<Option<T>> {
    let value = OnceCell::new();
    let outcome = Host::of(entry).run_long(options, async |stage| {
        let played = play(stage).await?;
        if played.is_err() {
            // Bad input is no failure of the chip, and should leave no waves.
            count(1);
        }
        let _ = value.set(played);
        Ok(())
    });
    let value = value.into_inner().transpose()?;
    let passed = report(&format!("{}::{name}", entry.name()), &outcome);
    Ok(value.filter(|_| passed))
}
