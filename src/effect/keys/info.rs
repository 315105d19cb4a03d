//! What a key's declaration says about it.

use std::ops::RangeInclusive;

use crate::choice::{ChoiceInfo, VariantInfo};
use crate::effect::feature::Feature;

/// The limits that many keys share.
pub mod limits {
    use std::ops::RangeInclusive;

    pub const MAX_CAPACITY: u32 = 100_000_000;
    /// The most keys in a curve.
    pub const MAX_KEYS: usize = 64;
    /// The most forces, colliders, kills, bursts, sprites, meshes or child kinds of one kind.
    pub const MAX_LIST: usize = 16;
    pub const MAX_KINDS: usize = 64;
    pub const MAX_LAYERS: usize = 3;

    /// The usual limits of a number. They are small enough that products of a few such numbers stay finite.
    pub const ANY: RangeInclusive<f32> = -1e6..=1e6;
    pub const NOT_NEGATIVE: RangeInclusive<f32> = 0.0..=1e6;
    pub const POSITIVE: RangeInclusive<f32> = 1e-6..=1e6;
    pub const SHARE: RangeInclusive<f32> = 0.0..=1.0;
    /// For a curve that multiplies a rate, and may reverse it.
    pub const FACTOR: RangeInclusive<f32> = -1e3..=1e3;
    /// For the seconds of a part of a life.
    pub const MOMENTS: RangeInclusive<f32> = 0.0..=3600.0;
    pub const BIRTHS: RangeInclusive<f32> = 0.0..=MAX_CAPACITY as f32;
    pub const INTERVAL: RangeInclusive<f32> = 1e-3..=1e6;
    /// For values that reach the rasterizer as half floats.
    pub const HALF: RangeInclusive<f32> = -6e4..=6e4;
    pub const POSITIVE_HALF: RangeInclusive<f32> = 0.0..=6e4;
}

/// Describes a table of the file, which is a struct in Rust.
pub struct TableInfo {
    /// The struct's name.
    pub name: &'static str,
    /// Its keys, in the order of its fields.
    pub keys: &'static [KeyInfo],
}

/// What sort of value a key has.
#[derive(Clone, Copy)]
pub enum Sort {
    /// `true` or `false`.
    Flag,
    /// A whole number.
    Whole,
    /// One number, or a list of just this many.
    Numbers(usize),
    /// One [`Range`](crate::effect::Range), or a list of just this many.
    Ranges(usize),
    /// A curve of numbers.
    Curve,
    /// A curve of colours.
    Gradient,
    /// One of a few words.
    Choice(&'static ChoiceInfo),
    /// A table of further keys.
    Table(&'static TableInfo),
    /// A table whose `type` says which keys it has. It has the enum's name, and the keys of each variant.
    Variants(&'static str, &'static [(VariantInfo, &'static [KeyInfo])]),
    /// A value that may be left out.
    Optional(&'static Sort),
    /// A list of any length.
    List(&'static Sort),
    /// A list of just this many values.
    Array(&'static Sort, usize),
    /// A value that is read, checked and packed by code of its own. The name is that of its definition in the schema.
    Opaque(&'static str),
    /// A field that no file has.
    NotInFile,
}

/// What a key's numbers measure.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Unit {
    None,
    Share,
    Metres,
    Seconds,
    PerMetre,
    PerSecond,
    MetresPerSecond,
    MetresPerSecondSquared,
    /// Shaders get these as radians.
    Degrees,
    /// Shaders get these as radians a second.
    DegreesPerSecond,
    /// A vector that may not be zero. Shaders get it with a length of 1.
    Direction,
    /// The widths and the heights of a picture.
    Pictures,
    PicturesPerSecond,
    /// Red, green, blue and opacity, in linear light.
    Color,
}

/// Describes one key.
#[derive(Clone, Copy)]
pub struct KeyInfo {
    /// Its name in a file.
    pub name: &'static str,
    /// Its doc comment.
    pub meaning: &'static str,
    /// What sort of value it has.
    pub sort: Sort,
    /// What its numbers measure.
    pub unit: Unit,
    /// The least and the greatest that each of its numbers may be.
    pub limits: [f32; 2],
    /// Where its slider starts and ends, if not at its limits.
    pub slider: Option<[f32; 2]>,
    /// The number that an optional key starts from when the studio turns it on.
    pub example: f32,
    /// The most entries that it may have, if it is a list.
    pub longest: usize,
    /// What leaving it out means, if it is optional.
    pub absent: &'static str,
    /// Whether it may be infinite, beside its limits.
    pub endless: bool,
    /// Whether shaders get it just as it is. If not, only the CPU reads it, or shaders get something that is worked out from it.
    pub packed: bool,
    /// The number that its random draws are hashed with. It decides what a seed looks like, and so never changes. A key that has
    /// none is salted with a hash of its name, which is right for any new key.
    pub salt: Option<u32>,
    /// The part of the shaders that a kind needs if this key is not at its default.
    pub(crate) feature: Option<Feature>,
    #[cfg(test)]
    pub(crate) default: Option<fn() -> serde_json::Value>,
}

/// Gives [`KeyInfo`] one method for each property that `#[key(...)]` can set.
macro_rules! properties {
    ($($name:ident($value:ident: $type:ty) = $stored:expr,)*) => {$(
        pub(crate) const fn $name(self, $value: $type) -> Self {
            Self { $name: $stored, ..self }
        }
    )*};
}

impl KeyInfo {
    pub(crate) const fn new(name: &'static str, meaning: &'static str, sort: Sort) -> Self {
        Self {
            name,
            meaning,
            sort,
            unit: Unit::None,
            limits: [*limits::ANY.start(), *limits::ANY.end()],
            slider: None,
            example: 1.0,
            longest: limits::MAX_LIST,
            absent: "none",
            endless: false,
            packed: true,
            salt: None,
            feature: None,
            #[cfg(test)]
            default: None,
        }
    }

    properties! {
        name(name: &'static str) = name,
        unit(unit: Unit) = unit,
        limits(limits: RangeInclusive<f32>) = [*limits.start(), *limits.end()],
        slider(span: RangeInclusive<f32>) = Some([*span.start(), *span.end()]),
        example(number: f32) = number,
        longest(length: usize) = length,
        absent(words: &'static str) = words,
        endless(may_be: bool) = may_be,
        packed(is_packed: bool) = is_packed,
        salt(salt: u32) = Some(salt),
        feature(feature: Feature) = Some(feature),
    }
}
