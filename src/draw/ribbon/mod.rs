//! What only ribbons have: the links between their points.
//!
//! Links do not depend on the camera. The first view of a frame that needs a pool's links makes them, and the later views share them.

mod link;
mod links;

pub use link::link;
pub use links::{LinkedPools, Links};
