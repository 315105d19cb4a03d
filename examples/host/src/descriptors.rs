//! Descriptor sets that are written once.

use anyhow::Result;
use ash::vk::{self, DescriptorType as Type};

#[derive(Clone, Copy)]
pub enum Resource {
    Uniform(vk::Buffer),
    StorageBuffer(vk::Buffer),
    Sampled(vk::ImageView, vk::ImageLayout, vk::Sampler),
    Storage(vk::ImageView),
}

impl Resource {
    fn ty(self) -> Type {
        match self {
            Self::Uniform(_) => Type::UNIFORM_BUFFER,
            Self::StorageBuffer(_) => Type::STORAGE_BUFFER,
            Self::Sampled(..) => Type::COMBINED_IMAGE_SAMPLER,
            Self::Storage(_) => Type::STORAGE_IMAGE,
        }
    }
}

/// Some sets of one layout.
pub struct Sets {
    pub layout: vk::PipelineLayout,
    pub sets: Vec<vk::DescriptorSet>,
    pub set_layout: vk::DescriptorSetLayout,
    /// What `set_layout` was made from.
    pub bindings: [vk::DescriptorSetLayoutBinding<'static>; 3],
    pool: vk::DescriptorPool,
}

impl Sets {
    /// # Safety
    /// There must be at least one set, and all must have the same sorts of resources, of this device.
    pub unsafe fn new(
        device: &ash::Device,
        push: vk::PushConstantRange,
        contents: &[[Resource; 3]],
    ) -> Result<Self> {
        let (count, types) = (contents.len() as u32, contents[0].map(Resource::ty));
        let bindings = [0, 1, 2].map(|binding| {
            let plain = vk::DescriptorSetLayoutBinding::default().binding(binding).descriptor_count(1);
            plain.descriptor_type(types[binding as usize]).stage_flags(push.stage_flags)
        });
        let sizes = types.map(|ty| vk::DescriptorPoolSize { ty, descriptor_count: count });
        // SAFETY: passed on from the caller; the pool has room for all the sets.
        unsafe {
            let set_layout = device.create_descriptor_set_layout(
                &vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings),
                None,
            )?;
            let (layouts, push) = (vec![set_layout; contents.len()], [push]);
            let layout = device.create_pipeline_layout(
                &vk::PipelineLayoutCreateInfo::default()
                    .set_layouts(&layouts[..1])
                    .push_constant_ranges(&push),
                None,
            )?;
            let pool = device.create_descriptor_pool(
                &vk::DescriptorPoolCreateInfo::default().max_sets(count).pool_sizes(&sizes),
                None,
            )?;
            let sets = device.allocate_descriptor_sets(
                &vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&layouts),
            )?;
            for (&set, resources) in sets.iter().zip(contents) {
                for (binding, &resource) in (0..).zip(resources) {
                    let (mut buffer, mut image) =
                        ([vk::DescriptorBufferInfo::default()], [vk::DescriptorImageInfo::default()]);
                    match resource {
                        Resource::Uniform(raw) | Resource::StorageBuffer(raw) => {
                            buffer[0] = buffer[0].buffer(raw).range(vk::WHOLE_SIZE)
                        }
                        Resource::Sampled(view, layout, sampler) => {
                            image[0] = image[0].image_view(view).image_layout(layout).sampler(sampler)
                        }
                        Resource::Storage(view) => {
                            image[0] = image[0].image_view(view).image_layout(vk::ImageLayout::GENERAL)
                        }
                    }
                    let write = vk::WriteDescriptorSet::default()
                        .dst_set(set)
                        .dst_binding(binding)
                        .descriptor_type(resource.ty());
                    device.update_descriptor_sets(&[write.buffer_info(&buffer).image_info(&image)], &[]);
                }
            }
            Ok(Self { layout, sets, set_layout, bindings, pool })
        }
    }

    /// # Safety
    /// No unfinished command may use them.
    pub unsafe fn destroy(self, device: &ash::Device) {
        // SAFETY: passed on from the caller.
        unsafe {
            device.destroy_descriptor_pool(self.pool, None);
            device.destroy_pipeline_layout(self.layout, None);
            device.destroy_descriptor_set_layout(self.set_layout, None);
        }
    }
}

/// One that blends four texels and stops at the edges; of a comparison with each, if there is one.
pub fn sampler(device: &ash::Device, comparison: Option<vk::CompareOp>) -> Result<vk::Sampler> {
    let edge = vk::SamplerAddressMode::CLAMP_TO_EDGE;
    let info = vk::SamplerCreateInfo::default().mag_filter(vk::Filter::LINEAR).min_filter(vk::Filter::LINEAR);
    let info = info.address_mode_u(edge).address_mode_v(edge).compare_enable(comparison.is_some());
    // SAFETY: it needs no feature.
    Ok(unsafe { device.create_sampler(&info.compare_op(comparison.unwrap_or_default()), None) }?)
}
