//! The particle service with all that a frame needs around it.

use std::mem::ManuallyDrop;
use std::sync::Arc;
use std::time::{Duration, Instant};

use anyhow::{Context, Result};
use ash::vk;
use ash_particles::{
    ByteCountDraw, Camera, Config, EffectId, Light, Particle, Particles, PipelineCreation, Settings,
    SimulationPath, Stats, TargetId, UpAxis, Uses,
};

use crate::{
    Buffer, Device, Lighting, Memory, Mesh, Picture, Queue, SKY, Scene, Screen, ScreenSpec, Shot, Weather,
};

#[derive(Clone, Copy)]
pub struct RigOptions {
    pub screen: ScreenSpec,
    pub path: Option<SimulationPath>,
    pub byte_count_draw: ByteCountDraw,
    pub frames_in_flight: u32,
    pub seed: u32,
    pub up: UpAxis,
    pub max_events: u32,
    pub uses: Uses,
    pub pipeline_creation: PipelineCreation,
    pub pipeline_threads: u32,
    /// See [`Memory::garbage`].
    pub garbage: Option<u8>,
}

impl RigOptions {
    /// This host makes no indirect draw, so it can promise so and get the real byte-count draw everywhere. No frame
    /// of a tool or a test has a deadline, so it makes pipelines on demand.
    pub fn new(screen: ScreenSpec, path: Option<SimulationPath>) -> Self {
        Self {
            screen,
            path,
            byte_count_draw: ByteCountDraw::NoIndirectDrawFirst,
            frames_in_flight: 1,
            seed: 0,
            up: UpAxis::Y,
            max_events: Config::new(1).max_events,
            uses: Uses::default(),
            pipeline_creation: PipelineCreation::OnDemand,
            pipeline_threads: 1,
            garbage: None,
        }
    }
}

pub struct Rig {
    pub particles: ManuallyDrop<Particles>,
    pub screen: ManuallyDrop<Screen>,
    pub target: TargetId,
    pub camera: Camera,
    pub background: [f32; 4],
    pub queue: Queue,
    pub memory: Memory,
    pub device: Arc<Device>,
    /// How long the library took to record the last frame.
    pub recording_time: Duration,
    frames_in_flight: u32,
    scenery: Option<(Buffer, u32)>,
    lighting: Option<Lighting>,
}

impl Rig {
    /// With no scenery, on black, seen from [`Shot::default`].
    pub fn new(device: &Arc<Device>, options: RigOptions) -> Result<Self> {
        Self::configured(device, options, |config| config)
    }

    /// As [`new`](Self::new), with a last word on the service's configuration.
    pub fn configured(
        device: &Arc<Device>,
        options: RigOptions,
        change: impl FnOnce(Config) -> Config,
    ) -> Result<Self> {
        let mut config = Config::new(options.frames_in_flight)
            .with_features(device.features)
            .with_byte_count_draw(options.byte_count_draw)
            .with_seed(options.seed)
            .with_up(options.up)
            .with_max_events(options.max_events)
            .with_uses(options.uses)
            .with_pipeline_creation(options.pipeline_creation)
            .with_pipeline_threads(options.pipeline_threads);
        config.path = options.path;
        let mut memory = Memory::new(device)?;
        memory.garbage = options.garbage;
        // SAFETY: the rig keeps the device alive, and the features are those that it enabled.
        let mut particles = unsafe {
            Particles::new(&device.instance, device.physical, &device.raw, change(config), &mut memory)
        }?;
        let screen = match Screen::new(device, &mut memory, options.screen) {
            Ok(screen) => screen,
            Err(error) => {
                // SAFETY: nothing has been recorded.
                unsafe { particles.destroy(&mut memory) };
                return Err(error);
            }
        };
        Ok(Self {
            // SAFETY: the screen describes itself, and is destroyed only when the device is idle.
            target: unsafe { particles.add_target(&screen.target()) }?,
            particles: ManuallyDrop::new(particles),
            screen: ManuallyDrop::new(screen),
            camera: Shot::default().camera(&options.screen),
            background: [0.0, 0.0, 0.0, 1.0],
            queue: Queue::new(device, options.frames_in_flight)?,
            memory,
            device: device.clone(),
            recording_time: Duration::ZERO,
            frames_in_flight: options.frames_in_flight,
            scenery: None,
            lighting: None,
        })
    }

    pub fn set_scenery(&mut self, mesh: &Mesh) -> Result<()> {
        let bytes: &[u8] = bytemuck::cast_slice(&mesh.vertices);
        let mut buffer =
            Buffer::mapped(&mut self.memory, bytes.len() as u64, vk::BufferUsageFlags::VERTEX_BUFFER)?;
        buffer.bytes()[..bytes.len()].copy_from_slice(bytes);
        self.drop_scenery();
        self.scenery = Some((buffer, mesh.vertices.len() as u32));
        Ok(())
    }

    /// The scenery and the weather round an effect. `has_shadows` gives even the plain scenes a sun that casts them.
    pub fn set_scene(&mut self, scene: Scene, has_shadows: bool, shot: &Shot) -> Result<()> {
        self.set_scene_with(scene, has_shadows, shot, &Mesh::default())
    }

    /// As [`set_scene`](Self::set_scene), with more that stands in it.
    pub fn set_scene_with(
        &mut self,
        scene: Scene,
        has_shadows: bool,
        shot: &Shot,
        props: &Mesh,
    ) -> Result<()> {
        let weather = match scene {
            Scene::Stage => Some(Weather::stage(shot)),
            Scene::Night => Some(Weather::night(shot)),
            Scene::Dunes => Some(Weather::dusk(shot)),
            Scene::Fog => Some(Weather::fog(shot)),
            _ => has_shadows.then(|| Weather::evening(shot)),
        };
        if scene != Scene::None {
            let mut mesh: Mesh = match scene {
                Scene::Stage => Mesh::stage(),
                Scene::Fence => Mesh::fence(shot, self.screen.spec.extent.height),
                Scene::Dunes => Mesh::dunes(),
                _ => Mesh::terrain(),
            };
            mesh.vertices.extend(&props.vertices);
            self.background = SKY;
            self.set_scenery(&weather.iter().fold(mesh, Mesh::under))?;
        }
        self.set_weather(weather)
    }

    /// Its sun then stands in for that of any settings.
    pub fn set_weather(&mut self, weather: Option<Weather>) -> Result<()> {
        self.device.wait_idle();
        if let Some(lighting) = self.lighting.take() {
            // SAFETY: the device is idle.
            unsafe { lighting.destroy(&mut self.particles, &mut self.memory) }?;
            self.adjust(|settings| settings.light = Light::default())?;
        }
        let light = |weather| {
            Lighting::new(&self.device, &mut self.memory, &mut self.particles, &self.screen, weather)
        };
        self.lighting = weather.map(light).transpose()?;
        Ok(())
    }

    /// Figures, without the views from the sun.
    pub fn of_own_views(&self, stats: &Stats) -> Stats {
        let mut stats = stats.clone();
        stats.views.drain(..self.lighting.as_ref().map_or(0, |_| Lighting::VIEWS).min(stats.views.len()));
        stats
    }

    pub fn set_screen(&mut self, spec: ScreenSpec) -> Result<()> {
        let screen = Screen::new(&self.device, &mut self.memory, spec)?;
        self.particles.remove_target(self.target)?;
        self.device.wait_idle();
        // SAFETY: the device is idle, and the new screen describes itself.
        unsafe {
            std::mem::replace(&mut *self.screen, screen).destroy(&mut self.memory);
            self.target = self.particles.add_target(&self.screen.target())?;
        }
        self.set_weather(self.lighting.as_ref().map(|lighting| lighting.weather.clone()))
    }

    pub fn look(&mut self, shot: &Shot) {
        self.camera = shot.camera(&self.screen.spec);
    }

    pub fn adjust(&mut self, change: impl FnOnce(&mut Settings)) -> Result<()> {
        let mut settings = self.particles.settings();
        change(&mut settings);
        Ok(self.particles.set_settings(settings)?)
    }

    /// A frame that simulates and draws nothing.
    pub fn step(&mut self, seconds: f32) -> Result<()> {
        self.frame(seconds, |_, _| Ok(()))
    }

    /// Steps through `seconds` at a frame rate.
    pub fn run(&mut self, seconds: f32, frames_a_second: f32) -> Result<()> {
        (0..(seconds * frames_a_second).round() as u32).try_for_each(|_| self.step(1.0 / frames_a_second))
    }

    /// A whole frame.
    pub fn draw(&mut self, seconds: f32) -> Result<()> {
        // SAFETY: `frame` gives a command buffer that is recording.
        self.frame(seconds, |rig, cmd| unsafe {
            rig.record_views(cmd, &[(rig.camera, rig.particles.settings())])
        })
    }

    /// Simulates, lets `rest` record more, and submits, even if `rest` fails.
    pub fn frame(
        &mut self,
        seconds: f32,
        rest: impl FnOnce(&mut Self, vk::CommandBuffer) -> Result<()>,
    ) -> Result<()> {
        let cmd = self.begin(seconds)?;
        let result = rest(self, cmd);
        self.queue.submit(&[], &[]).and(result)
    }

    /// Starts a frame and simulates. If that succeeds, the caller must submit the queue.
    pub fn begin(&mut self, seconds: f32) -> Result<vk::CommandBuffer> {
        let cmd = self.queue.begin()?;
        let start = Instant::now();
        // SAFETY: the queue has waited for the frame that is `frames_in_flight` old.
        unsafe { self.particles.simulate(cmd, seconds, &mut self.memory) }?;
        self.recording_time = start.elapsed();
        Ok(cmd)
    }

    /// Records the scenery for each view, and then its particles.
    ///
    /// # Safety
    /// `cmd` must be the current frame's, outside any pass.
    pub unsafe fn record_views(
        &mut self,
        cmd: vk::CommandBuffer,
        views: &[(Camera, Settings)],
    ) -> Result<()> {
        // SAFETY: passed on from the caller; the pass leaves the images in the target's layouts.
        unsafe {
            let scenery = self.scenery.as_ref().map(|(vertices, count)| (vertices.raw, *count));
            let lit = self.lighting.iter().try_for_each(|lighting| {
                lighting.record(cmd, &mut self.particles, &mut self.memory, scenery)
            });
            self.screen.pass(cmd, self.background, || {
                views.iter().for_each(|(camera, _)| self.record_scenery(cmd, camera))
            });
            lit?;
            let start = Instant::now();
            for (camera, settings) in views {
                let sun = self.lighting.as_ref().map_or(settings.light, |lighting| lighting.weather.sun);
                self.particles.set_settings(settings.with_light(sun))?;
                self.particles.render(cmd, camera, self.target, &mut self.memory)?;
            }
            self.recording_time += start.elapsed();
        }
        Ok(())
    }

    /// # Safety
    /// `cmd` must be inside the screen's pass.
    pub unsafe fn record_scenery(&self, cmd: vk::CommandBuffer, camera: &Camera) {
        if let Some((vertices, count)) = &self.scenery {
            // SAFETY: passed on from the caller.
            unsafe {
                match &self.lighting {
                    Some(lighting) => lighting.draw_mesh(cmd, &self.screen, camera, vertices.raw, *count),
                    None => self.screen.draw_mesh(cmd, camera, vertices.raw, *count),
                }
            }
        }
    }

    /// Idles until the figures of the last frame have arrived.
    pub fn stats(&mut self) -> Result<Stats> {
        (0..self.frames_in_flight).try_for_each(|_| self.step(0.0))?;
        Ok(self.particles.stats().clone())
    }

    pub fn snapshot(&mut self, effect: EffectId) -> Result<Vec<Particle>> {
        self.particles.request_snapshot(effect)?;
        self.step(0.0)?;
        self.stats()?;
        self.particles.take_snapshot(effect)?.context("the snapshot did not arrive")
    }

    /// The last frame that was drawn.
    pub fn picture(&mut self) -> Result<Picture> {
        self.screen.picture(&mut self.memory, &mut self.queue)
    }

    fn drop_scenery(&mut self) {
        self.device.wait_idle();
        // SAFETY: the device is idle.
        self.scenery.take().into_iter().for_each(|(buffer, _)| unsafe { buffer.destroy(&mut self.memory) });
    }
}

impl Drop for Rig {
    fn drop(&mut self) {
        let _ = self.set_weather(None);
        self.drop_scenery();
        // SAFETY: the device is idle, and neither field is used again.
        unsafe {
            ManuallyDrop::take(&mut self.particles).destroy(&mut self.memory);
            ManuallyDrop::take(&mut self.screen).destroy(&mut self.memory);
        }
        assert!(self.memory.allocations == 0 || std::thread::panicking(), "the library leaked memory");
    }
}
