//! Verilator's headers, read once for many models. That is half of a small model's time.

use std::fs;
use std::path::{Path, PathBuf};

/// For fewer models it costs more than it saves.
pub const FEWEST_USERS: usize = 6;

/// It only saves time, so its errors are ignored. Dropping it frees its 60 MB.
pub struct Precompiled(PathBuf);

impl Precompiled {
    /// For the units that `build` would compile, less their own folders of headers.
    pub fn new(build: &cc::Build, out: &Path, name: &str) -> Option<Self> {
        let (compiler, header) = (build.try_get_compiler().ok()?, Self(out.join(format!("vsys_{name}.h"))));
        fs::write(&header.0, "#include \"hooks.h\"\n#include \"instance.h\"\n").ok()?;
        let mut command = compiler.is_like_gnu().then(|| compiler.to_command())?;
        let made = command.args(["-x", "c++-header"]).arg(&header.0).arg("-o").arg(header.image()).output().ok()?;
        made.status.success().then_some(header)
    }

    fn image(&self) -> PathBuf {
        self.0.with_extension("h.gch")
    }

    pub fn add_to(&self, build: &mut cc::Build) {
        build.flag("-include").flag(&self.0);
    }
}

impl Drop for Precompiled {
    fn drop(&mut self) {
        let _ = fs::remove_file(self.image());
    }
}
