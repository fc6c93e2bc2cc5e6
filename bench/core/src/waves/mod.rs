//! Turns a run's recordings into the files that an engineer opens.

mod extract;
mod gtkw;
mod merge;

pub(crate) use gtkw::View;

use crate::kernel::Recorder;
use crate::output::Draft;
use crate::paths::{file_name, with_suffix};
use std::io;
use std::path::{Path, PathBuf};
use verilator_sys::Top;

/// Writes `<stem>.vcd`, `<stem>.gtkw` and `<stem>.<name>.vcd` for each extract. Returns the `.gtkw`.
pub(crate) fn write(mut recorder: Recorder, top: &Top, stem: &Path, view: gtkw::View) -> io::Result<PathBuf> {
    recorder.flush()?;
    let (mut merged, save) = (Draft::of_run(stem, ".vcd")?, with_suffix(stem, ".gtkw"));
    // GTKWave jumps to time 0 if its window reaches past the end, so leave room for a wide one.
    merge::merge(&recorder, &mut merged, view.failure.is_some().then_some(view.to + 2 * (view.to - view.from)))?;
    let vcd = merged.finish()?;
    let open = || -> io::Result<_> {
        let mut parser = vcd::Parser::new(io::BufReader::new(std::fs::File::open(&vcd)?));
        parser.parse_header().map(|header| (parser, header))
    };
    for (name, lines) in &recorder.extracts {
        let (parser, header) = open()?;
        let mut draft = Draft::of_run(stem, &format!(".{}.vcd", file_name(name)))?;
        extract::extract(parser, &header, name, lines, &mut draft)?;
        draft.finish()?;
    }
    let (_, header) = open()?;
    let text = gtkw::save_file(&vcd, &save, &header, top, &recorder.probes, view)?;
    Draft::of_run(stem, ".gtkw")?.finish_with(text.as_bytes())
}
