//! The rules that follow from the keys' declarations: their limits, the lengths of lists, and which keys go together.

use glam::Vec3;

use super::checks::{Check, all, list, range, require, within};
use crate::effect::Key;
use crate::effect::keys::limits::{MAX_KEYS, SHARE};
use crate::effect::keys::{Entry, KeyInfo, Table, Unit, Value};

/// Checks each key of a table, and of all the tables within it.
pub fn declared(table: &dyn Table) -> Check {
    let entry = |Entry { key, value, is_default, objection }: Entry| {
        let is_unused =
            objection.filter(|_| !is_default).map(|objection| require(key.name, false, objection));
        all(is_unused).and(check(key.name, &value, key))
    };
    all(table.entries().into_iter().map(entry))
}

/// `name` is the key's name, or the value's place in the key's list.
fn check(name: &str, value: &Value, key: &KeyInfo) -> Check {
    let [least, most] = key.limits;
    let numbers =
        |name: &str, numbers: &[f32]| all(numbers.iter().map(|&number| within(name, number, least..=most)));
    match *value {
        Value::Whole(number) => within(name, f64::from(number), least.into()..=most.into()),
        Value::Numbers(&[x, y, z]) if key.unit == Unit::Direction => numbers(name, &[x, y, z]).and(require(
            name,
            Vec3::new(x, y, z).length() > 1e-6,
            "is a direction, so it cannot be zero",
        )),
        Value::Numbers(each) => numbers(name, each),
        Value::Ranges([only]) if key.endless && [only.min, only.max] == [f32::INFINITY; 2] => Check::OK,
        Value::Ranges(ranges) => all(ranges.iter().map(|&each| range(name, each, least..=most))),
        Value::Curve(keys) => curve(name, keys, |&value| numbers("value", &[value])),
        Value::Gradient(keys) => curve(name, keys, |color| numbers("value", color)),
        Value::Table(table) => declared(table).under(name),
        Value::List(ref items) => list(name, items, key.longest, |_| Check::OK).and_then(|| {
            all(items.iter().enumerate().map(|(index, item)| check(&index.to_string(), item, key)))
                .under(name)
        }),
        Value::Flag(_) | Value::Choice(_) | Value::Absent | Value::Opaque => Check::OK,
    }
}

fn curve<T>(name: &str, keys: &[Key<T>], value: impl Fn(&T) -> Check) -> Check {
    list(name, keys, MAX_KEYS, |key| within("at", key.at, SHARE).and(value(&key.value))).and_then(|| {
        require(name, keys.is_sorted_by(|a, b| a.at <= b.at), "must have its keys in order of `at`")
    })
}
