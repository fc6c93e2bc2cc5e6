//! A line's words, and the numbers and times in them.

use super::quote;
use anyhow::{Result, anyhow, bail, ensure};
use std::time::Duration;

/// Splits a line into lower-case words, less its comment. Semicolons, quotes and commas count as
/// spaces, since spreadsheets add them, but a comma between digits stays, as a decimal comma.
pub fn split(line: &str) -> Vec<String> {
    let code = line.split('#').next().unwrap_or_default().to_lowercase();
    let is_decimal = |word: &str| {
        word.split_once(',').is_some_and(|(whole, rest)| {
            !whole.is_empty()
                && whole.chars().all(|c| c.is_ascii_digit() || "+-".contains(c))
                && rest.starts_with(|c: char| c.is_ascii_digit())
                && !rest.starts_with("0x")
                && !rest.contains(',')
        })
    };
    code.split(|c: char| c.is_whitespace() || ";\"\u{feff}".contains(c))
        .flat_map(|word| if is_decimal(word) { vec![word] } else { word.split(',').collect() })
        .filter(|word| !word.is_empty())
        .map(str::to_owned)
        .collect()
}

/// A whole number as C reads it: `0x` is hex and a leading 0 octal.
pub fn number(word: &str, what: &str, most: u64) -> Result<u64> {
    let (digits, radix) = match (word.strip_prefix("0x"), word.strip_prefix("0b")) {
        (Some(hex), _) => (hex, 16),
        (_, Some(binary)) => (binary, 2),
        _ => (word, if word.starts_with('0') { 8 } else { 10 }),
    };
    let value = u64::from_str_radix(digits, radix)
        .map_err(|_| anyhow!("{what} must be a number such as 85 or 0x55, not {}", quote(word)))?;
    ensure!(value <= most, "{what} {word} is more than {most:#x}");
    Ok(value)
}

/// A number followed by one of `units`, each with its scale.
pub fn quantity(text: &str, units: &[(&str, f64)], example: &str) -> Result<f64> {
    let value = units
        .iter()
        .find_map(|(unit, scale)| Some(text.strip_suffix(unit)?.replace(',', ".").parse::<f64>().ok()? * scale));
    match value {
        Some(value) if value.is_finite() => Ok(value),
        _ => bail!("expected a number and its unit, such as {example}, not {}", quote(text)),
    }
}

/// A time such as `2ms` or `1.5us`.
pub fn duration(text: &str) -> Result<Duration> {
    let nanos = quantity(
        text,
        &[("ns", 1.0), ("us", 1e3), ("µs", 1e3), ("μs", 1e3), ("ms", 1e6), ("s", 1e9)],
        "2ms (ns, us, ms or s)",
    )?;
    ensure!(nanos >= 0.0, "a time cannot be negative: {}", quote(text));
    Ok(Duration::from_nanos(nanos.round() as u64))
}
