//! Grids of vectors and of distances: generated, baked from a mesh, or read from FGA and VF.

mod bake;
mod built_in;
#[cfg(feature = "fields")]
mod fga;
mod file;
mod grid;
mod nearest;
#[cfg(feature = "fields")]
mod vf;

pub use bake::{RESOLUTIONS, bake};
pub use built_in::BUILT_IN_FIELDS;
pub use file::{decode_distances, decode_vectors, read_distances, read_vectors};
pub use grid::{DistanceGrid, VectorGrid};
