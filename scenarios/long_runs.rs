//! Inputs that go on for long: all of them, one by itself, and behind an alarm.

use crate::stimulus::Stimulated;
use crate::{lm1229::Lm1229, lm1238::Lm1238, stv9212::Stv9212};
use neckboard_bench::Script;
use neckboard_bench::prelude::*;

/// Scripts have `;` between their lines.
trait Working: Stimulated {
    /// Makes every counter show at the pins.
    const SET_UP: &str;
    /// Two kinds of video that it follows, each with the time to do so.
    const VIDEO: [&str; 2];
    /// Each starts video, leaves it undisturbed for so many clocks, and then shows whether that has changed the chip.
    const ENDURANCES: &[(&str, u64, &str)];
    /// Clears what an alarm has latched.
    const CLEAR: &str = "";
}

impl Working for Lm1229 {
    const SET_UP: &str = "w2@0x5d 0x09 0x14; w2@0x5d 0x42 0x08; w3@0x5d 0x50 0x1b 0x09";
    const VIDEO: [&str; 2] = ["video 28.1kHz/20; wait 3ms", "video 27.5kHz/30 negative; wait 3ms"];
    const ENDURANCES: &[(&str, u64, &str)] = &[(
        "pin freq1_i 1; pin freq2_i 1; video 48kHz/225i",
        1 << 22,
        "video off; pin vsync_i 1 for 1 every 300; wait 20ms",
    )];
    const CLEAR: &str = "w2@0x5d 0x42 0x28; w2@0x5d 0x42 0x08";
}

impl Working for Lm1238 {
    const SET_UP: &str = "w7@0x5d 0x00 0x08 0x02 0x00 0xc0 0x00 0x01; w3@0x5d 0x1e 0x08 0x07";
    const VIDEO: [&str; 2] = ["video 240kHz/200; wait 2ms", "video 200kHz/110; wait 2ms"];
    const ENDURANCES: &[(&str, u64, &str)] = &[
        (Self::VIDEO[0], 1 << 20, Self::VIDEO[1]),
        // With the OSD off.
        ("w3@0x5d 0x00 0x08 0x00; video 240kHz/2", 1 << 18, "w3@0x5d 0x00 0x08 0x01; video 240kHz/40; wait 3ms"),
        // Running free with no flyback, through a field of 50 Hz and into the next.
        ("w3@0x5d 0x1e 0x08 0x17; video hflyback absent; video 42kHz/840", 1 << 20, "wait 2ms"),
    ];
}

impl Working for Stv9212 {
    const SET_UP: &str = "w2@0x6e 0x08 0x08";
    const VIDEO: [&str; 2] = ["video 48kHz/20; wait 100us", "video 31kHz/30 negative; wait 100us"];
    const ENDURANCES: &[(&str, u64, &str)] = &[
        (Self::VIDEO[0], 1 << 20, Self::VIDEO[1]),
        ("w2@0x6e 0x09 0x51; video 48kHz/20 negative", 1 << 20, Self::VIDEO[0]),
    ];
}

async fn play<D: Working>(env: &Env<D>, script: &str) -> Result<()> {
    let script = [&D::CHIP.quiet(), "reset", D::SET_UP, script].join("\n").replace(';', "\n");
    Script::parse("long_runs", &script)?.run(env, drop).await
}

/// Video runs undisturbed for long. Each of its pins then gives 2^16 pulses by itself, all do together, and each alarm lasts
#[scenario(designs(Lm1229, Lm1238, Stv9212))]
async fn long_runs<D: Working>(env: &Env<D>) -> Result<()> {
    let (chip, [video, other]) = (D::CHIP, D::VIDEO);
    for (start, clocks, afterwards) in D::ENDURANCES {
        play(env, &format!("{start}; {}; {afterwards}", chip.wait(clocks + (1 << 14)))).await?;
    }
    for pins in chip.video_pins.chunks(1).chain([chip.video_pins]) {
        let each = |what: &str| pins.iter().map(|pin| format!("pin {pin} {what}; ")).collect::<String>();
        let storm = format!("{}{}; {}", each("1 for 1 every 3"), chip.wait(3 * ((1 << 16) + 16)), each("0"));
        play(env, &format!("{video}; video off; {storm}{other}")).await?;
    }
    for alarm in chip.alarms {
        play(env, &format!("{video}; pin {alarm} 1; {}; pin {alarm} 0; {}; {other}", chip.wait(300_000), D::CLEAR))
            .await?;
    }
    Ok(())
}

/// An alarm comes and is cleared, again and again
#[scenario]
async fn many_recoveries(env: &Env<Lm1229>) -> Result<()> {
    play(env, &format!("pin xray_i 1; pin xray_i 0; {}; ", Lm1229::CLEAR).repeat((1 << 6) + 4)).await
}

/// A key that is held renews its highlight for over 2^10 fields
#[scenario]
async fn many_renewals(env: &Env<Lm1238>) -> Result<()> {
    let renewals = "w3@0x5d 0x00 0x08 0x03; w2@0x5d 0x00 0x08 r1; ".repeat(48);
    play(env, &format!("video 240kHz/2; {renewals}")).await
}

/// The video changes while each alarm is on, and has been followed when the alarm ends
#[scenario(designs(Lm1229, Lm1238, Stv9212))]
async fn changes_behind_an_alarm<D: Working>(env: &Env<D>) -> Result<()> {
    let ([one, other], pass) = (D::VIDEO, D::CHIP.wait(8 * D::CHIP.line_clocks));
    for (alarm, (from, to)) in D::CHIP.alarms.iter().flat_map(|alarm| [(alarm, (one, other)), (alarm, (other, one))]) {
        play(env, &format!("{from}; pin {alarm} 1; {to}; pin {alarm} 0; {pass}")).await?;
    }
    Ok(())
}
