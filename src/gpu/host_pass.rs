//! How the host describes a pass of its own.

use ash::vk;

/// A pass of the host's own, inside which [`draw`](crate::Particles::draw) is called.
#[derive(Clone, Debug)]
pub struct PassDesc {
    /// Null for dynamic rendering.
    pub(crate) render_pass: vk::RenderPass,
    pub(crate) subpass: u32,
    /// For a render pass, only their number counts.
    pub(crate) colors: Vec<vk::Format>,
    pub(crate) depth: vk::Format,
    pub(crate) stencil: vk::Format,
    pub(crate) samples: vk::SampleCountFlags,
}

impl PassDesc {
    /// A subpass with one colour attachment of one sample.
    pub fn render_pass(render_pass: vk::RenderPass, subpass: u32) -> Self {
        let none = vk::Format::UNDEFINED;
        Self { render_pass, subpass, ..Self::dynamic_rendering(none, none, none) }
    }

    /// Dynamic rendering with one colour attachment of one sample. `UNDEFINED` means no depth, or no stencil.
    pub fn dynamic_rendering(color: vk::Format, depth: vk::Format, stencil: vk::Format) -> Self {
        let samples = vk::SampleCountFlags::TYPE_1;
        Self { render_pass: vk::RenderPass::null(), subpass: 0, colors: vec![color], depth, stencil, samples }
    }

    /// With this many samples.
    #[must_use]
    pub fn with_samples(self, samples: vk::SampleCountFlags) -> Self {
        Self { samples, ..self }
    }

    /// With one more colour attachment, which particles leave alone. The host must enable `independentBlend`.
    #[must_use]
    pub fn with_other_color(mut self, format: vk::Format) -> Self {
        self.colors.push(format);
        self
    }
}
