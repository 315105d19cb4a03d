//! Opens and saves an effect with the files that it names.

use std::path::Path;

use super::draft::{Draft, Patience, in_file};
use super::edit;
use super::parse::{self, parse};
use crate::asset::{Files, Resolver, Text, folder_of, write_atomically};
use crate::effect::{Effect, Warning};
use crate::{Error, Result};

impl Effect {
    /// Reads an effect file, and the sprites, meshes, fields and GLSL that it names relative to itself.
    ///
    /// # Errors
    /// Names the file and the line at fault.
    pub fn from_file(path: impl AsRef<Path>) -> Result<Self> {
        whole(Draft::read(Files::Disk, path.as_ref(), Patience::None))
    }

    /// Reads an effect file even if some of its sprites, meshes or fields cannot be read, so that an editor can open it
    /// for repair. It returns the effect, and one error for each key whose file is missing or damaged. The effect cannot
    /// be loaded until those keys are changed.
    ///
    /// # Errors
    /// The effect file itself, or its GLSL, cannot be read or is not valid; its assets exceed a limit; or more than 64
    /// of them cannot be read.
    pub fn from_file_for_repair(path: impl AsRef<Path>) -> Result<(Self, Vec<Error>)> {
        let draft = Draft::read(Files::Disk, path.as_ref(), Patience::Assets);
        let (effect, faults) = draft.map_err(|mut errors| errors.remove(errors.len() - 1))?.finish();
        Ok((effect, in_file(faults, path.as_ref())))
    }

    /// Reads an effect file through the host's resolver, and likewise all the files that it
    /// names relative to itself.
    ///
    /// # Errors
    /// Names the file and the line at fault.
    pub fn from_resolver(name: &str, resolver: &dyn Resolver) -> Result<Self> {
        let files = Files::Host(resolver);
        whole(Draft::read(files, &files.canonical(Path::new(&name.replace('\\', "/"))), Patience::None))
    }

    /// Reads the text of an effect file. Files that it names are relative to the working directory.
    ///
    /// # Errors
    /// Names the line at fault.
    pub fn from_toml(text: &str) -> Result<Self> {
        let text = text.trim_start_matches('\u{feff}').to_owned();
        whole(Draft::of_text(Files::Disk, text, Path::new("."), Patience::None))
    }

    /// The text of an effect file, without the keys that have their default values.
    ///
    /// # Errors
    /// The effect is not valid, or has a sprite, a mesh or a field from memory, which a file cannot name.
    pub fn to_toml(&self) -> Result<String> {
        self.validate()?;
        edit::write(&self.spelt_from(None)?, None)
    }

    /// Writes the effect to a file, atomically. A file that is there keeps its comments, order and encoding, though
    /// dotted keys of one table that lay apart are brought together.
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
}

/// The effect of a draft that has no faults, or else the first of those.
fn whole(draft: Result<Draft, Vec<Error>>) -> Result<Effect> {
    draft.map(|draft| draft.effect).map_err(|mut errors| errors.remove(0))
}

impl Warning {
    /// The line that it is about, counted from 1, in the file that its effect was read from.
    pub fn line_in(&self, file: impl AsRef<Path>) -> Option<usize> {
        let text = Text::read(Files::Disk, file.as_ref()).ok()?.content;
        let kinds = parse(&text).ok()?.kinds;
        let index = kinds.iter().position(|kind| Some(&kind.name) == self.kind.as_ref());
        let kind = index.into_iter().flat_map(|index| ["kind".into(), index.to_string()]);
        let path = Vec::from_iter(kind.chain(self.key.split('.').map(String::from)));
        parse::locate(&text, &[&path]).pop()?
    }
}
