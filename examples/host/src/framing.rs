//! A good place from which to see an effect.

use anyhow::Result;
use ash_particles::effect::{Anchor, Look, Side, View, Volume};
use ash_particles::glam::camera::rh::{proj::vulkan, view};
use ash_particles::glam::{Mat4, Vec3, Vec4, vec3};
use ash_particles::{Camera, Effect, Particle};

use crate::{Rig, ScreenSpec};

/// Where the camera and the instance stand, and when the effect looks its best.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shot {
    pub eye: Vec3,
    pub target: Vec3,
    /// Radians by which the camera is turned counter-clockwise, as it sees it.
    pub roll: f32,
    pub emitter: Vec3,
    pub seconds: f32,
}

impl Default for Shot {
    fn default() -> Self {
        Self { eye: vec3(0.0, 0.0, 10.0), target: Vec3::ZERO, roll: 0.0, emitter: Vec3::ZERO, seconds: 4.0 }
    }
}

impl From<View> for Shot {
    fn from(View { eye, look_at, emitter, seconds, .. }: View) -> Self {
        Self { eye, target: look_at, roll: 0.0, emitter, seconds }
    }
}

impl From<Shot> for View {
    /// To a thousandth, for a file that people read.
    fn from(shot: Shot) -> Self {
        let mut view = Self::default();
        [view.eye, view.look_at, view.emitter] =
            [shot.eye, shot.target, shot.emitter].map(|place| (place * 1e3).round() / 1e3);
        view.seconds = (shot.seconds * 1e3).round() / 1e3;
        view
    }
}

impl Shot {
    pub const FIELD_OF_VIEW: f32 = std::f32::consts::FRAC_PI_4;

    /// The effect's own view, or else one that takes in the particles of a trial run.
    pub fn of(effect: &Effect, rig: &mut Rig) -> Result<Self> {
        effect.view.map_or_else(|| Ok(Self::framing(effect, &trial(effect, rig)?)), |view| Ok(view.into()))
    }

    fn framing(effect: &Effect, moments: &[(f32, Vec<Speck>)]) -> Self {
        let fullness = |specks: &[Speck]| specks.iter().map(|speck| speck.weight).sum::<f32>();
        let fullest = moments.iter().map(|(_, specks)| fullness(specks)).fold(0.0, f32::max);
        // The latest moment at which it is about as full as it gets.
        let Some(best) = moments.iter().rposition(|(_, specks)| fullness(specks) > 0.85 * fullest) else {
            return View::default().into();
        };
        let specks: Vec<_> = moments[..=best].iter().flat_map(|(_, specks)| specks).collect();
        let along = |share, reach: f32| {
            Vec3::from([0, 1, 2].map(|axis| {
                weighted_quantile(
                    specks.iter().map(|it| (it.place[axis] + reach * it.size, it.weight)),
                    share,
                )
            }))
        };
        let (low, high) = (along(0.03, -0.5), along(0.97, 0.5));
        // What hardly reaches below its emitter was made to stand on the ground.
        let stands = along(0.1, 0.0).y > -0.05 * (high.y - low.y);
        let emitter =
            Vec3::Y * height_above_ground(effect).unwrap_or(if stands { 0.0 } else { -low.y * 1.15 });
        let (low, high) = ((low + emitter).max(vec3(f32::MIN, 0.0, f32::MIN)), high + emitter);
        let (target, half) = (low.midpoint(high), ((high - low) / 2.0).abs().max(Vec3::splat(1e-3)));
        let distance = 1.25 * half.y.max(half.x / 1.5) / (Self::FIELD_OF_VIEW / 2.0).tan() + 0.5 * half.z;
        Self {
            eye: target + vec3(0.08, 0.16, 1.0) * distance,
            target,
            roll: 0.0,
            emitter,
            seconds: moments[best].0,
        }
    }

    pub fn camera(&self, screen: &ScreenSpec) -> Camera {
        let near = (self.eye.distance(self.target) / 100.0).max(1e-4);
        let projection = if screen.reverse_z {
            vulkan::perspective_infinite_reverse(Self::FIELD_OF_VIEW, screen.aspect(), near)
        } else {
            vulkan::perspective(Self::FIELD_OF_VIEW, screen.aspect(), near, (near * 1e3).max(1e3))
        };
        let is_vertical = (self.eye - self.target).normalize().y.abs() > 0.99999;
        let level =
            view::look_at_mat4(self.eye, self.target, if is_vertical { Vec3::NEG_Z } else { Vec3::Y });
        Camera::new(Mat4::from_rotation_z(-self.roll) * level, projection)
    }
}

/// A particle, with how much it matters to the picture.
struct Speck {
    place: Vec3,
    size: f32,
    weight: f32,
}

/// The particles at some moments, with the seconds to each.
fn trial(effect: &Effect, rig: &mut Rig) -> Result<Vec<(f32, Vec<Speck>)>> {
    const KEPT: usize = 3000;
    let id = rig.particles.load(effect)?;
    let instance = rig.particles.spawn(id, Vec3::ZERO)?;
    rig.particles.set_seed(instance, 0)?;
    let mut moments: Vec<(f32, Vec<Speck>)> = Vec::new();
    // No step is longer than the library takes. An effect that starts late is waited for.
    for seconds in [0.03, 0.1, 0.25, 0.5, 1.0].into_iter().chain((1..30).map(|step| 2.0 * step as f32)) {
        if seconds > 8.0 && moments.iter().any(|(_, specks)| !specks.is_empty()) {
            break;
        }
        rig.step(seconds - moments.last().map_or(0.0, |last| last.0))?;
        let mut particles = rig.snapshot(id)?;
        // In an order that is the same in every run.
        particles.sort_by_key(|particle| particle.id);
        let stride = 1 + particles.len() / KEPT;
        let speck = |particle: &Particle| {
            let kind = &effect.kinds[particle.kind];
            let (size, strength) = size_and_strength(&kind.look, particle.age / kind.life.max);
            // Between the width and the area, so that neither one flash nor a spray of sparks decides it.
            Speck { place: particle.position, size, weight: size.powf(1.5) * strength * stride as f32 }
        };
        let specks = particles.iter().step_by(stride).map(speck);
        moments
            .push((seconds, specks.filter(|speck| speck.place.is_finite() && speck.weight > 0.0).collect()));
    }
    rig.particles.unload(id)?;
    Ok(moments)
}

/// Roughly, at a share of its life. A sprite fills only the middle of its quad, and what is bright draws the eye.
fn size_and_strength(look: &Look, share: f32) -> (f32, f32) {
    let grown =
        look.size_over_life.iter().min_by(|a, b| (a.at - share).abs().total_cmp(&(b.at - share).abs()));
    let faded =
        look.color_over_life.iter().min_by(|a, b| (a.at - share).abs().total_cmp(&(b.at - share).abs()));
    let filled = if look.sprites.is_empty() { 1.0 } else { 0.75 };
    let size = look.size.max * look.aspect.max.max(1.0) * grown.map_or(1.0, |key| key.value) * filled;
    let color =
        Vec4::from(look.color.map(|channel| channel.max)) * faded.map_or(Vec4::ONE, |key| key.value.into());
    (size, color.w.clamp(0.05, 1.0) * color.truncate().max_element().clamp(0.1, 4.0).sqrt())
}

/// That of the instance, if the effect's own floors say. One that is fixed in the world says nothing of it.
fn height_above_ground(effect: &Effect) -> Option<f32> {
    let motions = || effect.kinds.iter().map(|kind| &kind.motion);
    let colliders = motions().flat_map(|motion| &motion.colliders).map(|it| (it.shape, it.anchor));
    let kills = motions()
        .flat_map(|motion| &motion.kills)
        .filter(|kill| kill.side == Side::Inside)
        .map(|it| (it.shape, it.anchor));
    let height = |solid| match solid {
        (Volume::Plane { point, normal }, Anchor::Instance) if normal.normalize().y > 0.99 => {
            Some((-point.y).max(0.0))
        }
        _ => None,
    };
    colliders.chain(kills).filter_map(height).reduce(f32::max)
}

fn weighted_quantile(values: impl Iterator<Item = (f32, f32)>, share: f32) -> f32 {
    let mut values: Vec<_> = values.collect();
    values.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut left = share * values.iter().map(|(_, weight)| weight).sum::<f32>();
    let reached = values.iter().find(|(_, weight)| {
        left -= weight;
        left <= 0.0
    });
    reached.or(values.last()).map_or(0.0, |(value, _)| *value)
}
