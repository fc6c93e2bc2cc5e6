//! What the standard scenarios, scripts and captures play on.

use crate::bus::Master;
use crate::regs::Regs;
use anyhow::Result;
use std::rc::Rc;

/// Plays the steps that another agent adds to scripts.
pub trait Performer {
    /// Whether the design has that agent.
    fn fits(&self) -> Result<()>;
    /// Plays a line that its vocabulary has accepted.
    fn play(&self, words: &[&str]) -> Result<()>;
}

/// A design's agents, whatever its type.
#[derive(Clone)]
pub struct Stage {
    /// The master and monitor.
    pub i2c: Master,
    /// The registers behind it.
    pub regs: Regs,
    /// For the steps of other agents.
    pub others: Option<Rc<dyn Performer>>,
}
