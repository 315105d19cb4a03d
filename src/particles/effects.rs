//! Loading, replacing and unloading effects.

use super::Particles;
use crate::draw::HeldAssets;
use crate::emission::{KindId, ParameterId};
use crate::handle::EffectId;
use crate::load::PreparedEffect;
use crate::pipeline::Caller;
use crate::simulate::{EffectStats, Particle};
use crate::{Effect, Error, Result};

impl Particles {
    /// Loads an effect, and makes all the pipelines that it will need, unless those are made
    /// [on demand](crate::PipelineCreation::OnDemand). It takes device memory once it runs.
    ///
    /// That is slow for the first effect that needs some pipeline; a [`Loader`](crate::Loader) does it on another thread. An
    /// effect's compiled GLSL goes to the driver, so load only what you trust.
    ///
    /// # Errors
    /// The effect is not valid, its GLSL does not compile, a mesh cannot be baked, or its sprites, meshes or fields do
    /// not fit beside the others.
    pub fn load(&mut self, effect: &Effect) -> Result<EffectId> {
        self.add_effect(self.library.prepare(effect, Caller::Service, None)?)
    }

    /// Loads an effect that a [`Loader`](crate::Loader) has made ready. It makes no pipeline.
    ///
    /// # Errors
    /// It is from another service's loader, or its sprites, meshes or fields do not fit beside the others.
    pub fn add_effect(&mut self, effect: PreparedEffect) -> Result<EffectId> {
        let held = self.acquire(&effect, None)?;
        let loaded = self.simulation.load(effect.compiled);
        match loaded {
            Ok(id) => drop(self.assets.insert(id, held)),
            Err(_) => self.renderer.assets.release(held),
        }
        loaded
    }

    /// Puts another effect in the place of a loaded one. Its instances stay.
    ///
    /// So do its live particles, and the room for them, if the kinds' names and the space are the same and the
    /// effect neither starts nor ceases to inherit colour, to scale or cost life, to keep an orientation from birth
    /// or landing, or a mesh's heading, or to have immortals, ribbons, births from a mesh, an image or the host, `birth` or
    /// `update` code, or code that reads `particle_data` or `particle_index`.
    /// Otherwise the instances start over. One that has played to its end stays finished either way. A change of numbers alone makes no pipeline, so it can
    /// follow a slider.
    ///
    /// # Errors
    /// As [`load`](Self::load), in which case the old effect runs on; or the handle is stale.
    pub fn replace(&mut self, id: EffectId, effect: &Effect) -> Result<()> {
        // Its size class stays, since a change of numbers must not call for other shaders.
        let is_large = self.simulation.effects.get(id)?.compiled.analysis.is_large;
        self.replace_prepared(id, self.library.prepare(effect, Caller::Service, Some(is_large))?)
    }

    /// As [`replace`](Self::replace), with an effect that a [`Loader`](crate::Loader) has made ready.
    ///
    /// # Errors
    /// As [`add_effect`](Self::add_effect); or the handle is stale.
    pub fn replace_prepared(&mut self, id: EffectId, effect: PreparedEffect) -> Result<()> {
        self.simulation.effects.get(id)?;
        let held = self.acquire(&effect, Some(id))?;
        self.renderer.assets.release(self.assets.insert(id, held).unwrap_or_default());
        self.simulation.replace(&self.library.gpu, id, effect.compiled)
    }

    /// Removes an effect with all its instances and particles, at once.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn unload(&mut self, id: EffectId) -> Result<()> {
        self.simulation.unload(id)?;
        self.renderer.assets.release(self.assets.remove(&id).unwrap_or_default());
        Ok(())
    }

    /// The loaded effects, in no order.
    pub fn effects(&self) -> impl Iterator<Item = EffectId> {
        self.simulation.effects.iter().map(|(id, _)| id)
    }

    /// A loaded effect, as it was given.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn effect(&self, id: EffectId) -> Result<&Effect> {
        self.simulation.effects.get(id).map(|effect| &*effect.compiled.schedule.effect)
    }

    /// Looks a parameter up once, for [`set_parameter_by_id`](Self::set_parameter_by_id).
    ///
    /// # Errors
    /// The handle is stale, or the effect has no parameter of that name.
    pub fn parameter_id(&self, effect: EffectId, name: &str) -> Result<ParameterId> {
        Ok(self.simulation.effects.get(effect)?.compiled.schedule.declared.named(name)?.id)
    }

    /// Looks a kind up once, for [`BurstDesc::by_id`](crate::BurstDesc::by_id).
    ///
    /// # Errors
    /// The handle is stale, or the effect has no kind of that name.
    pub fn kind_id(&self, effect: EffectId, name: &str) -> Result<KindId> {
        let schedule = &self.simulation.effects.get(effect)?.compiled.schedule;
        Ok(schedule.kind_ids[schedule.kind_named(name)?])
    }

    /// Keeps room for this many of an effect's particles from the next step on, whether it needs it or not.
    ///
    /// Within that room its instances make no pool grow, and lose no births to a [budget](Self::set_budget). It
    /// counts up to what one pool holds, which is at least 1.3 million. It starts at 0.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn reserve(&mut self, effect: EffectId, particles: u32) -> Result<()> {
        self.simulation.reserve(effect, particles)
    }

    /// What [`reserve`](Self::reserve) keeps.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn reserved(&self, effect: EffectId) -> Result<u32> {
        self.simulation.effects.get(effect).map(|effect| effect.reserved)
    }

    /// The counts of one effect in the frame of [`stats`](Self::stats).
    ///
    /// # Errors
    /// The handle is stale.
    pub fn effect_stats(&self, effect: EffectId) -> Result<EffectStats> {
        self.simulation.effect_stats(effect)
    }

    /// Has the next [`simulate`](Self::simulate) copy all of an effect's particles for the CPU. It copies the
    /// whole pool, so it is for tests and tools rather than for every frame.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn request_snapshot(&mut self, effect: EffectId) -> Result<()> {
        self.simulation.request_snapshot(effect)
    }

    /// The requested particles, in order of instance, kind and id. They arrive as late as [`stats`](Self::stats).
    ///
    /// # Errors
    /// The handle is stale.
    pub fn take_snapshot(&mut self, effect: EffectId) -> Result<Option<Vec<Particle>>> {
        self.simulation.take_snapshot(effect)
    }

    /// The assets of the effect that it is `replacing` do not count against the room.
    fn acquire(&mut self, effect: &PreparedEffect, replacing: Option<EffectId>) -> Result<HeldAssets> {
        if !self.library.pipelines.has_shaders(&effect.compiled.shaders) {
            return Err(Error::Invalid("the effect was prepared by another service's loader".into()));
        }
        let none = HeldAssets::default();
        let leaving = replacing.and_then(|id| self.assets.get(&id)).unwrap_or(&none);
        self.renderer.assets.acquire(&self.library.gpu, effect.assets.clone(), leaving)
    }
}
