//! The Rust types that a key can have.

use std::collections::BTreeMap;
use std::slice::{from_mut, from_ref};

use glam::Vec3;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};

use super::{AnyOption, KeyInfo, Sort, Value, ValueMut};
use crate::choice::Choice;
use crate::effect::curve::{Key, gradient};
use crate::effect::range::{Range, array, vector};

/// A type that a key can have.
pub trait KeyType: Sized {
    const SORT: Sort;

    /// Reads it from a file.
    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error>;

    fn value(&self) -> Value<'_> {
        Value::Opaque
    }

    fn value_mut(&mut self) -> ValueMut<'_> {
        ValueMut::Opaque
    }

    /// What an editor starts from when it turns an optional key on. `None` if that needs more than the declaration says.
    fn example(_key: &KeyInfo) -> Option<Self> {
        None
    }
}

/// Reads a key that a file has. Serde leaves the ones that it lacks as `None`.
pub fn given<'de, D: Deserializer<'de>, T: KeyType>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::read(deserializer).map(Some)
}

macro_rules! key_types {
    ($($type:ty: $sort:expr, $read:path, |$it:ident| $value:expr, $value_mut:expr, |$key:pat_param| $example:expr;)*) => {$(
        impl KeyType for $type {
            const SORT: Sort = $sort;

            fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $read(deserializer)
            }

            fn value(&self) -> Value<'_> {
                let $it = self;
                $value
            }

            fn value_mut(&mut self) -> ValueMut<'_> {
                let $it = self;
                $value_mut
            }

            fn example($key: &KeyInfo) -> Option<Self> {
                Some($example)
            }
        }
    )*};
}

key_types! {
    bool: Sort::Flag, Self::deserialize, |it| Value::Flag(*it), ValueMut::Flag(it), |_| true;
    u32: Sort::Whole, Self::deserialize, |it| Value::Whole(*it), ValueMut::Whole(it), |key| key.example as u32;
    f32: Sort::Numbers(1), Self::deserialize, |it| Value::Numbers(from_ref(it)), ValueMut::Numbers(from_mut(it)), |key| key.example;
    [f32; 2]: Sort::Numbers(2), array, |it| Value::Numbers(it), ValueMut::Numbers(it), |key| [key.example; 2];
    [f32; 3]: Sort::Numbers(3), array, |it| Value::Numbers(it), ValueMut::Numbers(it), |key| [key.example; 3];
    Vec3: Sort::Numbers(3), vector, |it| Value::Numbers(it.as_ref()), ValueMut::Vector(it), |key| Vec3::splat(key.example);
    Range: Sort::Ranges(1), Self::deserialize, |it| Value::Ranges(from_ref(it)), ValueMut::Ranges(from_mut(it)), |key| key.example.into();
    [Range; 2]: Sort::Ranges(2), array, |it| Value::Ranges(it), ValueMut::Ranges(it), |key| [key.example.into(); 2];
    [Range; 3]: Sort::Ranges(3), array, |it| Value::Ranges(it), ValueMut::Ranges(it), |key| [key.example.into(); 3];
    [Range; 4]: Sort::Ranges(4), array, |it| Value::Ranges(it), ValueMut::Ranges(it), |key| [key.example.into(); 4];
    Vec<Key<f32>>: Sort::Curve, Self::deserialize, |it| Value::Curve(it), ValueMut::Curve(it), |_| Vec::new();
    Vec<Key<[f32; 4]>>: Sort::Gradient, gradient, |it| Value::Gradient(it), ValueMut::Gradient(it), |_| Vec::new();
}

/// Lets keys have types that the declarations know nothing more of. Each is given with its sort, and the function that reads it.
macro_rules! opaque {
    ($($type:ty: $sort:expr, $read:path;)*) => {$(
        impl $crate::effect::keys::KeyType for $type {
            const SORT: $crate::effect::keys::Sort = $sort;

            fn read<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                $read(deserializer)
            }
        }
    )*};
}
pub(in crate::effect) use opaque;

opaque! {
    String: Sort::Opaque("Text"), Self::deserialize;
}

impl<T: DeserializeOwned> KeyType for BTreeMap<String, T> {
    const SORT: Sort = Sort::Opaque("Parameters");

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::deserialize(deserializer)
    }
}

impl<T: Choice + DeserializeOwned> KeyType for T {
    const SORT: Sort = Sort::Choice(&T::INFO);

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::deserialize(deserializer)
    }

    fn value(&self) -> Value<'_> {
        Value::Choice(self.index())
    }

    fn value_mut(&mut self) -> ValueMut<'_> {
        ValueMut::Choice(self)
    }

    fn example(_: &KeyInfo) -> Option<Self> {
        T::ALL.first().copied()
    }
}

/// Lets serde read a value in the way that its type asks for.
struct Read<T>(T);

impl<'de, T: KeyType> Deserialize<'de> for Read<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::read(deserializer).map(Self)
    }
}

impl<T: KeyType> KeyType for Option<T> {
    const SORT: Sort = Sort::Optional(&T::SORT);

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Option::deserialize(deserializer)?.map(|Read(value)| value))
    }

    fn value(&self) -> Value<'_> {
        self.as_ref().map_or(Value::Absent, T::value)
    }

    fn value_mut(&mut self) -> ValueMut<'_> {
        ValueMut::Optional(self)
    }
}

impl<T: KeyType> AnyOption for Option<T> {
    fn get(&mut self) -> Option<ValueMut<'_>> {
        self.as_mut().map(T::value_mut)
    }

    fn set_present(&mut self, is_present: bool, key: &KeyInfo) {
        *self = self.take().or_else(|| T::example(key)).filter(|_| is_present);
    }
}

impl<T: KeyType> KeyType for Vec<T> {
    const SORT: Sort = Sort::List(&T::SORT);

    fn read<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Ok(Vec::deserialize(deserializer)?.into_iter().map(|Read(value)| value).collect())
    }

    fn value(&self) -> Value<'_> {
        Value::List(self.iter().map(T::value).collect())
    }
}
