//! Makes an edited effect ready on another thread, so that the player can take it up without a pause.

use std::sync::{Arc, Mutex};

use anyhow::{Result, anyhow};
use ash::vk;
use ash_particles::{Effect, EffectId, InstanceId, Loader, PreparedEffect, SimulationPath};
use host::{Rig, Scene, Shot};

use super::backdrop::Backdrop;
use super::camera::camera;
use super::player::{LoaderSlot, new_rig};
use crate::studio::jobs::{Devices, Progress, lock};
use crate::studio::spans;

/// The shares of an effect's length at which it is rehearsed.
const MOMENTS: [f32; 4] = [0.4, 0.05, 0.2, 0.7];

pub struct Ready {
    pub prepared: PreparedEffect,
    /// From where it is best seen, if that was asked for.
    pub shot: Option<Shot>,
}

pub struct Preparer {
    devices: Arc<Devices>,
    path: Option<SimulationPath>,
    pub loader: Arc<LoaderSlot>,
    understudy: Mutex<Option<Understudy>>,
}

/// A second rig, on which effects are tried out of sight.
struct Understudy {
    rig: Rig,
    playing: Option<(EffectId, InstanceId)>,
    /// The scene whose light it has, and whether that has shadows.
    scene: Option<(Scene, bool)>,
}

impl Preparer {
    pub fn new(devices: Arc<Devices>, path: Option<SimulationPath>) -> Self {
        Self { devices, path, loader: Arc::default(), understudy: Mutex::default() }
    }

    pub fn prepare(
        &self,
        effect: &Effect,
        backdrop: &Backdrop,
        frames_it: bool,
        progress: &Progress,
    ) -> Result<Ready> {
        progress.report("Making pipelines", 0.0)?;
        let loader: &Loader = self.loader.wait().as_ref().map_err(|error| anyhow!("{error}"))?;
        // One effect is prepared at a time, so that those which were cancelled do not take the processor from the newest.
        let mut understudy = lock(&self.understudy);
        progress.report("Making pipelines", 0.05)?;
        let prepared: PreparedEffect = loader.prepare(effect)?;

        let understudy: &mut Understudy = match &mut *understudy {
            Some(understudy) => understudy,
            none => none.insert(Understudy {
                rig: new_rig(&self.devices, self.path)?,
                playing: None,
                scene: None,
            }),
        };
        progress.report("Compiling shaders", 0.3)?;
        let shot: Option<Shot> = frames_it.then(|| Shot::of(effect, &mut understudy.rig)).transpose()?;
        if understudy.compiles_at_first_use() {
            understudy.rehearse(effect, backdrop, progress)?;
        }
        Ok(Ready { prepared, shot })
    }
}

impl Understudy {
    /// A software driver compiles a pipeline only when it is first used, which can take many seconds.
    fn compiles_at_first_use(&self) -> bool {
        let device = &self.rig.device;
        // SAFETY: the physical device is of the instance.
        let properties = unsafe { device.instance.get_physical_device_properties(device.physical) };
        properties.device_type == vk::PhysicalDeviceType::CPU
    }

    /// Draws a few moments of the effect, after which the player finds its shaders in the driver's cache.
    fn rehearse(&mut self, effect: &Effect, backdrop: &Backdrop, progress: &Progress) -> Result<()> {
        let (rig, shot): (&mut Rig, Shot) = (&mut self.rig, effect.view.unwrap_or_default().into());
        if self.scene.replace((backdrop.scene, backdrop.has_shadows))
            != Some((backdrop.scene, backdrop.has_shadows))
        {
            rig.set_scene(backdrop.scene, backdrop.has_shadows, &shot)?;
        }
        rig.camera = camera(&shot, 1.0);
        let instance: InstanceId = match self.playing {
            Some((id, instance)) => rig.particles.replace(id, effect).map(|()| instance)?,
            None => {
                let id: EffectId = rig.particles.load(effect)?;
                self.playing.insert((id, rig.particles.spawn(id, shot.emitter)?)).1
            }
        };
        let made_before: u64 = rig.particles.stats().pipelines_made;
        for (index, moment) in MOMENTS.into_iter().enumerate() {
            progress.report("Compiling shaders", 0.4 + 0.6 * index as f32 / MOMENTS.len() as f32)?;
            rig.particles.seek(instance, (moment * spans::length(effect).min(4.0)).into())?;
            rig.draw(1.0 / 60.0)?;
            // Most edits only change numbers, and those must follow a slider quickly.
            if rig.stats()?.pipelines_made == made_before {
                break;
            }
        }
        Ok(())
    }
}
