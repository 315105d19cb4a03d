//! The shader variants that step an effect's particles and work out their look.
//!
//! Most effects use the variant of their [`Tier`], which has all the cheap features and tests each kind's own as it runs. So a game
//! of effects that all differ needs a handful of pools. A large effect fills pools of its own in any case, and gets a variant with
//! just the features that it has.

use super::constants::MAX_REQUESTS_EMITTED;
use super::features::causes_events;
use super::{Hook, HookId, Hooks, RecordLayout, StepLevel, Style, features};
use crate::effect::feature::{Feature, Features, RIGGING, Readers, Tier};
use crate::effect::lifetimes::Lifetimes;
use crate::effect::lineage::Lineage;
use crate::effect::{Effect, Event, Kind, Sprite};
use crate::emission::UpAxis;

/// An effect is large if one instance of it can have this many particles.
pub const LARGE: f64 = (1 << 16) as f64;
/// The most requests that the geometry shader of a tier emits for one particle. That covers four kinds of children for two slices.
const REQUESTS_EMITTED_BY_TIER: u32 = 8;
/// How many slices one capture covers at most: those of a step at 30 frames a second, and one to spare.
pub const SLICES_CAPTURED: u32 = 3;

/// The features that are compiled into the shaders of one pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Variant {
    pub features: Features,
    /// The most requests for children or reports that a geometry shader emits for one particle. More take further draws.
    pub requests_emitted: u32,
}

/// What an effect needs of the shaders, worked out with no device.
pub struct Analysis {
    /// The features of each kind.
    pub kinds: Vec<Features>,
    /// The features that any kind has.
    pub features: Features,
    /// The most requests for children or reports that one particle makes in one slice.
    pub requests_in_slice: u32,
    /// Whether it gets pools and a variant of its own.
    pub is_large: bool,
}

impl Analysis {
    pub fn of(effect: &Effect, lineage: &Lineage, hooks: &Hooks) -> Self {
        let kinds = features::of_kinds(effect, lineage, hooks);
        let requests = |(index, kind): (usize, &Kind)| {
            let reports = [Event::Birth, Event::Collision, Event::Death]
                .into_iter()
                .filter(|event| kind.report.contains(event));
            (lineage.children(index).count() + reports.count()) as u32
        };
        let population = effect.capacity.map_or_else(|| Lifetimes::population(effect, lineage), f64::from);
        Self {
            features: kinds.iter().copied().fold(Features::NONE, Features::union),
            requests_in_slice: effect.kinds.iter().enumerate().map(requests).max().unwrap_or(0),
            is_large: population >= LARGE,
            kinds,
        }
    }

    /// The variant of the effect's pools. With `captures` it is for the feedback path, whose records have at least three rows.
    pub fn variant(&self, up: UpAxis, captures: bool) -> Variant {
        let is_rigged: bool = self.features.is_rigged();
        let least: Tier = if is_rigged { Tier::Events } else { Tier::Coasting };
        let tier: Tier = self.features.iter().filter_map(Feature::tier).fold(least, Tier::max);
        let is_in_tier = |feature: &Feature| {
            !self.is_large
                && feature.tier().map_or(is_rigged && RIGGING.contains(feature), |first| first <= tier)
        };
        let features =
            Feature::ALL.iter().copied().filter(is_in_tier).collect::<Features>().union(self.features);
        let slices = if features.has(Feature::SliceEvents) { SLICES_CAPTURED } else { 1 };
        Variant {
            features: features
                .with(Feature::MixedKinds, !self.is_large || self.kinds.len() > 1)
                .with(Feature::WideRecords, captures)
                .with(Feature::ZUp, up == UpAxis::Z)
                .with(Feature::NegativeYUp, up == UpAxis::NegativeY),
            requests_emitted: match self.is_large {
                true => (slices * self.requests_in_slice).min(MAX_REQUESTS_EMITTED),
                false => REQUESTS_EMITTED_BY_TIER * u32::from(causes_events(features)),
            },
        }
    }
}

impl Variant {
    pub fn uses(&self, feature: Feature) -> bool {
        self.features.has(feature)
    }

    pub fn records(&self) -> RecordLayout {
        RecordLayout::of(self.features)
    }

    /// Its features, but for those that only `others` read.
    fn without(&self, others: Readers) -> Features {
        self.features.iter().filter(|feature| feature.readers() != others).collect()
    }
}

/// All that the pipelines which move particles depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StepVariant {
    pub variant: Variant,
    /// The effect's own `birth` and `update` functions.
    pub hooks: [Option<HookId>; 2],
}

impl StepVariant {
    /// The variant for a pool whose effects now need no more than this level. It reads and writes the same records.
    pub fn narrowed_to(self, level: StepLevel) -> Self {
        let Variant { features, requests_emitted } = self.variant;
        let features: Features = level.narrow(features);
        let requests_emitted: u32 = if causes_events(features) { requests_emitted } else { 0 };
        Self { variant: Variant { features, requests_emitted }, ..self }
    }
}

/// All that the pipelines which give particles their size, colour and orientation depend on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct LookVariant {
    pub features: Features,
    /// The effect's own `look` function.
    pub hook: Option<HookId>,
}

/// The shaders of a pool. Effects that have the same can share the pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PoolShaders {
    pub step: StepVariant,
    pub look: LookVariant,
    /// The effect's own `shade` function.
    pub shade: Option<HookId>,
}

impl PoolShaders {
    pub fn new(variant: Variant, hooks: &Hooks) -> Self {
        // A step needs a particle's size only for its radius.
        let is_read = |&feature: &Feature| feature != Feature::SizeCurve || variant.uses(Feature::Radius);
        let features = variant.without(Readers::Look).iter().filter(is_read).collect();
        Self {
            step: StepVariant {
                variant: Variant { features, ..variant },
                hooks: [Hook::Birth, Hook::Update].map(|hook| hooks.id(hook)),
            },
            look: LookVariant { features: variant.without(Readers::Step), hook: hooks.id(Hook::Look) },
            shade: hooks.id(Hook::Shade),
        }
    }

    /// The variant of its step, which also says what its records are like.
    pub fn variant(&self) -> &Variant {
        &self.step.variant
    }
}

/// All that decides which pipelines an effect needs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Profile {
    pub pool: PoolShaders,
    pub style: Style,
    /// The effect's own features that need further pipelines or further commands.
    pub features: Features,
    /// The least level at which its pool's shaders can step it.
    pub step_level: StepLevel,
    /// Whether any of its kinds is `lit`, and whether any of its lights shades such kinds.
    pub takes_light: bool,
    pub gives_light: bool,
    /// Whether any of its pictures is an image of the host's.
    pub has_host_images: bool,
}

impl Profile {
    pub fn new(pool: PoolShaders, effect: &Effect, hooks: &Hooks, analysis: &Analysis) -> Self {
        let counted = [Feature::Children, Feature::Reports, Feature::DepthCollision, Feature::Follows];
        let of_kinds = effect.kinds.iter().flat_map(|kind| kind.look.named_pictures());
        Self {
            pool,
            has_host_images: of_kinds
                .chain(effect.textures())
                .map(Sprite::host_name)
                .any(|name| name.is_some()),
            style: Style::of(effect, hooks),
            step_level: StepLevel::of(analysis.features),
            takes_light: effect.kinds.iter().any(|kind| !kind.look.lit.is_zero()),
            gives_light: effect.lights.iter().any(|light| light.shades_particles),
            features: counted.into_iter().filter(|&feature| analysis.features.has(feature)).collect(),
        }
    }
}

/// A profile with the code that it names. Its pipelines are kept for as long as anything holds it.
pub struct EffectShaders {
    /// A serial number within the service, which is greater for shaders that were first needed later.
    pub number: u64,
    /// The name of the first effect that needed them, for debuggers.
    pub name: String,
    pub profile: Profile,
    pub hooks: Hooks,
}

#[cfg(test)]
mod tests {
    use super::{Feature, Features, Readers, Variant};
    use crate::Result;
    use crate::hash::derive;
    use crate::shaders::{Constants, Module, Shader, specialize};

    #[test]
    fn the_features_that_a_shader_is_said_not_to_read_make_no_difference_to_its_code() -> Result<()> {
        use Shader::{CapturedQuads, Gather, LinkPoints, ListPoints, StepCompute, StepGeometry};
        for seed in 0..48 {
            let eighths = [2, 4, 7, 8][seed as usize % 4];
            let features: Features = Feature::ALL
                .iter()
                .copied()
                .filter(|&feature| derive(seed, feature as u32) % 8 < eighths)
                .collect();
            let variant = Variant { features, requests_emitted: 1 };
            let steps = [StepCompute, StepGeometry].map(|shader| (shader, variant.without(Readers::Look)));
            let looks = [Gather, CapturedQuads, ListPoints, LinkPoints]
                .map(|it| (it, variant.without(Readers::Step)));
            for (shader, part) in steps.into_iter().chain(looks) {
                let (module, job, forms) = (Module::of(shader)?, seed / 4 % 3, 1 << (derive(seed, 200) % 4));
                let [whole, part] = [features, part].map(|features| {
                    let constants = Constants {
                        features,
                        job,
                        forms,
                        extras: derive(seed, 201) % 32,
                        most_requests: 1,
                        captured_rows: 4,
                        ..Constants::NONE
                    };
                    specialize(&module, &constants.by_id()).words()
                });
                assert!(whole == part, "{shader:?} with {features:?}");
            }
        }
        Ok(())
    }
}
