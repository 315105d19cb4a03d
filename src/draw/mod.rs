//! From pools to pixels: culling, sorting and the sprite pipelines.

mod atlas;
mod camera;
mod coverage;
mod describe;
mod encoder;
mod layer;
mod list;
mod pipelines;
mod splat;
mod stage;
mod target;

pub use atlas::Atlas;
pub use camera::{Camera, DepthValues, Light, Projection, ViewBlock};
pub use coverage::{Coverage, CoverageQuery};
pub use describe::{TargetDesc, TargetImage};
pub use encoder::{DrawResources, ViewEncoder, ViewQueries, ViewSetup};
pub use layer::{Layer, Shortcuts};
pub use list::Source;
pub use pipelines::{Destination, SpritePass};
pub use splat::Splats;
pub use stage::Stage;
pub use target::{Formats, SMALL_COLOR_FORMAT, Target, TargetPasses, check_samples};
use {camera::DepthOrder, pipelines::Material};
