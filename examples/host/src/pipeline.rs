//! The host's own graphics pipelines.

use anyhow::Result;
use ash::vk;

use crate::{ScreenSpec, spirv};

#[derive(Clone, Copy)]
pub struct Style {
    pub topology: vk::PrimitiveTopology,
    /// How many attributes a vertex has, and how many floats each: 3 or 4.
    pub attributes: (u32, u32),
    /// Lays premultiplied colour over what is there and leaves the depth alone, rather than replacing both.
    pub is_blended: bool,
}

impl Style {
    /// That of a [`Mesh`](crate::Mesh).
    pub const SCENERY: Self =
        Self { topology: vk::PrimitiveTopology::TRIANGLE_LIST, attributes: (3, 3), is_blended: false };
}

/// A depth-tested pipeline for a screen's pass. With no fragment shader, nothing is rasterized.
///
/// # Safety
/// The shaders must fit each other, the layout and the style.
pub unsafe fn pipeline(
    device: &ash::Device,
    (spec, pass): (&ScreenSpec, vk::RenderPass),
    layout: vk::PipelineLayout,
    shaders: &[(vk::ShaderStageFlags, &[u8])],
    Style { topology, attributes: (count, floats), is_blended }: Style,
) -> Result<vk::Pipeline> {
    let bindings = [vk::VertexInputBindingDescription::default().stride(4 * floats * count)];
    let format = if floats == 3 { vk::Format::R32G32B32_SFLOAT } else { vk::Format::R32G32B32A32_SFLOAT };
    let attribute = |location| vk::VertexInputAttributeDescription {
        location,
        binding: 0,
        format,
        offset: 4 * floats * location,
    };
    let attributes: Vec<_> = (0..count).map(attribute).collect();
    let input = vk::PipelineVertexInputStateCreateInfo::default()
        .vertex_binding_descriptions(&bindings)
        .vertex_attribute_descriptions(&attributes);
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(topology);
    let viewport = vk::PipelineViewportStateCreateInfo::default().viewport_count(1).scissor_count(1);
    let discards = shaders.iter().all(|(stage, _)| *stage != vk::ShaderStageFlags::FRAGMENT);
    let raster = vk::PipelineRasterizationStateCreateInfo::default()
        .rasterizer_discard_enable(discards)
        .line_width(1.0);
    let multisample =
        vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(spec.sample_count());
    let nearer = if spec.reverse_z { vk::CompareOp::GREATER } else { vk::CompareOp::LESS };
    let depth = vk::PipelineDepthStencilStateCreateInfo::default()
        .depth_test_enable(true)
        .depth_write_enable(!is_blended)
        .depth_compare_op(nearer);
    let blend = vk::PipelineColorBlendAttachmentState::default()
        .color_write_mask(vk::ColorComponentFlags::RGBA)
        .blend_enable(is_blended);
    let blends = [blend
        .src_color_blend_factor(vk::BlendFactor::ONE)
        .dst_color_blend_factor(vk::BlendFactor::ONE_MINUS_SRC_ALPHA)];
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
    let dynamic = vk::PipelineDynamicStateCreateInfo::default()
        .dynamic_states(&[vk::DynamicState::VIEWPORT, vk::DynamicState::SCISSOR]);
    // SAFETY: passed on from the caller.
    unsafe {
        let stage = |&(stage, bytes): &(_, &[u8])| {
            let module = device
                .create_shader_module(&vk::ShaderModuleCreateInfo::default().code(&spirv(bytes)), None)?;
            Ok(vk::PipelineShaderStageCreateInfo::default().stage(stage).module(module).name(c"main"))
        };
        let stages = shaders.iter().map(stage).collect::<Result<Vec<_>>>()?;
        let info = vk::GraphicsPipelineCreateInfo::default()
            .stages(&stages)
            .vertex_input_state(&input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&raster)
            .multisample_state(&multisample)
            .depth_stencil_state(&depth)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .layout(layout)
            .render_pass(pass);
        let made = device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None);
        stages.iter().for_each(|stage| device.destroy_shader_module(stage.module, None));
        Ok(made.map_err(|(_, error)| error)?[0])
    }
}
