//! One instance, played in fixed steps so that every run is the same.

use std::f32::consts::TAU;
use std::time::{Duration, Instant};

use anyhow::Result;
use ash_particles::glam::{EulerRot, Quat, Vec3, vec3};
use ash_particles::{EffectId, InstanceId, Stats, Transform};
use host::Rig;

pub const STEPS_A_SECOND: f64 = 60.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Path {
    Still,
    /// To and fro along X.
    Line,
    Circle,
    /// A figure of eight that rises and falls.
    Eight,
}

/// How the emitter moves round its place.
#[derive(Clone, Copy, PartialEq)]
pub struct Flight {
    pub path: Path,
    pub radius: f32,
    /// For one round.
    pub seconds: f32,
    /// Degrees round X, then Y, then Z.
    pub rotation: Vec3,
    /// Degrees a second, round Y.
    pub turn: f32,
    pub scale: f32,
}

impl Default for Flight {
    fn default() -> Self {
        Self { path: Path::Still, radius: 3.0, seconds: 4.0, rotation: Vec3::ZERO, turn: 0.0, scale: 1.0 }
    }
}

/// From degrees round X, then Y, then Z.
pub fn turned_by(degrees: Vec3) -> Quat {
    Quat::from_euler(EulerRot::ZYX, degrees.z.to_radians(), degrees.y.to_radians(), degrees.x.to_radians())
}

impl Flight {
    pub fn transform(&self, place: Vec3, time: f64) -> Transform {
        let (sine, cosine) = (TAU * (time / f64::from(self.seconds.max(0.01))).fract() as f32).sin_cos();
        let offset = match self.path {
            Path::Still => Vec3::ZERO,
            Path::Line => Vec3::X * sine,
            Path::Circle => vec3(sine, 0.0, cosine),
            Path::Eight => vec3(sine, 0.25 * (1.0 - cosine), sine * cosine),
        };
        let turn = Quat::from_rotation_y((f64::from(self.turn) * time % 360.0).to_radians() as f32);
        Transform::at(place + offset * self.radius)
            .with_rotation(turn * turned_by(self.rotation))
            .with_scale(self.scale.max(1e-3))
    }
}

pub struct Playback {
    pub effect: EffectId,
    pub instance: InstanceId,
    pub place: Vec3,
    pub flight: Flight,
    /// The seed that it takes when it next starts over.
    pub seed: u32,
    /// How far it has been stepped, in steps. `None` until it starts over.
    steps: Option<f64>,
    /// Whether a run from the start would give the same particles: nothing was edited or moved, and no step was short.
    pub is_true: bool,
    /// The figures of the last frame that was drawn, if steps that are not drawn have come after it.
    drawn_stats: Option<Stats>,
}

impl Playback {
    pub fn new(rig: &mut Rig, effect: EffectId) -> Result<Self> {
        let instance: InstanceId = rig.particles.spawn(effect, Vec3::ZERO)?;
        Ok(Self {
            effect,
            instance,
            place: Vec3::ZERO,
            flight: Flight::default(),
            seed: 0,
            steps: None,
            is_true: true,
            drawn_stats: None,
        })
    }

    pub fn time(&self) -> f64 {
        self.steps.unwrap_or(0.0) / STEPS_A_SECOND
    }

    pub fn transform(&self) -> Transform {
        self.flight.transform(self.place, self.time())
    }

    pub fn rewind(&mut self) {
        self.steps = None;
    }

    /// Steps toward a time, from the start if that has passed, for no longer than `patience`.
    ///
    /// The last step is left to the frame that the caller draws: this returns its length.
    pub fn seek(&mut self, rig: &mut Rig, time: f64, patience: Duration) -> Result<f32> {
        let (wanted, start) = ((time * STEPS_A_SECOND * 1e3).round() / 1e3, Instant::now());
        if self.steps.is_none_or(|steps| steps > wanted) {
            (self.steps, self.is_true) = (Some(0.0), true);
            rig.particles.set_seed(self.instance, self.seed)?;
            rig.particles
                .teleport(self.instance, self.transform())
                .and(rig.particles.reset(self.instance))?;
            // So that a prewarm is the same, whatever follows it.
            self.step(rig, 0.0)?;
        }
        loop {
            let from = self.steps.unwrap_or(0.0);
            let to = (from.floor() + 1.0).min(wanted);
            self.is_true &= to.fract() == 0.0;
            self.steps = Some(to);
            rig.particles.set_transform(self.instance, self.transform())?;
            let seconds = ((to - from) / STEPS_A_SECOND) as f32;
            if to == wanted || start.elapsed() > patience {
                return Ok(seconds);
            }
            self.step(rig, seconds)?;
        }
    }

    /// Takes a step that is not drawn. The first such step brings the figures of the frame before it, and the next would replace them.
    fn step(&mut self, rig: &mut Rig, seconds: f32) -> Result<()> {
        rig.step(seconds)?;
        self.drawn_stats.get_or_insert_with(|| rig.particles.stats().clone());
        Ok(())
    }

    /// The figures of the frame that was drawn before the one that has just been. Call it once after each frame.
    pub fn take_stats(&mut self, rig: &Rig) -> Stats {
        self.drawn_stats.take().unwrap_or_else(|| rig.particles.stats().clone())
    }
}
