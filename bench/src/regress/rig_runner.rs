//! Runs scenarios that need only the standard agents, on a design whose type is not known.

use crate::env::Rig;
use crate::simulate::{Options, Outcome};
use anyhow::Result;
use std::pin::Pin;

pub(crate) type RigBody<'a> = dyn for<'r> Fn(&'r Rig) -> Pin<Box<dyn Future<Output = Result<()>> + 'r>> + 'a;

/// Simulates one design with a scenario that needs only the standard agents.
#[derive(Clone, Copy)]
pub(crate) struct RigRunner(pub fn(&Options, &RigBody<'_>) -> Outcome);

impl RigRunner {
    /// Runs `body`, which gets `shared` so that it need not borrow.
    pub fn run<S: Clone + 'static>(
        self,
        options: &Options,
        shared: S,
        body: impl AsyncFn(&Rig, S) -> Result<()> + Copy + 'static,
    ) -> Outcome {
        (self.0)(options, &move |rig| {
            let shared = shared.clone();
            Box::pin(async move { body(rig, shared).await })
        })
    }
}
