//! The writing of one view's command list.

use ash::vk;
use bytemuck::Pod;
use glam::DMat4;

use super::list::Overflow;
use super::{LinkedPools, Stage, Thrift};
use crate::asset::TexelFormat;
use crate::gpu::{
    Bindings, Call, Command, CommandList, Draw, FrameContext, Framebuffer, Gpu, GpuTimer, Groups, QueryKind,
    Raster, Readback, Scratch, Slice, Storage, StoreLayout, Texture, View,
};
use crate::pipeline::{Gathering, Material, PipelineKey, Pipelines, SpritePass};
use crate::shaders::{HookId, Reads, Shading};
use crate::simulate::CounterDraw;
use crate::{Error, Result};

/// What one view looks at, and what is wanted of it.
pub struct ViewSetup {
    /// The atlas of each [`TexelFormat`].
    pub atlases: [Option<View>; TexelFormat::COUNT],
    /// The flat copy of the atlas of [`TexelFormat::Bytes`], if there is one.
    pub flat_atlas: Option<View>,
    /// The ribbons that earlier views of the frame have linked.
    pub linked: LinkedPools,
    pub quad_indices: Slice,
    /// The `SCENE_` bits, and the host's images that they need.
    pub scene: u32,
    pub scene_images: Vec<(Texture, View)>,
    /// The host's resources for effects' own `shade` functions.
    pub hosts_set: Option<vk::DescriptorSet>,
    pub gathering: Gathering,
    pub counter_draw: CounterDraw,
    pub shows_overdraw: bool,
    pub thrift: Thrift,
    /// The most bytes that its lists may take together.
    pub list_bytes: u64,
    pub queries: ViewQueries,
}

/// Where a view is seen from. A stereo one has two, and a third between them.
#[derive(Clone, Copy)]
pub struct Eye {
    pub area: vk::Rect2D,
    /// A [`ViewBlock`](super::ViewBlock).
    pub view: Slice,
    /// The host's depth image.
    pub depth: Option<View>,
    pub lights: Option<Slice>,
    /// From the world to this eye's space.
    pub to_eye: DMat4,
}

/// Where a view's commands leave figures for the CPU.
pub struct ViewQueries {
    pub timer: GpuTimer<Stage>,
    /// The samples that each draw shaded, and how many of them make a pixel. `None` if they are not counted.
    pub samples: Option<Vec<(Readback, u32)>>,
    /// One for each list that could overflow.
    pub overflows: Vec<Overflow>,
}

impl ViewQueries {
    pub fn new(gpu: &Gpu, measures: bool) -> Self {
        let samples = (measures && gpu.features.precise_occlusion).then(Vec::new);
        Self { timer: GpuTimer::new(gpu, measures), samples, overflows: Vec::new() }
    }
}

/// Writes the command list of one view.
pub struct ViewEncoder<'a> {
    pub context: FrameContext<'a>,
    scratch: &'a mut Scratch,
    pub pipelines: &'a Pipelines,
    pub counter_draw: CounterDraw,
    pub shows_overdraw: bool,
    pub thrift: Thrift,
    pub eye: Eye,
    pub scene: u32,
    pub(super) scene_images: Vec<(Texture, View)>,
    hosts_set: Option<vk::DescriptorSet>,
    pub gathering: Gathering,
    atlases: [Option<View>; TexelFormat::COUNT],
    flat_atlas: Option<View>,
    /// The buffer that has all meshes.
    pub(super) meshes: &'a StoreLayout,
    pub(super) linked: LinkedPools,
    quad_indices: Slice,
    /// The quad indices in memory that is near the device, once a draw has asked for them.
    indices: Option<Slice>,
    /// How many more quads the layers of the current render pass may hold.
    pub(super) quads_left: u64,
    /// How many more bytes its lists may take.
    pub(super) list_bytes_left: u64,
    pub commands: CommandList,
    /// They come before all else, so that they share one barrier.
    pub(super) clears: Vec<Command>,
    pub queries: ViewQueries,
}

impl<'a> ViewEncoder<'a> {
    pub fn new(
        context: &'a mut FrameContext,
        pipelines: &'a Pipelines,
        scratch: &'a mut Scratch,
        meshes: &'a StoreLayout,
        setup: ViewSetup,
        eye: Eye,
    ) -> Self {
        let ViewSetup {
            atlases,
            flat_atlas,
            linked,
            quad_indices,
            scene,
            scene_images,
            hosts_set,
            gathering,
            counter_draw,
            shows_overdraw,
            thrift,
            list_bytes,
            queries,
        } = setup;
        let context = FrameContext { gpu: context.gpu, frame: context.frame, allocator: context.allocator };
        Self {
            quads_left: context.gpu.costs.max_quads,
            list_bytes_left: list_bytes,
            context,
            scratch,
            pipelines,
            counter_draw,
            shows_overdraw,
            thrift,
            eye,
            scene,
            scene_images,
            hosts_set,
            gathering,
            atlases,
            flat_atlas,
            meshes,
            linked,
            quad_indices,
            commands: CommandList::default(),
            indices: None,
            clears: Vec::new(),
            queries,
        }
    }

    /// Notes that the layers from now on are drawn in another render pass than those before.
    pub fn start_pass(&mut self) {
        self.quads_left = self.context.gpu.costs.max_quads;
    }

    /// A pipeline with its resources and push constants.
    pub fn call(
        &mut self,
        key: impl Into<PipelineKey>,
        bindings: &Bindings,
        push: &impl Pod,
    ) -> Result<Call> {
        self.context.call(&*self.pipelines.get(self.context.gpu, key)?, bindings, push)
    }

    pub fn dispatch(
        &mut self,
        key: impl Into<PipelineKey>,
        bindings: &Bindings,
        push: &impl Pod,
        groups: Groups,
    ) -> Result<Command> {
        self.call(key, bindings, push).map(|call| Command::Dispatch(call, groups))
    }

    /// Scratch memory whose first `zeroed` bytes are zero when the view starts.
    pub fn lease_zeroed(&mut self, name: &'static str, size: u64, zeroed: u64) -> Result<Slice> {
        let slice = self.lease(name, size)?;
        self.clears.push(Command::Fill(slice.part(0, zeroed), 0));
        Ok(slice)
    }

    /// All of the view's commands, where they leave their figures, and the ribbons that are linked once they have run.
    pub fn finish(self) -> (CommandList, ViewQueries, LinkedPools) {
        let mut commands = CommandList::default();
        commands.together(self.clears);
        commands.append(self.commands);
        (commands, self.queries, self.linked)
    }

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

    /// Has the view count what is left out of a complete list, once the command has run.
    pub(super) fn watch_overflow(&mut self, list: Slice, capacity: u32) -> Result<Command> {
        let (overflow, copy) = Overflow::new(&mut self.context, list, capacity)?;
        self.queries.overflows.push(overflow);
        Ok(copy)
    }

    pub(super) fn indices(&mut self) -> Result<Slice> {
        let nearby = || self.scratch.nearby(&mut self.context, self.quad_indices, &mut self.clears);
        Ok(*self.indices.insert(self.indices.map_or_else(nearby, Ok)?))
    }

    /// All that a draw of particles is bound to, beside its list. `inputs` has the table of their pool.
    pub(super) fn sprite_bindings(
        &self,
        material: Material,
        inputs: &Bindings,
        depth: Option<View>,
    ) -> Result<Bindings> {
        let lacks_set = || {
            Error::Invalid(
                "an effect in view reads the host's descriptor set, but the camera has none: see `Camera::with_descriptor_set`".into(),
            )
        };
        let reads_hosts_set: bool = HookId::reads(material.shade).contains(Reads::HOSTS_SET);
        Ok(self
            .with_atlases(inputs.clone())
            .flat_atlas(self.flat_atlas.filter(|_| material.shading == Shading::Textured))
            .hosts_set(reads_hosts_set.then(|| self.hosts_set.ok_or_else(lacks_set)).transpose()?)
            .scene(&self.scene_images)
            .read(Storage::LIGHTS, self.eye.lights)
            .view(self.eye.view)
            .sample(Texture::SCENE_DEPTH, depth))
    }

    pub(super) fn with_atlases(&self, bindings: Bindings) -> Bindings {
        bindings.atlases(self.atlases)
    }

    /// The draw, with a count of its pixels if those are wanted.
    pub(super) fn counted(&mut self, mut draw: Draw, pass: SpritePass) -> Result<Draw> {
        use SpritePass::{Edges, Full, Host, Opaque, Small};
        let samples_in_pixel = match pass {
            Full(formats, ..) | Edges(formats) | Opaque(formats, _) => formats.samples(),
            Small => 1,
            Host(..) => return Ok(draw),
        };
        if let Some(samples) = &mut self.queries.samples {
            samples
                .push((draw.query.insert(self.context.query(QueryKind::Samples)?).result, samples_in_pixel));
        }
        Ok(draw)
    }
}
