//! How an effect file names another file.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Files;
use super::disk::absolute;

/// A path as the effect file spells it, and where on disk that led once it has been read.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Reference {
    spelling: String,
    #[serde(skip)]
    origin: Option<PathBuf>,
    /// Whether the spelling is a path that a program gave, and no author chose.
    #[serde(skip)]
    is_provisional: bool,
}

impl Reference {
    pub fn new(spelling: &str) -> Self {
        Self { spelling: spelling.into(), origin: None, is_provisional: false }
    }

    pub fn at(path: &Path) -> Self {
        Self {
            spelling: path.to_string_lossy().into_owned(),
            origin: Some(absolute(path)),
            is_provisional: true,
        }
    }

    pub fn spelling(&self) -> &str {
        &self.spelling
    }

    pub fn origin(&self) -> Option<&Path> {
        self.origin.as_deref()
    }

    /// Finds the file from the effect's folder, whichever slash the spelling uses.
    pub fn resolve(&mut self, files: Files, folder: &Path) -> PathBuf {
        let path = self.path_from(files, folder);
        self.origin = matches!(files, Files::Disk).then(|| path.clone());
        path
    }

    /// Spells the same file from another folder. An author's spelling that already leads there is kept.
    pub fn rebase(&mut self, folder: &Path) {
        let Some(origin) = self
            .origin
            .as_ref()
            .filter(|&origin| self.is_provisional || *origin != self.path_from(Files::Disk, folder))
        else {
            return;
        };
        let relative = pathdiff::diff_paths(origin, absolute(folder));
        self.spelling = relative.as_ref().unwrap_or(origin).to_string_lossy().replace('\\', "/");
    }

    fn path_from(&self, files: Files, folder: &Path) -> PathBuf {
        files.canonical(&folder.join(self.spelling.replace('\\', "/")))
    }
}
