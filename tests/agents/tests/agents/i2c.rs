//! The I²C responder.

use crate::verdicts::{fails, holes, passes, waves_of};
use i2c::{Event, Memory, Message, Mode, Responder};
use neckboard_agent_tests::serial;
use neckboard_bench::prelude::*;
use neckboard_bench::sim::{Mailbox, monitor};

design!(Serial = serial, clock: clk at mhz(20), reset: rst high);

const START: u16 = 1 << 9;
const STOP: u16 = 2 << 9;
const READ: u16 = 0x1fe;
const READ_LAST: u16 = 0x1ff;
const WRITE_50: u16 = byte(0xa0);
const READ_50: u16 = byte(0xa1);

const fn byte(value: u8) -> u16 {
    (value as u16) << 1 | 1
}

/// The rule for each of the master's `times`.
const TIMES: [&str; 7] = ["t_low", "t_high", "t_su_dat", "t_hd_sta", "t_su_sta", "t_su_sto", "t_buf"];
/// The least for each, and for a period, in clocks of 50 ns.
const LEAST: [(Mode, [u8; 7], u8); 3] = [
    (Mode::Standard, [94, 80, 5, 80, 94, 80, 94], 200),
    (Mode::Fast, [26, 12, 2, 12, 12, 12, 26], 50),
    (Mode::FastPlus, [10, 6, 1, 6, 6, 6, 10], 20),
];

#[derive(Clone, Copy, PartialEq)]
enum Wires {
    Split,
    ActiveLow,
    Pads,
}
const WIRES: [Wires; 3] = [Wires::Split, Wires::ActiveLow, Wires::Pads];

struct Bus {
    commands: stream::Source<u16>,
    /// The nine bits of each byte, as the master saw them.
    seen: Mailbox<u16>,
    messages: Mailbox<Message>,
    responder: Responder,
    memory: Memory,
}

fn set_times(env: &Env<Serial>, times: [u8; 7]) {
    env.pins.times.iter().zip(times).for_each(|(pin, clocks)| pin.set(clocks));
}

async fn bus(env: &Env<Serial>, wires: Wires, fault: u8) -> Bus {
    let (pins, memory, seen) = (env.pins, Memory::new(0x50, 256), Mailbox::new());
    let responder = match wires {
        Wires::Split => Responder::new(i2c_pins!(pins, bus_ * _o), Mode::Fast),
        Wires::ActiveLow => {
            Responder::new(i2c_pins!(pins, bus_ * _o, scl_oe = scl_t, sda_oe = sda_t).active_low(), Mode::Fast)
        }
        Wires::Pads => Responder::new(i2c_pads!(pins, pad_, name = "bus"), Mode::Fast),
    };
    responder.device(memory.clone());
    let own = seen.clone();
    monitor(&[pins.rsp_valid.port()], move |_| {
        if pins.rsp_valid.get() {
            _ = own.try_put(pins.rsp_data.get());
        }
        None
    });
    pins.on_pads.set(wires == Wires::Pads);
    pins.fault.set(fault);
    set_times(env, [26, 24, 10, 12, 12, 12, 26]);
    let commands = stream::Source::new(stream_pins!(pins, cmd_*));
    env.reset().await;
    Bus { commands, seen, messages: responder.mailbox(), responder, memory }
}

impl Bus {
    /// Returns each byte as the master saw it, with `+` for ACK and `-` for NACK.
    async fn run(&self, commands: &[u16]) -> String {
        self.commands.send_all(commands).await;
        delay(us(40)).await;
        let show = |bits: u16| format!("{:02x}{}", bits >> 1, if bits & 1 == 0 { '+' } else { '-' });
        std::iter::from_fn(|| self.seen.try_get()).map(show).collect::<Vec<_>>().join(" ")
    }

    fn messages(&self) -> Vec<String> {
        std::iter::from_fn(|| self.messages.try_get()).map(|message| message.to_string()).collect()
    }

    async fn round_trip(&self) -> Result<()> {
        let [place, a, b]: [u8; 3] = rng().random();
        let write = [START, WRITE_50, byte(place), byte(a), byte(b), STOP];
        let read = [START, WRITE_50, byte(place), START, READ_50, READ, READ_LAST, STOP];
        let expected = format!("a0+ {place:02x}+ {a:02x}+ {b:02x}+ a0+ {place:02x}+ a1+ {a:02x}+ {b:02x}-");
        check_eq("the bytes", self.run(&[&write[..], &read].concat()).await, expected)?;
        check_eq("the memory", self.memory.dump(place.into(), 1), vec![a])
    }
}

#[test]
fn a_good_master_passes_across_stretches_and_a_reset_and_hits_every_bin() {
    for wires in WIRES {
        let outcome = passes(20, async |env: &Env<Serial>| {
            let bus = bus(env, wires, 0).await;
            bus.responder.byte_stretches(0.7, us(10)).bit_stretches(0.4, us(4));
            bus.memory.load(0, &[0, 0]);
            drop(bus.commands.send_all(&[START, READ_50, READ, READ_LAST, STOP]));
            clocks(rng().random_range(10..1300)).await;
            env.reset().await;
            bus.run(&[]).await;
            bus.round_trip().await?;
            bus.responder.nack_addresses(1).nack_byte(1);
            check_eq("refusals", &*bus.run(&[START, WRITE_50, START, WRITE_50, byte(1), STOP]).await, "a0- a0+ 01-")
        });
        assert_eq!(holes(&outcome, "bus"), [""; 0]);
    }
}

#[test]
fn each_time_passes_at_its_limit_and_fails_a_clock_below() {
    for ((mode, least, period), wires) in LEAST.into_iter().flat_map(|mode| [(mode, Wires::Split), (mode, Wires::Pads)])
    {
        let run = async |env: &Env<Serial>, times| {
            let bus = bus(env, wires, 0).await;
            bus.responder.mode(mode);
            set_times(env, times);
            bus.round_trip().await
        };
        for (place, rule) in TIMES.into_iter().enumerate() {
            let mut times = least;
            let other = usize::from(rule != "t_high");
            times[other] = period - times[1 - other];
            passes(1, async |env| run(env, times).await);
            times[place] -= 1;
            fails(&format!("bus: {rule}: "), async |env| run(env, times).await);
        }
        let mut times = least;
        times[1] = period - times[0] - 1;
        fails("bus: f_scl: ", async |env| run(env, times).await);
    }
}

#[test]
fn each_rule_of_the_protocol_fails_by_name() {
    let cases: [(&str, u8, &[u16]); 11] = [
        ("sda_stable: SDA rose", 1, &[START, WRITE_50, STOP]),
        ("sda_stable: SDA fell", 1, &[START, byte(0xff), STOP]),
        ("sda_stable: ", 0, &[START, STOP]),
        ("quiet_in_reset: ", 3, &[]),
        ("start_first: ", 0, &[WRITE_50, STOP]),
        ("stop_after_nack: ", 0, &[START, byte(0x20), byte(0), STOP]),
        ("stop_after_nack: ", 0, &[START, READ_50, READ_LAST, READ_LAST, STOP]),
        ("read_ends_with_nack: ", 0, &[START, READ_50, READ, STOP]),
        ("read_ends_with_nack: ", 0, &[START, READ_50, READ, START, WRITE_50, STOP]),
        ("sda_released: the master pulls SDA in the target's", 0, &[START, byte(0x20) - 1, STOP]),
        ("sda_released: the master pulls SDA in bit 4", 0, &[START, READ_50, byte(0xef), STOP]),
    ];
    for wires in WIRES {
        let run = async |env: &Env<Serial>, fault, commands: &[u16]| {
            let bus = bus(env, wires, fault).await;
            bus.responder.nack_byte(2);
            bus.run(commands).await;
            Ok(())
        };
        for (rule, fault, commands) in cases {
            fails(&format!("bus: {rule}"), async |env| run(env, fault, commands).await);
        }
        fails("bus: stop_after_nack: ", async |env| {
            run(env, 0, &[START, WRITE_50, byte(1), byte(2), byte(3), STOP]).await
        });
        let failure = fails("bus: all_stopped: ", async |env| run(env, 0, &[START, WRITE_50, byte(7)]).await);
        assert!(failure.context.concat().contains("under way: w@0x50 ack 0x07 ack"), "{failure}");
    }
}

#[test]
fn a_stop_that_the_target_blocks_fails_too() {
    for (wires, rule) in [(Wires::Split, "read_ends_with_nack"), (Wires::Pads, "all_stopped")] {
        fails(&format!("bus: {rule}: "), async |env: &Env<Serial>| {
            let bus = bus(env, wires, 0).await;
            bus.memory.load(0, &[0, 0]);
            bus.run(&[START, READ_50, READ, STOP]).await;
            Ok(())
        });
    }
}

#[test]
fn a_master_that_ignores_a_stretch_fails() {
    for (wires, fault) in WIRES.into_iter().flat_map(|wires| [(wires, 2), (wires, 4)]) {
        let run = async |env: &Env<Serial>, chance| {
            let bus = bus(env, wires, fault).await;
            bus.responder.bit_stretches(chance, ns(2400));
            bus.round_trip().await
        };
        passes(2, async |env| run(env, 0.0).await);
        fails("bus: stretch_honoured: ", async |env| run(env, 0.5).await);
    }
    // On pads, whole pulses vanish under a long stretch, and which rule that breaks depends on the seed.
    fails("bus: ", async |env: &Env<Serial>| {
        let bus = bus(env, Wires::Pads, 2).await;
        bus.responder.byte_stretches(1.0, us(30));
        bus.round_trip().await
    });
    fails("bus: stretch_honoured: the master let go of SCL, and pulled SCL again", async |env: &Env<Serial>| {
        let bus = bus(env, Wires::Split, 2).await;
        bus.responder.byte_stretches(1.0, ms(1));
        bus.round_trip().await
    });
    fails("bus: stretch_honoured: the master let go of SCL, and changed SDA", async |env: &Env<Serial>| {
        let bus = bus(env, Wires::Split, 2).await;
        bus.responder.byte_stretches(1.0, ms(1));
        bus.run(&[START, WRITE_50, STOP]).await;
        Ok(())
    });
}

#[test]
fn a_waived_rule_lets_the_transfer_go_on() {
    passes(2, async |env: &Env<Serial>| {
        let bus = bus(env, Wires::Split, 0).await;
        bus.responder.waive("stop_after_nack").nack_byte(2);
        check_eq("the bytes", &*bus.run(&[START, WRITE_50, byte(0), byte(1), byte(2), STOP]).await, "a0+ 00+ 01- 02-")?;
        check_eq("the memory", bus.memory.dump(0, 2), vec![0xff; 2])
    });
}

#[test]
fn several_devices_answer_each_at_its_address() {
    passes(2, async |env: &Env<Serial>| {
        let (bus, large) = (bus(env, Wires::Split, 0).await, Memory::new(0x51, 4096).page(16).write_time(us(100)));
        let events = Mailbox::new();
        let own = events.clone();
        bus.responder.device(large.clone()).on_event(move |event| _ = own.try_put(event));
        bus.run(&[START, byte(0xa2), byte(0x01), byte(0x2f), byte(1), byte(2), STOP]).await;
        check_eq("the page", [large.dump(0x12f, 2), large.dump(0x120, 1)], [vec![1, 0xff], vec![2]])?;
        check_eq("the other", bus.memory.dump(0, 256), vec![0xff; 256])?;
        let first =
            [Event::Start { after_bits: None }, Event::Address { address: 0x51, read: false }, Event::Ack(true)];
        check_eq("the events", [(); 3].map(|()| events.try_get()), first.map(Some))?;
        bus.messages();
        bus.run(&[START, byte(0xa2), START, WRITE_50, START, byte(0xa4), START, byte(0xa2), STOP]).await;
        check_eq("the messages", &*bus.messages().join(", "), "w@0x51 nack, w@0x50 ack, w@0x52 nack, w@0x51 ack")
    });
}

#[test]
fn messages_show_in_the_waves() {
    let waves = waves_of(async |env: &Env<Serial>| bus(env, Wires::Pads, 0).await.round_trip().await);
    assert!(waves.contains("r@0x50"));
}

design!(Connected { memory: Memory } = serial, clock: clk at mhz(20), reset: rst high, connect: |pins, _| {
    let memory = Memory::new(0x50, 16);
    Responder::new(i2c_pins!(pins, bus_*_o), Mode::Fast).device(memory.clone());
    Connected { memory }
});

#[test]
fn it_can_be_attached_at_power_up() {
    passes(20, async |env: &Env<Connected>| {
        env.pins.times.iter().for_each(|pin| pin.set(26));
        env.pins.times[2].set(10);
        stream::Source::new(stream_pins!(env.pins, cmd_*)).send_all(&[START, WRITE_50, byte(3), byte(9), STOP]).await;
        delay(us(5)).await;
        check_eq("the memory", env.design.memory.dump(3, 1), vec![9])
    });
}
