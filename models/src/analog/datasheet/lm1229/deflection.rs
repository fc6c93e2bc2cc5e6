//! The LM1229's deflection. Figures are in volts and phase; controls are followed to the screen.

use crate::analog::datasheet::Direction::{Falls, Rises};
use crate::analog::datasheet::control::field;
use crate::analog::datasheet::figure::{limit, typ};
use crate::analog::datasheet::meter::{active_range, mean, spread};
use crate::analog::datasheet::national::{TABLE_WINS, TYPICAL_WINS};
use crate::analog::datasheet::{Control, Figure};
use crate::analog::tube::{Spot, land};
use crate::analog::{Deflection, EhtPins};
use crate::lm1229::{Lm1229, Outputs};

type Setting = crate::analog::datasheet::Setting<Lm1229>;
type Meter = crate::analog::datasheet::meter::Meter<Lm1229>;

const HPOS: u16 = 0x41;
const HEHT: u16 = 0x42;
const PAR: u16 = 0x43;
const PIN_BAL: u16 = 0x44;
const VSIZE: u16 = 0x45;
const VEHT: u16 = 0x46;
const C_CORR: u16 = 0x47;
const S_CORR: u16 = 0x48;
const VPOS: u16 = 0x49;
const HSIZE: u16 = 0x4a;
const PIN: u16 = 0x4b;
const T_CORNER: u16 = 0x4c;
const B_CORNER: u16 = 0x4d;
const TRAP: u16 = 0x4e;
const DYN_FOCUS: u16 = 0x4f;
const SYNCPOL: u16 = 0x50;

/// `HEHT`'s default, with the compensation on.
const HEHT_ON: u8 = 0xa0;
const POL: u8 = 0x04;
/// `SYNCPOL`'s default with one bit changed.
const VEHT1_ON: u8 = 0x33;
const VEHT2_ON: u8 = 0x2b;
const SERVICE: u8 = 0x3f;

/// The line at which the table gives phase in time, in microseconds.
const LINE: f64 = 1000.0 / 31.468;

/// One field of signals.
#[derive(Clone, Copy)]
struct Scan(Outputs, EhtPins);

impl Scan {
    /// The same with every EHT pin at `volts`.
    fn eht(self, volts: f64) -> Self {
        let (heht, veht1, veht2) = (volts, volts, volts);
        Self(self.0, EhtPins { heht, veht1, veht2 })
    }

    fn at(self, place: f64) -> Deflection {
        Deflection::at(&self.0, &self.1, place)
    }

    fn wave(self, signal: fn(Deflection) -> f64) -> Vec<f64> {
        (0..=100).map(|n| signal(self.at(f64::from(n) / 100.0))).collect()
    }

    fn ramp(self) -> f64 {
        self.at(1.0).vdrive - self.at(0.0).vdrive
    }

    fn phase_percent(self) -> f64 {
        100.0 * self.at(0.5).phase
    }

    fn middle(self, place: f64) -> Spot {
        land(&self.at(place), 0.5)
    }

    fn width(self, place: f64) -> f64 {
        land(&self.at(place), 1.0).x - land(&self.at(place), 0.0).x
    }

    fn height(self, from: f64, to: f64) -> f64 {
        self.middle(to).y - self.middle(from).y
    }
}

fn set(sub_address: u16, byte: u8) -> Setting {
    Setting::new(&[(sub_address, byte)])
}

fn scan(setting: Setting, read: impl Fn(Scan) -> f64 + 'static) -> Meter {
    Meter::new(vec![setting], move |outputs| read(Scan(outputs[0], EhtPins::default())))
}

pub fn figures() -> Vec<Figure<Lm1229>> {
    let groups = [phase(), heht(), vertical(), veht(), east_west()];
    groups.into_iter().flatten().collect()
}

fn phase() -> Vec<Figure<Lm1229>> {
    let position = |code| scan(set(HPOS, code), Scan::phase_percent);
    let top = |register, code| scan(set(register, code), |s| LINE * (s.at(0.0).phase - s.at(0.5).phase));
    vec![
        typ("t_HDPHASE", "`HPOS` 0x00", -25.0, "% of a line").fitted(position(0x00)),
        typ("t_HDPHASE", "`HPOS` 0xff", 25.0, "% of a line").fitted(position(0xff)),
        typ("t_PARCOR", "Top at 31 kHz, `PAR` 0x00", 1.0, "µs").fitted(top(PAR, 0x00)),
        typ("t_PARCOR", "The same, 0xff", -1.0, "µs").fitted(top(PAR, 0xff)),
        typ("t_BOWCOR", "Top at 31 kHz, `PIN_BAL` 0x00", -0.5, "µs").fitted(top(PIN_BAL, 0x00)),
        typ("t_BOWCOR", "The same, 0xff", 0.5, "µs").fitted(top(PIN_BAL, 0xff)),
    ]
}

fn heht() -> Vec<Figure<Lm1229>> {
    const UNIT: &str = "% of a line";
    let phase = |bits: u8, volts| scan(set(HEHT, HEHT_ON | bits), move |s| s.eht(volts).phase_percent());
    let shift = |bits, volts| phase(bits, volts).minus(phase(0b1000, volts));
    let range = |end: usize| scan(set(HEHT, HEHT_ON), move |s| active_range(|v| s.eht(v).phase_percent())[end]);
    let mut figures = vec![
        typ("H_EHT−", "`HEHT` 0011, pin at 1.5 V", -2.7, UNIT).fitted(shift(0b0011, 1.5)),
        typ("H_EHT+", "`HEHT` 0111, pin at 1.5 V", 2.8, UNIT).fitted(shift(0b0111, 1.5)),
        typ("H_EHT+", "`HEHT` 0111, pin at 3.5 V, as listed", 2.8, UNIT).not_followed(
            -1.68,
            "Table 4 and the register description move it right as the pin falls",
            shift(0b0111, 3.5),
        ),
        typ("V_HEHT-LOW", "Pin 20 stops acting", 1.4, "V").fitted(range(0)),
        typ("V_HEHT-HIGH", "Pin 20 stops acting", 3.4, "V").fitted(range(1)),
    ];
    let table_4 = [-2.56, -3.17, -3.81, -4.43, 2.56, 3.17, 3.81, 4.45, 0.0];
    figures.extend((0..).zip(table_4).map(|(bits, percent)| {
        let conditions = format!("`HEHT` {bits:04b}, pin from 3.5 to 1.5 V");
        typ("Table 4", conditions, percent, UNIT).fitted(phase(bits, 1.5).minus(phase(bits, 3.5)))
    }));
    figures
}

fn vertical() -> Vec<Figure<Lm1229>> {
    let size = |code| scan(set(VSIZE, code), Scan::ramp);
    let s_ramp = |code| scan(set(S_CORR, code), Scan::ramp);
    let s = |code| s_ramp(code).over(s_ramp(0)).map(|part| 100.0 * (1.0 - part) / 2.0);
    let c = |code| {
        scan(set(C_CORR, code), |s| {
            let chord = (s.at(0.0).vdrive + s.at(1.0).vdrive) / 2.0;
            100.0 * (s.at(0.5).vdrive - chord) / s.ramp()
        })
    };
    let aligned = |s, size| scan(set(S_CORR, s).with(VSIZE, size), Scan::ramp);
    let level = |c, position| scan(set(C_CORR, c).with(VPOS, position), |s| mean(&s.wave(|d| d.vdrive)));
    let vpos_step = level(63, 0x81).minus(level(63, 0x80));
    let focus = scan(set(DYN_FOCUS, 0x7f), |s| spread(&s.wave(|d| d.focus)));
    vec![
        typ("V_MAXRAMPOUT", "`VSIZE` 0xff", 2.2, "V").min(1.7).fitted(size(0xff)),
        typ("text", "Ramp, `VSIZE` 0xff", 2.5, "V").not_followed(2.2, TYPICAL_WINS, size(0xff)),
        typ("V_MINRAMPOUT", "`VSIZE` 0x00", 1.4, "V").max(1.9).fitted(size(0x00)),
        typ("text", "Ramp, `VSIZE` 0x00", 1.5, "V").not_followed(1.4, TYPICAL_WINS, size(0x00)),
        typ("V_RAMPDCOUT", "Ramp with `SERV`", 2.5, "V").fitted(scan(set(SYNCPOL, SERVICE), |s| s.at(0.0).vdrive)),
        typ("k_S", "Each end pulled in, `S_CORR` 0x7f", 10.0, "%").fitted(s(0x7f)),
        typ("text", "Height kept, `S_CORR` and `VSIZE` both up by 64", 100.0, "%")
            .fitted(aligned(64, 0xc0).percent_of(aligned(0, 0x80))),
        typ("k_C", "Middle off the chord, `C_CORR` 0x00", -11.0, "%").fitted(c(0x00)),
        typ("k_C", "The same, 0x7f", 11.0, "%").fitted(c(0x7f)),
        typ("text", "`VPOS` that undoes `C_CORR` from 63 to 53", 5.0, "steps")
            .fitted(level(63, 0x80).minus(level(53, 0x80)).over(vpos_step)),
        typ("V_DF", "`DYN_FOCUS` 0x7f", 1.1, "V").fitted(focus),
    ]
}

fn veht() -> Vec<Figure<Lm1229>> {
    let pin_8 = |code| set(SYNCPOL, VEHT1_ON).with(VEHT, code);
    let pin_9 = |code: u8| set(SYNCPOL, VEHT2_ON).with(VEHT, code << 4);
    let ramp = |code| scan(pin_8(code), |s| 100.0 * (s.eht(1.5).ramp() / s.eht(2.5).ramp() - 1.0));
    let level = |s: Scan, volts| s.eht(volts).at(0.5).east_west;
    let east_west = |code| scan(pin_9(code), move |s| 1000.0 * (level(s, 1.5) - level(s, 2.5)));
    let range_8 = |end: usize| scan(pin_8(15), move |s| active_range(|v| s.eht(v).ramp())[end]);
    let range_9 = |end: usize| scan(pin_9(15), move |s| active_range(|v| level(s, v))[end]);
    vec![
        typ("ΔV_RAMP/ΔV_EHT1", "Pin 8 falling, `VEHT1` 0", 0.0, "%/V").fitted(ramp(0)),
        typ("ΔV_RAMP/ΔV_EHT1", "The same, 15", -4.4, "%/V").fitted(ramp(15)),
        limit("text", "Ramp with pin 8 falling, `VEHT1` 15", "%/V").min(-5.0).follows(ramp(15)),
        typ("ΔV_EW/ΔV_EHT2", "Pin 9 falling, `VEHT2` 0", 0.0, "mV/V").fitted(east_west(0)),
        typ("ΔV_EW/ΔV_EHT2", "The same, 15", 348.0, "mV/V").fitted(east_west(15)),
        limit("text", "E-W with pin 9 falling, `VEHT2` 15", "mV/V").max(300.0).not_followed(
            348.0,
            TABLE_WINS,
            east_west(15),
        ),
        typ("V_VEHT1-LOW", "Pin 8 stops acting", 1.0, "V").fitted(range_8(0)),
        typ("V_VEHT1-HIGH", "Pin 8 stops acting", 4.0, "V").fitted(range_8(1)),
        typ("V_VEHT2-LOW", "Pin 9 stops acting", 1.0, "V").fitted(range_9(0)),
        typ("V_VEHT2-HIGH", "Pin 9 stops acting", 4.0, "V").fitted(range_9(1)),
    ]
}

fn east_west() -> Vec<Figure<Lm1229>> {
    let flat = set(PIN, 0).with_all(&[TRAP, T_CORNER, B_CORNER], 0x3f);
    let amplitude = |setting| scan(setting, |s| spread(&s.wave(|d| d.east_west)));
    let middle = |code| scan(set(HSIZE, code), |s| s.at(0.5).east_west);
    let mut figures = vec![
        typ("V_EW", "Parabola, `PIN` 0x7f", 1.2, "V").fitted(amplitude(set(PIN, 0x7f))),
        limit("V_EWPIN", "The same, other corrections neutral", "V")
            .min(0.0)
            .max(1.8)
            .follows(amplitude(flat.with(PIN, 0x7f))),
        typ("V_EWPIN", "`PIN` 0x00, the bottom of its range", 0.0, "V").fitted(amplitude(flat.clone())),
        typ("V_EWDCMIN", "Mid-field, `HSIZE` 0x00", 1.4, "V").fitted(middle(0x00)),
        typ("V_EWDCMAX", "Mid-field, `HSIZE` 0x7f", 2.5, "V").fitted(middle(0x7f)),
    ];
    for (symbol, end, register, place, at_zero) in [
        ("V_EWTRAP", "Top, `TRAP`", TRAP, 0.0, 0.375),
        ("V_EWTRAP", "Bottom, `TRAP`", TRAP, 1.0, -0.375),
        ("V_EWCORNER", "Top, `T_CORNER`", T_CORNER, 0.0, -0.375),
        ("V_EWCORNER", "Bottom, `B_CORNER`", B_CORNER, 1.0, -0.375),
    ] {
        for (code, volts) in [(0x00, at_zero), (0x7f, -at_zero)] {
            let shift = move |s: Scan| s.at(place).east_west - s.at(0.5).east_west;
            let spec = typ(symbol, format!("{end} {code:#04x}"), volts, "V");
            figures.push(spec.fitted(scan(flat.with(register, code), shift)));
        }
    }
    figures
}

pub fn controls() -> Vec<Control<Lm1229>> {
    let on = |read: fn(Scan) -> f64| move |setting: &Setting| scan(setting.clone(), read);
    let base = Setting::new(&[]);
    let byte = |name, register| field(name, register, 7, 0);
    let seven = |name, register| field(name, register, 6, 0);
    let heht_gain = || field("HEHT_GAIN", HEHT, 1, 0);

    let across = on(|s| s.middle(0.5).x);
    let lean = on(|s| s.middle(0.0).x - s.middle(1.0).x);
    let bow = on(|s| (s.middle(0.0).x + s.middle(1.0).x) / 2.0 - s.middle(0.5).x);
    let height = on(|s| s.height(0.0, 1.0));
    let upper_half = on(|s| s.height(0.0, 0.5) / s.height(0.0, 1.0));
    let middle_half = on(|s| s.height(0.25, 0.75) / s.height(0.0, 1.0));
    let down = on(|s| s.middle(0.5).y);
    let width = on(|s| s.width(0.5));
    let ends = on(|s| (s.width(0.0) + s.width(1.0)) / s.width(0.5));
    let (top, bottom) = (on(|s| s.width(0.0)), on(|s| s.width(1.0)));
    let taper = on(|s| s.width(0.0) - s.width(1.0));
    let focus = on(|s| spread(&s.wave(|d| d.focus)));
    let sagged_across = on(|s| s.eht(1.5).middle(0.5).x);
    let sagged_height = on(|s| s.eht(1.5).height(0.0, 1.0));
    let sagged_width = on(|s| s.eht(1.5).width(0.5));
    let (left, right) = (set(HEHT, HEHT_ON), set(HEHT, HEHT_ON | POL));
    let (pin_8, pin_9) = (set(SYNCPOL, VEHT1_ON), set(SYNCPOL, VEHT2_ON));

    vec![
        byte("HPOS", HPOS).moves("the shift to the right", Rises, &base, across),
        byte("PAR", PAR).moves("the top's lean to the right", Falls, &base, lean),
        byte("PIN_BAL", PIN_BAL).moves("the ends' bow to the right", Rises, &base, bow),
        byte("VSIZE", VSIZE).moves("the height", Rises, &base, height),
        seven("C_CORR", C_CORR).moves("the upper half's share", Rises, &base, upper_half),
        seven("S_CORR", S_CORR).moves("the middle half's share", Rises, &base, middle_half),
        byte("VPOS", VPOS).moves("the shift down", Rises, &base, down),
        seven("HSIZE", HSIZE).moves("the width", Falls, &base, width),
        seven("PIN", PIN).moves("the ends' width over the middle's", Falls, &base, ends),
        seven("T_CORNER", T_CORNER).moves("the top's width", Falls, &base, top),
        seven("B_CORNER", B_CORNER).moves("the bottom's width", Falls, &base, bottom),
        seven("TRAP", TRAP).moves("the top's width less the bottom's", Rises, &base, taper),
        seven("DYN_FOCUS", DYN_FOCUS).moves("the focus parabola", Rises, &base, focus),
        heht_gain().moves("a sag's shift to the right", Falls, &left, sagged_across),
        heht_gain().moves("a sag's shift to the right, with POL", Rises, &right, sagged_across),
        field("VEHT1", VEHT, 3, 0).moves("the height in a sag", Falls, &pin_8, sagged_height),
        field("VEHT2", VEHT, 7, 4).moves("the width in a sag", Falls, &pin_9, sagged_width),
    ]
}
