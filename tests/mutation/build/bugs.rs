//! Applies each patch of a folder to a copy of the RTL.

use anyhow::{Context, Result, ensure};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use verilator_sys::Verilate;

/// One chip with one patch.
pub struct Planted {
    pub bug: String,
    pub chip: String,
    /// Of its top in the build.
    pub name: String,
    pub verilate: Verilate,
}

fn stem(path: &Path) -> Result<&str> {
    path.file_stem().and_then(|stem| stem.to_str()).with_context(|| format!("{} has no name", path.display()))
}

/// A patch whose name starts with a chip's is tried on that chip, and any other on each chip that it changes.
pub fn plant(root: &Path, lists: &[PathBuf], patch: &Path, out: &Path) -> Result<Vec<Planted>> {
    let (bug, dir) = (stem(patch)?, out.join("bugs").join(stem(patch)?));
    if dir.exists() {
        // A file that the patch adds must not be there already.
        fs::remove_dir_all(&dir)?;
    }
    for list in lists {
        for file in fs::read_to_string(list)?.lines().map(Path::new).chain([list.strip_prefix(root)?]) {
            fs::create_dir_all(dir.join(file).parent().unwrap_or(&dir))?;
            fs::copy(root.join(file), dir.join(file))?;
        }
    }
    let output = Command::new("patch").args(["-p1", "--force", "--input"]).arg(patch).current_dir(&dir).output();
    let output = output.context("cannot run patch")?;
    let said = String::from_utf8_lossy(&output.stdout) + String::from_utf8_lossy(&output.stderr);
    ensure!(output.status.success(), "{} does not fit the RTL:\n{said}", patch.display());

    let mut chips = Vec::new();
    for list in lists {
        let patched = fs::read_to_string(dir.join(list.strip_prefix(root)?))?;
        chips.push((stem(list)?, patched.lines().map(String::from).collect::<Vec<_>>()));
    }
    let is_for_one = chips.iter().any(|(chip, _)| bug.starts_with(chip));
    let is_changed = |file: &String| fs::read(root.join(file)).ok() != fs::read(dir.join(file)).ok();
    chips.retain(|(chip, files)| (!is_for_one || bug.starts_with(chip)) && files.iter().any(is_changed));
    ensure!(!chips.is_empty(), "{} changes no chip that its name allows", patch.display());
    let build = |design: &str, top: Verilate, files: &[String]| {
        let name = format!("{design}_with_{}", bug.replace(|c: char| !c.is_ascii_alphanumeric(), "_"));
        let top = top.named(&name).arg("-Wno-fatal").untraced();
        let verilate = files.iter().map(|file| dir.join(file)).fold(top, Verilate::file);
        Planted { bug: bug.into(), chip: design.into(), name, verilate }
    };
    let mut planted = Vec::new();
    for (chip, files) in &chips {
        planted.push(build(chip, Verilate::new(chip), files));
        let has_vertical_timers =
            |file: &String| fs::read_to_string(root.join(file)).is_ok_and(|text| text.contains("SpeedUp"));
        if files.iter().any(|file| is_changed(file) && has_vertical_timers(file)) {
            // As the project's own build script makes it.
            planted.push(build("lm1229_brisk", Verilate::new(chip).parameter("VerticalSpeedUp", 128), files));
        }
    }
    Ok(planted)
}
