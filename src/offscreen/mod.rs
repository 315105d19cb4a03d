//! Soft particles at low resolution, after Iain Cantlay's chapter 23 of GPU Gems 3.
//!
//! The host's depth is reduced, the particles are drawn small, and the result is laid over the host's image.
//! `docs/offscreen.md` explains the techniques.

mod auto;
mod composite;
mod cover;
mod floats;
mod haze;
mod last_depth;
mod surface;
mod views;

pub use auto::{AutoResolution, Probe, Resolution};
pub use composite::{Offscreen, Request};
pub use floats::draw_in_floats;
pub use haze::Haze;
pub use last_depth::LastDepth;
pub use views::{MemoryId, ViewTraits, Views};
