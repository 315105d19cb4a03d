//! From pools to pixels: culling, sorting and the sprite pipelines.

mod atlas;
mod camera;
mod coverage;
mod cull;
mod describe;
mod encoder;
mod layer;
mod list;
mod pipelines;
mod splat;
mod stage;
mod target;

pub use atlas::{Atlas, sheets_of};
pub use camera::{Camera, DepthValues, Light, Projection, ViewBlock};
pub use coverage::{Coverage, CoverageQuery};
pub use cull::Source;
pub use describe::{TargetDesc, TargetImage};
pub use encoder::{ViewEncoder, ViewQueries, ViewSetup};
pub use layer::{ADDITIVE, Layer, SHARP, SOFT, Shortcuts};
pub use pipelines::{Destination, Pipelines, SpritePass};
pub use splat::Splats;
pub use stage::Stage;
pub use target::{Formats, Target, TargetPasses, check_images, check_samples};
use {camera::DepthOrder, pipelines::Material};
