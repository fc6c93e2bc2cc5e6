//! Joins the results of shards.

use super::junit::save_with_results;
use super::results::{Results, Shard, is_inside};
use anyhow::{Context, Result, bail, ensure};
use std::path::{Path, PathBuf};

/// Merges `dirs` into `out`, copying the files that their runs left.
pub fn merge(dirs: &[PathBuf], out: &Path) -> Result<Results> {
    let mut shards: Vec<(&Path, Results)> =
        dirs.iter().map(|dir| Ok((dir.as_path(), Results::load(dir)?))).collect::<Result<_>>()?;
    shards.sort_by_key(|(_, results)| results.shard.index);
    check_complete(&shards)?;
    std::fs::create_dir_all(out).with_context(|| format!("cannot create {}", out.display()))?;
    let target = out.canonicalize()?;
    if let Some((dir, _)) = shards.iter().find(|(dir, _)| dir.canonicalize().is_ok_and(|dir| dir == target)) {
        bail!("--out would overwrite the shard in {}; choose another folder", dir.display());
    }

    let mut merged = Results::new(shards[0].1.plan.clone(), Shard::WHOLE, Vec::new());
    for (dir, shard) in shards {
        for mut run in shard.runs {
            let mut copied = Vec::new();
            for file in std::mem::take(&mut run.files) {
                match copy(dir, out, &file) {
                    Ok(()) => copied.push(file),
                    Err(error) => run.warnings.push(format!("{error:#}")),
                }
            }
            run.files = copied;
            merged.runs.push(run);
        }
        shard.coverage.into_iter().for_each(|(chip, hits)| merged.add_coverage(&chip, hits, Default::default()));
        shard.code_coverage.into_iter().for_each(|(chip, hits)| merged.add_coverage(&chip, Default::default(), hits));
    }
    merged.runs.sort_by_key(|run| run.index);
    save_with_results(&merged, out)?;
    Ok(merged)
}

fn check_complete(shards: &[(&Path, Results)]) -> Result<()> {
    let (first_dir, first) = shards.first().context("no folder to merge")?;
    let count = first.shard.count;
    for (dir, results) in shards {
        ensure!(
            results.plan == first.plan && results.shard.count == count,
            "{} and {} are from different regressions: their scenarios, seeds or counts of shards differ",
            first_dir.display(),
            dir.display()
        );
        ensure!(
            (1..=count).contains(&results.shard.index),
            "{}: there is no shard {}/{count}",
            dir.display(),
            results.shard.index
        );
    }
    if let Some([(a, results), (b, _)]) = shards.windows(2).find(|pair| pair[0].1.shard == pair[1].1.shard) {
        bail!("shard {}/{count} is given twice: {} and {}", results.shard.index, a.display(), b.display());
    }
    let missing = (1..=count).filter(|index| shards.iter().all(|(_, results)| results.shard.index != *index));
    let missing: Vec<String> = missing.take(20).map(|index| format!("{index}/{count}")).collect();
    ensure!(missing.is_empty(), "missing shard {}", missing.join(", "));
    Ok(())
}

fn copy(from: &Path, to: &Path, file: &str) -> Result<()> {
    ensure!(is_inside(file), "{file} is outside {}", from.display());
    let (source, target) = (from.join(file), to.join(file));
    let copied = target.parent().map_or(Ok(()), std::fs::create_dir_all).and_then(|()| std::fs::copy(&source, &target));
    copied.map(drop).with_context(|| format!("cannot copy {}", source.display()))
}
