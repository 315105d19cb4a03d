//! The host's scene as particles take it in: its sun, its lamps, its shadows and its fog.

mod environment;
mod lights;
mod scene;
mod scene_block;
mod sources;

pub use environment::{ClipPlane, Environment, Fog, Froxels, LightLayer};
pub use scene::Scene;
pub use scene_block::SceneBlock;
pub use sources::{Light, LocalLight};
