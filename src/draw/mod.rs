//! From pools to pixels: culling, sorting and the sprite pipelines.

mod assets;
mod atlas;
mod camera;
mod coverage;
mod cull;
mod describe;
mod encoder;
mod gathers;
mod layer;
mod list;
mod material;
mod pipelines;
mod ribbon;
mod splat;
mod stage;
mod target;

pub use assets::{Assets, EffectAssets, HeldAssets};
pub use atlas::SheetCache;
pub use camera::{Camera, DepthValues, Light, Projection, ViewBlock};
pub use coverage::{Coverage, CoverageQuery};
pub use cull::Source;
pub use describe::{TargetDesc, TargetImage};
pub use encoder::{ViewEncoder, ViewQueries, ViewSetup};
pub use layer::{Layer, Shortcuts};
pub use pipelines::{Destination, Pipelines, SpritePass, for_both_sorts_of_list};
pub use ribbon::link;
pub use splat::Splats;
pub use stage::Stage;
pub use target::{Formats, Target, TargetPasses, check_images, check_samples};
use {camera::DepthOrder, material::Material};
