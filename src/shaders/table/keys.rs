//! Packs the keys of any table of the model, by their declarations.

use glam::{Vec2, Vec3, Vec4};

use super::curve::pack_curve;
use super::packer::{Member, Packer};
use crate::effect::Range;
use crate::effect::keys::{KeyInfo, Sort, Table, TableInfo, Unit, Value};
use crate::hash::{fingerprint, scrambled_salt};
use crate::shaders::constants::HUGE;

/// The salts of one entry of a list are this much greater than those of the entry before.
pub const SALTS_IN_ENTRY: u32 = 5;

/// One range as `Range` in `glsl/table.glsl`, or up to four as `Ranges`.
#[derive(Clone, Copy)]
pub struct Salted<const N: usize>([[u32; N]; 4]);

impl<const N: usize> Salted<N> {
    /// The ranges are salted with `salt` and the numbers that follow it.
    pub fn new(ranges: &[Range], salt: u32, unit: Unit) -> Self {
        let words = |index: usize| {
            let Range { min, max, distribution } = ranges.get(index).copied().unwrap_or_default();
            let [min, max] = [min, max].map(|number| for_shaders(number, unit).min(HUGE));
            [
                min.to_bits(),
                (max - min).to_bits(),
                distribution as u32,
                scrambled_salt(salt.wrapping_add(index as u32)),
            ]
        };
        let each: [[u32; 4]; N] = std::array::from_fn(words);
        Self(std::array::from_fn(|field| each.map(|words| words[field])))
    }
}

impl<const N: usize> Member for Salted<N> {
    const GLSL: &str = if N == 1 { "Range" } else { "Ranges" };
    const ALIGNMENT: usize = 4;

    fn write(self, words: &mut Vec<u32>) {
        words.extend(self.0.as_flattened());
    }
}

fn for_shaders(number: f32, unit: Unit) -> f32 {
    if matches!(unit, Unit::Degrees | Unit::DegreesPerSecond) { number.to_radians() } else { number }
}

/// Adds a member for each of a table's packed keys. `index` is the table's place in its list, or 0 if it is in none.
pub fn pack_keys(packer: &mut Packer, name: &str, table: &dyn Table, index: usize) {
    for entry in table.entries() {
        pack_key(packer, (name, index), entry.key, entry.key.sort, &entry.value);
    }
}

/// A value that is absent is packed as zeros, or as a curve with no keys. Lists and opaque values are left to the caller.
fn pack_key(packer: &mut Packer, (table, index): (&str, usize), key: &KeyInfo, sort: Sort, value: &Value) {
    let KeyInfo { name, meaning, unit, .. } = *key;
    match (sort, value) {
        _ if !key.packed => {}
        (Sort::Flag, _) => packer.member(name, meaning, matches!(value, Value::Flag(true))),
        (Sort::Whole | Sort::Choice(_), &(Value::Whole(number) | Value::Choice(number))) => {
            packer.member(name, meaning, number)
        }
        (Sort::Whole | Sort::Choice(_), _) => packer.member(name, meaning, 0_u32),
        (Sort::Numbers(count), _) => {
            let numbers = if let Value::Numbers(numbers) = value { *numbers } else { &[] };
            let [x, y, z] =
                [0, 1, 2].map(|axis| for_shaders(numbers.get(axis).copied().unwrap_or(0.0), unit));
            match count {
                1 => packer.member(name, meaning, x),
                2 => packer.member(name, meaning, Vec2::new(x, y)),
                _ if unit == Unit::Direction => {
                    packer.member(name, meaning, Vec3::new(x, y, z).normalize_or_zero())
                }
                _ => packer.member(name, meaning, Vec3::new(x, y, z)),
            }
        }
        (Sort::Ranges(count), _) => {
            let ranges = if let Value::Ranges(ranges) = value { *ranges } else { &[] };
            let salt =
                key.salt.unwrap_or_else(|| fingerprint([table.as_bytes(), b".", name.as_bytes()]) as u32);
            let salt = salt.wrapping_add(SALTS_IN_ENTRY * index as u32);
            match count {
                1 => packer.member(name, meaning, Salted::<1>::new(ranges, salt, unit)),
                _ => packer.member(name, meaning, Salted::<4>::new(ranges, salt, unit)),
            }
        }
        (Sort::Curve | Sort::Gradient, Value::Gradient(keys)) => {
            pack_curve(packer, name, meaning, keys, Vec4::from)
        }
        (Sort::Curve | Sort::Gradient, Value::Curve(keys)) => {
            pack_curve(packer, name, meaning, keys, Vec4::splat)
        }
        (Sort::Curve | Sort::Gradient, _) => pack_curve(packer, name, meaning, &[], Vec4::splat),
        (Sort::Table(TableInfo { name: inner, keys }), _) => {
            packer.nested(name, meaning, &format!("{inner}Keys"), |packer| match value {
                Value::Table(table) => pack_keys(packer, inner, *table, index),
                _ => keys
                    .iter()
                    .for_each(|key| pack_key(packer, (inner, index), key, key.sort, &Value::Absent)),
            })
        }
        (Sort::Optional(Sort::Opaque(_) | Sort::Variants(..)), _) => {}
        (Sort::Optional(inner), _) => {
            packer.prefixed_member(["has_", name], "", !matches!(value, Value::Absent));
            pack_key(packer, (table, index), key, *inner, value);
        }
        (Sort::List(_) | Sort::Array(..) | Sort::Variants(..) | Sort::Opaque(_) | Sort::NotInFile, _) => {}
    }
}
