//! Values that each instance can set, and what they drive.

use glam::{Vec2, Vec3, Vec4};
use serde::{Deserialize, Serialize};

use super::feature::Feature;
use super::keys::keys;

/// A named value of an effect: in a file, a number or a list of 2 to 4.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(untagged, expecting = "expected a number or a list of 2 to 4 numbers")]
#[non_exhaustive]
pub enum Parameter {
    /// A `float`.
    Float(f32),
    /// A `vec2`.
    Vec2([f32; 2]),
    /// A `vec3`.
    Vec3([f32; 3]),
    /// A `vec4`.
    Vec4([f32; 4]),
}

impl Parameter {
    pub(crate) fn numbers(&self) -> &[f32] {
        match self {
            Self::Float(number) => std::slice::from_ref(number),
            Self::Vec2(numbers) => numbers,
            Self::Vec3(numbers) => numbers,
            Self::Vec4(numbers) => numbers,
        }
    }

    /// As a row of the table, in which a number or three can multiply a colour.
    pub(crate) fn row(self) -> Vec4 {
        match self {
            Self::Float(number) => Vec3::splat(number).extend(1.0),
            Self::Vec2([x, y]) => Vec4::new(x, y, 1.0, 1.0),
            Self::Vec3(numbers) => Vec3::from(numbers).extend(1.0),
            Self::Vec4(numbers) => numbers.into(),
        }
    }
}

impl From<f32> for Parameter {
    fn from(number: f32) -> Self {
        Self::Float(number)
    }
}

impl From<Vec2> for Parameter {
    fn from(vector: Vec2) -> Self {
        Self::Vec2(vector.into())
    }
}

impl From<Vec3> for Parameter {
    fn from(vector: Vec3) -> Self {
        Self::Vec3(vector.into())
    }
}

impl From<Vec4> for Parameter {
    fn from(vector: Vec4) -> Self {
        Self::Vec4(vector.into())
    }
}

keys! {
    /// The names of the [`parameters`](super::Effect::parameters) that multiply a kind's values.
    #[derive(Eq)]
    pub struct ScaleBy {
        /// The parameter that multiplies its `rate`, its `per_distance` and the counts of its bursts.
        pub rate: Option<String> = None,
        /// The parameter that multiplies its `speed` and its `velocity`, at birth.
        pub speed: Option<String> = None,
        /// The parameter that multiplies its life, at birth.
        pub life: Option<String> = None,
        /// The parameter that multiplies its size, at every moment.
        pub size: Option<String> = None,
        /// The parameter that multiplies its colour, at every moment. One of one number or three leaves its opacity alone.
        pub color: Option<String> = None,
        /// The parameter that multiplies the colour of its `ramp`, at every moment.
        pub ramp: Option<String> = None,
        /// The parameter that multiplies its `parent.count`. It runs from 0 to 1, so that count is the most that are born.
        #[key(feature = Feature::ScaledCount)]
        pub count: Option<String> = None,
    }
}

impl ScaleBy {
    /// Each key that is set, with the parameter that it names.
    pub(crate) fn entries(&self) -> impl Iterator<Item = (&'static str, &str)> {
        let Self { rate, speed, life, size, color, ramp, count } = self;
        let all = [
            ("rate", rate),
            ("speed", speed),
            ("life", life),
            ("size", size),
            ("color", color),
            ("ramp", ramp),
            ("count", count),
        ];
        all.into_iter().filter_map(|(key, name)| Some((key, name.as_deref()?)))
    }

    /// Why a value cannot multiply what `key` names, if it cannot.
    pub(crate) fn objection(key: &str, value: Parameter) -> Option<&'static str> {
        let is_within = |most: f32| value.numbers().iter().all(|number| (0.0..=most).contains(number));
        match (key, value) {
            ("color" | "ramp", Parameter::Vec2(_)) => Some("must be one, three or four numbers"),
            ("color" | "ramp", _) => (!is_within(6e4)).then_some("must be from 0 to 60000"),
            ("count", Parameter::Float(_)) => (!is_within(1.0)).then_some("must be from 0 to 1"),
            (_, Parameter::Float(_)) => (!is_within(1e3)).then_some("must be from 0 to 1000"),
            _ => Some("must be one number"),
        }
    }
}
