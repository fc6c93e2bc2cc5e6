//! `neckboard screen`, from the command line to the pixels of its PNG.

use png::{BitDepth, ColorType};
use std::fs;
use std::io::Cursor;
use std::process::{Command, Stdio};
use tempfile::TempDir;

const CHIPS: [&str; 5] = ["lm1229", "lm1238", "lm1269", "lm1279", "stv9212"];
/// Short fields and a small picture keep the tests quick.
const QUICK: &str = "--mode 68kHz/260 --size 272x247";
const LOCK_OSD: &str = "w3@0x5d 0x1e 0x08 0x06\n";

const BLACK: [u8; 3] = [0; 3];
/// A source's white, at power-on.
const WHITE: [u8; 3] = [230; 3];

struct Frame {
    width: usize,
    pixels: Vec<[u8; 3]>,
    seconds: f64,
}

impl Frame {
    fn size(&self) -> (usize, usize) {
        (self.width, self.pixels.len() / self.width)
    }

    fn pixel(&self, x: usize, y: usize) -> [u8; 3] {
        self.pixels[y * self.width + x]
    }

    /// By percentages of the width and height.
    fn at(&self, across: usize, down: usize) -> [u8; 3] {
        self.pixel(across * self.width / 100, down * self.size().1 / 100)
    }

    /// From the first lit pixel of a row to the last.
    fn lit_width(&self, y: usize) -> usize {
        let lit: Vec<usize> = (0..self.width).filter(|&x| self.pixel(x, y) != BLACK).collect();
        lit[lit.len() - 1] - lit[0]
    }
}

fn decode(file: &[u8]) -> Vec<Frame> {
    let mut reader = png::Decoder::new(Cursor::new(file)).read_info().unwrap();
    let count = reader.info().animation_control.map_or(1, |animation| animation.num_frames);
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = |_| {
        let width = reader.next_frame(&mut bytes).unwrap().width as usize;
        let seconds = reader.info().frame_control.map_or(0.0, |c| f64::from(c.delay_num) / f64::from(c.delay_den));
        Frame { width, pixels: bytes.as_chunks().0.to_vec(), seconds }
    };
    (0..count).map(frame).collect()
}

/// A folder to run the command in.
struct Desk(TempDir);

struct Run {
    status: Option<i32>,
    stdout: Vec<u8>,
    stderr: String,
    frames: Vec<Frame>,
}

impl Desk {
    fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), bytes).unwrap();
    }

    /// The output is `out.png` unless `flags` says otherwise. A script goes to standard input.
    fn run(&self, flags: &str, script: Option<&str>) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_neckboard"));
        command.current_dir(&self.0).arg("screen").args(flags.split_whitespace()).stdin(Stdio::null());
        if !flags.contains("-o ") {
            command.args(["-o", "out.png"]);
        }
        if let Some(script) = script {
            self.write("script", script);
            command.args(["--script", "-"]).stdin(fs::File::open(self.0.path().join("script")).unwrap());
        }
        let output = command.output().unwrap();
        let frames = fs::read(self.0.path().join("out.png")).map(|file| decode(&file)).unwrap_or_default();
        let stderr = String::from_utf8(output.stderr).unwrap();
        Run { status: output.status.code(), stdout: output.stdout, stderr, frames }
    }
}

impl Run {
    /// The one frame of a run that had nothing to complain of.
    #[track_caller]
    fn picture(mut self) -> Frame {
        assert_eq!((self.status, self.stderr.as_str(), self.frames.len()), (Some(0), "", 1));
        self.frames.remove(0)
    }
}

fn quick(flags: &str, script: Option<&str>) -> Run {
    Desk::new().run(&format!("{QUICK} --chip {flags}"), script)
}

/// An 8 by 8 PNG that repeats `bytes`. Palette entry 0 is white, and entry 1 is clear.
fn flat_png(colour: ColorType, depth: BitDepth, bytes: &[u8]) -> Vec<u8> {
    let mut file = Vec::new();
    let mut encoder = png::Encoder::new(&mut file, 8, 8);
    encoder.set_color(colour);
    encoder.set_depth(depth);
    if colour == ColorType::Indexed {
        encoder.set_palette(&[255; 6]);
        encoder.set_trns(&[255, 0]);
    }
    let data: Vec<u8> = bytes.iter().copied().cycle().take(8 * colour.samples() * depth as usize).collect();
    encoder.write_header().unwrap().write_image_data(&data).unwrap();
    file
}

#[test]
fn every_chip_shows_the_test_card() {
    for chip in CHIPS {
        let picture = quick(chip, None).picture();
        let lit = [12, 20, 30, 45, 55, 68, 78, 89].map(|across| picture.at(across, 22).map(|level| level > 100));
        let bars = lit.map(|[red, green, blue]| 4 * u8::from(red) + 2 * u8::from(green) + u8::from(blue));
        assert_eq!(bars, [7, 6, 3, 2, 5, 4, 1, 0], "{chip}");
        assert!([30, 45, 60, 70].map(|across| picture.at(across, 70)[1]).is_sorted_by(|a, b| a < b), "{chip}");
    }
}

#[test]
fn the_mode_gives_the_size() {
    for (mode, size) in [("", (800, 600)), ("--mode 480i", (640, 480)), ("--mode 1024x768@85", (1024, 768))] {
        assert_eq!(Desk::new().run(&format!("--chip LM1269 {mode}"), None).picture().size(), size);
    }
}

#[test]
fn a_script_lowers_one_gun() {
    for (chip, script, gun) in [
        ("lm1229", "w2@0x5d 0x01 0x00", 1),
        ("lm1238", "w3@0x5d 0x1e 0x08 0x06\nw3@0x5d 0x10 0x08 0x00", 2),
        ("lm1269", "w2@0x6e 0x01 0x00", 2),
        ("stv9212", "w2@0x6e 0x03 0x02", 0),
    ] {
        let grey = quick(chip, Some(script)).picture().at(11, 22);
        assert_eq!(grey.map(|level| level < 100), [0, 1, 2].map(|channel| channel == gun), "{chip}: {grey:?}");
    }
}

#[test]
fn analog_pins_are_set_in_volts() {
    let grey = |flags| quick(flags, None).picture().at(5, 22);
    assert_eq!(grey("lm1279"), [172; 3]);
    assert_eq!(grey("lm1279 --contrast 2"), [88; 3], "6 dB down");
    assert_eq!(grey("lm1279 --drive 4,0,4V"), [172, 43, 172], "12 dB down");
    assert_eq!(grey("lm1269 --abl 3"), [69; 3], "8 dB down");
}

#[test]
fn the_lm1229_bends_the_picture() {
    let taper = |code: u8| {
        let picture = quick("lm1229 --image crosshatch", Some(&format!("w2@0x5d 0x4e {code}"))).picture();
        picture.lit_width(30) as i32 - picture.lit_width(216) as i32
    };
    assert!(taper(0x00) < -15 && taper(0x40).abs() <= 2 && taper(0x7f) > 15);
    let width = |flags| quick(flags, Some("w2@0x5d 0x50 0x2b")).picture().lit_width(123);
    assert!(width("lm1229 --eht 1") + 5 < width("lm1229"));
}

#[test]
fn hdrive_places_the_picture_and_x_ray_leaves_the_tube_dark() {
    let show = |script: &str| {
        Desk::new().run("--chip lm1229 --mode 48kHz/100 --size 400x100 --image crosshatch", Some(script))
    };
    let left_edge = |script| {
        let picture = show(script).picture();
        (0..400).position(|x| picture.pixel(x, 50) != BLACK).unwrap()
    };
    // A step of 0x20 is 6.3 % of a line, and the picture's 340 pixels are 80 % of one.
    assert!((25..=29).contains(&(left_edge("w2@0x5d 0x41 0x60") - left_edge("w2@0x5d 0x41 0x40"))));
    // The register is the same here. The sync edge, and with it HDRIVE, is 10 clocks of 250 later than the video.
    assert!((15..=19).contains(&(left_edge("w2@0x5d 0x41 0x40") - left_edge("video hsync late 10"))));

    for script in ["pin xray_i 1\npin xray_i 0", "w2@0x5d 0x42 0x88\npin xray_i 1"] {
        let run = show(script);
        assert!(
            run.status == Some(0) && run.stderr.contains("X-ray protection has turned HDRIVE off"),
            "{}",
            run.stderr
        );
        assert!(run.frames[0].pixels.iter().all(|pixel| *pixel == BLACK));
    }
}

#[test]
fn the_lm1238_shows_its_menu_unless_a_script_sets_it_up() {
    let menu = quick("lm1238 --image crosshatch", None).picture();
    assert_eq!([menu.pixel(88, 100), menu.pixel(183, 100)], [[255; 3]; 2], "the outline, centred");
    assert!(matches!(menu.pixel(90, 100), [..5, ..5, 255]), "the blue window");
    assert_eq!(quick("lm1238 --image crosshatch", Some(LOCK_OSD)).picture().pixel(90, 100), BLACK);
}

#[test]
fn the_osd_is_the_icon_art_through_the_analog_path() {
    let script = format!("{LOCK_OSD}w7@0x5d 0x00 0x08 0x01 0xc0 0xd0 0xcc 0x20\nw3@0x5d 0x18 0x08 0x04");
    let picture = quick("lm1238", Some(&script)).picture();
    for (x, y) in (0..48).flat_map(|x| (0..32).map(move |y| (x, y))) {
        let colour = neckboard_models::lm1238::icons::pixel(12, 1, x, y);
        // The lowest OSD contrast, and the OSD's black.
        let expected = [4, 2, 1].map(|gun| if colour & gun == 0 { 2 } else { 90 });
        assert_eq!(picture.pixel(66 + x, 94 + y), expected, "at {x}, {y}");
    }
}

#[test]
fn an_animation_merges_equal_fields_and_keeps_their_time() {
    let run = quick("lm1238 --fields 30", Some(&format!("{LOCK_OSD}w3@0x5d 0x04 0x08 0x01\nw3@0x5d 0x00 0x08 0x01")));
    let fields: Vec<f64> = run.frames.iter().map(|frame| (frame.seconds * 68e3 / 260.0).round()).collect();
    assert_eq!((fields.iter().sum::<f64>(), &fields[1..3]), (30.0, &[8.0; 2][..]), "{fields:?}");
    assert!(run.frames.windows(2).all(|pair| pair[0].pixels != pair[1].pixels));
    assert!(run.frames[0].pixels == run.frames[3].pixels);
}

#[test]
fn blanking_and_clamping_come_from_the_pins() {
    let blanked = quick("lm1238", Some("w3@0x5d 0x1e 0x08 0x02\nw3@0x5d 0x05 0x08 0x7f")).picture();
    assert_eq!([blanked.at(5, 40) == BLACK, blanked.at(5, 50) == BLACK], [true, false], "127 of 260 lines");
    let clamped_on_video = quick("lm1229", Some("w2@0x5d 0x09 0x08"));
    assert_eq!(clamped_on_video.frames[0].at(14, 22), BLACK);
}

#[test]
fn doubtful_set_ups_warn() {
    for (chip, script, warning) in [
        ("lm1238", "w3@0x5d 0x00 0x08 0x01", "free-running"),
        ("lm1269", "w2@0x6e 0x09 0x01", "the picture is blank"),
        ("stv9212", "w2@0x6e 0x0d 0x88", "the picture is blank"),
    ] {
        let run = quick(chip, Some(script));
        assert_eq!((run.status, run.frames.len()), (Some(0), 1), "{}", run.stderr);
        assert!(run.stderr.starts_with("warning: ") && run.stderr.contains(warning), "{}", run.stderr);
    }
}

#[test]
fn a_png_may_have_any_colour_type_and_depth() {
    use {BitDepth::*, ColorType::*};
    let desk = Desk::new();
    for (colour, depth, bytes, shown) in [
        (Grayscale, One, &[0xff][..], WHITE),
        (Grayscale, Four, &[0xff], WHITE),
        (Grayscale, Sixteen, &[0xff, 0x00], WHITE),
        (GrayscaleAlpha, Eight, &[0xff, 0x00], BLACK),
        (GrayscaleAlpha, Sixteen, &[0xff], WHITE),
        (Indexed, Two, &[0x00], WHITE),
        (Indexed, Eight, &[0x01], BLACK),
        (Rgb, Eight, &[0xff, 0, 0], [230, 0, 0]),
        (Rgb, Sixteen, &[0, 0, 0xff, 0xff, 0, 0], [0, 230, 0]),
        (Rgba, Eight, &[0, 0, 0xff, 0x33], [0, 0, 46]),
    ] {
        desk.write("in.png", flat_png(colour, depth, bytes));
        let frames = desk.run("--chip lm1279 --image in.png", None).frames;
        assert_eq!((frames[0].size(), frames[0].pixel(4, 4)), ((8, 8), shown), "{colour:?}, {depth:?}");
    }
    let resized = desk.run("--chip lm1279 --image in.png --size 20x3", None).picture();
    assert_eq!((resized.size(), resized.pixel(19, 2)), ((20, 3), [0, 0, 46]));
}

#[test]
fn reads_go_to_standard_output_unless_the_picture_does() {
    let script = Some("w1@0x6e 0x03 r1");
    assert_eq!(quick("lm1269", script).stdout, b"0x60\n");
    let piped = quick("lm1269 -o -", script);
    assert_eq!((decode(&piped.stdout)[0].size(), piped.stderr.as_str()), ((272, 247), "0x60\n"));
}

#[test]
fn a_nack_exits_with_1_and_keeps_the_old_picture() {
    let desk = Desk::new();
    desk.write("out.png", flat_png(ColorType::Rgb, BitDepth::Eight, &[7]));
    let run = desk.run("--chip lm1269", Some("\nw1@0x50 0x00"));
    assert_eq!((run.status, run.frames[0].pixel(0, 0)), (Some(1), [7; 3]));
    assert!(run.stderr.contains("<stdin>:2"), "{}", run.stderr);
}

#[test]
fn bad_input_exits_with_2_and_names_the_cause() {
    let desk = Desk::new();
    let whole = flat_png(ColorType::Rgb, BitDepth::Eight, &[1, 2, 3, 4, 5]);
    desk.write("cut.png", &whole[..whole.len() / 2]);
    desk.write("text.png", "not a picture");
    let mut wide = Vec::new();
    png::Encoder::new(&mut wide, 4097, 1).write_header().unwrap().write_image_data(&[0; 4097]).unwrap();
    desk.write("wide.png", wide);
    desk.write("script", "");

    for (flags, script, cause) in [
        ("lm9999", None, "stv9212"),
        ("lm1269 --image absent.png", None, "cannot open absent.png"),
        ("lm1269 --image text.png", None, "cannot read text.png as a PNG"),
        ("lm1269 --image cut.png", None, "cannot read cut.png as a PNG"),
        ("lm1269 --image wide.png", None, "4097x1, and the limit is 4096"),
        ("lm1269 --image -", Some(""), "cannot both read standard input"),
        ("lm1269 --script absent.txt", None, "cannot open absent.txt"),
        ("lm1269", Some("w2@0x6e 0x00"), "<stdin>:1"),
        ("lm1279", Some("w1@0x6e 0x00"), "<stdin>:1: this chip has no I²C bus"),
        ("lm1238", Some("video off"), "leaves the video off"),
        ("lm1269 --mode 640", None, "unknown video mode"),
        ("lm1269 --mode 1kHz/8192", None, "under 10 fields a second"),
        ("lm1238 --mode 30kHz/2", None, "2 lines in a field"),
        ("lm1269 --size 0x5", None, "from 1 to 4096"),
        ("lm1238 --fields 0", None, "--fields"),
        ("lm1269 --fields 2", None, "--fields is for the lm1238"),
        ("lm1269 --contrast 2", None, "--contrast is for the lm1279"),
        ("lm1279 --contrast NaN", None, "from 0 to 4"),
        ("lm1279 --drive 1,2", None, "one value, or three"),
        ("lm1269 --size 8x8 -o absent/out.png", None, "cannot write absent/out.png"),
        ("lm1269 --size 8x8 -o .", None, "cannot write ."),
    ] {
        let run = desk.run(&format!("--chip {flags}"), script);
        assert!(run.status == Some(2) && run.stderr.contains(cause), "{flags}: {:?}, {}", run.status, run.stderr);
    }
    assert_eq!(fs::read_dir(&desk.0).unwrap().count(), 4, "nothing was written");
}
