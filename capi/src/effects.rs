//! Loading, replacing and unloading effects.

use ash_particles::{Effect, EffectId, PipelineCreation, PreparedEffect};

use crate::files::AshpEffectSource;
use crate::handles::{AshpEffect, AshpKind, AshpParameter, AshpService, Handle};
use crate::pointers::{In, Out, Text};
use crate::result::{AshpResult, Result};
use crate::service::Service;

impl Service {
    /// Makes an effect's pipelines beside the service's frames. A loader always makes them all, so none is used if they are to be made on
    /// demand.
    fn prepare(&self, effect: &Effect) -> Result<Option<PreparedEffect>> {
        Ok((self.pipeline_creation != PipelineCreation::OnDemand)
            .then(|| self.loader.prepare(effect))
            .transpose()?)
    }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_load_effect(
    service: AshpService,
    source: In<AshpEffectSource>,
    effect: Out<AshpEffect>,
) -> AshpResult {
    effect.clear();
    service.background("ashp_load_effect", |service| {
        let slot = effect.required("effect")?;
        let effect: Effect = source.required("source")?.read()?;
        let id: EffectId = match service.prepare(&effect)? {
            Some(prepared) => service.turn(|state| Ok(state.particles.add_effect(prepared)?))?,
            None => service.turn(|state| Ok(state.particles.load(&effect)?))?,
        };
        slot.set(id.into());
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_replace_effect(
    service: AshpService,
    effect: AshpEffect,
    source: In<AshpEffectSource>,
) -> AshpResult {
    service.background("ashp_replace_effect", |service| {
        let (id, effect): (EffectId, Effect) = (effect.required()?, source.required("source")?.read()?);
        match service.prepare(&effect)? {
            Some(prepared) => service.turn(|state| Ok(state.particles.replace_prepared(id, prepared)?)),
            None => service.turn(|state| Ok(state.particles.replace(id, &effect)?)),
        }
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_unload_effect(service: AshpService, effect: AshpEffect) -> AshpResult {
    service.call("ashp_unload_effect", |particles| Ok(particles.unload(effect.required()?)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_reserve(service: AshpService, effect: AshpEffect, count: u32) -> AshpResult {
    service.call("ashp_reserve", |particles| Ok(particles.reserve(effect.required()?, count)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_find_parameter(
    service: AshpService,
    effect: AshpEffect,
    name: Text,
    parameter: Out<AshpParameter>,
) -> AshpResult {
    service.make("ashp_find_parameter", parameter, |particles| {
        Ok(particles.parameter_id(effect.required()?, name.required("name")?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_find_kind(
    service: AshpService,
    effect: AshpEffect,
    name: Text,
    kind: Out<AshpKind>,
) -> AshpResult {
    service.make("ashp_find_kind", kind, |particles| {
        Ok(particles.kind_id(effect.required()?, name.required("name")?)?)
    })
}
