//! The rules that relate the keys of `[kind.look]` to each other, and to its sprites and meshes.

use super::checks::{Check, all, each, range, require, table, within};
use crate::asset::MAX_FRAMES;
use crate::effect::keys::limits::NOT_NEGATIVE;
use crate::effect::{Channel, Facing, Flipbook, Layer, Look, Range, Ribbon, Role, SixWay, Sprite, Tiling};

/// The most triangles of a mesh that is drawn for each particle.
const MAX_TRIANGLES: usize = 262_144;

pub fn look(look: &Look) -> Check {
    let in_order = |key, [first, second]: [f32; 2]| range(key, Range::new(first, second), NOT_NEGATIVE);
    let suits_ribbon = matches!(look.facing, Facing::Screen | Facing::Camera | Facing::Axis | Facing::Launch);
    let triangles = look.meshes.iter().map(|mesh| mesh.triangles().len()).max().unwrap_or(0);
    let too_fine = format!("has {triangles} triangles, but the limit for a particle is {MAX_TRIANGLES}");
    all([
        in_order("near_fade", look.near_fade),
        in_order("speed_range", look.speed_range),
        require(
            "facing",
            suits_ribbon || look.ribbon.is_none(),
            "must be \"camera\", \"axis\" or \"launch\" for a ribbon",
        ),
        require("mesh", triangles <= MAX_TRIANGLES, &too_fine),
        pictures(look),
        table("dissolve", look.dissolve.as_ref(), |dissolve| {
            require("threshold", !dissolve.threshold.is_empty(), "needs at least one key")
        }),
        table("six_way", look.six_way.as_ref(), six_way),
        table("decal", look.decal.as_ref(), |decal| in_order("fade_angles", decal.fade_angles)),
        table("band", look.band.as_ref(), |band| {
            let has_area: bool =
                (band.radii[0] - band.radii[1]).hypot(band.height).min(band.radii[0] + band.radii[1]) >= 1e-4;
            require("radii", has_area, "and `height` leave the band no area")
        }),
        table("tiling", look.tiling.as_ref(), |own| tiling(own, look)),
        each("layers", &look.layers, |own| layer(own, look)),
    ])
}

fn layer(layer: &Layer, look: &Look) -> Check {
    all([
        require("sprite", layer.sprite.sequence_length().is_none(), "must be one picture, not a sequence"),
        require(
            "role",
            layer.role != Role::Erosion || look.dissolve.is_some(),
            "is \"erosion\", which needs a `dissolve`",
        ),
        tiling(&layer.tiling, look).under("tiling"),
    ])
}

fn tiling(tiling: &Tiling, look: &Look) -> Check {
    // The place along such a ribbon is known only but for a whole number of its tiles.
    let is_endless: bool = look.ribbon.as_ref().is_some_and(Ribbon::repeats_sprite);
    all([
        require(
            "repeat",
            !is_endless || (tiling.wrap && tiling.repeat[0].fract() == 0.0),
            "must be a whole number, with `wrap`, along a ribbon that has a `tile` or a `scroll`",
        ),
        require(
            "scroll_over_life",
            look.ribbon.is_none() || tiling.scroll_over_life.is_empty(),
            "does nothing on a ribbon, whose pictures scroll by its instance's time",
        ),
    ])
}

fn pictures(look: &Look) -> Check {
    let mut lengths = look.pictures().map(Sprite::sequence_length);
    let length = lengths.next().flatten();
    let fades = || look.true_flipbook().is_some_and(|book| book.crossfade) && look.pictures().count() > 1;
    all([
        require(
            "sprites",
            lengths.all(|other| other == length),
            "and maps must all be sequences of one length, or none of them",
        ),
        table("flipbook", look.flipbook.as_ref(), |book| flipbook(book, &Vec::from_iter(look.pictures()))),
        require(
            "motion_vectors",
            look.motion_vectors.is_none() || fades(),
            "needs `sprites` or `six_way`, in a flipbook with `crossfade`",
        ),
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
    all([Right, Left, Top, Bottom, Back, Front, Opacity, Emission].map(channel))
}

fn flipbook(book: &Flipbook, sprites: &[&Sprite]) -> Check {
    let columns = within("columns", book.columns, 1..=MAX_FRAMES);
    columns
        .and_then(|| within("rows", book.rows, 1..=MAX_FRAMES / book.columns))
        .and_then(|| frames(book, sprites))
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
