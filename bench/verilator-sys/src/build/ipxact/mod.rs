//! Makes a register map from IP-XACT of 2009, 2014 or 2022.

mod element;
mod read;

use super::error::{BuildError, Result};
use super::names::Fields;
use read::{Field, Register};
use std::path::Path;

/// The Rust that `include_map!` includes.
pub fn rust(path: &Path) -> Result<String> {
    let bytes = std::fs::read(path).map_err(|error| BuildError(format!("cannot read {}: {error}", path.display())))?;
    let registers = read::registers(&decode(&bytes))
        .map_err(|(line, why)| BuildError(format!("{}:{line}: {why}", path.display())))?;
    let mut names = Fields::new(["MAP"]);
    let mut constant = |name: &str| {
        let words: Vec<&str> =
            name.split(|c: char| !c.is_ascii_alphanumeric()).filter(|word| !word.is_empty()).collect();
        let lead = if words.first().is_some_and(|word| word.starts_with(char::is_alphabetic)) { "" } else { "_" };
        names.spare(format!("{lead}{}", words.join("_").to_uppercase()))
    };
    let constants: Vec<String> = registers.iter().map(|register| constant(&register.name)).collect();

    let mut code = format!("/// Every register.\npub const MAP: Map = Map::new(&[{}]);\n", constants.join(", "));
    for (Register { name, address, width, fields }, own) in registers.iter().zip(&constants) {
        let list: String = fields.iter().map(field).collect();
        code += &format!("#[doc = {:?}]\n", format!("The register `{name}`, at {address:#x}."));
        code += &format!("pub const {own}: Register = Register::new({name:?}, {address:#x}, {width}, &[{list}]);\n");
        for Field { name: part, mask, .. } in fields {
            code += &format!("#[doc = {:?}]\n", format!("Bits {mask:#x} of `{name}`."));
            code += &format!("pub const {}: Part = {own}.part({part:?});\n", constant(&format!("{name}_{part}")));
        }
    }
    Ok(code)
}

fn field(Field { name, mask, reset, on_write, on_read, is_volatile, is_tested }: &Field) -> String {
    let (volatile, untested) =
        (if *is_volatile { ".changed_by_hardware()" } else { "" }, if *is_tested { "" } else { ".untested()" });
    format!(
        "Field::new({name:?}, {mask:#x}).reset({reset:?}).on_write(OnWrite::{on_write}).on_read(OnRead::{on_read}){volatile}{untested}, "
    )
}

/// From UTF-8 or UTF-16, with a byte-order mark or without. Other bytes can be only in names and descriptions.
fn decode(bytes: &[u8]) -> String {
    let wide = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>())
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=255, 0, ..] => wide(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=255, ..] => wide(u16::from_be_bytes),
        _ => String::from_utf8_lossy(bytes).into_owned(),
    };
    text.trim_start_matches('\u{feff}').replace("\r\n", "\n").replace('\r', "\n")
}
