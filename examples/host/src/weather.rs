//! The sun, the lamps and the fog of a scene.

use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Fog, Light, LocalLight};

use crate::Shot;

#[derive(Clone)]
pub struct Weather {
    pub sun: Light,
    /// At the horizon, and overhead.
    pub sky: [Vec3; 2],
    /// Point lights on posts.
    pub lamps: Vec<LocalLight>,
    /// Its ground is at 0.
    pub fog: Fog,
    /// The middle and the radius of all that has shadows.
    pub shadowed: (Vec3, f32),
}

impl Weather {
    /// A low sun from the side.
    pub fn evening(shot: &Shot) -> Self {
        let horizon = vec3(0.1, 0.085, 0.11);
        Self {
            sun: Light::new(vec3(0.75, 0.5, 0.35), vec3(1.7, 1.35, 1.0), vec3(0.17, 0.2, 0.3)),
            sky: [horizon, vec3(0.008, 0.02, 0.06)],
            lamps: Vec::new(),
            fog: Fog::new(horizon, 0.0).with_ground(0.0, 0.006, 0.06),
            shadowed: (shot.target, 4.0 + 0.9 * shot.eye.distance(shot.target)),
        }
    }

    /// The last of the sun, which leaves the ground dark enough for an effect's own lights to show.
    pub fn dusk(shot: &Shot) -> Self {
        let horizon = vec3(0.035, 0.04, 0.07);
        Self {
            sun: Light::new(vec3(-0.7, 0.4, -0.3), vec3(0.5, 0.42, 0.4), vec3(0.07, 0.09, 0.15)),
            sky: [horizon, vec3(0.002, 0.005, 0.018)],
            fog: Fog::new(horizon, 0.0).with_ground(0.0, 0.015, 0.06),
            ..Self::evening(shot)
        }
    }

    /// A white key light under a dark, slightly blue sky. It shows smoke in its own colour, and leaves room for what glows.
    pub fn stage(shot: &Shot) -> Self {
        let horizon = vec3(0.011, 0.015, 0.026);
        Self {
            sun: Light::new(vec3(-0.6, 0.65, 0.35), vec3(1.15, 1.1, 1.05), vec3(0.14, 0.16, 0.21)),
            sky: [horizon, vec3(0.001, 0.002, 0.005)],
            fog: Fog::new(horizon, 0.0).with_ground(0.0, 0.2 / shot.eye.distance(shot.target).max(4.0), 0.2),
            ..Self::evening(shot)
        }
    }

    /// Moonlight, and coloured lamps round the effect.
    pub fn night(shot: &Shot) -> Self {
        let (horizon, unit) =
            (vec3(0.009, 0.013, 0.03), (shot.eye.distance(shot.target) / 10.0).clamp(0.5, 2.5));
        let lamp = |(place, color): (Vec3, Vec3)| {
            LocalLight::point(place * unit, color * 12.0 * unit * unit, 11.0 * unit)
        };
        let lamps = [
            (vec3(-3.8, 3.6, -0.2), vec3(0.08, 0.5, 1.0)),
            (vec3(4.8, 3.2, -1.0), vec3(1.0, 0.12, 0.42)),
            (vec3(-7.5, 2.4, -9.0), vec3(0.15, 0.9, 0.45)),
        ];
        Self {
            sun: Light::new(vec3(-0.3, 0.8, -0.5), vec3(0.1, 0.14, 0.24), vec3(0.015, 0.02, 0.04)),
            sky: [horizon, vec3(0.0008, 0.0015, 0.006)],
            lamps: lamps.map(lamp).into(),
            fog: Fog::new(horizon, 0.0).with_ground(0.0, 0.01, 0.08),
            ..Self::evening(shot)
        }
    }

    /// A pale morning, in which the effect loses about a third of its light.
    pub fn fog(shot: &Shot) -> Self {
        let (color, distance) = (vec3(0.3, 0.33, 0.37), shot.eye.distance(shot.target));
        Self {
            sun: Light::new(vec3(0.7, 0.55, -0.1), vec3(1.5, 1.3, 1.0), vec3(0.26, 0.29, 0.34)),
            sky: [color; 2],
            fog: Fog::new(color, 0.2 / distance).with_ground(0.0, 0.6 / distance, 4.0 / distance),
            ..Self::evening(shot)
        }
    }
}
