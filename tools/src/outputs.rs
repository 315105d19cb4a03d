//! Names the files that the tools write, and keeps them off the files that an effect reads.

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};
use ash_particles::Effect;

/// Adds an extension, unless the name already ends in it. Nothing else after a dot is taken for one, so `fire.v2`
/// keeps its `v2`.
pub fn ending_in(path: &Path, extension: &str) -> PathBuf {
    if has_extension(path, extension) { path.into() } else { path.with_added_extension(extension) }
}

pub fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|its| its.eq_ignore_ascii_case(extension))
}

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

#[test]
fn an_extension_is_added_once_and_other_dots_are_kept() {
    for (typed, expected) in
        [("mine", "mine.toml"), ("a.v2", "a.v2.toml"), ("A.TOML", "A.TOML"), ("a.b/c", "a.b/c.toml")]
    {
        assert_eq!(ending_in(Path::new(typed), "toml"), Path::new(expected));
    }
}
