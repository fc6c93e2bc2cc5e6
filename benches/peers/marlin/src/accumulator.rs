//! A new input and a check of an output on every clock.

use anyhow::{Result, ensure};
use marlin::verilog::prelude::*;

#[verilog(src = "../../designs/rtl/accumulator.sv", name = "accumulator")]
pub struct Accumulator;

/// Returns the clocks that it ran.
pub fn add_words(design: &mut Accumulator<'_>, length: u64) -> Result<u64> {
    design.rst_ni = 1;
    let mut sum = design.sum_o;
    for word in (0..length).map(|cycle| (cycle * 40_503) as u16) {
        design.word_i = word;
        sum = sum.wrapping_add(word.into());
        for level in [0, 1] {
            design.clk_i = level;
            design.eval();
        }
        ensure!(design.sum_o == sum, "the sum is wrong");
    }
    Ok(length)
}
