//! What an effect uses, as the specialization constants that `glsl/table.glsl` declares.

use super::constants::{
    FIXED_ROWS, FORCE_ROWS, FORM_FLOAT_SPRITE, FORM_MAPS, FORM_QUAD, MAX_BOUNCES_IN_SLICE,
    MAX_REQUESTS_EMITTED, MAX_TRACE_STEPS, SHADING_CUSTOM, SOLID_ROWS, USES_BIRTH_HOOK, USES_BIRTHPLACES,
    USES_DRAG_CURVE, USES_FIELD_SOLIDS, USES_HOST_SOLIDS, USES_LOCAL_SPACE, USES_LONG_RECORDS,
    USES_LOOK_HOOK, USES_NEGATIVE_Y_UP, USES_RADIUS, USES_REPORTS, USES_ROTATION, USES_SLICE_EVENTS,
    USES_SLICES, USES_SPEED_CURVE, USES_STEERING, USES_STORED_TRAITS, USES_SURFACE_FORCE, USES_UPDATE_HOOK,
    USES_VECTOR_FIELDS, USES_WIDE_RECORDS, USES_Z_UP,
};
use super::features::{Need, form_of, needs, shading};
use super::{Hook, Hooks, class};
use crate::effect::lineage::Lineage;
use crate::effect::validate::MAX_KEYS;
use crate::effect::{Blend, Effect, Event, Kind, Look, Space};
use crate::emission::UpAxis;

/// Effects that differ only in their values have the same variant, and need the same pipelines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub(super) features: u64,
    /// The `FORMS` bits of its opaque kinds, and those of its other kinds.
    pub(super) forms: [u32; 2],
    pub(super) parameters: u32,
    pub(crate) kinds: u32,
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
    /// How many slices one capture covers: those of a step at 30 frames a second, and one to spare.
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
        let needed = set_of(effect.kinds.iter().flat_map(needs));
        let meets_things =
            needed & set_of([USES_STEERING, USES_SPEED_CURVE, USES_DRAG_CURVE].map(|bit| (bit, true))) != 0
                || effect
                    .kinds
                    .iter()
                    .any(|Kind { motion, .. }| !motion.forces.is_empty() || motion.solids().next().is_some());
        // A trail is laid along a parabola, which drag would bend.
        let has_bent_trail =
            events.iter().any(|&(kind, on)| on == Event::Life && !effect.kinds[kind].motion.drag.is_zero());
        let is_sliced = meets_things || has_bent_trail || hooks.has(Hook::Update);
        let own = [
            (USES_SLICES, is_sliced),
            (
                USES_SLICE_EVENTS,
                is_sliced && events.iter().any(|&(_, on)| matches!(on, Event::Life | Event::Collision)),
            ),
            (USES_Z_UP, up == UpAxis::Z),
            (USES_NEGATIVE_Y_UP, up == UpAxis::NegativeY),
            (USES_LOCAL_SPACE, effect.space == Space::Local),
            (USES_STORED_TRAITS, changes_particles),
            (USES_WIDE_RECORDS, changes_particles),
            (USES_BIRTH_HOOK, hooks.has(Hook::Birth)),
            (USES_UPDATE_HOOK, hooks.has(Hook::Update)),
            (USES_LOOK_HOOK, hooks.has(Hook::Look)),
            (USES_ROTATION, hooks.has(Hook::Look)),
        ];
        let forms = |is_opaque| {
            let looks = effect
                .kinds
                .iter()
                .map(|kind| &kind.look)
                .filter(|look| (look.blend == Blend::Opaque) == is_opaque);
            let bits = |look: &Look| {
                1 << form_of(look)
                    | u32::from(look.has_float_sprite()) << FORM_FLOAT_SPRITE
                    | u32::from(look.has_maps()) << FORM_MAPS
            };
            looks.fold(0, |forms, look| forms | bits(look)) & !(1 << FORM_QUAD)
        };
        Self {
            features: needed | set_of(own),
            forms: [true, false].map(forms),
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

    /// With records of at least three rows, the only ones that the feedback path has.
    pub fn with_wide_records(self) -> Self {
        Self { features: self.features | 1 << USES_WIDE_RECORDS, ..self }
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
        let trace = if self.uses(USES_FIELD_SOLIDS) { MAX_TRACE_STEPS } else { 0 };
        // Lavapipe goes once through a loop that it could skip, as the trace for each of the host's solids.
        let each_solid =
            2 + trace + if self.uses(USES_HOST_SOLIDS) { host_solids * (1 + trace.min(1)) } else { 0 };
        let bounces =
            if self.colliders > 0 { MAX_BOUNCES_IN_SLICE * (4 + self.colliders * each_solid) } else { 0 };
        let curves = 3 * u32::from(self.uses(USES_SPEED_CURVE)) + u32::from(self.uses(USES_DRAG_CURVE));
        let radius = if self.uses(USES_RADIUS) { self.size_keys } else { 0 };
        2 + MAX_KEYS as u32 * curves
            + radius
            + bounces
            + self.kills * each_solid
            + 10 * self.forces
            + self.child_kinds
    }

    /// Whether its particles need nothing from their records' third row but their instance.
    pub fn has_plain_particles(&self) -> bool {
        self.kinds == 1 && !self.uses(USES_STORED_TRAITS) && !self.uses(USES_LONG_RECORDS)
    }

    pub fn uses(&self, feature: u32) -> bool {
        self.features >> feature & 1 != 0
    }

    /// Whether its step reads birthplaces or fields.
    pub fn reads_arrays(&self) -> bool {
        [USES_BIRTHPLACES, USES_VECTOR_FIELDS, USES_FIELD_SOLIDS, USES_SURFACE_FORCE]
            .into_iter()
            .any(|bit| self.uses(bit))
    }

    /// How many rows each kind has in a table: its fixed rows, and the lists that the step reads.
    pub(super) fn kind_rows(&self) -> u32 {
        FIXED_ROWS + self.child_kinds + self.forces * FORCE_ROWS + (self.colliders + self.kills) * SOLID_ROWS
    }

    /// How many rows of 16 bytes a particle's record has.
    pub fn record_rows(&self) -> u32 {
        2 + u32::from(self.uses(USES_WIDE_RECORDS)) + u32::from(self.uses(USES_LONG_RECORDS))
    }

    /// The `FORMS` bits that its kinds of these classes may need.
    pub fn forms(&self, classes: u32) -> u32 {
        let [opaque, other] = self.forms;
        (if classes & class::OPAQUE != 0 { opaque } else { 0 })
            | if classes & !class::OPAQUE != 0 { other } else { 0 }
    }
}

pub(super) fn set_of(needs: impl IntoIterator<Item = Need>) -> u64 {
    needs.into_iter().fold(0, |all, (bit, is_needed)| all | u64::from(is_needed) << bit)
}
