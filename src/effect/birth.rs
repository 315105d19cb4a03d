//! When and where particles are born.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::range::{Range, array, vector};
use super::{Key, Shape};

/// When a kind is born, and its place and velocity then. All sources add up.
///
/// Places and velocities are along the instance's axes, and grow with its scale.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Birth {
    /// Births a second, evenly spaced. Drawn once for each instance.
    pub rate: Range,
    /// Births for each unit of distance that the instance moves. Drawn once for each instance.
    pub per_distance: Range,
    /// Births at set times.
    pub bursts: Vec<Burst>,
    /// Births from another kind.
    pub parent: Option<Parent>,
    /// The shape in which it is born, around the instance or the parent.
    pub shape: Shape,
    /// Added to the place.
    #[serde(deserialize_with = "array")]
    pub offset: [Range; 3],
    /// Added to the velocity.
    #[serde(deserialize_with = "array")]
    pub velocity: [Range; 3],
    /// Speed along `direction`.
    pub speed: Range,
    /// Where `speed` points.
    pub direction: Direction,
    /// Multiplies the direction, axis by axis.
    #[serde(deserialize_with = "array")]
    pub direction_scale: [Range; 3],
    /// The share of the instance's or the parent's velocity that it starts with.
    pub inherit_velocity: Range,
    /// Where [`Direction::Axis`] points.
    #[serde(deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub axis: Vec3,
    /// The most degrees by which it strays from the direction.
    pub spread: Range,
    /// Degrees of a round shape that are used, from +X toward +Z.
    pub arc: Range,
    /// Leaves the middle of a ball, a disc, a cylinder or a cone's base empty.
    pub inner_radius: Range,
    /// The least degrees of a cone's angle, or else of `spread`.
    pub inner_angle: Range,
    /// How births are placed round or along the shape.
    pub spacing: Spacing,
    /// Evenly spaced births take this many places in turn. `None` is as many as their burst has.
    pub places: Option<u32>,
    /// Seconds into the timeline at which the kind starts. Its bursts' times count from then.
    pub start: f32,
    /// Seconds into the timeline at which it ends. `None` is with the effect.
    pub end: Option<f32>,
    /// Multiplies `rate` and `per_distance`, from the kind's start to its end.
    pub rate_over_time: Vec<Key<f32>>,
    /// Whether one that would die in the frame of its birth is shown in that frame, halfway through its life.
    pub flash: bool,
}

impl Default for Birth {
    fn default() -> Self {
        Self {
            rate: 0.0.into(),
            per_distance: 0.0.into(),
            bursts: Vec::new(),
            parent: None,
            shape: Shape::Point {},
            offset: Range::each([0.0; 3]),
            velocity: Range::each([0.0; 3]),
            speed: 0.0.into(),
            direction: Direction::Outward,
            direction_scale: Range::each([1.0; 3]),
            inherit_velocity: 0.0.into(),
            axis: Vec3::Y,
            spread: 0.0.into(),
            arc: 360.0.into(),
            inner_radius: 0.0.into(),
            inner_angle: 0.0.into(),
            spacing: Spacing::Random,
            places: None,
            start: 0.0,
            end: None,
            rate_over_time: Vec::new(),
            flash: false,
        }
    }
}

impl Birth {
    /// Whether it has a timeline of its own, within the effect's.
    pub(crate) fn is_timed(&self) -> bool {
        self.start > 0.0 || self.end.is_some() || !self.rate_over_time.is_empty()
    }

    pub(crate) fn highest_rate(&self) -> f32 {
        self.rate.max * super::curve::highest(&self.rate_over_time)
    }
}

/// How births are placed in a shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Spacing {
    /// By chance.
    Random,
    /// At equal steps round a circle, along a line or over a sphere. Births with no count fill the gaps in turn.
    Even,
}

/// Many births at one moment.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Burst {
    /// How many are born. Drawn anew each time, and rounded.
    pub count: Range,
    /// Seconds into the timeline. Drawn once for each instance.
    pub time: Range,
    /// Seconds between repeats. `None` fires once. Drawn once for each instance.
    pub every: Option<Range>,
    /// How often it fires in all, if it repeats. `None` is without end. Drawn once for each instance, and rounded.
    pub times: Option<Range>,
}

impl Burst {
    /// One burst at the start.
    pub fn new(count: impl Into<Range>) -> Self {
        Self { count: count.into(), time: 0.0.into(), every: None, times: None }
    }
}

impl Default for Burst {
    fn default() -> Self {
        Self::new(1.0)
    }
}

/// Births from the particles of another kind, at their place.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Parent {
    /// The parent kind's name.
    pub kind: String,
    /// What gives birth.
    pub on: Event,
    /// Children at each birth, death or collision, rounded.
    pub count: Range,
    /// Seconds between children over the parent's life.
    pub every: Range,
    /// Whether the child's colour is multiplied by the parent's `look.color`.
    pub inherit_color: bool,
}

impl Parent {
    /// One child for each event, or ten a second over the parent's life.
    pub fn new(kind: impl Into<String>, on: Event) -> Self {
        Self { kind: kind.into(), on, count: 1.0.into(), every: 0.1.into(), inherit_color: false }
    }

    /// The mean seconds between children born over life.
    pub(crate) fn interval(&self) -> f32 {
        self.every.min.midpoint(self.every.max)
    }
}

impl Default for Parent {
    fn default() -> Self {
        Self::new("", Event::Death)
    }
}

/// What makes a parent give birth.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Event {
    /// It dies, of any cause but its instance's removal or reset.
    Death,
    /// It lives: a trail.
    Life,
    /// It hits a collider.
    Collision,
    /// It is born.
    Birth,
}

/// The direction of a particle's [`speed`](Birth::speed).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Direction {
    /// Away from the shape's centre.
    Outward,
    /// Any direction.
    Random,
    /// Counter-clockwise around the Y axis.
    Tangent,
    /// Along [`Birth::axis`].
    Axis,
}
