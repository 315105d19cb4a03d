//! When pipelines are made, and when they are freed. The service and its loaders share this.
//!
//! An effect or a setting is first made known, and only then gets pipelines for all that is known of the other sort. So if two
//! threads add one each at the same time, at least one of them sees the other's.

use std::collections::HashSet;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use super::cache::Cache;
use super::demand::{Demand, Setting};
use super::needs::needed_keys;
use super::{DeviceTraits, Formats, PipelineKey, Uses};
use crate::gpu::{Gpu, PassDesc, Pipeline};
use crate::handle::PassId;
use crate::shaders::{EffectShaders, Hooks, Profile};
use crate::sync::lock;
use crate::{Error, Result};

/// When the service makes its pipelines. A [`Loader`](crate::Loader) always makes them ahead of time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum PipelineCreation {
    /// Adding an effect, a target, a pass or an environment makes all that any frame could need for it. No frame makes one.
    #[default]
    AheadOfTime,
    /// A frame makes each pipeline when it first needs it. Loading is then quick and far fewer are made, but a frame that
    /// does something new is slow. It suits tools, tests and offline rendering.
    OnDemand,
}

/// On whose behalf something is added.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caller {
    Service,
    Loader,
}

pub struct Pipelines {
    pub device: DeviceTraits,
    pub uses: Uses,
    creation: PipelineCreation,
    threads: usize,
    demand: Mutex<Demand>,
    cache: Cache,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, uses: Uses, creation: PipelineCreation, threads: u32) -> Self {
        let (device, threads) = (DeviceTraits::of(gpu), threads as usize);
        Self { device, uses, creation, threads, demand: Mutex::default(), cache: Cache::default() }
    }

    /// The pipeline that a frame is about to use.
    pub fn get(&self, gpu: &Gpu, key: impl Into<PipelineKey>) -> Result<Arc<Pipeline>> {
        let key: PipelineKey = key.into();
        if let Some(pipeline) = self.cache.get(&key) {
            return Ok(pipeline);
        }
        if self.creation == PipelineCreation::AheadOfTime {
            return Err(Error::Unsupported(format!(
                "a fault in ash-particles left this pipeline unmade: {key:?}"
            )));
        }
        let (mut effects, circumstances) = {
            let demand = lock(&self.demand);
            (demand.all_shaders(), demand.circumstances(self.device, self.uses))
        };
        effects.sort_by_key(|shaders| shaders.number);
        let first_to_need =
            || effects.iter().find(|shaders| needed_keys(&shaders.profile, &circumstances).contains(&key));
        debug_assert!(first_to_need().is_some(), "`needed_keys` does not list {key:?}");
        let needed_by = gpu.names_objects().then(first_to_need).flatten();
        self.cache.make(gpu, &self.device, key, &effects, needed_by.map(Arc::as_ref))
    }

    /// Makes an effect known. Its pipelines are kept for as long as anything holds the result.
    pub fn add_effect(
        &self,
        gpu: &Gpu,
        profile: Profile,
        hooks: Hooks,
        name: &str,
        caller: Caller,
    ) -> Result<Arc<EffectShaders>> {
        let (shaders, affected) = {
            let mut demand = lock(&self.demand);
            let shaders: Arc<EffectShaders> = demand.shaders(profile, hooks, name);
            // Lights that shine on particles change the scene that every effect is drawn in.
            let affects_all: bool =
                (profile.gives_light || profile.takes_light) && demand.has_effect_lights();
            let affected = if affects_all { demand.held_shaders() } else { vec![shaders.clone()] };
            (shaders, affected)
        };
        if self.makes_ahead(caller) {
            self.make_for(gpu, &affected)?;
        }
        Ok(shaders)
    }

    /// Whether the shaders are from this service.
    pub fn has_shaders(&self, shaders: &Arc<EffectShaders>) -> bool {
        lock(&self.demand).effects.get(&shaders.profile).is_some_and(|known| Arc::ptr_eq(known, shaders))
    }

    pub fn add_formats(&self, gpu: &Gpu, formats: Formats, caller: Caller) -> Result<()> {
        self.add_setting(gpu, Setting::Formats(formats), caller)
    }

    /// Returns the `SCENE_` bits to draw it with.
    pub fn add_scene(&self, gpu: &Gpu, wanted: u32, caller: Caller) -> Result<u32> {
        let scene = lock(&self.demand).scene_for(wanted);
        if scene != 0 {
            self.add_setting(gpu, Setting::Scene(scene), caller)?;
        }
        Ok(scene)
    }

    pub fn add_host_pass(&self, gpu: &Gpu, id: PassId, desc: &PassDesc) -> Result<()> {
        self.cache.add_host_pass(id, desc.clone());
        self.add_setting(gpu, Setting::HostPass(id), Caller::Service)
            .inspect_err(|_| self.remove_host_pass(id))
    }

    pub fn remove_host_pass(&self, id: PassId) {
        lock(&self.demand).withdraw(Setting::HostPass(id));
        self.cache.remove_host_pass(id);
    }

    pub fn release_prepared(&self) {
        lock(&self.demand).release_prepared();
    }

    /// Frees the pipelines that nothing needs any more, given the targets, passes and environments that the service has now.
    pub fn end_frame(
        &self,
        formats: impl Iterator<Item = Formats>,
        passes: impl Iterator<Item = PassId>,
        scenes: impl Iterator<Item = u32>,
    ) {
        // The lock is held throughout, or a loader could find a pipeline in the cache just before it is dropped.
        let mut demand = lock(&self.demand);
        let destinations = formats.map(Setting::Formats).chain(passes.map(Setting::HostPass));
        demand.end_frame(destinations.chain(scenes.map(Setting::Scene)));
        if std::mem::take(&mut demand.has_shrunk) {
            self.cache.keep_only(&self.all_needed(&demand), &demand.all_shaders());
        }
    }

    /// How many pipelines there are now, and how many have ever been made.
    pub fn counts(&self) -> (u32, u64) {
        (self.cache.count() as u32, self.cache.made())
    }

    fn makes_ahead(&self, caller: Caller) -> bool {
        caller == Caller::Loader || self.creation == PipelineCreation::AheadOfTime
    }

    fn all_needed(&self, demand: &Demand) -> HashSet<PipelineKey> {
        let circumstances = demand.circumstances(self.device, self.uses);
        demand.effects.keys().flat_map(|profile| needed_keys(profile, &circumstances)).collect()
    }

    fn add_setting(&self, gpu: &Gpu, setting: Setting, caller: Caller) -> Result<()> {
        let effects: Vec<Arc<EffectShaders>> = {
            let mut demand = lock(&self.demand);
            let claim = demand.claim(setting);
            claim.is_prepared |= caller == Caller::Loader;
            if claim.is_ready && caller == Caller::Service {
                return Ok(());
            }
            demand.held_shaders()
        };
        if self.makes_ahead(caller) {
            self.make_for(gpu, &effects)?;
        }
        lock(&self.demand).claim(setting).is_ready = true;
        Ok(())
    }

    /// Makes all that these effects need and that is not there yet.
    fn make_for(&self, gpu: &Gpu, effects: &[Arc<EffectShaders>]) -> Result<()> {
        let (circumstances, mut seen) =
            (lock(&self.demand).circumstances(self.device, self.uses), HashSet::new());
        let needed = effects.iter().flat_map(|shaders| {
            needed_keys(&shaders.profile, &circumstances).into_iter().map(move |key| (key, &**shaders))
        });
        let missing: Vec<(PipelineKey, &EffectShaders)> =
            needed.filter(|(key, _)| seen.insert(*key) && self.cache.get(key).is_none()).collect();

        let next = AtomicUsize::new(0);
        let work = || -> Result<()> {
            while let Some(&(key, needed_by)) = missing.get(next.fetch_add(1, Ordering::Relaxed)) {
                match self.cache.make(gpu, &self.device, key, effects, Some(needed_by)) {
                    // A pass that the host has removed meanwhile needs no pipeline.
                    Ok(_) | Err(Error::Stale(_)) => {}
                    Err(error) => return Err(error),
                }
            }
            Ok(())
        };
        let result = std::thread::scope(|scope| {
            // If the system has no more threads to give, the others do the work.
            let start =
                |_| std::thread::Builder::new().name("ash-particles".into()).spawn_scoped(scope, work).ok();
            let helpers: Vec<_> = (1..self.threads.min(missing.len())).filter_map(start).collect();
            let own = work();
            let join = |helper: std::thread::ScopedJoinHandle<Result<()>>| {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
            };
            helpers.into_iter().map(join).fold(own, Result::and)
        });
        // Some of them may be for a setting that has gone meanwhile.
        let mut demand = lock(&self.demand);
        demand.has_shrunk |= demand.circumstances(self.device, self.uses) != circumstances;
        result
    }
}
