//! Opens and saves an effect with the files that it names.

use std::path::Path;

use super::assets::unreadable;
use super::edit;
use super::parse::{self, parse};
use crate::asset::{Files, Reference, Resolver, Text, folder_of, with_suffix, write_atomically};
use crate::effect::validate::Violation;
use crate::effect::{Effect, Glsl, Warning};
use crate::{Error, Result};

const MAX_COMPILED_BYTES: u64 = 64 << 20;
/// A damaged file is read again for each key that names it, so this bounds the time that is spent on such files.
const MAX_FAULTS_IN_REPAIR: usize = 64;

impl Effect {
    /// Reads an effect file, and the sprites, meshes, fields and GLSL that it names relative to itself.
    ///
    /// # Errors
    /// Names the file and the line at fault.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        Self::read(Files::Disk, path.as_ref(), 0).map(|(effect, _)| effect)
    }

    /// Reads an effect file even if some of its sprites, meshes or fields cannot be read, so that an editor can open it
    /// for repair. It returns the effect, and one error for each key whose file is missing or damaged. The effect cannot
    /// be loaded until those keys are changed.
    ///
    /// # Errors
    /// The effect file itself, or its GLSL, cannot be read or is not valid; its assets exceed a limit; or more than 64
    /// of them cannot be read.
    pub fn from_file_for_repair(path: impl AsRef<Path>) -> Result<(Self, Vec<Error>)> {
        Self::read(Files::Disk, path.as_ref(), MAX_FAULTS_IN_REPAIR)
    }

    /// Reads an effect file through the host's resolver, and likewise all the files that it
    /// names relative to itself.
    ///
    /// # Errors
    /// Names the file and the line at fault.
    pub fn from_resolver(name: &str, resolver: &dyn Resolver) -> Result<Self> {
        let files = Files::Host(resolver);
        Self::read(files, &files.canonical(Path::new(&name.replace('\\', "/"))), 0).map(|(effect, _)| effect)
    }

    /// Reads the text of an effect file. Files that it names are relative to the working directory.
    ///
    /// # Errors
    /// Names the line at fault.
    pub fn from_toml(text: &str) -> Result<Self> {
        Self::from_text(Files::Disk, text.trim_start_matches('\u{feff}'), Path::new("."), 0)
            .map(|(effect, _)| effect)
    }

    /// The text of an effect file, without the keys that have their default values.
    ///
    /// # Errors
    /// The effect is not valid, or has a sprite, a mesh or a field from memory, which a file cannot name.
    pub fn to_toml(&self) -> Result<String> {
        self.validate()?;
        edit::write(&self.spelt_from(None)?, None)
    }

    /// Writes the effect to a file, atomically. A file that is there keeps its comments, order and encoding.
    ///
    /// Paths to other files are made relative to the new file. GLSL from memory is written beside it,
    /// and so is the result of [`compile`](Self::compile).
    ///
    /// # Errors
    /// As [`to_toml`](Self::to_toml); or the file cannot be written, or is there and is not a valid effect.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.validate()?;
        let effect = self.spelt_from(Some(folder_of(path)))?;

        let mut text = if path.exists() { Text::read(Files::Disk, path)? } else { Text::default() };
        let previous = Some(text.content.as_str()).filter(|content| !content.trim().is_empty());
        text.content = edit::write(&effect, previous).map_err(|error| error.in_file(path))?;
        effect.glsl.as_ref().map_or(Ok(()), |glsl| glsl.save(folder_of(path)))?;
        write_atomically(path, &text.encode())
    }

    fn read(files: Files, path: &Path, tolerated: usize) -> Result<(Self, Vec<Error>)> {
        let read = || Self::from_text(files, &Text::read(files, path)?.content, folder_of(path), tolerated);
        let (effect, faults) = read().map_err(|error| error.in_file(path))?;
        Ok((effect, faults.into_iter().map(|fault| fault.in_file(path)).collect()))
    }

    /// Returns the effect, with an error for each asset that could not be read. More than `tolerated` of those fail it.
    fn from_text(files: Files, text: &str, folder: &Path, tolerated: usize) -> Result<(Self, Vec<Error>)> {
        let mut effect = parse(text)?;
        let located = |effect: &Self, violation: Violation| Error::Effect {
            file: None,
            line: parse::locate(text, &violation.path),
            message: violation.describe(effect),
        };
        // The limits on lists come first, so that no file is opened for an effect that is past them.
        effect.check().map_err(|violation| located(&effect, violation))?;
        let faults =
            effect.read_assets(files, folder, tolerated).map_err(|violation| located(&effect, violation))?;
        effect.read_glsl(files, folder).map_err(|violation| located(&effect, violation))?;
        if faults.is_empty() {
            effect
                .check()
                .and_then(|()| effect.check_assets())
                .map_err(|violation| located(&effect, violation))?;
        }
        let faults = faults.into_iter().map(|violation| located(&effect, violation)).collect();
        Ok((effect, faults))
    }

    fn read_glsl(&mut self, files: Files, folder: &Path) -> Result<(), Violation> {
        let Some(glsl) = &mut self.glsl else { return Ok(()) };
        let path = glsl.file.resolve(files, folder);
        glsl.read(files, &path).map_err(|error| unreadable(files, "glsl.file", &error))
    }
}

impl Warning {
    /// The line that it is about, counted from 1, in the file that its effect was read from.
    pub fn line_in(&self, file: impl AsRef<Path>) -> Option<usize> {
        let text = Text::read(Files::Disk, file.as_ref()).ok()?.content;
        let kinds = parse(&text).ok()?.kinds;
        let index = kinds.iter().position(|kind| Some(&kind.name) == self.kind.as_ref());
        let kind = index.into_iter().flat_map(|index| ["kind".into(), index.to_string()]);
        parse::locate(&text, &kind.chain(self.key.split('.').map(String::from)).collect::<Vec<_>>())
    }
}

impl Glsl {
    /// Code from a file.
    ///
    /// # Errors
    /// The file cannot be read, or is too large.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        let mut glsl = Self { file: Reference::at(path.as_ref()), ..Self::new("", "") };
        glsl.read(Files::Disk, path.as_ref())?;
        Ok(glsl)
    }

    fn read(&mut self, files: Files, path: &Path) -> Result<()> {
        self.source = Text::read(files, path)?.content.into();
        self.compiled =
            files.read_optional(&with_suffix(path, ".spirv"), MAX_COMPILED_BYTES)?.map(Into::into);
        Ok(())
    }

    fn save(&self, folder: &Path) -> Result<()> {
        let path = self.file.clone().resolve(Files::Disk, folder);
        if !path.exists() {
            write_atomically(&path, self.source.as_bytes())?;
        } else if self.file.origin().is_none() && *Text::read(Files::Disk, &path)?.content != *self.source {
            return Err(
                Error::effect("holds other GLSL than the effect's, and was not overwritten").in_file(&path)
            );
        }
        self.compiled
            .as_ref()
            .map_or(Ok(()), |compiled| write_atomically(&with_suffix(&path, ".spirv"), compiled))
    }
}
