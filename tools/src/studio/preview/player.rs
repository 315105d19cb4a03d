//! The thread that simulates and draws the effect, on a device of its own.

use std::sync::mpsc::{Receiver, SyncSender};
use std::sync::{Arc, OnceLock};
use std::time::{Duration, Instant};

use anyhow::Result;
use ash::vk;
use ash_particles::effect::Bounds;
use ash_particles::{
    Effect, EffectId, EffectStats, InstanceId, Loader, PreparedEffect, SimulationPath, Stats, Transform,
};
use host::{Rig, RigOptions, ScreenSpec, Shot};

use super::backdrop::Backdrop;
use super::camera::camera;
use super::controls::{Controls, Transport};
use super::playback::{Playback, STEPS_A_SECOND};
use super::readback::Readback;
use crate::studio::jobs::Devices;

/// The most that a frame spends on steps, while it plays and while it goes to a chosen moment.
const PATIENCE: [Duration; 2] = [Duration::from_millis(40), Duration::from_millis(400)];
/// Up to this time, a paused effect is run again after each edit.
pub const LONGEST_REPLAY: f64 = 60.0;
/// A paused effect is drawn this many times after a change, so that its statistics arrive and `Auto` settles.
const FRAMES_TO_SETTLE: u32 = 3;

pub enum Order {
    Controls(Box<Controls>),
    Effect(Box<PreparedEffect>),
}

/// A picture, with what the interface shows beside it.
pub struct Frame {
    pub picture: Option<egui::ColorImage>,
    /// How many orders the player had taken.
    pub orders: u64,
    pub transport: Transport,
    /// The moment in the picture. It is before the transport's time while the player is still on its way there.
    pub time: f64,
    pub shot: Shot,
    pub transform: Transform,
    pub bounds: Option<Bounds>,
    pub path: SimulationPath,
    pub stats: Stats,
    pub effect_stats: EffectStats,
    /// Why the picture has no particles.
    pub error: Option<String>,
}

/// The player's loader, once the player has started, or else why it could not.
pub type LoaderSlot = OnceLock<Result<Loader, String>>;

pub fn new_rig(devices: &Devices, path: Option<SimulationPath>) -> Result<Rig> {
    let screen = ScreenSpec { reverse_z: true, has_heat_haze: true, ..ScreenSpec::new(64, 64) }.hdr();
    Rig::new(&devices.open()?, RigOptions::new(screen, path))
}

pub struct Player {
    rig: Rig,
    readback: Option<Readback>,
    playback: Option<Playback>,
    controls: Controls,
    orders: u64,
    /// The backdrop that the rig has, with the shot that it was arranged for.
    staged: Option<(Backdrop, Shot)>,
    rain: Option<(EffectId, InstanceId)>,
    /// Why the last effect could not be taken in.
    refusal: Option<String>,
}

impl Player {
    /// Makes the player and tells `loader` of it.
    pub fn new(
        devices: &Devices,
        path: Option<SimulationPath>,
        controls: Controls,
        loader: Arc<LoaderSlot>,
    ) -> Result<Self> {
        // The loader makes pipelines for the targets and the environment that the rig has, so the backdrop comes first.
        let made: Result<Self> = new_rig(devices, path).and_then(|rig| {
            let mut player = Self {
                rig,
                readback: None,
                playback: None,
                controls,
                orders: 0,
                staged: None,
                rain: None,
                refusal: None,
            };
            player.stage().map(|()| player)
        });
        loader.get_or_init(|| {
            made.as_ref().map(|it| it.rig.particles.loader()).map_err(|error| format!("{error:#}"))
        });
        made
    }

    /// Plays until the interface has gone. It waits while nobody takes its frames, so a hidden window costs nothing.
    pub fn run(
        &mut self,
        orders: &Receiver<Order>,
        frames: &SyncSender<Result<Frame>>,
        interface: &egui::Context,
    ) {
        let (mut still_frames, mut last_frame): (u32, Instant) = (0, Instant::now());
        loop {
            let is_idle: bool = still_frames >= FRAMES_TO_SETTLE || self.controls.size.contains(&0);
            let waited_for: Option<Order> = if is_idle {
                let Ok(order) = orders.recv() else { return };
                last_frame = Instant::now();
                Some(order)
            } else {
                std::thread::sleep(
                    Duration::from_secs_f64(1.0 / STEPS_A_SECOND).saturating_sub(last_frame.elapsed()),
                );
                None
            };
            for order in waited_for.into_iter().chain(orders.try_iter()) {
                self.take(order);
                still_frames = 0;
            }
            if self.controls.size.contains(&0) {
                continue;
            }
            let seconds: f32 =
                std::mem::replace(&mut last_frame, Instant::now()).elapsed().as_secs_f32().min(0.25);
            let frame: Result<Frame> = self.frame(seconds);
            let is_still = |frame: &Frame| {
                self.playback.is_none() || frame.transport.is_paused && !frame.is_on_its_way()
            };
            still_frames = if frame.as_ref().map_or(true, is_still) { still_frames + 1 } else { 0 };
            if frames.send(frame).is_err() {
                return;
            }
            interface.request_repaint();
        }
    }

    fn take(&mut self, order: Order) {
        self.orders += 1;
        match order {
            Order::Controls(controls) => {
                let old: Transport = std::mem::replace(&mut self.controls, *controls).transport;
                let new: &mut Transport = &mut self.controls.transport;
                if new.jumps == old.jumps {
                    new.time = old.time;
                } else if new.time == 0.0 {
                    self.playback.iter_mut().for_each(Playback::rewind);
                }
            }
            Order::Effect(effect) => {
                self.refusal = self.replace(*effect).err().map(|error| error.to_string())
            }
        }
    }

    fn replace(&mut self, effect: PreparedEffect) -> Result<()> {
        match &mut self.playback {
            Some(playback) => {
                self.rig.particles.replace_prepared(playback.effect, effect)?;
                playback.is_true = false;
            }
            None => {
                let effect: EffectId = self.rig.particles.add_effect(effect)?;
                self.playback = Some(Playback::new(&mut self.rig, effect)?);
            }
        }
        Ok(())
    }

    fn stage(&mut self) -> Result<()> {
        let wanted: (Backdrop, Shot) = (self.controls.backdrop.clone(), self.controls.framed);
        if self.staged.as_ref() != Some(&wanted) {
            wanted.0.set_up(&mut self.rig, &wanted.1)?;
            self.staged = Some(wanted);
        }
        Ok(())
    }

    fn frame(&mut self, seconds: f32) -> Result<Frame> {
        let extent = vk::Extent2D { width: self.controls.size[0], height: self.controls.size[1] };
        let mut readback: Readback = match self.readback.take_if(|readback| readback.extent == extent) {
            Some(readback) => readback,
            None => {
                self.drop_readback();
                self.rig.set_screen(ScreenSpec { extent, ..self.rig.screen.spec })?;
                Readback::new(&mut self.rig.memory, extent)?
            }
        };
        let drawn = self.draw(seconds, &mut readback);
        self.readback = Some(readback);
        let (picture, error) = drawn?;

        let stats: Stats =
            self.playback.as_mut().map(|playback| playback.take_stats(&self.rig)).unwrap_or_default();
        let (particles, playback) = (&self.rig.particles, self.playback.as_ref());
        Ok(Frame {
            picture: Some(picture),
            orders: self.orders,
            transport: self.controls.transport,
            time: playback.map_or(self.controls.transport.time, Playback::time),
            shot: self.controls.shot,
            transform: playback.map_or(Transform::IDENTITY, Playback::transform),
            bounds: playback.and_then(|playback| particles.bounds(playback.instance).ok()?),
            path: particles.path(),
            stats: self.rig.of_own_views(&stats),
            effect_stats: playback
                .and_then(|playback| particles.effect_stats(playback.effect).ok())
                .unwrap_or_default(),
            error: self.refusal.clone().or(error),
        })
    }

    /// Gives the picture, and why it has no particles if it has none.
    fn draw(&mut self, seconds: f32, readback: &mut Readback) -> Result<(egui::ColorImage, Option<String>)> {
        self.stage()?;
        self.make_rain()?;
        let (cmd, stepped) = match self.advance(seconds).and_then(|seconds| self.rig.begin(seconds)) {
            Ok(cmd) => (cmd, Ok(())),
            Err(error) => (self.rig.queue.begin()?, Err(error)),
        };
        let count: u32 = if self.controls.is_split { 2 } else { 1 };
        let (width, height) = ((readback.extent.width / count) as f32, readback.extent.height as f32);
        let view = |index: u32| {
            let viewport = vk::Viewport {
                x: index as f32 * width,
                y: 0.0,
                width,
                height,
                min_depth: 0.0,
                max_depth: 1.0,
            };
            (
                camera(&self.controls.shot, width / height).with_viewport(viewport),
                self.controls.settings[index as usize],
            )
        };
        let views: Vec<_> = (0..count).filter(|_| width > 0.0).map(view).collect();
        // SAFETY: the frame has just begun, and the screen is drawn even if the views fail.
        let (drawn, picture) =
            unsafe { (self.rig.record_views(cmd, &views), readback.finish(&mut self.rig, cmd)?) };
        Ok((picture, stepped.and(drawn).err().map(|error| error.to_string())))
    }

    /// Brings the effect to its time, and plays a finished one again. Returns the step that is left for the frame.
    fn advance(&mut self, seconds: f32) -> Result<f32> {
        let Some(playback) = &mut self.playback else { return Ok(0.0) };
        let Controls { transport, shot, flight, .. } = &mut self.controls;
        let Transport { is_paused, speed, seed, loop_range, .. } = *transport;
        if seed != playback.seed {
            playback.rewind();
        }
        playback.is_true &= (playback.place, playback.flight) == (shot.emitter, *flight);
        (playback.place, playback.flight, playback.seed) = (shot.emitter, *flight, seed);

        let [start, end]: [f64; 2] = loop_range.map_or([0.0, f64::INFINITY], |range| range.map(f64::from));
        if is_paused {
            if !playback.is_true && transport.time <= LONGEST_REPLAY {
                playback.rewind();
            }
        } else if playback.time() >= end
            || loop_range.is_none() && self.rig.particles.is_finished(playback.instance)?
        {
            transport.time = start;
            playback.rewind();
        } else {
            // A device that cannot keep up plays slowly, and does not fall ever further behind.
            let time: f64 =
                transport.time.min(playback.time() + 1.0 / STEPS_A_SECOND) + f64::from(seconds * speed);
            transport.time = time.max(start);
        }
        // Slow motion needs shorter steps.
        let whole_steps: f64 = (transport.time * STEPS_A_SECOND + 1e-6).floor() / STEPS_A_SECOND;
        let time: f64 = if is_paused || speed >= 1.0 { whole_steps } else { transport.time };
        let is_rushing: bool = is_paused || playback.time() < start;
        let time: f64 = if is_paused { time } else { time.max(playback.time()) };
        playback.seek(&mut self.rig, time, PATIENCE[usize::from(is_rushing)])
    }

    fn make_rain(&mut self) -> Result<()> {
        let (particles, eye) = (&mut self.rig.particles, self.controls.shot.eye);
        match (self.controls.is_raining, self.rain) {
            (true, Some((_, rain))) => particles.set_transform(rain, eye)?,
            (true, None) => {
                let mut rain = Effect::shipped("rain")?;
                rain.prewarm = 3.0.into();
                let rain: EffectId = particles.load(&rain)?;
                self.rain = Some((rain, particles.spawn(rain, eye)?));
            }
            (false, _) => self.rain.take().map_or(Ok(()), |(rain, _)| particles.unload(rain))?,
        }
        Ok(())
    }

    fn drop_readback(&mut self) {
        self.rig.device.wait_idle();
        // SAFETY: the device is idle.
        self.readback
            .take()
            .into_iter()
            .for_each(|readback| unsafe { readback.destroy(&mut self.rig.memory) });
    }
}

impl Drop for Player {
    fn drop(&mut self) {
        self.drop_readback();
    }
}

impl Frame {
    /// Whether the player is still stepping toward a moment at which the user has paused.
    pub fn is_on_its_way(&self) -> bool {
        self.transport.is_paused && self.time + 1.0 / STEPS_A_SECOND < self.transport.time + 1e-6
    }
}

#[test]
fn the_figures_are_those_of_a_drawn_frame_however_many_steps_a_frame_takes() {
    #[derive(clap::Parser)]
    struct Arguments {
        #[command(flatten)]
        device: host::DeviceArgs,
    }
    let arguments: Arguments = clap::Parser::parse_from(["studio", "--device", "llvmpipe", "--validate"]);
    let devices: Arc<Devices> = Devices::new(arguments.device);
    let controls = Controls { size: [32, 32], ..Controls::new(host::Scene::Terrain) };
    let mut player = Player::new(&devices, None, controls, Arc::default()).unwrap();
    let effect =
        Effect::from_toml("version = 1\n[[kind]]\nlife = 9\nbirth.bursts = [{ count = 1 }]").unwrap();
    player.replace(player.rig.particles.loader().prepare(&effect).unwrap()).unwrap();
    player.frame(0.02).unwrap();
    for seconds in [0.1, 0.1, 0.0, 0.02, 0.1] {
        assert_eq!(player.frame(seconds).unwrap().stats.views.len(), 1, "after {seconds} s");
    }
    drop(player);
    assert_eq!(devices.message_count(), 0);
}
