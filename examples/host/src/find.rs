//! Finding an effect by its name.

use std::path::Path;

use anyhow::Result;
use ash_particles::Effect;

/// A shipped effect by its name, or else a file. Its warnings go to standard error.
pub fn find_effect(name: &str) -> Result<Effect> {
    let effect = effect_path(name).map_or_else(|| Effect::shipped(name), Effect::from_file)?;
    effect
        .warnings()
        .iter()
        .for_each(|warning| crate::print_diagnostic(format_args!("warning: {name}: {warning}")));
    Ok(effect)
}

/// The name as a path, unless it is meant for a shipped effect.
pub fn effect_path(name: &str) -> Option<&Path> {
    let is_shipped = Effect::shipped_names().any(|shipped| shipped.eq_ignore_ascii_case(name));
    Some(Path::new(name)).filter(|path| !is_shipped && (name.contains(['.', '/', '\\']) || path.exists()))
}
