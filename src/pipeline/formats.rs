//! What pipelines need to know of a target, and the layouts of the render passes that draw to it.

use ash::vk;

use super::DeviceTraits;
use crate::gpu::{Attachment, Load, PassLayout};
use crate::shaders::class::{BLENDED, DISTORT, MULTIPLY, OPAQUE, SHARP, SOFT};
use crate::shaders::constants::{SCENE_CLIP, SCENE_HOST_DEPTH};

const SMALL_COLOR_FORMAT: vk::Format = vk::Format::R16G16B16A16_SFLOAT;
pub const FLAT_ATLAS_FORMAT: vk::Format = vk::Format::R16G16B16A16_UNORM;

/// Draws the flat copy of the atlas.
pub const FLAT_ATLAS_PASS: PassLayout = PassLayout::cleared(FLAT_ATLAS_FORMAT);
/// Draws the scene's distances: at low resolution, or at full resolution for particles to collide with.
pub const DISTANCE_PASS: PassLayout = PassLayout::cleared(vk::Format::R32_SFLOAT);
/// Draws a mask of the edges in the low-resolution image.
pub const EDGE_PASS: PassLayout = PassLayout::cleared(vk::Format::R8_UNORM);
/// Draws the offsets of heat haze, or the copy of the host's colour that they shift.
pub const HAZE_PASS: PassLayout = PassLayout::cleared(SMALL_COLOR_FORMAT);

/// What [`render`](crate::Particles::render) draws to a target's image. It adds to what is there, so clear that first.
///
/// But for `Color` and `Depth`, the image has one sample, and [`with_samples`](crate::TargetDesc::with_samples) speaks of the
/// scene's depth alone.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Content {
    /// The particles as they look.
    #[default]
    Color,
    /// The depth of opaque kinds, for a shadow map. The image has a depth format, and `DEPTH_STENCIL_ATTACHMENT` usage.
    Depth,
    /// What blended kinds let through of a light, in alpha. Red and green have how near and far they are. Clear it to 1.
    Transmittance,
    /// For temporal anti-aliasing and upscalers: how much of each pixel is particles that are not opaque, up to 0.9.
    ReactiveMask,
    /// In red and green: where the pixel was in the last frame less where it is, in widths and heights of the viewport.
    /// Blue and alpha are left as they are. It is written where a particle covers or outshines half of it. See [`Camera::with_motion`](crate::Camera::with_motion).
    MotionVectors,
    /// For a host that applies heat haze itself. Red and green have how far off to read the scene, in widths and heights
    /// of the viewport. Blue over alpha is the haze's distance ahead.
    Distortion,
}

impl Content {
    /// The `CLASS_` bits of the kinds that a target draws, if it is not one of colour.
    pub(crate) fn classes(self) -> u32 {
        match self {
            Self::Depth => OPAQUE,
            Self::Transmittance => BLENDED,
            Self::MotionVectors => OPAQUE | SOFT | SHARP,
            Self::Distortion => DISTORT,
            Self::Color | Self::ReactiveMask => SOFT | SHARP | MULTIPLY,
        }
    }

    /// Those of an environment's `SCENE_` bits that count for a target with this content.
    pub(crate) fn scene_parts(self, scene: u32) -> u32 {
        match self {
            Self::Color => scene & !SCENE_HOST_DEPTH,
            Self::Depth | Self::Transmittance => 0,
            Self::ReactiveMask | Self::MotionVectors | Self::Distortion => scene & SCENE_CLIP,
        }
    }

    /// Only the nearest particle's motion counts. All other data blends the same in any order.
    pub(crate) fn needs_order(self) -> bool {
        self == Self::MotionVectors
    }
}

/// Which way the values in a depth buffer run. The library works it out from each [`Camera`](crate::Camera).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum DepthOrder {
    /// Depth grows with distance.
    Standard,
    /// Depth falls with distance, which is known as reverse-Z.
    Reversed,
}

impl DepthOrder {
    pub(super) fn nearer(self) -> vk::CompareOp {
        match self {
            Self::Standard => vk::CompareOp::LESS_OR_EQUAL,
            Self::Reversed => vk::CompareOp::GREATER_OR_EQUAL,
        }
    }
}

/// All that a target's pipelines depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Formats {
    /// The format of the image that is drawn to. For [`Content::Depth`] that is a depth format.
    pub color: vk::Format,
    /// The format of the scene's depth, if that can be an attachment.
    pub depth: Option<vk::Format>,
    pub samples: vk::SampleCountFlags,
    /// How many samples a shader reads of the depth: 1 if there is none.
    pub depth_samples: u32,
    pub content: Content,
    pub has_heat_haze: bool,
    pub is_stereo: bool,
}

impl Formats {
    /// The formats of the library's own image of this target's heat haze.
    pub fn of_haze(self) -> Self {
        let (color, samples) = (SMALL_COLOR_FORMAT, vk::SampleCountFlags::TYPE_1);
        Self { color, depth: None, samples, content: Content::Distortion, has_heat_haze: false, ..self }
    }

    /// The formats of the library's own image of floats, which has this target's depth.
    pub fn of_floats(self) -> Self {
        Self { color: vk::Format::R32G32B32A32_SFLOAT, ..self }
    }

    /// The order that its depth test goes by. With no such test, one pipeline serves both orders.
    pub fn tested(&self, order: DepthOrder) -> Option<DepthOrder> {
        (self.depth.is_some() || self.content == Content::Depth).then_some(order)
    }

    pub fn samples(&self) -> u32 {
        self.samples.as_raw()
    }

    /// Splats are summed for whole pixels, and for one eye.
    pub fn allows_splats(&self) -> bool {
        !self.is_stereo && self.samples() == 1
    }

    /// Draws to the target, and tests against the host's depth if that can be an attachment.
    pub fn main_pass(&self) -> PassLayout {
        match self.content {
            Content::Depth => {
                let depth_stencil = Some(Attachment { format: self.color, load: Load::Keep });
                PassLayout { color: None, depth_stencil, samples: self.samples }
            }
            _ => self.pass_with(self.depth, Load::ReadOnly),
        }
    }

    /// Draws to the target with no depth attachment, so that a shader may read any pixel of the depth.
    pub fn color_pass(&self) -> PassLayout {
        self.pass_with(None, Load::Keep)
    }

    /// Draws to the target, and writes depth.
    pub fn opaque_pass(&self) -> PassLayout {
        self.depth.map_or(self.main_pass(), |depth| self.pass_with(Some(depth), Load::Keep))
    }

    /// Draws to the target, with a stencil of the library's own.
    pub fn masked_pass(&self, device: &DeviceTraits) -> PassLayout {
        self.pass_with(Some(device.stencil_format), Load::Transient)
    }

    fn pass_with(&self, depth_stencil: Option<vk::Format>, load: Load) -> PassLayout {
        PassLayout {
            color: Some(Attachment { format: self.color, load: Load::Keep }),
            depth_stencil: depth_stencil.map(|format| Attachment { format, load }),
            samples: self.samples,
        }
    }
}

impl DeviceTraits {
    /// Whether a deep stack of particles is blended faster in an image of floats than in a target of these formats.
    pub fn blends_faster_in_floats(&self, formats: Formats) -> bool {
        let is_srgb: bool = matches!(formats.color, vk::Format::R8G8B8A8_SRGB | vk::Format::B8G8R8A8_SRGB);
        self.is_slow_at_srgb && is_srgb && formats.samples() == 1
    }

    /// Draws particles at low resolution, with a depth buffer of the library's own.
    pub fn small_pass(&self) -> PassLayout {
        let depth_stencil = Some(Attachment { format: self.small_depth_format, load: Load::Transient });
        PassLayout { depth_stencil, ..PassLayout::cleared(SMALL_COLOR_FORMAT) }
    }
}
