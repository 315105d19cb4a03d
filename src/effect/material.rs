//! The pictures that are tiled and layered on a particle, and the gradients that colour its pixels.

use glam::Vec4;

use super::curve::value_at;
use super::keys::limits::FACTOR;
use super::keys::{Unit, keys};
use super::source::{Source, Sourced};
use super::{Key, Range, Sprite};
use crate::asset::Image;
use crate::choice::choices;

keys! {
    /// How a picture lies on its particle. Each pair is across the picture, and then down it.
    pub struct Tiling {
        /// How often the picture fits on the particle.
        #[key(unit = Unit::Pictures, limits = -1e3..=1e3, slider = 0.0..=10.0)]
        pub repeat: [f32; 2] = [1.0; 2],
        /// How far it is moved to the right and down at birth. `[[0, 1], [0, 1]]` starts it anywhere.
        #[key(unit = Unit::Pictures, limits = -1e3..=1e3, slider = -1.0..=1.0)]
        pub offset: [Range; 2] = Range::each([0.0; 2]),
        /// How fast it moves to the right and down.
        #[key(unit = Unit::PicturesPerSecond, limits = -1e3..=1e3, slider = -5.0..=5.0)]
        pub scroll: [Range; 2] = Range::each([0.0; 2]),
        /// A curve over the particle's life that multiplies `scroll`.
        #[key(limits = FACTOR)]
        pub scroll_over_life: Vec<Key<f32>> = Vec::new(),
        /// Whether the picture starts over beyond its edges. If not, the pixels of its edges go on.
        #[key(packed = false)]
        pub wrap: bool = true,
    }
}

impl Tiling {
    /// Whether it moves or resizes the picture along an axis.
    pub(crate) fn changes(&self, axis: usize) -> bool {
        self.repeat[axis] != 1.0 || !self.offset[axis].is_zero() || !self.scroll[axis].is_zero()
    }
}

keys! {
    /// A further picture on a particle, which changes how its sprite shows.
    pub struct Layer {
        /// The picture. It is read as data, and is not cut by a flipbook. Its value is its red times its opacity.
        pub sprite: Sprite,
        /// What it does.
        #[key(packed = false)]
        pub role: Role = Role::Mask,
        /// How much a mask or an erosion counts, from 0 to 1. For a warp, it is the furthest shift, as a share of the particle.
        #[key(limits = 0.0..=1.0, packed = false)]
        pub strength: f32 = 1.0,
        /// How it lies on the particle.
        pub tiling: Tiling = Tiling::default(),
    }
}

impl Layer {
    /// A layer at full strength that covers the particle once, and stands still.
    pub fn new(sprite: Sprite, role: Role) -> Self {
        Self { sprite, role, strength: 1.0, tiling: Tiling::default() }
    }

    /// Its picture, as the atlas holds it.
    pub(crate) fn picture(&self) -> Sprite {
        self.sprite.clone().with_data(true)
    }
}

choices! {
    /// What a [`Layer`] does.
    pub enum Role {
        /// Its value multiplies the sprite's opacity.
        Mask,
        /// The kind's `dissolve` goes by its value, in place of the opacity.
        Erosion,
        /// Its red shifts the sprite and the other layers to the right, and its green shifts them up. A half is no shift.
        Warp,
    }
}

/// A kind's gradients by pixel, as the rows of one picture.
pub struct GradientSheet {
    pub picture: Sprite,
    /// Each row is divided by its greatest colour and opacity, so that it fits in bytes. This is the premultiplied product of those.
    pub scale: Vec4,
}

impl GradientSheet {
    /// The texels along a gradient, and the rows, which are as few as an atlas allows.
    const SIZE: [u32; 2] = [256, 4];

    /// `None` if all the gradients are empty.
    pub(super) fn of(gradients: [&[Key<[f32; 4]>]; 3]) -> Option<Self> {
        if gradients.iter().all(|keys| keys.is_empty()) {
            return None;
        }
        let peaks: [Vec4; 3] = gradients
            .map(|keys| keys.iter().map(|key| Vec4::from(key.value)).reduce(Vec4::max).unwrap_or(Vec4::ONE));
        let texel = |[x, y]: [u32; 2]| {
            let row: usize = (y as usize).min(gradients.len() - 1);
            value_at(gradients[row], x as f32 / (Self::SIZE[0] - 1) as f32, Vec4::from)
                / peaks[row].max(Vec4::splat(1e-20))
        };
        let product: Vec4 = peaks.into_iter().product();
        Some(Self {
            picture: Sprite::plain(Sourced::new(Source::Memory, Image::painted(Self::SIZE, texel))),
            scale: product.with_w(1.0) * product.w,
        })
    }
}
