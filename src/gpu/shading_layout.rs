//! The layout of the descriptor set through which the host gives resources to effects' own `shade` functions.

use ash::vk;

use crate::error::within_limit;
use crate::{Error, Result};

const MAX_BINDINGS: usize = 32;

/// The host's descriptor set layout, with the bindings that it was made from.
#[derive(Clone, Copy, Debug)]
pub struct ShadingLayout {
    pub(super) handle: vk::DescriptorSetLayout,
    bindings: [Option<Binding>; MAX_BINDINGS],
    /// How many bindings the host gave, which may be more than are kept.
    given: usize,
}

#[derive(Clone, Copy, Debug)]
struct Binding {
    number: u32,
    sort: vk::DescriptorType,
    count: u32,
    stages: vk::ShaderStageFlags,
}

impl ShadingLayout {
    pub fn new(handle: vk::DescriptorSetLayout, bindings: &[vk::DescriptorSetLayoutBinding]) -> Self {
        let kept = |index: usize| {
            bindings.get(index).map(|given| Binding {
                number: given.binding,
                sort: given.descriptor_type,
                count: given.descriptor_count,
                stages: given.stage_flags,
            })
        };
        Self { handle, bindings: std::array::from_fn(kept), given: bindings.len() }
    }

    pub fn check(&self) -> Result<()> {
        use vk::DescriptorType as Type;
        within_limit("bindings in the shading layout", self.given as u64, MAX_BINDINGS as u64)?;
        let is_dynamic = |binding: &&Binding| {
            matches!(binding.sort, Type::UNIFORM_BUFFER_DYNAMIC | Type::STORAGE_BUFFER_DYNAMIC)
        };
        match self.bindings.iter().flatten().find(is_dynamic) {
            _ if self.handle == vk::DescriptorSetLayout::null() => {
                Err(Error::Invalid("the shading layout is null".into()))
            }
            Some(Binding { number, .. }) => Err(Error::Invalid(format!(
                "binding {number} of the shading layout is dynamic, but the library binds the set with no offsets"
            ))),
            None => Ok(()),
        }
    }

    /// Whether a fragment shader can use so many descriptors of a type at a binding.
    pub fn offers(&self, number: u32, sort: vk::DescriptorType, count: u32) -> bool {
        self.bindings.iter().flatten().any(|binding| {
            (binding.number, binding.sort) == (number, sort)
                && binding.count >= count
                && binding.stages.contains(vk::ShaderStageFlags::FRAGMENT)
        })
    }
}
