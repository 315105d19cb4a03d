//! The pipelines that turn one shape's particles into the entries of a list.

use crate::gpu::{Gpu, Pipeline};
use crate::shaders::constants::{
    FORM_MESH, FORM_SEGMENT, FORM_STYLED_QUAD, GATHER_COVERAGE, GATHER_FOR_SORT, GATHER_IN_ORDER,
    GATHER_SPLATTING, LINK_INSERT, LINK_MEASURE,
};
use crate::shaders::{BySharing, Hook, Shape, Sharing, Variant, class, spirv};
use crate::{Error, Result};

pub struct Gathers {
    in_order: Pipeline,
    splatting: BySharing<Pipeline>,
    /// For each form that it has: its classes, and what lists and what samples them.
    forms: Vec<(u32, [Pipeline; 2])>,
    /// By `LINK_` constant, if it has ribbons.
    pub links: Vec<Pipeline>,
}

impl Gathers {
    pub fn new(gpu: &Gpu, shape: &Shape) -> Result<Self> {
        let (general, used) = (shape.variant.shared(Sharing::ManyEffects), shape.variant.forms(!0));
        let link = |code| shape.hooks.link(code, &[Hook::Look]);
        let pipeline = |code: &[u32], job, variant: Variant, forms| {
            Pipeline::compute(gpu, "gather", code, &variant.constants(job, 1, forms))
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
            splatting: BySharing::new(&shape.variant, |variant| {
                pipeline(&quads, GATHER_SPLATTING, variant, styled)
            })?,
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
