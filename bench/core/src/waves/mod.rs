//! Turns a run's recordings into the files that an engineer opens.

mod extract;
mod gtkw;
mod merge;

pub(crate) use gtkw::View;

use crate::kernel::Recorder;
use crate::run_record::{file_name, with_suffix};
use std::io;
use std::path::{Path, PathBuf};
use verilator_sys::Top;

/// Writes `<stem>.vcd`, `<stem>.gtkw` and `<stem>.<name>.vcd` for each extract. Returns the `.gtkw`.
pub(crate) fn write(mut recorder: Recorder, top: &Top, stem: &Path, view: gtkw::View) -> io::Result<PathBuf> {
    recorder.flush()?;
    let (vcd, save) = (with_suffix(stem, ".vcd"), with_suffix(stem, ".gtkw"));
    // GTKWave jumps to time 0 if its window reaches past the end, so leave room for a wide one.
    merge::merge(&recorder, &vcd, view.failure.is_some().then_some(view.to + 2 * (view.to - view.from)))?;
    let open = || -> io::Result<_> {
        let mut parser = vcd::Parser::new(io::BufReader::new(std::fs::File::open(&vcd)?));
        parser.parse_header().map(|header| (parser, header))
    };
    for (name, lines) in &recorder.extracts {
        let (parser, header) = open()?;
        extract::extract(parser, &header, name, lines, &with_suffix(stem, &format!(".{}.vcd", file_name(name))))?;
    }
    let (_, header) = open()?;
    std::fs::write(&save, gtkw::save_file(&vcd, &save, &header, top, &recorder.probes, view)?)?;
    Ok(save)
}
