//! The simulation: sets the chip up, and records its output pins for a field.

use super::osd::Osd;
use super::scan::Scan;
use super::{ScreenArgs, is_standard_stream};
use crate::analog::{Analog, Outputs};
use crate::lm1238::Field;
use anyhow::anyhow;
use neckboard_bench::Script;
use neckboard_bench::check::count;
use neckboard_bench::model::Wiring;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::monitor;
use std::cell::RefCell;
use std::io::{Write, stderr, stdout};
use std::ops::RangeInclusive;
use std::rc::Rc;
use std::time::Duration;

const LONGEST_FIELD: Duration = Duration::from_millis(100);
/// The upper limit is that of the LM1238's line counter.
const FIELD_LINES: RangeInclusive<usize> = 16..=2047;

/// What the RTL did.
pub struct Capture<D: Analog> {
    /// The cycle on which each line of the field starts, and then the next field's.
    pub line_starts: Vec<u64>,
    /// Each state of the outputs, with its first cycle. The first is from before the field.
    pub outputs: Vec<(u64, Outputs<D>)>,
    /// That field and those after it, if the chip draws its own OSD.
    pub osd: Vec<Field>,
    pub scan: Scan,
}

/// The outer error is a failure of the chip; the inner one is bad input.
pub async fn run<D: Osd>(env: &Env<D>, args: &ScreenArgs, script: Option<&Script>) -> Result<Result<Capture<D>>> {
    // Bad input ends the run before anything is compared, which would otherwise fail it.
    count(1);
    if let Some(Err(misfit)) = script.map(|script| script.fits(env)) {
        return Ok(Err(misfit));
    }
    D::start_video(env, args.mode).await?;
    match script {
        Some(script) => script.run(env, |line| print_read(args, &line)).await?,
        None => D::show_menu(env, args.mode).await?,
    }
    let scan = if env.video.is_running() { D::scan(env).await? } else { Scan::Nominal };
    Ok(record(env, args.fields.map_or(1, usize::from), scan).await)
}

/// Keeps out of the way of a picture on standard output. A reader that has gone away is no error.
fn print_read(args: &ScreenArgs, line: &str) {
    let _ = if is_standard_stream(&args.output) { writeln!(stderr(), "{line}") } else { writeln!(stdout(), "{line}") };
}

async fn record<D: Osd>(env: &Env<D>, fields: usize, scan: Scan) -> Result<Capture<D>> {
    ensure!(env.video.is_running(), "the script leaves the video off, so nothing scans the tube");
    // One whole field passes first, since the LM1238 sizes each by the one before.
    next_field(env).await?;
    env.video.lines(3).await;
    let field = async {
        let recording = record_outputs::<D>(env.pins);
        next_field(env).await?;
        let line_starts = line_starts(env).await?;
        anyhow::Ok((line_starts, recording.take().unwrap_or_default()))
    };
    // A chip that is held in reset draws no fields.
    let osd = timeout(LONGEST_FIELD * (fields as u32 + 2), D::fields(env, fields));
    let (field, osd) = join!(field, osd);
    let (line_starts, outputs) = field?;
    Ok(Capture { line_starts, outputs, osd: osd.unwrap_or_default(), scan })
}

/// A script may change the mode, so its limits are checked on the running video.
async fn next_field(rig: &Rig) -> Result<()> {
    timeout(LONGEST_FIELD, rig.video.fields(1))
        .await
        .map_err(|_| anyhow!("the video mode has under 10 fields a second"))
}

/// The starts of this field's lines, and of the next field's first.
async fn line_starts(rig: &Rig) -> Result<Vec<u64>> {
    let starts = Rc::new(RefCell::new(vec![cycle()]));
    let (video, noted) = (rig.video.clone(), Rc::clone(&starts));
    let counter = fork::<()>(async move {
        loop {
            video.lines(1).await;
            noted.borrow_mut().push(cycle());
        }
    });
    next_field(rig).await?;
    clocks(1).await;
    counter.cancel();
    let starts = starts.take();
    let lines = starts.len() - 1;
    ensure!(
        FIELD_LINES.contains(&lines),
        "the video mode has {lines} lines in a field; it needs from {} to {}",
        FIELD_LINES.start(),
        FIELD_LINES.end()
    );
    Ok(starts)
}

type Recording<D> = Rc<RefCell<Option<Vec<(u64, Outputs<D>)>>>>;

/// Notes each change of the outputs until the recording is taken.
fn record_outputs<D: Analog>(pins: D::Pins) -> Recording<D> {
    let recording = Rc::new(RefCell::new(Some(vec![(cycle(), pins.outputs())])));
    let shared = Rc::clone(&recording);
    monitor(&[], move |now| {
        let mut changes = shared.borrow_mut();
        let (changes, outputs) = (changes.as_mut()?, pins.outputs());
        if changes.last().is_none_or(|(_, last)| *last != outputs) {
            changes.push((now, outputs));
        }
        Some(now + 1)
    });
    recording
}
