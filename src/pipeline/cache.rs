//! The one cache of pipelines. Any thread can add to it.

use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, RandomState};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, RwLock, Weak};

use rustc_hash::FxHashMap;

use super::recipe::{GraphicsState, Pass, Program, Recipe};
use super::{DeviceTraits, PipelineKey};
use crate::effect::feature::Feature;
use crate::gpu::{Code, Gpu, Graphics, Input, Output, PassDesc, Pipeline, Storage, StorageSet};
use crate::handle::PassId;
use crate::shaders::{
    EffectShaders, Forms, Module, PoolShaders, flatten_color, remove_unused_interface, specialize,
    suit_lavapipe, trim_varyings,
};
use crate::sync::{lock, read, write};
use crate::{Error, Result};

/// A hash of a pipeline's specialized code and fixed state. With 128 bits, two that differ never have the same in practice.
type Digest = [u64; 2];

/// Its lock is held while the pipeline is made, so that two threads never make the same one.
type Slot = Arc<Mutex<Weak<Pipeline>>>;

#[derive(Default)]
pub struct Cache {
    /// This lock is never held while a pipeline is made, so a frame does not wait for a loader.
    by_key: Mutex<FxHashMap<PipelineKey, Arc<Pipeline>>>,
    /// Lets keys whose code and state come out equal share a pipeline.
    by_digest: Mutex<HashMap<Digest, Slot>>,
    hashers: [RandomState; 2],
    /// The shaders that have an effect's own code linked into them, kept so that each is linked and parsed once.
    linked: Mutex<HashMap<Program, Arc<Module>>>,
    /// It is read for as long as a pipeline is being made for a pass, so that the host does not destroy that meanwhile.
    host_passes: RwLock<HashMap<PassId, PassDesc>>,
    made: AtomicU64,
}

impl Cache {
    pub fn get(&self, key: &PipelineKey) -> Option<Arc<Pipeline>> {
        lock(&self.by_key).get(key).cloned()
    }

    /// Makes a key's pipeline, unless an equal one is there. `effects` must hold any code of an effect's own that the key names.
    /// Debuggers show it under the name of `needed_by`, though later effects may share it.
    pub fn make(
        &self,
        gpu: &Gpu,
        device: &DeviceTraits,
        key: PipelineKey,
        effects: &[Arc<EffectShaders>],
        needed_by: Option<&EffectShaders>,
    ) -> Result<Arc<Pipeline>> {
        let Recipe { name, stages, constants, state, capture } = key.recipe(device);
        let name: &str = &match needed_by.filter(|_| key.depends_on_effect()) {
            Some(effect) => format!("{name} ({})", effect.name),
            None => name.into(),
        };
        let specialized =
            |&program: &Program| Ok(specialize(&*self.module(program, effects)?, &constants.by_id()));
        let mut modules: Vec<Module> = stages.iter().map(specialized).collect::<Result<_>>()?;
        // A shader that takes records declares all the rows that any may have.
        if let Some(GraphicsState { input: Input::Points { .. }, .. }) = state {
            modules.iter_mut().take(1).for_each(remove_unused_interface);
        }
        match (&mut modules[..], capture) {
            ([.., last], Some(capture)) => capture.apply(last),
            ([.., before, fragment], None) => {
                trim_varyings(before, fragment);
                if constants.forms == Forms::QUADS.bits() {
                    flatten_color(fragment);
                }
            }
            _ => {}
        }
        // With a sole owner, the places of its instance and its kind in the table are constants.
        let has_sole_owner: bool = constants.features.has(Feature::SoleOwner);
        let fixed: &[&str] = if has_sole_owner { &["TableOfInstances", "TableOfKind"] } else { &[] };
        let texel_binding = |binding: u32| Storage::at(binding).map(Storage::texel_binding);
        let code = |(program, mut module): (&Program, Module)| {
            let fetched =
                gpu.costs.rewrites_shaders.then(|| suit_lavapipe(&mut module, &texel_binding, fixed));
            let fetched = fetched.into_iter().flatten().filter_map(Storage::at);
            let fetched = fetched.fold(StorageSet::default(), StorageSet::with);
            Code { name: program.shader.name(), words: module.words(), fetched }
        };
        let code: Vec<Code> = stages.iter().zip(modules).map(code).collect();

        let digest: Digest = self.hashers.each_ref().map(|hasher| hasher.hash_one((&code, state)));
        let slot = lock(&self.by_digest).entry(digest).or_default().clone();
        let mut slot = lock(&slot);
        let pipeline = match slot.upgrade() {
            Some(equal) => equal,
            None => {
                let pipeline = Arc::new(match state {
                    None => Pipeline::compute(gpu, name, &code[0])?,
                    Some(state) => self.graphics(gpu, name, &code, state, capture.is_some())?,
                });
                self.made.fetch_add(1, Ordering::Relaxed);
                *slot = Arc::downgrade(&pipeline);
                pipeline
            }
        };
        Ok(lock(&self.by_key).entry(key).or_insert(pipeline).clone())
    }

    /// Drops the pipelines of all other keys. They are destroyed once the frames in flight have finished.
    pub fn keep_only(&self, keys: &HashSet<PipelineKey>, effects: &[Arc<EffectShaders>]) {
        lock(&self.by_key).retain(|key, _| keys.contains(key));
        // A slot that a loader holds is locked, and stays.
        lock(&self.by_digest).retain(|_, slot| Arc::strong_count(slot) > 1 || lock(slot).strong_count() > 0);
        lock(&self.linked).retain(|program, _| owner(program, effects).is_some());
    }

    /// How many different pipelines it holds.
    pub fn count(&self) -> usize {
        lock(&self.by_key).values().map(Arc::as_ptr).collect::<HashSet<*const Pipeline>>().len()
    }

    /// How many pipelines it has ever made.
    pub fn made(&self) -> u64 {
        self.made.load(Ordering::Relaxed)
    }

    pub fn add_host_pass(&self, id: PassId, desc: PassDesc) {
        write(&self.host_passes).insert(id, desc);
    }

    /// Waits for any pipeline that is being made for a pass of the host's.
    pub fn remove_host_pass(&self, id: PassId) {
        write(&self.host_passes).remove(&id);
    }

    fn module(&self, program: Program, effects: &[Arc<EffectShaders>]) -> Result<Arc<Module>> {
        if program.hooks == [None; 2] {
            return Module::of(program.shader);
        }
        if let Some(module) = lock(&self.linked).get(&program) {
            return Ok(module.clone());
        }
        let module = owner(&program, effects).ok_or(Error::Stale("effect"))?.hooks.link(program.shader)?;
        Ok(lock(&self.linked).entry(program).or_insert(module.into()).clone())
    }

    /// `code` starts with the vertex shader, and ends with the fragment shader unless the pipeline captures.
    fn graphics(
        &self,
        gpu: &Gpu,
        name: &str,
        code: &[Code],
        GraphicsState { input, blending, test, pass }: GraphicsState,
        captures: bool,
    ) -> Result<Pipeline> {
        let (before_raster, fragment) = code.split_at(code.len() - usize::from(!captures));
        let (geometry, fragment) = (before_raster.get(1), fragment.first());
        let make = |output: Output| {
            Pipeline::graphics(
                gpu,
                name,
                &Graphics { vertex: &code[0], geometry, fragment, input, blending, test, output },
            )
        };
        match pass {
            Pass::Own(layout) => make(Output::Own(layout)),
            Pass::Host(id) => {
                make(Output::Host(read(&self.host_passes).get(&id).ok_or(Error::Stale("pass"))?))
            }
        }
    }
}

/// An effect that has just the functions of its own that a program names.
fn owner<'a>(program: &Program, effects: &'a [Arc<EffectShaders>]) -> Option<&'a Arc<EffectShaders>> {
    let has_them = |pool: &PoolShaders| {
        [pool.step.hooks, [pool.look.hook, None], [pool.shade, None]].contains(&program.hooks)
    };
    effects.iter().find(|shaders| has_them(&shaders.profile.pool))
}
