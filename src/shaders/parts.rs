//! An effect's variant, split into what its step depends on and what its look depends on. A change to one makes no pipeline
//! for the other.

use super::constants::{
    USES_BIRTH_EVENTS, USES_BIRTH_HOOK, USES_BIRTHPLACES, USES_BY_SPEED, USES_CAPSULES, USES_DEPTH_COLLISION,
    USES_DISSOLVE, USES_DRAG, USES_DRAG_CURVE, USES_EASING, USES_FACING, USES_FADES, USES_FIELD_SOLIDS,
    USES_FLASHES, USES_FLICKER, USES_FLIPBOOK, USES_HOST_SHAPE, USES_HOST_SOLIDS, USES_IMMORTALS, USES_LEVEL,
    USES_LIFE_COST, USES_LOOK_HOOK, USES_MANY_EFFECTS, USES_MIRROR, USES_NEAR_FADE, USES_PALETTE, USES_PIVOT,
    USES_RADIUS, USES_RANDOM_LOOK, USES_RANDOM_MOTION, USES_REPORTS, USES_ROTATION, USES_SHAPE_PARTS,
    USES_SIDE_CURVES, USES_SLICE_EVENTS, USES_SLICES, USES_SPEED_CURVE, USES_SPIN_CURVE, USES_SPREAD,
    USES_STEERING, USES_SURFACE_FORCE, USES_TRAILS, USES_TUMBLE, USES_TURBULENCE, USES_UPDATE_HOOK,
    USES_VECTOR_FIELDS, USES_WIND, USES_WORLD_FACING, USES_WORLD_FORCES,
};
use super::variant::set_of;
use super::{Constants, Variant};

/// The features that no step reads. A feature that is in neither list counts for both the step and the look.
const UNREAD_BY_STEP: [u32; 14] = [
    USES_ROTATION,
    USES_FACING,
    USES_FLIPBOOK,
    USES_FLICKER,
    USES_NEAR_FADE,
    USES_LOOK_HOOK,
    USES_BY_SPEED,
    USES_SIDE_CURVES,
    USES_MIRROR,
    USES_DISSOLVE,
    USES_PIVOT,
    USES_TUMBLE,
    USES_SPIN_CURVE,
    USES_WORLD_FACING,
];

/// The features that no shader of the look reads.
const UNREAD_BY_LOOK: [u32; 29] = [
    USES_RANDOM_MOTION,
    USES_DRAG,
    USES_WIND,
    USES_TURBULENCE,
    USES_DEPTH_COLLISION,
    USES_TRAILS,
    USES_BIRTH_HOOK,
    USES_UPDATE_HOOK,
    USES_HOST_SOLIDS,
    USES_CAPSULES,
    USES_REPORTS,
    USES_SLICES,
    USES_SLICE_EVENTS,
    USES_SHAPE_PARTS,
    USES_SPREAD,
    USES_BIRTH_EVENTS,
    USES_FLASHES,
    USES_STEERING,
    USES_SPEED_CURVE,
    USES_DRAG_CURVE,
    USES_RADIUS,
    USES_LIFE_COST,
    USES_BIRTHPLACES,
    USES_HOST_SHAPE,
    USES_VECTOR_FIELDS,
    USES_FIELD_SOLIDS,
    USES_SURFACE_FORCE,
    USES_WORLD_FORCES,
    USES_LEVEL,
];

/// Whose particles a pool holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Sharing {
    /// The table's rows are then the same for every particle of a kind, which drivers make use of.
    OneEffect,
    ManyEffects,
}

impl Variant {
    /// The variant with all that its step does not read taken out. It is good only for making the step's pipelines.
    pub fn of_step(self) -> Self {
        // Children may inherit their parent's colour, a particle's radius follows its size, and an immortal and its trail
        // end when it has faded out.
        let (reads_color, reads_size) = (self.child_kinds > 0, self.uses(USES_RADIUS));
        let unread = [
            (USES_RANDOM_LOOK, !reads_color && !reads_size),
            (USES_PALETTE, !reads_color),
            (USES_EASING, !reads_size),
            (USES_FADES, !self.uses(USES_IMMORTALS) && !self.uses(USES_TRAILS)),
        ];
        Self {
            features: self.features & !set_of(UNREAD_BY_STEP.map(|bit| (bit, true))) & !set_of(unread),
            size_keys: if reads_size { self.size_keys } else { 0 },
            color_keys: 0,
            sprites: 0,
            forms: [0; 2],
            shading: 0,
            ..self
        }
    }

    /// The constants of the shaders that work out how its particles look. The step's lists matter to them only by the space
    /// that those take in the table.
    pub fn look_constants(&self) -> Constants {
        let features = self.features & !set_of(UNREAD_BY_LOOK.map(|bit| (bit, true)));
        Constants { features, forces: 0, colliders: 0, kills: 0, ..self.constants() }
    }

    /// The constants that describe it, with defaults for those that describe a job or a view.
    pub fn constants(&self) -> Constants {
        let Self { features, parameters, kinds, child_kinds, forces, colliders, kills, .. } = *self;
        let Self { color_keys, size_keys, sprites, shading, .. } = *self;
        Constants {
            shading,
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
            kind_rows: self.kind_rows(),
            ..Constants::NONE
        }
    }
}

impl Constants {
    pub fn shared(self, sharing: Sharing) -> Self {
        Self {
            features: self.features | set_of([(USES_MANY_EFFECTS, sharing == Sharing::ManyEffects)]),
            ..self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::{Constants, USES_MANY_EFFECTS, Variant};
    use crate::Result;
    use crate::hash::derive;
    use crate::shaders::{Module, Shader, specialize};

    /// A variant that has each feature with a chance of `eighths` in eight.
    fn random_variant(seed: u32, eighths: u32) -> Variant {
        let has = |bit: u32| bit != USES_MANY_EFFECTS && derive(seed, bit) % 8 < eighths;
        let length = |salt: u32| derive(seed, 100 + salt) % 3;
        Variant {
            features: (0..64).filter(|&bit| has(bit)).map(|bit| 1 << bit).sum(),
            forms: [0; 2],
            parameters: length(0),
            kinds: 1 + length(1),
            child_kinds: length(2),
            forces: length(3),
            colliders: length(4),
            kills: length(5),
            color_keys: length(6),
            size_keys: length(7),
            sprites: 1 + length(8),
            shading: length(9) * 3,
        }
    }

    #[test]
    fn what_is_left_out_of_a_step_or_a_look_makes_no_difference_to_its_code() -> Result<()> {
        use Shader::{
            CapturedQuads, GatherMeshes, GatherQuads, GatherSegments, Link, StepCompute, StepGeometry,
        };
        for seed in 0..48 {
            let variant = random_variant(seed, [2, 4, 7, 8][seed as usize % 4]);
            let steps = [StepCompute, StepGeometry].map(|shader| (shader, variant.of_step().constants()));
            let looks = [GatherQuads, GatherSegments, GatherMeshes, CapturedQuads, Link];
            for (shader, part) in steps.into_iter().chain(looks.map(|it| (it, variant.look_constants()))) {
                let (module, job, forms) = (Module::of(shader)?, seed / 4 % 4, derive(seed, 200) % 64);
                let [whole, part] = [variant.constants(), part].map(|constants| {
                    let constants = Constants { job, forms, most_requests: 1, captured_rows: 4, ..constants };
                    specialize(&module, &constants.by_id()).words()
                });
                assert!(whole == part, "{shader:?} with {variant:?}");
            }
        }
        Ok(())
    }
}
