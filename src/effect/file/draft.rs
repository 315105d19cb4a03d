//! Reads an effect file as far as it can be read, and keeps all that is wrong with it.

use std::collections::BTreeSet;
use std::path::Path;

use super::assets::unreadable;
use super::parse::{locate, parse_past_errors};
use crate::asset::{Files, Text, folder_of};
use crate::effect::Effect;
use crate::effect::validate::{Rule, Violation};
use crate::{Error, Result};

/// Each error costs another parse of the text, or another read of a damaged file. This bounds the time that is spent so.
const MAX_ERRORS: usize = 64;

/// Which faults the reading of a file goes on past.
#[derive(Clone, Copy, PartialEq)]
pub enum Patience {
    None,
    /// Sprites, meshes and fields that cannot be read.
    Assets,
    All,
}

pub struct Draft {
    pub effect: Effect,
    text: String,
    /// The errors of the keys that could not be parsed, and so are left out of the effect.
    unparsed: Vec<Error>,
    violations: Vec<Violation>,
}

impl Draft {
    /// It fails at the first fault that `patience` does not cover. The errors before that are returned with it.
    pub fn read(files: Files, path: &Path, patience: Patience) -> Result<Self, Vec<Error>> {
        let text = Text::read(files, path).map_err(|error| vec![error.in_file(path)])?.content;
        let mut draft: Self =
            Self::of_text(files, text, folder_of(path), patience).map_err(|errors| in_file(errors, path))?;
        draft.effect.debug_name = path.file_stem().unwrap_or_default().to_string_lossy().as_ref().into();
        Ok(draft)
    }

    /// The files that the text names are relative to `folder`.
    pub fn of_text(
        files: Files,
        text: String,
        folder: &Path,
        patience: Patience,
    ) -> Result<Self, Vec<Error>> {
        let (mut unparsed, is_patient) = (Vec::new(), patience == Patience::All);
        let effect = match parse_past_errors(&text, &mut unparsed, if is_patient { MAX_ERRORS } else { 0 }) {
            Ok(effect) => effect,
            Err(last) => return Err(unparsed.into_iter().chain([last]).collect()),
        };
        let mut draft = Self { violations: effect.check().0, effect, text, unparsed };
        // No file is opened for an effect whose lists are past their limits.
        if draft.violations.iter().any(|violation| !is_patient || violation.rule == Rule::Length) {
            return Err(draft.errors());
        }

        let tolerated = if patience == Patience::None { 0 } else { MAX_ERRORS };
        let mut unread = Vec::new();
        let has_read_all = draft.effect.read_assets(files, folder, tolerated, &mut unread).is_continue();
        let lacking = BTreeSet::from_iter(unread.iter().map(Violation::kind));
        let mut broken = Vec::from_iter(draft.read_glsl(files, folder).err());
        if has_read_all {
            // Some rules depend on what the assets hold.
            let check = draft.effect.check().and(draft.effect.check_assets());
            broken.extend(check.0.into_iter().filter(|violation| !lacking.contains(&violation.kind())));
        }
        let has_failed = !has_read_all || (!is_patient && !broken.is_empty());
        draft.violations.extend(unread.into_iter().chain(broken));
        if has_failed { Err(draft.errors()) } else { Ok(draft) }
    }

    pub fn add(&mut self, violation: Violation) {
        self.violations.push(violation);
    }

    /// Whether no rule is broken at or under the given keys.
    pub fn is_sound(&self, path: &[&str]) -> bool {
        !self.violations.iter().any(|violation| violation.path.iter().zip(path).all(|(a, b)| a == b))
    }

    /// One error for each key that is at fault.
    pub fn errors(self) -> Vec<Error> {
        self.finish().1
    }

    pub fn finish(self) -> (Effect, Vec<Error>) {
        let Self { effect, text, unparsed: mut errors, mut violations } = self;
        // A key may break a rule only because another was left out.
        violations.retain(|violation| errors.is_empty() || violation.rule != Rule::Relation);
        // A list of files may have a fault for each. Any other key is named once.
        let mut seen = BTreeSet::new();
        violations.retain(|violation| {
            seen.insert(if violation.rule == Rule::File {
                violation.to_string()
            } else {
                violation.path.join(".")
            })
        });
        let paths = Vec::from_iter(violations.iter().map(|violation| &violation.path[..]));
        let located = |(violation, line): (&Violation, _)| Error::Effect {
            file: None,
            line,
            message: violation.describe(&effect),
        };
        errors.extend(violations.iter().zip(locate(&text, &paths)).map(located));
        (effect, errors)
    }

    fn read_glsl(&mut self, files: Files, folder: &Path) -> Result<(), Violation> {
        let Some(glsl) = &mut self.effect.glsl else { return Ok(()) };
        let path = glsl.file.resolve(files, folder);
        glsl.read(files, &path).map_err(|error| unreadable(files, "glsl.file", &error))
    }
}

/// Names the file in each error that names none yet.
pub fn in_file(errors: Vec<Error>, path: &Path) -> Vec<Error> {
    errors.into_iter().map(|error| error.in_file(path)).collect()
}
