//! From pools to pixels: culling, sorting and the sprite pipelines.

mod atlas;
mod camera;
mod describe;
mod layer;
mod list;
mod painter;
mod pipelines;
mod splat;
mod survey;
mod target;

use std::sync::Arc;

pub use atlas::{Atlas, Packed, Sheet};
pub use camera::{Camera, DepthValues, Lens, Light, ViewBlock};
pub use describe::{PassDesc, TargetDesc, TargetImage};
pub use layer::{KindSets, Layer, Shortcuts};
pub use list::Source;
pub use painter::{Easel, Painter, Report, Sitting};
pub use pipelines::{Destination, Pipelines, Program, SpritePass};
pub use splat::Splats;
pub use survey::{Coverage, Survey};
pub use target::{Canvas, Formats, SMALL_COLOR_FORMAT, Target, check_samples};
use {camera::DepthOrder, pipelines::Material};

use crate::gpu::{Bindings, Named};
use crate::simulate::Population;

/// An effect as this frame's step left it.
pub struct Subject {
    pub program: Arc<Program>,
    /// Its table and its instances.
    pub inputs: Bindings,
    pub populations: Vec<Population>,
    pub kinds: KindSets,
}

/// A part of drawing a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stage {
    /// Making quads of the particles in view, splatting the tiny ones, and measuring what they cover.
    Gather,
    /// Ordering them from back to front.
    Sort,
    /// Reducing the host's depth.
    Downsample,
    /// Rasterizing them, at whichever resolution.
    Draw,
    /// Finding the edges of colour or of depth in the small target.
    Edges,
    /// Enlarging the small target onto the host's.
    Composite,
    /// Drawing the edges again at full resolution.
    Redraw,
}

impl Stage {
    /// Its name in lower case, which is also its label in a graphics debugger.
    pub fn name(self) -> &'static str {
        ["gather", "sort", "downsample", "draw", "edges", "composite", "redraw"][self as usize]
    }
}

impl Named for Stage {
    fn label(self) -> &'static str {
        self.name()
    }
}
