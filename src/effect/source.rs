//! Where a sprite or a mesh came from.

use serde::Serializer;

use crate::asset::Reference;
use crate::{Error, Result};

#[derive(Clone, Debug)]
pub enum Source {
    BuiltIn(&'static str),
    File(Reference),
    Memory,
}

impl Source {
    /// `None` for a name that is meant to be a built-in one.
    pub fn file(name: &str) -> Option<Self> {
        name.contains(['.', '/', '\\']).then(|| Self::File(Reference::new(name)))
    }

    pub fn name(&self) -> Option<&str> {
        match self {
            Self::BuiltIn(name) => Some(name),
            Self::File(reference) => Some(reference.spelling()),
            Self::Memory => None,
        }
    }

    pub fn reference(&self) -> Option<&Reference> {
        if let Self::File(reference) = self { Some(reference) } else { None }
    }

    pub fn reference_mut(&mut self) -> Option<&mut Reference> {
        if let Self::File(reference) = self { Some(reference) } else { None }
    }

    /// What was read from it, if it has been.
    pub fn content<'a, T>(&self, content: &'a Option<T>) -> Result<&'a T> {
        let unread =
            || format!("{} was never read: use `Effect::from_file`", self.name().unwrap_or_default());
        content.as_ref().ok_or_else(|| Error::effect(unread()))
    }

    /// `what` is how an error calls one from memory.
    pub fn serialize<S: Serializer>(&self, what: &str, serializer: S) -> Result<S::Ok, S::Error> {
        let nameless = || serde::ser::Error::custom(format!("{what} cannot be named in an effect file"));
        serializer.serialize_str(self.name().ok_or_else(nameless)?)
    }
}
