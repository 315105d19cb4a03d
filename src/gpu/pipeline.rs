//! Pipelines, from the few choices in which the library's differ.

use ash::vk;

use super::pass::RenderPass;
use super::{Gpu, Owned, PassDesc, PassLayout, StorageSet};
use crate::Result;

pub struct Pipeline {
    owned: Owned<vk::Pipeline>,
    /// The stages in which it runs shaders.
    pub(super) stages: vk::PipelineStageFlags,
    /// The storage buffers that its shaders read as texels.
    pub(super) fetched: StorageSet,
    /// The render pass that it was made for, which some drivers refer to for as long as the pipeline lives.
    _pass: Option<RenderPass>,
}

/// The SPIR-V of one shader, with its name for debuggers.
#[derive(Hash)]
pub struct Code {
    pub name: &'static str,
    pub words: Vec<u32>,
    /// The storage buffers that it reads as texels.
    pub fetched: StorageSet,
}

/// The code of each stage of a graphics pipeline, and its fixed state.
pub struct Graphics<'a> {
    pub vertex: &'a Code,
    pub geometry: Option<&'a Code>,
    /// With none, nothing is rasterized.
    pub fragment: Option<&'a Code>,
    pub input: Input,
    pub blending: Blending,
    pub test: Test,
    pub output: Output<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Input {
    /// Triangles whose vertices the shader works out.
    Triangles,
    /// Triangles whose vertices have `rows` attributes of type `uvec4` each, and nothing else. Their backs are culled.
    Mesh { rows: u32 },
    /// Points that lie `stride` bytes apart, with `rows` attributes of type `uvec4` each.
    Points { rows: u32, stride: u32 },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Blending {
    Replace,
    /// Replaces red and green, and leaves blue and alpha as they are.
    ReplaceRedAndGreen,
    /// Premultiplied colour over what is there.
    Over,
    /// Premultiplied colour times what is there, laid over what is there. Alpha stays.
    Multiply,
    Add,
    /// Keeps the least of each colour, and multiplies alpha by what the new one lets through.
    Transmit,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    None,
    Depth(vk::CompareOp),
    DepthAndWrite(vk::CompareOp),
    MarkStencil,
    UnmarkedOnly,
}

#[derive(Clone, Copy)]
pub enum Output<'a> {
    Own(PassLayout),
    /// The library draws to the first colour attachment and leaves the others alone.
    Host(&'a PassDesc),
}

impl Pipeline {
    pub(super) fn handle(&self) -> vk::Pipeline {
        self.owned.handle()
    }

    pub fn compute(gpu: &Gpu, name: &str, code: &Code) -> Result<Self> {
        let module = Module::new(gpu, code)?;
        let info = vk::ComputePipelineCreateInfo::default()
            .stage(module.stage(vk::ShaderStageFlags::COMPUTE))
            .layout(gpu.layouts.pipeline_layout.handle());
        // SAFETY: the code was compiled from the library's GLSL, against this layout.
        let made = unsafe { gpu.raw.create_compute_pipelines(gpu.pipeline_cache, &[info], None) };
        let owned = gpu.own(name, made.map_err(|(_, error)| error)?[0]);
        Ok(Self { owned, stages: vk::PipelineStageFlags::COMPUTE_SHADER, fetched: code.fetched, _pass: None })
    }

    pub fn graphics(gpu: &Gpu, name: &str, graphics: &Graphics) -> Result<Self> {
        use vk::{PipelineStageFlags as Stage, ShaderStageFlags as Shader};
        let (mut modules, mut shaders, mut stages) = (Vec::new(), Vec::new(), Stage::empty());
        let mut fetched = StorageSet::default();
        for (code, shader, stage) in [
            (Some(graphics.vertex), Shader::VERTEX, Stage::VERTEX_SHADER),
            (graphics.geometry, Shader::GEOMETRY, Stage::GEOMETRY_SHADER),
            (graphics.fragment, Shader::FRAGMENT, Stage::FRAGMENT_SHADER),
        ] {
            let Some(code) = code else { continue };
            let module = Module::new(gpu, code)?;
            shaders.push(module.stage(shader));
            modules.push(module);
            stages |= stage;
            fetched = fetched.union(code.fetched);
        }

        let (topology, rows, stride) = match graphics.input {
            Input::Triangles => (vk::PrimitiveTopology::TRIANGLE_LIST, 0, 0),
            Input::Mesh { rows } => (vk::PrimitiveTopology::TRIANGLE_LIST, rows, 16 * rows),
            Input::Points { rows, stride } => (vk::PrimitiveTopology::POINT_LIST, rows, stride),
        };
        let binding = [vk::VertexInputBindingDescription::default().stride(stride)];
        let row = vk::VertexInputAttributeDescription::default().format(vk::Format::R32G32B32A32_UINT);
        let attributes: Vec<_> = (0..rows).map(|index| row.location(index).offset(16 * index)).collect();
        let input = vk::PipelineVertexInputStateCreateInfo::default()
            .vertex_binding_descriptions(&binding[..rows.min(1) as usize])
            .vertex_attribute_descriptions(&attributes);
        let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(topology);
        let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
        let is_culled: bool = matches!(graphics.input, Input::Mesh { .. });
        let raster = vk::PipelineRasterizationStateCreateInfo::default()
            .cull_mode(if is_culled { vk::CullModeFlags::BACK } else { vk::CullModeFlags::NONE })
            .rasterizer_discard_enable(graphics.fragment.is_none())
            .line_width(1.0);
        let dynamic = [vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR];
        let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&dynamic);

        let mut own_pass = None;
        let (pass, subpass, samples, colors) = match graphics.output {
            Output::Own(layout) => {
                let pass = own_pass.insert(RenderPass::new(gpu, name, layout)?);
                (pass.handle(), 0, layout.samples, layout.color.iter().len())
            }
            Output::Host(host) => (host.render_pass, host.subpass, host.samples, host.colors.len()),
        };
        let multisample = vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(samples);
        let depth_stencil = graphics.test.state();
        let blend_states = graphics.blending.states(colors);
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blend_states);
        let mut info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&shaders)
            .vertex_input_state(&input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&raster)
            .multisample_state(&multisample)
            .depth_stencil_state(&depth_stencil)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(gpu.layouts.pipeline_layout.handle())
            .render_pass(pass)
            .subpass(subpass);
        let mut rendering;
        if let (Output::Host(host), true) = (graphics.output, pass == vk::RenderPass::null()) {
            rendering = vk::PipelineRenderingCreateInfo::default()
                .color_attachment_formats(&host.colors)
                .depth_attachment_format(host.depth)
                .stencil_attachment_format(host.stencil);
            info = info.push_next(&mut rendering);
        }
        // SAFETY: the code was compiled from the library's GLSL, against this layout; a host's pass is as the
        // host described it when it promised so.
        let made = unsafe { gpu.raw.create_graphics_pipelines(gpu.pipeline_cache, &[info], None) };
        Ok(Self {
            owned: gpu.own(name, made.map_err(|(_, error)| error)?[0]),
            stages,
            fetched,
            _pass: own_pass,
        })
    }
}

impl Blending {
    fn states(self, attachments: usize) -> Vec<vk::PipelineColorBlendAttachmentState> {
        let first = vk::PipelineColorBlendAttachmentState::default()
            .blend_enable(self != Self::Replace)
            .src_color_blend_factor(vk::BlendFactor::ONE)
            .src_alpha_blend_factor(vk::BlendFactor::ONE)
            .dst_color_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
            .dst_alpha_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)
            .color_write_mask(vk::ColorComponentFlags::RGBA);
        let first = match self {
            Self::Multiply => first
                .src_color_blend_factor(vk::BlendFactor::DST_COLOR)
                .src_alpha_blend_factor(vk::BlendFactor::ZERO)
                .dst_alpha_blend_factor(vk::BlendFactor::ONE),
            Self::Add => first
                .dst_color_blend_factor(vk::BlendFactor::ONE)
                .dst_alpha_blend_factor(vk::BlendFactor::ONE),
            Self::Transmit => {
                first.color_blend_op(vk::BlendOp::MIN).src_alpha_blend_factor(vk::BlendFactor::ZERO)
            }
            Self::ReplaceRedAndGreen => first
                .blend_enable(false)
                .color_write_mask(vk::ColorComponentFlags::R | vk::ColorComponentFlags::G),
            Self::Replace | Self::Over => first,
        };
        std::iter::once(first).chain(std::iter::repeat(Default::default())).take(attachments).collect()
    }
}

impl Test {
    fn state(self) -> vk::PipelineDepthStencilStateCreateInfo<'static> {
        let off = vk::PipelineDepthStencilStateCreateInfo::default();
        let stencil = |compare_op, pass_op, write_mask| {
            let face = vk::StencilOpState {
                compare_op,
                pass_op,
                write_mask,
                compare_mask: 1,
                reference: 1,
                ..Default::default()
            };
            off.stencil_test_enable(true).front(face).back(face)
        };
        match self {
            Self::None => off,
            Self::Depth(compare) => off.depth_test_enable(true).depth_compare_op(compare),
            Self::DepthAndWrite(compare) => Self::Depth(compare).state().depth_write_enable(true),
            Self::MarkStencil => stencil(vk::CompareOp::ALWAYS, vk::StencilOp::REPLACE, 1),
            Self::UnmarkedOnly => stencil(vk::CompareOp::NOT_EQUAL, vk::StencilOp::KEEP, 0),
        }
    }
}

/// A shader module. The thread that made it destroys it at once, since no command uses it.
struct Module<'a>(vk::ShaderModule, &'a Gpu);

impl Drop for Module<'_> {
    fn drop(&mut self) {
        // SAFETY: a pipeline does not need its modules once it is made.
        unsafe { self.1.raw.destroy_shader_module(self.0, None) };
    }
}

impl<'a> Module<'a> {
    fn new(gpu: &'a Gpu, code: &Code) -> Result<Self> {
        let info = vk::ShaderModuleCreateInfo::default().code(&code.words);
        // SAFETY: the code is a compiler's output, and its checksum was verified if it came from a file.
        let module = unsafe { gpu.raw.create_shader_module(&info, None)? };
        gpu.name(code.name, module);
        Ok(Self(module, gpu))
    }

    fn stage(&self, stage: vk::ShaderStageFlags) -> vk::PipelineShaderStageCreateInfo<'static> {
        vk::PipelineShaderStageCreateInfo::default().stage(stage).module(self.0).name(c"main")
    }
}
