//! Packs the kinds of an effect: their keys, and all that is worked out from those.

use glam::{UVec4, Vec4};

use super::Placements;
use super::keys::{Salted, pack_keys};
use super::layers::pack_layers;
use super::look::pack_look;
use super::packer::{Block, Listener, Packer, Struct};
use super::solids::Solids;
use crate::effect::feature::Features;
use crate::effect::keys::Unit;
use crate::effect::{Kind, Look, Shape, Space, Sprite};
use crate::emission::{Schedule, World};
use crate::shaders::constants::{
    FRAME_PLACE_BITS, HUGE, NO_PARAMETER, SALT_ANGLE, SALT_EXTENT, SALT_RADIUS, SHAPE_BALL, SHAPE_BOX,
    SHAPE_CONE, SHAPE_CYLINDER, SHAPE_DISC, SHAPE_HOST, SHAPE_LINE, SHAPE_LISTED, SHAPE_POINT, SHAPE_RING,
    SHAPE_SPHERE,
};

/// An effect's part of a pool's table: its kinds, followed by the lists that they point to.
pub struct EffectTable {
    /// Its length is a multiple of `kind_words`.
    pub block: Block,
    /// The words in each `Kind`. They are the same for all effects.
    pub kind_words: usize,
    /// A row for each texture of its own code. These follow an instance's parameters, and `glsl/sample_texture.glsl` reads them.
    pub texture_rows: Vec<Vec4>,
}

impl EffectTable {
    /// `features` has those of each kind.
    pub fn new(
        schedule: &Schedule,
        features: &[Features],
        world: &World,
        placements: &dyn Placements,
    ) -> Self {
        Self::told_to(&mut (), schedule, features, world, placements)
    }

    /// Packs an effect as [`new`](Self::new) does, and tells the listener the name of each value.
    pub fn told_to(
        listener: &mut dyn Listener,
        schedule: &Schedule,
        features: &[Features],
        world: &World,
        placements: &dyn Placements,
    ) -> Self {
        // The file's world has +Y up, and its origin where the host's was at first.
        let shift = world.up.rotation().as_dquat().inverse() * world.shift;
        let solids = Solids { baked: &schedule.baked, shift, placements };
        let name = Struct { name: "Kind", array: Some("kinds") };
        let (block, kind_words) = Packer::pack(
            listener,
            name,
            schedule.effect.kinds.iter().enumerate(),
            |packer, (index, kind)| {
                let look = Look {
                    facing: kind.look.true_facing(),
                    flipbook: kind.look.true_flipbook(),
                    two_sided: kind.look.shows_backs(),
                    ..kind.look.clone()
                };
                let mut played = Kind { look, ..kind.clone() };
                // The host's wind has no meaning along a stretched axis.
                played.motion.world_wind *= f32::from(schedule.spaces[index] != Space::Target);
                pack_keys(packer, "Kind", &played, 0);
                packer.member("rotation", "Its own rotation.", kind.turn());
                packer.words("features", "The features that it has, as bits.", features[index].words());
                pack_look(packer, &kind.look, placements);
                pack_shape(packer, kind.birth.shape, schedule, placements);
                pack_family(packer, schedule, index);
                solids.pack_lists(packer, &kind.motion);
                pack_layers(packer, &kind.look, placements);
            },
        );
        let texture_rows =
            schedule.effect.textures().map(|texture| texture_row(texture, placements)).collect();
        Self { block: block.padded(kind_words), kind_words, texture_rows }
    }
}

/// The middle of a texture's frame in texels, the number of its atlas, and 1 if its colour is multiplied by its opacity.
fn texture_row(texture: &Sprite, placements: &dyn Placements) -> Vec4 {
    let frame: u32 = placements.whole_frame(texture);
    let [x, y] = [0, FRAME_PLACE_BITS].map(|shift| 2 * (frame >> shift & ((1 << FRAME_PLACE_BITS) - 1)));
    UVec4::new(x, y, frame >> (2 * FRAME_PLACE_BITS), u32::from(!texture.is_data())).as_vec4()
}

fn pack_shape(packer: &mut Packer, shape: Shape, schedule: &Schedule, placements: &dyn Placements) {
    let sort = match shape {
        Shape::Point {} => SHAPE_POINT,
        Shape::Sphere { .. } => SHAPE_SPHERE,
        Shape::Ball { .. } => SHAPE_BALL,
        Shape::Box { .. } => SHAPE_BOX,
        Shape::Disc { .. } => SHAPE_DISC,
        Shape::Ring { .. } => SHAPE_RING,
        Shape::Cone { .. } => SHAPE_CONE,
        Shape::Line { .. } | Shape::Target {} => SHAPE_LINE,
        Shape::Cylinder { .. } => SHAPE_CYLINDER,
        Shape::Mesh(_) | Shape::Image(_) => SHAPE_LISTED,
        Shape::Host {} => SHAPE_HOST,
    };
    let ([radius, angle], (scale, is_colored)) =
        (shape.radius_and_angle(), shape.listed().unwrap_or_default());
    let first_block =
        schedule.baked.table(shape).map_or(0, |table| placements.first_block(table.fingerprint));
    packer.nested("shape", "The shape in which it is born.", "BirthShape", |packer| {
        packer.member("type", "A SHAPE_ constant.", sort);
        packer.member("first_block", "Where its list of birthplaces starts, if it has one.", first_block);
        packer.member("scale", "Multiplies the places in that list.", scale);
        packer.member("is_colored", "Whether the colours in that list count.", is_colored);
        packer.member(
            "radius",
            "Zero for a shape that has none.",
            Salted::<1>::new(&[radius], SALT_RADIUS, Unit::Metres),
        );
        packer.member("angle", "The angle of a cone.", Salted::<1>::new(&[angle], SALT_ANGLE, Unit::Degrees));
        let extent = Salted::<4>::new(&shape.extent(), SALT_EXTENT, Unit::Metres);
        packer.member("extent", "A box's size, a line's end or a cylinder's height.", extent);
        packer.member(
            "ends_at_target",
            "Whether it is a line that ends at the instance's target instead.",
            shape == Shape::Target {},
        );
    });
}

/// Packs what ties a kind to its parent, its children and its instance's parameters.
fn pack_family(packer: &mut Packer, schedule: &Schedule, index: usize) {
    let (kind, by) = (&schedule.effect.kinds[index], &schedule.scales[index]);
    let link = kind.birth.parent.clone().unwrap_or_default();
    let is_reach_unknown = schedule.has_flashes || schedule.has_scaled_lives;
    let reach =
        if is_reach_unknown { HUGE } else { (schedule.lifetimes.kinds[index].reach as f32).min(HUGE) };
    packer.member(
        "reach",
        "The seconds after its birth by which it and all its descendants are dead.",
        reach,
    );
    packer.member(
        "trail_interval",
        "The mean seconds between births, if it is born over a parent's life.",
        link.interval(),
    );
    let jitter = ((link.every.max - link.interval()) / link.interval()).min(1.0);
    packer.member("trail_jitter", "The most by which such a birth is early or late, in intervals.", jitter);

    packer.member(
        "lingering",
        "The seconds by which an immortal outlives its instance's births.",
        kind.lingering(),
    );
    let parent: usize = schedule.lineage.parent(index).unwrap_or(index);
    packer.member("parent_number", "Its parent's place among the kinds of its effect.", parent as u32);

    let children =
        packer.entries(["ChildKind", "child_kinds"], schedule.lineage.children(index), |packer, child| {
            packer.member("number", "The child kind's place among the kinds of its effect.", child as u32);
        });
    packer.list("children", "The kinds that are born of it, in `child_kinds`.", children);
    let reports: u32 = kind.report.iter().fold(0, |bits, &event| bits | 1 << event as u32);
    packer.member("reports", "A bit for each EVENT_ constant that it reports to the host.", reports);

    let meaning = "Which of its instance's parameters multiplies each value, or NO_PARAMETER.";
    packer.nested("scale_by", meaning, "ScaleBy", |packer| {
        for (name, parameter) in [
            ("speed", by.speed),
            ("life", by.life),
            ("size", by.size),
            ("color", by.color),
            ("ramp", by.ramp),
            ("count", by.count),
        ] {
            packer.member(name, "", parameter.map_or(NO_PARAMETER, |index| index as u32));
        }
    });
}
