//! Finding an effect, and a good place from which to see it.

use std::path::Path;

use anyhow::Result;
use ash_particles::effect::Look;
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{Vec3, vec3};
use ash_particles::{Camera, Effect};

use crate::{Rig, ScreenSpec, quantile};

/// A shipped effect by its name, or else a file. Its warnings go to standard error.
pub fn find_effect(name: &str) -> Result<Effect> {
    let effect = effect_path(name).map_or_else(|| Effect::shipped(name), Effect::from_file)?;
    effect.warnings().iter().for_each(|warning| eprintln!("warning: {name}: {warning}"));
    Ok(effect)
}

/// The name as a path, unless it is meant for a shipped effect.
pub fn effect_path(name: &str) -> Option<&Path> {
    let is_shipped = Effect::shipped_names().any(|shipped| shipped.eq_ignore_ascii_case(name));
    Some(Path::new(name)).filter(|path| !is_shipped && (name.contains(['.', '/', '\\']) || path.exists()))
}

/// Where the camera and the instance stand, and when the effect looks its best.
#[derive(Clone, Copy, Debug)]
pub struct Shot {
    pub eye: Vec3,
    pub target: Vec3,
    pub emitter: Vec3,
    pub seconds: f32,
}

impl Default for Shot {
    fn default() -> Self {
        Self { eye: vec3(0.0, 0.0, 10.0), target: Vec3::ZERO, emitter: Vec3::ZERO, seconds: 4.0 }
    }
}

impl Shot {
    pub const FIELD_OF_VIEW: f32 = std::f32::consts::FRAC_PI_4;

    /// A composed shot for a shipped effect; for another, one that takes in the particles of a trial run.
    pub fn of(name: &str, effect: &Effect, rig: &mut Rig) -> Result<Self> {
        let shot =
            |eye, target, height: f32, seconds| Ok(Self { eye, target, emitter: Vec3::Y * height, seconds });
        match name.to_lowercase().as_str() {
            "fire" => shot(vec3(1.0, 3.5, 15.0), vec3(0.0, 3.5, 0.0), 1.2, 4.0),
            "rain" => shot(vec3(1.0, 3.5, 15.0), vec3(0.0, 3.5, 0.0), 3.5, 4.0),
            "fireworks" => shot(vec3(0.0, 12.0, -170.0), vec3(0.0, 66.0, 0.0), 1.0, 8.0),
            "waterfall" => shot(vec3(0.0, 1.4, -10.0), vec3(0.0, 1.9, 0.0), 3.2, 4.0),
            "smoke" => shot(vec3(1.0, 5.0, 28.0), vec3(0.5, 6.0, 0.0), 0.0, 4.0),
            "campfire" => shot(vec3(0.5, 2.2, 6.5), vec3(0.2, 1.8, 0.0), 0.0, 4.0),
            "explosion" => shot(vec3(1.0, 6.0, 24.0), vec3(0.0, 4.5, 0.0), 0.0, 0.45),
            "splashes" => shot(vec3(2.0, 2.6, 11.5), vec3(2.0, 1.2, 0.0), 0.0, 2.0),
            "snow" => shot(vec3(1.0, 2.5, 14.0), vec3(0.0, 3.0, 0.0), 0.0, 4.0),
            "spiral" => shot(vec3(0.5, 4.4, 8.5), vec3(0.0, 2.4, 0.0), 4.7, 4.0),
            "portal" => shot(vec3(2.5, 3.0, 9.0), vec3(0.0, 2.8, 0.0), 2.9, 4.0),
            "sword" => shot(vec3(-1.2, 4.6, 3.4), vec3(0.0, 1.2, 0.2), 1.3, 0.19),
            "missiles" => shot(vec3(7.0, 5.0, 24.0), vec3(6.0, 7.0, 0.0), 0.0, 4.0),
            "gunfire" => shot(vec3(0.2, 1.7, 3.9), vec3(0.6, 0.75, 0.3), 1.2, 4.01),
            "leaves" => shot(vec3(0.5, 2.6, 9.0), vec3(0.0, 2.0, 0.0), 6.0, 4.0),
            "debris" => shot(vec3(0.5, 3.2, 10.5), vec3(0.0, 1.7, 0.0), 0.0, 0.6),
            "lightning" => shot(vec3(1.0, 4.0, 19.0), vec3(0.0, 6.0, 0.0), 0.0, 1.32),
            "disintegrate" => shot(vec3(0.6, 2.5, 6.2), vec3(0.9, 2.2, 0.0), 1.9, 2.1),
            "flow" => shot(vec3(0.5, 4.4, 7.0), vec3(0.0, 2.9, 0.0), 2.9, 4.0),
            "cascade" => shot(vec3(3.0, 3.4, 8.6), vec3(0.0, 1.7, 1.0), 0.0, 4.0),
            "lit_smoke" => shot(vec3(1.0, 2.6, 12.5), vec3(0.5, 3.9, 0.0), 0.0, 4.0),
            "heat_haze" => shot(vec3(3.1, 1.5, 4.6), vec3(0.0, 1.5, 0.0), 0.0, 4.0),
            "fountain" => shot(vec3(0.8, 3.0, 9.2), vec3(0.0, 2.0, 0.0), 0.0, 4.0),
            "firework_show" => shot(vec3(0.0, 14.0, 140.0), vec3(0.0, 54.0, 0.0), 0.0, 4.0),
            _ => Self::by_trial(effect, rig),
        }
    }

    fn by_trial(effect: &Effect, rig: &mut Rig) -> Result<Self> {
        const PLACES_KEPT: usize = 2000;
        let id = rig.particles.load(effect)?;
        let instance = rig.particles.spawn(id, Vec3::ZERO)?;
        let (mut places, mut busiest, mut seconds) = (Vec::new(), (0, 4.0), 0.0);
        for step in [0.05, 0.15, 0.3, 0.5, 1.0, 2.0, 2.0, 2.0] {
            rig.step(step)?;
            seconds += step;
            let particles = rig.snapshot(id)?;
            places.extend(
                particles.iter().step_by(1 + particles.len() / PLACES_KEPT).map(|particle| particle.position),
            );
            // The latest moment at which it is about as full as it gets.
            busiest = if particles.len() * 10 >= busiest.0 * 8 && !particles.is_empty() {
                (busiest.0.max(particles.len()), seconds)
            } else {
                busiest
            };
        }
        rig.particles.remove(instance)?;
        rig.particles.unload(id)?;

        places.retain(|place| place.is_finite());
        let along = |axis: usize, share| {
            quantile(&places.iter().map(|place| f64::from(place[axis])).collect::<Vec<_>>(), share) as f32
        };
        let [low, high] = [0.02, 0.98].map(|share| Vec3::from([0, 1, 2].map(|axis| along(axis, share))));
        let largest = |look: &Look| {
            look.size.max
                * look.aspect.max.max(1.0)
                * look.size_over_life.iter().map(|key| key.value).fold(1.0, f32::max)
        };
        let size = effect.kinds.iter().map(|kind| largest(&kind.look)).fold(0.01, f32::max);
        let radius = low.distance(high) / 2.0 + size;
        let emitter = Vec3::Y * (size / 2.0 - low.y).max(0.0);
        let target = emitter + low.midpoint(high);
        Ok(Self { eye: target + vec3(0.1, 0.2, 1.0) * radius * 2.6, target, emitter, seconds: busiest.1 })
    }

    pub fn camera(&self, screen: &ScreenSpec) -> Camera {
        let near = (self.eye.distance(self.target) / 100.0).max(1e-4);
        let projection = if screen.reverse_z {
            vulkan::perspective_infinite_reverse(Self::FIELD_OF_VIEW, screen.aspect(), near)
        } else {
            vulkan::perspective(Self::FIELD_OF_VIEW, screen.aspect(), near, (near * 1e3).max(1e3))
        };
        Camera::new(view::look_at_mat4(self.eye, self.target, Vec3::Y), projection)
    }
}
