//! What the parsers' tests share.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

/// A fixed seed, unless `PROPTEST_RNG_SEED` gives one. `PROPTEST_CASES` makes a run longer.
pub fn seeded() -> ProptestConfig {
    let config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    match config.rng_seed {
        RngSeed::Random => ProptestConfig { rng_seed: RngSeed::Fixed(1), ..config },
        _ => config,
    }
}

/// `file` with a few stretches replaced by a random byte or one of `words`.
pub fn damaged(file: Vec<u8>, words: &'static [&'static str]) -> impl Strategy<Value = Vec<u8>> {
    const EXTREMES: &[&str] =
        &["", " ", "\n", "\"", ",", ";", "-", "é", "İ", "nan", "1e308", "-1e308", "18446744073709551615", "0"];
    let text = prop_oneof![select(words), select(EXTREMES)].prop_map(|word| word.as_bytes().to_vec());
    let patch = prop_oneof![3 => text, 1 => any::<u8>().prop_map(|byte| vec![byte])];
    prop::collection::vec((any::<Index>(), 0..6_usize, patch), 1..5).prop_map(move |edits| {
        let mut file = file.clone();
        for (place, length, patch) in edits {
            let start = place.index(file.len() + 1);
            file.splice(start..file.len().min(start + length), patch);
        }
        file
    })
}

/// `text` as editors and spreadsheets save it, each with a name.
pub fn resaved(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("unmarked UTF-16BE", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("upper case", text.to_uppercase().into()),
        ("lower case", text.to_lowercase().into()),
        ("spaces", text.replace(',', " , ").replace('\n', " \t\n  ").into()),
        ("blank rows", text.replace('\n', "\n\n").into()),
        ("title", format!("Neck board, second attempt\n{text}").into()),
        ("decimal commas", text.replace(',', ";").replace('.', ",").into()),
    ]
}
