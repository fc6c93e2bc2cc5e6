//! Sharing work among threads.

use anyhow::Result;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// Maps `items` in order, on `jobs` threads. An error stops them all.
pub fn map<'a, T: Sync, R: Send>(
    items: &'a [T],
    jobs: usize,
    work: impl Fn(&'a T) -> Result<R> + Sync,
) -> Result<Vec<R>> {
    let next = AtomicUsize::new(0);
    let worker = || {
        let claimed = std::iter::repeat_with(|| next.fetch_add(1, Relaxed)).take_while(|&index| index < items.len());
        claimed.map(|index| (index, work(&items[index]).inspect_err(|_| next.store(items.len(), Relaxed)))).collect()
    };
    let mut done: Vec<(usize, Result<R>)> = std::thread::scope(|scope| {
        let threads: Vec<_> = (0..jobs).map(|_| scope.spawn::<_, Vec<_>>(worker)).collect();
        threads.into_iter().flat_map(|thread| thread.join().expect("a worker panicked")).collect()
    });
    done.sort_by_key(|(index, _)| *index);
    done.into_iter().map(|(_, result)| result).collect()
}
