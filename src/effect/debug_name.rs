//! What graphics debuggers call an effect.

use super::asset::not_in_file;
use super::keys::{Sort, opaque};

/// The name under which graphics debuggers show an effect's objects. A `&str` converts to one.
///
/// All of these are equal, so that a name makes no difference to whether two effects are.
#[derive(Clone, Debug, Default)]
pub struct DebugName(String);

impl DebugName {
    /// Its text, which is empty if the effect has no name.
    pub fn as_str(&self) -> &str {
        &self.0
    }
}

impl From<&str> for DebugName {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl PartialEq for DebugName {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

opaque! {
    DebugName: Sort::NotInFile, not_in_file;
}

/// No file has this key, but the tests that write the schema spell every key's default.
#[cfg(test)]
impl serde::Serialize for DebugName {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(&self.0)
    }
}
