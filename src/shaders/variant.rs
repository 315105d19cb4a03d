//! What an effect uses, as the specialization constants that `glsl/table.glsl` declares.

use super::constants::{
    MAX_BOUNCES_IN_SLICE, MAX_REQUESTS_EMITTED, SHADING_ALL, SHADING_CUSTOM, SHADING_LIT, SHADING_PLAIN,
    SHADING_SOFT, SHADING_STRETCHED, SHADING_TEXTURED, USES_BIRTH_HOOK, USES_CAPSULES, USES_DEPTH_COLLISION,
    USES_DISTRIBUTIONS, USES_DRAG, USES_FACING, USES_FLICKER, USES_FLIPBOOK, USES_HOST_SOLIDS,
    USES_IMMORTALS, USES_LOCAL_SPACE, USES_LOOK_HOOK, USES_MANY_EFFECTS, USES_NEAR_FADE, USES_NEGATIVE_Y_UP,
    USES_RANDOM_LIFE, USES_RANDOM_LOOK, USES_RANDOM_MOTION, USES_REPORTS, USES_ROTATION, USES_SCALE_BY,
    USES_SLICE_EVENTS, USES_SLICES, USES_STORED_TRAITS, USES_TRAILS, USES_TURBULENCE, USES_UPDATE_HOOK,
    USES_WIDE_RECORDS, USES_WIND, USES_Z_UP,
};
use super::{Hook, Hooks};
use crate::effect::lineage::Lineage;
use crate::effect::{Blend, Distribution, Effect, Event, Facing, Field, Kind, Range, Space, Volume};
use crate::emission::UpAxis;

/// Whose particles a pool holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sharing {
    /// The table's rows are then the same for every particle of a kind, which drivers make use of.
    OneEffect,
    ManyEffects,
}

/// Pipelines for either sort of pool.
pub struct BySharing<T> {
    many: T,
    /// Only where they are faster: for effects of one kind.
    one: Option<T>,
}

impl<T> BySharing<T> {
    pub fn new(variant: &Variant, make: impl Fn(Variant) -> crate::Result<T>) -> crate::Result<Self> {
        let one = (variant.kinds == 1).then(|| make(variant.shared(Sharing::OneEffect))).transpose()?;
        Ok(Self { many: make(variant.shared(Sharing::ManyEffects))?, one })
    }

    pub fn get(&self, sharing: Sharing) -> &T {
        self.one.as_ref().filter(|_| sharing == Sharing::OneEffect).unwrap_or(&self.many)
    }
}

/// Effects that differ only in their values have the same variant, and need the same pipelines.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Variant {
    features: u32,
    parameters: u32,
    kinds: u32,
    pub(crate) child_kinds: u32,
    pub(super) forces: u32,
    pub(super) colliders: u32,
    pub(super) kills: u32,
    pub(super) color_keys: u32,
    pub(super) size_keys: u32,
    pub(super) sprites: u32,
    /// The least `SHADING_` level that can draw all of its kinds.
    pub shading: u32,
}

impl Variant {
    /// Those of a step at 30 frames a second, and one to spare.
    pub const SLICES_CAPTURED: u32 = 3;

    pub fn of(effect: &Effect, lineage: &Lineage, hooks: &Hooks, up: UpAxis) -> Self {
        let longest = |length: fn(&Kind) -> usize| effect.kinds.iter().map(length).max().unwrap_or(0) as u32;
        let children = (0..effect.kinds.len()).map(|kind| lineage.children(kind).count());
        let changes_particles = hooks.has(Hook::Birth) || hooks.has(Hook::Update);
        let links = effect
            .kinds
            .iter()
            .enumerate()
            .filter_map(|(kind, each)| Some((lineage.parent(kind)?, each.birth.parent.as_ref()?.on)));
        let reports = effect
            .kinds
            .iter()
            .enumerate()
            .flat_map(|(kind, each)| each.report.iter().map(move |&event| (kind, event)));
        let events: Vec<_> = links.chain(reports).collect();
        let meets_things = effect
            .kinds
            .iter()
            .any(|Kind { motion, .. }| !motion.forces.is_empty() || motion.solids().next().is_some());
        // A trail is laid along a parabola, which drag would bend.
        let has_bent_trail =
            events.iter().any(|&(kind, on)| on == Event::Life && !effect.kinds[kind].motion.drag.is_zero());
        let is_sliced = meets_things || has_bent_trail || hooks.has(Hook::Update);
        let own = [
            (USES_SLICES, is_sliced),
            (USES_SLICE_EVENTS, is_sliced && events.iter().any(|&(_, on)| on != Event::Death)),
            (USES_Z_UP, up == UpAxis::Z),
            (USES_NEGATIVE_Y_UP, up == UpAxis::NegativeY),
            (USES_LOCAL_SPACE, effect.space == Space::Local),
            (USES_STORED_TRAITS | USES_WIDE_RECORDS, changes_particles),
            (USES_BIRTH_HOOK, hooks.has(Hook::Birth)),
            (USES_UPDATE_HOOK, hooks.has(Hook::Update)),
            (USES_LOOK_HOOK | USES_ROTATION, hooks.has(Hook::Look)),
        ];
        let features = effect.kinds.iter().flat_map(features).chain(own);
        Self {
            features: features.filter(|&(_, is_used)| is_used).fold(0, |all, (feature, _)| all | feature),
            parameters: effect.all_parameters().len() as u32,
            kinds: effect.kinds.len() as u32,
            child_kinds: children.max().unwrap_or(0) as u32,
            forces: longest(|kind| kind.motion.forces.len()),
            colliders: longest(|kind| kind.motion.colliders.len()),
            kills: longest(|kind| kind.motion.kills.len()),
            color_keys: longest(|kind| kind.look.color_over_life.len()),
            size_keys: longest(|kind| kind.look.size_over_life.len()),
            sprites: longest(|kind| kind.look.sprites.len()).max(1),
            shading: if hooks.has(Hook::Shade) {
                SHADING_CUSTOM
            } else {
                effect.kinds.iter().map(|kind| shading(kind, hooks.has(Hook::Look))).max().unwrap_or(0)
            },
        }
    }

    /// With records of three rows, the only ones that the feedback path has.
    pub fn with_wide_records(self) -> Self {
        Self { features: self.features | USES_WIDE_RECORDS, ..self }
    }

    pub fn with_shading(self, shading: u32) -> Self {
        Self { shading, ..self }
    }

    /// Whether its particles meet nothing but constant acceleration and drag, and cause nothing.
    pub fn is_ballistic(&self) -> bool {
        self.requests_in_slice() == 0 && !self.uses(USES_SLICES)
    }

    /// The most requests for children or reports that a particle makes in one slice.
    pub fn requests_in_slice(&self) -> u32 {
        self.child_kinds + if self.uses(USES_REPORTS) { 2 } else { 0 }
    }

    /// The most requests that a geometry shader emits for one particle. More take further draws.
    pub fn requests_emitted(&self) -> u32 {
        let slices = if self.uses(USES_SLICE_EVENTS) { Self::SLICES_CAPTURED } else { 1 };
        (slices * self.requests_in_slice()).clamp(1, MAX_REQUESTS_EMITTED)
    }

    /// At most how many times a shader's loops go round in one slice.
    pub fn loop_rounds_in_slice(&self, host_solids: u32) -> u32 {
        let each_solid = 2 + if self.uses(USES_HOST_SOLIDS) { host_solids } else { 0 };
        let bounces =
            if self.colliders > 0 { MAX_BOUNCES_IN_SLICE * (4 + self.colliders * each_solid) } else { 0 };
        2 + bounces + self.kills * each_solid + 10 * self.forces + self.child_kinds
    }

    pub fn shared(self, sharing: Sharing) -> Self {
        Self {
            features: self.features | if sharing == Sharing::ManyEffects { USES_MANY_EFFECTS } else { 0 },
            ..self
        }
    }

    /// Whether its particles need nothing from their records' third row but their instance.
    pub fn has_plain_particles(&self) -> bool {
        self.kinds == 1 && !self.uses(USES_STORED_TRAITS)
    }

    pub fn uses(&self, feature: u32) -> bool {
        self.features & feature != 0
    }

    /// By constant id.
    pub fn constants(&self, job: u32, samples: u32) -> [u32; 13] {
        let Self { features, parameters, kinds, child_kinds, forces, colliders, kills, .. } = *self;
        let Self { color_keys, size_keys, sprites, shading, .. } = *self;
        [
            job,
            shading,
            samples,
            features,
            parameters,
            kinds,
            child_kinds,
            forces,
            colliders,
            kills,
            color_keys,
            size_keys,
            sprites,
        ]
    }
}

fn features(kind: &Kind) -> [(u32, bool); 21] {
    let Kind { life, birth, motion, look, .. } = kind;
    let moving = || motion.acceleration.iter().chain(&motion.wind).chain([&motion.drag]).copied();
    let looking = || {
        let book = look.flipbook.iter().flat_map(|book| book.fps.into_iter().chain([book.start]));
        let flicker =
            look.flicker.iter().flat_map(|flicker| [flicker.rate, flicker.brightness, flicker.color]);
        let plain = [look.softness, look.size, look.aspect, look.stretch, look.rotation, look.spin, look.lit];
        plain.into_iter().chain(look.color).chain(book).chain(flicker)
    };
    let link = birth.parent.as_ref();
    let forces = motion.forces.iter().flat_map(|force| [force.strength, force.radius, force.pull]);
    let colliders = motion.colliders.iter().flat_map(|collider| [collider.bounce, collider.friction]);
    let at_birth =
        [*life, birth.speed, birth.inherit_velocity].into_iter().chain(birth.offset).chain(birth.velocity);
    let shape = birth.shape.radius_and_angle().into_iter().chain(birth.shape.extent());
    let at_birth = at_birth.chain(shape).chain(birth.direction_scale).chain(link.map(|link| link.count));
    let mut all = at_birth.chain(moving()).chain(forces).chain(colliders).chain(looking());
    [
        (USES_STORED_TRAITS | USES_WIDE_RECORDS, link.is_some_and(|link| link.inherit_color)),
        (USES_STORED_TRAITS | USES_WIDE_RECORDS, kind.scale_by.life.is_some()),
        (USES_SCALE_BY, kind.scale_by.entries().any(|(key, _)| key != "rate")),
        (USES_REPORTS, !kind.report.is_empty()),
        (USES_HOST_SOLIDS | USES_CAPSULES, motion.solids().any(|solid| solid == Volume::Host {})),
        (USES_CAPSULES, motion.solids().any(|solid| matches!(solid, Volume::Capsule { .. }))),
        (USES_RANDOM_LIFE, life.is_random()),
        (USES_RANDOM_MOTION, moving().any(Range::is_random)),
        (USES_RANDOM_LOOK, looking().any(Range::is_random)),
        (USES_DISTRIBUTIONS, all.any(|range| range.distribution != Distribution::Uniform)),
        (USES_DRAG, !motion.drag.is_zero()),
        (USES_WIND, motion.wind.iter().any(|wind| !wind.is_zero())),
        (USES_IMMORTALS | USES_STORED_TRAITS | USES_WIDE_RECORDS, kind.is_immortal()),
        (USES_TURBULENCE, motion.forces.iter().any(|force| force.field == Field::Turbulence)),
        (
            USES_DEPTH_COLLISION,
            motion.colliders.iter().any(|collider| matches!(collider.shape, Volume::Depth { .. })),
        ),
        (USES_ROTATION, !look.rotation.is_zero() || !look.spin.is_zero()),
        (USES_FACING, look.facing != Facing::Screen),
        (USES_FLIPBOOK, look.flipbook.is_some()),
        (USES_FLICKER, look.flicker.is_some()),
        (USES_NEAR_FADE, look.near_fade[1] > 0.0),
        (USES_TRAILS, link.is_some_and(|link| link.on == Event::Life)),
    ]
}

fn shading(Kind { look, .. }: &Kind, has_look_hook: bool) -> u32 {
    if look.blend == Blend::Opaque || look.flipbook.as_ref().is_some_and(|book| book.crossfade) {
        SHADING_ALL
    } else if !look.lit.is_zero() {
        SHADING_LIT
    } else if !look.softness.is_zero() {
        SHADING_SOFT
    } else if look.sprites.is_empty() {
        SHADING_PLAIN
    } else if has_look_hook
        || look.aspect != 1.0.into()
        || !matches!(look.facing, Facing::Screen | Facing::Camera)
    {
        SHADING_STRETCHED
    } else {
        SHADING_TEXTURED
    }
}
