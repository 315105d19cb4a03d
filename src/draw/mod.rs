//! From pools to pixels: culling, sorting and drawing.
//!
//! A [`Layer`] gathers the particles in view into lists. Quads, ribbons and meshes each have a folder for what is their own.

mod assets;
mod atlas;
mod camera;
mod cull;
mod describe;
mod encoder;
mod flat_atlas;
mod host_image;
mod host_sprites;
mod layer;
mod light;
mod list;
mod mesh;
mod quad;
mod ribbon;
mod shelves;
mod sort;
mod source;
mod splat;
mod stage;
mod target;
mod thrift;
mod visible_slots;

pub use assets::{Assets, EffectAssets, HeldAssets};
pub use atlas::{SheetCache, check_sprites};
pub use camera::{Camera, DepthValues, Projection, ViewBlock};
pub use cull::visible_sources;
pub use describe::{TargetDesc, TargetImage};
pub use encoder::{Eye, ViewEncoder, ViewQueries, ViewSetup};
pub use flat_atlas::FlatAtlas;
pub use host_image::{HostImage, ImageDesc};
pub use host_sprites::HostSprites;
pub use layer::{Layer, Ordering, Shortcuts};
pub use light::{ClipPlane, Environment, Fog, Froxels, Light, LightLayer, LocalLight, Scene};
pub use list::{Coverage, CoverageQuery};
pub use quad::quad_indices;
pub use ribbon::{LinkedPools, link};
pub use source::Source;
pub use splat::Splats;
pub use stage::Stage;
pub use target::{Target, check_images, check_samples};
pub use thrift::Thrift;
