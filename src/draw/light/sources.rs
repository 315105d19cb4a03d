//! The host's lights.

use glam::Vec3;

use crate::emission::{Shine, checked_place};
use crate::error::{checked_color, non_negative};
use crate::{Error, Result};

/// What shades the kinds that are [`lit`](crate::effect::Look::lit). Colours are linear.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Light {
    /// Points toward the light, in the world.
    pub direction: Vec3,
    /// The directional light's colour.
    pub color: Vec3,
    /// The light from all sides.
    pub ambient: Vec3,
}

impl Light {
    /// One directional light and an ambient one.
    pub fn new(direction: Vec3, color: Vec3, ambient: Vec3) -> Self {
        Self { direction, color, ambient }
    }
}

impl Default for Light {
    fn default() -> Self {
        Self::new(Vec3::new(0.5, 0.8, 0.3), Vec3::ONE, Vec3::splat(0.3))
    }
}

/// A point light or a spot light. At a distance d it gives `color` × (1 − (d / `range`)⁴)² / d².
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LocalLight {
    /// Its place in the world.
    pub position: Vec3,
    /// Linear, at a distance of 1.
    pub color: Vec3,
    /// Where it has fallen to nothing.
    pub range: f32,
    /// Where a spot light points.
    pub direction: Vec3,
    /// The radians from that at which it starts to fade, and has faded. `None` is a point light.
    pub cone: Option<[f32; 2]>,
}

impl LocalLight {
    /// One that shines every way.
    pub fn point(position: Vec3, color: Vec3, range: f32) -> Self {
        Self { position, color, range, direction: Vec3::NEG_Y, cone: None }
    }

    /// As a spot light, which fades between two angles as glTF's does.
    #[must_use]
    pub fn with_cone(self, direction: Vec3, inner: f32, outer: f32) -> Self {
        Self { direction, cone: Some([inner, outer]), ..self }
    }

    pub(crate) fn of_effect(light: Shine) -> Self {
        Self::point(light.position, light.color, light.range)
    }

    pub(super) fn check(&self) -> Result<()> {
        checked_place("a light's position", self.position)?;
        checked_color("a channel of a light's colour", self.color.extend(1.0))?;
        non_negative("a light's range", self.range, 1e9)?;
        let Some([inner, outer]) = self.cone else { return Ok(()) };
        non_negative(
            "a light's inner angle",
            inner,
            non_negative("a light's outer angle", outer, std::f32::consts::PI)?,
        )?;
        let no_way = || Error::Invalid(format!("a spot light's direction is {}", self.direction));
        self.direction.try_normalize().map(drop).ok_or_else(no_way)
    }
}
