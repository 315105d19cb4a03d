//! How particles are drawn.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::curve::gradient;
use super::range::{Range, array, vector};
use super::{Key, Mesh, MotionVectors, Ribbon, SixWay, Sprite, mesh};

/// How a kind is drawn. Colours are linear, not premultiplied, and may exceed 1.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Look {
    /// How it combines with what is behind it.
    pub blend: Blend,
    /// Always draws it at full resolution, over the kinds that are not sharp.
    pub sharp: bool,
    /// The distance over which it fades as it nears the scene. 0 is a hard edge.
    pub softness: Range,
    /// Its width.
    pub size: Range,
    /// Its height over its width.
    pub aspect: Range,
    /// Multiplies the size over its life.
    pub size_over_life: Vec<Key<f32>>,
    /// Red, green, blue and opacity. Values drawn below 0 count as 0.
    #[serde(deserialize_with = "array")]
    pub color: [Range; 4],
    /// Multiplies the colour over its life.
    #[serde(deserialize_with = "gradient")]
    pub color_over_life: Vec<Key<[f32; 4]>>,
    /// Which way the quad faces.
    pub facing: Facing,
    /// The quad's up for [`Facing::Axis`], and its normal for [`Facing::Fixed`] and [`Facing::Emitter`].
    /// A ribbon with `Axis` spreads along it. It turns with the instance.
    #[serde(deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub axis: Vec3,
    /// For [`Facing::Velocity`], the seconds of travel added to the height.
    pub stretch: Range,
    /// Degrees counter-clockwise at birth.
    pub rotation: Range,
    /// Degrees a second.
    pub spin: Range,
    /// Each particle takes one of these at random. With none, it is a plain quad.
    pub sprites: Vec<Sprite>,
    /// Treats each sprite as a sheet of frames; or says how a sequence of files is played.
    pub flipbook: Option<Flipbook>,
    /// Random changes of colour.
    pub flicker: Option<Flicker>,
    /// It is invisible nearer to the camera than the first distance, and whole beyond the second.
    #[serde(deserialize_with = "array")]
    pub near_fade: [f32; 2],
    /// How much the host's [`Light`](crate::Light) shades it, as if it were a ball: 0 to 1.
    pub lit: Range,
    /// Draws each particle as one of these, taken at random. In a file it is `mesh`: one name, or a list.
    #[serde(rename = "mesh", with = "mesh::one_or_many")]
    #[cfg_attr(test, schemars(with = "super::Mesh"))]
    pub meshes: Vec<Mesh>,
    /// Multiplies a mesh's size along each of its axes.
    #[serde(deserialize_with = "array")]
    pub scale: [Range; 3],
    /// Whether the backs of a mesh's triangles are drawn too.
    pub two_sided: bool,
    /// Joins the particles into bands.
    pub ribbon: Option<Ribbon>,
    /// The point of the quad or the mesh that sits on the particle, from its middle and in its own sizes.
    #[serde(deserialize_with = "vector")]
    #[cfg_attr(test, schemars(with = "[f32; 3]"))]
    pub pivot: Vec3,
    /// Degrees a second about a random axis.
    pub tumble: Range,
    /// Multiplies `spin` and `tumble` over its life.
    pub spin_over_life: Vec<Key<f32>>,
    /// Multiplies the width alone over its life.
    pub width_over_life: Vec<Key<f32>>,
    /// Multiplies the height alone over its life.
    pub height_over_life: Vec<Key<f32>>,
    /// Each particle's colour is multiplied by one from a random place along this gradient.
    #[serde(deserialize_with = "gradient")]
    pub palette: Vec<Key<[f32; 4]>>,
    /// The speeds at which the curves by speed start and end.
    #[serde(deserialize_with = "array")]
    pub speed_range: [f32; 2],
    /// Multiplies the size by its speed.
    pub size_by_speed: Vec<Key<f32>>,
    /// Multiplies the colour by its speed.
    #[serde(deserialize_with = "gradient")]
    pub color_by_speed: Vec<Key<[f32; 4]>>,
    /// The chances that it is mirrored left to right, and top to bottom.
    #[serde(deserialize_with = "array")]
    pub mirror: [f32; 2],
    /// Eats the sprite away, from where it is faintest.
    pub dissolve: Option<Dissolve>,
    /// Whether the sprite's pixels show as squares, unfiltered.
    pub pixelated: bool,
    /// It is sorted as if it were this much nearer to the camera.
    pub sort_bias: f32,
    /// Seconds after its birth in which its opacity rises from 0.
    pub fade_in: f32,
    /// Seconds before its death in which its opacity falls to 0. An immortal outlives its instance's end by them.
    pub fade_out: f32,
    /// Shades a [`lit`](Self::lit) kind by how its smoke looks from six sides.
    pub six_way: Option<SixWay>,
    /// Shades a `lit` kind, or says which way a [`Blend::Distort`] shifts. Red is to the right, and green up.
    pub normal_map: Option<Sprite>,
    /// For its flipbook.
    pub motion_vectors: Option<MotionVectors>,
    /// For [`Blend::Distort`], the most by which it shifts the scene, as a length at its own distance.
    pub distortion: Range,
}

impl Default for Look {
    fn default() -> Self {
        Self {
            blend: Blend::Additive,
            sharp: false,
            softness: 0.0.into(),
            size: 1.0.into(),
            aspect: 1.0.into(),
            size_over_life: Vec::new(),
            color: Range::each([1.0; 4]),
            color_over_life: Vec::new(),
            facing: Facing::Screen,
            axis: Vec3::Y,
            stretch: 0.0.into(),
            rotation: 0.0.into(),
            spin: 0.0.into(),
            sprites: Vec::new(),
            flipbook: None,
            flicker: None,
            near_fade: [0.0; 2],
            lit: 0.0.into(),
            meshes: Vec::new(),
            scale: Range::each([1.0; 3]),
            two_sided: false,
            ribbon: None,
            pivot: Vec3::ZERO,
            tumble: 0.0.into(),
            spin_over_life: Vec::new(),
            width_over_life: Vec::new(),
            height_over_life: Vec::new(),
            palette: Vec::new(),
            speed_range: [0.0, 10.0],
            size_by_speed: Vec::new(),
            color_by_speed: Vec::new(),
            mirror: [0.0; 2],
            dissolve: None,
            pixelated: false,
            sort_bias: 0.0,
            fade_in: 0.0,
            fade_out: 0.0,
            six_way: None,
            normal_map: None,
            motion_vectors: None,
            distortion: 0.1.into(),
        }
    }
}

impl Look {
    /// A mesh that stayed parallel to the screen would turn with the camera, which nobody expects of the default.
    pub(crate) fn true_facing(&self) -> Facing {
        if self.facing == Facing::Screen && !self.meshes.is_empty() { Facing::Emitter } else { self.facing }
    }

    /// Those that say how it is lit: the two of `six_way`, or its normal map.
    pub(crate) fn light_maps(&self) -> impl Iterator<Item = &Sprite> {
        self.six_way.iter().flat_map(|six_way| &six_way.maps).chain(&self.normal_map)
    }

    /// Its sprites and all its maps.
    pub(crate) fn pictures(&self) -> impl Iterator<Item = &Sprite> {
        self.sprites
            .iter()
            .chain(self.light_maps())
            .chain(self.motion_vectors.iter().map(|vectors| &vectors.map))
    }

    pub(super) fn pictures_mut(&mut self) -> impl Iterator<Item = &mut Sprite> {
        let light_maps =
            self.six_way.iter_mut().flat_map(|six_way| &mut six_way.maps).chain(&mut self.normal_map);
        self.sprites
            .iter_mut()
            .chain(light_maps)
            .chain(self.motion_vectors.iter_mut().map(|vectors| &mut vectors.map))
    }

    pub(crate) fn has_pictures(&self) -> bool {
        self.pictures().next().is_some()
    }

    /// Whether its entries in a list have the rows of `glsl/draw/maps.glsl`.
    pub(crate) fn has_maps(&self) -> bool {
        self.pictures().count() > self.sprites.len() || self.blend == Blend::Distort
    }

    /// Its sprites. Without any, its first map stands in, or else a white one, for the draws that it shares.
    pub(crate) fn true_sprites(&self) -> Vec<Sprite> {
        if !self.sprites.is_empty() {
            return self.sprites.clone();
        }
        let map = self.light_maps().next().map(|map| map.clone().with_data(true));
        Vec::from_iter(map.or_else(|| Sprite::from_rgba8(1, 1, &[255; 4]).ok()))
    }

    /// The flipbook as it is played: without `random`, and with the frames of a sequence as its rows.
    pub(crate) fn true_flipbook(&self) -> Option<Flipbook> {
        let book = match self.pictures().next().and_then(Sprite::sequence_length) {
            Some(rows) => Flipbook { columns: 1, rows, ..self.flipbook.clone().unwrap_or_default() },
            None => self.flipbook.clone()?,
        };
        Some(book.spelt_out())
    }

    pub(crate) fn has_float_sprite(&self) -> bool {
        self.pictures().any(|sprite| sprite.image().is_ok_and(|image| image.is_float()))
    }

    /// Whether it is a ribbon that must know how long it is.
    pub(crate) fn needs_length(&self) -> bool {
        let has_curves = |ribbon: &Ribbon| !ribbon.width.is_empty() || !ribbon.color.is_empty();
        self.ribbon.as_ref().is_some_and(|ribbon| has_curves(ribbon) || self.has_pictures())
    }
}

/// How a particle combines with what is behind it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Blend {
    /// Adds light, and needs no order.
    Additive,
    /// Covers by its opacity, and is sorted.
    #[serde(alias = "alpha")]
    Blended,
    /// Solid where its opacity is at least a half, and writes depth.
    Opaque,
    /// Tints what is behind it by its colour, as far as it is opaque. It needs no order.
    Multiply,
    /// Shifts what is behind it, as hot air does. It shows only [in a target that is made for that](crate::TargetDesc::with_heat_haze).
    Distort,
}

/// Which way a particle's quad faces. A mesh points its +Y along the axis or the velocity.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Facing {
    /// Parallel to the screen.
    Screen,
    /// Toward the camera's position.
    Camera,
    /// Upright along [`Look::axis`], turning about it toward the camera.
    Axis,
    /// Its top points along the velocity: a streak.
    Velocity,
    /// Its normal is [`Look::axis`].
    Fixed,
    /// Toward the camera's position, with the world's up however the camera rolls.
    Upright,
    /// Any way, for good.
    Random,
    /// Its top points along the velocity that it was born with.
    Launch,
    /// As `Fixed`, but it stays as the instance was turned at its birth. A child of a hit takes the surface as +Y.
    Emitter,
}

/// A sheet of frames, read left to right and then top to bottom.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Flipbook {
    /// Frames across.
    pub columns: u32,
    /// Frames down.
    pub rows: u32,
    /// Frames a second, looping. `None` plays once over the particle's life.
    pub fps: Option<Range>,
    /// The frame at birth.
    pub start: Range,
    /// Whether each frame fades into the next.
    pub crossfade: bool,
    /// Starts on a random frame in place of `start`, and keeps it unless there is an `fps`.
    pub random: bool,
}

impl Flipbook {
    /// Plays once over the particle's life, fading from frame to frame.
    pub fn new(columns: u32, rows: u32) -> Self {
        Self { columns, rows, fps: None, start: 0.0.into(), crossfade: true, random: false }
    }

    /// The same without `random`.
    fn spelt_out(&self) -> Self {
        if !self.random {
            return self.clone();
        }
        let (start, fps) =
            (Range::new(0.0, self.columns as f32 * self.rows as f32), self.fps.unwrap_or_default());
        Self { start, fps: Some(fps), crossfade: self.crossfade && !fps.is_zero(), random: false, ..*self }
    }
}

impl Default for Flipbook {
    fn default() -> Self {
        Self::new(1, 1)
    }
}

/// Random changes of colour over time.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Flicker {
    /// Changes a second.
    pub rate: Range,
    /// The most by which all channels dim or brighten together, as a share.
    pub brightness: Range,
    /// The most by which each channel does so on its own.
    pub color: Range,
}

impl Default for Flicker {
    fn default() -> Self {
        Self { rate: 20.0.into(), brightness: 0.5.into(), color: 0.0.into() }
    }
}

/// Hides the parts of a sprite whose opacity is below a threshold.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Dissolve {
    /// Over its life. At 0 the sprite is whole, and at 1 it is gone.
    pub threshold: Vec<Key<f32>>,
    /// The span of opacities over which the sprite fades out. 0 is a hard edge.
    pub edge: f32,
}

impl Default for Dissolve {
    fn default() -> Self {
        Self { threshold: vec![Key::new(0.0, 0.0), Key::new(1.0, 1.0)], edge: 0.1 }
    }
}
