//! All that loading an effect file does short of the GPU, with every error that it meets.

use std::path::Path;

use crate::asset::Files;
use crate::draw::check_sprites;
use crate::effect::Kind;
use crate::effect::baked::{BakeCache, Baked};
use crate::effect::file::draft::{Draft, Patience, in_file};
use crate::effect::validate::Violation;
use crate::shaders::Hooks;
use crate::{Effect, Error};

impl Effect {
    /// Reads an effect file, and does all that loading it would do short of the GPU: it bakes its meshes, measures its sprites
    /// and compiles its GLSL. An effect that passes can fail to load only for lack of room on the device.
    ///
    /// # Errors
    /// Every fault that it finds, each with its file, line and key. It gives up at text that is not TOML, at a list that is too
    /// long, and after 64 unknown keys or unreadable files.
    pub fn check_file(path: impl AsRef<Path>) -> Result<Self, Vec<Error>> {
        let mut draft = Draft::read(Files::Disk, path.as_ref(), Patience::All)?;
        bake_faults(&draft).into_iter().for_each(|violation| draft.add(violation));
        let can_compile = draft.is_sound(&["glsl"]) && draft.is_sound(&["parameters"]);
        let compiler_error = can_compile.then(|| Hooks::of(&draft.effect).err()).flatten();

        let (effect, mut errors) = draft.finish();
        errors.sort_by_key(|error| if let Error::Effect { line, .. } = error { *line } else { None });
        errors.extend(compiler_error);
        if errors.is_empty() { Ok(effect) } else { Err(in_file(errors, path.as_ref())) }
    }
}

/// What cannot be baked or does not fit, among the kinds that break no rule.
fn bake_faults(draft: &Draft) -> Vec<Violation> {
    let (mut baked, cache) = (Baked::default(), BakeCache::default());
    let (mut faults, mut fitting) = (Vec::new(), Vec::<Kind>::new());
    for (index, kind) in draft.effect.kinds.iter().enumerate() {
        if !draft.is_sound(&["kind", &index.to_string()]) {
            continue;
        }
        let mut failures = baked.add_kind(&draft.effect, kind, &cache);
        fitting.push(kind.clone());
        if let Err(error) = check_sprites(&draft.effect, &fitting) {
            failures.push(("look.sprites".into(), error));
            fitting.pop();
        }
        let violation = |(path, error)| {
            Violation::at(&format!("kind.{index}.{path}"), format!("cannot be used: {error}"))
        };
        faults.extend(failures.into_iter().map(violation));
    }
    faults
}
