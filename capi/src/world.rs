//! What all instances share: colliders, the wind, the origin and the budget.

use ash_particles::effect::Volume;
use ash_particles::glam::Vec3;
use ash_particles::{ColliderId, UpAxis};

use crate::handles::{AshpCollider, AshpService, Handle};
use crate::pointers::{In, Out, c_structs};
use crate::result::{AshpResult, Failure, Result};
use crate::transform::AshpTransform;
use crate::values::{CEnum, c_enum, given};

#[derive(Clone, Copy, PartialEq)]
pub enum ColliderShape {
    Plane,
    Sphere,
    Box,
    Capsule,
}

c_enum! {
    AshpColliderShape: ColliderShape {
        ASHP_COLLIDER_PLANE = 0 => ColliderShape::Plane,
        ASHP_COLLIDER_SPHERE = 1 => ColliderShape::Sphere,
        ASHP_COLLIDER_BOX = 2 => ColliderShape::Box,
        ASHP_COLLIDER_CAPSULE = 3 => ColliderShape::Capsule,
    }
}

c_structs! {
    pub struct AshpColliderDesc {
        shape: AshpColliderShape,
        layers: u32,
        normal: [f32; 3],
        radius: f32,
        size: [f32; 3],
        length: f32,
    }
}

impl AshpColliderDesc {
    fn volume(&self, up: UpAxis) -> Result<Volume> {
        let (center, Self { radius, length, .. }): (Vec3, Self) = (Vec3::ZERO, *self);
        let up: Vec3 = match up {
            UpAxis::Z => Vec3::Z,
            UpAxis::NegativeY => Vec3::NEG_Y,
            _ => Vec3::Y,
        };
        Ok(match self.shape.meaning()? {
            ColliderShape::Plane => {
                Volume::Plane { point: center, normal: given(self.normal).map_or(up, Vec3::from) }
            }
            ColliderShape::Sphere => Volume::Sphere { center, radius },
            ColliderShape::Box => Volume::Box { center, size: self.size.into() },
            ColliderShape::Capsule => Volume::Capsule { center, radius, length },
        })
    }
}

fn checked_layers(layers: u32) -> Result<u16> {
    layers
        .try_into()
        .map_err(|_| Failure::invalid(format!("`layers` is {layers:#x}, but there are only 16 layers")))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_add_collider(
    service: AshpService,
    desc: In<AshpColliderDesc>,
    transform: In<AshpTransform>,
    collider: Out<AshpCollider>,
) -> AshpResult {
    service.make("ashp_add_collider", collider, |particles| {
        let desc: AshpColliderDesc = desc.required("desc")?;
        let layers: u16 = checked_layers(given(desc.layers).unwrap_or(1))?;
        let id: ColliderId =
            particles.add_collider(desc.volume(particles.up())?, transform.or_identity()?)?;
        particles.set_collider_layers(id, layers)?;
        Ok(id)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_move_collider(
    service: AshpService,
    collider: AshpCollider,
    transform: In<AshpTransform>,
) -> AshpResult {
    service.call("ashp_move_collider", |particles| {
        Ok(particles.move_collider(collider.required()?, transform.transform()?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_collider_layers(
    service: AshpService,
    collider: AshpCollider,
    layers: u32,
) -> AshpResult {
    service.call("ashp_set_collider_layers", |particles| {
        Ok(particles.set_collider_layers(collider.required()?, checked_layers(layers)?)?)
    })
}

#[unsafe(no_mangle)]
extern "C" fn ashp_remove_collider(service: AshpService, collider: AshpCollider) -> AshpResult {
    service.call("ashp_remove_collider", |particles| Ok(particles.remove_collider(collider.required()?)?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_wind(service: AshpService, wind: In<[f32; 3]>) -> AshpResult {
    service.call("ashp_set_wind", |particles| Ok(particles.set_wind(wind.required("wind")?.into())?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_shift_origin(service: AshpService, offset: In<[f32; 3]>) -> AshpResult {
    service
        .call("ashp_shift_origin", |particles| Ok(particles.shift_origin(offset.required("offset")?.into())?))
}

#[unsafe(no_mangle)]
extern "C" fn ashp_set_budget(service: AshpService, bytes: u64) -> AshpResult {
    service.call("ashp_set_budget", |particles| {
        particles.set_budget(given(bytes));
        Ok(())
    })
}
