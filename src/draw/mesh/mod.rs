//! The two ways in which meshes are drawn: as instances where they need no order by distance, and else as patches among the quads.

mod batches;
mod expand;

pub(super) use batches::Batches;
pub(super) use expand::expand;
