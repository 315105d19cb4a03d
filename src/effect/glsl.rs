//! An effect's own shader code, as text. `crate::shaders` compiles it.

use std::collections::BTreeMap;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::Parameter;
use super::keys::{Sort, opaque};
use crate::asset::Reference;

/// GLSL functions that change how an effect's particles are born, move and look.
///
/// `docs/custom-glsl.md` says what they can do. They are compiled when the effect is loaded, which needs
/// the `shaderc` feature, unless [`Effect::compile`](super::Effect::compile) has done so before.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Glsl {
    /// The path of the code.
    pub(crate) file: Reference,
    /// Values that the code reads by name. Changing one needs no compilation.
    #[serde(default)]
    pub parameters: BTreeMap<String, Parameter>,
    #[serde(skip)]
    pub(crate) source: Arc<str>,
    /// What compiling left, which may be out of date.
    #[serde(skip)]
    pub(crate) compiled: Option<Arc<[u8]>>,
}

impl Glsl {
    /// Code from memory. `file_name` appears in errors, and is where saving the effect puts the code.
    pub fn new(file_name: &str, source: &str) -> Self {
        Self {
            file: Reference::new(file_name),
            parameters: BTreeMap::new(),
            source: source.into(),
            compiled: None,
        }
    }

    /// The code.
    pub fn source(&self) -> &str {
        &self.source
    }
}

opaque! {
    Glsl: Sort::Opaque("Glsl"), Self::deserialize;
}

impl PartialEq for Glsl {
    fn eq(&self, other: &Self) -> bool {
        self.source == other.source && self.parameters == other.parameters
    }
}
