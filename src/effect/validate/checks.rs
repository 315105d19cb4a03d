//! What rules are made of.

use std::fmt::Display;
use std::ops::RangeInclusive;

use crate::effect::{Effect, Range};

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

    /// Adds the other's violations, but none for a key that is already at fault.
    pub fn or_else(self, mut other: Self) -> Self {
        other.0.retain(|new| self.0.iter().all(|known| known.path != new.path));
        self.and(other)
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

/// Every rule among the checks that is broken.
pub fn all(checks: impl IntoIterator<Item = Check>) -> Check {
    checks.into_iter().fold(Check::OK, Check::and)
}

/// Checks a table of keys, if it is there.
pub fn table<T>(key: &str, table: Option<T>, check: impl FnOnce(T) -> Check) -> Check {
    all(table.map(check)).under(key)
}

/// Checks each table of a list.
pub fn each<T>(key: &str, items: &[T], check: impl Fn(&T) -> Check) -> Check {
    all(items.iter().enumerate().map(|(index, item)| check(item).under(index))).under(key)
}

/// Checks that a list is not too long, and then each of its tables.
pub fn list<T>(key: &str, items: &[T], most: usize, check: impl Fn(&T) -> Check) -> Check {
    if items.len() > most {
        return broken(key, Rule::Length, format!("has {} entries, but the limit is {most}", items.len()));
    }
    each(key, items, check)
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

fn broken(key: &str, rule: Rule, message: String) -> Check {
    Violation { path: vec![key.into()], rule, message }.into()
}
