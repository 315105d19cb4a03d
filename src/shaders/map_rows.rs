//! A kind's maps as rows of a table, which `glsl/draw/gather_maps.glsl` reads.

use glam::{UVec4, Vec3, Vec4};

use super::constants::{
    MAP_FIRST_PREMULTIPLIED, MAP_IS_SPRITE, MAP_MOTION, MAP_NORMAL, MAP_SECOND_PREMULTIPLIED, MAP_SIX_WAY,
};
use super::kind_rows::range;
use crate::effect::{Alpha, Channel, Look, Sprite};

/// For a channel that neither map has.
const ABSENT: u32 = 8;

/// `cell` gives a map's first cell and that cell's level.
pub fn map_rows(look: &Look, cell: impl Fn(&Sprite) -> [u32; 2]) -> Option<[Vec4; 5]> {
    use Channel::{Back, Bottom, Emission, Front, Left, Opacity, Right, Top};
    let mut light_maps = look.light_maps().map(&cell);
    let [first, second] = [light_maps.next(), light_maps.next()].map(Option::unwrap_or_default);
    let (motion, scale) =
        look.motion_vectors.as_ref().map(|vectors| (cell(&vectors.map), vectors.scale)).unwrap_or_default();
    let place = |wanted| look.six_way.as_ref()?.channels.iter().position(|&each| each == wanted);
    let channels = [Right, Top, Front, Left, Bottom, Back, Opacity, Emission].into_iter().rev();
    let channels =
        channels.fold(0, |word, channel| word << 4 | place(channel).map_or(ABSENT, |place| place as u32));
    let is_premultiplied = |index: usize| {
        look.light_maps().nth(index).is_some_and(|map| map.alpha() == Some(Alpha::Premultiplied))
    };
    let flags = [
        (MAP_FIRST_PREMULTIPLIED, is_premultiplied(0)),
        (MAP_SECOND_PREMULTIPLIED, is_premultiplied(1)),
        (MAP_SIX_WAY, look.six_way.is_some()),
        (MAP_NORMAL, look.normal_map.is_some()),
        (MAP_MOTION, look.motion_vectors.is_some()),
        (MAP_IS_SPRITE, look.sprites.is_empty() && look.has_pictures()),
    ];
    let flags = flags.into_iter().map(|(flag, is_set)| flag * u32::from(is_set)).sum();
    look.has_maps().then(|| {
        [
            UVec4::new(first[0], first[1], second[0], second[1]).as_vec4(),
            Vec4::new(motion[0] as f32, motion[1] as f32, scale[0], scale[1]),
            // In halves, which floats hold exactly.
            UVec4::new(channels & 0xffff, channels >> 16, flags, 0).as_vec4(),
            look.six_way.as_ref().map_or(Vec3::ZERO, |six_way| six_way.emission.into()).extend(1.0),
            range(look.distortion),
        ]
    })
}
