//! The pipelines that turn one pool's particles into the entries of a draw list.

use super::recipe::{Program, Recipe};
use super::{Content, Formats};
use crate::effect::feature::Feature;
use crate::shaders::constants::{
    CONTENT_COLOR, CONTENT_MOTION, GATHER_COVERAGE, GATHER_IN_ORDER, GATHER_SPLATTING, GATHER_WITH_KEYS,
    LINK_AND_MEASURE, LINK_ONLY, SCENE_CLIP, SCENE_EXPOSURE, SCENE_FOG, SCENE_FROXELS, SCENE_STEREO,
    SHADING_CUSTOM,
};
use crate::shaders::{Constants, Extras, Forms, LookVariant, PoolShaders, Shader};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GatherJob {
    /// Lists quads in the order of their pool.
    InOrder,
    /// Lists the entries that are in view, in any order, each with a key for the sort.
    WithKeys,
    /// Splats the sub-pixel quads, and lists the others as `WithKeys` does.
    Splatting { has_sole_owner: bool },
    /// Lists nothing, but samples how much of the screen the quads cover. It is for those that are drawn straight from a capture.
    Coverage,
}

/// What a view needs of the gathers beyond the usual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Gathering {
    /// `SCENE_` bits.
    scene: u32,
    pub writes_motion: bool,
}

impl Gathering {
    /// Only splats are fogged as they are gathered, and a stereo view has no splats.
    pub fn new(formats: Formats, scene: u32) -> Self {
        let fogged = scene & (SCENE_EXPOSURE | SCENE_FOG | SCENE_FROXELS);
        Self {
            scene: scene & SCENE_CLIP | if formats.is_stereo { SCENE_STEREO } else { fogged },
            writes_motion: formats.content == Content::MotionVectors,
        }
    }

    /// For a view that is drawn inside a pass of the host's.
    pub fn in_host_pass(scene: u32) -> Self {
        Self { scene: scene & SCENE_CLIP, writes_motion: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GatherKey {
    look: LookVariant,
    job: GatherJob,
    /// The one form of the entries that it writes, and what those may need.
    form: Forms,
    extras: Extras,
    /// Whether those entries are for an effect's own `shade` function.
    has_own_shading: bool,
    gathering: Gathering,
}

impl GatherKey {
    /// `classes` must all be of one form. Only quads can be splatted, sampled or kept in order. `used` has the extras of the
    /// effects that are gathered.
    pub fn new(pool: &PoolShaders, used: Extras, job: GatherJob, classes: u32, gathering: Gathering) -> Self {
        // Each of these sets holds the one before, so a pool needs no set that none of its effects does.
        let sets = [Extras::empty(), Extras::STYLED, Extras::STYLED | Extras::MAPS];
        let wanted: Extras = if used.is_empty() { used } else { Extras::STYLED | used & Extras::IN_ROWS };
        let extras: Extras = sets.into_iter().find(|set| set.contains(wanted)).unwrap_or(Extras::IN_ROWS);
        let scene = if let GatherJob::Splatting { .. } = job {
            gathering.scene
        } else {
            gathering.scene & (SCENE_STEREO | SCENE_CLIP)
        };
        Self {
            look: pool.look,
            job,
            form: Forms::of(classes),
            extras,
            has_own_shading: pool.shade.is_some(),
            gathering: Gathering { scene, ..gathering },
        }
    }

    pub(super) fn recipe(self) -> Recipe {
        let Self { look, job, form, extras, has_own_shading, gathering: Gathering { scene, writes_motion } } =
            self;
        let features =
            look.features.with(Feature::SoleOwner, job == GatherJob::Splatting { has_sole_owner: true });
        let job = match job {
            GatherJob::InOrder => GATHER_IN_ORDER,
            GatherJob::WithKeys => GATHER_WITH_KEYS,
            GatherJob::Splatting { .. } => GATHER_SPLATTING,
            GatherJob::Coverage => GATHER_COVERAGE,
        };
        let shading = if has_own_shading { SHADING_CUSTOM } else { 0 };
        let content = if writes_motion { CONTENT_MOTION } else { CONTENT_COLOR };
        let (forms, extras) = (form.bits(), extras.bits());
        let constants =
            Constants { job, extras, shading, forms, scene, content, features, ..Constants::NONE };
        Recipe::compute("gather", Program::with_hook(Shader::Gather, look.hook), constants)
    }
}

/// The steps by which a pool's ribbons are linked. The sort comes between the two.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum LinkJob {
    ListPoints,
    Link { measures: bool },
}

impl LinkJob {
    pub(super) const ALL: [Self; 3] =
        [Self::ListPoints, Self::Link { measures: false }, Self::Link { measures: true }];
}

pub(super) fn link_recipe(look: LookVariant, job: LinkJob) -> Recipe {
    let (shader, job) = match job {
        LinkJob::ListPoints => (Shader::ListPoints, 0),
        LinkJob::Link { measures } => {
            (Shader::LinkPoints, if measures { LINK_AND_MEASURE } else { LINK_ONLY })
        }
    };
    Recipe::compute("link ribbons", shader, Constants { job, features: look.features, ..Constants::NONE })
}
