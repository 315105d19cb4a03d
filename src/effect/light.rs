//! The lights that an effect gives.

use glam::Vec3;

use super::keys::limits::{INTERVAL, MOMENTS, NOT_NEGATIVE, POSITIVE, POSITIVE_HALF, SHARE};
use super::keys::{Unit, keys};
use super::{Flicker, Key};

keys! {
    /// A point light that moves with its instance and plays on that instance's timeline.
    ///
    /// Its curves run from its `start` to its `end`, or else to the effect's `duration`.
    pub struct EffectLight {
        /// The linear light on a surface that faces it from a metre away. It falls with the square of the distance.
        #[key(unit = Unit::Color, limits = POSITIVE_HALF)]
        pub color: [f32; 3] = [1.0; 3],
        /// The distance at which it has fallen to nothing.
        #[key(unit = Unit::Metres, limits = POSITIVE, slider = 0.1..=50.0)]
        pub range: f32 = 5.0,
        /// Its place, along the instance's axes.
        #[key(unit = Unit::Metres)]
        pub position: Vec3 = Vec3::ZERO,
        /// When it comes on, in each loop of the timeline.
        #[key(unit = Unit::Seconds, limits = NOT_NEGATIVE, slider = 0.0..=10.0)]
        pub start: f32 = 0.0,
        /// When it is out again, in each loop of the timeline. An instance that is stopped lets it play to there.
        #[key(unit = Unit::Seconds, limits = INTERVAL, slider = 0.0..=10.0, absent = "when births end")]
        pub end: Option<f32> = None,
        /// The time after `start` in which it rises from nothing.
        #[key(unit = Unit::Seconds, limits = MOMENTS, slider = 0.0..=5.0)]
        pub fade_in: f32 = 0.0,
        /// The time in which it falls to nothing: before its `end`, or else after the instance's births have ended.
        #[key(unit = Unit::Seconds, limits = MOMENTS, slider = 0.0..=5.0)]
        pub fade_out: f32 = 0.0,
        /// A gradient from its start to its end that multiplies its colour. The opacity multiplies all three channels.
        #[key(limits = POSITIVE_HALF)]
        pub color_over_time: Vec<Key<[f32; 4]>> = Vec::new(),
        /// A curve from its start to its end that multiplies its range.
        #[key(limits = 0.0..=1e3)]
        pub range_over_time: Vec<Key<f32>> = Vec::new(),
        /// A curve from its start to its end, of how much of the way from the instance to its target is added to its place.
        #[key(limits = SHARE)]
        pub toward_target: Vec<Key<f32>> = Vec::new(),
        /// Random changes of its colour over time. They are smooth, unlike a particle's.
        pub flicker: Option<Flicker> = None,
        /// The parameter that multiplies its colour.
        pub tint: Option<String> = None,
        /// Whether the kinds that are `lit` take it, in every effect. The host gets it in any case.
        pub shades_particles: bool = true,
    }
}
