//! The real scenarios, on RTL that is broken on purpose. `build.rs` has the faults.

use crate::*;
use neckboard::lm1238::reg;
use neckboard_bench::Script;
use neckboard_bench::i2c::{BusPins, Timing};
use neckboard_selftest::{faulty_lm1238, faulty_lm1269};
use std::path::Path;

fn with_fault(chip: &str, fault: u64, files: Option<&Path>) -> Options {
    options(|options| {
        options.top = Some(if chip == "lm1269" { &faulty_lm1269::TOP } else { &faulty_lm1238::TOP });
        (options.seed, options.straps, options.files) = (1, vec![("fault_i", fault)], files.map(|dir| dir.join("run")));
    })
}

fn run_scenario(name: &str, options: &Options) -> Outcome {
    neckboard::suite().scenarios().iter().find(|scenario| scenario.full_name() == name).unwrap().run(options)
}

fn lm1269_failure(fault: u64, scenario: &str) -> String {
    run_scenario(&format!("lm1269::{scenario}"), &with_fault("lm1269", fault, None)).result.unwrap_err().to_string()
}

#[test]
fn with_no_fault_switched_on_the_copy_passes() {
    for scenario in ["reg_reset_values", "i2c_foreign_address", "gain_order", "smoke", "i2c_spikes", "random_transfers"]
    {
        assert_eq!(run_scenario(&format!("lm1269::{scenario}"), &with_fault("lm1269", 0, None)).result, Ok(()));
    }
}

#[test]
fn a_wrong_reset_value() {
    assert_eq!(
        lm1269_failure(1, "reg_reset_values"),
        "at 250 ns (cycle 3)
  contrast_o: model 0x60, RTL 0x61, for longer than the 3-cycle window after reset at 0 ns"
    );
}

#[test]
fn an_ack_to_a_foreign_address() {
    assert_eq!(
        lm1269_failure(2, "i2c_foreign_address"),
        "at 20.702 ms (cycle 248428)
  sda_oe_o: model 0, RTL 1: the RTL changed it with no cause
  last transfer: w@0x6f at 20.682 ms"
    );
}

#[test]
fn swapped_gains() {
    assert_eq!(
        lm1269_failure(3, "gain_order"),
        "at 89.833 µs (cycle 1078)
  green_gain_o: model 0x60, RTL 0x22: the RTL changed it with no cause
  meanwhile, not yet changed: blue_gain_o: model 0x22, RTL 0x60
  last transfer: write RED_GAIN (0x00) = 0x11 0x22 at 1.750 µs"
    );
}

#[test]
fn a_late_sda() {
    assert_eq!(
        lm1269_failure(4, "smoke"),
        "at 22.833 µs (cycle 274)
  sda_oe_o: model 1, RTL 0, for longer than the 10-cycle window after SCL fell for the address's acknowledge at 22.000 µs
  last transfer: w@0x6e at 1.750 µs"
    );
}

#[test]
fn a_wrong_bit_on_a_bus_so_fast_that_the_next_is_due_within_the_window() {
    let read = |fault| {
        simulate(&with_fault("lm1238", fault, None), async |env: &Env<neckboard::lm1238::Lm1238>| {
            let mut timing = Timing::FAST;
            (timing.low, timing.high, timing.data_hold) = (ns(145), ns(83), ns(20));
            env.i2c.set_timing(timing);
            Ok(env.regs.read(reg::CONTRAST).await?)
        })
        .result
    };
    assert_eq!(read(0), Ok(0xe0));
    assert_eq!(read(3).unwrap_err().message, "sda_oe_o: the model pulls SDA, and the RTL did not while SCL was high");
}

#[test]
fn a_missing_spike_filter() {
    assert_contains(&lm1269_failure(6, "i2c_spikes"), "sda_oe_o");
}

#[test]
fn an_assertion_in_the_chip() {
    assert_contains(&lm1269_failure(7, "smoke"), "u_slave.byte_has_nine_clocks");
}

#[test]
fn a_register_with_no_reset_fails_by_its_power_up_state_and_again_in_the_waves() {
    let dir = tempfile::tempdir().unwrap();
    let outcome = run_scenario("lm1269::smoke", &with_fault("lm1269", 8, Some(dir.path())));
    assert_contains(&outcome.result.unwrap_err().message, "window after reset");
    assert_eq!(outcome.warnings, Vec::<String>::new());
}

#[test]
fn the_monitor_times_a_slave_that_has_no_model() {
    struct Bare;
    impl Design for Bare {
        type Pins = faulty_lm1269::Pins;
        const NAME: &'static str = "bare";
        const CLOCK_HZ: u64 = 12_000_000;
        fn connect(pins: Self::Pins, rig: &Rig) -> Self {
            rig.connect_reset(pins.rst_ni, false);
            rig.i2c.connect(BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o));
            Self
        }
    }
    let result = |fault| {
        simulate(&with_fault("lm1269", fault, None), async |env: &Env<Bare>| {
            check_eq("write", env.i2c.write(0x6e, &[]).await, Ok(()))
        })
        .result
    };
    assert_eq!(result(0), Ok(()));
    assert_eq!(
        result(4).unwrap_err().message,
        "sda_oe_o changed 916ns after SCL fell; tVD;DAT and tVD;ACK allow 900ns in fast mode"
    );
}

#[test]
fn a_failure_leaves_waves_with_the_model_the_transfer_and_a_marker() {
    let dir = tempfile::tempdir().unwrap();
    let outcome = run_scenario("lm1269::gain_order", &with_fault("lm1269", 3, Some(dir.path())));
    let ps = outcome.result.unwrap_err().cycle * 1_000_000 / 12;

    let save = std::fs::read_to_string(outcome.waves.unwrap()).unwrap();
    assert_contains(&save, &format!(" {ps} -1 "));
    assert_contains(
        &save,
        "-Verdict\n@28\nbench.mismatch\n@22\nTOP.green_gain_o[6:0]\n@22\n+{model green_gain_o} model.green_gain_o[6:0]\n",
    );

    let text = std::fs::read_to_string(dir.path().join("run.vcd")).unwrap();
    let mut parser = vcd::Parser::new(text.as_bytes());
    let header = parser.parse_header().unwrap();
    assert!(header.find_var(&["TOP", "lm1269", "u_bus", "u_slave", "shift_q"]).is_some());
    let (mismatch, mut time, mut flagged) = (header.find_var(&["bench", "mismatch"]).unwrap().code, 0, None);
    for command in parser {
        match command.unwrap() {
            vcd::Command::Timestamp(next) => assert!(std::mem::replace(&mut time, next) <= next),
            vcd::Command::ChangeScalar(code, vcd::Value::V1) if code == mismatch => flagged = Some(time),
            _ => {}
        }
    }
    assert_eq!(flagged, Some(ps));
    assert_contains(&text, "\nsw@0x6e,00,11,22 ");
}

#[test]
fn a_bug_that_needs_two_writes_shrinks_from_200_steps_to_a_script_that_fails_too() {
    let mut caught = 0;
    for seed in 1..=8 {
        let dir = tempfile::tempdir().unwrap();
        let mut options = with_fault("lm1269", 5, Some(dir.path()));
        options.seed = seed;
        let outcome = run_scenario("lm1269::random_transfers", &options);
        let Err(failure) = outcome.result else { continue };
        caught += 1;
        assert!(outcome.waves.unwrap().exists());
        assert_contains(&failure.to_string(), "shrunk from 200 steps to ");
        let steps = std::fs::read_to_string(&outcome.artifacts[0]).unwrap().lines().count() - 1;
        assert!((2..=4).contains(&steps), "{failure}");

        let script = Script::open(&outcome.artifacts[0]).unwrap();
        (options.seed, options.files) = (script.seed().unwrap(), None);
        let again = simulate(&options, async |env: &Env<neckboard::lm1269::Lm1269>| script.run(env, drop).await)
            .result
            .unwrap_err();
        assert_eq!((again.cycle, again.message), (failure.cycle, failure.message));
    }
    assert!(caught >= 3, "only {caught} of 8 seeds met the bug");
}

#[test]
fn a_wrong_pixel_gives_its_place_and_a_picture() {
    let dir = tempfile::tempdir().unwrap();
    let outcome = run_scenario("lm1238::bar_and_pointer", &with_fault("lm1238", 1, Some(dir.path())));
    assert_eq!(
        outcome.result.unwrap_err().message,
        "osd_en_o and osd_rgb_o: model green, RTL black, in field 4, line 54, pixel 18
in the bar at (18, 54) of the window, with icon 0 (brightness), screen 0 expected"
    );

    let mut reader = png::Decoder::new(std::io::BufReader::new(std::fs::File::open(&outcome.artifacts[0]).unwrap()))
        .read_info()
        .unwrap();
    let mut rgb = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut rgb).unwrap().width as usize;
    let at = |panel: usize, x: usize, y: usize| &rgb[3 * (2 * y * width + panel * 712 + 2 * x)..][..3];
    assert_eq!([0, 1, 2].map(|panel| at(panel, 18, 54)), [[0, 255, 0], [0, 0, 0], [255, 0, 0]]);
    assert_eq!(rgb.chunks(3).filter(|pixel| *pixel == [255, 0, 0]).count(), 5 * 4, "five lines of one pixel differ");
}

#[test]
fn a_wrong_icon_is_named() {
    let message = run_scenario("lm1238::all_screens", &with_fault("lm1238", 2, None)).result.unwrap_err().message;
    assert_contains(&message, "in the icon at (");
    assert_contains(&message, "screen 0 expected\nthe RTL's icon matches icon 1 (contrast), screen 1");
}

#[test]
fn a_video_path_that_is_steered_a_clock_early() {
    assert_contains(&lm1269_failure(9, "blanking"), "blank_o: model 0, RTL 1");
}

#[test]
fn a_video_path_that_stops_in_reset() {
    assert_contains(&lm1269_failure(10, "random_swarm"), "clamp_o: model 1, RTL 0");
}

#[test]
fn the_die_id_is_a_read_only_parameter() {
    struct Bare;
    impl Design for Bare {
        type Pins = faulty_lm1238::Pins;
        const NAME: &'static str = "bare";
        const CLOCK_HZ: u64 = 48_000_000;
        fn connect(pins: Self::Pins, rig: &Rig) -> Self {
            rig.connect_reset(pins.rst_ni, false);
            rig.i2c.connect(BusPins::new(pins.scl_i, pins.sda_i, pins.sda_oe_o));
            rig.regs.connect(reg::MAP);
            Self
        }
    }
    let outcome = simulate(&Options::default(), async |env: &Env<Bare>| {
        env.regs.write(reg::GLOBAL, 0xe9).await?;
        env.regs.check(reg::GLOBAL, 61 << 2 | 1).await
    });
    assert_eq!(outcome.result, Ok(()));
}
