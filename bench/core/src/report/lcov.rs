//! Line coverage in lcov's format, summed over every instance in every chip.

use crate::code_coverage::CodePoint;
use crate::regress::results::Results;
use std::collections::BTreeMap;

pub fn render(results: &Results) -> String {
    // Hits by file, line and block.
    let mut files: BTreeMap<&str, BTreeMap<u32, BTreeMap<&str, u64>>> = BTreeMap::new();
    for (key, hits) in results.code_coverage.values().flatten() {
        if let Some(point) = CodePoint::from_key(key).filter(|point| point.kind == "line") {
            let block = point.what.rsplit('.').next().unwrap_or(point.what);
            let sum = files.entry(point.file).or_default().entry(point.line).or_default().entry(block).or_default();
            *sum = sum.saturating_add(*hits);
        }
    }
    let mut text = String::new();
    for (file, lines) in files {
        text += &format!("TN:\nSF:{file}\n");
        for (line, blocks) in lines {
            text += &format!("DA:{line},{}\n", blocks.values().fold(0_u64, |sum, hits| sum.saturating_add(*hits)));
            for (branch, hits) in blocks.values().enumerate().filter(|_| blocks.len() > 1) {
                text += &format!("BRDA:{line},0,{branch},{hits}\n");
            }
        }
        text += "end_of_record\n";
    }
    text
}
