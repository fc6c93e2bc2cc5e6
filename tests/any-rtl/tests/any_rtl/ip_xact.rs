//! Reading IP-XACT in `build.rs`.

use crate::*;
use verilator_sys::{Build, Verilate};

const GOOD: &str = include_str!("../../rtl/registers.xml");

/// The map's Rust, or the error. The top that is missing ends the build before any C++.
fn read(bytes: impl AsRef<[u8]>) -> Result<String, String> {
    let dir = tempfile::tempdir().unwrap();
    std::fs::write(dir.path().join("map.xml"), bytes).unwrap();
    let mut build = Build::new();
    let built =
        build.register_map("it", dir.path().join("map.xml")).top(Verilate::new("none")).compile_into(dir.path());
    std::fs::read_to_string(dir.path().join("it.map")).map_err(|_| built.unwrap_err().to_string())
}

#[test]
fn a_bad_file_gives_its_line_and_cause() {
    for (old, new, error) in [
        ("<size>16<", "<size>24<", "map.xml:18: a register has 8, 16, 32 or 64 bits, not 24"),
        ("'h123<", "'h1234<", "map.xml:20: the reset value 0x1234 does not fit"),
        ("<bitWidth>12<", "<bitWidth>13<", "map.xml:20: coarse has 13 bits from bit 4, in a register of 16"),
        ("<bitWidth>4<", "<bitWidth>5<", "map.xml:20: coarse has the name or some bits of fine"),
        ("'h8</addressOffset>", "'h6</addressOffset>", "map.xml:28: wide at 0x6 overlaps status"),
        ("'h8</addressOffset>", "BASE+8</addressOffset>", "map.xml:29: addressOffset must be a number"),
        ("write-only", "writeonly", "map.xml:15: access cannot be \"writeonly\"; it is one of read-write, read-only"),
        ("<name>wide</name>", "", "map.xml:28: this register has no name"),
        ("<name>wide<", "<name>gain<", "map.xml:28: this is a second register called gain"),
        ("<range>32<", "<range>12<", "map.xml:28: wide ends beyond its addressBlock's range of 0xc"),
        ("'h123<", "8'h123<", "map.xml:20: 8'h123 has more than 8 bits"),
        ("readAction>", "readActoin>", "map.xml:25: a field has no element called readActoin"),
        ("</memoryMap>", "", "map.xml:34: this is not well-formed XML"),
    ] {
        assert!(GOOD.contains(old), "{old}");
        assert_contains(read(GOOD.replace(old, new)).expect_err(error), error);
    }
    assert_contains(read("").unwrap_err(), "not well-formed XML");
}

#[test]
fn any_encoding_and_line_ending_gives_the_same_map() {
    let utf16: Vec<u8> = format!("\u{feff}{GOOD}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [utf16, format!("\u{feff}\n{GOOD}").into(), GOOD.replace('\n', "\r\n").into()] {
        assert_eq!(read(bytes), Ok(read(GOOD).unwrap()));
    }
}

#[test]
fn a_soft_reset_s_value_is_not_the_one_after_power_up() {
    let soft = GOOD.replace("<resets>", "<resets><reset resetTypeRef=\"SOFT\"><value>1</value></reset>");
    assert_eq!(read(soft), Ok(read(GOOD).unwrap()));
}

#[test]
fn arrays_are_laid_out_and_odd_names_stay_text() {
    let code = read(GOOD.replace("<name>wide</name>", "<name>a \"b\" */</name><dim>2</dim>")).unwrap();
    assert_contains(&code, r#"pub const A_B_1: Register = Register::new("a \"b\" */[1]", 0x10, 64"#);
}
