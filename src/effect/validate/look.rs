//! The rules for `[kind.look]`.

use glam::Vec3;

use super::checks::{
    ANY, COLOR, Check, MAX_LIST, NOT_NEGATIVE, SHARE, all, curve, direction, factors, gradient, list, range,
    ranges, require, table, vector, within,
};
use crate::asset::MAX_FRAMES;
use crate::effect::{
    Blend, Channel, Dissolve, Facing, Flicker, Flipbook, Look, Range, Ribbon, SixWay, Sprite,
};

const MAX_SUBDIVISIONS: u32 = 16;
/// The most triangles of a mesh that is drawn for each particle. One invocation lists them all.
const MAX_TRIANGLES: usize = 16_384;

pub fn look(look: &Look) -> Check {
    all([
        range("softness", look.softness, 0.0..=6e4),
        range("size", look.size, NOT_NEGATIVE),
        range("aspect", look.aspect, NOT_NEGATIVE),
        ranges("color", &look.color, COLOR),
        curves(look),
        orientation(look),
        pictures(look),
        table("flicker", look.flicker.as_ref(), flicker),
        range("near_fade", Range::new(look.near_fade[0], look.near_fade[1]), NOT_NEGATIVE),
        range("lit", look.lit, SHARE),
        within("sort_bias", look.sort_bias, -6e4..=6e4),
        within("fade_in", look.fade_in, 0.0..=3600.0),
        within("fade_out", look.fade_out, 0.0..=3600.0),
        table("ribbon", look.ribbon.as_ref(), ribbon),
        require(
            "ribbon",
            look.ribbon.is_none() || look.meshes.is_empty(),
            "cannot go with a `mesh`: give each a kind of its own",
        ),
        maps(look),
        meshes(look),
    ])
}

fn orientation(look: &Look) -> Check {
    let has_axis = matches!(look.true_facing(), Facing::Axis | Facing::Fixed | Facing::Emitter);
    let suits_ribbon = matches!(look.facing, Facing::Screen | Facing::Camera | Facing::Axis | Facing::Launch);
    all([
        direction("axis", look.axis),
        require(
            "axis",
            has_axis || look.axis == Vec3::Y,
            "works only with facing = \"axis\", \"fixed\" or \"emitter\"",
        ),
        range("stretch", look.stretch, NOT_NEGATIVE),
        require(
            "stretch",
            look.facing == Facing::Velocity || look.stretch.is_zero(),
            "works only with facing = \"velocity\"",
        ),
        require(
            "facing",
            suits_ribbon || look.ribbon.is_none(),
            "must be \"camera\", \"axis\" or \"launch\" for a ribbon",
        ),
        range("rotation", look.rotation, ANY),
        range("spin", look.spin, ANY),
        range("tumble", look.tumble, ANY),
        vector("pivot", look.pivot, -1e3..=1e3),
        ranges("mirror", &Range::each(look.mirror), SHARE),
    ])
}

fn pictures(look: &Look) -> Check {
    let mut lengths = look.pictures().map(Sprite::sequence_length);
    let length = lengths.next().flatten();
    let needs_pictures = |key, is_set: bool| require(key, !is_set || look.has_pictures(), "needs `sprites`");
    all([
        list("sprites", &look.sprites, MAX_LIST, |_| Check::OK),
        require(
            "sprites",
            lengths.all(|other| other == length),
            "and maps must all be sequences of one length, or none of them",
        ),
        needs_pictures("flipbook", look.flipbook.is_some()),
        table("flipbook", look.flipbook.as_ref(), |book| flipbook(book, &Vec::from_iter(look.pictures()))),
        require("pixelated", !look.pixelated || !look.sprites.is_empty(), "needs `sprites`"),
        needs_pictures("dissolve", look.dissolve.is_some()),
        table("dissolve", look.dissolve.as_ref(), dissolve),
    ])
}

fn maps(look: &Look) -> Check {
    let is_unset = look.distortion == Look::default().distortion;
    let fades = || look.true_flipbook().is_some_and(|book| book.crossfade) && look.pictures().count() > 1;
    all([
        range("distortion", look.distortion, 0.0..=6e4),
        require(
            "distortion",
            is_unset || look.blend == Blend::Distort,
            "works only with blend = \"distort\"",
        ),
        require(
            "motion_vectors",
            look.motion_vectors.is_none() || fades(),
            "needs `sprites` or `six_way`, in a flipbook with `crossfade`",
        ),
        table("motion_vectors", look.motion_vectors.as_ref(), |vectors| {
            ranges("scale", &Range::each(vectors.scale), -1.0..=1.0)
        }),
        require(
            "six_way",
            look.six_way.is_none() || look.normal_map.is_none(),
            "cannot go with a `normal_map`",
        ),
        table("six_way", look.six_way.as_ref(), six_way),
    ])
}

fn six_way(six_way: &SixWay) -> Check {
    use Channel::{Back, Bottom, Emission, Front, Left, Opacity, Right, Top};
    let channel = |channel: Channel| {
        let count = six_way.channels.iter().filter(|&&each| each == channel).count();
        let is_right = count == 1 || (count == 0 && matches!(channel, Opacity | Emission));
        require(
            "channels",
            is_right,
            &format!("names \"{channel:?}\" {count} times, but must name it once").to_lowercase(),
        )
    };
    all([
        all([Right, Left, Top, Bottom, Back, Front, Opacity, Emission].map(channel)),
        ranges("emission", &Range::each(six_way.emission), 0.0..=6e4),
        gradient("emission_over_life", &six_way.emission_over_life),
    ])
}

fn curves(look: &Look) -> Check {
    all([
        factors("size_over_life", &look.size_over_life),
        factors("width_over_life", &look.width_over_life),
        factors("height_over_life", &look.height_over_life),
        factors("size_by_speed", &look.size_by_speed),
        curve("spin_over_life", &look.spin_over_life, |&factor| within("value", factor, -1e3..=1e3)),
        gradient("color_over_life", &look.color_over_life),
        gradient("color_by_speed", &look.color_by_speed),
        gradient("palette", &look.palette),
        range("speed_range", Range::new(look.speed_range[0], look.speed_range[1]), NOT_NEGATIVE),
    ])
}

fn meshes(look: &Look) -> Check {
    let triangles = look.meshes.iter().map(|mesh| mesh.triangles().len()).max();
    let too_fine =
        format!("has {} triangles, but the limit for a particle is {MAX_TRIANGLES}", triangles.unwrap_or(0));
    all([
        list("mesh", &look.meshes, MAX_LIST, |_| Check::OK),
        require("mesh", triangles <= Some(MAX_TRIANGLES), &too_fine),
        ranges("scale", &look.scale, NOT_NEGATIVE),
        require(
            "scale",
            triangles.is_some() || look.scale == Range::each([1.0; 3]),
            "works only with a `mesh`: use `aspect`",
        ),
        require(
            "two_sided",
            triangles.is_some() || !look.two_sided,
            "works only with a `mesh`: all else has two sides",
        ),
    ])
}

fn ribbon(ribbon: &Ribbon) -> Check {
    all([
        within("subdivisions", ribbon.subdivisions, 1..=MAX_SUBDIVISIONS),
        factors("width", &ribbon.width),
        gradient("color", &ribbon.color),
        within("tile", ribbon.tile.unwrap_or(1.0), 1e-3..=1e6),
        within("scroll", ribbon.scroll, -1e3..=1e3),
    ])
}

fn dissolve(dissolve: &Dissolve) -> Check {
    all([
        require("threshold", !dissolve.threshold.is_empty(), "needs at least one key"),
        curve("threshold", &dissolve.threshold, |&threshold| within("value", threshold, SHARE)),
        within("edge", dissolve.edge, SHARE),
    ])
}

fn flipbook(book: &Flipbook, sprites: &[&Sprite]) -> Check {
    let grid = within("columns", book.columns, 1..=MAX_FRAMES).and(within(
        "rows",
        book.rows,
        1..=MAX_FRAMES / book.columns.clamp(1, MAX_FRAMES),
    ));
    all([
        grid.and_then(|| frames(book, sprites)),
        all(book.fps.map(|fps| range("fps", fps, 0.0..=1e3))),
        require("start", !book.random || book.start.is_zero(), "does nothing with `random`"),
    ])
}

/// Checks a flipbook with a valid grid against its pictures.
fn frames(book: &Flipbook, sprites: &[&Sprite]) -> Check {
    let length = sprites.iter().find_map(|sprite| sprite.sequence_length());
    let is_sheet = (book.columns, book.rows) != (1, 1);
    // Until its files are read, a sequence may have any length.
    let unread =
        sprites.iter().any(|sprite| sprite.image().is_err()).then_some(MAX_FRAMES).filter(|_| !is_sheet);
    let fits = |sprite: &&Sprite| {
        let [width, height] = sprite.size();
        let message = format!("and `rows` ask for more frames than a {width}×{height} sprite has pixels");
        require("columns", book.columns <= width && book.rows <= height, &message)
    };
    all([
        require(
            "columns",
            length.is_none() || !is_sheet,
            "and `rows` do nothing for a sequence, whose files are its frames",
        ),
        range("start", book.start, 0.0..=length.or(unread).unwrap_or(book.columns * book.rows) as f32),
        all(sprites.iter().map(fits)),
    ])
}

fn flicker(flicker: &Flicker) -> Check {
    all([
        range("rate", flicker.rate, 0.0..=1e3),
        range("brightness", flicker.brightness, SHARE),
        range("color", flicker.color, SHARE),
    ])
}
