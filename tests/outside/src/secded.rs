//! lowRISC's (39, 32) decoder, which has no clock. The model is what any such code promises, not its matrix.

use neckboard_bench::prelude::*;

const NO_ERROR: u8 = 0b00;
const CORRECTED: u8 = 0b01;
const UNCORRECTABLE: u8 = 0b10;

design!(Secded = "prim_secded_39_32_dec");

async fn decode(pins: PinsOf<Secded>, received: u64) -> (u32, u8) {
    pins.data_i.set(received);
    settled().await;
    let answer = (pins.data_o.get(), pins.err_o.get());
    clocks(1).await;
    answer
}

/// It passes a code word, corrects every single error, and reports every double one.
#[scenario]
async fn corrects_one_and_detects_two(env: &Env<Secded>) -> Result<()> {
    for word in [0, u32::MAX].into_iter().chain(rng().random_iter().take(20)) {
        // With no check bits, the syndrome is the check bits that are missing.
        decode(env.pins, word.into()).await;
        let sent = u64::from(env.pins.syndrome_o.get()) << 32 | u64::from(word);
        check_eq("a code word", decode(env.pins, sent).await, (word, NO_ERROR))?;
        for first in 0..39 {
            let damaged = sent ^ 1 << first;
            check_eq(&format!("with bit {first} wrong"), decode(env.pins, damaged).await, (word, CORRECTED))?;
            for second in 0..first {
                check_eq("with two bits wrong", decode(env.pins, damaged ^ 1 << second).await.1, UNCORRECTABLE)?;
            }
        }
    }
    Ok(())
}
