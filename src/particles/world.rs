//! What all instances share.

use glam::Vec3;

use super::Particles;
use crate::Result;
use crate::draw::Camera;
use crate::effect::{DistanceField, Volume};
use crate::emission::{Transform, UpAxis, checked_place, checked_velocity};
use crate::handle::ColliderId;
use crate::simulate::ParticleEvent;

/// Each of these fails with [`Stale`](crate::Error::Stale) for a handle that has been removed, and with
/// [`Invalid`](crate::Error::Invalid) for a number that is not finite or is out of its range.
impl Particles {
    /// Which way is up.
    pub fn up(&self) -> UpAxis {
        self.simulation.world.up
    }

    /// Sets the velocity of the air in the whole world. It acts on every kind through its
    /// [`drag`](crate::effect::Motion::drag).
    pub fn set_wind(&mut self, wind: Vec3) -> Result<()> {
        checked_velocity("the wind", wind).map(|wind| self.simulation.world.wind = wind)
    }

    /// The velocity of the air.
    pub fn wind(&self) -> Vec3 {
        self.simulation.world.wind
    }

    /// Adds a plane, sphere, box or capsule for the kinds that have a [`Volume::Host`] to meet. Its shape is along
    /// the transform's axes, whichever way is up. There can be 64.
    pub fn add_collider(&mut self, shape: Volume, transform: impl Into<Transform>) -> Result<ColliderId> {
        self.simulation.world.add_collider(shape, transform.into().checked()?)
    }

    /// Moves, turns and scales a collider over the next step, pushing what is in its way. To put it somewhere else
    /// without that, remove it and add it again.
    pub fn move_collider(&mut self, collider: ColliderId, transform: impl Into<Transform>) -> Result<()> {
        self.simulation.world.colliders.get_mut(collider)?.transform = transform.into().checked()?;
        Ok(())
    }

    /// Puts a collider in some of 16 layers. A kind meets it if its [`host_layers`](crate::effect::Motion::host_layers) share a bit with
    /// these. It starts in the first layer alone, which is 1.
    pub fn set_collider_layers(&mut self, collider: ColliderId, layers: u16) -> Result<()> {
        self.simulation.world.set_collider_layers(collider, layers)
    }

    /// A collider's shape, and where it was last put.
    pub fn collider(&self, collider: ColliderId) -> Result<(Volume, Transform)> {
        self.simulation.world.colliders.get(collider).map(|collider| (collider.shape, collider.transform))
    }

    /// Removes a collider.
    pub fn remove_collider(&mut self, collider: ColliderId) -> Result<()> {
        self.simulation.world.remove_collider(collider)
    }

    /// Gives the kinds that have a [`Volume::Level`] a distance field to meet, in place of any other. It lies along the
    /// transform's axes, whichever way is up, and stands still.
    ///
    /// It fails with [`Limit`](crate::Error::Limit) if it does not fit beside the other fields.
    pub fn set_level(&mut self, field: &DistanceField, transform: impl Into<Transform>) -> Result<()> {
        let (grid, transform) = (field.grid()?, transform.into().checked()?);
        let leaving = Vec::from_iter(self.level.as_ref().map(|(_, stored)| stored));
        let stored =
            self.renderer.assets.arrays.add(&self.library.gpu, grid.fingerprint, grid.clone(), &leaving)?;
        self.level = Some((field.clone(), stored));
        self.simulation.set_level(Some((grid.clone(), transform)));
        Ok(())
    }

    /// The level's field, and where it stands.
    pub fn level(&self) -> Option<(&DistanceField, Transform)> {
        Some((&self.level.as_ref()?.0, self.simulation.world.level.as_ref()?.1))
    }

    /// Leaves the world without a level, as it is at first.
    pub fn remove_level(&mut self) {
        self.level = None;
        self.simulation.set_level(None);
    }

    /// The events that have arrived since the last call, in the order in which they happened. They are as late as
    /// [`stats`](Self::stats), which counts those beyond [`max_events`](crate::Config::max_events).
    pub fn take_events(&mut self) -> Vec<ParticleEvent> {
        std::mem::take(&mut self.simulation.results.events)
    }

    /// Tells the next step of a camera that will draw it. Levels of detail otherwise go by the last frame's
    /// cameras alone, and so wake an instance a frame after it comes into view.
    pub fn announce_view(&mut self, camera: &Camera) -> Result<()> {
        self.renderer.announce(camera)
    }

    /// Limits [`pool_bytes`](crate::Stats::pool_bytes). Births that do not fit are dropped, by
    /// [priority](Self::set_priority), and counted. No particle is removed, so a lowered budget is met once enough
    /// have died.
    ///
    /// With a budget, even one of `u64::MAX`, no frame fails because the allocator refuses memory. A pool that is refused drops its
    /// births, and so does an effect whose sprites or meshes are. A view is drawn with
    /// [less detail](crate::ViewStats::is_short_of_memory).
    pub fn set_budget(&mut self, bytes: Option<u64>) {
        self.simulation.budget = bytes;
    }

    /// The budget, which is `None` at first.
    pub fn budget(&self) -> Option<u64> {
        self.simulation.budget
    }

    /// Adds `offset` to every instance, particle, collider and world-anchored solid or force, and to the level,
    /// for a host that moves its world to
    /// keep the camera near the origin. Call it before [`simulate`](Self::simulate).
    pub fn shift_origin(&mut self, offset: Vec3) -> Result<()> {
        let offset = checked_place("the shift", offset)?;
        self.simulation.shift_origin(offset);
        self.renderer.shift_origin(offset);
        Ok(())
    }
}
