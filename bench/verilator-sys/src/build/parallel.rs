//! Shares work among as many threads as Cargo allows.

use super::error::{BuildError, Result};
use std::sync::Mutex;

/// Begins the items in order, and returns their results in order. Of several errors it returns the first item's.
pub fn map<T: Sync, R: Send>(items: &[T], work: impl Fn(&T) -> Result<R> + Sync) -> Result<Vec<R>> {
    let jobs: usize = std::env::var("NUM_JOBS").ok().and_then(|jobs| jobs.parse().ok()).unwrap_or(1);
    let queue = Mutex::new(items.iter().enumerate());
    let queue = || queue.lock().expect("no worker panics while it holds the queue");
    let worker = || {
        let results = std::iter::from_fn(|| queue().next()).map(|(index, item)| (index, work(item)));
        // After an error, nobody begins another.
        results
            .inspect(|(_, result)| result.as_ref().err().into_iter().for_each(|_| _ = queue().by_ref().last()))
            .collect()
    };
    let mut results: Vec<(usize, Result<R>)> = Vec::new();
    std::thread::scope(|scope| {
        for worker in Vec::from_iter((0..jobs.clamp(1, items.len().max(1))).map(|_| scope.spawn(worker))) {
            let done: Vec<_> = worker.join().map_err(|_| BuildError("a thread of the build panicked".into()))?;
            results.extend(done);
        }
        Ok(())
    })?;
    results.sort_by_key(|(index, _)| *index);
    results.into_iter().map(|(_, result)| result).collect()
}
