//! Reads and saves an effect's own GLSL, with the files that it includes and its compiled form.

use std::io::ErrorKind;
use std::path::Path;

use crate::asset::{Files, Reference, Text, folder_of, with_suffix, write_atomically};
use crate::effect::Glsl;
use crate::error::within_limit;
use crate::{Error, Result};

const MAX_COMPILED_BYTES: u64 = 64 << 20;
const MAX_INCLUDES: u64 = 64;

impl Glsl {
    /// Code from a file, with the files that it includes.
    ///
    /// # Errors
    /// A file cannot be read, or is too large.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let mut glsl = Self { file: Reference::at(path.as_ref()), ..Self::new("", "") };
        glsl.read(Files::Disk, path.as_ref())?;
        Ok(glsl)
    }

    pub(super) fn read(&mut self, files: Files, path: &Path) -> Result<()> {
        self.source = Text::read(files, path)?.content.into();
        self.compiled =
            files.read_optional(&with_suffix(path, ".spirv"), MAX_COMPILED_BYTES)?.map(Into::into);
        self.read_includes(files, folder_of(path))
    }

    /// A file that is not there is passed over, since an `#if` or a comment may rule its line out. If not, the compiler reports it.
    fn read_includes(&mut self, files: Files, folder: &Path) -> Result<()> {
        let mut wanted: Vec<String> = included_by("", &self.source).collect();
        while let Some(path) = wanted.pop() {
            if self.includes.contains_key(&path) {
                continue;
            }
            let text: String = match Text::read(files, &files.canonical(&folder.join(&path))) {
                Err(Error::Io { cause, .. }) if cause.kind() == ErrorKind::NotFound => continue,
                text => text?.content,
            };
            wanted.extend(included_by(&path, &text));
            self.includes.insert(path, text.into());
            within_limit("files that the GLSL includes", self.includes.len() as u64, MAX_INCLUDES)?;
        }
        Ok(())
    }

    pub(super) fn save(&self, folder: &Path) -> Result<()> {
        let path = self.file.clone().resolve(Files::Disk, folder);
        let included = self.includes.iter().map(|(name, source)| (folder_of(&path).join(name), source));
        let all = Vec::from_iter([(path.clone(), &self.source)].into_iter().chain(included));
        for (path, source) in all.iter().filter(|(path, _)| self.file.origin().is_none() && path.exists()) {
            if *Text::read(Files::Disk, path)?.content != ***source {
                return Err(Error::effect("holds other GLSL than the effect's, and was not overwritten")
                    .in_file(path));
            }
        }
        for (number, (path, source)) in all.iter().enumerate().filter(|(_, (path, _))| !path.exists()) {
            if number > 0 {
                std::fs::create_dir_all(folder_of(path)).map_err(Error::io(path))?;
            }
            write_atomically(path, source.as_bytes())?;
        }
        self.compiled
            .as_ref()
            .map_or(Ok(()), |compiled| write_atomically(&with_suffix(&path, ".spirv"), compiled))
    }
}

/// The paths that the `#include` lines of a file lead to. `includer` is as [`Glsl::included_path`] takes it.
fn included_by(includer: &str, source: &str) -> impl Iterator<Item = String> {
    source.lines().filter_map(move |line| {
        let spelt: &str =
            line.trim_start().strip_prefix('#')?.trim_start().strip_prefix("include")?.trim_start();
        let (spelling, _) = spelt.strip_prefix(['"', '<'])?.split_once(['"', '>'])?;
        Some(Glsl::included_path(includer, spelling))
    })
}
