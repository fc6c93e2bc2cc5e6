//! A VCD of a few one-bit pins alone, since sigrok refuses one that has any vector.

use std::io::{self, BufRead, Write};
use vcd::{Command, TimescaleUnit};
use verilator_sys::Port;

/// sigrok makes a sample of every step of the timescale, so the steps are coarse.
const STEP_NS: u32 = 10;

pub fn extract(
    parser: vcd::Parser<impl BufRead>,
    header: &vcd::Header,
    name: &str,
    lines: &[(&Port, &str)],
    target: impl Write,
) -> io::Result<()> {
    let mut out = vcd::Writer::new(target);
    out.timescale(STEP_NS, TimescaleUnit::NS)?;
    out.add_module(name)?;
    let mut codes = Vec::new();
    for (port, name) in lines {
        let pin = header
            .find_var(&["TOP", port.name])
            .ok_or_else(|| io::Error::other(format!("the trace has no {}", port.name)))?;
        codes.push((pin.code, out.add_wire(1, name)?));
    }
    out.upscope()?;
    out.enddefinitions()?;

    let mut unwritten_time = None;
    for command in parser {
        match command? {
            Command::Timestamp(ps) => unwritten_time = Some(ps / (1000 * u64::from(STEP_NS))),
            Command::ChangeScalar(code, value) => {
                for (_, copy) in codes.iter().filter(|(original, _)| *original == code) {
                    unwritten_time.take().map_or(Ok(()), |time| out.timestamp(time))?;
                    out.change_scalar(*copy, value)?;
                }
            }
            _ => {}
        }
    }
    unwritten_time.map_or(Ok(()), |time| out.timestamp(time))?;
    out.flush()
}
