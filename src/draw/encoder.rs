//! What all views share, and the writing of one view's command list.

use ash::vk;

use super::pipelines::Pipelines;
use super::{Atlas, SpritePass, Stage, ViewBlock};
use crate::Result;
use crate::gpu::{
    Allocator, Bindings, Command, CommandList, Draw, FrameContext, Framebuffer, Gpu, GpuTimer, QueryKind,
    Raster, Readback, Scratch, Slice, Texture, View,
};
use crate::simulate::CounterDraw;

/// What drawing keeps from one view to the next.
pub struct DrawResources {
    pub atlas: Atlas,
    pub pipelines: Pipelines,
    pub scratch: Scratch,
}

/// What one view looks at, and what is wanted of it.
pub struct ViewSetup {
    pub area: vk::Rect2D,
    pub block: ViewBlock,
    /// The host's.
    pub depth: Option<View>,
    pub counter_draw: CounterDraw,
    pub shows_overdraw: bool,
    pub queries: ViewQueries,
}

impl DrawResources {
    pub fn new(gpu: &Gpu, allocator: &mut dyn Allocator) -> Result<Self> {
        let pipelines = Pipelines::new(gpu, allocator)?;
        Ok(Self { atlas: Atlas::default(), pipelines, scratch: Scratch::default() })
    }

    pub fn atlas_side(&self) -> u32 {
        self.atlas.packed().map_or(1, |packed| packed.image.extent.width)
    }

    pub fn encoder<'a>(
        &'a mut self,
        context: &'a mut FrameContext,
        setup: ViewSetup,
    ) -> Result<ViewEncoder<'a>> {
        let ViewSetup { area, block, depth, counter_draw, shows_overdraw, queries } = setup;
        Ok(ViewEncoder {
            view: context.upload(&[block])?,
            context: FrameContext { gpu: context.gpu, frame: context.frame, allocator: context.allocator },
            pipelines: &self.pipelines,
            counter_draw,
            scratch: &mut self.scratch,
            atlas: self.atlas.packed().map(|packed| packed.image.view),
            commands: CommandList::default(),
            area,
            depth,
            shows_overdraw,
            queries,
        })
    }
}

/// Where a view's commands leave figures for the CPU.
pub struct ViewQueries {
    pub timer: GpuTimer<Stage>,
    /// The samples that each draw shaded, and how many of them make a pixel. `None` if they are not counted.
    pub samples: Option<Vec<(Readback, u32)>>,
    /// For the lists that could overflow: the length that each wanted, and its capacity.
    pub list_lengths: Vec<(Readback, u32)>,
}

impl ViewQueries {
    pub fn new(gpu: &Gpu, measures: bool) -> Self {
        let samples = (measures && gpu.features.precise_occlusion).then(Vec::new);
        Self { timer: GpuTimer::new(gpu, measures), samples, list_lengths: Vec::new() }
    }
}

/// Writes the command list of one view.
pub struct ViewEncoder<'a> {
    pub context: FrameContext<'a>,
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
    pub commands: CommandList,
    pub queries: ViewQueries,
}

impl ViewEncoder<'_> {
    pub fn stage(&mut self, stage: Stage, commands: CommandList) -> Result<()> {
        self.queries.timer.stage(&mut self.context, &mut self.commands, stage, commands)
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
        self.scratch.lease(&mut self.context, name, size)
    }

    pub(super) fn sprite_bindings(&self, inputs: &Bindings, depth: Option<View>) -> Bindings {
        inputs.clone().view(self.view).sample(Texture::ATLAS, self.atlas).sample(Texture::SCENE_DEPTH, depth)
    }

    /// The draw, with a count of its pixels if those are wanted.
    pub(super) fn counted(&mut self, mut draw: Draw, pass: SpritePass) -> Result<Draw> {
        use SpritePass::{Edges, Full, Geometry, Host, Opaque, Small};
        let samples_in_pixel = match pass {
            Full(formats) | Edges(formats) | Geometry(formats) | Opaque(formats, _) => formats.samples(),
            Small(_) => 1,
            Host(..) => return Ok(draw),
        };
        if let Some(samples) = &mut self.queries.samples {
            samples
                .push((draw.query.insert(self.context.query(QueryKind::Samples)?).result, samples_in_pixel));
        }
        Ok(draw)
    }
}
