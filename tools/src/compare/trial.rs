//! Runs one effect at one size on each path, frame and frame about.

use std::sync::Arc;

use anyhow::{Result, ensure};
use ash::vk;
use ash_particles::glam::{Vec2, Vec3};
use ash_particles::{Effect, EffectId, SimulationPath, Stats, Technique, Transform};
use host::{Device, Picture, Rig, RigOptions, ScreenSpec, Shot, milliseconds, view_time};

use super::measures::{Agreement, Time, Trace};

const WARM_FRAMES: usize = 2;
const TIMED_FRAMES: usize = 9;
const STEP: f32 = 1.0 / 60.0;
/// Long steps bring an effect to its moment cheaply, and to the same state as short ones would.
const LONGEST_WARM_STEP: f32 = 1.0;
/// How often a run that drops births is tried again, and how many times more room it gets each time.
const MAX_RETRIES: i32 = 6;
const CAPACITY_GROWTH: f64 = 1.5;

pub struct Row {
    pub effect: String,
    pub count: u32,
    pub instances: u32,
    /// Feedback, if the device has it, and then compute.
    pub sides: Vec<Side>,
    pub agreement: Option<Agreement>,
}

pub struct Side {
    pub path: SimulationPath,
    pub alive: u64,
    pub dropped: u64,
    /// Each timed frame's milliseconds to simulate and to draw.
    pub frames: Vec<[f64; 2]>,
    pub recording: Time,
    pub device_bytes: u64,
    pub byte_count_draws: u32,
    pub picture: Picture,
}

impl Side {
    pub fn simulate(&self) -> Time {
        Time::of(self.frames.iter().map(|&[simulate, _]| simulate))
    }

    pub fn draw(&self) -> Time {
        Time::of(self.frames.iter().map(|&[_, draw]| draw))
    }
}

#[derive(Clone, Copy)]
struct Size {
    /// About how many particles all the instances have together.
    count: u32,
    instances: u32,
    /// The most particles that each instance may have.
    capacity: u32,
}

pub struct Workload {
    name: String,
    effect: Effect,
    shot: Shot,
    /// Of one instance: when it is measured, and at most until then.
    population: f64,
    peak: f64,
}

impl Workload {
    pub fn new(device: &Arc<Device>, name: &str, effect: &Effect) -> Result<Self> {
        const INSTANCES: u32 = 8;
        let mut effect = effect.clone();
        effect.compile()?;
        let mut rig = new_rig(device, SimulationPath::Compute)?;
        let shot = Shot::of(&effect, &mut rig)?;
        let id = rig.particles.load(&effect)?;
        (0..INSTANCES).try_for_each(|_| rig.particles.spawn(id, shot.emitter).map(drop))?;
        let mut populations = Vec::new();
        for step in warm_steps(&shot).chain([STEP; WARM_FRAMES + TIMED_FRAMES]) {
            rig.step(step)?;
            populations.push(rig.stats()?.alive as f64 / f64::from(INSTANCES));
        }
        let population = populations.last().copied().unwrap_or(0.0);
        ensure!(population > 0.0, "it has no particles to measure after {} seconds", shot.seconds);
        Ok(Self { name: name.into(), effect, shot, population, peak: host::quantile(&populations, 1.0) })
    }

    /// A capacity holds for each instance alone, and the two paths drop different births from a full one. The
    /// fullest of many instances cannot be known beforehand, so a run that drops births is tried again with more
    /// room.
    pub fn measure(&self, device: &Arc<Device>, count: u32) -> Result<Row> {
        let instances = (f64::from(count) / self.population).round().max(1.0) as u32;
        let paths = [SimulationPath::Feedback, SimulationPath::Compute];
        let paths = &paths[usize::from(device.support.feedback_obstacle().is_some())..];
        let size = |retry: i32| {
            let capacity = self.peak * (1.2 + 3.0 / f64::from(instances).sqrt()) + 16.0;
            Size { count, instances, capacity: (capacity * CAPACITY_GROWTH.powi(retry)).min(1e8) as u32 }
        };
        for retry in 0..MAX_RETRIES {
            if let Some(row) = self.measure_unless_full(device, paths, size(retry))? {
                return Ok(row);
            }
        }
        let size = size(MAX_RETRIES);
        self.time(paths.iter().map(|&path| self.start(device, path, size)).collect::<Result<_>>()?, size)
    }

    /// Gives up as soon as any path has dropped a birth.
    fn measure_unless_full(
        &self,
        device: &Arc<Device>,
        paths: &[SimulationPath],
        size: Size,
    ) -> Result<Option<Row>> {
        let mut runs: Vec<(Rig, EffectId)> = Vec::new();
        for &path in paths {
            let (mut rig, id) = self.start(device, path, size)?;
            if rig.stats()?.dropped > 0 {
                return Ok(None);
            }
            runs.push((rig, id));
        }
        Ok(Some(self.time(runs, size)?).filter(|row| row.sides.iter().all(|side| side.dropped == 0)))
    }

    fn time(&self, mut runs: Vec<(Rig, EffectId)>, Size { count, instances, .. }: Size) -> Result<Row> {
        // In turn, so that a change in the machine's load falls on both alike.
        let mut frames = vec![Vec::new(); runs.len()];
        for _ in 0..WARM_FRAMES + TIMED_FRAMES {
            for ((rig, _), frames) in runs.iter_mut().zip(&mut frames) {
                rig.draw(STEP)?;
                frames.push((milliseconds(rig.recording_time), rig.stats()?));
            }
        }

        let (mut sides, mut traces) = (Vec::new(), Vec::new());
        for ((rig, id), frames) in runs.iter_mut().zip(frames) {
            let timed = &frames[WARM_FRAMES..];
            let gpu_times = |stats: &Stats| {
                [stats.simulate_time.unwrap_or_default(), view_time(&stats.views[0])].map(milliseconds)
            };
            let last = &timed[TIMED_FRAMES - 1].1;
            sides.push(Side {
                path: rig.particles.path(),
                alive: last.alive,
                dropped: last.dropped,
                frames: timed.iter().map(|(_, stats)| gpu_times(stats)).collect(),
                recording: Time::of(timed.iter().map(|&(recording, _)| recording)),
                device_bytes: rig.memory.device_bytes,
                byte_count_draws: last.commands.byte_count_draws,
                picture: rig.picture()?,
            });
            traces.push(
                rig.snapshot(*id)?
                    .iter()
                    .map(|particle| Trace { name: (particle.kind, particle.id), position: particle.position })
                    .collect::<Vec<_>>(),
            );
        }
        let agreement = match (&sides[..], &mut traces[..]) {
            ([a, b], [from_a, from_b]) => Some(Agreement::new(
                from_a,
                from_b,
                a.picture.psnr(&b.picture),
                host::is_chaotic(&self.effect),
            )),
            _ => None,
        };
        Ok(Row { effect: self.name.clone(), count, instances, sides, agreement })
    }

    /// The instances shrink to fill the view between them, so that the pixels stay about as many at every count.
    fn start(
        &self,
        device: &Arc<Device>,
        path: SimulationPath,
        Size { count, instances, capacity }: Size,
    ) -> Result<(Rig, EffectId)> {
        let mut rig = new_rig(device, path)?;
        rig.look(&self.shot);
        let mut effect = self.effect.clone();
        effect.capacity = Some(capacity);
        let id = rig.particles.load(&effect)?;

        let side = (instances as f32).sqrt().ceil();
        let ahead = self.shot.target - self.shot.eye;
        let height = 2.0 * ahead.length() * (Shot::FIELD_OF_VIEW / 2.0).tan();
        let right = ahead.cross(Vec3::Y).normalize();
        for index in 0..instances {
            let cell = (Vec2::new(index as f32 % side, (index as f32 / side).floor()) + 0.5) / side - 0.5;
            let middle = self.shot.target
                + (right * cell.x * rig.screen.spec.aspect() + right.cross(ahead).normalize() * cell.y)
                    * height;
            let instance = rig.particles.spawn(
                id,
                Transform::at(middle + (self.shot.emitter - self.shot.target) / side).with_scale(1.0 / side),
            )?;
            rig.particles.set_rate(instance, (f64::from(count) / self.population).min(1.0) as f32)?;
        }
        warm_steps(&self.shot).try_for_each(|step| rig.step(step))?;
        Ok((rig, id))
    }
}

fn warm_steps(shot: &Shot) -> impl Iterator<Item = f32> {
    let steps = (shot.seconds / LONGEST_WARM_STEP).ceil();
    std::iter::repeat_n(shot.seconds / steps, steps as usize)
}

/// Each path draws in its own way: at full resolution, and with no splatting, which both would share. The target
/// is floating point, since an 8-bit one rounds differently when additive particles come in another order.
fn new_rig(device: &Arc<Device>, path: SimulationPath) -> Result<Rig> {
    let screen = ScreenSpec { color: vk::Format::R16G16B16A16_SFLOAT, ..ScreenSpec::new(640, 400) };
    let mut rig = Rig::new(device, RigOptions::new(screen, Some(path)))?;
    rig.adjust(|settings| {
        (settings.technique, settings.splat, settings.measure) = (Technique::Full, false, true)
    })?;
    Ok(rig)
}
