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
    fn locked(lag: u64) -> Self {
        let mut scope = Self::enabled(Some(400));
        scope.hold(true, 200 + lag).unwrap();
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
fn a_retuned_soft_start_must_only_not_shrink() {
    let mut scope = Scope::enabled(None);
    scope.soft_start(382, 30).unwrap();
    scope.rig.pins.freq1 = 2;
    scope.lines(5, 100, 764).unwrap();
    assert_reports(scope.line(99, 764), "allowed 100 to 382");
}

#[test]
fn hdrive_must_start_and_keep_going() {
    assert_reports(Scope::enabled(None).hold(true, 600), "after it was enabled");
    assert_reports(Scope::running().hold(true, 600), "no line for 436 clocks");
    assert_reports(Scope::running().hold(false, 600), "no line for 436 clocks");
}

#[test]
fn turning_off_cuts_the_pulse_within_eight_clocks() {
    let mut scope = Scope::running();
    scope.hold(false, 20).unwrap();
    scope.rig.pins.xray = true;
    scope.hold(false, 8).unwrap();
    scope.hold(true, 2000).unwrap();
    assert_reports(scope.hold(false, 1), "after it was turned off");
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
fn locked_hdrive_rises_with_sync() {
    Scope::locked(12).lines(30, 200, 400).unwrap();
    assert_reports(Scope::locked(13).lines(3, 200, 400), "rose +13 clocks");
    assert_reports(Scope::locked(0).lines(12, 200, 399), "allowed -8 to +12");
}

#[test]
fn locked_hdrive_is_low_for_half_a_line() {
    Scope::locked(3).lines(5, 202, 400).unwrap();
    assert_reports(Scope::locked(3).lines(5, 203, 400), "allowed 200.00 ± 2");
}

#[test]
fn a_dropout_lifts_the_phase_rule_but_not_the_limits() {
    let mut scope = Scope::locked(3);
    scope.sync = None;
    scope.lines(5, 191, 382).unwrap();
    assert_reports(scope.lines(2, 191, 328), "allowed 329 to 435");
}
