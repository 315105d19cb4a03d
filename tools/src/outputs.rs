//! Keeps what the tools write off the files that an effect reads.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use ash_particles::Effect;

/// Whether both name one ordinary file that exists, by whatever links or spelling.
pub fn is_same_file(a: &Path, b: &Path) -> bool {
    a.is_file() && b.is_file() && same_file::is_same_file(a, b).unwrap_or(false)
}

/// Fails if writing `output` would destroy the effect's own file, or one that it names.
pub fn refuse_input(output: &Path, effect: &Effect, effect_file: Option<&Path>) -> Result<()> {
    let named: Vec<PathBuf> = effect.files();
    // Compiled GLSL lies beside its source.
    let compiled = named.iter().map(|file| file.with_added_extension("spirv"));
    let mut inputs = named.iter().cloned().chain(compiled).chain(effect_file.map(Path::to_owned));
    ensure!(
        !inputs.any(|input| is_same_file(&input, output)),
        "{} was not overwritten, because the effect is read from it: choose another name",
        output.display()
    );
    Ok(())
}
