//! Numbers that may be random.

use std::fmt;

use serde::de::{self, value::MapAccessDeserializer};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use crate::choice::choices;

/// A number drawn once for each particle, or for each instance, from between two bounds.
///
/// In a file it is `2`, `[1, 3]` or `{ min = 1, max = 3, distribution = "triangular" }`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Range {
    /// The least value.
    pub min: f32,
    /// The greatest value.
    pub max: f32,
    /// Where between the two the values gather.
    pub distribution: Distribution,
}

choices! {
    /// How the values of a [`Range`] are spread.
    #[derive(Default)]
    pub enum Distribution {
        /// Evenly.
        #[default]
        Uniform,
        /// Toward the middle, as the sum of two dice.
        Triangular,
        /// Toward `min`, as the square of a uniform number: the mean is a third of the way up.
        Low,
    }
}

impl Range {
    /// Uniform between `min` and `max`.
    pub const fn new(min: f32, max: f32) -> Self {
        Self { min, max, distribution: Distribution::Uniform }
    }

    /// The same bounds with another distribution.
    #[must_use]
    pub const fn with_distribution(self, distribution: Distribution) -> Self {
        Self { distribution, ..self }
    }

    /// A vector or a colour with nothing random in it.
    pub fn each<const N: usize>(values: [f32; N]) -> [Self; N] {
        values.map(Self::from)
    }

    pub(crate) fn is_random(self) -> bool {
        self.min != self.max
    }

    pub(crate) fn is_zero(self) -> bool {
        self.min == 0.0 && self.max == 0.0
    }

    /// The value that `key` draws. `pick` in `glsl/table.glsl` is its twin.
    pub(crate) fn pick(self, key: u32) -> f32 {
        if !self.is_random() {
            return self.min;
        }
        let unit = crate::hash::unit(key);
        let share = match self.distribution {
            Distribution::Uniform => unit,
            Distribution::Triangular if unit < 0.5 => (unit / 2.0).sqrt(),
            Distribution::Triangular => 1.0 - ((1.0 - unit) / 2.0).sqrt(),
            Distribution::Low => unit * unit,
        };
        self.min + (self.max - self.min) * share
    }
}

impl From<f32> for Range {
    fn from(value: f32) -> Self {
        Self::new(value, value)
    }
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Spelt {
    min: f32,
    max: f32,
    #[serde(default)]
    distribution: Distribution,
}

impl Serialize for Range {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { min, max, distribution } = *self;
        match distribution {
            Distribution::Uniform if self.is_random() => [min, max].serialize(serializer),
            Distribution::Uniform => min.serialize(serializer),
            _ => Spelt { min, max, distribution }.serialize(serializer),
        }
    }
}

impl<'de> Deserialize<'de> for Range {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(RangeVisitor)
    }
}

struct RangeVisitor;

impl<'de> de::Visitor<'de> for RangeVisitor {
    type Value = Range;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("a number, [min, max] or { min, max, distribution }")
    }

    fn visit_f64<E>(self, value: f64) -> Result<Range, E> {
        Ok((value as f32).into())
    }

    fn visit_i64<E>(self, value: i64) -> Result<Range, E> {
        Ok((value as f32).into())
    }

    fn visit_u64<E>(self, value: u64) -> Result<Range, E> {
        Ok((value as f32).into())
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, numbers: A) -> Result<Range, A::Error> {
        let [min, max] = exactly(de::value::SeqAccessDeserializer::new(numbers))?;
        Ok(Range::new(min, max))
    }

    fn visit_map<A: de::MapAccess<'de>>(self, table: A) -> Result<Range, A::Error> {
        let Spelt { min, max, distribution } = Spelt::deserialize(MapAccessDeserializer::new(table))?;
        Ok(Range { min, max, distribution })
    }
}

/// Reads a list of just `N` values. Serde's own arrays would pass over any that follow.
pub(super) fn exactly<'de, D, T, V, const N: usize>(deserializer: D) -> Result<V, D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
    V: From<[T; N]>,
{
    let values = Vec::<T>::deserialize(deserializer)?;
    let found = values.len();
    let wrong_length = |_| de::Error::custom(format!("expected a list of {N} values, found {found}"));
    values.try_into().map(|array: [T; N]| array.into()).map_err(wrong_length)
}

pub(super) fn vector<'de, D: Deserializer<'de>>(deserializer: D) -> Result<glam::Vec3, D::Error> {
    exactly::<D, f32, _, 3>(deserializer)
}

pub(super) fn array<'de, D, T, const N: usize>(deserializer: D) -> Result<[T; N], D::Error>
where
    D: Deserializer<'de>,
    T: Deserialize<'de>,
{
    exactly::<D, T, _, N>(deserializer)
}
