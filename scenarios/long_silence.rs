//! States that must last: latches, modes, held pins and a transfer that stands still.

use crate::stimulus::Stimulated;
use crate::{lm1229::Lm1229, lm1238::Lm1238, lm1269::Lm1269, lm1279::Lm1279, stv9212::Stv9212};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;
use neckboard_bench::regs::{Field, Register};

/// Enough for a timer of 22 bits to run out.
const SILENCE: u64 = (1 << 22) + (1 << 14);

/// Scripts, with `;` between their lines and `…` for the silence. In one the modes and pins are on, and in the other
/// off. The slave is one module, so its states are shared out among the chips.
trait Silent: Design {
    const SCRIPTS: &[&str];
    const MODES: &[Field] = &[];

    fn is_plain(register: &Register) -> bool {
        register.writable >= 0x7f && Self::MODES.iter().all(|mode| mode.register != *register)
    }
}

impl Silent for Lm1229 {
    const MODES: &[Field] = Self::CHIP.modes;
    const SCRIPTS: &[&str] = &[
        // X-ray, the spot killer, VPROT and the vertical blank are latched, and the slave holds an acknowledge.
        "w2@0x5d 0x09 0x10; w2@0x5d 0x42 0x88; w3@0x5d 0x50 0x1b 0x09; pin vcc_low_i 1; pin vcc_low_i 0
         pin vflyback_i 1; pin vflyback_i 0; pin xray_i 1; pin xray_i 0
         bus start 0xba ack 0x00 ack 0x52 low; …; bus ack stop; w1@0x5d 0x40 r1; video 28.1kHz/20; wait 2ms",
        // A brown-out in power save, with a read that waits under a high SCL.
        "w4@0x5d 0x09 0x2e 0x7f 0xbb; w2@0x5d 0x42 0x88; w3@0x5d 0x50 0x3f 0x09; pin xray_i 1; pin xray_i 0; pin vcc_low_i 1
         pin hsync_i 1; pin vsync_i 1; pin hflyback_i 1; pin vflyback_i 1; pin clamp_i 1; pin osd_en_i 1; pin osd_rgb_i 5
         w1@0x5d 0x03; bus start 0xbb ack 0b11; …; bus 0b111111 ack stop; pin vcc_low_i 0; video 28.1kHz/20; wait 4ms
         w2@0x5d 0x09 0x14; w2@0x5d 0x50 0x1b; wait 1ms",
    ];
}

impl Silent for Lm1238 {
    const MODES: &[Field] = Self::CHIP.modes;
    const SCRIPTS: &[&str] = &[
        // A highlight and the vertical blank are in mid-count and a field is due, with the spot killed and half a sub-address sent.
        "w7@0x5d 0x00 0x08 0x02 0x00 0xc0 0x00 0x01; w3@0x5d 0x1e 0x08 0x03; video 240kHz/20; wait 1030us; video off
         pin vflyback_i 1; pin vflyback_i 0; pin vcc_low_i 1; pin vcc_low_i 0; bus start 0xba ack 0x13 ack; …
         bus 0x08 ack 0x55 ack stop; pin hflyback_i 1; pin hflyback_i 0; video 240kHz/20; wait 3ms",
        // The same in power save and free run, on a low supply, with an idle bus.
        "w7@0x5d 0x00 0x08 0x02 0x00 0xc0 0x00 0x01; w3@0x5d 0x19 0x08 0x02; w3@0x5d 0x1e 0x08 0xef; video 240kHz/20
         wait 1030us; video off; pin hflyback_i 1; pin vflyback_i 1; pin clamp_i 1; pin vcc_low_i 1
         w3@0x5d 0x1e 0x08 0xff; w2@0x5d 0x18 0x08; …; r2@0x5d; w3@0x5d 0x1e 0x08 0xef
         pin vcc_low_i 0; video 240kHz/20; wait 3ms; w3@0x5d 0x19 0x08 0x00; wait 200us",
    ];
}

impl Silent for Lm1269 {
    const MODES: &[Field] = Self::CHIP.modes;
    const SCRIPTS: &[&str] = &[
        "w2@0x6e 0x09 0x1a; pin clamp_i 1; pin hflyback_i 1; pin osd_sel_i 1; pin osd_rgb_i 7; pin vcc_low_i 1
         w1@0x6e 0x08; …; r2@0x6e; pin vcc_low_i 0; video 48kHz/20; wait 100us; w2@0x6e 0x09 0x00; wait 100us",
        "w1@0x6e 0x04; bus start 0xdd ack 0b11 low; …; bus 0b111111 0b0 0xff ack stop; video 48kHz/20; wait 100us",
    ];
}

impl Silent for Lm1279 {
    const SCRIPTS: &[&str] = &["pin sandcastle_i 3; pin osd_rgb_i 7; …; pin sandcastle_i 0; pin osd_rgb_i 0"];
}

impl Silent for Stv9212 {
    const MODES: &[Field] = Self::CHIP.modes;
    const SCRIPTS: &[&str] = &[
        "w2@0x6e 0x08 0x10; w2@0x6e 0x09 0x40; w2@0x6e 0x0f 0x80; pin hs_i 1; pin blk_i 1; pin fblk_i 1; pin osd_rgb_i 7
         pin pb_i 1; bus start 0xdc ack 0x02 ack 0b0101 low; …; bus 0b0100 ack stop; video 48kHz/20; wait 100us",
        // Stand-by, with negative sync to remember.
        "video 48kHz/20 negative; wait 100us; w2@0x6e 0x0d 0x88; pin vccp_low_i 1; video off; bus start; …
         bus 0xdc ack 0x0d ack 0x08 ack stop; pin vccp_low_i 0; wait 1us; video 48kHz/20 negative; wait 100us",
    ];
}

/// Latches, modes, held pins and a transfer that stands still all outlast 2^22 clocks
#[scenario(designs(Lm1229, Lm1238, Lm1269, Lm1279, Stv9212))]
async fn long_silence<D: Silent>(env: &Env<D>) -> Result<()> {
    let silence = format!("wait {}ns", SILENCE * 1_000_000_000 / D::CLOCK_HZ);
    for script in D::SCRIPTS {
        env.video.stop();
        env.reset().await;
        // The analog side's settings, each unlike its default.
        let registers = if env.regs.is_connected() { env.regs.map().registers } else { &[] };
        for register in registers.iter().filter(|register| D::is_plain(register)) {
            env.regs.write(*register, register.default ^ 0x16).await?;
        }
        Script::parse("long_silence", &script.replace(';', "\n").replace('…', &silence))?.run(env, drop).await?;
    }
    Ok(())
}
