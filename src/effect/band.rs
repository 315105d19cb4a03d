//! The mesh that an effect describes by a few numbers.

use glam::Vec3;

use super::keys::limits::NOT_NEGATIVE;
use super::keys::{Unit, keys};
use super::source::{Source, Sourced};
use super::{Bounds, Mesh};
use crate::asset::band;

keys! {
    /// A strip round the Y axis, between two circles: a flat ring, a cylinder, a cone, or an arc of any of those.
    ///
    /// A sprite runs from left to right along the arc, with its bottom on the first circle and its top on the second. Both sides show.
    pub struct Band {
        /// The radii of its two circles. The kind's `size` multiplies them.
        #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=5.0)]
        pub radii: [f32; 2] = [0.5, 1.0],
        /// How far the second circle is above the first.
        #[key(unit = Unit::Metres, slider = -5.0..=5.0)]
        pub height: f32 = 0.0,
        /// How far it goes round, from +X toward +Z.
        #[key(unit = Unit::Degrees, limits = 1.0..=360.0)]
        pub arc: f32 = 360.0,
    }
}

impl Band {
    pub(super) fn mesh(&self) -> Mesh {
        Mesh(Sourced::new(Source::Memory, band(self.radii, self.height, self.arc.to_radians())))
    }

    /// A box round its whole circles.
    pub(super) fn bounds(&self) -> Bounds {
        let corner: Vec3 = Vec3::splat(self.radii[0].max(self.radii[1]));
        Bounds::new((-corner).with_y(self.height.min(0.0)), corner.with_y(self.height.max(0.0)))
    }
}
