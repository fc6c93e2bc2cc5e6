//! The RTL's icon ROM is made from the art in `models/icons/`. `UPDATE_ROM=1 cargo test` remakes it.

use neckboard_models::lm1238::icons;

const ROM: &str = "rtl/lm1238/lm1238_icon_rom.sv";

const HEAD: &str = "\
// The 48 icons: 32 rows each, one octal digit of colour for each pixel.
// Made from models/icons/ by `UPDATE_ROM=1 cargo test --test icon_rom`. Edit the art, not this file.
module lm1238_icon_rom (
    input  logic         clk_i,
    input  logic         read_i,
    input  logic [ 10:0] address_i,
    output logic [143:0] row_o
);
  logic [143:0] rom[1536];

  always_ff @(posedge clk_i) begin
    if (read_i) row_o <= rom[address_i];
  end

  initial begin
";

fn from_art() -> String {
    let mut text = HEAD.to_owned();
    for picture in 0..icons::SETS * icons::SCREENS {
        let (set, screen) = (picture / icons::SCREENS, picture % icons::SCREENS);
        text += &format!("    // {}, screen {screen}\n", icons::name(set));
        for y in 0..icons::HEIGHT {
            let digits: String = (0..icons::WIDTH).map(|x| icons::pixel(set, screen, x, y).to_string()).collect();
            text += &format!("    rom[{:4}] = 144'o{digits};\n", picture * icons::HEIGHT + y);
        }
    }
    text + "  end\nendmodule\n"
}

#[test]
fn rom_matches_the_art() {
    let wanted = from_art();
    if std::env::var_os("UPDATE_ROM").is_some() {
        std::fs::write(ROM, &wanted).unwrap();
    }
    let found = std::fs::read_to_string(ROM).unwrap();
    for (number, (found, wanted)) in (1..).zip(found.lines().zip(wanted.lines())) {
        assert_eq!(found, wanted, "{ROM}:{number} differs from the art; run `UPDATE_ROM=1 cargo test --test icon_rom`");
    }
    assert_eq!(found.lines().count(), wanted.lines().count());
}
