//! How an effect file names another file.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

/// A path as the effect file spells it, and where that led once it has been read.
#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(transparent)]
pub struct Reference {
    spelling: String,
    #[serde(skip)]
    origin: Option<PathBuf>,
}

impl Reference {
    pub fn new(spelling: &str) -> Self {
        Self { spelling: spelling.into(), origin: None }
    }

    pub fn at(path: &Path) -> Self {
        Self { spelling: path.to_string_lossy().into_owned(), origin: Some(absolute(path)) }
    }

    pub fn spelling(&self) -> &str {
        &self.spelling
    }

    pub fn origin(&self) -> Option<&Path> {
        self.origin.as_deref()
    }

    /// Finds the file from the effect's folder, whichever slash the spelling uses.
    pub fn resolve(&mut self, folder: &Path) -> PathBuf {
        self.origin.insert(self.path_from(folder)).clone()
    }

    /// Spells the same file from another folder. A spelling that already leads there is kept.
    pub fn rebase(&mut self, folder: &Path) {
        let Some(origin) = self.origin.as_ref().filter(|&origin| *origin != self.path_from(folder)) else {
            return;
        };
        let relative = pathdiff::diff_paths(origin, absolute(folder));
        self.spelling = relative.as_ref().unwrap_or(origin).to_string_lossy().replace('\\', "/");
    }

    fn path_from(&self, folder: &Path) -> PathBuf {
        absolute(&folder.join(self.spelling.replace('\\', "/")))
    }
}

fn absolute(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.to_owned())
}
