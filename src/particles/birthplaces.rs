//! Places of birth that the host gives and moves.

use super::Particles;
use crate::effect::Birthplaces;
use crate::handle::InstanceId;
use crate::simulate::{HostShape, VertexBuffer};
use crate::{Error, Result};

impl Particles {
    /// Says where an instance's kinds of [`Shape::Host`](crate::effect::Shape::Host) are born from now on. The places lie
    /// along its transform's axes, whichever way is up. With `None`, as at first, they are born at its origin.
    ///
    /// # Errors
    /// The handle is stale, or the places do not fit beside the meshes and fields.
    pub fn set_birthplaces(&mut self, instance: InstanceId, places: Option<&Birthplaces>) -> Result<()> {
        let playing = self.simulation.instances.get_mut(instance)?;
        let (store, old) = (&mut self.renderer.assets.arrays, playing.host_shape.as_deref());
        let shape = places.map(|places| HostShape::new(&self.library.gpu, store, places, old));
        playing.host_shape = shape.transpose()?.map(Box::new);
        playing.instance.host_reach = playing.host_shape.as_ref().map_or(0.0, |shape| shape.reach());
        Ok(())
    }

    /// From [`set_birthplaces`](Self::set_birthplaces).
    ///
    /// # Errors
    /// The handle is stale.
    pub fn birthplaces(&self, instance: InstanceId) -> Result<Option<&Birthplaces>> {
        Ok(self.simulation.instances.get(instance)?.host_shape.as_ref().map(|shape| &shape.places))
    }

    /// Moves an instance's birthplaces, over the next step, to the positions in a buffer of the host's: one for each
    /// vertex of the mesh, or each point, that they were made from. Call it before each step in which they move.
    ///
    /// The kind's `inherit_velocity` takes in the velocity of the surface. Triangles keep the share of the births that
    /// their area at rest gave them, and outward is their own normal. The instance has no [`bounds`](Self::bounds) unless
    /// its effect gives them.
    ///
    /// # Errors
    /// The handle is stale; the instance has no birthplaces that can be moved; the stride is not valid; or there is no room.
    ///
    /// # Safety
    /// The buffer must be of the device, be usable on the service's queue, have `TRANSFER_SRC` usage and hold all those
    /// positions. The next [`simulate`](Self::simulate) that succeeds copies them, with barriers before and after, and the
    /// buffer must live until that frame has finished.
    pub unsafe fn set_vertices(&mut self, instance: InstanceId, vertices: VertexBuffer) -> Result<()> {
        let playing = self.simulation.instances.get_mut(instance)?;
        let without =
            || Error::Invalid("the instance has no birthplaces to move: call `set_birthplaces` first".into());
        let shape = playing.host_shape.as_mut().ok_or_else(without)?;
        shape.set_vertices(&self.library.gpu, &mut self.renderer.assets.arrays, vertices)?;
        playing.instance.host_reach = shape.reach();
        Ok(())
    }
}
