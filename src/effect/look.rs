//! How particles are drawn.

use glam::Vec3;

use super::feature::Feature;
use super::keys::limits::{HALF, NOT_NEGATIVE, POSITIVE_HALF, SHARE};
use super::keys::{Unit, keys};
use super::{Dissolve, Flicker, Flipbook, Key, Mesh, MotionVectors, Range, Ribbon, SixWay, Sprite};
use crate::choice::choices;

keys! {
    /// How a kind is drawn. Colours are linear, not premultiplied, and may exceed 1.
    pub struct Look {
        /// How it combines with what is behind it.
        #[key(packed = false)]
        pub blend: Blend = Blend::Additive,
        /// Whether it is always drawn at full resolution, over the kinds that are not sharp.
        #[key(packed = false)]
        pub sharp: bool = false,
        /// The distance over which it fades as it nears the scene. 0 is a hard edge.
        #[key(unit = Unit::Metres, limits = POSITIVE_HALF, slider = 0.0..=5.0, salt = 29)]
        pub softness: Range = 0.0.into(),
        /// Its width. It multiplies the size of a mesh.
        #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=20.0, salt = 23)]
        pub size: Range = 1.0.into(),
        /// Its height over its width. It multiplies a mesh along its Y.
        #[key(limits = NOT_NEGATIVE, slider = 0.0..=20.0, salt = 24)]
        pub aspect: Range = 1.0.into(),
        /// A curve over its life that multiplies its size.
        #[key(limits = NOT_NEGATIVE, feature = Feature::SizeCurve)]
        pub size_over_life: Vec<Key<f32>> = Vec::new(),
        /// Linear red, green, blue and opacity. Values that are drawn below 0 count as 0.
        #[key(unit = Unit::Color, limits = HALF, salt = 25)]
        pub color: [Range; 4] = Range::each([1.0; 4]),
        /// A gradient over its life that multiplies its colour.
        #[key(limits = POSITIVE_HALF, feature = Feature::ColorCurve)]
        pub color_over_life: Vec<Key<[f32; 4]>> = Vec::new(),
        /// Which way it is turned.
        pub facing: Facing = Facing::Screen,
        /// The axis of `facing`, which turns with the instance. A ribbon with `facing = "axis"` spreads along it.
        #[key(unit = Unit::Direction)]
        #[only_if(
            |look| matches!(look.true_facing(), Facing::Axis | Facing::Fixed | Facing::Emitter),
            "works only with facing = \"axis\", \"fixed\" or \"emitter\""
        )]
        pub axis: Vec3 = Vec3::Y,
        /// The travel that is added to a streak's length. Its ends are those of its path, so seen head-on it is square. It is square
        /// at rest too, unless it has a `landing`.
        #[key(unit = Unit::Seconds, limits = NOT_NEGATIVE, slider = 0.0..=0.5, salt = 31)]
        #[only_if(|look| look.facing == Facing::Velocity, "works only with facing = \"velocity\"")]
        pub stretch: Range = 0.0.into(),
        /// Its angle at birth, counter-clockwise. A mesh turns round its Y.
        #[key(unit = Unit::Degrees, slider = -360.0..=360.0, salt = 32, feature = Feature::Rotation)]
        pub rotation: Range = 0.0.into(),
        /// How fast the angle of `rotation` grows.
        #[key(unit = Unit::DegreesPerSecond, slider = -360.0..=360.0, salt = 33, feature = Feature::Rotation)]
        pub spin: Range = 0.0.into(),
        /// A list of pictures, of which each particle takes one at random. With none, it is a plain quad.
        #[key(feature = Feature::Sprites)]
        pub sprites: Vec<Sprite> = Vec::new(),
        /// Treats each sprite as a sheet of frames, in reading order; or says how a sequence of files is played.
        #[only_if(Look::has_pictures, "needs `sprites`")]
        pub flipbook: Option<Flipbook> = None,
        /// Random changes of colour over time.
        #[key(feature = Feature::Flicker)]
        pub flicker: Option<Flicker> = None,
        /// It is hidden when it is nearer to the camera than the first distance, and whole beyond the second.
        #[key(unit = Unit::Metres, limits = NOT_NEGATIVE, slider = 0.0..=10.0, feature = Feature::NearFade)]
        pub near_fade: [f32; 2] = [0.0; 2],
        /// How much the host's light shades it: a quad as a ball, a ribbon as a tube, and a mesh by its normals.
        #[key(unit = Unit::Share, limits = SHARE, salt = 41)]
        pub lit: Range = 0.0.into(),
        /// Draws a mesh in place of a quad. It is one name or a list, of which each particle takes one at random.
        #[serde(serialize_with = "super::mesh::one_or_many")]
        pub meshes as "mesh": Vec<Mesh> = Vec::new(),
        /// Multiplies a mesh's size along each of its axes.
        #[key(limits = NOT_NEGATIVE, slider = 0.0..=4.0, salt = 65)]
        #[only_if(|look| !look.meshes.is_empty(), "works only with a `mesh`: use `aspect`")]
        pub scale: [Range; 3] = Range::each([1.0; 3]),
        /// Whether the backs of a mesh's triangles are drawn too, before their fronts.
        #[only_if(|look| !look.meshes.is_empty(), "works only with a `mesh`: all else has two sides")]
        pub two_sided: bool = false,
        /// Joins the particles into bands, in place of drawing quads.
        #[key(feature = Feature::Ribbons)]
        #[only_if(|look| look.meshes.is_empty(), "cannot go with a `mesh`: give each a kind of its own")]
        pub ribbon: Option<Ribbon> = None,
        /// The point of the quad or the mesh that sits on the particle, from its middle and in its own sizes. `[0, -0.5, 0]` is the
        /// bottom edge, so that a tracer starts at the muzzle.
        #[key(limits = -1e3..=1e3, feature = Feature::Pivot)]
        pub pivot: Vec3 = Vec3::ZERO,
        /// How fast it turns round a random axis.
        #[key(unit = Unit::DegreesPerSecond, slider = -720.0..=720.0, salt = 63, feature = Feature::Tumble)]
        pub tumble: Range = 0.0.into(),
        /// A curve over its life that multiplies `spin` and `tumble`.
        #[key(limits = -1e3..=1e3, feature = Feature::SpinCurve)]
        pub spin_over_life: Vec<Key<f32>> = Vec::new(),
        /// A curve over its life that multiplies its width alone.
        #[key(limits = NOT_NEGATIVE, feature = Feature::SideCurves)]
        pub width_over_life: Vec<Key<f32>> = Vec::new(),
        /// A curve over its life that multiplies its height alone.
        #[key(limits = NOT_NEGATIVE, feature = Feature::SideCurves)]
        pub height_over_life: Vec<Key<f32>> = Vec::new(),
        /// A gradient. Each particle's colour is multiplied by one from a random place along it.
        #[key(limits = POSITIVE_HALF, feature = Feature::Palette)]
        pub palette: Vec<Key<[f32; 4]>> = Vec::new(),
        /// The speeds at which `size_by_speed` and `color_by_speed` start and end.
        #[key(unit = Unit::MetresPerSecond, limits = NOT_NEGATIVE, slider = 0.0..=100.0)]
        pub speed_range: [f32; 2] = [0.0, 10.0],
        /// A curve over `speed_range` that multiplies its size.
        #[key(limits = NOT_NEGATIVE, feature = Feature::BySpeed)]
        pub size_by_speed: Vec<Key<f32>> = Vec::new(),
        /// A gradient over `speed_range` that multiplies its colour.
        #[key(limits = POSITIVE_HALF, feature = Feature::BySpeed)]
        pub color_by_speed: Vec<Key<[f32; 4]>> = Vec::new(),
        /// The chances that it is mirrored left to right, and top to bottom.
        #[key(unit = Unit::Share, limits = SHARE, feature = Feature::Mirror)]
        pub mirror: [f32; 2] = [0.0; 2],
        /// Eats the sprite away, from where it is faintest.
        #[key(feature = Feature::Dissolve)]
        #[only_if(Look::has_pictures, "needs `sprites`")]
        pub dissolve: Option<Dissolve> = None,
        /// Whether the sprite's pixels show as squares, unfiltered.
        #[key(packed = false)]
        #[only_if(|look| !look.sprites.is_empty(), "needs `sprites`")]
        pub pixelated: bool = false,
        /// It is sorted as if it were this much nearer to the camera.
        #[key(unit = Unit::Metres, limits = HALF, slider = -5.0..=5.0)]
        pub sort_bias: f32 = 0.0,
        /// The time after its birth in which its opacity rises from 0.
        #[key(unit = Unit::Seconds, limits = 0.0..=3600.0, slider = 0.0..=5.0, feature = Feature::Fades)]
        pub fade_in: f32 = 0.0,
        /// The time before its death in which its opacity falls to 0. An immortal outlives its instance's end by this long.
        #[key(unit = Unit::Seconds, limits = 0.0..=3600.0, slider = 0.0..=5.0, feature = Feature::Fades)]
        pub fade_out: f32 = 0.0,
        /// Two maps that shade a `lit` kind by how its smoke looks from six sides.
        #[only_if(|look| look.normal_map.is_none(), "cannot go with a `normal_map`")]
        pub six_way: Option<SixWay> = None,
        /// A map that shades a `lit` kind, or says which way `blend = "distort"` shifts. Red is to the right, and green is up.
        pub normal_map: Option<Sprite> = None,
        /// A map that lets the frames of its flipbook flow into each other.
        pub motion_vectors: Option<MotionVectors> = None,
        /// The most by which `blend = "distort"` shifts the scene, as a length at its own distance. It shifts along its normal, and
        /// by its opacity.
        #[key(unit = Unit::Metres, limits = POSITIVE_HALF, slider = 0.0..=1.0, salt = 126)]
        #[only_if(|look| look.blend == Blend::Distort, "works only with blend = \"distort\"")]
        pub distortion: Range = 0.1.into(),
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

    /// Whether its entries in a list have the rows of `glsl/draw/material/maps.glsl`.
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

    /// The columns and the rows into which each of its pictures is cut.
    pub(crate) fn frame_grid(&self) -> [u32; 2] {
        self.true_flipbook().map_or([1, 1], |book| [book.columns, book.rows])
    }

    pub(crate) fn has_float_sprite(&self) -> bool {
        self.pictures().any(|sprite| sprite.image().is_ok_and(|image| image.is_float()))
    }

    /// Whether any of its sprites or maps is from a block-compressed file.
    pub(crate) fn has_block_sprite(&self) -> bool {
        self.pictures().any(|sprite| sprite.image().is_ok_and(|image| image.is_from_blocks()))
    }

    /// Whether it is a ribbon that must know how long it is.
    pub(crate) fn needs_length(&self) -> bool {
        let has_curves = |ribbon: &Ribbon| !ribbon.width.is_empty() || !ribbon.color.is_empty();
        self.ribbon.as_ref().is_some_and(|ribbon| has_curves(ribbon) || self.has_pictures())
    }
}

choices! {
    /// How a particle combines with what is behind it.
    pub enum Blend {
        /// Adds light, and needs no order.
        Additive,
        /// Covers by its opacity, and is sorted. A file may call it `"alpha"` too.
        #[serde(alias = "alpha")]
        Blended,
        /// Solid where its opacity is at least a half, and writes depth.
        Opaque,
        /// Tints what is behind it by its colour, as far as it is opaque. It needs no order.
        Multiply,
        /// Shifts what is behind it, as hot air does. It shows only in a target that is made for heat haze.
        ///
        /// See [`with_heat_haze`](crate::TargetDesc::with_heat_haze).
        Distort,
    }
}

choices! {
    /// Which way a particle's quad faces. A mesh points its +Y along the axis or the velocity.
    pub enum Facing {
        /// Parallel to the screen.
        Screen,
        /// Toward the camera's position.
        Camera,
        /// Upright along `axis`, turning about it toward the camera.
        Axis,
        /// Its top points along the velocity: a streak.
        Velocity,
        /// Its normal is `axis`.
        Fixed,
        /// Toward the camera's position, with the world's up however the camera rolls.
        Upright,
        /// Any way, for good.
        Random,
        /// Its top points along the velocity that it was born with.
        Launch,
        /// As `"fixed"`, but it stays as the instance was turned at its birth. A child of a hit takes the surface as +Y.
        Emitter,
    }
}
