//! Places of birth that the host gives to an instance.

use std::sync::Arc;

use super::{Mesh, Sprite};
use crate::Result;
use crate::asset::{BirthTable, MeshPart, MeshVertex};

/// Where an instance's kinds of [`Shape::Host`](super::Shape::Host) are born. Clones share it.
///
/// Making one takes time in proportion to its size, on any thread. [`set_birthplaces`](crate::Particles::set_birthplaces)
/// then gives it to any number of instances.
#[derive(Clone)]
pub struct Birthplaces(pub(crate) Arc<BirthTable>);

impl Birthplaces {
    /// At these points, in their colours. Outward is each one's normal, or any way if it has none.
    ///
    /// # Errors
    /// There is none, or a number is not finite.
    pub fn points(points: &[MeshVertex]) -> Result<Self> {
        Ok(Self(BirthTable::of_points(points)?.into()))
    }

    /// On or in a mesh, in the colours of its vertices, times those of a sprite at its texture coordinates.
    ///
    /// # Errors
    /// The mesh has no area, or no inside.
    pub fn mesh(mesh: &Mesh, on: MeshPart, sprite: Option<&Sprite>) -> Result<Self> {
        let image =
            sprite.map(|sprite| sprite.image().map(|image| (&**image, sprite.encoding()))).transpose()?;
        Ok(Self(BirthTable::of_mesh(mesh.geometry()?, on, image)?.into()))
    }

    /// In a picture, by its opacity and in its colours. It is 1 wide, centred on the origin, and faces +Z.
    ///
    /// # Errors
    /// It is clear all over.
    pub fn image(sprite: &Sprite) -> Result<Self> {
        Ok(Self(BirthTable::of_image(sprite.image()?, sprite.encoding())?.into()))
    }
}

impl std::fmt::Debug for Birthplaces {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Birthplaces").finish_non_exhaustive()
    }
}
