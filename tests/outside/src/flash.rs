//! PicoSoC's SPI flash: `inout`s with delays, a clock that is driven by hand, and contents from a plusarg.

use neckboard_bench::prelude::*;
use std::collections::BTreeMap;

const POWER_UP: u8 = 0xab;
const POWER_DOWN: u8 = 0xb9;
/// As a mode byte, it makes the next read start at its address.
const CONTINUE: u8 = 0xa5;
const DUMMY_CLOCKS: usize = 8;
/// Longer than the flash's own delays in and out.
const HALF_PERIOD_NS: u64 = 5;

design!(Flash = "spiflash", connect: |pins, rig| {
    rig.plusarg("firmware=rtl/firmware.hex");
    pins.csb.set(true);
});

/// What the flash was loaded with.
fn contents() -> BTreeMap<u32, u8> {
    let blocks = include_str!("../rtl/firmware.hex").split('@').skip(1).flat_map(|block| {
        let mut numbers =
            block.split_whitespace().map(|word| u32::from_str_radix(word, 16).expect("it is hexadecimal"));
        (numbers.next().expect("an address follows each @")..).zip(numbers.map(|byte| byte as u8))
    });
    blocks.collect()
}

/// One clock, in which the bench drives the first lines with `bits`. Returns all four as its rise finds them.
async fn clock(pins: PinsOf<Flash>, lanes: usize, bits: u8) -> u8 {
    let lines = [pins.io0, pins.io1, pins.io2, pins.io3].into_iter().enumerate();
    lines.clone().for_each(|(_, line)| line.release());
    pins.clk.set(false);
    delay(ns(2)).await;
    lines.clone().take(lanes).for_each(|(lane, line)| line.set(bits >> lane & 1 == 1));
    delay(ns(HALF_PERIOD_NS)).await;
    let found = lines.fold(0, |found, (lane, line)| found | u8::from(line.get()) << lane);
    pins.clk.set(true);
    delay(ns(HALF_PERIOD_NS)).await;
    found
}

async fn send(pins: PinsOf<Flash>, lanes: usize, bytes: &[u8]) {
    pins.csb.set(false);
    for (byte, shift) in bytes.iter().flat_map(|byte| (0..8).step_by(lanes).rev().map(move |shift| (byte, shift))) {
        clock(pins, lanes, byte >> shift).await;
    }
}

/// It ends the command.
async fn receive(pins: PinsOf<Flash>, lanes: usize, count: usize) -> Vec<u8> {
    let mut bytes = vec![0_u8; count];
    for index in 0..count * 8 / lanes {
        // With one lane, the flash answers on the second line.
        let bits = clock(pins, 0, 0).await >> u8::from(lanes == 1) & ((1 << lanes) - 1);
        bytes[index * lanes / 8] = bytes[index * lanes / 8] << lanes | bits;
    }
    pins.csb.set(true);
    delay(ns(HALF_PERIOD_NS)).await;
    bytes
}

/// Reads return what was loaded, with a command for each or in the continuous mode.
#[scenario(cases(single = (0x03, 1), dual = (0xbb, 2), quad = (0xeb, 4)))]
async fn reads(env: &Env<Flash>, (command, lanes): (u8, usize)) -> Result<()> {
    let (pins, contents, mut rng, mut continues) = (env.pins, contents(), rng(), false);
    delay(ns(HALF_PERIOD_NS)).await;
    send(pins, 1, &[POWER_UP]).await;
    receive(pins, 1, 0).await;
    for _ in 0..30 {
        let start = *contents.keys().nth(rng.random_range(0..contents.len())).expect("it is in range");
        let stored = (start..).map_while(|address| contents.get(&(address & 0xff_ffff)).copied());
        let stored: Vec<u8> = stored.take(rng.random_range(1..40)).collect();
        send(pins, 1, &[command][..usize::from(!continues)]).await;
        send(pins, lanes, &start.to_be_bytes()[1..]).await;
        if lanes > 1 {
            continues = rng.random();
            send(pins, lanes, &[if continues { CONTINUE } else { 0 }]).await;
            for _ in 0..DUMMY_CLOCKS {
                clock(pins, 0, 0).await;
            }
        }
        check_eq(&format!("the bytes from {start:#08x}"), receive(pins, lanes, stored.len()).await, stored)?;
    }
    Ok(())
}

/// Once it is powered down, it gives none of its contents.
#[scenario]
async fn sleeps(env: &Env<Flash>) -> Result<()> {
    let stored: Vec<u8> = contents().into_values().take(8).collect();
    delay(ns(HALF_PERIOD_NS)).await;
    for (command, answers) in [(POWER_UP, true), (POWER_DOWN, false)] {
        send(env.pins, 1, &[command]).await;
        receive(env.pins, 1, 0).await;
        send(env.pins, 1, &[0x03, 0, 0, 0]).await;
        check_eq("it answers", receive(env.pins, 1, 8).await == stored, answers)?;
    }
    Ok(())
}
