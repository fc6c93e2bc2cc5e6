//! The clocks on which the STV9212 does something, each met by writes.

use super::env::Stv9212;
use super::reg::*;
use crate::crossing::Action::*;
use crate::crossing::{Action, Moment, Train};
use crate::stimulus::Stimulated;
use neckboard_bench::prelude::*;

const ACTIONS: &[Action] =
    &[Flip(OCPSC), Flip(BCSC1), Flip(BCWIDTH), Flip(BCEDGE), Flip(BCSC0), Flip(BLKPOL), Flip(PASTBY)];

/// Writes meet each edge of HS and BLK, and the end of a clamp pulse, with every source of the clamp
#[scenario(time_limit = ms(2000))]
async fn races_with_pins(env: &Env<Stv9212>) -> Result<()> {
    for (source, at) in (0..4).flat_map(|source| [0, -8, -30].map(|at| (source, at))) {
        let trains = ["hs_i", "blk_i"].map(|pin| Train::once(pin, at, 30).among(2, 4, 100));
        let settings = [(CLAMP, CLAMP.default | source)];
        let moment = Moment { settings: &settings, trains: &trains, period: 1, actions: ACTIONS, shows_within: 200 };
        moment.race(env, Stv9212::CHIP, &mut rng()).await?;
    }
    Ok(())
}
