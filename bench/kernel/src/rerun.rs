//! Keeps a scenario's own prints from appearing again when it is run again, for waves or to shrink it.

use std::io::{Write, stderr, stdout};
use std::os::fd::{AsFd, OwnedFd};

/// Notes whether this thread prints, from now on.
pub struct FirstRun(Option<u64>);

/// How often this thread has written to any file, where the system says.
fn writes() -> Option<u64> {
    let counts = std::fs::read_to_string("/proc/thread-self/io").ok()?;
    counts.lines().find_map(|line| line.strip_prefix("syscw: ")?.parse().ok())
}

/// Standard output and error as they were.
struct Restore([OwnedFd; 2]);

impl Drop for Restore {
    fn drop(&mut self) {
        let _ = stdout().flush();
        let _ = rustix::stdio::dup2_stdout(&self.0[0]);
        let _ = rustix::stdio::dup2_stderr(&self.0[1]);
    }
}

impl FirstRun {
    pub fn begin() -> Self {
        Self(writes())
    }

    /// Runs `again` with nowhere to print to. That holds up other threads' prints, so it is done only if
    /// the first run wrote anything.
    pub fn silently<T>(self, again: impl FnOnce() -> T) -> T {
        let (mut out, error) = (stdout().lock(), stderr().lock());
        let _ = out.flush();
        if self.0.is_some() && writes() == self.0 {
            drop((out, error));
            return again();
        }
        let _restore = silence();
        again()
    }
}

fn silence() -> std::io::Result<Restore> {
    let null = std::fs::File::options().write(true).open("/dev/null")?;
    let restore = Restore([stdout().as_fd().try_clone_to_owned()?, stderr().as_fd().try_clone_to_owned()?]);
    rustix::stdio::dup2_stdout(&null)?;
    rustix::stdio::dup2_stderr(&null)?;
    Ok(restore)
}

/// Runs `trial` with nowhere for any thread to print to.
pub fn unheard<T>(trial: impl FnOnce() -> T) -> T {
    let _ = stdout().flush();
    let _restore = silence();
    trial()
}
