use super::*;

fn osd_on() -> Monitor {
    let mut monitor = Monitor::locked();
    monitor.write(0x0800, &[1]);
    monitor
}

fn text(pixels: &[u8]) -> String {
    pixels.iter().map(|&pixel| char::from(b".BGCRMYW"[usize::from(pixel - 8)])).collect()
}

#[test]
fn the_default_position_centres_an_opaque_window() {
    for (y, row) in osd_on().field(260).iter().enumerate() {
        for (x, &pixel) in row.iter().enumerate() {
            let inside = (128..224).contains(&x) && (96..160).contains(&y);
            assert_eq!(pixel >> 3, u8::from(inside), "({x}, {y})");
        }
    }
}

#[test]
fn the_buttons_have_their_glyphs() {
    let window = osd_on().window();
    let rows =
        (0..7).map(|v| [(84, 3), (84, 44), (5, 53), (84, 53)].map(|(x, y)| text(&window[y + v][x..x + 7])).join(" "));
    let expected = [
        "WWWWWWW WWWWWWW WWWWWWW WWWWWWW",
        "WWWWWWW WWWWWWW WWWWWWW WWW.WWW",
        "WWW.WWW W.....W WWWWWWW WWW.WWW",
        "WW...WW WW...WW W.....W W.....W",
        "W.....W WWW.WWW WWWWWWW WWW.WWW",
        "WWWWWWW WWWWWWW WWWWWWW WWW.WWW",
        "WWWWWWW WWWWWWW WWWWWWW WWWWWWW",
    ];
    assert_eq!(rows.collect::<Vec<_>>(), expected);
}

#[test]
fn the_bar_runs_from_empty_to_full() {
    let mut monitor = osd_on();
    for bar in 0..32 {
        monitor.write(0x0800, &[(bar as u8) << 3 | 1]);
        let expected = format!("W{}{}W", "GG".repeat(bar), "..".repeat(31 - bar));
        assert_eq!(text(&monitor.window()[56][16..80]), expected);
    }
}

#[test]
fn the_pointer_runs_from_top_to_bottom() {
    let mut monitor = osd_on();
    for index in 0..16 {
        monitor.write(0x0801, &[index as u8]);
        let track: Vec<u8> = monitor.window()[11..43].iter().map(|row| row[87]).collect();
        assert_eq!(text(&track), format!("{}YY{}", "..".repeat(index), "..".repeat(15 - index)));
    }
}

#[test]
fn the_height_is_a_constant_share_of_the_field() {
    for (ht, osd_lines) in [(0, 95), (1, 130), (2, 180), (3, 260)] {
        for scan_lines in [80, 525, 808, 2100] {
            let mut monitor = osd_on();
            monitor.write(0x0803, &[ht << 6]);
            monitor.field(scan_lines);
            let height = monitor.field(scan_lines).iter().filter(|row| covered(row)).count();
            assert_eq!(height, (64 * scan_lines.clamp(osd_lines, 2047)).div_ceil(osd_lines));
        }
    }
}

#[test]
fn the_window_is_clipped_and_never_wraps() {
    let mut monitor = osd_on();
    // Two pixels and seven lines of it fit in 130 × 95.
    monitor.write(0x0802, &[16, 11]);
    let pixels = monitor.field(300).concat();
    assert_eq!(pixels.iter().filter(|&&pixel| pixel != 0).count(), 2 * 7);
    for position in [[63, 0], [0, 63]] {
        monitor.write(0x0802, &position);
        assert!(!covered(&monitor.field(600).concat()));
    }
}

#[test]
fn a_write_shows_from_the_next_field() {
    let mut monitor = osd_on();
    assert!(!covered(&monitor.lines(200).concat()), "before the first field");
    monitor.field(100);
    monitor.write(0x0800, &[0]);
    assert!(covered(&monitor.lines(1)[0]));
    assert!(!covered(&monitor.field(260).concat()));
}

#[test]
fn a_scan_line_outlives_later_drawing() {
    let mut monitor = osd_on();
    let row = monitor.field(96 + 57).pop().unwrap();
    let line = monitor.chip.scan_line();
    for bar in 1..4 {
        monitor.write(0x0800, &[bar << 3 | 1]);
        monitor.field(1);
    }
    assert_eq!(paint(&line), row);
}

#[test]
fn software_reset_removes_the_window_from_the_next_line() {
    let mut monitor = osd_on();
    monitor.field(100);
    monitor.write(0x081f, &[1]);
    assert!(covered(&paint(&monitor.chip.scan_line())));
    assert!(monitor.after(1143, Inputs::default()).line);
    assert!(!covered(&paint(&monitor.chip.scan_line())));
    assert_eq!(monitor.chip.scan_line().index(), 100);
}

#[test]
fn burn_in_is_white_around_the_window() {
    let mut monitor = osd_on();
    monitor.field(100);
    monitor.write(0x081e, &[0x46]);
    let row = text(&monitor.lines(1)[0]);
    assert_eq!(row[..134], "W".repeat(129) + "BBBC.");
    assert_eq!(row[223..], "W".repeat(129));
}
