//! An effect's own functions, compiled; and the file in which they are saved.
//!
//! The file is little-endian: the eight bytes of [`MAGIC`], a 64-bit fingerprint of what was compiled, a
//! 64-bit fingerprint of the rest of the file, and then for each [`Hook`] a word count and that much SPIR-V.
//! It holds none of the library's shaders, so it stays good when they change.

use std::path::Path;

use super::Shader;
use super::check::check;
use super::interface::{Hook, HookModules, Interface};
use super::link::link;
use super::module::{Module, words};
use super::reads::{Needs, Reads, Resource};
use crate::effect::{Effect, Glsl};
use crate::hash::fingerprint;
use crate::{Error, Result};

const MAGIC: &[u8; 8] = b"ASHPFX01";

/// A fingerprint of one compiled function. Effects with the same code have the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct HookId(u64, Reads);

impl HookId {
    /// What a function reads. One that is not there reads nothing.
    pub fn reads(id: Option<Self>) -> Reads {
        id.map(|Self(_, reads)| reads).unwrap_or_default()
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Hooks(HookModules, [Needs; Hook::ALL.len()]);

impl Hooks {
    pub fn of(effect: &Effect) -> Result<Self> {
        let Some(glsl) = &effect.glsl else { return Ok(Self::default()) };
        let interface = Interface::of(effect);
        match glsl.compiled.as_deref().and_then(|bytes| Self::decode(bytes, glsl, &interface.signature())) {
            Some(saved) => Self::checked(saved)
                .map_err(|error| error.in_file(format!("{}.spirv", glsl.file.spelling()).as_ref())),
            None => {
                let file: &Path = glsl.file.origin().unwrap_or(glsl.file.spelling().as_ref());
                compile(glsl, &interface).and_then(Self::checked).map_err(|error| error.in_file(file))
            }
        }
    }

    fn checked(modules: HookModules) -> Result<Self> {
        let mut hooks = Self(modules, Default::default());
        for hook in Hook::ALL {
            if hooks.has(hook) {
                hooks.1[hook as usize] = check(&hooks.0[hook as usize], hook)?;
            }
        }
        Ok(hooks)
    }

    pub fn has(&self, hook: Hook) -> bool {
        !self.0[hook as usize].is_empty()
    }

    /// What any of the functions reads.
    pub fn all_reads(&self) -> Reads {
        self.1.iter().map(|needs| needs.reads).collect()
    }

    /// What the functions use of the host's descriptor set.
    pub fn resources(&self) -> impl Iterator<Item = Resource> {
        self.1.iter().flat_map(|needs| needs.resources.iter().copied())
    }

    /// Names the code of one function, if the effect has that function.
    pub fn id(&self, hook: Hook) -> Option<HookId> {
        let code: &[u8] = bytemuck::cast_slice(&self.0[hook as usize]);
        self.has(hook)
            .then(|| HookId(fingerprint([hook.name().as_bytes(), code]), self.1[hook as usize].reads))
    }

    /// One of the library's shaders, with the effect's code in it for each of the functions that it calls.
    pub fn link(&self, shader: Shader) -> Result<Module> {
        let mut present = Hook::called_by(shader).iter().filter(|&&hook| self.has(hook));
        let linked = present
            .try_fold(words(shader.bytes()), |code, &hook| link(&code, &self.0[hook as usize], hook))?;
        Module::parse(&linked)
    }

    fn encode(&self, glsl: &Glsl, signature: &str) -> Vec<u8> {
        let words = self
            .0
            .iter()
            .flat_map(|module| std::iter::once(module.len() as u32).chain(module.iter().copied()));
        let body: Vec<u8> = words.flat_map(u32::to_le_bytes).collect();
        [&header(glsl, signature, &body)[..], &body].concat()
    }

    /// `None` if the bytes are damaged, or were compiled from other code.
    fn decode(bytes: &[u8], glsl: &Glsl, signature: &str) -> Option<HookModules> {
        let (found, body) = bytes.split_at_checked(24)?;
        let mut words = (found == header(glsl, signature, body)).then(|| words(body))?.into_iter();
        Some(Hook::ALL.map(|_| {
            let length = words.next().unwrap_or(0);
            words.by_ref().take(length as usize).collect()
        }))
    }
}

fn header(glsl: &Glsl, signature: &str, body: &[u8]) -> Vec<u8> {
    let included = glsl.includes.iter().flat_map(|(path, source)| [path.as_bytes(), source.as_bytes()]);
    let source = fingerprint([signature.as_bytes(), glsl.source.as_bytes()].into_iter().chain(included));
    [*MAGIC, source.to_le_bytes(), fingerprint([body]).to_le_bytes()].concat()
}

#[cfg(feature = "shaderc")]
use super::compile::compile;

#[cfg(not(feature = "shaderc"))]
fn compile(glsl: &Glsl, _: &Interface) -> Result<HookModules> {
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
        let (hooks, signature) = (Hooks::of(self)?, Interface::of(self).signature());
        if let Some(glsl) = &mut self.glsl {
            glsl.compiled = Some(hooks.encode(glsl, &signature).into());
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::{Effect, Hook, Hooks, Interface, Result};
    use crate::effect::feature::Feature;
    use crate::hash::derive;
    use crate::shaders::{Constants, Shader, specialize};

    #[test]
    fn saved_code_with_a_true_checksum_is_checked_too_and_never_panics() -> Result<()> {
        let mut effect = Effect::shipped("portal")?;
        let (whole, signature, mut refused) = (Hooks::of(&effect)?, Interface::of(&effect).signature(), 0);
        for case in 0..300 {
            let mut damaged = whole.clone();
            let code = &mut damaged.0[Hook::Update as usize];
            let place = derive(case, 0) as usize % code.len();
            code[place] ^= 1 << (derive(case, 1) % 32);
            effect
                .glsl
                .iter_mut()
                .for_each(|glsl| glsl.compiled = Some(damaged.encode(glsl, &signature).into()));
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
