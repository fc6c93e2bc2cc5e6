//! Joins the results of shards.

use super::entry::file_stem;
use super::junit::save_with_results;
use super::results::{Results, Run, Shard, is_inside};
use crate::output::streams::{mark_loss, note};
use crate::output::{Draft, OutFolder, is_lost_file, lost_file};
use crate::paths::folder_of;
use anyhow::{Context, Result, anyhow, bail, ensure};
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

/// All the shards of one regression, each with its folder.
pub struct Shards<'a>(Vec<(&'a Path, Results)>);

impl<'a> Shards<'a> {
    pub fn load(dirs: &'a [PathBuf], out: &Path) -> Result<Self> {
        let mut shards: Vec<(&Path, Results)> =
            dirs.iter().map(|dir| Ok((dir.as_path(), Results::load(dir)?))).collect::<Result<_>>()?;
        shards.sort_by_key(|(_, results)| results.shard.index);
        check_complete(&shards)?;
        let target = out.canonicalize().ok();
        if let Some(dir) = dirs.iter().find(|dir| target.is_some() && dir.canonicalize().ok() == target) {
            bail!("--out would overwrite the shard in {}; choose another folder", dir.display());
        }
        Ok(Self(shards))
    }

    /// Merges them into `out`, copying the files that their runs left.
    pub fn merge(self, out: &OutFolder) -> Result<Results> {
        let runs = self.0.iter().flat_map(|(_, shard)| &shard.runs);
        out.clear_scenarios(runs.map(|run| (run.chip.as_str(), run.scenario.as_str())))?;
        let mut merged = Results::new(self.0[0].1.plan.clone(), Shard::WHOLE, Vec::new());
        (merged.plusargs, merged.explore_s) = (self.0[0].1.plusargs.clone(), self.0[0].1.explore_s);
        for (dir, shard) in self.0 {
            merged.runs.extend(shard.runs.into_iter().map(|run| with_files_copied(run, dir, out.path())));
            for (chip, hits) in shard.coverage {
                merged.add_coverage(&chip, hits, Default::default());
            }
            for (chip, hits) in shard.code_coverage {
                merged.add_coverage(&chip, Default::default(), hits);
            }
        }
        merged.runs.sort_by_key(|run| run.index);
        save_with_results(&merged, out.path())?;
        Ok(merged)
    }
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
            results.plusargs == first.plusargs,
            "{} and {} are from different regressions: their plusargs differ",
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

fn with_files_copied(mut run: Run, from: &Path, to: &Path) -> Run {
    let stem = file_stem(to, &run.chip, &run.scenario, run.seed);
    for file in std::mem::take(&mut run.files) {
        match copy(from, to, &file, &stem).map_err(|error| format!("{error:#}")) {
            Ok(()) => run.files.push(file),
            Err(warning) => {
                note(format_args!("warning: {warning}"));
                if is_lost_file(&warning) {
                    mark_loss();
                }
                run.warnings.push(warning);
            }
        }
    }
    run
}

fn copy(from: &Path, to: &Path, file: &str, stem: &Path) -> Result<()> {
    ensure!(is_inside(file), "{file} is outside {}", from.display());
    let (source, target) = (from.join(file), to.join(file));
    let mut original = File::open(&source).with_context(|| format!("cannot copy {}", source.display()))?;
    let mut write = || {
        std::fs::create_dir_all(folder_of(&target))?;
        let mut draft = match target.to_string_lossy().strip_prefix(&*stem.to_string_lossy()) {
            Some(suffix) => Draft::of_run(stem, suffix)?,
            None => Draft::new(&target)?,
        };
        io::copy(&mut original, &mut draft)?;
        draft.finish()
    };
    write().map(drop).map_err(|error| anyhow!(lost_file(target.display(), error)))
}
