//! A copy of the unsaved edits on disk, from which they can be had back after a crash.
//!
//! Each studio has a folder of its own, and holds a lock there while it runs. So a folder that is not locked has been left behind.

use std::fs::{self, File};
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Sender, channel};
use std::time::{SystemTime, UNIX_EPOCH};

use anyhow::Result;
use ash_particles::Effect;

use super::document::Document;
use super::jobs::Crew;

const EFFECT: &str = "effect.toml";
/// The file with the name that the document is opened by.
const ORIGIN: &str = "origin.txt";
const LOCK: &str = "lock";

/// Where all the studios of this user keep their drafts.
pub fn home() -> Option<PathBuf> {
    Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("ash-particles/drafts"))
}

fn locked(folder: &Path) -> Result<File> {
    let lock: File = File::create(folder.join(LOCK))?;
    lock.try_lock()?;
    Ok(lock)
}

/// Edits that a studio left behind. While this exists, no other studio is offered them.
pub struct Draft {
    /// The file or the shipped effect that they were made to.
    pub origin: String,
    folder: PathBuf,
    lock: File,
}

impl Draft {
    /// The newest one.
    pub fn find(home: &Path) -> Option<Self> {
        let mut folders: Vec<PathBuf> = home.read_dir().ok()?.flatten().map(|entry| entry.path()).collect();
        folders.sort();
        folders.into_iter().rev().filter(|folder| folder.join(EFFECT).is_file()).find_map(|folder| {
            Some(Self {
                origin: fs::read_to_string(folder.join(ORIGIN)).ok()?,
                lock: locked(&folder).ok()?,
                folder,
            })
        })
    }

    /// Opens the origin, with the edits as changes that are not saved.
    pub fn recover(&self) -> Result<Document> {
        let (mut effect, _) = Effect::from_file_for_repair(self.folder.join(EFFECT))?;
        let mut document: Document =
            Document::open_or_new(&self.origin).unwrap_or_else(|_| Document::blank(None));
        // The code of a shipped effect has no file but the one in this folder, which is about to go.
        if let (Some(copy), Some(own), None) = (&mut effect.glsl, &document.effect.glsl, &document.path) {
            let (parameters, textures) =
                (std::mem::take(&mut copy.parameters), std::mem::take(&mut copy.textures));
            *copy = own.clone();
            (copy.parameters, copy.textures) = (parameters, textures);
        }
        effect.debug_name = document.effect.debug_name.clone();
        document.effect = effect;
        Ok(document)
    }

    pub fn discard(self) {
        drop(self.lock);
        let _ = fs::remove_dir_all(self.folder);
    }
}

/// Keeps this studio's draft up to date. The disk is written on another thread.
pub struct Autosave {
    /// An origin and its edited effect, or `None` once there is nothing to keep.
    changes: Sender<Option<(String, Effect)>>,
    kept: Option<Effect>,
}

impl Autosave {
    pub fn new(crew: &Crew, home: Option<PathBuf>) -> Self {
        let (changes, received) = channel::<Option<(String, Effect)>>();
        let since_epoch: u128 = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_millis();
        let folder: Option<PathBuf> =
            home.map(|home| home.join(format!("{since_epoch}-{}", std::process::id())));
        crew.spawn(move || {
            let Some(folder) = folder else { return };
            let mut lock: Option<File> = None;
            while let Ok(change) = received.recv() {
                match received.try_iter().last().unwrap_or(change) {
                    // An edit that is not valid cannot be written, so the draft keeps the last one that was.
                    Some((origin, effect)) => drop(write(&folder, &mut lock, &origin, &effect)),
                    None => drop(lock.take().map(drop).map(|()| fs::remove_dir_all(&folder))),
                }
            }
        });
        Self { changes, kept: None }
    }

    /// Call it whenever an edit has ended.
    pub fn keep(&mut self, document: &Document) {
        let unsaved: Option<&Effect> = Some(&document.effect).filter(|_| document.is_modified());
        if unsaved != self.kept.as_ref() {
            self.kept = unsaved.cloned();
            let _ = self.changes.send(unsaved.map(|effect| (document.origin(), effect.clone())));
        }
    }

    /// Removes the draft, since the user has saved the edits or chosen to drop them.
    pub fn forget(&mut self) {
        let _ = self.changes.send(None);
    }
}

fn write(folder: &Path, lock: &mut Option<File>, origin: &str, effect: &Effect) -> Result<()> {
    if lock.is_none() {
        fs::create_dir_all(folder)?;
        *lock = Some(locked(folder)?);
    }
    effect.save(folder.join(EFFECT))?;
    Ok(fs::write(folder.join(ORIGIN), origin)?)
}

#[test]
fn edits_to_a_file_and_to_shipped_code_come_back_but_only_once_their_studio_has_gone() {
    let folder = tempfile::tempdir().unwrap();
    let (home, file) = (folder.path().join("drafts"), folder.path().join("mine.toml"));
    let dot: Vec<u8> = host::Picture::from_fn(1, 1, |_, _| [1.0; 4].into()).png().unwrap();
    fs::write(folder.path().join("dot.png"), dot).unwrap();
    fs::write(&file, "version = 1\n[[kind]] # mine\nlook.sprites = ['dot.png']\n").unwrap();
    for name in [file.to_str().unwrap(), "portal"] {
        let crew = Crew::new(super::jobs::Devices::new(Default::default()));
        let (mut autosave, mut document) =
            (Autosave::new(&crew, Some(home.clone())), Document::open(name).unwrap());
        document.effect.kinds[0].life = 7.0.into();
        autosave.keep(&document);
        while !home.read_dir().is_ok_and(|mut all| all.any(|each| each.unwrap().path().join(ORIGIN).exists()))
        {
            std::thread::yield_now();
        }
        assert!(Draft::find(&home).is_none());
        drop((autosave, crew));

        let draft: Draft = Draft::find(&home).unwrap();
        let mut recovered: Document = draft.recover().unwrap();
        draft.discard();
        assert!(recovered.is_modified() && recovered.path == document.path && Draft::find(&home).is_none());
        let path: PathBuf = document.path.unwrap_or(folder.path().join("portal.toml"));
        recovered.save(&path).unwrap();
        assert_eq!(Effect::from_file(&path).unwrap().kinds[0].life, 7.0.into());
    }
    assert_eq!(
        fs::read_to_string(file).unwrap(),
        "version = 1\n[[kind]] # mine\nlook.sprites = ['dot.png']\nlife = 7.0\n"
    );
}
