use super::*;

/// One chip is sampled on every clock and the other only when `Chip::sample` requires it.
#[test]
fn sparse_sampling_misses_nothing_under_junk_stimulus() {
    let mut state = 0x1238_u64;
    let mut random = |limit: u64| {
        state ^= state << 13;
        state ^= state >> 7;
        state ^= state << 17;
        state % limit
    };
    let (mut dense, mut sparse) = (Monitor::free_running(), Monitor::free_running());
    let mut pins = Inputs::default();
    let mut wrote = false;
    let mut window_lines = 0;
    for now in 1..2_000_000 {
        let before = pins;
        pins.hflyback ^= random(100) == 0;
        pins.vflyback ^= random(10_000) == 0;
        let writes = random(500) == 0;

        let due = sparse.chip.next_change();
        assert!(due.is_none_or(|due| due >= now));
        dense.chip.sample(now, &pins);
        if pins != before || writes || wrote || due == Some(now) {
            sparse.chip.sample(now, &pins);
        }
        if writes {
            let (address, byte) = (0x0800 + random(32) as u16, random(256) as u8);
            // Frequent resets would keep the window off.
            if address != 0x081f || random(8) == 0 {
                dense.write(address, &[byte]);
                sparse.write(address, &[byte]);
            }
        }
        wrote = writes;

        assert_eq!(sparse.chip.outputs(), dense.chip.outputs(), "clock {now}");
        if dense.chip.outputs().line {
            let line = dense.chip.scan_line();
            assert_eq!(sparse.chip.scan_line().timing(), line.timing());
            assert_eq!(paint(&sparse.chip.scan_line()), paint(&line));
            window_lines += usize::from(line.window.is_some());
        }
    }
    assert!(window_lines > 0);
}
