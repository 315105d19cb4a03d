use std::path::{Path, PathBuf};
use std::thread::JoinHandle;

use ash_particles::{Effect, EffectId, Particles, PreparedEffect, Result};

/// The files to watch: the effect's own, and its sprites, meshes, fields and GLSL.
pub fn watched(particles: &Particles, effect: EffectId, path: &Path) -> Result<Vec<PathBuf>> {
    Ok([vec![path.to_owned()], particles.effect(effect)?.files()].concat())
}

/// Call this when one of them has changed.
pub fn start_reload(particles: &Particles, path: PathBuf) -> JoinHandle<Result<PreparedEffect>> {
    let loader = particles.loader();
    std::thread::spawn(move || loader.prepare(&Effect::from_file(path)?))
}

/// Call this with what the thread returns. After an error, which names the file and the line, the old effect plays on.
pub fn finish_reload(
    particles: &mut Particles,
    effect: EffectId,
    loaded: Result<PreparedEffect>,
) -> Result<()> {
    particles.replace_prepared(effect, loaded?)
}
