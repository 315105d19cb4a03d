//! The running effect, the camera round it, and how it is drawn.

use std::collections::VecDeque;
use std::sync::Arc;

use anyhow::Result;
use ash::vk;
use ash_particles::glam::{Quat, Vec2, Vec3};
use ash_particles::{Camera, Effect, EffectId, InstanceId, Settings, SimulationPath, Stats, Technique};
use host::{Device, Rig, RigOptions, Scene, ScreenSpec, Shot};

use super::swapchain::FRAMES_IN_FLIGHT;

pub const HISTORY_FRAMES: usize = 120;

pub struct Preview {
    pub rig: Rig,
    pub shot: Shot,
    /// Of the only or the left view, and of the right one.
    pub settings: [Settings; 2],
    pub is_split: bool,
    pub is_paused: bool,
    pub is_raining: bool,
    pub speed: f32,
    /// With whether it has shadows.
    pub scene: (Scene, bool),
    /// The one that the rig has, unless it is out of date.
    staged: Option<(Scene, bool)>,
    /// Why the edited effect is not the one that runs.
    pub effect_error: Option<String>,
    /// Why the last frame has no particles.
    pub frame_error: Option<String>,
    pub history: VecDeque<Stats>,
    single_step: f32,
    /// The effect last offered, and the last one that was taken.
    offered: Effect,
    running: Effect,
    effect: EffectId,
    instance: InstanceId,
    rain: Option<(EffectId, InstanceId)>,
}

impl Preview {
    pub fn new(device: &Arc<Device>, path: Option<SimulationPath>) -> Result<Self> {
        let fire = Effect::shipped("fire")?;
        let (rig, effect, instance) = start(device, path, &fire, Vec3::ZERO)?;
        let mut settings = [Settings::default(); 2];
        settings.iter_mut().for_each(|settings| settings.measure = true);
        settings[1].technique = Technique::Full;
        Ok(Self {
            rig,
            shot: Shot::default(),
            settings,
            is_split: false,
            is_paused: false,
            is_raining: false,
            speed: 1.0,
            scene: (Scene::Terrain, false),
            staged: None,
            effect_error: None,
            frame_error: None,
            history: VecDeque::new(),
            single_step: 0.0,
            offered: fire.clone(),
            running: fire,
            effect,
            instance,
            rain: None,
        })
    }

    /// Starts on another effect, and frames it.
    pub fn show(&mut self, name: &str, effect: &Effect) -> Result<()> {
        self.follow(effect);
        self.shot = Shot::of(name, &self.running, &mut self.rig).unwrap_or_default();
        self.staged = None;
        self.restart()
    }

    /// Takes up the edited effect if it has changed and can run.
    pub fn follow(&mut self, effect: &Effect) {
        if *effect != self.offered {
            self.offered = effect.clone();
            self.effect_error =
                self.rig.particles.replace(self.effect, effect).err().map(|error| error.to_string());
            self.running = if self.effect_error.is_none() { effect } else { &self.running }.clone();
        }
    }

    pub fn set_path(&mut self, path: SimulationPath) -> Result<()> {
        self.rig.device.wait_idle();
        (self.rig, self.effect, self.instance) =
            start(&self.rig.device, Some(path), &self.running, self.shot.emitter)?;
        (self.rain, self.staged) = (None, None);
        Ok(())
    }

    pub fn restart(&mut self) -> Result<()> {
        Ok(self.rig.particles.reset(self.instance)?)
    }

    pub fn step_once(&mut self) {
        (self.is_paused, self.single_step) = (true, 1.0 / 60.0);
    }

    pub fn age(&self) -> f64 {
        self.rig.particles.age(self.instance).unwrap_or(0.0)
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
            self.rig.set_scene(self.scene.0, self.scene.1, &self.shot, &self.running)?;
        }
        self.steer()?;
        let seconds =
            if self.is_paused { std::mem::take(&mut self.single_step) } else { seconds * self.speed };
        let (cmd, stepped) = match self.rig.begin(seconds) {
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

    /// Moves the instances, and plays a finished effect again.
    fn steer(&mut self) -> Result<()> {
        let particles = &mut self.rig.particles;
        if particles.is_finished(self.instance)? && !self.is_paused {
            particles.reset(self.instance)?;
        }
        particles.set_transform(self.instance, self.shot.emitter)?;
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

fn start(
    device: &Arc<Device>,
    path: Option<SimulationPath>,
    effect: &Effect,
    place: Vec3,
) -> Result<(Rig, EffectId, InstanceId)> {
    let screen = ScreenSpec { reverse_z: true, has_heat_haze: true, ..ScreenSpec::new(1, 1) }.hdr();
    let mut rig =
        Rig::new(device, RigOptions { frames_in_flight: FRAMES_IN_FLIGHT, ..RigOptions::new(screen, path) })?;
    let id = rig.particles.load(effect)?;
    let instance = rig.particles.spawn(id, place)?;
    Ok((rig, id, instance))
}
