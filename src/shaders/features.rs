//! Which features of the shaders an effect needs.
//!
//! Most follow from the keys' declarations: a key that is not at its default needs the feature that it names. The rest are here.

use super::{Hook, Hooks, Reads};
use crate::effect::feature::{Feature, Features};
use crate::effect::keys::{Table, Value};
use crate::effect::lineage::Lineage;
use crate::effect::{
    Blend, Direction, Distribution, Effect, Event, Facing, Field, Kind, Landing, Look, Motion, Parent, Range,
    Shape, Space, Volume,
};

/// A feature, and whether it is needed.
type Need = (Feature, bool);

/// The features of each of an effect's kinds.
pub fn of_kinds(effect: &Effect, lineage: &Lineage, hooks: &Hooks) -> Vec<Features> {
    let spaces: Vec<Space> = effect.spaces(lineage);
    let own = Vec::from_iter(effect.kinds.iter().enumerate().map(|(index, kind)| {
        let links = lineage.children(index).filter_map(|child| effect.kinds[child].birth.parent.as_ref());
        let leaves_parent: bool = lineage.parent(index).is_some_and(|parent| spaces[parent] != spaces[index]);
        let of_space = [
            (Feature::LocalSpace, spaces[index] != Space::World),
            (Feature::TargetSpace, spaces[index] == Space::Target),
            (Feature::ChangesSpace, leaves_parent || kind.follows_parent()),
        ];
        with(of_kind(kind, &Vec::from_iter(links)), of_space)
    }));
    let any = own.iter().copied().fold(Features::NONE, Features::union);
    let is_sliced = any.has(Feature::Slices) || hooks.has(Hook::Update);
    let changes_particles = hooks.has(Hook::Birth) || hooks.has(Hook::Update);
    let has_own_data: bool = hooks.all_reads().contains(Reads::OWN_DATA);
    let of_effect = [
        (Feature::OwnData, has_own_data),
        (Feature::LongRecords, has_own_data),
        (Feature::Slices, is_sliced),
        (Feature::StoredTraits, changes_particles || has_own_data),
        (Feature::BirthHook, hooks.has(Hook::Birth)),
        (Feature::UpdateHook, hooks.has(Hook::Update)),
        (Feature::LookHook, hooks.has(Hook::Look)),
        (Feature::Rotation, hooks.has(Hook::Look)),
        (Feature::Tumble, hooks.has(Hook::Look)),
    ];
    let whole = |(own, kind): (Features, &Kind)| {
        let has_slice_events =
            own.has(Feature::Trails) || kind.motion.colliders.iter().any(|_| causes_events(own));
        let features = with(own, of_effect).with(Feature::SliceEvents, is_sliced && has_slice_events);
        features.with(
            Feature::WideRecords,
            features.has(Feature::StoredTraits) || features.has(Feature::LongRecords),
        )
    };
    own.into_iter().zip(&effect.kinds).map(whole).collect()
}

/// Whether particles with these features ask for children or make reports.
pub fn causes_events(features: Features) -> bool {
    features.has(Feature::Children) || features.has(Feature::Reports)
}

fn with(features: Features, needs: impl IntoIterator<Item = Need>) -> Features {
    needs.into_iter().fold(features, |features, (feature, is_needed)| features.with(feature, is_needed))
}

/// `links` say how its children are born.
fn of_kind(kind: &Kind, links: &[&Parent]) -> Features {
    let events: Vec<Event> = links.iter().map(|link| link.on).collect();
    let Kind { life, birth, motion, look, .. } = kind;
    let mut declared = Features::NONE;
    Value::Table(kind).for_each_entry(&mut |entry| {
        declared = entry.key.feature.map_or(declared, |feature| declared.with(feature, !entry.is_default));
    });
    let lands = motion.landing != Landing::Spin && !motion.colliders.is_empty() && look.ribbon.is_none();
    // Any other streak is square at rest, and so need not remember which way it went.
    let keeps_heading = look.facing == Facing::Velocity && (look.has_mesh() || lands);
    let aims_children: bool = links.iter().any(|link| link.aligned && link.on == Event::Birth);
    let has_pose = lands
        || keeps_heading
        || aims_children
        || kind.follows_parent()
        || matches!(look.true_facing(), Facing::Launch | Facing::Emitter);
    let stores_traits = kind.scale_by.life.is_some()
        || kind.is_immortal()
        || motion.costs_life()
        || birth.shape.listed().is_some();
    let meets_things = [
        Feature::Steering,
        Feature::Drift,
        Feature::SpeedCurve,
        Feature::DragCurve,
        Feature::Forces,
        Feature::Colliders,
        Feature::Kills,
    ]
    .into_iter()
    .any(|feature| declared.has(feature));
    // A trail is laid along a parabola, which drag would bend.
    let has_bent_trail = events.contains(&Event::Life) && !motion.drag.is_zero();
    let own = [
        (Feature::StoredTraits, stores_traits),
        (Feature::LongRecords, has_pose || look.ribbon.is_some()),
        (Feature::Slices, meets_things || has_bent_trail),
        (Feature::RandomLife, life.is_random()),
        (Feature::RandomMotion, has_range(motion, Range::is_random)),
        (
            Feature::RandomLook,
            has_range(look, Range::is_random) || look.flipbook.as_ref().is_some_and(|book| book.random),
        ),
        (Feature::Distributions, has_range(kind, |range| range.distribution != Distribution::Uniform)),
        (Feature::Immortals, kind.is_immortal()),
        (Feature::Follows, kind.follows_parent()),
        (Feature::Target, kind.uses_target()),
        (Feature::Landing, lands),
        (Feature::Headings, keeps_heading),
        (Feature::Children, !events.is_empty()),
        (Feature::Trails, events.contains(&Event::Life)),
        (Feature::BirthEvents, events.contains(&Event::Birth) || kind.report.contains(&Event::Birth)),
        (Feature::ShapeParts, matches!(birth.shape, Shape::Cylinder { .. })),
        (Feature::Spread, birth.direction == Direction::Axis),
        (Feature::Birthplaces, birth.shape.listed().is_some()),
        (Feature::HostShape, birth.shape == Shape::Host {}),
    ];
    with(declared, own.into_iter().chain(of_motion(motion)).chain(of_look(look)))
}

/// Whether any range in a table, or in the tables within it, is of some sort.
fn has_range(table: &dyn Table, is_of_sort: fn(Range) -> bool) -> bool {
    let mut is_found = false;
    Value::Table(table).for_each_entry(&mut |entry| {
        is_found |= matches!(entry.value, Value::Ranges(ranges) if ranges.iter().copied().any(is_of_sort));
    });
    is_found
}

fn of_motion(motion: &Motion) -> [Need; 10] {
    let has_force = |field| motion.forces.iter().any(|force| force.field == field);
    let meets_hosts: bool = motion.solids().any(|solid| solid == Volume::Host {});
    [
        (Feature::SeveralSolids, motion.colliders.len() > 1 || motion.kills.len() > 1 || meets_hosts),
        (Feature::Turbulence, has_force(Field::Turbulence)),
        (Feature::VectorFields, has_force(Field::Vectors)),
        (Feature::SurfaceForce, has_force(Field::Surface)),
        (Feature::WorldForces, motion.forces.iter().any(|force| !force.moves_with_instance())),
        (Feature::FieldSolids, motion.solids().any(Volume::is_field)),
        (Feature::Level, motion.all_solids().any(|solid| solid == Volume::Level {})),
        (Feature::HostSolids, meets_hosts),
        (
            Feature::Capsules,
            motion.solids().any(|solid| matches!(solid, Volume::Capsule { .. } | Volume::Host {})),
        ),
        (Feature::DepthCollision, motion.solids().any(|solid| matches!(solid, Volume::Depth { .. }))),
    ]
}

fn of_look(look: &Look) -> [Need; 4] {
    let facing = look.true_facing();
    [
        (Feature::Facing, facing != Facing::Screen),
        (
            Feature::WorldFacing,
            matches!(facing, Facing::Upright | Facing::Random | Facing::Launch | Facing::Emitter),
        ),
        (Feature::Flipbook, look.true_flipbook().is_some()),
        (Feature::Opaque, look.blend == Blend::Opaque),
    ]
}
