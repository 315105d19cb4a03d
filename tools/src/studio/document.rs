//! The effect being edited, and its files on disk.

use std::path::{Path, PathBuf};
use std::time::SystemTime;

use anyhow::{Result, ensure};
use ash_particles::Effect;

use super::extension::has_extension;
use super::history::History;
use super::kinds::blank_kind;
use crate::outputs::is_same_file;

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
    /// Whether the file failed to load, so that `effect` is not what it holds and must not be saved over it.
    is_stand_in: bool,
    saved: Effect,
    watched: Vec<(PathBuf, Stamp)>,
}

impl Document {
    /// Opens a shipped effect or a file. A file that only lacks an asset opens as it is, for repair. If it is broken
    /// in another way, `fire` stands in for it until it is mended on disk. Either way its error is shown.
    pub fn open(name: &str) -> Result<Self> {
        let path = host::effect_path(name).map(Path::to_owned);
        let ((effect, error), is_stand_in) = match &path {
            None => ((Effect::shipped(name)?, None), false),
            Some(path) => match read(path) {
                Err(error) if path.is_file() => ((Effect::shipped("fire")?, Some(error.to_string())), true),
                read => (read?, false),
            },
        };
        Ok(Self::new(name.into(), path, effect, error, is_stand_in))
    }

    /// As [`open`](Self::open), but an effect file that does not exist yet starts blank, and is made when it is saved.
    pub fn open_or_new(name: &str) -> Result<Self> {
        let path: &Path = Path::new(name);
        if !has_extension(path, "toml") || path.symlink_metadata().is_ok() {
            return Self::open(name);
        }
        ensure!(
            path.with_file_name(".").is_dir(),
            "{name} cannot be made, because its folder does not exist"
        );
        Ok(Self::blank(Some(path.to_owned())))
    }

    /// An effect with one plain kind to start from.
    pub fn blank(path: Option<PathBuf>) -> Self {
        let mut effect = Effect::new([blank_kind("particles")]);
        let shot = host::Shot {
            eye: [1.5, 2.6, 7.0].into(),
            target: [0.0, 1.2, 0.0].into(),
            emitter: [0.0, 1.0, 0.0].into(),
            ..Default::default()
        };
        effect.view = Some(shot.into());
        Self::new(
            path.as_ref().map_or("untitled".into(), |path| path.display().to_string()),
            path,
            effect,
            None,
            false,
        )
    }

    fn new(
        name: String,
        path: Option<PathBuf>,
        effect: Effect,
        error: Option<String>,
        is_stand_in: bool,
    ) -> Self {
        let (history, saved) = (History::new(&effect), effect.clone());
        let mut document =
            Self { name, path, history, saved, effect, error, is_stand_in, watched: Vec::new() };
        document.watch();
        document
    }

    /// The name by which it can be opened again from any working directory.
    pub fn origin(&self) -> String {
        let absolute: Option<PathBuf> = self.path.as_ref().and_then(|path| std::path::absolute(path).ok());
        absolute.map_or(self.name.clone(), |path| path.display().to_string())
    }

    /// Where its files are looked for.
    pub fn folder(&self) -> PathBuf {
        self.path.as_deref().and_then(Path::parent).unwrap_or(Path::new("")).to_owned()
    }

    pub fn is_modified(&self) -> bool {
        self.effect != self.saved
    }

    pub fn is_own_file(&self, path: &Path) -> bool {
        self.path.as_deref().is_some_and(|own| is_same_file(own, path))
    }

    pub fn save(&mut self, path: &Path) -> Result<()> {
        ensure!(
            !(self.is_stand_in && self.is_own_file(path)),
            "{} was not overwritten, because it failed to load: mend it, or save under another name",
            path.display()
        );
        self.effect.save(path)?;
        (self.name, self.path) = (path.display().to_string(), Some(path.to_owned()));
        (self.saved, self.is_stand_in) = (self.effect.clone(), false);
        // An asset that was missing may be so still.
        self.error =
            self.error.take().and_then(|_| Effect::from_file(path).err()).map(|error| error.to_string());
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
            Some(Ok((effect, error))) => {
                (self.saved, self.effect, self.error, self.is_stand_in) =
                    (effect.clone(), effect, error, false)
            }
            Some(Err(error)) => (self.error, self.is_stand_in) = (Some(error.to_string()), true),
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

/// Returns the effect, and what is wrong with its assets. Its GLSL is compiled once here, and not again for each move
/// of a slider.
fn read(path: &Path) -> ash_particles::Result<(Effect, Option<String>)> {
    let (mut effect, faults) = Effect::from_file_for_repair(path)?;
    if faults.is_empty() {
        return effect.compile().map(|()| (effect, None));
    }
    Ok((effect, Some(Vec::from_iter(faults.iter().map(ToString::to_string)).join("\n"))))
}

fn stamp(path: &Path) -> Stamp {
    let metadata = path.metadata().ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}

#[cfg(test)]
mod tests {
    use std::fs;

    use ash_particles::effect::Sprite;

    use super::*;

    #[test]
    fn a_file_that_lacks_a_sprite_opens_for_repair_and_keeps_its_other_files() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.toml");
        let text = "version = 1\n[[kind]]\nlife = 7 # long\nlook.sprites = ['gone.png', 'dot.png']\n";
        let dot = host::Picture::from_fn(1, 1, |_, _| [1.0; 4].into()).png().unwrap();
        fs::write(&path, text).and(fs::write(folder.path().join("dot.png"), dot)).unwrap();

        let mut document = Document::open(path.to_str().unwrap()).unwrap();
        document.save(&path).unwrap();
        assert!(document.error.as_ref().unwrap().contains("gone.png"));
        assert_eq!(fs::read_to_string(&path).unwrap(), text);

        document.effect.kinds[0].look.sprites[0] = Sprite::built_in("glow").unwrap();
        document.save(&path).unwrap();
        assert!(document.error.is_none() && Effect::from_file(&path).unwrap() == document.effect);
        assert!(fs::read_to_string(&path).unwrap().contains("life = 7 # long"));
    }

    #[test]
    fn a_file_that_does_not_exist_starts_blank_and_is_made_only_by_saving() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("new.toml");
        let mut document = Document::open_or_new(path.to_str().unwrap()).unwrap();
        assert!(!path.exists() && document.effect.warnings().is_empty() && !document.has_changed_on_disk());
        document.save(&path).unwrap();
        assert_eq!(Effect::from_file(&path).unwrap().kinds, document.effect.kinds);
        for (name, words) in [("absent/new.toml", "its folder"), ("fyre", "fire")] {
            assert!(Document::open_or_new(name).err().unwrap().to_string().contains(words));
        }
    }

    #[test]
    fn a_file_that_failed_to_load_is_never_saved_over() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.toml");
        let good = "version = 1\n[[kind]]\n";
        for broken in
            ["life = -1", "life = ", "[glsl]\nfile = 'gone.glsl'"].map(|rest| format!("{good}{rest}"))
        {
            fs::write(&path, good).unwrap();
            let mut was_good = Document::open(path.to_str().unwrap()).unwrap();
            fs::write(&path, &broken).unwrap();
            was_good.reload();
            for mut document in [was_good, Document::open(path.to_str().unwrap()).unwrap()] {
                let refusal = document.save(&folder.path().join("./a.toml")).unwrap_err().to_string();
                assert!(refusal.contains("failed to load"), "{refusal}");
                assert_eq!(fs::read_to_string(&path).unwrap(), broken);
                document.save(&folder.path().join("b.toml")).unwrap();
            }
        }
    }
}
