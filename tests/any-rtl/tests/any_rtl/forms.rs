//! `design!`, `#[scenario]`, sweeps, and the scoreboards.

use crate::*;
use neckboard_bench::check::Expected;
use neckboard_bench::model::{Golden, Model};

design!(Shapes = "shapes");

/// It folds its lanes
/// into one.
///
/// This paragraph is no part of the description.
#[scenario]
async fn folds(env: &Env<Shapes>) -> Result<()> {
    let (p, width) = (env.pins, parameter::<u32>("Width"));
    let top_bit = if width > 64 { [0, 1 << (width - 65)] } else { [1 << (width - 1), 0] };
    p.lanes_i.iter().for_each(|lane| lane.set(top_bit));
    settled().await;
    check_eq("lanes", p.lanes_i.len(), parameter("Lanes"))?;
    check_eq("offset", p.offset_o.signed().get(), parameter("Offset"))?;
    check_eq("parity", p.parity_o.get(), top_bit)
}

/// It adds.
#[scenario(cases(small = (2, 2, 4), carries = (255, 1, 256)), time_limit = ns(50), plusarg = "unused")]
async fn adds(env: &Env<Adder>, a: u8, b: u8, sum: u16) -> Result<()> {
    env.pins.a.set(a);
    env.pins.b.set(b);
    clocks(10).await;
    check_eq("sum", env.pins.sum.get(), sum)
}

fn listed(design: &str) -> Vec<(String, &'static str)> {
    let suite = neckboard_bench::suite!("any");
    let own = suite.scenarios().iter().filter(|scenario| scenario.chip().starts_with(design));
    own.map(|scenario| (scenario.full_name(), scenario.description())).collect()
}

#[test]
fn each_case_and_each_build_of_a_sweep_is_a_scenario() {
    assert_eq!(listed("adder"), ["small", "carries"].map(|case| (format!("adder::adds::{case}"), "It adds.")));
    let builds = ["Lanes=1,Width=1", "Lanes=1,Width=70", "Lanes=3,Width=1", "Lanes=3,Width=70"];
    assert_eq!(
        listed("shapes"),
        builds.map(|build| (format!("shapes@{build}::folds"), "It folds its lanes into one."))
    );
}

#[test]
fn each_build_of_a_sweep_has_its_own_parameters_and_widths() {
    async fn tells(env: &Env<Shapes>) -> Result<()> {
        clocks(100).await;
        env.pins.lanes_i[0].set([2, 0]);
        bail!("{} lanes", parameter::<u8>("Lanes"))
    }
    let mut suite = Suite::new("any");
    suite.design().add(tells, "");
    let said: Vec<String> = suite
        .scenarios()
        .iter()
        .map(|scenario| scenario.run(&Options::default()).result.unwrap_err().message)
        .collect();
    assert_contains(&said[0], "does not fit the 1 bits of lanes_i[0]");
    assert_eq!([&said[1], &said[3]], ["1 lanes", "3 lanes"]);

    let mut suite = Suite::new("any");
    suite.design().add(tells, "").time_limit(ns(50));
    for scenario in suite.scenarios() {
        assert_contains(scenario.run(&Options::default()).result.unwrap_err(), "limit of 50 ns");
    }
}

#[test]
fn a_parameter_that_is_not_there_lists_the_choices() {
    let outcome = simulate(&Options::default(), async |_: &Env<Shapes>| Ok(parameter::<u8>("Depth")));
    assert_contains(outcome.result.unwrap_err(), "it has [Lanes, Width, Offset]");
}

#[test]
fn items_with_different_keys_may_pass_each_other() {
    let verdict = |observed: &[(u8, char)]| {
        let outcome = run(async |_: &Env<Adder>| {
            let responses = Expected::by_key("responses", |(id, _)| *id);
            [(1, 'a'), (2, 'b'), (1, 'c')].into_iter().for_each(|item| responses.push(item));
            observed.iter().for_each(|item| responses.observe(*item));
            Ok(())
        });
        outcome.result.map_err(|failure| failure.message)
    };
    assert_eq!(verdict(&[(2, 'b'), (1, 'a'), (1, 'c')]), Ok(()));
    assert_eq!(verdict(&[(1, 'c')]), Err("responses: expected (1, 'a'), RTL (1, 'c')".into()));
    assert_contains(verdict(&[(3, 'a')]).unwrap_err(), "no expected item has the key of the RTL's (3, 'a')");
    assert_contains(verdict(&[(1, 'a'), (1, 'c')]).unwrap_err(), "1 expected item(s) never came, first (2, 'b')");
}

/// Counts presses with no latency if `LEADS`, and otherwise as the RTL does.
#[derive(Default)]
struct Button<const LEADS: bool, const WINDOW: u64> {
    was: bool,
    count: u8,
}

struct Pressed {
    press: bool,
}

struct Counted {
    strobe: bool,
    count: u8,
}

impl<const LEADS: bool, const WINDOW: u64> Model for Button<LEADS, WINDOW> {
    type Inputs = Pressed;
    type Outputs = Counted;

    fn cycle(&mut self, _: u64, inputs: &Pressed) -> Counted {
        let (strobe, old) = (inputs.press && !self.was, self.count);
        (self.was, self.count) = (inputs.press, old + u8::from(strobe));
        Counted { strobe, count: if LEADS { self.count } else { old } }
    }
}

wiring!(PinsOf<Mealy> => Button<false, 0>, inputs { press: press } outputs { strobe: pressed, count: presses });
wiring!(PinsOf<Mealy> => Button<true, 0>, inputs { press: press } outputs { strobe: pressed, count: presses });
wiring!(PinsOf<Mealy> => Button<true, 1>, inputs { press: press } outputs { strobe: pressed, count: presses within 1 });

#[test]
fn a_model_is_held_to_the_same_edge_unless_an_output_has_a_window_and_it_starts_afresh_at_reset() {
    let verdict = |start: fn(PinsOf<Mealy>)| {
        let outcome = run(async |env: &Env<Mealy>| {
            let p = env.pins;
            start(p);
            [p.held, p.room, p.filled].into_iter().for_each(neckboard_bench::check::waive);
            neckboard_bench::check::waive(p.word_o);
            play(p.press, levels("001101000")).await?;
            env.reset().await;
            play(p.press, levels("0110")).await
        });
        outcome.result.map_err(|failure| failure.message)
    };
    assert_eq!(verdict(|pins| drop(Golden::new(pins, Button::<false, 0>::default))), Ok(()));
    assert_eq!(verdict(|pins| drop(Golden::new(pins, Button::<true, 1>::default))), Ok(()));
    let early = verdict(|pins| drop(Golden::new(pins, Button::<true, 0>::default)));
    assert_contains(early.unwrap_err(), "presses: model 0x01, RTL 0x00, with no delay allowed after press changed");
}
