//! The running effect, the camera round it, and how it is drawn.

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use ash::vk;
use ash_particles::glam::{Quat, Vec2, Vec3};
use ash_particles::{Camera, Effect, EffectId, InstanceId, Settings, SimulationPath, Stats, Technique};
use host::{Device, Rig, RigOptions, Scene, ScreenSpec, Shot};

use super::playback::{Flight, Playback, STEPS_A_SECOND};
use super::swapchain::FRAMES_IN_FLIGHT;

pub const HISTORY_FRAMES: usize = 120;
/// The most that a frame spends on steps, while it plays and while it goes to a chosen moment.
const PATIENCE: [Duration; 2] = [Duration::from_millis(40), Duration::from_millis(600)];
/// Up to this time, a paused effect is run again after each edit.
pub const LONGEST_REPLAY: f64 = 60.0;

pub struct Preview {
    pub rig: Rig,
    pub shot: Shot,
    pub flight: Flight,
    pub playback: Playback,
    /// The moment that is to be shown, in seconds.
    pub time: f64,
    /// Of the only or the left view, and of the right one.
    pub settings: [Settings; 2],
    pub is_split: bool,
    pub is_paused: bool,
    pub is_raining: bool,
    pub shows_shapes: bool,
    pub speed: f32,
    /// With whether it has shadows.
    pub scene: (Scene, bool),
    /// Why the edited effect is not the one that runs.
    pub effect_error: Option<String>,
    /// Why the last frame has no particles.
    pub frame_error: Option<String>,
    pub history: VecDeque<Stats>,
    /// The last effect that could run.
    pub running: Effect,
    offered: Effect,
    /// The shot before the user moved it.
    framed: Shot,
    /// The scene that the rig has, unless it is out of date.
    staged: Option<(Scene, bool)>,
    rain: Option<(EffectId, InstanceId)>,
}

impl Preview {
    pub fn new(device: &Arc<Device>, path: Option<SimulationPath>) -> Result<Self> {
        let (fire, mut rig) = (Effect::shipped("fire")?, new_rig(device, path)?);
        let mut settings = [Settings::default(); 2];
        settings.iter_mut().for_each(|settings| settings.measure = true);
        settings[1].technique = Technique::Full;
        Ok(Self {
            playback: Playback::new(&mut rig, &fire, Vec3::ZERO, Flight::default())?,
            rig,
            shot: Shot::default(),
            flight: Flight::default(),
            time: 0.0,
            settings,
            is_split: false,
            is_paused: false,
            is_raining: false,
            shows_shapes: true,
            speed: 1.0,
            scene: (Scene::Terrain, false),
            effect_error: None,
            frame_error: None,
            history: VecDeque::new(),
            offered: fire.clone(),
            running: fire,
            framed: Shot::default(),
            staged: None,
            rain: None,
        })
    }

    /// Starts on another effect, and frames it.
    pub fn show(&mut self, effect: &Effect) {
        self.follow(effect);
        self.frame();
        self.restart();
    }

    /// Goes to the effect's own view, or works one out.
    pub fn frame(&mut self) {
        self.framed = Shot::of(&self.running, &mut self.rig).unwrap_or_default();
        (self.shot, self.staged) = (self.framed, None);
        self.playback.is_true = false;
    }

    /// The shot, if the user has moved the camera or the emitter.
    pub fn moved_shot(&self) -> Option<Shot> {
        Some(self.shot).filter(|shot| *shot != self.framed)
    }

    /// Takes up the edited effect if it has changed and can run.
    pub fn follow(&mut self, effect: &Effect) {
        if *effect == self.offered {
            return;
        }
        self.offered = effect.clone();
        self.effect_error =
            self.rig.particles.replace(self.playback.effect, effect).err().map(|error| error.to_string());
        if self.effect_error.is_none() {
            let old = std::mem::replace(&mut self.running, effect.clone());
            self.playback.is_true = false;
            if effect.view != old.view {
                self.frame();
            }
        }
    }

    pub fn set_path(&mut self, path: SimulationPath) -> Result<()> {
        self.rig.device.wait_idle();
        let mut rig = new_rig(&self.rig.device, Some(path))?;
        self.playback = Playback::new(&mut rig, &self.running, self.shot.emitter, self.flight)?;
        (self.rig, self.rain, self.staged) = (rig, None, None);
        self.time = if self.is_paused { self.time.min(LONGEST_REPLAY) } else { 0.0 };
        Ok(())
    }

    pub fn restart(&mut self) {
        self.time = 0.0;
        self.playback.rewind();
    }

    /// Pauses at the step that is nearest to a time.
    pub fn go_to(&mut self, time: f64) {
        (self.is_paused, self.time) = (true, (time.max(0.0) * STEPS_A_SECOND).round() / STEPS_A_SECOND);
    }

    /// Forward, or if negative back.
    pub fn step_by(&mut self, steps: f64) {
        self.go_to(self.time + steps / STEPS_A_SECOND);
    }

    pub fn orbit(&mut self, drag: Vec2, zoom: f32) {
        let away = self.shot.eye - self.shot.target;
        let (turn, tilt) =
            (away.x.atan2(away.z) - drag.x * 0.006, (away.y / away.length()).asin() + drag.y * 0.006);
        let direction = Quat::from_rotation_y(turn) * Quat::from_rotation_x(-tilt.clamp(-1.5, 1.5)) * Vec3::Z;
        self.shot.eye =
            self.shot.target + direction * (away.length() * (-zoom * 0.003).exp()).clamp(0.05, 1e6);
    }

    /// The camera for a view of this width over height.
    pub fn camera(&self, aspect: f32) -> Camera {
        self.shot.camera(&ScreenSpec {
            reverse_z: true,
            ..ScreenSpec::new((aspect * 4096.0).max(1.0) as u32, 4096)
        })
    }

    /// Begins a frame, and draws the views in `area`. The caller submits it.
    pub fn record(
        &mut self,
        seconds: f32,
        extent: vk::Extent2D,
        area: vk::Rect2D,
    ) -> Result<vk::CommandBuffer> {
        if self.rig.screen.spec.extent != extent {
            self.rig.set_screen(ScreenSpec { extent, ..self.rig.screen.spec })?;
        }
        if self.staged.replace(self.scene) != Some(self.scene) {
            self.rig.set_scene(self.scene.0, self.scene.1, &self.shot)?;
        }
        self.make_rain()?;
        let step = self.advance(seconds);
        let (cmd, stepped) = match step.and_then(|seconds| self.rig.begin(seconds)) {
            Ok(cmd) => (cmd, Ok(())),
            Err(error) => (self.rig.queue.begin()?, Err(error)),
        };

        let count = if self.is_split { 2 } else { 1 };
        let (width, height) = ((area.extent.width / count) as f32, area.extent.height as f32);
        let view = |index: u32| {
            let (x, y) = (area.offset.x as f32 + index as f32 * width, area.offset.y as f32);
            let viewport = vk::Viewport { x, y, width, height, min_depth: 0.0, max_depth: 1.0 };
            (self.camera(width / height).with_viewport(viewport), self.settings[index as usize])
        };
        let views: Vec<_> = (0..count).filter(|_| width > 0.0 && height > 0.0).map(view).collect();
        // SAFETY: the frame has just begun.
        let drawn = unsafe { self.rig.record_views(cmd, &views) };
        self.frame_error = stepped.and(drawn).err().map(|error| error.to_string());

        self.history.push_back(self.rig.of_own_views(self.rig.particles.stats()));
        self.history.drain(..self.history.len().saturating_sub(HISTORY_FRAMES));
        Ok(cmd)
    }

    /// Brings the effect to its time, and plays a finished one again. Returns the step that is left for the frame.
    fn advance(&mut self, seconds: f32) -> Result<f32> {
        let playback = &mut self.playback;
        playback.is_true &= (playback.place, playback.flight) == (self.shot.emitter, self.flight);
        (playback.place, playback.flight) = (self.shot.emitter, self.flight);
        if self.is_paused && !playback.is_true && self.time <= LONGEST_REPLAY {
            playback.rewind();
        } else if !self.is_paused && self.rig.particles.is_finished(playback.instance)? {
            self.time = 0.0;
            playback.rewind();
        } else if !self.is_paused {
            // A device that cannot keep up plays slowly, and does not fall ever further behind.
            self.time =
                self.time.min(playback.time() + 1.0 / STEPS_A_SECOND) + f64::from(seconds * self.speed);
        }
        // Slow motion needs shorter steps.
        let is_stepwise = self.is_paused || self.speed >= 1.0;
        let time = if is_stepwise {
            (self.time * STEPS_A_SECOND + 1e-6).floor() / STEPS_A_SECOND
        } else {
            self.time
        };
        let time = if self.is_paused { time } else { time.max(playback.time()) };
        playback.seek(&mut self.rig, time, PATIENCE[usize::from(self.is_paused)])
    }

    fn make_rain(&mut self) -> Result<()> {
        let particles = &mut self.rig.particles;
        match (self.is_raining, self.rain) {
            (true, Some((_, rain))) => particles.set_transform(rain, self.shot.eye)?,
            (true, None) => {
                let mut rain = Effect::shipped("rain")?;
                rain.prewarm = 3.0.into();
                let rain = particles.load(&rain)?;
                self.rain = Some((rain, particles.spawn(rain, self.shot.eye)?));
            }
            (false, _) => self.rain.take().map_or(Ok(()), |(rain, _)| particles.unload(rain))?,
        }
        Ok(())
    }
}

fn new_rig(device: &Arc<Device>, path: Option<SimulationPath>) -> Result<Rig> {
    let screen = ScreenSpec { reverse_z: true, has_heat_haze: true, ..ScreenSpec::new(1, 1) }.hdr();
    Rig::new(device, RigOptions { frames_in_flight: FRAMES_IN_FLIGHT, ..RigOptions::new(screen, path) })
}
