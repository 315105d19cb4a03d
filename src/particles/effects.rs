//! Loading, replacing and unloading effects.

use super::Particles;
use crate::handle::EffectId;
use crate::simulate::{CompiledEffect, EffectStats, Particle};
use crate::{Effect, Result};

impl Particles {
    /// Loads an effect, and makes all the pipelines that it will need. It takes device memory once it runs.
    ///
    /// # Errors
    /// The effect is not valid, its GLSL does not compile, or its sprites do not fit beside the others.
    pub fn load(&mut self, effect: &Effect) -> Result<EffectId> {
        let compiled = self.compile(effect, None)?;
        Ok(self.simulation.load(compiled))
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
        let compiled = self.compile(effect, Some(id))?;
        self.simulation.replace(id, compiled)
    }

    /// Removes an effect with all its instances and particles, at once.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn unload(&mut self, id: EffectId) -> Result<()> {
        self.simulation.unload(id)
    }

    /// The counts of one effect in the frame of [`stats`](Self::stats).
    ///
    /// # Errors
    /// The handle is stale.
    pub fn effect_stats(&self, effect: EffectId) -> Result<EffectStats> {
        self.simulation.effect(effect).map(|loaded| loaded.stats)
    }

    /// Has the next [`simulate`](Self::simulate) copy all of an effect's particles for the CPU. It copies the
    /// whole pool, so it is for tests and tools rather than for every frame.
    ///
    /// # Errors
    /// The handle is stale.
    pub fn request_snapshot(&mut self, effect: EffectId) -> Result<()> {
        self.simulation.effect_mut(effect).map(|loaded| loaded.snapshot.is_requested = true)
    }

    /// The requested particles, in order of instance, kind and id. They arrive as late as [`stats`](Self::stats).
    ///
    /// # Errors
    /// The handle is stale.
    pub fn take_snapshot(&mut self, effect: EffectId) -> Result<Option<Vec<Particle>>> {
        self.simulation.effect_mut(effect).map(|loaded| loaded.snapshot.arrived.take())
    }

    fn compile(&mut self, effect: &Effect, replaced: Option<EffectId>) -> Result<CompiledEffect> {
        let mut compiled = self.simulation.compile(&self.gpu, effect, replaced)?;
        compiled.sprites = self.renderer.add_effect(&self.gpu, effect, &compiled.shape)?;
        Ok(compiled)
    }
}
