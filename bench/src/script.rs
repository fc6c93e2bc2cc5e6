//! Joins the I²C agent's scripts and suites to the other agents of a [`Rig`].

use crate::env::{Design, Env, Rig, simulate};
use anyhow::Result;
use neckboard_core::random::Sequence;
use neckboard_i2c::Stage;
use neckboard_i2c::script::{Host, ScriptLines};
use other_agents::{VOCABULARY, performer};
use std::path::Path;

#[cfg(feature = "video")]
mod other_agents {
    use crate::env::Rig;
    use anyhow::{Result, ensure};
    use neckboard_i2c::Performer;
    use neckboard_i2c::script::Vocabulary;
    use neckboard_video::Video;
    use neckboard_video::script::{Step, USAGE};
    use std::rc::Rc;

    pub const VOCABULARY: Vocabulary = Vocabulary { usage: &USAGE, accepts: |words| Ok(Step::parse(words)?.is_some()) };

    struct VideoSteps(Video);

    impl Performer for VideoSteps {
        fn fits(&self) -> Result<()> {
            ensure!(self.0.is_connected(), "this chip has no video pins");
            Ok(())
        }

        fn play(&self, words: &[&str]) -> Result<()> {
            Step::parse(words)?.into_iter().for_each(|step| step.play(&self.0));
            Ok(())
        }
    }

    pub fn performer(rig: &Rig) -> Option<Rc<dyn Performer>> {
        Some(Rc::new(VideoSteps(rig.video.clone())))
    }
}

#[cfg(not(feature = "video"))]
mod other_agents {
    use neckboard_i2c::script::Vocabulary;

    pub const VOCABULARY: Vocabulary = Vocabulary::NONE;

    pub fn performer(_: &crate::env::Rig) -> Option<std::rc::Rc<dyn neckboard_i2c::Performer>> {
        None
    }
}

fn stage(rig: &Rig) -> Stage {
    Stage { i2c: rig.i2c.clone(), regs: rig.regs.clone(), others: performer(rig) }
}

pub(crate) fn host<D: Design>() -> Host {
    Host {
        simulate: |options, body| simulate(options, async |env: &Env<D>| body(stage(env)).await),
        vocabulary: VOCABULARY,
    }
}

/// Adds the cover groups `i2c` and `registers`. The bus and the map must be connected.
pub fn cover_bus(rig: &Rig) {
    neckboard_i2c::suites::cover_bus(&stage(rig));
}

/// A parsed script: `i2ctransfer`-style lines, with waits, pins and faults.
#[derive(Clone, Debug)]
pub struct Script(neckboard_i2c::script::Script);

impl Script {
    /// Reads a file, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        neckboard_i2c::script::Script::open(path, VOCABULARY).map(Self)
    }

    /// Parses text. `name` stands before the line number in messages.
    pub fn parse(name: &str, text: &str) -> Result<Self> {
        neckboard_i2c::script::Script::parse(name, text, VOCABULARY).map(Self)
    }

    /// Plays a random scenario's steps, each of which is a line or a few of a script.
    pub async fn play_steps(rig: &Rig, steps: Sequence<ScriptLines>) -> Result<()> {
        Self(neckboard_i2c::script::Script::of_steps(steps, VOCABULARY)?).run(rig, drop).await
    }

    /// The seed that its `seed` line gives.
    pub fn seed(&self) -> Option<u64> {
        self.0.seed()
    }

    /// What was doubtful in its text.
    pub fn warnings(&self) -> &[String] {
        self.0.warnings()
    }

    /// Checks that the design has every pin and agent that the script uses.
    pub fn fits(&self, rig: &Rig) -> Result<()> {
        self.0.fits(&stage(rig))
    }

    /// Plays it. `print` gets a line for each read message. A NACK ends it with an error, except
    /// after `try`.
    pub async fn run(&self, rig: &Rig, print: impl FnMut(String)) -> Result<()> {
        self.0.run(&stage(rig), print).await
    }
}
