//! Packs what shaders need to know of a kind's sprites, meshes and maps.

use glam::{UVec2, UVec4};

use super::packer::Packer;
use super::{Cell, Placements};
use crate::effect::{Alpha, Blend, Channel, Look, Mesh, Sprite};
use crate::shaders::constants::{
    BLEND_ADDITIVE, BLEND_BLENDED, BLEND_OPAQUE, HUGE, MAP_FIRST_PREMULTIPLIED, MAP_IS_SPRITE, MAP_MOTION,
    MAP_NORMAL, MAP_SECOND_PREMULTIPLIED, MAP_SIX_WAY, NO_CHANNEL,
};
use crate::shaders::{Extras, class};

pub fn pack_look(packer: &mut Packer, look: &Look, placements: &dyn Placements) {
    // Every gather reads these, so they share rows: the first with the kind's features, which come just before.
    packer.member("draw_class", "The CLASS_ bit that says how it is drawn.", class::of(look));
    packer.nested("plain_look", "The values of these keys, unless they are random.", "PlainLook", |packer| {
        let ranges =
            [("size", look.size), ("aspect", look.aspect), ("softness", look.softness), ("lit", look.lit)];
        ranges.into_iter().for_each(|(name, range)| packer.member(name, "", range.min.min(HUGE)));
    });
    let blend = match look.blend {
        Blend::Additive => BLEND_ADDITIVE,
        // The pipeline of their layer tells them apart.
        Blend::Blended | Blend::Multiply | Blend::Distort => BLEND_BLENDED,
        Blend::Opaque => BLEND_OPAQUE,
    };
    packer.member("blend", "A BLEND_ constant.", blend);
    packer.member(
        "needs_length",
        "Whether it is a ribbon that must know how long it is.",
        look.needs_length(),
    );

    let sprites = packer.entries(["SpriteCell", "sprite_cells"], look.true_sprites(), |packer, sprite| {
        let Cell { frame, mean_color, outlines, pixels } = placements.cell(look, &sprite);
        packer.member("frame", "Its first frame, as `draw/material/atlas.glsl` describes it.", frame);
        packer.member(
            "pixels",
            "The pixels across and down a frame that is drawn unfiltered, or zeros.",
            UVec2::from(pixels),
        );
        packer.member(
            "mean_color",
            "Its mean colour over all frames, premultiplied. It is negative where it is not known.",
            mean_color,
        );
        let words = |which: usize| UVec4::from(outlines.map(|outline| outline[which]));
        packer.member(
            "insets",
            "How far each of its four outlines is set in from the quad's sides.",
            words(0),
        );
        packer.member("cuts", "How much each of those outlines cuts off the quad's corners.", words(1));
    });
    packer.list("sprites", "Its sprites, in `sprite_cells`. There is at least one.", sprites);

    let own_meshes: Vec<Mesh> = look.true_meshes();
    let geometries = own_meshes.iter().filter_map(|mesh| mesh.geometry().ok());
    let meshes = packer.entries(["MeshEntry", "mesh_entries"], geometries, |packer, mesh| {
        packer.member("center", "The middle of the mesh's box.", mesh.min.midpoint(mesh.max));
        packer.member(
            "block",
            "Where it starts in the buffer of arrays.",
            placements.first_block(mesh.fingerprint),
        );
        packer.member("half_size", "Half the sides of its box.", (mesh.max - mesh.min) / 2.0);
        packer.member("patches", "How many pairs of triangles it has.", mesh.packed().patches);
    });
    packer.list("meshes", "Its meshes, in `mesh_entries`.", meshes);

    packer.member(
        "extras",
        "The EXTRA_ bits of the further rows that its entries in a list have.",
        (Extras::of(look) & Extras::IN_ROWS).bits(),
    );
    packer.nested("maps", "Where its maps are, and what they hold.", "MapCells", |packer| {
        pack_maps(packer, look, placements)
    });
}

fn pack_maps(packer: &mut Packer, look: &Look, placements: &dyn Placements) {
    use Channel::{Back, Bottom, Emission, Front, Left, Opacity, Right, Top};
    let cell =
        |map: Option<&Sprite>| map.map_or(0, |map| placements.cell(look, &map.clone().with_data(true)).frame);
    packer.member("first", "The first frame of its first light map.", cell(look.light_maps().next()));
    packer.member("second", "The first frame of its second light map.", cell(look.light_maps().nth(1)));
    packer.member(
        "motion",
        "The first frame of its motion vectors.",
        cell(look.motion_vectors.as_ref().map(|vectors| &vectors.map)),
    );

    let place = |wanted| look.six_way.as_ref()?.channels.iter().position(|&each| each == wanted);
    let channels = [Right, Top, Front, Left, Bottom, Back, Opacity, Emission].into_iter().rev();
    let channels =
        channels.fold(0, |word, channel| word << 4 | place(channel).map_or(NO_CHANNEL, |place| place as u32));
    packer.member(
        "channels",
        "Which channel of the six-way maps has each side, the opacity and the emission, in four bits each.",
        channels,
    );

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
    packer.member(
        "flags",
        "MAP_ bits.",
        flags.into_iter().map(|(flag, is_set)| flag * u32::from(is_set)).sum::<u32>(),
    );
}
