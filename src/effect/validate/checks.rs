//! What rules are made of.

use std::fmt::Display;
use std::ops::RangeInclusive;

use glam::Vec3;

use crate::effect::{Effect, Key, Range};

pub const MAX_CAPACITY: u32 = 100_000_000;
pub const MAX_KEYS: usize = 64;
/// Of forces, colliders, kills, bursts, sprites, meshes and child kinds, each, in one kind.
pub const MAX_LIST: usize = 16;

/// Small enough that products of a few such numbers stay finite.
pub const ANY: RangeInclusive<f32> = -1e6..=1e6;
pub const NOT_NEGATIVE: RangeInclusive<f32> = 0.0..=1e6;
pub const POSITIVE: RangeInclusive<f32> = 1e-6..=1e6;
pub const SHARE: RangeInclusive<f32> = 0.0..=1.0;
pub const BIRTHS: RangeInclusive<f32> = 0.0..=MAX_CAPACITY as f32;
pub const INTERVAL: RangeInclusive<f32> = 1e-3..=1e6;
/// Colours travel as half floats.
pub const COLOR: RangeInclusive<f32> = -6e4..=6e4;

/// A broken rule, and the key that breaks it.
#[derive(Debug)]
pub struct Violation {
    /// Keys and list positions from the top of the file.
    pub path: Vec<String>,
    message: String,
}

pub type Check = std::result::Result<(), Violation>;

impl Violation {
    pub fn new(key: impl Display, message: impl Into<String>) -> Self {
        Self { path: vec![key.to_string()], message: message.into() }
    }

    /// At keys that are parted by dots.
    pub fn at(path: &str, message: String) -> Self {
        Self { path: path.split('.').map(Into::into).collect(), message }
    }

    pub fn under(mut self, key: impl Display) -> Self {
        self.path.insert(0, key.to_string());
        self
    }

    pub fn describe(&self, effect: &Effect) -> String {
        let kind = |index: &String| effect.kinds.get(index.parse::<usize>().ok()?);
        match &self.path[..] {
            [list, index, rest @ ..]
                if list == "kind"
                    && let Some(kind) = kind(index) =>
            {
                format!("kind \"{}\": `{}` {}", kind.name, rest.join("."), self.message)
            }
            _ => self.to_string(),
        }
    }
}

impl Display for Violation {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(formatter, "`{}` {}", self.path.join("."), self.message)
    }
}

/// A curve that multiplies a number.
pub fn factors(key: &str, keys: &[Key<f32>]) -> Check {
    curve(key, keys, |&factor| within("value", factor, NOT_NEGATIVE))
}

pub fn gradient(key: &str, keys: &[Key<[f32; 4]>]) -> Check {
    curve(key, keys, |&color| ranges("value", &Range::each(color), 0.0..=6e4))
}

pub fn curve<T>(key: &str, keys: &[Key<T>], value: impl Fn(&T) -> Check) -> Check {
    list(key, keys, MAX_KEYS, |key| within("at", key.at, SHARE).and(value(&key.value)))?;
    require(key, keys.is_sorted_by(|a, b| a.at <= b.at), "must have its keys in order of `at`")
}

pub fn list<T>(key: &str, items: &[T], most: usize, check: impl Fn(&T) -> Check) -> Check {
    require(key, items.len() <= most, &format!("has {} entries, but the limit is {most}", items.len()))?;
    items
        .iter()
        .enumerate()
        .try_for_each(|(index, item)| check(item).map_err(|violation| violation.under(index).under(key)))
}

pub fn require(key: &str, holds: bool, otherwise: &str) -> Check {
    if holds { Ok(()) } else { Err(Violation::new(key, otherwise)) }
}

pub fn within<T: PartialOrd + Display>(key: &str, value: T, bounds: RangeInclusive<T>) -> Check {
    if bounds.contains(&value) {
        return Ok(());
    }
    Err(Violation::new(key, format!("is {value}, but must be from {} to {}", bounds.start(), bounds.end())))
}

pub fn range(key: &str, range: Range, bounds: RangeInclusive<f32>) -> Check {
    within(key, range.min, bounds.clone())?;
    within(key, range.max, bounds)?;
    require(
        key,
        range.min <= range.max,
        &format!("runs from {} down to {}: put the least first", range.min, range.max),
    )
}

pub fn ranges(key: &str, ranges: &[Range], bounds: RangeInclusive<f32>) -> Check {
    ranges.iter().try_for_each(|&each| range(key, each, bounds.clone()))
}

pub fn vector(key: &str, vector: Vec3, bounds: RangeInclusive<f32>) -> Check {
    ranges(key, &Range::each(vector.to_array()), bounds)
}

pub fn direction(key: &str, direction: Vec3) -> Check {
    vector(key, direction, ANY)?;
    require(key, direction.length() > 1e-6, "is a direction, so it cannot be zero")
}
