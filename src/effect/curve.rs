//! Values that change along a life, a length or a time.

use glam::Vec4;
use serde::{Deserialize, Deserializer, Serialize};

use super::range::array;
use crate::choice::choices;

/// A point of a curve.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Key<T> {
    /// The share of the life that has passed, or of whatever else the curve runs along: 0 to 1.
    pub at: f32,
    /// The curve's value then.
    pub value: T,
    /// How the curve gets here from the key before.
    #[serde(default, skip_serializing_if = "Ease::is_linear")]
    pub ease: Ease,
}

impl<T> Key<T> {
    /// A key reached in a straight line.
    pub fn new(at: f32, value: T) -> Self {
        Self { at, value, ease: Ease::Linear }
    }
}

choices! {
    /// The shape of a curve between two keys.
    #[derive(Default)]
    pub enum Ease {
        /// A straight line.
        #[default]
        Linear,
        /// Level at both ends: `smoothstep`.
        Smooth,
        /// A parabola that starts level.
        In,
        /// A parabola that ends level.
        Out,
    }
}

impl Ease {
    fn is_linear(&self) -> bool {
        *self == Self::Linear
    }

    /// The factors of the share and of its square. That of its cube brings their sum to 1.
    pub(crate) fn terms(self) -> [f32; 2] {
        match self {
            Self::Linear => [1.0, 0.0],
            Self::Smooth => [0.0, 3.0],
            Self::In => [0.0, 1.0],
            Self::Out => [2.0, -1.0],
        }
    }
}

/// A curve without keys is 1 throughout.
pub(crate) fn highest(keys: &[Key<f32>]) -> f32 {
    keys.iter().map(|key| key.value).reduce(f32::max).unwrap_or(1.0)
}

pub(crate) fn lowest(keys: &[Key<f32>]) -> f32 {
    keys.iter().map(|key| key.value).reduce(f32::min).unwrap_or(1.0)
}

/// The furthest that a curve goes from 0.
pub(crate) fn furthest(keys: &[Key<f32>]) -> f32 {
    highest(keys).max(-lowest(keys))
}

/// A curve's value at a place. `glsl/curve.glsl` is the twin.
pub(crate) fn value_at<T: Copy>(keys: &[Key<T>], at: f32, widen: impl Fn(T) -> Vec4) -> Vec4 {
    let segment = keys.array_windows().find(|[_, end]| at <= end.at);
    let Some([start, end]) = segment else { return keys.last().map_or(Vec4::ONE, |last| widen(last.value)) };
    let (share, [a, b]) =
        (((at - start.at) / (end.at - start.at).max(1e-6)).clamp(0.0, 1.0), end.ease.terms());
    widen(start.value).lerp(widen(end.value), share * (a + share * (b + share * (1.0 - a - b))))
}

/// The area under a curve from 0 to `at`.
pub(crate) fn integral(keys: &[Key<f32>], at: f64) -> f64 {
    let rise = |pair: &[Key<f32>]| {
        let [start, end] = [pair[0].at, pair[1].at].map(f64::from);
        let share = ((at - start) / (end - start).max(1e-30)).clamp(0.0, 1.0);
        let [a, b] = pair[1].ease.terms().map(f64::from);
        let eased = share * share * (a / 2.0 + share * (b / 3.0 + share * (1.0 - a - b) / 4.0));
        f64::from(pair[1].value - pair[0].value) * (eased * (end - start) + (at - end).max(0.0))
    };
    keys.first().map_or(1.0, |key| f64::from(key.value)) * at + keys.windows(2).map(rise).sum::<f64>()
}

pub(super) fn gradient<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Vec<Key<[f32; 4]>>, D::Error> {
    #[derive(Deserialize)]
    #[serde(transparent)]
    struct Color(#[serde(deserialize_with = "array")] [f32; 4]);

    let keys = Vec::<Key<Color>>::deserialize(deserializer)?;
    Ok(keys.into_iter().map(|Key { at, value, ease }| Key { at, value: value.0, ease }).collect())
}
