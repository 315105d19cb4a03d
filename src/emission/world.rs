//! What all instances share: which way is up, the wind, the host's solids and its cameras.

use std::sync::Arc;

use glam::{DVec3, Vec3};

use super::{Pose, Transform, UpAxis, Viewer};
use crate::asset::DistanceGrid;
use crate::effect::{Volume, validate};
use crate::error::within_limit;
use crate::handle::{ColliderId, HandleMap, ServiceTag};
use crate::{Error, Result};

/// Each particle that can meet them tests them all.
const MAX_COLLIDERS: u64 = 64;

pub struct World {
    pub up: UpAxis,
    pub wind: Vec3,
    /// How far the host has moved its world in all.
    pub shift: DVec3,
    /// The cameras that levels of detail go by. With none, all detail is full.
    pub viewers: Vec<Viewer>,
    pub colliders: HandleMap<ColliderId, HostCollider>,
    pub level: Option<(Arc<DistanceGrid>, Transform)>,
    /// Those that have been added, removed or put in other layers since the last step.
    changes: Vec<HostCollider>,
}

#[derive(Clone, Copy)]
pub struct HostCollider {
    pub shape: Volume,
    pub transform: Transform,
    /// Only the kinds whose `host_layers` share a bit with these meet it.
    pub layers: u16,
    /// Where the last step left it.
    previous: Transform,
}

impl HostCollider {
    /// At the start of the next step and at its end. The host's shapes are along the world's own axes.
    pub fn poses(&self) -> [Pose; 2] {
        [self.previous, self.transform].map(|transform| transform.pose(UpAxis::Y))
    }
}

impl World {
    pub fn new(up: UpAxis, service: ServiceTag) -> Self {
        let colliders = HandleMap::new(service);
        Self {
            up,
            wind: Vec3::ZERO,
            shift: DVec3::ZERO,
            viewers: Vec::new(),
            colliders,
            level: None,
            changes: Vec::new(),
        }
    }

    pub fn add_collider(&mut self, shape: Volume, transform: Transform) -> Result<ColliderId> {
        if matches!(shape, Volume::Depth { .. } | Volume::Host {}) || shape.is_field() {
            return Err(Error::Invalid("a collider must be a plane, a sphere, a box or a capsule".into()));
        }
        validate::solid(shape)
            .first()
            .map_err(|violation| Error::Invalid(format!("the collider's {violation}")))?;
        within_limit("the host's colliders", self.colliders.len() as u64 + 1, MAX_COLLIDERS)?;
        let collider = HostCollider { shape, transform, layers: 1, previous: transform };
        self.changes.push(collider);
        self.colliders.insert(collider)
    }

    pub fn set_collider_layers(&mut self, id: ColliderId, layers: u16) -> Result<()> {
        let collider: &mut HostCollider = self.colliders.get_mut(id)?;
        if std::mem::replace(&mut collider.layers, layers) != layers {
            self.changes.push(*collider);
        }
        Ok(())
    }

    pub fn remove_collider(&mut self, id: ColliderId) -> Result<()> {
        self.colliders.remove(id).map(|collider| self.changes.push(collider))
    }

    /// The colliders that are not as they were in the last step.
    pub(super) fn disturbances(&self) -> impl Iterator<Item = &HostCollider> {
        let all = self.colliders.iter().map(|(_, collider)| collider);
        all.filter(|collider| collider.previous != collider.transform).chain(&self.changes)
    }

    /// A step of no time leaves the colliders' way to the next.
    pub fn advance(&mut self, seconds: f32) {
        if seconds > 0.0 {
            self.colliders.iter_mut().for_each(|(_, collider)| collider.previous = collider.transform);
        }
        self.changes.clear();
    }

    pub fn shift_origin(&mut self, offset: Vec3) {
        self.shift += offset.as_dvec3();
        self.level.iter_mut().for_each(|(_, transform)| transform.translation += offset);
        self.viewers.iter_mut().for_each(|viewer| viewer.shift(offset));
        for collider in self.colliders.iter_mut().map(|(_, collider)| collider).chain(&mut self.changes) {
            collider.transform.translation += offset;
            collider.previous.translation += offset;
        }
    }
}
