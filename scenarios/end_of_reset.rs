//! Every part of a chip leaves reset in step with its pins.

use crate::stimulus::Stimulated;
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, stv9212::Stv9212};
use neckboard_bench::prelude::*;
use neckboard_bench::sim::input;

/// Each input is held through reset, and let go on each of the clocks around its end
#[scenario(designs(Lm1229, Lm1238, Lm1269, Stv9212))]
async fn pins_as_reset_ends<D: Stimulated>(env: &Env<D>) -> Result<()> {
    let names = D::CHIP.inputs.iter().map(|(name, _)| name).chain(D::CHIP.video_pins);
    for (pin, held) in names.filter_map(|name| input(name)).flat_map(|pin| (3..9).map(move |held| (pin, held))) {
        let reset = async {
            env.set_reset(true);
            clocks(4).await;
            env.set_reset(false);
        };
        pin.set(1);
        join!(reset, async {
            clocks(held).await;
            pin.set(0);
        });
        clocks(40).await;
    }
    Ok(())
}
