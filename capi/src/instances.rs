//! Spawning and steering instances.

use ash_particles::ash::vk;
use ash_particles::effect::{Bounds, Parameter};
use ash_particles::glam::Vec3;
use ash_particles::{BurstDesc, InstanceId, InstanceInfo};

use crate::handles::{AshpEffect, AshpInstance, AshpKind, AshpParameter, AshpService, Handle};
use crate::pointers::{In, Out, Text, c_structs};
use crate::result::{ASHP_ERROR_UNSUPPORTED, AshpResult, Failure, Result};
use crate::transform::AshpTransform;
use crate::values::{CFlags, c_flags, given};

c_flags! {
    AshpInstanceFlags {
        ASHP_INSTANCE_VISIBLE = 0x1,
        ASHP_INSTANCE_PAUSED = 0x2,
        ASHP_INSTANCE_STOPPED = 0x4,
        ASHP_INSTANCE_FINISHED = 0x8,
        ASHP_INSTANCE_ASLEEP = 0x10,
        ASHP_INSTANCE_BOUNDED = 0x20,
    }
}

c_structs! {
    pub struct AshpBurst {
        kind_name: Text,
        kind: AshpKind,
        count: u32,
        position: [f32; 3],
        direction: [f32; 3],
        velocity: [f32; 3],
        color: [f32; 4],
    }

    pub struct AshpInstanceInfo {
        flags: AshpInstanceFlags,
        effect: AshpEffect,
        user_data: u64,
        age: f64,
        seed: u32,
        position: [f32; 3],
        bounds_min: [f32; 3],
        bounds_max: [f32; 3],
    }
}

impl AshpBurst {
    fn desc(&self) -> Result<BurstDesc<'_>> {
        let mut desc: BurstDesc = match (self.kind_name.optional("kind_name")?, self.kind.optional()) {
            (Some(name), None) => BurstDesc::new(name, self.count, self.position.into()),
            (None, Some(id)) => BurstDesc::by_id(id, self.count, self.position.into()),
            _ => return Err(Failure::invalid("the burst needs either a `kind_name` or a `kind`")),
        };
        desc.direction = given(self.direction).map(Vec3::from);
        desc.color = given(self.color).map_or(desc.color, Into::into);
        Ok(desc.with_velocity(self.velocity.into()))
    }
}

fn value(values: In<f32>, count: usize) -> Result<Parameter> {
    let wrong_count = || Failure::invalid(format!("`count` is {count}, but must be from 1 to 4"));
    let numbers: Vec<f32> = if count <= 4 { values.array("values", count, 4)? } else { Vec::new() };
    match numbers[..] {
        [x] => Ok(Parameter::Float(x)),
        [x, y] => Ok(Parameter::Vec2([x, y])),
        [x, y, z] => Ok(Parameter::Vec3([x, y, z])),
        [x, y, z, w] => Ok(Parameter::Vec4([x, y, z, w])),
        _ => Err(wrong_count()),
    }
}

#[unsafe(no_mangle)]
extern "C" fn ashp_spawn(
    service: AshpService,
    effect: AshpEffect,
    transform: In<AshpTransform>,
    instance: Out<AshpInstance>,
) -> AshpResult {
    service.make("ashp_spawn", instance, |particles| {
        Ok(particles.spawn(effect.required()?, transform.or_identity()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_play(
    service: AshpService,
    effect: AshpEffect,
    transform: In<AshpTransform>,
    instance: Out<AshpInstance>,
) -> AshpResult {
    instance.clear();
    service.call("ashp_play", |particles| {
        let slot = instance.optional()?;
        let id: InstanceId = particles.play(effect.required()?, transform.or_identity()?)?;
        slot.into_iter().for_each(|slot| slot.set(id.into()));
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_remove_instance(service: AshpService, instance: AshpInstance) -> AshpResult {
    service.call("ashp_remove_instance", |particles| Ok(particles.remove(instance.required()?)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_stop(service: AshpService, instance: AshpInstance) -> AshpResult {
    service.call("ashp_stop", |particles| Ok(particles.stop(instance.required()?)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_remove_when_finished(service: AshpService, instance: AshpInstance) -> AshpResult {
    service.call("ashp_remove_when_finished", |particles| {
        Ok(particles.remove_when_finished(instance.required()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_reset(service: AshpService, instance: AshpInstance) -> AshpResult {
    service.call("ashp_reset", |particles| Ok(particles.reset(instance.required()?)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_seek(service: AshpService, instance: AshpInstance, seconds: f64) -> AshpResult {
    service.call("ashp_seek", |particles| Ok(particles.seek(instance.required()?, seconds)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_transform(
    service: AshpService,
    instance: AshpInstance,
    transform: In<AshpTransform>,
) -> AshpResult {
    service.call("ashp_set_transform", |particles| {
        Ok(particles.set_transform(instance.required()?, transform.transform()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_teleport(
    service: AshpService,
    instance: AshpInstance,
    transform: In<AshpTransform>,
) -> AshpResult {
    service.call("ashp_teleport", |particles| {
        Ok(particles.teleport(instance.required()?, transform.transform()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_velocity(
    service: AshpService,
    instance: AshpInstance,
    velocity: In<[f32; 3]>,
) -> AshpResult {
    service.call("ashp_set_velocity", |particles| {
        Ok(particles.set_velocity(instance.required()?, velocity.optional()?.map(Vec3::from))?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_target_point(
    service: AshpService,
    instance: AshpInstance,
    point: In<[f32; 3]>,
) -> AshpResult {
    service.call("ashp_set_target_point", |particles| {
        Ok(particles.set_target(instance.required()?, point.optional()?.map(Vec3::from))?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_visible(
    service: AshpService,
    instance: AshpInstance,
    is_visible: vk::Bool32,
) -> AshpResult {
    service.call("ashp_set_visible", |particles| {
        Ok(particles.set_visible(instance.required()?, is_visible != vk::FALSE)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_view_mask(service: AshpService, instance: AshpInstance, mask: u32) -> AshpResult {
    service.call("ashp_set_view_mask", |particles| Ok(particles.set_view_mask(instance.required()?, mask)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_rate(service: AshpService, instance: AshpInstance, rate: f32) -> AshpResult {
    service.call("ashp_set_rate", |particles| Ok(particles.set_rate(instance.required()?, rate)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_time_scale(
    service: AshpService,
    instance: AshpInstance,
    time_scale: f32,
) -> AshpResult {
    service.call("ashp_set_time_scale", |particles| {
        Ok(particles.set_time_scale(instance.required()?, time_scale)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_tint(service: AshpService, instance: AshpInstance, tint: In<[f32; 4]>) -> AshpResult {
    service.call("ashp_set_tint", |particles| {
        Ok(particles.set_tint(instance.required()?, tint.required("tint")?.into())?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_seed(service: AshpService, instance: AshpInstance, seed: u32) -> AshpResult {
    service.call("ashp_set_seed", |particles| Ok(particles.set_seed(instance.required()?, seed)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_priority(service: AshpService, instance: AshpInstance, priority: i32) -> AshpResult {
    service.call("ashp_set_priority", |particles| Ok(particles.set_priority(instance.required()?, priority)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_user_data(service: AshpService, instance: AshpInstance, user_data: u64) -> AshpResult {
    service
        .call("ashp_set_user_data", |particles| Ok(particles.set_user_data(instance.required()?, user_data)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_parameter(
    service: AshpService,
    instance: AshpInstance,
    name: Text,
    values: In<f32>,
    count: usize,
) -> AshpResult {
    service.call("ashp_set_parameter", |particles| {
        Ok(particles.set_parameter(instance.required()?, name.required("name")?, value(values, count)?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_parameter_by_id(
    service: AshpService,
    instance: AshpInstance,
    parameter: AshpParameter,
    values: In<f32>,
    count: usize,
) -> AshpResult {
    service.call("ashp_set_parameter_by_id", |particles| {
        Ok(particles.set_parameter_by_id(
            instance.required()?,
            parameter.required()?,
            value(values, count)?,
        )?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_emit(service: AshpService, instance: AshpInstance, burst: In<AshpBurst>) -> AshpResult {
    service.call("ashp_emit", |particles| {
        Ok(particles.emit(instance.required()?, &burst.required("burst")?.desc()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_paused(
    service: AshpService,
    instance: AshpInstance,
    is_paused: vk::Bool32,
) -> AshpResult {
    service.call("ashp_set_paused", |particles| {
        let id: InstanceId = instance.required()?;
        Ok(if is_paused == vk::FALSE { particles.resume(id) } else { particles.pause(id) }?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_get_parameter(
    service: AshpService,
    instance: AshpInstance,
    name: Text,
    values: Out<[f32; 4]>,
    count: Out<usize>,
) -> AshpResult {
    service.call("ashp_get_parameter", |particles| {
        let (values, count) = (values.required("values")?, count.optional()?);
        let (numbers, length): ([f32; 4], usize) = match particles
            .parameter(instance.required()?, name.required("name")?)?
        {
            Parameter::Float(x) => ([x, 0.0, 0.0, 0.0], 1),
            Parameter::Vec2([x, y]) => ([x, y, 0.0, 0.0], 2),
            Parameter::Vec3([x, y, z]) => ([x, y, z, 0.0], 3),
            Parameter::Vec4(all) => (all, 4),
            other => {
                return Err(Failure::new(ASHP_ERROR_UNSUPPORTED, format!("{other:?} is not made of floats")));
            }
        };
        values.set(numbers);
        count.into_iter().for_each(|count| count.set(length));
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_get_instance_info(
    service: AshpService,
    instance: AshpInstance,
    info: Out<AshpInstanceInfo>,
) -> AshpResult {
    service.call("ashp_get_instance_info", |particles| {
        let (slot, id) = (info.required("info")?, instance.required()?);
        let (info, bounds): (InstanceInfo, Option<Bounds>) = (particles.instance(id)?, particles.bounds(id)?);
        slot.set(AshpInstanceInfo {
            flags: AshpInstanceFlags::of([
                (ASHP_INSTANCE_VISIBLE, info.is_visible),
                (ASHP_INSTANCE_PAUSED, info.is_paused),
                (ASHP_INSTANCE_STOPPED, info.is_stopped),
                (ASHP_INSTANCE_FINISHED, particles.is_finished(id)?),
                (ASHP_INSTANCE_ASLEEP, info.is_asleep),
                (ASHP_INSTANCE_BOUNDED, bounds.is_some()),
            ]),
            effect: info.effect.into(),
            user_data: info.user_data,
            age: particles.age(id)?,
            seed: info.seed,
            position: info.transform.translation.into(),
            bounds_min: bounds.map_or([0.0; 3], |bounds| bounds.min.into()),
            bounds_max: bounds.map_or([0.0; 3], |bounds| bounds.max.into()),
            ..Default::default()
        });
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_has_instance(
    service: AshpService,
    instance: AshpInstance,
    exists: Out<vk::Bool32>,
) -> AshpResult {
    exists.clear();
    service.call("ashp_has_instance", |particles| {
        exists
            .required("exists")?
            .set(instance.optional().is_some_and(|id| particles.age(id).is_ok()).into());
        Ok(())
    })
}
