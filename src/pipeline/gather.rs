//! The pipelines that turn one pool's particles into the entries of a draw list.

use super::material::rare_forms;
use super::recipe::{Program, Recipe};
use super::{Content, Formats};
use crate::effect::feature::Feature;
use crate::shaders::constants::{
    CONTENT_COLOR, CONTENT_MOTION, FORM_MAPS, FORM_MESH, FORM_SEGMENT, FORM_STYLED_QUAD, GATHER_COVERAGE,
    GATHER_FOR_SORT, GATHER_IN_ORDER, GATHER_SPLATTING, LINK_INSERT, LINK_JOIN, LINK_MEASURE, SCENE_EXPOSURE,
    SCENE_FOG, SCENE_FROXELS, SCENE_STEREO, SHADING_CUSTOM,
};
use crate::shaders::{Constants, LookVariant, PoolShaders, Shader, class};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GatherJob {
    /// Lists quads in the order of their pool.
    InOrder,
    /// Lists the entries that are in view, in any order, each with a key for the sort.
    ForSort,
    /// Splats the sub-pixel quads, and lists the others as `ForSort` does.
    Splatting { has_sole_owner: bool },
    /// Lists nothing, but samples how much of the screen the particles cover.
    Coverage,
}

/// What a view needs of the gathers beyond the usual. The default is for a pass of the host's.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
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
            scene: if formats.is_stereo { SCENE_STEREO } else { fogged },
            writes_motion: formats.content == Content::MotionVectors,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct GatherKey {
    look: LookVariant,
    job: GatherJob,
    /// The `FORMS` bits of the entries that it writes.
    forms: u32,
    /// Whether those entries are for an effect's own `shade` function.
    has_own_shading: bool,
    gathering: Gathering,
}

impl GatherKey {
    /// `classes` must all be of one form. Only quads can be splatted or kept in order. `used` has the `FORMS` bits of the
    /// effects that are gathered.
    pub fn new(pool: &PoolShaders, used: u32, job: GatherJob, classes: u32, gathering: Gathering) -> Self {
        let form = match classes {
            _ if classes & class::MESHES != 0 => 1 << FORM_MESH,
            _ if classes & class::RIBBONS != 0 => 1 << FORM_SEGMENT,
            _ if used & (1 << FORM_STYLED_QUAD | 1 << FORM_MAPS) != 0 => 1 << FORM_STYLED_QUAD,
            _ => 0,
        };
        let maps = rare_forms(used & 1 << FORM_MAPS);
        let scene = if let GatherJob::Splatting { .. } = job {
            gathering.scene
        } else {
            gathering.scene & SCENE_STEREO
        };
        Self {
            look: pool.look,
            job,
            forms: form | maps,
            has_own_shading: pool.shade.is_some(),
            gathering: Gathering { scene, ..gathering },
        }
    }

    pub(super) fn recipe(self) -> Recipe {
        let Self { look, job, forms, has_own_shading, gathering: Gathering { scene, writes_motion } } = self;
        let features =
            look.features.with(Feature::SoleOwner, job == GatherJob::Splatting { has_sole_owner: true });
        let job = match job {
            GatherJob::InOrder => GATHER_IN_ORDER,
            GatherJob::ForSort => GATHER_FOR_SORT,
            GatherJob::Splatting { .. } => GATHER_SPLATTING,
            GatherJob::Coverage => GATHER_COVERAGE,
        };
        let shading = if has_own_shading { SHADING_CUSTOM } else { 0 };
        let shader = match forms {
            _ if forms & 1 << FORM_MESH != 0 => Shader::GatherMeshes,
            _ if forms & 1 << FORM_SEGMENT != 0 => Shader::GatherSegments,
            _ => Shader::GatherQuads,
        };
        let content = if writes_motion { CONTENT_MOTION } else { CONTENT_COLOR };
        let constants = Constants { job, shading, forms, scene, content, features, ..Constants::NONE };
        Recipe::compute("gather", Program::with_hook(shader, look.hook), constants)
    }
}

/// `glsl/draw/link.comp` explains these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u32)]
pub enum LinkJob {
    Insert = LINK_INSERT,
    Join = LINK_JOIN,
    Measure = LINK_MEASURE,
}

impl LinkJob {
    pub(super) const ALL: [Self; 3] = [Self::Insert, Self::Join, Self::Measure];
}

pub(super) fn link_recipe(look: LookVariant, job: LinkJob) -> Recipe {
    let constants = Constants { job: job as u32, features: look.features, ..Constants::NONE };
    Recipe::compute("link ribbons", Shader::Link, constants)
}
