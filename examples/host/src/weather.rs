//! The sun, the lamps and the fog of a scene.

use ash_particles::effect::{Blend, Look};
use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Effect, Fog, Light, LocalLight};

use crate::Shot;

#[derive(Clone)]
pub struct Weather {
    pub sun: Light,
    /// At the horizon, and overhead.
    pub sky: [Vec3; 2],
    /// Up to seven point lights.
    pub lamps: Vec<LocalLight>,
    /// One that flickers.
    pub fire: Option<LocalLight>,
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
            fire: None,
            fog: Fog::new(horizon, 0.0).with_ground(0.0, 0.006, 0.06),
            shadowed: (shot.target, 4.0 + 0.9 * shot.eye.distance(shot.target)),
        }
    }

    /// Moonlight, coloured lamps round the effect, and a light in it if it burns.
    pub fn night(shot: &Shot, effect: &Effect) -> Self {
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
        let burns = effect.kinds.iter().any(|kind| is_flame(&kind.look));
        Self {
            sun: Light::new(vec3(-0.3, 0.8, -0.5), vec3(0.1, 0.14, 0.24), vec3(0.015, 0.02, 0.04)),
            sky: [horizon, vec3(0.0008, 0.0015, 0.006)],
            lamps: lamps.map(lamp).into(),
            fire: burns.then(|| LocalLight::point(shot.emitter + Vec3::Y * 0.9, vec3(13.0, 4.4, 1.0), 12.0)),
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

    /// The lamps and the fire, at a time in seconds.
    pub fn lights(&self, time: f64) -> Vec<LocalLight> {
        let flicker = 1.0 + 0.1 * (time * 13.0).sin() + 0.08 * (time * 29.0).sin();
        let fire =
            self.fire.map(|fire| LocalLight::point(fire.position, fire.color * flicker as f32, fire.range));
        self.lamps.iter().copied().chain(fire).collect()
    }
}

/// Whether it glows, and is far more red than blue.
fn is_flame(look: &Look) -> bool {
    let over_life = look.color_over_life.iter().map(|key| Vec3::from_slice(&key.value)).reduce(|a, b| a + b);
    let color = Vec3::from([0, 1, 2].map(|channel| look.color[channel].max)) * over_life.unwrap_or(Vec3::ONE);
    look.blend == Blend::Additive && color.x > 3.0 * color.z
}
