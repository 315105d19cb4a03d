//! A sprite's, a mesh's or a field's content, with where it came from.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::Serializer;

use crate::asset::{DistanceGrid, Files, Geometry, Image, Reference, VectorGrid};
use crate::suggest::nearest;
use crate::{Error, Result};

#[derive(Clone)]
pub enum Source {
    BuiltIn(&'static str),
    File(Reference),
    Memory,
}

impl Source {
    /// Or else it is meant to be a built-in name.
    pub fn is_path(name: &str) -> bool {
        name.contains(['.', '/', '\\'])
    }

    pub fn name(&self) -> Option<&str> {
        match self {
            Self::BuiltIn(name) => Some(name),
            Self::File(reference) => Some(reference.spelling()),
            Self::Memory => None,
        }
    }

    pub fn origin(&self) -> Option<&Path> {
        if let Self::File(reference) = self { reference.origin() } else { None }
    }

    pub fn rebase(&mut self, folder: &Path) {
        if let Self::File(reference) = self {
            reference.rebase(folder);
        }
    }
}

pub trait Content {
    /// How messages call it, and what it is made of.
    const WORDS: [&'static str; 2];

    fn fingerprint(&self) -> u64;
}

macro_rules! contents {
    ($($type:ty: $words:expr,)*) => {$(
        impl Content for $type {
            const WORDS: [&'static str; 2] = $words;

            fn fingerprint(&self) -> u64 {
                self.fingerprint
            }
        }
    )*};
}

contents! {
    Image: ["sprite", "raw pixels"],
    Geometry: ["mesh", "raw vertices"],
    VectorGrid: ["vector field", "raw values"],
    DistanceGrid: ["distance field", "raw values"],
}

/// Two are equal when their contents are.
pub struct Sourced<T> {
    pub source: Source,
    /// `None` only while an effect's files are still to be read.
    content: Option<Arc<T>>,
}

impl<T: Content> Sourced<T> {
    pub fn new(source: Source, content: impl Into<Arc<T>>) -> Self {
        Self { source, content: Some(content.into()) }
    }

    pub fn from_file(path: &Path, read: fn(Files, &Path) -> Result<T>) -> Result<Self> {
        Ok(Self::new(Source::File(Reference::at(path)), read(Files::Disk, path)?))
    }

    pub fn unread(path: &str) -> Self {
        Self { source: Source::File(Reference::new(path)), content: None }
    }

    /// `all` has each built-in one's name, and what generates it.
    pub fn built_in(
        name: &str,
        all: impl Iterator<Item = (&'static str, impl FnOnce() -> Result<Arc<T>>)> + Clone,
    ) -> Result<Self> {
        let hint = || nearest(name, all.clone().map(|(known, _)| known));
        let unknown = || Error::effect(format!("no built-in {} is called \"{name}\"{}", T::WORDS[0], hint()));
        let (name, generate) =
            all.clone().find(|(known, _)| known.eq_ignore_ascii_case(name)).ok_or_else(unknown)?;
        Ok(Self::new(Source::BuiltIn(name), generate()?))
    }

    pub fn content(&self) -> Result<&Arc<T>> {
        let unread =
            || format!("{} was never read: use `Effect::from_file`", self.source.name().unwrap_or_default());
        self.content.as_ref().ok_or_else(|| Error::effect(unread()))
    }

    /// Reads its file, if it names one, from the effect's folder.
    pub fn read(
        &mut self,
        files: Files,
        folder: &Path,
        read: impl FnOnce(PathBuf) -> Result<Arc<T>>,
    ) -> Result<()> {
        if let Source::File(reference) = &mut self.source {
            self.content = Some(read(reference.resolve(files, folder))?);
        }
        Ok(())
    }

    /// As an effect file names it.
    pub fn spelling<E: serde::ser::Error>(&self) -> Result<&str, E> {
        let [what, raw] = T::WORDS;
        self.source
            .name()
            .ok_or_else(|| E::custom(format!("a {what} of {raw} cannot be named in an effect file")))
    }
}

impl<T> Clone for Sourced<T> {
    fn clone(&self) -> Self {
        Self { source: self.source.clone(), content: self.content.clone() }
    }
}

impl<T: Content> PartialEq for Sourced<T> {
    fn eq(&self, other: &Self) -> bool {
        self.content.as_deref().map(T::fingerprint) == other.content.as_deref().map(T::fingerprint)
    }
}

impl<T: Content> std::fmt::Debug for Sourced<T> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.source.name().unwrap_or(T::WORDS[1]).fmt(formatter)
    }
}

impl<T: Content> serde::Serialize for Sourced<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.spelling()?)
    }
}
