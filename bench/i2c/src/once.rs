//! An `async fn` is compiled again in each module that awaits it, which would slow the build of every bench.

use std::pin::Pin;

/// For the body of an `#[inline(never)]` function.
pub fn compiled_once<'a, T>(future: impl Future<Output = T> + 'a) -> Pin<Box<dyn Future<Output = T> + 'a>> {
    Box::pin(future)
}
