//! Line coverage in lcov's format, summed over every instance in every chip.

use crate::code_coverage::CodePoint;
use crate::regress::results::Results;
use std::collections::BTreeMap;
use std::path::Path;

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
        let (mut lines_hit, mut branches, mut branches_hit) = (0, 0, 0);
        for (line, blocks) in &lines {
            let total = blocks.values().fold(0_u64, |sum, hits| sum.saturating_add(*hits));
            text += &format!("DA:{line},{total}\n");
            lines_hit += usize::from(total > 0);
            for (branch, hits) in blocks.values().enumerate().filter(|_| blocks.len() > 1) {
                // A dash says that the choice was never made at all.
                text += &format!("BRDA:{line},0,{branch},{}\n", if total == 0 { "-".into() } else { hits.to_string() });
                (branches, branches_hit) = (branches + 1, branches_hit + usize::from(*hits > 0));
            }
        }
        text += &format!("BRF:{branches}\nBRH:{branches_hit}\nLF:{}\nLH:{lines_hit}\nend_of_record\n", lines.len());
    }
    text
}

/// Whether a file is in lcov's format and has a source that is not Verilog.
pub fn covers_software(path: &Path) -> bool {
    let text = path.is_file().then(|| std::fs::read_to_string(path).ok()).flatten().unwrap_or_default();
    let mut extensions = text.lines().filter_map(|line| Path::new(line.strip_prefix("SF:")?).extension()?.to_str());
    extensions.any(|extension| !["v", "vh", "sv", "svh"].contains(&extension))
}
