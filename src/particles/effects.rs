//! Loading, replacing and unloading effects.

use std::sync::Arc;

use glam::{Vec3, Vec4};

use super::snapshot::Snapshot;
use super::{EffectId, EffectStats, Particles, PassId, State};
use crate::draw::{Destination, KindSets, Program, Sheet, Subject};
use crate::effect::validate::MAX_CAPACITY;
use crate::emission::{Instance, Roster, Schedule, Step};
use crate::gpu::Gpu;
use crate::shaders::constants::USES_STORED_TRAITS;
use crate::shaders::{Hooks, Variant};
use crate::simulate::{Pool, Stepper};
use crate::{Effect, Error, Result};

pub struct Loaded {
    pub version: Version,
    pub roster: Roster,
    pub pool: Pool,
    /// The latest step, kept for the room in its lists.
    pub step: Step,
    /// How far world-space particles must move in the next step.
    pub pending_shift: Vec3,
    /// What this frame's views draw.
    pub subject: Option<Subject>,
    pub snapshot: Snapshot,
    pub stats: EffectStats,
}

/// All that is replaced with the effect.
pub struct Version {
    pub schedule: Schedule,
    pub stepper: Arc<Stepper>,
    pub program: Arc<Program>,
    pub kinds: KindSets,
    /// `None` when it must be written again.
    pub table: Option<Vec<Vec4>>,
    population: f64,
    stores_traits: bool,
    _sprites: Vec<Arc<Sheet>>,
}

impl Loaded {
    /// The capacity of one instance. One that is worked out follows the highest rate.
    pub fn instance_capacity(&self) -> u32 {
        self.version.schedule.effect().capacity.unwrap_or_else(|| {
            let rate = self.roster.iter().map(|instance| instance.rate).fold(1.0, f32::max);
            (self.version.population * f64::from(rate)).ceil().clamp(1.0, MAX_CAPACITY.into()) as u32
        })
    }
}

impl Version {
    /// Whether the particles of `old` mean the same under this version.
    fn can_take_over(&self, old: &Self) -> bool {
        let (new_effect, old_effect) = (self.schedule.effect(), old.schedule.effect());
        new_effect.kinds.iter().map(|kind| &kind.name).eq(old_effect.kinds.iter().map(|kind| &kind.name))
            && new_effect.space == old_effect.space
            && self.stores_traits == old.stores_traits
    }
}

impl Particles {
    /// Loads an effect, and makes all the pipelines that it will need. It takes device memory once it runs.
    ///
    /// # Errors
    /// The effect is not valid, its GLSL does not compile, or its sprites do not fit beside the others.
    pub fn load(&mut self, effect: &Effect) -> Result<EffectId> {
        let version = self.state.version_of(&self.gpu, effect, None)?;
        Ok(EffectId(self.state.effects.insert(Loaded {
            version,
            roster: Roster::default(),
            pool: Pool::default(),
            step: Step::default(),
            pending_shift: Vec3::ZERO,
            subject: None,
            snapshot: Snapshot::default(),
            stats: EffectStats::default(),
        })))
    }

    /// Puts another effect in the place of a loaded one. Its instances stay.
    ///
    /// So do its live particles, and the room for them, if the kinds' names and the space are the same and the
    /// effect neither starts nor ceases to inherit colour or to have `birth` or `update` code. Otherwise the
    /// instances start over. A change of values alone makes no pipeline, so it can follow a slider.
    ///
    /// # Errors
    /// As [`load`](Self::load), in which case the old effect runs on; or the handle is stale.
    pub fn replace(&mut self, id: EffectId, effect: &Effect) -> Result<()> {
        let old = &self.state.effect(id)?.version;
        let reusable = (old.stepper.clone(), old.program.clone());
        let version = self.state.version_of(&self.gpu, effect, Some(reusable))?;

        let loaded = self.state.effect_mut(id)?;
        if !version.can_take_over(&loaded.version) {
            loaded.pool = Pool::default();
            loaded.roster.iter_mut().for_each(Instance::restart);
        } else if !Arc::ptr_eq(&version.stepper, &loaded.version.stepper) {
            loaded.pool.change_stepper();
        }
        loaded.version = version;
        Ok(())
    }

    /// Removes an effect with all its instances and particles, at once.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn unload(&mut self, id: EffectId) -> Result<()> {
        self.state.effects.remove(id.0).ok_or(Error::Stale("effect"))?;
        self.state.instances.retain(|_, (effect, _)| *effect != id);
        Ok(())
    }
}

impl State {
    pub(super) fn effect(&self, id: EffectId) -> Result<&Loaded> {
        self.effects.get(id.0).ok_or(Error::Stale("effect"))
    }

    pub(super) fn effect_mut(&mut self, id: EffectId) -> Result<&mut Loaded> {
        self.effects.get_mut(id.0).ok_or(Error::Stale("effect"))
    }

    fn version_of(
        &mut self,
        gpu: &Gpu,
        effect: &Effect,
        old: Option<(Arc<Stepper>, Arc<Program>)>,
    ) -> Result<Version> {
        effect.validate()?;
        let hooks = Hooks::of(effect)?;
        let schedule = Schedule::new(effect.clone());
        let variant = Variant::of(effect, schedule.lineage(), &hooks);
        let variant = if self.capture.is_some() { variant.with_wide_records() } else { variant };
        let sprites = self.easel.atlas.admit(gpu, effect)?;

        let (stepper, program) =
            match old.filter(|(_, program)| program.variant == variant && program.hooks == hooks) {
                Some(unchanged) => unchanged,
                None => {
                    self.programs_made += 1;
                    let stepper = Stepper::new(gpu, self.capture.as_ref(), &variant, &hooks)?;
                    (stepper.into(), Program::new(gpu, self.programs_made, variant, hooks)?.into())
                }
            };
        let canvases = self.canvases.values().map(|(canvas, _)| Destination::Canvas(canvas));
        for destination in
            canvases.chain(self.passes.iter().map(|(key, desc)| Destination::Host(PassId(key), desc)))
        {
            self.easel.pipelines.equip(gpu, &program, destination)?;
        }
        Ok(Version {
            population: schedule.lineage().population(effect),
            stores_traits: variant.uses(USES_STORED_TRAITS),
            kinds: KindSets::of(effect),
            table: None,
            _sprites: sprites,
            schedule,
            stepper,
            program,
        })
    }
}
