//! What only quads have: the indices that make triangles of them, and the draw straight from a capture.

mod captured;
mod indices;

pub(super) use captured::CapturedQuads;
pub use indices::quad_indices;
