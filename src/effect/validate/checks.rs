//! What rules are made of.

use std::fmt::Display;
use std::ops::RangeInclusive;

use glam::Vec3;

use crate::effect::{Effect, Key, Range};

pub const MAX_CAPACITY: u32 = 100_000_000;
pub const MAX_KEYS: usize = 64;
/// The most forces, colliders, kills, bursts, sprites, meshes or child kinds of one kind.
pub const MAX_LIST: usize = 16;

/// The usual limits of a number. They are small enough that products of a few such numbers stay finite.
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
    pub rule: Rule,
    message: String,
}

/// What sort of rule is broken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Rule {
    /// The key's own value is wrong.
    Value,
    /// A file that the key names cannot be read or used.
    File,
    /// A list is too long.
    Length,
    /// The key does not go with some other, which may as well be the one at fault.
    Relation,
}

/// The rules that part of an effect breaks, in the order in which they were checked.
#[derive(Default)]
#[must_use]
pub struct Check(pub Vec<Violation>);

impl Check {
    pub const OK: Self = Self(Vec::new());

    pub fn and(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// Goes on to rules that make sense only if these hold.
    pub fn and_then(self, next: impl FnOnce() -> Self) -> Self {
        if self.0.is_empty() { next() } else { self }
    }

    /// Puts a key before the path of each violation.
    pub fn under(mut self, key: impl Display) -> Self {
        self.0.iter_mut().for_each(|violation| violation.path.insert(0, key.to_string()));
        self
    }

    pub fn first(self) -> Result<(), Violation> {
        self.0.into_iter().next().map_or(Ok(()), Err)
    }
}

impl From<Violation> for Check {
    fn from(violation: Violation) -> Self {
        Self(vec![violation])
    }
}

impl Violation {
    /// A fault of the file that is named at `path`, whose keys are parted by dots.
    pub fn at(path: &str, message: String) -> Self {
        Self { path: path.split('.').map(Into::into).collect(), rule: Rule::File, message }
    }

    /// The index of the kind that it is in, if it is in one.
    pub fn kind(&self) -> Option<usize> {
        self.path.get(1).filter(|_| self.path[0] == "kind")?.parse().ok()
    }

    pub fn describe(&self, effect: &Effect) -> String {
        match self.kind().and_then(|index| effect.kinds.get(index)) {
            Some(kind) => format!("kind \"{}\": `{}` {}", kind.name, self.path[2..].join("."), self.message),
            None => self.to_string(),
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
    list(key, keys, MAX_KEYS, |key| within("at", key.at, SHARE).and(value(&key.value))).and_then(|| {
        require(key, keys.is_sorted_by(|a, b| a.at <= b.at), "must have its keys in order of `at`")
    })
}

/// Every rule among the checks that is broken.
pub fn all(checks: impl IntoIterator<Item = Check>) -> Check {
    checks.into_iter().fold(Check::OK, Check::and)
}

/// Checks a table of keys, if it is there.
pub fn table<T>(key: &str, table: Option<T>, check: impl FnOnce(T) -> Check) -> Check {
    all(table.map(check)).under(key)
}

pub fn list<T>(key: &str, items: &[T], most: usize, check: impl Fn(&T) -> Check) -> Check {
    if items.len() > most {
        return broken(key, Rule::Length, format!("has {} entries, but the limit is {most}", items.len()));
    }
    all(items.iter().enumerate().map(|(index, item)| check(item).under(index))).under(key)
}

pub fn require(key: &str, holds: bool, otherwise: &str) -> Check {
    if holds { Check::OK } else { broken(key, Rule::Relation, otherwise.into()) }
}

pub fn within<T: PartialOrd + Display>(key: &str, value: T, bounds: RangeInclusive<T>) -> Check {
    if bounds.contains(&value) {
        return Check::OK;
    }
    broken(key, Rule::Value, format!("is {value}, but must be from {} to {}", bounds.start(), bounds.end()))
}

pub fn range(key: &str, Range { min, max, .. }: Range, bounds: RangeInclusive<f32>) -> Check {
    let reversed = || broken(key, Rule::Value, format!("runs from {min} down to {max}: put the least first"));
    within(key, min, bounds.clone())
        .and_then(|| within(key, max, bounds))
        .and_then(|| all((min > max).then(reversed)))
}

pub fn ranges(key: &str, ranges: &[Range], bounds: RangeInclusive<f32>) -> Check {
    all(ranges.iter().map(|&each| range(key, each, bounds.clone())))
}

pub fn vector(key: &str, vector: Vec3, bounds: RangeInclusive<f32>) -> Check {
    ranges(key, &Range::each(vector.to_array()), bounds)
}

pub fn direction(key: &str, direction: Vec3) -> Check {
    vector(key, direction, ANY).and(require(
        key,
        direction.length() > 1e-6,
        "is a direction, so it cannot be zero",
    ))
}

fn broken(key: &str, rule: Rule, message: String) -> Check {
    Violation { path: vec![key.into()], rule, message }.into()
}
