//! The pipelines that make and draw quads. All are made when an effect or a target is added, never in a frame.
//! Any thread can add to them.

use std::sync::Arc;

use super::gathers::Gathers;
use super::material::ALL_FORMS;
use super::{DepthOrder, Formats, Material, TargetPasses};
use crate::Result;
use crate::gpu::{Allocator, Blending, Buffer, Gpu, Graphics, Input, Output, PassDesc, Pipeline, Test};
use crate::handle::PassId;
use crate::shaders::constants::{
    PASS_DEPTH_TESTED, PASS_FULL, PASS_SMALL, QUADS_IN_INSTANCE, SHADING_SOFT, USES_MULTIPLY, USES_OPAQUE,
};
use crate::shaders::{Hook, Shape, ShapeId, Sharing, class, spirv};
use crate::simulate::{ByRecordLength, Fetch};
use crate::sync::SharedMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SpritePass {
    /// With the order of its depth test, if it has one.
    Full(Formats, Option<DepthOrder>, Blending),
    Small(Formats),
    /// Full resolution, where the stencil is unmarked.
    Edges(Formats),
    Opaque(Formats, DepthOrder),
    /// Full resolution, straight from captured particles.
    Geometry(Formats, Option<DepthOrder>),
    Host(PassId, DepthOrder, Blending),
}

impl SpritePass {
    /// Whether a shader of this `SHADING_` level reads the depth. With no soft fade, a test against it is enough.
    pub(super) fn reads_depth(self, shading: u32) -> bool {
        !matches!(self, Self::Full(_, Some(_), _) | Self::Geometry(_, Some(_))) || shading >= SHADING_SOFT
    }
}

/// Where a shape's quads may be drawn.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    Target(&'a TargetPasses),
    Host(PassId, &'a PassDesc),
}

pub struct Pipelines {
    /// Two triangles for each quad. In a buffer of its own: old lavapipe ignores the offset in an indirect draw.
    pub(super) indices: Buffer,
    pub(super) select: ByRecordLength,
    /// For lists of plain quads, and for any other.
    pub(super) occlude: [Pipeline; 2],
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
            select: ByRecordLength::new(gpu, "select visible", &spirv!("select.comp"), 0)?,
            occlude: for_both_sorts_of_list(gpu, "mark occluders", &spirv!("occlude.comp"))?,
            finish_list: Pipeline::compute(gpu, "finish list", &spirv!("list.comp"), &[])?,
            sort_groups: Pipeline::compute(gpu, "sort groups", &spirv!("sort.comp"), &[0])?,
            merge_runs: Pipeline::compute(gpu, "merge runs", &spirv!("sort.comp"), &[1])?,
            gathers: SharedMap::default(),
            splats: SharedMap::default(),
            sprites: SharedMap::default(),
        })
    }

    /// With its material, which may be one that can do more.
    pub(super) fn sprite(&self, pass: SpritePass, material: Material) -> Result<(Arc<Pipeline>, Material)> {
        let get = |material| self.sprites.get(&(pass, material)).map(|pipeline| (pipeline, material));
        get(material).or_else(|_| get(material.general()))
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
        let variant = &shape.variant;
        let mut wanted = Vec::new();
        let mut want = |pass, classes, output| {
            let material = Material::of(shape, classes);
            let general = (material.owner.is_none() && variant.forms(!0) != 0).then_some(material.general());
            wanted.extend([material].into_iter().chain(general).map(|material| ((pass, material), output)));
        };
        let blendings =
            [Blending::Over].into_iter().chain(variant.uses(USES_MULTIPLY).then_some(Blending::Multiply));
        let tests = DepthOrder::BOTH
            .into_iter()
            .flat_map(|order| blendings.clone().map(move |blending| (order, blending)));
        match destination {
            Destination::Host(id, desc) => {
                tests.for_each(|(order, blending)| {
                    want(SpritePass::Host(id, order, blending), !class::OPAQUE, Output::Host(desc))
                });
            }
            Destination::Target(passes @ &TargetPasses { formats, .. }) => {
                let color = Output::Own(&passes.color);
                want(SpritePass::Small(formats), !class::OPAQUE, Output::Own(&passes.small));
                want(SpritePass::Edges(formats), !class::OPAQUE, Output::Own(&passes.masked));
                tests.for_each(|(order, blending)| {
                    want(SpritePass::Full(formats, formats.tested(order), blending), !class::OPAQUE, color)
                });
                for order in DepthOrder::BOTH {
                    let with_depth = passes.with_depth.iter().filter(|_| variant.uses(USES_OPAQUE));
                    with_depth.for_each(|pass| {
                        want(SpritePass::Opaque(formats, order), class::OPAQUE, Output::Own(pass))
                    });
                }
                let captured = Material::captured(shape).filter(|_| gpu.captures());
                for order in DepthOrder::BOTH.map(|order| formats.tested(order)) {
                    wanted.extend(
                        captured.map(|material| ((SpritePass::Geometry(formats, order), material), color)),
                    );
                }
                wanted.push((
                    (SpritePass::Full(formats, None, Blending::Over), Material::of(shape, !0).overdraw()),
                    color,
                ));
                wanted.push(((SpritePass::Full(formats, None, Blending::Over), Material::PLAIN), color));
            }
        }
        wanted.into_iter().try_for_each(|(key, output)| {
            self.sprites.add(key, || Self::make(gpu, shape, key, output)).map(drop)
        })
    }

    pub fn remove_shape(&self, shape: ShapeId) {
        self.gathers.retain(|&known| known != shape);
        self.sprites.retain(|&(_, material)| material.owner != Some(shape));
    }

    pub fn remove_pass(&self, id: PassId) {
        self.sprites.retain(|&(pass, _)| !matches!(pass, SpritePass::Host(known, ..) if known == id));
    }

    fn make(
        gpu: &Gpu,
        shape: &Shape,
        (pass, material): (SpritePass, Material),
        output: Output,
    ) -> Result<Pipeline> {
        let Material { owner, shading, forms } = material;
        let (job, test, samples) = match pass {
            SpritePass::Full(_, Some(order), _) | SpritePass::Geometry(_, Some(order))
                if !pass.reads_depth(shading) =>
            {
                (PASS_DEPTH_TESTED, Test::Depth(order.nearer()), 1)
            }
            SpritePass::Full(formats, order, _) | SpritePass::Geometry(formats, order) => (
                PASS_FULL,
                order.map_or(Test::None, |order| Test::Depth(order.nearer())),
                formats.depth_samples,
            ),
            SpritePass::Edges(formats) => (PASS_FULL, Test::UnmarkedOnly, formats.depth_samples),
            SpritePass::Small(_) => (PASS_SMALL, Test::Depth(DepthOrder::Standard.nearer()), 1),
            SpritePass::Opaque(_, order) => (PASS_DEPTH_TESTED, Test::DepthAndWrite(order.nearer()), 1),
            SpritePass::Host(_, order, _) => (PASS_DEPTH_TESTED, Test::Depth(order.nearer()), 1),
        };
        let is_opaque = matches!(pass, SpritePass::Opaque(..));
        let fragment = match (samples, forms) {
            (_, 0) if is_opaque => spirv!("sprite.frag.OPAQUE"),
            _ if is_opaque => spirv!("sprite.frag.OPAQUE.ANY_FORM"),
            (1, 0) => spirv!("sprite.frag"),
            (1, _) => spirv!("sprite.frag.ANY_FORM"),
            (_, 0) => spirv!("sprite.frag.MULTISAMPLED"),
            _ => spirv!("sprite.frag.MULTISAMPLED.ANY_FORM"),
        };
        let ((vertex, input), geometry) = match pass {
            SpritePass::Geometry(..) => (
                Fetch::Record.shader_and_input(&shape.variant, 3),
                Some(shape.hooks.link(spirv!("sprite.geom"), &[Hook::Look])?),
            ),
            _ if forms == 0 => ((spirv!("sprite.vert"), Input::Triangles), None),
            _ => ((spirv!("sprite.vert.ANY_FORM"), Input::Triangles), None),
        };
        let blending = match pass {
            SpritePass::Opaque(..) => Blending::Replace,
            SpritePass::Full(.., blending) | SpritePass::Host(.., blending) => blending,
            _ => Blending::Over,
        };
        let graphics = Graphics {
            name: "sprites",
            vertex: &vertex,
            geometry: geometry.as_deref(),
            fragment: Some(&shape.hooks.link(fragment, owner.map(|_| Hook::Shade).as_slice())?),
            constants: &shape
                .variant
                .shared(Sharing::ManyEffects)
                .with_shading(shading)
                .constants(job, samples, forms),
            input,
            blending,
            test,
            output,
        };
        Pipeline::graphics(gpu, &graphics)
    }
}

/// Of a shader that reads a list: for one of plain quads, and for any other.
pub fn for_both_sorts_of_list(gpu: &Gpu, name: &str, code: &[u32]) -> Result<[Pipeline; 2]> {
    let pipeline = |forms| Pipeline::compute(gpu, name, code, &[0, 0, 1, forms]);
    Ok([pipeline(0)?, pipeline(ALL_FORMS)?])
}
