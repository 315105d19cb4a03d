//! The names by which shapes and forces refer to their assets.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::fmt;
use std::sync::Mutex;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::keys::{Sort, opaque};
use crate::sync::lock;

/// The longest name that is held in place.
const SHORT_BYTES: usize = 126;
/// The longest name that a file may give.
const MAX_BYTES: usize = 1024;

/// The `file` of a shape or a force: a key of [`Effect::assets`](super::Effect::assets), or a built-in name.
///
/// It holds a name of up to 126 bytes in place. Since it is `Copy`, the text of a longer one is kept until the program ends.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct AssetName(Text);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Text {
    Short { length: u8, bytes: [u8; SHORT_BYTES] },
    Long(&'static str),
}

impl AssetName {
    /// Its text, of which one copy is kept until the program ends. To keep none, use `to_string`.
    pub fn as_str(self) -> &'static str {
        intern(self.text())
    }

    pub(crate) fn text(&self) -> &str {
        match &self.0 {
            Text::Short { length, bytes } => {
                str::from_utf8(&bytes[..usize::from(*length)]).unwrap_or_default()
            }
            Text::Long(text) => text,
        }
    }
}

/// The texts that are kept until the program ends.
static INTERNED: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());

fn intern(text: &str) -> &'static str {
    let mut known = lock(&INTERNED);
    let kept: &'static str = known.get(text).copied().unwrap_or_else(|| String::from(text).leak());
    known.insert(kept);
    kept
}

impl From<&str> for AssetName {
    fn from(text: &str) -> Self {
        let mut bytes = [0; SHORT_BYTES];
        let Some(place) = bytes.get_mut(..text.len()) else { return Self(Text::Long(intern(text))) };
        place.copy_from_slice(text.as_bytes());
        Self(Text::Short { length: text.len() as u8, bytes })
    }
}

impl Ord for AssetName {
    fn cmp(&self, other: &Self) -> Ordering {
        self.text().cmp(other.text())
    }
}

impl PartialOrd for AssetName {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for AssetName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        self.text().fmt(formatter)
    }
}

impl fmt::Debug for AssetName {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.debug_tuple("AssetName").field(&self.text()).finish()
    }
}

impl Serialize for AssetName {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.text())
    }
}

impl<'de> Deserialize<'de> for AssetName {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = String::deserialize(deserializer)?;
        let too_long =
            || serde::de::Error::custom(format!("a file's name may have at most {MAX_BYTES} bytes"));
        (text.len() <= MAX_BYTES).then(|| text.as_str().into()).ok_or_else(too_long)
    }
}

opaque! {
    AssetName: Sort::Opaque("Text"), Self::deserialize;
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Effect;

    #[test]
    fn reading_checking_and_writing_an_effect_keeps_none_of_its_names() -> crate::Result<()> {
        let name = "fields/a name that no other test has.fga";
        let text = format!("version = 1\n[[kind]]\nmotion.forces = [{{ type = 'field', file = '{name}' }}]");
        let field: &[u8] = b"1,1,1, -1,-1,-1, 1,1,1, 0,1,0,";
        let files = |wanted: &str| Ok(if wanted == name { field } else { text.as_bytes() }.to_vec());
        let effect = Effect::from_resolver("effect.toml", &files)?;
        effect.validate()?;
        assert!(effect.to_toml()?.contains(name));
        assert!(!lock(&INTERNED).contains(name));
        Ok(())
    }

    #[test]
    fn names_of_any_length_keep_their_text_and_their_order() {
        let texts: Vec<String> = [0, 1, 62, 63, 64, 500].map(|length| "é".repeat(length)).into();
        let names: Vec<AssetName> = texts.iter().map(|text| text.as_str().into()).collect();
        assert!(
            names.iter().zip(&texts).all(|(name, text)| name.as_str() == text && name.to_string() == *text)
        );
        assert!(names.is_sorted_by(|a, b| a < b));
    }
}
