//! How particles are drawn.

use glam::Vec3;

use super::feature::Feature;
use super::keys::limits::{HALF, MAX_LAYERS, NOT_NEGATIVE, POSITIVE_HALF, SHARE};
use super::keys::{Unit, keys};
use super::material::GradientSheet;
use super::{
    Band, Bounds, Decal, Dissolve, Flicker, Flipbook, Key, Layer, Mesh, MotionVectors, Range, Ribbon, SixWay,
    Sprite, Tiling,
};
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
        /// Draws a ring, a cylinder, a cone or an arc as its mesh.
        #[key(packed = false)]
        #[only_if(|look| look.meshes.is_empty(), "cannot go with a `mesh`: give each a kind of its own")]
        pub band: Option<Band> = None,
        /// Multiplies a mesh's size along each of its axes.
        #[key(limits = NOT_NEGATIVE, slider = 0.0..=4.0, salt = 65)]
        #[only_if(Look::has_mesh, "works only with a `mesh`: use `aspect`")]
        pub scale: [Range; 3] = Range::each([1.0; 3]),
        /// Whether the backs of a mesh's triangles are drawn too, before their fronts.
        #[only_if(|look| !look.meshes.is_empty(), "works only with a `mesh`: all else has two sides")]
        pub two_sided: bool = false,
        /// Joins the particles into bands, in place of drawing quads.
        #[key(feature = Feature::Ribbons)]
        #[only_if(|look| !look.has_mesh(), "cannot go with a `mesh`: give each a kind of its own")]
        pub ribbon: Option<Ribbon> = None,
        /// Projects its sprite onto the scene, in place of drawing a quad.
        #[only_if(|look| !look.has_mesh() && look.ribbon.is_none(), "cannot go with a `mesh`, a `band` or a `ribbon`")]
        pub decal: Option<Decal> = None,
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
        /// Tiles, scrolls and offsets its sprite and its maps.
        #[key(packed = false)]
        #[only_if(Look::has_pictures, "needs `sprites`")]
        pub tiling: Option<Tiling> = None,
        /// A list of up to three further pictures, which mask, erode or warp the sprite.
        #[key(longest = MAX_LAYERS)]
        pub layers: Vec<Layer> = Vec::new(),
        /// Eats the sprite away, from where it is faintest or from where a layer of erosion is darkest.
        #[key(feature = Feature::Dissolve)]
        #[only_if(|look| look.has_pictures() || !look.layers.is_empty(), "needs `sprites`")]
        pub dissolve: Option<Dissolve> = None,
        /// A gradient over a pixel's opacity after its masks and its dissolve. It multiplies the colour, and replaces that opacity.
        #[key(limits = POSITIVE_HALF, packed = false)]
        pub ramp: Vec<Key<[f32; 4]>> = Vec::new(),
        /// A gradient that multiplies a pixel's colour. It runs over the cosine from edge-on (0) to facing the camera (1).
        #[key(limits = POSITIVE_HALF, packed = false)]
        pub color_by_angle: Vec<Key<[f32; 4]>> = Vec::new(),
        /// A gradient that multiplies a pixel's colour. It runs from where the pixel touches the scene (0) to where the scene is
        /// `depth_range` behind it (1).
        #[key(limits = POSITIVE_HALF, packed = false)]
        #[only_if(|look| look.blend != Blend::Opaque && look.decal.is_none(), "cannot be used by an opaque kind or a decal")]
        pub color_by_depth: Vec<Key<[f32; 4]>> = Vec::new(),
        /// The distance from the scene at which `color_by_depth` ends.
        #[key(unit = Unit::Metres, limits = 1e-3..=6e4, slider = 0.01..=5.0)]
        #[only_if(|look| !look.color_by_depth.is_empty(), "needs `color_by_depth`")]
        pub depth_range: f32 = 0.5,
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
    /// A mesh or a decal that stayed parallel to the screen would turn with the camera, which nobody expects of the default.
    pub(crate) fn true_facing(&self) -> Facing {
        let is_in_world: bool = self.has_mesh() || self.decal.is_some();
        if self.facing == Facing::Screen && is_in_world { Facing::Emitter } else { self.facing }
    }

    pub(crate) fn has_mesh(&self) -> bool {
        !self.meshes.is_empty() || self.band.is_some()
    }

    /// Its meshes, or the one that its `band` describes.
    pub(crate) fn true_meshes(&self) -> Vec<Mesh> {
        self.meshes.iter().cloned().chain(self.band.iter().map(Band::mesh)).collect()
    }

    /// A box round all of those, if it has any.
    pub(crate) fn mesh_bounds(&self) -> Option<Bounds> {
        self.meshes.iter().map(Mesh::bounds).chain(self.band.iter().map(Band::bounds)).reduce(Bounds::union)
    }

    pub(crate) fn shows_backs(&self) -> bool {
        self.two_sided || self.band.is_some()
    }

    /// Whether its entries in a list have the rows of `glsl/draw/material/layers.glsl`.
    pub(crate) fn is_layered(&self) -> bool {
        self.tiling.is_some()
            || !self.layers.is_empty()
            || self.gradients().iter().any(|keys| !keys.is_empty())
    }

    /// The tilings of its sprite and of its layers.
    pub(crate) fn tilings(&self) -> impl Iterator<Item = &Tiling> {
        self.tiling.iter().chain(self.layers.iter().map(|layer| &layer.tiling))
    }

    /// Whether a curve over its life changes how fast it turns or scrolls.
    pub(crate) fn has_curves_of_rates(&self) -> bool {
        !self.spin_over_life.is_empty() || self.tilings().any(|tiling| !tiling.scroll_over_life.is_empty())
    }

    /// The gradients that are looked up for each pixel, in the order of the `GRADIENT_` constants.
    pub(crate) fn gradients(&self) -> [&[Key<[f32; 4]>]; 3] {
        [&self.ramp, &self.color_by_angle, &self.color_by_depth]
    }

    pub(crate) fn gradient_sheet(&self) -> Option<GradientSheet> {
        GradientSheet::of(self.gradients())
    }

    /// The pictures of its layers and its gradients, which no flipbook cuts.
    pub(crate) fn whole_pictures(&self) -> impl Iterator<Item = Sprite> {
        self.layers.iter().map(Layer::picture).chain(self.gradient_sheet().map(|sheet| sheet.picture))
    }

    /// Its sprites, its maps and the pictures of its layers.
    pub(crate) fn named_pictures(&self) -> impl Iterator<Item = &Sprite> {
        self.pictures().chain(self.layers.iter().map(|layer| &layer.sprite))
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

    /// Those that [`named_pictures`](Self::named_pictures) gives, each with the keys that lead to it.
    pub(super) fn named_pictures_mut(&mut self) -> Vec<(String, &mut Sprite)> {
        let sprites = self.sprites.iter_mut().map(|sprite| ("sprites".into(), sprite));
        let six_way =
            self.six_way.iter_mut().flat_map(|it| &mut it.maps).map(|map| ("six_way.maps".into(), map));
        let normal = self.normal_map.iter_mut().map(|map| ("normal_map".into(), map));
        let motion = self.motion_vectors.iter_mut().map(|it| ("motion_vectors.map".into(), &mut it.map));
        let layers = (0..)
            .zip(&mut self.layers)
            .map(|(index, layer)| (format!("layers.{index}.sprite"), &mut layer.sprite));
        sprites.chain(six_way).chain(normal).chain(motion).chain(layers).collect()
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
        self.named_pictures().any(|sprite| sprite.image().is_ok_and(|image| image.is_float()))
    }

    /// Whether any of its sprites or maps is from a block-compressed file.
    pub(crate) fn has_block_sprite(&self) -> bool {
        self.named_pictures().any(|sprite| sprite.image().is_ok_and(|image| image.is_from_blocks()))
    }

    /// Whether it is a ribbon that must know how long it is.
    pub(crate) fn needs_length(&self) -> bool {
        let has_curves = |ribbon: &Ribbon| !ribbon.width.is_empty() || !ribbon.color.is_empty();
        self.ribbon
            .as_ref()
            .is_some_and(|ribbon| has_curves(ribbon) || self.named_pictures().next().is_some())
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
