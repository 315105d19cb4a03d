//! What all views share, and the writing of one view's script.

use ash::vk;

use super::{Atlas, Pipelines, SpritePass, Stage, ViewBlock};
use crate::Result;
use crate::gpu::*;
use crate::simulate::CounterDraw;

/// What drawing keeps from one view to the next.
pub struct Easel {
    pub atlas: Atlas,
    pub pipelines: Pipelines,
    pub scratch: Scratch,
    pub counter_draw: CounterDraw,
}

/// What one view looks at, and what is wanted of it.
pub struct Sitting {
    pub area: vk::Rect2D,
    pub block: ViewBlock,
    /// The host's.
    pub depth: Option<View>,
    pub shows_overdraw: bool,
    pub report: Report,
}

impl Easel {
    pub fn new(gpu: &Gpu, counter_draw: CounterDraw, allocator: &mut dyn Allocator) -> Result<Self> {
        let pipelines = Pipelines::new(gpu, allocator)?;
        Ok(Self { atlas: Atlas::default(), pipelines, scratch: Scratch::default(), counter_draw })
    }

    pub fn atlas_side(&self) -> u32 {
        self.atlas.packed().map_or(1, |packed| packed.image.extent.width)
    }

    pub fn painter<'a>(&'a mut self, work: &'a mut Work, sitting: Sitting) -> Result<Painter<'a>> {
        let Sitting { area, block, depth, shows_overdraw, report } = sitting;
        Ok(Painter {
            view: work.upload(&[block])?,
            work: Work { gpu: work.gpu, frame: work.frame, allocator: work.allocator },
            pipelines: &self.pipelines,
            counter_draw: self.counter_draw,
            scratch: &mut self.scratch,
            atlas: self.atlas.packed().map(|packed| packed.image.view),
            script: Script::default(),
            area,
            depth,
            shows_overdraw,
            report,
        })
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
    scratch: &'a mut Scratch,
    pub pipelines: &'a Pipelines,
    pub counter_draw: CounterDraw,
    pub shows_overdraw: bool,
    pub area: vk::Rect2D,
    /// A [`ViewBlock`].
    pub view: Slice,
    atlas: Option<View>,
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

    pub(super) fn sprite_bindings(&self, inputs: &Bindings, depth: Option<View>) -> Bindings {
        inputs.clone().view(self.view).sample(Texture::Atlas, self.atlas).sample(Texture::Depth, depth)
    }

    /// The draw, with a count of its pixels if those are wanted.
    pub(super) fn counted(&mut self, mut draw: Draw, pass: SpritePass) -> Result<Draw> {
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
