//! The one table from which every barrier is derived.

use ash::vk::{AccessFlags as Access, ImageLayout as Layout, PipelineStageFlags as Stage};

/// What a command does with a buffer or an image.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    CopyFrom,
    CopyTo,
    IndirectArguments,
    Indices,
    VertexAttributes,
    ShaderRead(Stage),
    /// Reads and writes, atomically or not.
    ShaderWrite(Stage),
    SampledDepth(Stage),
    Capture,
    /// The counter of a capture, which may resume from it.
    CaptureCounter,
    /// The counter of a byte-count draw.
    DrawCounter,
    ColorAttachment,
    DepthStencilAttachment,
    /// Tested against, while shaders may sample it.
    ReadOnlyDepthAttachment,
    HostRead,
    /// Whatever the host's own commands do with its buffer, or with its image in the layout that it named.
    Foreign(Layout),
}

/// A usage as Vulkan's barriers speak of it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Scope {
    pub stages: Stage,
    pub reads: Access,
    pub writes: Access,
    /// Only for images.
    pub layout: Layout,
}

impl Usage {
    #[rustfmt::skip]
    pub fn scope(self) -> Scope {
        let (none, any) = (Access::empty(), Layout::UNDEFINED);
        let fragment_tests = Stage::EARLY_FRAGMENT_TESTS | Stage::LATE_FRAGMENT_TESTS;
        let counter_read = Access::TRANSFORM_FEEDBACK_COUNTER_READ_EXT;
        let (stages, reads, writes, layout) = match self {
            Self::CopyFrom => (Stage::TRANSFER, Access::TRANSFER_READ, none, Layout::TRANSFER_SRC_OPTIMAL),
            Self::CopyTo => (Stage::TRANSFER, none, Access::TRANSFER_WRITE, Layout::TRANSFER_DST_OPTIMAL),
            Self::IndirectArguments => (Stage::DRAW_INDIRECT, Access::INDIRECT_COMMAND_READ, none, any),
            Self::Indices => (Stage::VERTEX_INPUT, Access::INDEX_READ, none, any),
            Self::VertexAttributes => (Stage::VERTEX_INPUT, Access::VERTEX_ATTRIBUTE_READ, none, any),
            Self::ShaderRead(stages) => (stages, Access::SHADER_READ, none, Layout::SHADER_READ_ONLY_OPTIMAL),
            Self::ShaderWrite(stages) => (stages, Access::SHADER_READ, Access::SHADER_WRITE, Layout::GENERAL),
            Self::SampledDepth(stages) => (stages, Access::SHADER_READ, none, Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL),
            Self::Capture => (Stage::TRANSFORM_FEEDBACK_EXT, none, Access::TRANSFORM_FEEDBACK_WRITE_EXT, any),
            Self::CaptureCounter =>
                (Stage::TRANSFORM_FEEDBACK_EXT, counter_read, Access::TRANSFORM_FEEDBACK_COUNTER_WRITE_EXT, any),
            // Drivers differ in which of the two accesses they expect here.
            Self::DrawCounter => (Stage::DRAW_INDIRECT, Access::INDIRECT_COMMAND_READ | counter_read, none, any),
            Self::ColorAttachment => (
                Stage::COLOR_ATTACHMENT_OUTPUT, Access::COLOR_ATTACHMENT_READ, Access::COLOR_ATTACHMENT_WRITE,
                Layout::COLOR_ATTACHMENT_OPTIMAL,
            ),
            Self::DepthStencilAttachment => (
                fragment_tests, Access::DEPTH_STENCIL_ATTACHMENT_READ, Access::DEPTH_STENCIL_ATTACHMENT_WRITE,
                Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
            ),
            // Storing it counts as a write, though nothing changes.
            Self::ReadOnlyDepthAttachment => (
                fragment_tests, Access::DEPTH_STENCIL_ATTACHMENT_READ, Access::DEPTH_STENCIL_ATTACHMENT_WRITE,
                Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
            ),
            Self::HostRead => (Stage::HOST, Access::HOST_READ, none, any),
            Self::Foreign(layout) => (Stage::ALL_COMMANDS, Access::MEMORY_READ, Access::MEMORY_WRITE, layout),
        };
        Scope { stages, reads, writes, layout }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The stages that may make an access, from the specification's table of supported access types.
    fn stages_allowed(access: Access) -> Stage {
        let shaders =
            Stage::VERTEX_SHADER | Stage::GEOMETRY_SHADER | Stage::FRAGMENT_SHADER | Stage::COMPUTE_SHADER;
        match access {
            Access::INDIRECT_COMMAND_READ => Stage::DRAW_INDIRECT,
            Access::INDEX_READ | Access::VERTEX_ATTRIBUTE_READ => Stage::VERTEX_INPUT,
            Access::SHADER_READ | Access::SHADER_WRITE => shaders,
            Access::COLOR_ATTACHMENT_READ | Access::COLOR_ATTACHMENT_WRITE => Stage::COLOR_ATTACHMENT_OUTPUT,
            Access::DEPTH_STENCIL_ATTACHMENT_READ | Access::DEPTH_STENCIL_ATTACHMENT_WRITE => {
                Stage::EARLY_FRAGMENT_TESTS | Stage::LATE_FRAGMENT_TESTS
            }
            Access::TRANSFER_READ | Access::TRANSFER_WRITE => Stage::TRANSFER,
            Access::HOST_READ => Stage::HOST,
            Access::MEMORY_READ | Access::MEMORY_WRITE => Stage::from_raw(!0),
            Access::TRANSFORM_FEEDBACK_WRITE_EXT | Access::TRANSFORM_FEEDBACK_COUNTER_WRITE_EXT => {
                Stage::TRANSFORM_FEEDBACK_EXT
            }
            Access::TRANSFORM_FEEDBACK_COUNTER_READ_EXT => {
                Stage::TRANSFORM_FEEDBACK_EXT | Stage::DRAW_INDIRECT
            }
            _ => Stage::empty(),
        }
    }

    #[test]
    fn every_access_is_one_that_its_stages_can_make() {
        use Usage::*;
        let shader = Stage::COMPUTE_SHADER;
        let buffers = [CopyFrom, CopyTo, IndirectArguments, Indices, VertexAttributes, HostRead];
        let shaders = [ShaderRead(shader), ShaderWrite(shader), SampledDepth(shader)];
        let rest = [
            Capture,
            CaptureCounter,
            DrawCounter,
            ColorAttachment,
            DepthStencilAttachment,
            ReadOnlyDepthAttachment,
            Foreign(Layout::GENERAL),
        ];
        for usage in buffers.into_iter().chain(shaders).chain(rest) {
            let scope = usage.scope();
            let all = scope.reads | scope.writes;
            assert!(!all.is_empty(), "{usage:?}");
            for access in (0..32).map(|bit| Access::from_raw(1 << bit)).filter(|&bit| all.contains(bit)) {
                assert!(stages_allowed(access).contains(scope.stages), "{usage:?}: {access:?}");
                assert_eq!(
                    format!("{access:?}").contains("WRITE"),
                    scope.writes.contains(access),
                    "{usage:?}"
                );
            }
        }
    }
}
