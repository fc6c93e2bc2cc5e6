//! Finds the registers in an IP-XACT component, and checks them.

use super::element::{Element, Fault};

/// Keeps a huge array from filling the memory.
const MOST_REGISTERS: usize = 65_536;

pub struct Register {
    pub name: String,
    pub address: u64,
    pub width: u64,
    pub fields: Vec<Field>,
}

/// The effects are the names of the bench's variants.
pub struct Field {
    pub name: String,
    pub mask: u64,
    pub reset: Option<u64>,
    pub on_write: &'static str,
    pub on_read: &'static str,
    pub is_volatile: bool,
    pub is_tested: bool,
}

/// Whether it can be read, and what a write does.
const ACCESS: [(&str, (bool, &str)); 5] = [
    ("read-write", (true, "Store")),
    ("read-only", (true, "Ignore")),
    ("write-only", (false, "Store")),
    ("read-writeOnce", (true, "StoreOnce")),
    ("writeOnce", (false, "StoreOnce")),
];
const ON_WRITE: [(&str, &str); 9] = [
    ("oneToClear", "OneClears"),
    ("oneToSet", "OneSets"),
    ("oneToToggle", "OneToggles"),
    ("zeroToClear", "ZeroClears"),
    ("zeroToSet", "ZeroSets"),
    ("zeroToToggle", "ZeroToggles"),
    ("clear", "Clear"),
    ("set", "Set"),
    ("modify", "Unknown"),
];
const ON_READ: [(&str, &str); 3] = [("clear", "Clear"), ("set", "Set"), ("modify", "Unknown")];

/// A misspelt one would leave a field plain.
const IN_A_FIELD: &str = "name displayName shortDescription description accessHandles isPresent array bitOffset \
    fieldDefinitionRef resets typeIdentifier bitWidth volatile access aliasOf enumeratedValues values modifiedWriteValue \
    writeValueConstraint readAction testable reserved fieldAccessPolicies parameters vendorExtensions";

pub fn registers(text: &str) -> Result<Vec<Register>, Fault> {
    // XML allows nothing before its declaration, but editors leave blank lines there.
    let lead = text[..text.len() - text.trim_start().len()].matches('\n').count() as u32;
    let document = roxmltree::Document::parse(text.trim_start()).map_err(|error| {
        let line = if error == roxmltree::Error::UnclosedRootNode || error == roxmltree::Error::UnexpectedEndOfStream {
            text.trim_end().lines().count() as u32
        } else {
            lead + error.pos().row
        };
        (line, format!("this is not well-formed XML: {error}"))
    })?;
    component(Element(document.root_element())).map_err(|(line, why)| (lead + line, why))
}

fn component(root: Element<'_>) -> Result<Vec<Register>, Fault> {
    if root.kind() != "component" {
        return root.fault(format!("expected an IP-XACT component, not {}", root.kind()));
    }
    let maps: Vec<Element<'_>> = root.require("memoryMaps")?.children("memoryMap").collect();
    let map = match maps[..] {
        [only] => only,
        [] => return root.fault("this component has no memoryMap"),
        [_, second, ..] => return second.fault("this is a second memoryMap; keep the one that is on the bus"),
    };
    if let Some(unit) = map.find("addressUnitBits").filter(|unit| unit.number() != Ok(8)) {
        return unit.fault("addresses must count bytes, so addressUnitBits must be 8");
    } else if let Some(other) =
        map.elements().find(|child| ["bank", "subspaceMap", "memoryMapDefinitionRef"].contains(&child.kind()))
    {
        return other.fault(format!("a {} is not supported; write it as addressBlocks", other.kind()));
    }
    let (blocks, mut found) = (map.children("addressBlock").count(), Vec::new());
    for block in map.children("addressBlock") {
        let prefix = if blocks > 1 { format!("{}.", block.require("name")?.text()) } else { String::new() };
        let (base, first) = (block.require("baseAddress")?.number()?, found.len());
        gather(block, &prefix, base, &mut found)?;
        let range = block.find("range").map_or(Ok(u64::MAX), Element::number)?;
        if let Some((late, place)) = found[first..].iter().find(|(it, _)| it.address - base + it.width / 8 > range) {
            return place.fault(format!("{} ends beyond its addressBlock's range of {range:#x}", late.name));
        }
    }
    if found.is_empty() {
        return map.fault("this memoryMap has no register");
    }
    let mut names = std::collections::HashSet::new();
    if let Some((second, place)) = found.iter().find(|(register, _)| !names.insert(register.name.clone())) {
        return place.fault(format!("this is a second register called {}", second.name));
    }
    found.sort_by_key(|(register, _)| register.address);
    for pair in found.windows(2) {
        let [(first, _), (second, place)] = pair else { continue };
        let is_pair = is_hidden(&first.fields) != is_hidden(&second.fields)
            && (is_fixed(&first.fields) || is_fixed(&second.fields));
        if second.address - first.address < first.width / 8 && !is_pair {
            return place.fault(format!("{} at {:#x} overlaps {}", second.name, second.address, first.name));
        }
    }
    Ok(found.into_iter().map(|(register, _)| register).collect())
}

fn is_hidden(fields: &[Field]) -> bool {
    fields.iter().all(|field| field.on_read == "Hidden")
}

fn is_fixed(fields: &[Field]) -> bool {
    fields.iter().all(|field| field.on_write == "Ignore")
}

fn is_present(element: Element<'_>) -> Result<bool, Fault> {
    element.find("isPresent").map_or(Ok(true), Element::flag)
}

/// Adds the registers of a block or a register file at `base`.
fn gather<'a>(
    parent: Element<'a>,
    prefix: &str,
    base: u64,
    found: &mut Vec<(Register, Element<'a>)>,
) -> Result<(), Fault> {
    if let Some(reference) = parent.elements().find(|child| child.kind().ends_with("DefinitionRef")) {
        return reference.fault("a reference to another file's definition is not supported; write it out");
    }
    for child in parent.elements().filter(|child| ["register", "registerFile"].contains(&child.kind())) {
        if !is_present(parent)? || !is_present(child)? {
            continue;
        }
        let is_file = child.kind() == "registerFile";
        let size = if is_file { child.require("range")?.number()? } else { width(child)? / 8 };
        let stride = child.find("array/stride").map_or(Ok(size), Element::number)?;
        let (name, offset) = (child.require("name")?.text(), child.require("addressOffset")?.number()?);
        for (index, suffix) in (0_u64..).zip(elements(child)?) {
            let address = index
                .checked_mul(stride)
                .and_then(|step| step.checked_add(offset)?.checked_add(base))
                .filter(|address| *address < 1 << 60);
            let Some(address) = address else { return child.fault(format!("the address of {name} is too large")) };
            let name = format!("{prefix}{name}{suffix}");
            if is_file {
                gather(child, &format!("{name}."), address, found)?;
            } else if found.len() == MOST_REGISTERS {
                return child.fault(format!("a map can have {MOST_REGISTERS} registers at most"));
            } else {
                found.push((Register { name, address, width: 8 * size, fields: fields(child, 8 * size)? }, child));
            }
        }
    }
    Ok(())
}

fn width(register: Element<'_>) -> Result<u64, Fault> {
    let size = register.require("size")?;
    match size.number()? {
        width @ (8 | 16 | 32 | 64) => Ok(width),
        other => size.fault(format!("a register has 8, 16, 32 or 64 bits, not {other}")),
    }
}

/// The indices of each element of an array, or one empty string.
fn elements(array: Element<'_>) -> Result<Vec<String>, Fault> {
    array.find("array").unwrap_or(array).children("dim").try_fold(vec![String::new()], |outer, dim| {
        match dim.number()? {
            0 => Ok(outer),
            count if count.saturating_mul(outer.len() as u64) > MOST_REGISTERS as u64 => {
                dim.fault(format!("a map can have {MOST_REGISTERS} registers at most"))
            }
            count => {
                Ok(outer.iter().flat_map(|outer| (0..count).map(move |index| format!("{outer}[{index}]"))).collect())
            }
        }
    })
}

/// A field's own setting, or else that of what it is in.
fn inherited<'a>(field: Element<'a>, kind: &str) -> Option<Element<'a>> {
    let paths = [
        kind.to_owned(),
        format!("fieldAccessPolicies/fieldAccessPolicy/{kind}"),
        format!("accessPolicies/accessPolicy/{kind}"),
    ];
    field.0.ancestors().find_map(|outer| paths.iter().find_map(|path| Element(outer).find(path)))
}

fn fields(register: Element<'_>, width: u64) -> Result<Vec<Field>, Fault> {
    let mut fields: Vec<Field> = Vec::new();
    // In 2009 a register need have no field, and is then one itself.
    let whole = register.find("field").is_none().then_some(register);
    for element in register.children("field").chain(whole) {
        if !is_present(element)? {
            continue;
        }
        let name = element.require("name")?.text();
        let (low, bits) = if whole.is_some() {
            (0, width)
        } else {
            (element.require("bitOffset")?.number()?, element.require("bitWidth")?.number()?)
        };
        if bits == 0 || low.saturating_add(bits) > width {
            return element.fault(format!("{name} has {bits} bits from bit {low}, in a register of {width}"));
        } else if let Some(array) = element.find("array") {
            return array.fault("an array of fields is not supported; write each out");
        }
        let is_unknown =
            |child: &Element<'_>| whole.is_none() && !IN_A_FIELD.split(' ').any(|kind| kind == child.kind());
        if let Some(child) = element.elements().find(is_unknown) {
            return child.fault(format!("a field has no element called {}", child.kind()));
        }
        let field = field(register, element, name, u64::MAX >> (64 - bits) << low)?;
        let clashes = |other: &&Field| {
            let is_pair = |a: &Field, b: &Field| a.on_read == "Hidden" && b.on_write == "Ignore";
            other.name.eq_ignore_ascii_case(name)
                || (other.mask & field.mask != 0 && !is_pair(other, &field) && !is_pair(&field, other))
        };
        if let Some(other) = fields.iter().find(clashes) {
            return element.fault(format!("{name} has the name or some bits of {}", other.name));
        }
        fields.push(field);
    }
    Ok(fields)
}

fn field(register: Element<'_>, element: Element<'_>, name: &str, mask: u64) -> Result<Field, Fault> {
    let (is_readable, stores) =
        inherited(element, "access").map_or(Ok(ACCESS[0].1), |access| access.choice(&ACCESS))?;
    let on_write = inherited(element, "modifiedWriteValue").map_or(Ok(stores), |effect| effect.choice(&ON_WRITE))?;
    let on_read = inherited(element, "readAction").map_or(Ok("Keep"), |effect| effect.choice(&ON_READ))?;
    Ok(Field {
        name: name.into(),
        mask,
        reset: reset(register, element, mask)?,
        on_write: if stores == "Ignore" { stores } else { on_write },
        on_read: if is_readable { on_read } else { "Hidden" },
        is_volatile: inherited(element, "volatile").map_or(Ok(false), Element::flag)?,
        is_tested: inherited(element, "testable").map_or(Ok(true), Element::flag)?,
    })
}

/// It is the field's, or in 2009 its register's. One that has any unknown bit counts as unknown.
fn reset(register: Element<'_>, field: Element<'_>, mask: u64) -> Result<Option<u64>, Fault> {
    let (low, ones) = (mask.trailing_zeros(), mask >> mask.trailing_zeros());
    let is_hard = |reset: &Element<'_>| reset.0.attribute("resetTypeRef").is_none_or(|kind| kind == "HARD");
    let own = field.children("resets").flat_map(|resets| resets.children("reset")).find(is_hard);
    let (reset, shift) = match (own, register.find("reset")) {
        (Some(own), _) => (own, 0),
        (None, Some(whole)) => (whole, low),
        (None, None) => return Ok(None),
    };
    let (value, known) = (reset.require("value")?.number()?, reset.find("mask").map_or(Ok(u64::MAX), Element::number)?);
    if own.is_some() && value > ones {
        return reset.require("value")?.fault(format!("the reset value {value:#x} does not fit the field"));
    }
    Ok((known >> shift & ones == ones).then_some(value >> shift & ones))
}
