//! Signals and memories inside the design.

use crate::*;

#[test]
fn a_signal_can_be_read_awaited_and_written() {
    let seen = value(async |env: &Env<Innards>| {
        let (p, inside) = (env.pins, env.pins.inside);
        inside.count_q.until(20).await;
        let reached = cycle();
        inside.count_q.set(100);
        inside.wide_q.set([0, 1 << 35]);
        inside.total.set(40);
        p.add.set(2);
        settled().await;
        let written = (p.count.get(), p.top_bit.get(), inside.g_lane_1_u_lane_sum.get());
        clocks(2).await;
        Ok((reached, written, p.count.get(), p.total_o.get()))
    });
    assert_eq!(seen, (28, (100, true, 3), 102, 44));
}

#[test]
fn a_forced_flop_goes_on_from_its_value_and_a_forced_net_returns_to_its_driver() {
    let seen = value(async |env: &Env<Innards>| {
        let (p, inside) = (env.pins, env.pins.inside);
        inside.count_q.force(50);
        inside.g_lane_1_u_lane_sum.force(77);
        clocks(5).await;
        let forced = (p.count.get(), p.held[0].get(), p.held[1].get());
        inside.count_q.release();
        inside.g_lane_1_u_lane_sum.release();
        settled().await;
        let released = (p.count.get(), inside.g_lane_1_u_lane_sum.get());
        clocks(1).await;
        Ok((forced, released, p.count.get(), inside.g_lane_1_u_lane_held_q.get()))
    });
    assert_eq!(seen, ((50, 0, 77), (50, 1), 51, 1));
}

#[test]
fn a_large_memory_is_read_and_written_by_its_own_indices() {
    let seen = value(async |env: &Env<Innards>| {
        let (p, ram) = (env.pins, env.pins.inside.ram);
        ram.load(0x3f_fffe, [11, 22]);
        play(p.address, [0x3f_ffff]).await?;
        let read = p.word.get();
        p.add.set(9);
        p.write.set(true);
        play(p.address, [17]).await?;
        Ok((ram.indices(), read, ram.read(16), ram.read(17)))
    });
    assert_eq!(seen, (16..1 << 22, 22, 0x1234, 9));
    let outside = failure(async |env: &Env<Innards>| check_eq("word", env.pins.inside.ram.read(15), 0));
    assert_contains(outside, "ram has no index 15, only 16..4194304");
}

#[test]
fn what_is_written_before_power_up_outlasts_the_initial_blocks() {
    design!(Preloaded = "inside", clock: clk at mhz(100), reset: rst high, connect: |pins, _| {
        pins.inside.ram.write(16, 5);
        pins.inside.count_q.force(6);
    });
    assert_eq!(value(async |env: &Env<Preloaded>| Ok((env.pins.inside.ram.read(16), env.pins.count.get()))), (5, 6));
}

#[test]
fn a_net_that_verilator_could_optimise_away_can_be_forced() {
    let count = value(async |env: &Env<Innards>| {
        env.pins.inside.inverse.force(0xf0);
        settled().await;
        Ok(env.pins.count.get())
    });
    assert_eq!(count, 0x0f);
}
