//! The same random inputs in the bench and in a plain SystemVerilog testbench on Icarus Verilog.

use crate::*;
use neckboard_any_rtl::{adder, clock_tree, delays, mealy, ports, two_clocks};
use neckboard_bench::rand::{SeedableRng, rngs::SmallRng};
use neckboard_bench::sim::{Mailbox, monitor};
use neckboard_bench::verilator_sys::{Direction, Port, Top};
use std::collections::BTreeMap;
use std::fmt::Write;
use std::process::Command;

const CYCLES: usize = 300;
/// The bench's own reset takes these, and no other input changes in them.
const QUIET_CYCLES: usize = 16;

#[derive(Clone, Copy)]
struct Domain {
    /// Empty for a design with no clock.
    clock: &'static str,
    hz: u64,
    phase_ns: u64,
    reset: Option<(&'static str, bool)>,
    inputs: &'static [&'static str],
}

impl Domain {
    fn edge_ps(&self, edge: usize) -> u64 {
        self.phase_ns * 1000 + edge as u64 * 500_000_000_000 / self.hz
    }
}

const PLAIN: Domain = Domain { clock: "clk", hz: mhz(100), phase_ns: 0, reset: None, inputs: &[] };

#[derive(Clone, Copy)]
struct Case {
    top: &'static Top,
    parameters: &'static str,
    domains: &'static [Domain],
}

/// Stands for whichever top the options name.
struct Any<P>(std::marker::PhantomData<P>);

impl<P: Pins> Design for Any<P> {
    type Pins = P;
    const NAME: &'static str = "any";
    const CLOCK_HZ: u64 = mhz(100);

    fn connect(_: P, rig: &Rig) -> Self {
        let reset = ["rst", "rst_n"].into_iter().find_map(|name| P::TOP.port(name));
        reset.into_iter().for_each(|port| rig.connect_reset(P::TOP.input(port.name, 1), port.name == "rst"));
        Self(std::marker::PhantomData)
    }
}

/// For each cycle, the value of each input. The `inout` is driven while `drive` is low, or else released.
type Stimulus = Vec<Vec<(&'static Port, u64)>>;

fn stimulus(top: &Top, domain: &Domain, rng: &mut SmallRng) -> Stimulus {
    let mut values: BTreeMap<&str, u64> = domain.inputs.iter().map(|name| (*name, 0)).collect();
    let cycle = |cycle: usize| {
        for (name, value) in values.iter_mut().filter(|_| cycle >= QUIET_CYCLES) {
            let port = top.port(name).unwrap();
            let random = if port.is_real {
                rng.random_range(-5.0..5.0_f64).to_bits()
            } else {
                rng.random::<u64>() >> (64 - port.width)
            };
            *value = if rng.random_bool(0.6) { random } else { *value };
        }
        let asserted = cycle < QUIET_CYCLES / 2 || (cycle > QUIET_CYCLES && rng.random_bool(0.02));
        let reset = domain.reset.map(|(name, active)| (name, u64::from(asserted == active)));
        values.clone().into_iter().chain(reset).map(|(name, value)| (top.port(name).unwrap(), value)).collect()
    };
    (0..CYCLES).map(cycle).collect()
}

fn outputs(top: &Top) -> Vec<&'static Port> {
    top.ports().iter().filter(|port| port.direction == Direction::Output).collect()
}

/// By clock and cycle.
type Samples = BTreeMap<(usize, u64), Vec<u64>>;

/// What a monitor sees, what a task reads once it has settled, and what it reads after the edge.
fn in_the_bench<P: Pins>(case: Case, stimuli: &[Stimulus], seed: u64) -> [Samples; 3] {
    let top = case.top;
    let outcome = run_with(&options(|options| options.seed = seed), async |env: &Env<Any<P>>| {
        let pins: Vec<Output<u64>> = outputs(top).iter().map(|port| top.output(port.name, port.width)).collect();
        let (seen, mut tasks) = (Mailbox::new(), Vec::new());
        for (index, (domain, stimulus)) in case.domains.iter().zip(stimuli.to_vec()).enumerate() {
            let clock = match top.port(domain.clock) {
                Some(port) => Clock::new(top.input(port.name, 1), domain.hz).shift(ns(domain.phase_ns)),
                None => Clock::MAIN,
            };
            domain
                .reset
                .into_iter()
                .for_each(|(name, active)| clock.enter(|| env.connect_reset(top.input(name, 1), active)));
            let (pins, seen) = (pins.clone(), seen.clone());
            let note = move |way: usize, cycle: u64, read: fn(Output<u64>) -> u64| {
                seen.try_put((way, (index, cycle), pins.iter().copied().map(read).collect::<Vec<_>>())).unwrap()
            };
            let monitored = note.clone();
            clock.enter(|| monitor(&[], move |now| Some(now + 1).inspect(|_| monitored(0, now, Signal::get))));
            tasks.push(fork(clock.run(async move {
                for inputs in &stimulus[cycle() as usize..] {
                    let released = inputs.iter().any(|(port, value)| port.name == "drive" && *value == 1);
                    for &(port, value) in inputs {
                        match port.direction {
                            Direction::Input => top.input(port.name, port.width).set(value),
                            Direction::Output if released => pad_of(port).release(),
                            Direction::Output => pad_of(port).set(value),
                        }
                    }
                    settled().await;
                    note(1, cycle(), Signal::get);
                    clocks(1).await;
                    note(2, cycle() - 1, Signal::sampled);
                }
                Ok(())
            })));
        }
        neckboard_bench::sim::join_all(tasks).await;
        let mut samples = [const { Samples::new() }; 3];
        std::iter::from_fn(|| seen.try_get()).for_each(|(way, key, values)| _ = samples[way].insert(key, values));
        let end = case.domains.iter().map(|domain| domain.edge_ps(2 * CYCLES)).min().unwrap();
        for samples in &mut samples {
            samples.retain(|(index, cycle), _| case.domains[*index].edge_ps(2 * *cycle as usize + 1) < end);
        }
        Ok(samples)
    });
    outcome.result.unwrap()
}

fn pad_of(port: &Port) -> Inout<u64> {
    ports::TOP.inout(port.name, port.width)
}

/// Each clock falls as its inputs change, and the outputs are printed a picosecond before it rises.
fn testbench(case: Case, stimuli: &[Stimulus]) -> String {
    let (top, mut text) = (case.top, String::from("`timescale 1ps/1ps\nmodule tb;\n"));
    let is_element = |port: &Port| port.name.starts_with("terms[") || port.name.starts_with("swapped[");
    let net = |port: &Port| if is_element(port) { port.name.to_owned() } else { format!("\\{} ", port.name) };
    let mut connections: Vec<String> =
        case.domains.iter().filter(|domain| domain.clock == "clk").map(|_| ".clk(clk)".into()).collect();
    text += "  reg clk = 0;\n  reg [7:0] terms_r[1:2];\n  wire [7:0] terms[1:2], swapped[2:1];\n  reg [3:0] bus_r;\n";
    text += "  assign terms[1] = terms_r[1], terms[2] = terms_r[2];\n";
    for port in top.ports().iter().filter(|port| !is_element(port)) {
        let kind = match (port.is_real, port.direction) {
            (true, Direction::Input) => "real".into(),
            (true, _) => "wire real".into(),
            (_, Direction::Input) => format!("reg [{}:0]", port.width - 1),
            _ => format!("wire [{}:0]", port.width - 1),
        };
        writeln!(text, "  {kind} {};", net(port)).unwrap();
        connections.push(format!(".{0}({0})", net(port)));
    }
    if top.port("bus").is_some() {
        text += "  assign bus = drive ? 'z : bus_r;\n";
        connections.push(".terms(terms), .swapped(swapped)".into());
    }
    writeln!(text, "  {} {} dut({});", top.name(), case.parameters, connections.join(", ")).unwrap();

    let shown: Vec<String> = outputs(top)
        .iter()
        .map(|port| if port.is_real { format!("$realtobits({})", net(port)) } else { net(port) })
        .collect();
    for (index, (domain, stimulus)) in case.domains.iter().zip(stimuli).enumerate() {
        let clock = if domain.clock.is_empty() { "clk" } else { domain.clock };
        text += "  initial begin\n";
        for (cycle, inputs) in stimulus.iter().enumerate() {
            // Where another clock rises as this one falls, the inputs must come first.
            let fall = if cycle == 0 { 0 } else { domain.edge_ps(2 * cycle) };
            let lead = u64::from(
                case.domains.iter().any(|other| (0..CYCLES).any(|cycle| other.edge_ps(2 * cycle + 1) == fall)),
            );
            write!(text, "    #({} - $time);", fall - 2 * lead).unwrap();
            for (port, value) in inputs {
                let target = if is_element(port) || port.name == "bus" {
                    port.name.replacen("terms", "terms_r", 1).replace("bus", "bus_r")
                } else {
                    net(port)
                };
                let value = if port.is_real { format!("$bitstoreal(64'd{value})") } else { format!("64'd{value}") };
                write!(text, " {target} = {value};").unwrap();
            }
            let pause = if lead > 0 { "#2;" } else { "" };
            let (rise, formats) = (domain.edge_ps(2 * cycle + 1), " %b".repeat(shown.len()));
            writeln!(
                text,
                " {pause} {clock} = 0; #({} - $time) $display(\"edge {index} {cycle}{formats}\", {}); #1 {clock} = 1;",
                rise - 1,
                shown.join(", ")
            )
            .unwrap();
        }
        text += "  end\n";
    }
    let end = case.domains.iter().map(|domain| (CYCLES as u64 + 2) * 1_000_000_000_000 / domain.hz).max().unwrap();
    text + &format!("  initial #{end} $finish;\nendmodule\n")
}

/// With `None` for a value that has an X.
fn on_icarus(case: Case, stimuli: &[Stimulus]) -> BTreeMap<(usize, u64), Vec<Option<u64>>> {
    let dir = tempfile::tempdir().unwrap();
    let (bench, program) = (dir.path().join("tb.sv"), dir.path().join("tb.vvp"));
    std::fs::write(&bench, testbench(case, stimuli)).unwrap();
    let output = |command: &mut Command| {
        let output = command.output().expect("this test needs Icarus Verilog: scripts/install test");
        assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
        String::from_utf8(output.stdout).unwrap()
    };
    output(
        Command::new("iverilog")
            .args(["-g2012", "-o"])
            .args([&program, &bench])
            .arg(format!("rtl/{}.sv", case.top.name())),
    );
    let printed = output(Command::new("vvp").arg(&program));
    assert!(printed.contains("edge "), "{printed}");
    let rows =
        printed.lines().filter_map(|line| line.strip_prefix("edge ")).map(|line| line.split(' ').collect::<Vec<_>>());
    let values = |row: &[&str]| row.iter().map(|bits| u64::from_str_radix(bits, 2).ok()).collect();
    rows.map(|row| ((row[0].parse().unwrap(), row[1].parse().unwrap()), values(&row[2..]))).collect()
}

fn compare<P: Pins>(parameters: &'static str, domains: &'static [Domain]) {
    let case = Case { top: P::TOP, parameters, domains };
    for seed in 0..4 {
        let mut rng = SmallRng::seed_from_u64(seed);
        let stimuli: Vec<Stimulus> = domains.iter().map(|domain| stimulus(case.top, domain, &mut rng)).collect();
        let ([monitored, settled, sampled], reference) =
            (in_the_bench::<P>(case, &stimuli, seed), on_icarus(case, &stimuli));
        assert!(monitored == settled && monitored == sampled, "seed {seed}: the three ways of sampling differ");
        assert!(monitored.len() >= CYCLES - QUIET_CYCLES);
        for (column, port) in outputs(case.top).iter().enumerate() {
            let known = monitored.iter().filter_map(|(key, ours)| Some((key, ours[column], reference[key][column]?)));
            let compared = known.inspect(|(key, ours, theirs)| {
                assert_eq!(ours, theirs, "seed {seed}: {} at clock and cycle {key:?}", port.name)
            });
            assert!(compared.count() > monitored.len() * 9 / 10, "Icarus leaves {} unknown", port.name);
        }
    }
}

#[test]
fn combinational_outputs() {
    compare::<mealy::Pins>(
        "",
        &[Domain { reset: Some(("rst", true)), inputs: &["press", "put", "word_i", "take", "spoil"], ..PLAIN }],
    );
}

#[test]
fn gated_divided_and_forwarded_clocks() {
    compare::<clock_tree::Pins>("", &[Domain { reset: Some(("rst_n", false)), inputs: &["enable", "d"], ..PLAIN }]);
}

#[test]
fn no_clock() {
    compare::<adder::Pins>("", &[Domain { clock: "", inputs: &["a", "b", "carry"], ..PLAIN }]);
}

#[test]
fn delays_and_time() {
    compare::<delays::Pins>("", &[Domain { reset: Some(("rst", true)), inputs: &["d"], ..PLAIN }]);
}

#[test]
fn every_kind_of_port() {
    const INPUTS: &[&str] =
        &["drive", "level", "bus", "terms[1]", "terms[2]", "volts", "offset", "bus.req", "bus_req", "type", "switch"];
    compare::<ports::Pins>("#(4)", &[Domain { inputs: INPUTS, ..PLAIN }]);
}

const WRITER: Domain = Domain { clock: "wclk", reset: Some(("wrst_n", false)), inputs: &["step"], ..PLAIN };
const READER: Domain = Domain { clock: "rclk", reset: Some(("rrst", true)), inputs: &["look"], ..PLAIN };

#[test]
fn two_unrelated_clocks() {
    compare::<two_clocks::Pins>(
        "",
        &[Domain { hz: 83_000_000, ..WRITER }, Domain { hz: 61_700_000, phase_ns: 3, ..READER }],
    );
}

#[test]
fn two_clocks_whose_edges_coincide() {
    compare::<two_clocks::Pins>("", &[WRITER, READER]);
    compare::<two_clocks::Pins>("", &[WRITER, Domain { phase_ns: 5, ..READER }]);
}
