//! The one descriptor set layout and pipeline layout that all shaders share.

use std::slice::from_ref;

use ash::vk;
use smallvec::SmallVec;

use super::bindings::{FIRST_TEXEL_BINDING, FIRST_TEXTURE_BINDING, Mode, VIEW_BINDING};
use super::device::Device;
use super::texel_views::{TexelViews, view_of};
use super::{
    Account, Allocator, Bindings, Buffer, Image, ImageSpec, MemoryLocation, Owned, Slice, Storage,
    StorageSet, Texture,
};
use crate::Result;

/// Words of push constants.
pub const PUSH_WORDS: usize = 20;
/// At least as many as the set has.
const MOST_BINDINGS: usize = 32;

/// The layouts, and what stands in for a resource that a shader declares but has no use for.
pub(super) struct Layouts {
    pub set_layout: Owned<vk::DescriptorSetLayout>,
    pub pipeline_layout: Owned<vk::PipelineLayout>,
    pub stages: vk::ShaderStageFlags,
    /// A plain one, one of layers, and a volume.
    pub blank_images: [Image; 3],
    /// Only a device with texel bindings has this.
    blank_texels: Option<Owned<vk::BufferView>>,
    blank_buffer: Buffer,
    /// The filtering sampler, which the atlas takes, and then the sampler of the atlas's flat copy.
    atlas_samplers: [Owned<vk::Sampler>; 2],
    _exact_sampler: Owned<vk::Sampler>,
}

impl Layouts {
    /// The types of the set's descriptors in the order of their bindings, and how many it has of each.
    pub fn descriptors(device: &Device) -> impl Iterator<Item = (vk::DescriptorType, u32)> {
        let usual = [
            (vk::DescriptorType::STORAGE_BUFFER, Storage::COUNT as u32),
            (vk::DescriptorType::UNIFORM_BUFFER, 1),
            (vk::DescriptorType::COMBINED_IMAGE_SAMPLER, Texture::COUNT as u32),
        ];
        let texels = (vk::DescriptorType::UNIFORM_TEXEL_BUFFER, Storage::COUNT as u32);
        usual.into_iter().chain(device.costs.rewrites_shaders.then_some(texels))
    }

    pub fn new(device: &Device, allocator: &mut dyn Allocator) -> Result<Self> {
        use vk::ShaderStageFlags as Stages;
        let geometry = if device.captures() { Stages::GEOMETRY } else { Stages::empty() };
        let stages = Stages::VERTEX | Stages::FRAGMENT | Stages::COMPUTE | geometry;

        let smooth = sampler(device, [vk::Filter::LINEAR; 2], vk::SamplerMipmapMode::LINEAR)?;
        let exact = sampler(device, [vk::Filter::NEAREST; 2], vk::SamplerMipmapMode::NEAREST)?;
        // A quad with no sprite asks for a coarse level. Where a driver cannot branch over that sample, this makes it a cheap one.
        let flat =
            sampler(device, [vk::Filter::LINEAR, vk::Filter::NEAREST], vk::SamplerMipmapMode::NEAREST)?;
        let (smooth_handle, exact_handle) = ([smooth.handle()], [exact.handle()]);
        let kinds =
            Self::descriptors(device).flat_map(|(kind, count)| std::iter::repeat_n(kind, count as usize));
        let describe = |(binding, kind): (u32, _)| {
            let plain = vk::DescriptorSetLayoutBinding::default().binding(binding).descriptor_type(kind);
            let plain = plain.descriptor_count(1).stage_flags(stages);
            match binding.checked_sub(FIRST_TEXTURE_BINDING).filter(|_| binding < FIRST_TEXEL_BINDING) {
                None => plain,
                Some(texture) if texture as usize == Texture::ATLAS.0 => plain,
                Some(texture) if Texture::FILTERED.iter().any(|filtered| filtered.0 == texture as usize) => {
                    plain.immutable_samplers(&smooth_handle)
                }
                Some(_) => plain.immutable_samplers(&exact_handle),
            }
        };
        let bindings: Vec<_> = (0..).zip(kinds).map(describe).collect();
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        // SAFETY: the counts are within the limits that `Gpu::new` checked, or those that every device has.
        let set_layout =
            device.own("bindings", unsafe { device.raw.create_descriptor_set_layout(&info, None)? });

        let hosts_set = device.shading_layout.map(|layout| layout.handle);
        let sets = Vec::from_iter([set_layout.handle()].into_iter().chain(hosts_set));
        let push = [vk::PushConstantRange { stage_flags: stages, offset: 0, size: 4 * PUSH_WORDS as u32 }];
        let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&sets).push_constant_ranges(&push);
        // SAFETY: as above. The host has vouched for its own set.
        let pipeline_layout =
            device.own("bindings", unsafe { device.raw.create_pipeline_layout(&info, None)? });

        let usage = vk::BufferUsageFlags::STORAGE_BUFFER | vk::BufferUsageFlags::UNIFORM_BUFFER;
        let blank_buffer = Buffer::with_usage(
            device,
            (Account::Transfers, "blank buffer"),
            2048,
            usage,
            MemoryLocation::Device,
            allocator,
        )?;
        let blank_texels =
            device.costs.rewrites_shaders.then(|| view_of(device, blank_buffer.whole())).transpose()?;
        let spec =
            ImageSpec::drawn_and_read(vk::Format::R8G8B8A8_UNORM, vk::Extent2D { width: 1, height: 1 });
        let mut blank = |view_type| {
            Image::new(
                device,
                (Account::Transfers, "blank image"),
                ImageSpec { view_type, usage: vk::ImageUsageFlags::SAMPLED, ..spec },
                allocator,
            )
        };
        let blank_images = [
            blank(vk::ImageViewType::TYPE_2D)?,
            blank(vk::ImageViewType::TYPE_2D_ARRAY)?,
            blank(vk::ImageViewType::TYPE_3D)?,
        ];
        Ok(Self {
            set_layout,
            pipeline_layout,
            stages,
            blank_images,
            blank_texels,
            blank_buffer,
            atlas_samplers: [smooth, flat],
            _exact_sampler: exact,
        })
    }

    /// Leaves every binding valid. Sets are reused, and some drivers follow even the descriptors that no shader reads.
    /// The shaders read the `fetched` buffers as texels too, through views from `views`.
    pub fn write(
        &self,
        device: &Device,
        bindings: &Bindings,
        (fetched, views): (StorageSet, &mut TexelViews),
        set: &mut DescriptorSet,
    ) -> Result<()> {
        let blank_texels: Option<vk::BufferView> = self.blank_texels.as_ref().map(Owned::handle);
        let mut texels = blank_texels.map(|blank| [blank; Storage::COUNT]);
        for (index, view) in texels.iter_mut().flatten().enumerate() {
            if let Some((slice, _)) = bindings.storage[index].filter(|_| fetched.contains(Storage(index))) {
                *view = views.get(device, slice)?;
            }
        }
        let blank = self.blank_buffer.whole();
        // Validation counts a write that specialization removes. Aimed at a buffer that the command writes
        // anyway, such a write needs no barrier of its own.
        let written = bindings.storage.iter().flatten().find(|(_, mode)| matches!(mode, Mode::Write));
        let spare = written.map_or(blank, |&(slice, _)| slice);
        let buffer =
            |Slice { buffer, offset, size }| vk::DescriptorBufferInfo { buffer, offset, range: size };
        let storage = bindings.storage.map(|bound| buffer(bound.map_or(spare, |(slice, _)| slice)));
        let view = buffer(bindings.view.unwrap_or(blank));
        let [plain, layers, volume] = self.blank_images.each_ref().map(|image| image.view);
        let mut blanks = [plain; Texture::COUNT];
        if bindings.has_scene {
            (
                blanks[Texture::SHADOW_MAP.0],
                blanks[Texture::TRANSMITTANCE_MAP.0],
                blanks[Texture::FROXELS.0],
            ) = (layers, layers, volume);
        }
        // The other bindings have samplers of their own, and ignore this one.
        let sampler: vk::Sampler = self.atlas_samplers[usize::from(bindings.has_flat_atlas)].handle();
        let textures: [_; Texture::COUNT] = std::array::from_fn(|index| {
            let view = bindings.textures[index].unwrap_or(blanks[index]);
            vk::DescriptorImageInfo { sampler, image_view: view.view, image_layout: view.sampled_layout() }
        });

        let mut writes: SmallVec<[vk::WriteDescriptorSet; MOST_BINDINGS]> = SmallVec::new();
        for (binding, info) in (0..).zip(&storage).chain([(VIEW_BINDING, &view)]) {
            let kind = match binding {
                VIEW_BINDING => vk::DescriptorType::UNIFORM_BUFFER,
                _ => vk::DescriptorType::STORAGE_BUFFER,
            };
            if let Some(write) = set.change(binding, kind, info.buffer == blank.buffer) {
                writes.push(write.buffer_info(from_ref(info)));
            }
        }
        for (binding, info) in (FIRST_TEXTURE_BINDING..).zip(&textures) {
            let is_blank: bool = info.image_view == plain.view;
            if let Some(write) = set.change(binding, vk::DescriptorType::COMBINED_IMAGE_SAMPLER, is_blank) {
                writes.push(write.image_info(from_ref(info)));
            }
        }
        for (binding, view) in (FIRST_TEXEL_BINDING..).zip(texels.iter().flatten()) {
            let is_blank: bool = Some(*view) == blank_texels;
            if let Some(write) = set.change(binding, vk::DescriptorType::UNIFORM_TEXEL_BUFFER, is_blank) {
                writes.push(write.texel_buffer_view(from_ref(view)));
            }
        }
        // SAFETY: the set belongs to a frame that has not been recorded yet, and all that is bound outlives it.
        unsafe { device.raw.update_descriptor_sets(&writes, &[]) };
        Ok(())
    }
}

/// A descriptor set that is filled again in each of its slot's frames.
pub(super) struct DescriptorSet {
    pub handle: vk::DescriptorSet,
    /// A bit for each binding that holds a blank resource. Most do, and those last as long as the device, so they are written only once.
    blanks: u32,
}

impl DescriptorSet {
    pub fn new(handle: vk::DescriptorSet) -> Self {
        Self { handle, blanks: 0 }
    }

    /// Starts the write that gives a binding its next resource. Returns `None` if the binding is blank and is to stay so.
    fn change<'a>(
        &mut self,
        binding: u32,
        kind: vk::DescriptorType,
        is_blank: bool,
    ) -> Option<vk::WriteDescriptorSet<'a>> {
        let was_blank: bool = self.blanks >> binding & 1 != 0;
        self.blanks ^= u32::from(was_blank != is_blank) << binding;
        let write = || vk::WriteDescriptorSet::default().dst_set(self.handle).dst_binding(binding);
        (!(was_blank && is_blank)).then(|| write().descriptor_type(kind))
    }
}

fn sampler(
    device: &Device,
    [magnified, minified]: [vk::Filter; 2],
    mips: vk::SamplerMipmapMode,
) -> Result<Owned<vk::Sampler>> {
    let edge = vk::SamplerAddressMode::CLAMP_TO_EDGE;
    let info = vk::SamplerCreateInfo::default().mag_filter(magnified).min_filter(minified).mipmap_mode(mips);
    let info =
        info.address_mode_u(edge).address_mode_v(edge).address_mode_w(edge).max_lod(vk::LOD_CLAMP_NONE);
    // SAFETY: the sampler uses no optional feature.
    Ok(device.own("sampler", unsafe { device.raw.create_sampler(&info, None)? }))
}
