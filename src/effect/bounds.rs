//! Boxes along the axes.

use glam::{Mat3, Quat, Vec3};

use super::Range;
use super::keys::{Unit, keys};

keys! {
    /// A box along the axes.
    #[derive(Copy)]
    pub struct Bounds {
        /// Its least corner.
        #[key(unit = Unit::Metres)]
        pub min: Vec3,
        /// Its greatest corner.
        #[key(unit = Unit::Metres)]
        pub max: Vec3,
    }
}

impl Bounds {
    pub(crate) const ZERO: Self = Self::point(Vec3::ZERO);

    /// The box between two corners.
    pub const fn new(min: Vec3, max: Vec3) -> Self {
        Self { min, max }
    }

    pub(crate) const fn point(point: Vec3) -> Self {
        Self::new(point, point)
    }

    pub(crate) fn of_ranges(ranges: [Range; 3]) -> Self {
        Self::new(ranges.map(|range| range.min).into(), ranges.map(|range| range.max).into())
    }

    pub(crate) fn center(self) -> Vec3 {
        self.min.midpoint(self.max)
    }

    pub(crate) fn half_size(self) -> Vec3 {
        (self.max - self.min) / 2.0
    }

    /// The length of the longest vector in it.
    pub(crate) fn reach(self) -> f32 {
        self.max.max(-self.min).length()
    }

    pub(crate) fn union(self, other: Self) -> Self {
        Self::new(self.min.min(other.min), self.max.max(other.max))
    }

    pub(crate) fn touches(self, other: Self) -> bool {
        self.min.cmple(other.max).all() && other.min.cmple(self.max).all()
    }

    /// All the sums of a vector from each.
    pub(crate) fn plus(self, other: Self) -> Self {
        Self::new(self.min + other.min, self.max + other.max)
    }

    pub(crate) fn grown(self, margin: f32) -> Self {
        Self::new(self.min - margin, self.max + margin)
    }

    /// All of its vectors times all the factors between two.
    pub(crate) fn times(self, low: impl Into<Factors>, high: impl Into<Factors>) -> Self {
        let by = |Factors(factor)| Self::point(self.min * factor).union(Self::point(self.max * factor));
        by(low.into()).union(by(high.into()))
    }

    pub(crate) fn rotated(self, rotation: Quat) -> Self {
        let (center, half) = (rotation * self.center(), Mat3::from_quat(rotation).abs() * self.half_size());
        Self::new(center - half, center + half)
    }
}

/// One for each axis.
pub(crate) struct Factors(Vec3);

impl From<f32> for Factors {
    fn from(factor: f32) -> Self {
        Self(Vec3::splat(factor))
    }
}

impl From<Vec3> for Factors {
    fn from(factors: Vec3) -> Self {
        Self(factors)
    }
}
