//! The pipelines that make and draw quads. All are made when an effect or a target is added, never in a frame.
//! Any thread can add to them.

use std::sync::Arc;

use super::{DepthOrder, Formats, TargetPasses};
use crate::Result;
use crate::gpu::{Allocator, Blending, Buffer, Gpu, Graphics, Input, Output, PassDesc, Pipeline, Test};
use crate::handle::PassId;
use crate::shaders::constants::{
    GATHER_COVERAGE, GATHER_FOR_SORT, GATHER_IN_ORDER, GATHER_SPLATTING, PASS_DEPTH_TESTED, PASS_FULL,
    PASS_SMALL, QUADS_IN_INSTANCE, SHADING_ALL, SHADING_CUSTOM, SHADING_PLAIN, SHADING_SOFT,
};
use crate::shaders::{BySharing, Hook, Shape, ShapeId, Sharing, Variant, spirv};
use crate::simulate::{Fetch, by_record_width};
use crate::sync::SharedMap;

/// Which fragment shader draws a list. A higher shared level can draw all that a lower one can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Material {
    Shared(u32),
    /// Of the shape with this id.
    Own(ShapeId),
}

impl Material {
    pub const PLAIN: Self = Self::Shared(SHADING_PLAIN);

    pub fn shading(self) -> u32 {
        if let Self::Shared(shading) = self { shading } else { SHADING_CUSTOM }
    }

    pub fn of(shape: &Shape) -> Self {
        if shape.hooks.has(Hook::Shade) { Self::Own(shape.id) } else { Self::Shared(shape.variant.shading) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SpritePass {
    /// With the order of its depth test, if it has one.
    Full(Formats, Option<DepthOrder>),
    Small(Formats),
    /// Full resolution, where the stencil is unmarked.
    Edges(Formats),
    Opaque(Formats, DepthOrder),
    /// Full resolution, straight from captured particles.
    Geometry(Formats, Option<DepthOrder>),
    Host(PassId, DepthOrder),
}

impl SpritePass {
    /// Whether a shader of this `SHADING_` level reads the depth. With no soft fade, a test against it is enough.
    pub(super) fn reads_depth(self, shading: u32) -> bool {
        !matches!(self, Self::Full(_, Some(_)) | Self::Geometry(_, Some(_))) || shading >= SHADING_SOFT
    }
}

/// Where a shape's quads may be drawn.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    Target(&'a TargetPasses),
    Host(PassId, &'a PassDesc),
}

/// What turns one shape's particles into quads.
pub struct Gathers {
    in_order: Pipeline,
    for_sort: Pipeline,
    splatting: BySharing<Pipeline>,
    coverage: Pipeline,
}

impl Gathers {
    fn new(gpu: &Gpu, shape: &Shape) -> Result<Self> {
        let code = shape.hooks.link(spirv!("gather.comp"), &[Hook::Look])?;
        let pipeline =
            |job, variant: Variant| Pipeline::compute(gpu, "gather quads", &code, &variant.constants(job, 1));
        let general = shape.variant.shared(Sharing::ManyEffects);
        Ok(Self {
            in_order: pipeline(GATHER_IN_ORDER, general)?,
            for_sort: pipeline(GATHER_FOR_SORT, general)?,
            splatting: BySharing::new(&shape.variant, |variant| pipeline(GATHER_SPLATTING, variant))?,
            coverage: pipeline(GATHER_COVERAGE, general)?,
        })
    }

    /// `job` is a `GATHER_` constant.
    pub fn get(&self, job: u32, sharing: Sharing) -> &Pipeline {
        match job {
            GATHER_IN_ORDER => &self.in_order,
            GATHER_FOR_SORT => &self.for_sort,
            GATHER_SPLATTING => self.splatting.get(sharing),
            _ => &self.coverage,
        }
    }
}

pub struct Pipelines {
    /// Two triangles for each quad. In a buffer of its own: old lavapipe ignores the offset in an indirect draw.
    pub(super) indices: Buffer,
    pub(super) select: [Pipeline; 2],
    pub(super) occlude: Pipeline,
    pub(super) finish_list: Pipeline,
    pub(super) sort_groups: Pipeline,
    pub(super) merge_runs: Pipeline,
    gathers: SharedMap<ShapeId, Gathers>,
    splats: SharedMap<Formats, Pipeline>,
    sprites: SharedMap<(SpritePass, Material), Pipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, allocator: &mut dyn Allocator) -> Result<Self> {
        let triangles = |quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner);
        let indices: Vec<u16> = (0..QUADS_IN_INSTANCE as u16).flat_map(triangles).collect();
        Ok(Self {
            indices: Buffer::constant(gpu, "quad indices", bytemuck::cast_slice(&indices), allocator)?,
            select: by_record_width(gpu, "select visible", &spirv!("select.comp"), 0)?,
            occlude: Pipeline::compute(gpu, "mark occluders", &spirv!("occlude.comp"), &[])?,
            finish_list: Pipeline::compute(gpu, "finish list", &spirv!("list.comp"), &[])?,
            sort_groups: Pipeline::compute(gpu, "sort groups", &spirv!("sort.comp"), &[0])?,
            merge_runs: Pipeline::compute(gpu, "merge runs", &spirv!("sort.comp"), &[1])?,
            gathers: SharedMap::default(),
            splats: SharedMap::default(),
            sprites: SharedMap::default(),
        })
    }

    pub(super) fn sprite(&self, pass: SpritePass, material: Material) -> Result<Arc<Pipeline>> {
        self.sprites.get(&(pass, material))
    }

    pub(super) fn splat(&self, formats: Formats) -> Result<Arc<Pipeline>> {
        self.splats.get(&formats)
    }

    pub(super) fn gathers(&self, shape: ShapeId) -> Result<Arc<Gathers>> {
        self.gathers.get(&shape)
    }

    pub fn add_shape(&self, gpu: &Gpu, shape: &Shape) -> Result<()> {
        self.gathers.add(shape.id, || Gathers::new(gpu, shape)).map(drop)
    }

    pub fn add_target(&self, gpu: &Gpu, passes: &TargetPasses) -> Result<()> {
        let (vertex, fragment) = (spirv!("splat.vert"), spirv!("splat.frag"));
        let graphics = Graphics::triangles("add splats", &vertex, &fragment, &passes.color);
        self.splats.add(passes.formats, || Pipeline::graphics(gpu, &graphics)).map(drop)
    }

    /// Makes those pipelines that the shape lacks for a destination.
    pub fn equip(&self, gpu: &Gpu, shape: &Shape, destination: Destination) -> Result<()> {
        let material = Material::of(shape);
        let passes = match destination {
            Destination::Target(passes) => passes,
            Destination::Host(id, desc) => {
                return DepthOrder::BOTH.into_iter().try_for_each(|order| {
                    self.add(gpu, shape, (SpritePass::Host(id, order), material), Output::Host(desc))
                });
            }
        };
        let formats = passes.formats;
        let mut wanted = vec![
            (SpritePass::Small(formats), material, &passes.small),
            (SpritePass::Edges(formats), material, &passes.masked),
            // For the overdraw view.
            (SpritePass::Full(formats, None), Material::PLAIN, &passes.color),
        ];
        for order in DepthOrder::BOTH.map(|order| formats.tested(order)) {
            wanted.push((SpritePass::Full(formats, order), material, &passes.color));
            wanted.extend(gpu.captures().then_some((
                SpritePass::Geometry(formats, order),
                Material::Own(shape.id),
                &passes.color,
            )));
        }
        if let Some(pass) = passes.with_depth.as_ref().filter(|_| shape.variant.shading >= SHADING_ALL) {
            wanted.extend(DepthOrder::BOTH.map(|order| (SpritePass::Opaque(formats, order), material, pass)));
        }
        wanted.into_iter().try_for_each(|(pass, material, output)| {
            self.add(gpu, shape, (pass, material), Output::Own(output))
        })
    }

    pub fn remove_shape(&self, shape: ShapeId) {
        self.gathers.retain(|&known| known != shape);
        self.sprites.retain(|&(_, material)| material != Material::Own(shape));
    }

    pub fn remove_pass(&self, id: PassId) {
        self.sprites.retain(|&(pass, _)| !matches!(pass, SpritePass::Host(known, _) if known == id));
    }

    fn add(&self, gpu: &Gpu, shape: &Shape, key: (SpritePass, Material), output: Output) -> Result<()> {
        self.sprites.add(key, || Self::make(gpu, shape, key, output)).map(drop)
    }

    fn make(
        gpu: &Gpu,
        shape: &Shape,
        (pass, material): (SpritePass, Material),
        output: Output,
    ) -> Result<Pipeline> {
        let (shading, hooks) = match material {
            Material::Shared(shading) => (shading, &[][..]),
            Material::Own(_) => (shape.variant.shading, &[Hook::Shade][..]),
        };
        let (job, test, samples) = match pass {
            SpritePass::Full(_, Some(order)) | SpritePass::Geometry(_, Some(order))
                if !pass.reads_depth(shading) =>
            {
                (PASS_DEPTH_TESTED, Test::Depth(order.nearer()), 1)
            }
            SpritePass::Full(formats, order) | SpritePass::Geometry(formats, order) => (
                PASS_FULL,
                order.map_or(Test::None, |order| Test::Depth(order.nearer())),
                formats.depth_samples,
            ),
            SpritePass::Edges(formats) => (PASS_FULL, Test::UnmarkedOnly, formats.depth_samples),
            SpritePass::Small(_) => (PASS_SMALL, Test::Depth(DepthOrder::Standard.nearer()), 1),
            SpritePass::Opaque(_, order) => (PASS_DEPTH_TESTED, Test::DepthAndWrite(order.nearer()), 1),
            SpritePass::Host(_, order) => (PASS_DEPTH_TESTED, Test::Depth(order.nearer()), 1),
        };
        let is_opaque = matches!(pass, SpritePass::Opaque(..));
        let fragment = match samples {
            _ if is_opaque => spirv!("sprite.frag.OPAQUE"),
            1 => spirv!("sprite.frag"),
            _ => spirv!("sprite.frag.MULTISAMPLED"),
        };
        let ((vertex, input), geometry) = match pass {
            SpritePass::Geometry(..) => (
                Fetch::Record.shader_and_input(),
                Some(shape.hooks.link(spirv!("sprite.geom"), &[Hook::Look])?),
            ),
            _ => ((spirv!("sprite.vert"), Input::Triangles), None),
        };
        let graphics = Graphics {
            name: "sprites",
            vertex: &vertex,
            geometry: geometry.as_deref(),
            fragment: Some(&shape.hooks.link(fragment, hooks)?),
            constants: &shape
                .variant
                .shared(Sharing::ManyEffects)
                .with_shading(shading)
                .constants(job, samples),
            input,
            blending: if is_opaque { Blending::Replace } else { Blending::Over },
            test,
            output,
        };
        Pipeline::graphics(gpu, &graphics)
    }
}
