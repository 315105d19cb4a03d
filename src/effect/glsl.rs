//! An effect's own shader code, as text. `crate::shaders` compiles it.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::keys::{Sort, opaque};
use super::{Parameter, Sprite};
use crate::asset::{Files, Reference, folder_of, without_detours};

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
    /// Pictures that the code samples by name.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub textures: BTreeMap<String, Sprite>,
    #[serde(skip)]
    pub(crate) source: Arc<str>,
    /// The text of each file that the code includes, by its path from the code's own folder.
    #[serde(skip)]
    pub(crate) includes: BTreeMap<String, Arc<str>>,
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
            textures: BTreeMap::new(),
            source: source.into(),
            includes: BTreeMap::new(),
            compiled: None,
        }
    }

    /// With the text of a file that the code may `#include`. `path` leads there from the code's own folder.
    #[must_use]
    pub fn with_include(mut self, path: &str, source: &str) -> Self {
        self.includes.insert(Self::included_path("", path), source.into());
        self
    }

    /// The code.
    pub fn source(&self) -> &str {
        &self.source
    }

    /// The key in `includes` of the file that an `#include` spells. `includer` is the key of the file that has that line, and is
    /// empty for the code itself.
    pub(crate) fn included_path(includer: &str, spelling: &str) -> String {
        let folder: &Path = Path::new(includer).parent().unwrap_or(Path::new(""));
        without_detours(&folder.join(spelling.replace('\\', "/"))).to_string_lossy().replace('\\', "/")
    }

    /// The files on disk that it was read from.
    pub(super) fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.file.origin().into_iter().flat_map(|own| {
            let included = self.includes.keys().map(|path| Files::Disk.canonical(&folder_of(own).join(path)));
            [own.to_owned()].into_iter().chain(included)
        })
    }
}

opaque! {
    Glsl: Sort::Opaque("Glsl"), Self::deserialize;
}

impl PartialEq for Glsl {
    fn eq(&self, other: &Self) -> bool {
        (&self.source, &self.includes, &self.parameters, &self.textures)
            == (&other.source, &other.includes, &other.parameters, &other.textures)
    }
}
