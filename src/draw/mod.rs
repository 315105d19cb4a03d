//! From pools to pixels: culling, sorting and the sprite pipelines.

mod atlas;
mod camera;
mod describe;
mod layer;
mod list;
mod pipelines;
mod splat;
mod survey;
mod target;

use std::sync::Arc;

use ash::vk;

pub use atlas::{Atlas, Packed, Sheet};
pub use camera::{Camera, DepthValues, Lens, Light, ViewBlock};
pub use describe::{PassDesc, TargetDesc, TargetImage};
pub use layer::{KindSets, Layer, Shortcuts};
pub use pipelines::{Destination, Pipelines, Program, SpritePass};
pub use splat::Splats;
pub use survey::{Coverage, Survey};
pub use target::{Canvas, Formats, SMALL_COLOR_FORMAT, Target, check_samples};
use {camera::DepthOrder, pipelines::Material};

use crate::Result;
use crate::gpu::*;
use crate::simulate::{CounterDraw, Population};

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

/// Where a view's commands leave figures for the CPU.
pub struct Report {
    pub stopwatch: Stopwatch<Stage>,
    /// The samples that each draw shaded, and how many of them make a pixel. `None` if they are not counted.
    pub samples: Option<Vec<(Readback, u32)>>,
    /// For the lists that could overflow: the length that each wanted, and its capacity.
    pub list_lengths: Vec<(Readback, u32)>,
}

impl Report {
    pub fn new(gpu: &Gpu, measures: bool) -> Self {
        let samples = (measures && gpu.features.precise_occlusion).then(Vec::new);
        Self { stopwatch: Stopwatch::new(gpu, measures), samples, list_lengths: Vec::new() }
    }
}

/// Writes the script of one view.
pub struct Painter<'a> {
    pub work: Work<'a>,
    pub scratch: &'a mut Scratch,
    pub pipelines: &'a Pipelines,
    pub counter_draw: CounterDraw,
    pub shows_overdraw: bool,
    pub area: vk::Rect2D,
    /// A [`ViewBlock`].
    pub view: Slice,
    pub atlas: Option<View>,
    /// The host's.
    pub depth: Option<View>,
    pub script: Script,
    pub report: Report,
}

impl Painter<'_> {
    pub fn stage(&mut self, stage: Stage, commands: Script) -> Result<()> {
        self.report.stopwatch.stage(&mut self.work, &mut self.script, stage, commands)
    }

    /// A stage of one render pass, which is left out if there is nothing to draw.
    pub fn raster(
        &mut self,
        stage: Stage,
        framebuffer: &Framebuffer,
        area: vk::Rect2D,
        draws: Vec<Draw>,
    ) -> Result<()> {
        if draws.is_empty() {
            return Ok(());
        }
        self.stage(stage, Command::Raster(Raster::new(framebuffer, area, draws)).into())
    }

    pub fn lease(&mut self, name: &'static str, size: u64) -> Result<Slice> {
        self.scratch.lease(&mut self.work, name, size)
    }

    fn sprite_bindings(&self, inputs: &Bindings, depth: Option<View>) -> Bindings {
        inputs.clone().view(self.view).sample(Texture::Atlas, self.atlas).sample(Texture::Depth, depth)
    }

    /// The draw, with a count of its pixels if those are wanted.
    fn counted(&mut self, mut draw: Draw, pass: SpritePass) -> Result<Draw> {
        use SpritePass::*;
        let samples_in_pixel = match pass {
            Full(formats) | Edges(formats) | Geometry(formats) | Opaque(formats, _) => formats.samples(),
            Small(_) => 1,
            Host(..) => return Ok(draw),
        };
        if let Some(samples) = &mut self.report.samples {
            samples.push((draw.query.insert(self.work.query(QueryKind::Samples)?).result, samples_in_pixel));
        }
        Ok(draw)
    }
}
