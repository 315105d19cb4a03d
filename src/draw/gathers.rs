//! The pipelines that turn one shape's particles into the entries of a list.

use super::{Content, Formats};
use crate::gpu::{Gpu, Pipeline};
use crate::shaders::constants::{
    CONTENT_COLOR, CONTENT_MOTION, FORM_FLOAT_SPRITE, FORM_MAPS, FORM_MESH, FORM_SEGMENT, FORM_STYLED_QUAD,
    GATHER_COVERAGE, GATHER_FOR_SORT, GATHER_IN_ORDER, GATHER_SPLATTING, LINK_INSERT, LINK_MEASURE,
    SCENE_EXPOSURE, SCENE_FOG, SCENE_FROXELS, SCENE_STEREO,
};
use crate::shaders::{BySharing, Hook, Shape, Sharing, Variant, class, spirv};
use crate::{Error, Result};

/// What a view needs of the gathers beyond the usual.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Gathering {
    /// `SCENE_` bits.
    scene: u32,
    pub writes_motion: bool,
}

impl Gathering {
    /// For a target, or a pass of the host's. Only splats are shaded as they are gathered, and only one eye has those.
    pub fn new(formats: Option<Formats>, scene: u32) -> Self {
        let fogged = scene & (SCENE_EXPOSURE | SCENE_FOG | SCENE_FROXELS);
        let Some(Formats { content, is_stereo, .. }) = formats else { return Self::default() };
        Self {
            scene: if is_stereo { SCENE_STEREO } else { fogged },
            writes_motion: content == Content::MotionVectors,
        }
    }
}

pub struct Gathers {
    in_order: Pipeline,
    splatting: BySharing<Pipeline>,
    /// For each form that it has: its classes, and what lists and what samples them.
    forms: Vec<(u32, [Pipeline; 2])>,
    /// By `LINK_` constant, if it has ribbons.
    pub links: Vec<Pipeline>,
}

impl Gathers {
    pub fn new(gpu: &Gpu, shape: &Shape, Gathering { scene, writes_motion }: Gathering) -> Result<Self> {
        let own = shape.variant.in_view(scene, if writes_motion { CONTENT_MOTION } else { CONTENT_COLOR });
        let (general, used) = (own.shared(Sharing::ManyEffects), shape.variant.forms(!0));
        let link = |code| shape.hooks.link(code, &[Hook::Look]);
        let pipeline = |code: &[u32], job, variant: Variant, forms: u32| {
            // Maps may be of floats, and always have a form that is no plain quad.
            let maps = if used & 1 << FORM_MAPS != 0 && forms != 0 {
                1 << FORM_MAPS | 1 << FORM_FLOAT_SPRITE
            } else {
                0
            };
            Pipeline::compute(gpu, "gather", code, &variant.constants(job, 1, forms | maps))
        };
        let pair = |code: &[u32], forms| {
            Ok::<_, Error>([
                pipeline(code, GATHER_FOR_SORT, general, forms)?,
                pipeline(code, GATHER_COVERAGE, general, forms)?,
            ])
        };

        let (quads, styled) = (link(spirv!("gather.comp"))?, used & 1 << FORM_STYLED_QUAD);
        let (mut forms, mut links) = (vec![(class::QUADS, pair(&quads, styled)?)], Vec::new());
        if used & 1 << FORM_MESH != 0 {
            forms.push((class::MESHES, pair(&link(spirv!("meshes.comp"))?, 1 << FORM_MESH)?));
        }
        if used & 1 << FORM_SEGMENT != 0 {
            forms.push((class::RIBBONS, pair(&link(spirv!("segments.comp"))?, 1 << FORM_SEGMENT)?));
            let job = |job| {
                Pipeline::compute(gpu, "link ribbons", &spirv!("link.comp"), &general.constants(job, 1, 0))
            };
            links = (LINK_INSERT..=LINK_MEASURE).map(job).collect::<Result<_>>()?;
        }
        Ok(Self {
            in_order: pipeline(&quads, GATHER_IN_ORDER, general, styled)?,
            splatting: BySharing::new(&own, |variant| pipeline(&quads, GATHER_SPLATTING, variant, styled))?,
            forms,
            links,
        })
    }

    /// `job` is a `GATHER_` constant. The classes must be of one form, and only quads are splatted or kept in order.
    pub fn get(&self, job: u32, classes: u32, sharing: Sharing) -> &Pipeline {
        let (_, [for_sort, coverage]) =
            self.forms.iter().find(|(form, _)| form & classes != 0).unwrap_or(&self.forms[0]);
        match job {
            GATHER_IN_ORDER => &self.in_order,
            GATHER_SPLATTING => self.splatting.get(sharing),
            GATHER_FOR_SORT => for_sort,
            _ => coverage,
        }
    }
}
