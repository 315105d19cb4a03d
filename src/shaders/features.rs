//! Which `USES_` bits a kind needs, and how much of the fragment shader.

use super::constants::{
    FORM_MESH, FORM_QUAD, FORM_SEGMENT, FORM_STYLED_QUAD, SHADING_ALL, SHADING_LIT, SHADING_PLAIN,
    SHADING_SOFT, SHADING_STRETCHED, SHADING_TEXTURED, USES_BIRTH_EVENTS, USES_BIRTHPLACES, USES_BY_SPEED,
    USES_CAPSULES, USES_DEPTH_COLLISION, USES_DISSOLVE, USES_DISTRIBUTIONS, USES_DRAG, USES_DRAG_CURVE,
    USES_EASING, USES_FACING, USES_FADES, USES_FIELD_SOLIDS, USES_FLASHES, USES_FLICKER, USES_FLIPBOOK,
    USES_HEADINGS, USES_HOST_SHAPE, USES_HOST_SOLIDS, USES_IMMORTALS, USES_LANDING, USES_LEVEL,
    USES_LIFE_COST, USES_LONG_RECORDS, USES_MIRROR, USES_NEAR_FADE, USES_PALETTE, USES_PIVOT, USES_RADIUS,
    USES_RANDOM_LIFE, USES_RANDOM_LOOK, USES_RANDOM_MOTION, USES_REPORTS, USES_RIBBONS, USES_ROTATION,
    USES_SCALE_BY, USES_SHAPE_PARTS, USES_SIDE_CURVES, USES_SPEED_CURVE, USES_SPIN_CURVE, USES_SPREAD,
    USES_STEERING, USES_STORED_TRAITS, USES_SURFACE_FORCE, USES_TRAILS, USES_TUMBLE, USES_TURBULENCE,
    USES_VECTOR_FIELDS, USES_WIDE_RECORDS, USES_WIND, USES_WORLD_FACING, USES_WORLD_FORCES,
};
use crate::effect::{
    Birth, Blend, Direction, Distribution, Ease, Event, Facing, Field, Kind, Landing, Look, Motion, Range,
    Shape, Volume,
};

/// A bit's number, and whether it is needed.
pub type Need = (u32, bool);

pub fn needs(kind: &Kind) -> impl Iterator<Item = Need> {
    let Kind { life, birth, motion, look, .. } = kind;
    let stores_traits = birth.parent.as_ref().is_some_and(|link| link.inherit_color)
        || kind.scale_by.life.is_some()
        || kind.is_immortal()
        || motion.costs_life()
        || birth.shape.listed().is_some();
    let has_state = look.ribbon.is_some()
        || lands(kind)
        || keeps_heading(kind)
        || matches!(look.true_facing(), Facing::Launch | Facing::Emitter);
    let own = [
        (USES_STORED_TRAITS, stores_traits),
        (USES_LONG_RECORDS, has_state),
        // Fields are bound where narrow records have their owners.
        (USES_WIDE_RECORDS, stores_traits || has_state || reads_fields(motion)),
        (USES_SCALE_BY, kind.scale_by.entries().any(|(key, _)| key != "rate")),
        (USES_REPORTS, !kind.report.is_empty()),
        (USES_RANDOM_LIFE, life.is_random()),
        (USES_IMMORTALS, kind.is_immortal()),
        (USES_LANDING, lands(kind)),
        (USES_HEADINGS, keeps_heading(kind)),
        (USES_DISTRIBUTIONS, all_ranges(kind).any(|range| range.distribution != Distribution::Uniform)),
    ];
    own.into_iter().chain(of_birth(birth)).chain(of_motion(motion)).chain(of_look(look))
}

fn lands(Kind { motion, look, .. }: &Kind) -> bool {
    motion.landing != Landing::Spin && !motion.colliders.is_empty() && look.ribbon.is_none()
}

/// Whether a kind faces its velocity, and must remember its heading once it has stopped. Any other streak is square at rest.
pub fn keeps_heading(kind: &Kind) -> bool {
    kind.look.facing == Facing::Velocity && (!kind.look.meshes.is_empty() || lands(kind))
}

fn reads_fields(motion: &Motion) -> bool {
    motion.all_solids().any(Volume::is_field)
        || motion.forces.iter().any(|force| force.field == Field::Vectors)
}

fn of_birth(birth: &Birth) -> [Need; 7] {
    let (unset, event) = (Birth::default(), birth.parent.as_ref().map(|link| link.on));
    let part = |birth: &Birth| (birth.arc, birth.inner_radius, birth.inner_angle, birth.spacing);
    [
        (USES_TRAILS, event == Some(Event::Life)),
        (USES_BIRTH_EVENTS, event == Some(Event::Birth)),
        (USES_SHAPE_PARTS, part(birth) != part(&unset) || matches!(birth.shape, Shape::Cylinder { .. })),
        (USES_SPREAD, birth.direction == Direction::Axis || !birth.spread.is_zero()),
        (USES_FLASHES, birth.flash),
        (USES_BIRTHPLACES, birth.shape.listed().is_some()),
        (USES_HOST_SHAPE, birth.shape == Shape::Host {}),
    ]
}

fn of_motion(motion: &Motion) -> [Need; 17] {
    let has_force = |field| motion.forces.iter().any(|force| force.field == field);
    [
        (USES_VECTOR_FIELDS, has_force(Field::Vectors)),
        (USES_SURFACE_FORCE, has_force(Field::Surface)),
        (USES_WORLD_FORCES, motion.forces.iter().any(|force| !force.moves_with_instance())),
        (USES_FIELD_SOLIDS, motion.solids().any(Volume::is_field)),
        (USES_LEVEL, motion.all_solids().any(|solid| solid == Volume::Level {})),
        (USES_HOST_SOLIDS, motion.solids().any(|solid| solid == Volume::Host {})),
        (
            USES_CAPSULES,
            motion.solids().any(|solid| matches!(solid, Volume::Capsule { .. } | Volume::Host {})),
        ),
        (USES_DEPTH_COLLISION, motion.solids().any(|solid| matches!(solid, Volume::Depth { .. }))),
        (USES_RANDOM_MOTION, steady_ranges(motion).any(Range::is_random)),
        (USES_DRAG, !motion.drag.is_zero() || motion.forces.iter().any(|force| force.follow > 0.0)),
        (USES_WIND, motion.wind.iter().any(|wind| !wind.is_zero())),
        (USES_TURBULENCE, has_force(Field::Turbulence)),
        (USES_STEERING, motion.max_speed.is_some() || motion.steering().iter().any(|range| !range.is_zero())),
        (USES_SPEED_CURVE, !motion.speed_over_life.is_empty()),
        (USES_DRAG_CURVE, !motion.drag_over_life.is_empty()),
        (USES_RADIUS, motion.radius > 0.0),
        (USES_LIFE_COST, motion.costs_life()),
    ]
}

fn of_look(look: &Look) -> [Need; 18] {
    let mut eases =
        look.color_over_life.iter().map(|key| key.ease).chain(look.size_over_life.iter().map(|key| key.ease));
    let facing = look.true_facing();
    [
        (USES_RANDOM_LOOK, look_ranges(look).any(Range::is_random)),
        (USES_ROTATION, !look.rotation.is_zero() || !look.spin.is_zero()),
        (USES_FACING, facing != Facing::Screen),
        (
            USES_WORLD_FACING,
            matches!(facing, Facing::Upright | Facing::Random | Facing::Launch | Facing::Emitter),
        ),
        (USES_FLIPBOOK, look.true_flipbook().is_some()),
        (USES_FLICKER, look.flicker.is_some()),
        (USES_NEAR_FADE, look.near_fade[1] > 0.0),
        (USES_RIBBONS, look.ribbon.is_some()),
        (USES_FADES, look.fade_in > 0.0 || look.fade_out > 0.0),
        (USES_EASING, eases.any(|ease| matches!(ease, Ease::In | Ease::Out))),
        (USES_PALETTE, !look.palette.is_empty()),
        (USES_BY_SPEED, !look.size_by_speed.is_empty() || !look.color_by_speed.is_empty()),
        (USES_SIDE_CURVES, !look.width_over_life.is_empty() || !look.height_over_life.is_empty()),
        (USES_MIRROR, look.mirror != [0.0; 2]),
        (USES_DISSOLVE, look.dissolve.is_some()),
        (USES_PIVOT, look.pivot != glam::Vec3::ZERO),
        (USES_TUMBLE, !look.tumble.is_zero()),
        (USES_SPIN_CURVE, !look.spin_over_life.is_empty()),
    ]
}

fn steady_ranges(motion: &Motion) -> impl Iterator<Item = Range> {
    motion.acceleration.into_iter().chain(motion.wind).chain([motion.drag])
}

fn look_ranges(look: &Look) -> impl Iterator<Item = Range> {
    let book = look.true_flipbook().into_iter().flat_map(|book| book.fps.into_iter().chain([book.start]));
    let flicker = look.flicker.iter().flat_map(|flicker| [flicker.rate, flicker.brightness, flicker.color]);
    let plain = [
        look.softness,
        look.size,
        look.aspect,
        look.stretch,
        look.rotation,
        look.spin,
        look.lit,
        look.tumble,
        look.distortion,
    ];
    plain.into_iter().chain(look.color).chain(look.scale).chain(book).chain(flicker)
}

/// Those that shaders draw from.
fn all_ranges(Kind { life, birth, motion, look, .. }: &Kind) -> impl Iterator<Item = Range> {
    let plain = [
        *life,
        birth.speed,
        birth.inherit_velocity,
        birth.spread,
        birth.arc,
        birth.inner_radius,
        birth.inner_angle,
    ];
    let vectors = [birth.offset, birth.velocity, birth.direction_scale, birth.shape.extent()];
    let at_birth =
        plain.into_iter().chain(vectors.into_iter().flatten()).chain(birth.shape.radius_and_angle());
    let forces = motion.forces.iter().flat_map(|force| [force.strength, force.radius, force.pull]);
    let colliders = motion.colliders.iter().flat_map(|collider| [collider.bounce, collider.friction]);
    let moving =
        steady_ranges(motion).chain(motion.steering()).chain(motion.max_speed).chain(forces).chain(colliders);
    at_birth.chain(birth.parent.as_ref().map(|link| link.count)).chain(moving).chain(look_ranges(look))
}

/// A `FORM_` constant.
pub fn form_of(look: &Look) -> u32 {
    match look {
        Look { ribbon: Some(_), .. } => FORM_SEGMENT,
        _ if !look.meshes.is_empty() => FORM_MESH,
        _ if look.dissolve.is_some()
            || look.pixelated
            || look.sort_bias != 0.0
            || look.has_float_sprite()
            || look.has_maps() =>
        {
            FORM_STYLED_QUAD
        }
        _ => FORM_QUAD,
    }
}

/// The least `SHADING_` level that can draw it.
pub fn shading(kind: &Kind, has_look_hook: bool) -> u32 {
    let (look, form) = (&kind.look, form_of(&kind.look));
    let is_cut_out = look.blend == Blend::Opaque && (form < FORM_SEGMENT || !look.sprites.is_empty());
    let is_square = form < FORM_SEGMENT
        && matches!(look.facing, Facing::Screen | Facing::Camera | Facing::Upright)
        && look.aspect == 1.0.into()
        && look.tumble.is_zero()
        && look.width_over_life.is_empty()
        && look.height_over_life.is_empty()
        && kind.motion.landing != Landing::Flat;
    if is_cut_out || look.has_maps() || look.true_flipbook().is_some_and(|book| book.crossfade) {
        SHADING_ALL
    } else if !look.lit.is_zero() && form != FORM_MESH {
        SHADING_LIT
    } else if !look.softness.is_zero() {
        SHADING_SOFT
    } else if look.sprites.is_empty() {
        SHADING_PLAIN
    } else if has_look_hook || !is_square {
        SHADING_STRETCHED
    } else {
        SHADING_TEXTURED
    }
}
