//! The feedback path: each step captures the survivors of one buffer, and then the newborn, into the other.
//!
//! Parents' requests go through a pair of buffers of their own in the same way, a generation at a time. Without
//! `geometryStreams` only one buffer can be captured into at once, so an effect with children draws each source twice.

mod step;

pub use step::{Buffers, capture_framebuffer};
