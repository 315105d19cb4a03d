//! What a shader is bound to. `glsl/generated/constants.glsl` gets the same numbers.

use ash::vk;

use super::tracker::Resource;
use super::usage::Usage;
use super::{Slice, View};

pub(super) const VIEW_BINDING: u32 = Storage::COUNT as u32;
pub(super) const FIRST_TEXTURE_BINDING: u32 = VIEW_BINDING + 1;
pub(super) const FIRST_TEXEL_BINDING: u32 = FIRST_TEXTURE_BINDING + Texture::COUNT as u32;

macro_rules! bindings {
    ($type:ident: $($name:ident = $number:literal,)*) => {
        impl $type {
            $(pub const $name: Self = Self($number);)*

            #[cfg(test)]
            const ALL: &[(&str, usize)] = &[$((stringify!($name), $number)),*];
        }
    };
}

/// A storage buffer, named as its block is in GLSL. Those that no shader needs at once share a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Storage(pub(super) usize);

impl Storage {
    pub const COUNT: usize = 8;

    /// The one at a binding of the library's descriptor set.
    pub fn at(binding: u32) -> Option<Self> {
        (binding < VIEW_BINDING).then_some(Self(binding as usize))
    }

    /// The binding that has the same memory as a texel buffer, on a device that has such bindings.
    pub fn texel_binding(self) -> u32 {
        FIRST_TEXEL_BINDING + self.0 as u32
    }
}

/// Some of the storage buffers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct StorageSet(u8);

impl StorageSet {
    #[must_use]
    pub fn with(self, storage: Storage) -> Self {
        Self(self.0 | 1 << storage.0)
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub fn contains(self, storage: Storage) -> bool {
        self.with(storage) == self
    }
}

bindings! {
    Storage:
    // All that a pool's particles read of their effects, their instances and the host's colliders.
    TABLE = 0,
    // The meshes, the birthplaces and the fields of all effects.
    ARRAYS = 1,
    PARTICLES = 2,
    OWNERS = 3,

    // Simulation.
    HOLES = 4,
    STATUS = 5,
    COUNTER = 7,
    REQUESTS = 6,
    CHILD_REQUESTS = 7,
    POOL_COUNT = 6,
    WORK_COUNT = 7,
    EMITTER_REQUESTS = 6,
    EVENTS = 7,
    EVENT_COUNTS = 5,
    NEW_PARTICLES = 5,
    NEW_OWNERS = 6,

    // Drawing.
    SOURCE = 4,
    ARGUMENTS = 4,
    LIST = 5,
    ORDER = 3,
    ROWS = 6,
    SORT_SCRATCH = 7,
    VISIBLE_SLOTS = 7,
    SELECTION = 6,
    SPLATS = 7,
    COVERAGE = 7,
    SCREEN_BOUNDS = 7,
    LIGHTS = 7,
    LINKS = 3,
    HEADS = 6,
    BATCHES = 2,
    PATCHES = 2,
    TEXELS = 2,
}

/// A sampled image, named as in GLSL.
#[derive(Clone, Copy)]
pub struct Texture(pub(super) usize);

impl Texture {
    pub(super) const COUNT: usize = 8;
    /// The textures whose binding has a linear sampler built in. `ATLAS` is filtered too, but gets its sampler along with its view.
    /// All other textures are read unfiltered, since their formats may not allow filtering.
    pub(super) const FILTERED: [Self; 6] = [
        Self::FLOAT_ATLAS,
        Self::BC7_ATLAS,
        Self::BC6H_ATLAS,
        Self::SMALL_COLOR,
        Self::TRANSMITTANCE_MAP,
        Self::FROXELS,
    ];
}

bindings! {
    Texture:
    ATLAS = 0,
    SCENE_DEPTH = 1,
    LAST_DISTANCES = 1,
    HOST_IMAGE = 1,
    SMALL_COLOR = 2,
    SMALL_DEPTH = 3,
    EDGES = 4,
    FLOAT_ATLAS = 5,
    BC7_ATLAS = 6,
    BC6H_ATLAS = 7,
    TRANSMITTANCE_MAP = 2,
    SHADOW_MAP = 3,
    FROXELS = 4,
    OFFSETS = 2,
    BACKDROP = 3,
    FLOAT_LAYER = 3,
}

/// The resources of one dispatch or draw, and how it uses each.
#[derive(Clone, Default)]
pub struct Bindings {
    pub(super) storage: [Option<(Slice, Mode)>; Storage::COUNT],
    pub(super) view: Option<Slice>,
    pub(super) textures: [Option<View>; Texture::COUNT],
    /// Whether its shaders declare the images of the host's scene, which are not plain 2D ones.
    pub(super) has_scene: bool,
    /// Whether the atlas is the flat copy, which has a sampler of its own.
    pub(super) has_flat_atlas: bool,
    /// The host's own descriptor set. The host synchronizes what is in it.
    pub(super) hosts_set: Option<vk::DescriptorSet>,
}

#[derive(Clone, Copy)]
pub(super) enum Mode {
    Read,
    Write,
}

impl Bindings {
    pub fn read(mut self, binding: Storage, slice: impl Into<Option<Slice>>) -> Self {
        self.storage[binding.0] = slice.into().map(|slice| (slice, Mode::Read));
        self
    }

    pub fn write(mut self, binding: Storage, slice: impl Into<Option<Slice>>) -> Self {
        self.storage[binding.0] = slice.into().map(|slice| (slice, Mode::Write));
        self
    }

    /// The camera's uniform block, which is always in upload memory and so needs no barrier.
    pub fn view(mut self, slice: Slice) -> Self {
        self.view = Some(slice);
        self
    }

    /// Puts the flat copy of the atlas in the atlas's place, if there is one.
    pub fn flat_atlas(mut self, view: Option<View>) -> Self {
        self.has_flat_atlas = view.is_some();
        if self.has_flat_atlas { self.sample(Texture::ATLAS, view) } else { self }
    }

    pub fn sample(mut self, binding: Texture, view: impl Into<Option<View>>) -> Self {
        self.textures[binding.0] = view.into();
        self
    }

    pub fn hosts_set(self, hosts_set: Option<vk::DescriptorSet>) -> Self {
        Self { hosts_set, ..self }
    }

    /// Binds the atlas of each format of texels, in the order in which the shaders number them.
    pub fn atlases(self, atlases: [Option<View>; 4]) -> Self {
        let textures = [Texture::ATLAS, Texture::FLOAT_ATLAS, Texture::BC7_ATLAS, Texture::BC6H_ATLAS];
        textures
            .into_iter()
            .zip(atlases)
            .fold(self, |bindings, (texture, view)| bindings.sample(texture, view))
    }

    pub fn scene(self, images: &[(Texture, View)]) -> Self {
        images.iter().fold(Self { has_scene: true, ..self }, |bindings, &(texture, view)| {
            bindings.sample(texture, view)
        })
    }

    pub(super) fn uses(&self, stages: vk::PipelineStageFlags) -> Vec<(Resource, Usage)> {
        let buffers = self.storage.iter().flatten().map(|&(slice, mode)| match mode {
            Mode::Read => (Resource::Buffer(slice), Usage::ShaderRead(stages)),
            Mode::Write => (Resource::Buffer(slice), Usage::ShaderWrite(stages)),
        });
        let images =
            self.textures.iter().flatten().map(|&view| (Resource::Image(view), sampling(view, stages)));
        buffers.chain(images).collect()
    }
}

fn sampling(view: View, stages: vk::PipelineStageFlags) -> Usage {
    let is_depth = view.range.aspect_mask.contains(vk::ImageAspectFlags::DEPTH);
    if is_depth { Usage::SampledDepth(stages) } else { Usage::ShaderRead(stages) }
}

/// Each binding's name and number.
#[cfg(test)]
pub fn binding_numbers() -> impl Iterator<Item = (&'static str, usize)> {
    let textures = Texture::ALL.iter().map(|&(name, index)| (name, FIRST_TEXTURE_BINDING as usize + index));
    Storage::ALL.iter().copied().chain([("VIEW_BLOCK", VIEW_BINDING as usize)]).chain(textures)
}

#[test]
fn each_block_of_the_shaders_has_the_binding_of_its_name() {
    crate::reflection::assert_bindings(&Vec::from_iter(binding_numbers()));
}
