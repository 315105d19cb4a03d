//! An effect's own functions, compiled; and the file in which they are saved.
//!
//! The file is little-endian: the eight bytes of [`MAGIC`], a 64-bit fingerprint of what was compiled, a
//! 64-bit fingerprint of the rest of the file, and then for each [`Hook`] a word count and that much SPIR-V.
//! It holds none of the library's shaders, so it stays good when they change.

use super::Shader;
use super::check::check;
use super::interface::{Hook, HookModules, parameter_members};
use super::link::link;
use super::module::{Module, words};
use crate::effect::{Effect, Glsl};
use crate::hash::fingerprint;
use crate::{Error, Result};

const MAGIC: &[u8; 8] = b"ASHPFX01";

/// A fingerprint of one compiled function. Effects with the same code have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HookId(u64);

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hooks(HookModules);

impl Hooks {
    pub fn of(effect: &Effect) -> Result<Self> {
        let Some(glsl) = &effect.glsl else { return Ok(Self::default()) };
        let members = parameter_members(effect);
        let saved = glsl.compiled.as_deref().and_then(|bytes| Self::decode(bytes, glsl, &members));
        let Some(saved) = saved else { return compile(glsl, &members).map(Self) };
        let mut present = Hook::ALL.into_iter().filter(|&hook| saved.has(hook));
        let checked = present.try_for_each(|hook| check(&saved.0[hook as usize], hook));
        checked
            .map_err(|error| error.in_file(format!("{}.spirv", glsl.file.spelling()).as_ref()))
            .map(|()| saved)
    }

    pub fn has(&self, hook: Hook) -> bool {
        !self.0[hook as usize].is_empty()
    }

    /// Names the code of one function, if the effect has that function.
    pub fn id(&self, hook: Hook) -> Option<HookId> {
        let code: &[u8] = bytemuck::cast_slice(&self.0[hook as usize]);
        self.has(hook).then(|| HookId(fingerprint([hook.name().as_bytes(), code])))
    }

    /// One of the library's shaders, with the effect's code in it for each of the functions that it calls.
    pub fn link(&self, shader: Shader) -> Result<Module> {
        let mut present = Hook::called_by(shader).iter().filter(|&&hook| self.has(hook));
        let linked = present
            .try_fold(words(shader.bytes()), |code, &hook| link(&code, &self.0[hook as usize], hook))?;
        Module::parse(&linked)
    }

    fn encode(&self, glsl: &Glsl, members: &str) -> Vec<u8> {
        let words = self
            .0
            .iter()
            .flat_map(|module| std::iter::once(module.len() as u32).chain(module.iter().copied()));
        let body: Vec<u8> = words.flat_map(u32::to_le_bytes).collect();
        [&header(glsl, members, &body)[..], &body].concat()
    }

    /// `None` if the bytes are damaged, or were compiled from other code.
    fn decode(bytes: &[u8], glsl: &Glsl, members: &str) -> Option<Self> {
        let (found, body) = bytes.split_at_checked(24)?;
        let mut words = (found == header(glsl, members, body)).then(|| words(body))?.into_iter();
        Some(Self(Hook::ALL.map(|_| {
            let length = words.next().unwrap_or(0);
            words.by_ref().take(length as usize).collect()
        })))
    }
}

fn header(glsl: &Glsl, members: &str, body: &[u8]) -> Vec<u8> {
    let source = fingerprint([members.as_bytes(), glsl.source.as_bytes()]);
    [*MAGIC, source.to_le_bytes(), fingerprint([body]).to_le_bytes()].concat()
}

#[cfg(feature = "shaderc")]
use super::compile::compile;

#[cfg(not(feature = "shaderc"))]
fn compile(glsl: &Glsl, _: &str) -> Result<HookModules> {
    let name = glsl.file.spelling();
    let state = if glsl.compiled.is_some() { "is out of date or damaged" } else { "is missing" };
    Err(Error::Unsupported(format!(
        "{name}.spirv {state}, and compiling {name} needs the `shaderc` feature of ash-particles"
    )))
}

impl Effect {
    /// Compiles the effect's own GLSL, if it has any that is not compiled yet.
    ///
    /// [`save`](Self::save) then writes the result beside the GLSL, with `.spirv` added to its name. A build
    /// without the `shaderc` feature can load the effect from those files.
    ///
    /// # Errors
    /// Names the file and the line at fault, or says that the `shaderc` feature is needed.
    pub fn compile(&mut self) -> Result<(), Error> {
        self.validate()?;
        let (hooks, members) = (Hooks::of(self)?, parameter_members(self));
        if let Some(glsl) = &mut self.glsl {
            glsl.compiled = Some(hooks.encode(glsl, &members).into());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{Effect, Hook, Hooks, Result, parameter_members};
    use crate::effect::feature::Feature;
    use crate::hash::derive;
    use crate::shaders::{Constants, Shader, specialize};

    #[test]
    fn saved_code_with_a_true_checksum_is_checked_too_and_never_panics() -> Result<()> {
        let mut effect = Effect::shipped("portal")?;
        let (whole, members, mut refused) = (Hooks::of(&effect)?, parameter_members(&effect), 0);
        for case in 0..300 {
            let mut damaged = whole.clone();
            let code = &mut damaged.0[Hook::Update as usize];
            let place = derive(case, 0) as usize % code.len();
            code[place] ^= 1 << (derive(case, 1) % 32);
            effect
                .glsl
                .iter_mut()
                .for_each(|glsl| glsl.compiled = Some(damaged.encode(glsl, &members).into()));
            refused += u32::from(
                Hooks::of(&effect)
                    .and_then(|hooks| hooks.link(Shader::StepCompute))
                    .map(|module| {
                        specialize(
                            &module,
                            &Constants {
                                features: Feature::ALL.iter().copied().collect(),
                                ..Constants::NONE
                            }
                            .by_id(),
                        )
                        .words()
                    })
                    .is_err(),
            );
        }
        assert!(refused > 200, "{refused}");
        Ok(())
    }
}
