use super::*;

/// Plays HDRIVE lines against sync that runs by itself.
struct Scope {
    rig: Rig,
    hlock: bool,
    /// The sync period. Its edges are at the multiples.
    sync: Option<u64>,
}

impl Scope {
    fn enabled(sync: Option<u64>) -> Self {
        let mut scope = Self { rig: Rig::new(), hlock: false, sync };
        scope.hold(true, 799).unwrap();
        scope.rig.write(0x42, 0x88);
        scope
    }

    /// Free-running, with the soft start over.
    fn running() -> Self {
        let mut scope = Self::enabled(None);
        scope.soft_start(382, 60).unwrap();
        scope
    }

    /// Locked to a line of 400 clocks, with HDRIVE rising `lag` clocks after each edge.
    fn locked(hpos: u8, lag: i64) -> Self {
        let mut scope = Self::enabled(Some(400));
        scope.rig.write(0x41, hpos);
        scope.hold(true, (199 + lag) as u64).unwrap();
        scope.hlock = true;
        scope.soft_start(400, 59).unwrap();
        scope.line(200, 400).unwrap();
        scope
    }

    fn soft_start(&mut self, length: u64, pulses: u64) -> Result<(), String> {
        (1..=pulses).try_for_each(|n| self.line(n * 191 / 60, length))
    }

    fn hold(&mut self, hdrive: bool, clocks: u64) -> Result<(), String> {
        self.rig.seen = Some((hdrive, self.hlock));
        (0..clocks).try_for_each(|_| {
            self.rig.pins.hsync = self.sync.is_some_and(|period| self.rig.now % period < 10);
            self.rig.step()
        })
    }

    fn line(&mut self, low: u64, length: u64) -> Result<(), String> {
        self.hold(false, low)?;
        self.hold(true, length - low)
    }

    fn lines(&mut self, count: u32, low: u64, length: u64) -> Result<(), String> {
        (0..count).try_for_each(|_| self.line(low, length))
    }
}

#[track_caller]
fn assert_reports(result: Result<(), String>, text: &str) {
    let message = result.unwrap_err();
    assert!(message.contains(text), "{message}");
}

#[test]
fn a_free_running_line_is_exact() {
    Scope::running().lines(5, 191, 382).unwrap();
    assert_reports(Scope::running().lines(2, 191, 383), "line of 383 clocks");
    assert_reports(Scope::running().line(190, 382), "low for 190 clocks with HLOCK at 0; allowed 191");
}

#[test]
fn the_soft_start_must_follow_its_ramp() {
    let mut scope = Scope::enabled(None);
    scope.soft_start(382, 29).unwrap();
    assert_reports(scope.line(97, 382), "pulse 30 was low for 97 clocks with HLOCK at 0; allowed 95 to 96");
}

#[test]
fn each_line_adds_its_own_share_to_the_soft_start() {
    for wrong in [157, 161] {
        let mut scope = Scope::enabled(None);
        scope.soft_start(382, 29).unwrap();
        scope.line(95, 377).unwrap();
        scope.rig.pins.freq1 = 2;
        scope.hold(true, 5).unwrap();
        (1..10).try_for_each(|n| scope.line((30 * 191 + n * 382) / 60, 764)).unwrap();
        assert_reports(scope.line(wrong, 764), "allowed 159 to 160");
    }
}

#[test]
fn a_change_as_a_line_starts_counts_on_either_side_but_not_both() {
    let second_line = |lead: u64, first, second| {
        let mut scope = Scope::enabled(None);
        scope.rig.pins.freq1 = 2;
        scope.hold(true, lead)?;
        scope.line(first, 764)?;
        scope.line(second, 764)
    };
    second_line(4, 3, 9).unwrap();
    second_line(4, 6, 12).unwrap();
    assert_reports(second_line(4, 3, 12), "pulse 2 was low for 12");
    assert_reports(second_line(4, 7, 9), "pulse 2 was low for 9");
    assert_reports(second_line(5, 3, 9), "pulse 1 was low for 3");
}

#[test]
fn hdrive_must_start_and_keep_going() {
    assert_reports(Scope::enabled(None).hold(true, 600), "after it was enabled");
    assert_reports(Scope::running().hold(true, 600), "no line for 436 clocks");
    assert_reports(Scope::running().hold(false, 600), "no line for 436 clocks");
}

#[test]
fn turning_off_cuts_the_pulse_within_four_clocks() {
    for briefly in [false, true] {
        let low_for = |clocks: u64| {
            let mut scope = Scope::running();
            scope.hold(false, 20)?;
            for clock in 0..clocks {
                scope.rig.pins.xray = clock == 0;
                scope.rig.pins.vcc_low = briefly && clock == 1;
                scope.hold(false, 1)?;
            }
            scope.hold(true, 300)
        };
        low_for(4).unwrap();
        assert_reports(low_for(5), "low 4 clocks after it was turned off");
    }
}

#[test]
fn the_old_setting_lasts_two_lines_at_most() {
    let mut scope = Scope::running();
    scope.hold(false, 191).unwrap();
    scope.rig.pins.freq2 = 1;
    scope.hold(true, 191).unwrap();
    scope.lines(2, 191, 382).unwrap();
    assert_reports(scope.line(191, 382), "allowed 177 (free run 355)");
}

#[test]
fn a_line_may_not_mix_two_settings() {
    let mut scope = Scope::running();
    scope.rig.pins.freq2 = 1;
    assert_reports(scope.lines(2, 191, 355), "line of 355 clocks, low for 191");
}

#[test]
fn locked_hdrive_rises_where_hpos_says() {
    for (hpos, earliest, latest) in [(0x00, 101, 105), (0x40, 51, 54), (0x80, 1, 4), (0xff, -99, -95)] {
        for lag in [earliest, latest] {
            Scope::locked(hpos, lag).lines(30, 200, 400).unwrap();
        }
        for lag in [earliest - 1, latest + 1] {
            assert_reports(Scope::locked(hpos, lag).lines(3, 200, 400), &format!("allowed {earliest:+} to {latest:+}"));
        }
    }
}

#[test]
fn locked_hdrive_is_low_for_half_a_line() {
    for low in [199, 201] {
        Scope::locked(0x80, 3).lines(5, low, 400).unwrap();
    }
    for low in [198, 202] {
        assert_reports(Scope::locked(0x00, 103).lines(5, low, 400), "allowed 199 to 201");
    }
}

#[test]
fn a_locked_line_is_as_long_as_the_sync_period() {
    for (hpos, lag) in [(0x00, 103), (0xff, -97)] {
        let lines = |lengths: [u64; 3]| {
            let mut scope = Scope::locked(hpos, lag);
            lengths.into_iter().try_for_each(|length| scope.line(200, length))
        };
        lines([401, 399, 400]).unwrap();
        assert_reports(lines([402, 398, 400]), "line of 402 clocks under lock; allowed 399 to 401");
        assert_reports(lines([398, 402, 400]), "line of 398 clocks under lock");
    }
}

#[test]
fn a_new_hpos_has_20_lines_to_settle() {
    let after_writing = |hpos, lines| {
        let mut scope = Scope::locked(0x80, 3);
        scope.hold(false, 50)?;
        scope.rig.write(0x41, hpos);
        scope.line(152, 349)?;
        scope.lines(lines, 203, 400)
    };
    after_writing(0x00, 20).unwrap();
    assert_reports(after_writing(0x00, 21), "HPOS 0x00");
    assert_reports(after_writing(0x80, 0), "HPOS 0x80");
}

#[test]
fn the_limits_grow_by_three_times_the_spread() {
    let mut scope = Scope::locked(0x80, 3);
    // The next edge comes a clock late, so the periods run 401, 399.
    scope.hold(false, 197).unwrap();
    scope.sync = None;
    scope.hold(false, 1).unwrap();
    scope.sync = Some(400);
    scope.line(2, 202).unwrap();
    assert_reports(scope.lines(2, 208, 400), "allowed -5 to +10");
}

#[test]
fn a_dropout_lifts_the_phase_rule_but_not_the_limits() {
    let mut scope = Scope::locked(0x80, 3);
    scope.sync = None;
    scope.lines(5, 191, 382).unwrap();
    assert_reports(scope.lines(2, 191, 328), "allowed 329 to 435");
}
