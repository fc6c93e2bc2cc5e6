use super::*;

/// Extra samples must change nothing, or `next_change` has missed an event.
#[test]
fn sampling_every_clock_gives_the_same_outputs() {
    let mut generator = Random(1);
    let mut random = |limit| generator.below(limit);
    let (mut sparse, mut dense) = (Rig::new(), Rig::new());

    for _ in 0..60 {
        let (register, value) = ([0x0c, 0x42, 0x50, 0x51][random(4) as usize], random(256) as u8);
        assert_eq!(sparse.write(register, value), dense.write(register, value));

        let (freq1, freq2) = (random(3) as u8, random(3) as u8);
        let free_run = frequency::FREE_RUN[frequency::row(freq1, freq2)];
        let period = free_run * [50, 93, 97, 100, 105, 108, 900][random(7) as usize] / 100;
        let noisy = random(4) == 0;
        for clock in 0..random(100) * free_run {
            let hsync = clock % period < 20 || (noisy && random(300) == 0);
            let vflyback = clock % 9000 < 5;
            sparse.pins = Inputs { freq1, freq2, hsync, hflyback: hsync, vflyback, ..sparse.pins };
            (dense.pins, dense.sampled) = (sparse.pins, None);
            assert_eq!(sparse.run(1), dense.run(1));

            // The verdict on junk is of no interest, but the observer must survive it.
            let now = dense.now - 1;
            let _ = dense.chip.observe(now, now % free_run < free_run / 2, now % 70_000 > 9000);
        }
    }
}
