//! The lights of an instance at one moment.

use glam::{Vec3, Vec4};

use super::{Pose, Schedule};
use crate::effect::curve::value_at;
use crate::effect::{EffectLight, Flicker};
use crate::hash::{derive, unit};

const FLICKER_SALT: u32 = 0x6c69_6768;
/// The brightest that a light gets, which is what an environment allows its own.
const BRIGHTEST: f32 = 6e4;

/// One light that is on.
#[derive(Clone, Copy, Debug)]
pub struct Shine {
    pub position: Vec3,
    pub color: Vec3,
    pub range: f32,
    pub shades_particles: bool,
    /// The mask of the views that draw its instance.
    pub mask: u32,
}

/// All that an instance's lights depend on.
pub struct Lighting<'a> {
    pub schedule: &'a Schedule,
    pub parameters: &'a [Vec4],
    pub seed: u32,
    pub age: f64,
    /// The age at which it was stopped, or infinity; and that at which its births end for any reason.
    pub stopped_at: f64,
    pub emission_end: f64,
    pub pose: Pose,
    pub to_target: Vec3,
    pub tint: Vec4,
    pub mask: u32,
}

impl Lighting<'_> {
    pub fn shining(self) -> impl Iterator<Item = Shine> {
        (0..self.schedule.effect.lights.len()).filter_map(move |index| self.shine(index))
    }

    fn shine(&self, index: usize) -> Option<Shine> {
        let light: &EffectLight = &self.schedule.effect.lights[index];
        let (share, fading) = self.moment(light)?;
        let parameter: Vec4 =
            self.schedule.light_tints[index].map_or(Vec4::ONE, |place| self.parameters[place]);
        let tint: Vec4 = value_at(&light.color_over_time, share, Vec4::from) * parameter * self.tint;
        let key: u32 = derive(self.seed ^ FLICKER_SALT, index as u32);
        let flicker: Vec3 =
            light.flicker.as_ref().map_or(Vec3::ONE, |flicker| flicker_at(flicker, key, self.age));
        // A larger instance lights its larger surroundings just as brightly.
        let Pose { origin, rotation, scale } = self.pose;
        let color: Vec3 =
            Vec3::from(light.color) * tint.truncate() * flicker * (tint.w * fading * scale * scale);
        let way: f32 = if light.toward_target.is_empty() {
            0.0
        } else {
            value_at(&light.toward_target, share, Vec4::splat).x
        };
        let shine = Shine {
            position: origin + rotation * light.position * scale + self.to_target * way,
            color: color.min(Vec3::splat(BRIGHTEST)),
            range: (light.range * value_at(&light.range_over_time, share, Vec4::splat).x * scale).min(1e9),
            shades_particles: light.shades_particles,
            mask: self.mask,
        };
        (shine.color.max_element() > 0.0 && shine.range > 0.0).then_some(shine)
    }

    /// How far along its curves a light is, and how much its fades leave of it. `None` if it is off.
    fn moment(&self, light: &EffectLight) -> Option<(f32, f32)> {
        let (start, duration) = (f64::from(light.start), self.schedule.duration(self.seed));
        let lap: Option<f64> = duration.filter(|_| self.schedule.effect.looping);
        if self.age < start || lap.is_some_and(|length| start >= length) {
            return None;
        }
        // The seconds since it last came on. It does not come on again once the instance has been stopped.
        let latest: f64 = self.age.min(self.stopped_at) - start;
        let since: f64 = self.age - start - lap.map_or(0.0, |length| (latest / length).floor() * length);
        let length: f64 = light.end.map(f64::from).or(duration).unwrap_or(f64::INFINITY) - start;
        let (risen, left) = match light.end {
            Some(_) => (since, length - since),
            None => (self.age - start, self.emission_end + f64::from(light.fade_out) - self.age),
        };
        let fade = |seconds: f64, whole: f32| (seconds as f32 / whole).min(1.0);
        let share: f32 = if length > 0.0 { (since / length).min(1.0) as f32 } else { 1.0 };
        (latest >= 0.0 && left > 0.0)
            .then(|| (share, fade(risen, light.fade_in) * fade(left, light.fade_out)))
    }
}

/// The age by which all of an instance's lights are out, if its births end at `emission_end`.
pub fn last_light(schedule: &Schedule, emission_end: f64) -> f64 {
    let out_at = |light: &EffectLight| match light.end {
        Some(end) if schedule.effect.looping => emission_end + f64::from(end - light.start),
        Some(end) => end.into(),
        None => emission_end + f64::from(light.fade_out),
    };
    schedule.effect.lights.iter().map(out_at).fold(0.0, f64::max)
}

/// What a flicker multiplies a light's colour by. It goes in straight lines from one random value to the next.
fn flicker_at(flicker: &Flicker, key: u32, age: f64) -> Vec3 {
    let changes: f64 = age * f64::from(flicker.rate.pick(derive(key, 0)));
    let value = |number: u64| {
        let noise = Vec4::from(
            [0, 1, 2, 3].map(|channel| 2.0 * unit(derive(derive(!key, number as u32), channel)) - 1.0),
        );
        (1.0 + flicker.brightness.pick(derive(key, 1)) * noise.w)
            * (1.0 + flicker.color.pick(derive(key, 2)) * noise.truncate())
    };
    value(changes as u64).lerp(value(changes as u64 + 1), changes.fract() as f32)
}
