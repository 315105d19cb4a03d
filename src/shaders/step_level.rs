//! How much of its tier's code the step of a pool has.
//!
//! A tier decides which effects share a pool, and what its records hold. But the effects that are in a pool now may need far less of
//! the step than their tier has: a ribbon that only falls needs no colliders. A lighter shader leaves a GPU more waves, and spares a
//! driver that runs both sides of each branch.

use crate::effect::feature::{Feature, Features, Readers, Tier};

/// Each level can do all that the ones before it can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum StepLevel {
    /// Constant acceleration and drag.
    Coasting,
    /// Simple forces, which are met in slices of time.
    Forces,
    /// Children and reports.
    Events,
    /// All that the tier has.
    Whole,
}

impl StepLevel {
    pub const ALL: [Self; 4] = [Self::Coasting, Self::Forces, Self::Events, Self::Whole];

    /// The least level that has all of these features.
    pub fn of(features: Features) -> Self {
        features.iter().map(Self::of_feature).max().unwrap_or(Self::Coasting)
    }

    /// Takes the features of a pool's variant, and returns the ones that its step shader keeps at this level.
    pub fn narrow(self, features: Features) -> Features {
        // The rigging is in no tier, and builds on all of one.
        let level: Self = if features.is_rigged() { Self::Whole } else { self };
        features.iter().filter(|&feature| Self::of_feature(feature) <= level).collect()
    }

    fn of_feature(feature: Feature) -> Self {
        use Feature::{BirthEvents, Children, Forces, Reports, SliceEvents, Slices, Trails, WorldForces};
        match feature {
            Slices | Forces | WorldForces => Self::Forces,
            Children | Trails | BirthEvents | Reports | SliceEvents => Self::Events,
            _ if feature.readers() == Readers::Step && feature.tier() > Some(Tier::Coasting) => Self::Whole,
            // Whatever the look reads too has a say in the records, and so every level keeps it.
            _ => Self::Coasting,
        }
    }
}

#[test]
fn a_level_leaves_out_only_what_no_effect_in_the_pool_needs() {
    use Feature::{Children, Colliders, Drag, Forces, LongRecords, Ribbons, Slices, Target, Turbulence};
    let set = |features: &[Feature]| features.iter().copied().collect::<Features>();
    let tier: Features = set(&[Drag, LongRecords, Ribbons, Slices, Forces, Turbulence, Children, Colliders]);
    let step_for = |used: &[Feature]| StepLevel::of(set(used)).narrow(tier);
    assert_eq!(step_for(&[Ribbons, LongRecords]), set(&[Drag, LongRecords, Ribbons]));
    assert_eq!(step_for(&[Children]), set(&[Drag, LongRecords, Ribbons, Slices, Forces, Children]));
    assert_eq!(step_for(&[Turbulence]), tier);
    assert_eq!(StepLevel::Coasting.narrow(tier.with(Target, true)), tier.with(Target, true));
}
