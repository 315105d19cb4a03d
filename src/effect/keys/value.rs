//! The values of any table's keys, for code that treats all keys alike.

use glam::Vec3;

use super::KeyInfo;
use crate::choice::{Choice, ChoiceInfo};
use crate::effect::{Key, Range};

/// A struct or an enum of the model, whose fields are keys.
pub trait Table {
    /// Its keys with their values. An enum has those of its present variant.
    fn entries(&self) -> Vec<Entry<'_>>;

    /// The value of one key, for an editor to change.
    fn value_mut(&mut self, key: &str) -> ValueMut<'_>;

    /// Puts one key back to its default, if it has one.
    fn reset(&mut self, key: &str);
}

/// One key of a table.
pub struct Entry<'a> {
    /// What its declaration says.
    pub key: &'static KeyInfo,
    /// Its value.
    pub value: Value<'a>,
    /// Whether that is the default.
    pub is_default: bool,
    /// Why it must stay at its default, if the table's other keys leave it nothing to do.
    pub objection: Option<&'static str>,
}

/// The value of a key. [`Sort`](super::Sort) explains the variants.
#[allow(missing_docs, reason = "they are those of `Sort`")]
pub enum Value<'a> {
    Flag(bool),
    Whole(u32),
    Numbers(&'a [f32]),
    Ranges(&'a [Range]),
    Curve(&'a [Key<f32>]),
    Gradient(&'a [Key<[f32; 4]>]),
    /// The variant's discriminant.
    Choice(u32),
    Table(&'a dyn Table),
    List(Vec<Value<'a>>),
    /// An optional value that is left out.
    Absent,
    Opaque,
}

/// The value of a key, as an editor changes it.
#[allow(missing_docs, reason = "they are those of `Sort`")]
pub enum ValueMut<'a> {
    Flag(&'a mut bool),
    Whole(&'a mut u32),
    Numbers(&'a mut [f32]),
    Vector(&'a mut Vec3),
    Ranges(&'a mut [Range]),
    Curve(&'a mut Vec<Key<f32>>),
    Gradient(&'a mut Vec<Key<[f32; 4]>>),
    Choice(&'a mut dyn AnyChoice),
    Table(&'a mut dyn Table),
    Optional(&'a mut dyn AnyOption),
    /// A value that needs a control of its own.
    Opaque,
}

/// A value of any enum that is spelt as a word.
pub trait AnyChoice {
    /// The enum's variants.
    fn info(&self) -> &'static ChoiceInfo;

    /// Which of them it is.
    fn get(&self) -> usize;

    /// Makes it another of them.
    fn set(&mut self, index: usize);
}

impl<T: Choice> AnyChoice for T {
    fn info(&self) -> &'static ChoiceInfo {
        const { &T::INFO }
    }

    fn get(&self) -> usize {
        self.index() as usize
    }

    fn set(&mut self, index: usize) {
        *self = T::ALL.get(index).copied().unwrap_or(*self);
    }
}

/// Any value that may be left out.
pub trait AnyOption {
    /// The value, if it is there.
    fn get(&mut self) -> Option<ValueMut<'_>>;

    /// Leaves it out, or puts in the example that `key` declares.
    fn set_present(&mut self, is_present: bool, key: &KeyInfo);
}

impl<'a> Value<'a> {
    /// Calls `visit` for each key that it has, at any depth.
    pub(crate) fn for_each_entry(&self, visit: &mut impl FnMut(&Entry<'a>)) {
        match self {
            Self::Table(table) => table.entries().iter().for_each(|entry| {
                visit(entry);
                entry.value.for_each_entry(visit);
            }),
            Self::List(values) => values.iter().for_each(|value| value.for_each_entry(visit)),
            _ => {}
        }
    }
}
