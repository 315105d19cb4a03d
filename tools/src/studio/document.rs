//! The effect being edited, and its files on disk.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::Result;
use ash_particles::Effect;

use super::history::History;

/// When a file was changed and how long it is, if it is there.
type Stamp = Option<(SystemTime, u64)>;

pub struct Document {
    /// The shipped effect's name, or the file's.
    pub name: String,
    pub path: Option<PathBuf>,
    /// With the user's edits, which need not be valid.
    pub effect: Effect,
    /// Why the files on disk cannot be read.
    pub error: Option<String>,
    pub history: History,
    saved: Effect,
    watched: Vec<(PathBuf, Stamp)>,
}

impl Document {
    /// A shipped effect or a file. A file that is there but broken opens with its error, to be mended.
    pub fn open(name: &str) -> Result<Self> {
        let path = host::effect_path(name).map(Path::to_owned);
        let (effect, error) = match &path {
            None => (Effect::shipped(name)?, None),
            Some(path) => match read(path) {
                Err(error) if path.is_file() => (Effect::shipped("fire")?, Some(error.to_string())),
                read => (read?, None),
            },
        };
        let mut document = Self {
            name: name.into(),
            path,
            history: History::new(&effect),
            saved: effect.clone(),
            effect,
            error,
            watched: Vec::new(),
        };
        document.watch();
        Ok(document)
    }

    /// Where its files are looked for.
    pub fn folder(&self) -> PathBuf {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_owned()
    }

    pub fn is_modified(&self) -> bool {
        self.effect != self.saved
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        self.effect.save(path)?;
        (self.name, self.path) = (path.display().to_string(), Some(path.to_owned()));
        (self.saved, self.error) = (self.effect.clone(), None);
        self.watch();
        Ok(())
    }

    pub fn has_changed_on_disk(&self) -> bool {
        self.watched.iter().any(|(path, seen)| stamp(path) != *seen)
    }

    /// Takes what is on disk, or notes why not and keeps the effect as it is.
    pub fn reload(&mut self) {
        // Stamped first, so that a write during the reading is noticed next time.
        self.watch();
        match self.path.as_deref().map(read) {
            Some(Ok(effect)) => (self.saved, self.effect, self.error) = (effect.clone(), effect, None),
            Some(Err(error)) => self.error = Some(error.to_string()),
            None => {}
        }
        let new: Vec<_> = self
            .files()
            .into_iter()
            .filter(|file| self.watched.iter().all(|(path, _)| path != file))
            .collect();
        self.watched.extend(new.into_iter().map(|path| (path.clone(), stamp(&path))));
    }

    /// Counts the files as they are now as seen.
    pub fn watch(&mut self) {
        self.watched = self.files().into_iter().map(|path| (path.clone(), stamp(&path))).collect();
    }

    fn files(&self) -> Vec<PathBuf> {
        let Some(path) = &self.path else { return Vec::new() };
        // A broken effect may be waiting for a file that the last good one did not name.
        let named =
            self.error.as_ref().and_then(|_| Effect::from_file(path).ok()).map(|effect| effect.files());
        let folder = self.error.as_ref().map(|_| path.with_file_name("."));
        [path.clone()]
            .into_iter()
            .chain(self.effect.files())
            .chain(named.into_iter().flatten())
            .chain(folder)
            .collect()
    }
}

/// Compiled once here, and not again for each move of a slider.
fn read(path: &Path) -> ash_particles::Result<Effect> {
    let mut effect = Effect::from_file(path)?;
    effect.compile().map(|()| effect)
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
