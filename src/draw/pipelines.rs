//! The pipelines that make and draw quads. All are made when an effect or a target is added, never in a frame.
//! Any thread can add to them.

use std::sync::Arc;

use super::gathers::{Gathering, Gathers};
use super::material::ALL_FORMS;
use super::sort::Sort;
use super::sprite_pass::{SpritePass, make};
use super::{Content, DepthOrder, Formats, Material, TargetPasses};
use crate::Result;
use crate::gpu::{Allocator, Blending, Buffer, Gpu, Graphics, Output, PassDesc, Pipeline};
use crate::handle::PassId;
use crate::shaders::constants::{
    FORM_FLOAT_SPRITE, FORM_MAPS, QUADS_IN_INSTANCE, SMOKE_ADD, SMOKE_SUM, USES_MULTIPLY, USES_OPAQUE,
};
use crate::shaders::{Shape, ShapeId, class, spirv};
use crate::simulate::ByRecordLength;
use crate::sync::SharedMap;

/// Where a shape's quads may be drawn.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    Target(&'a TargetPasses),
    Host(PassId, &'a PassDesc),
}

pub struct Pipelines {
    /// In a buffer of its own: old lavapipe ignores the offset in an indirect draw.
    pub(super) indices: Buffer,
    pub(super) select: ByRecordLength,
    /// For lists of plain quads, and for any other.
    pub(super) occlude: [Pipeline; 2],
    /// By `SMOKE_` constant.
    pub(super) smoke: [Pipeline; 2],
    pub(super) finish_list: Pipeline,
    pub(super) sort: Sort,
    pub(super) rebase: Pipeline,
    gathers: SharedMap<(ShapeId, Gathering), Gathers>,
    splats: SharedMap<Formats, Pipeline>,
    sprites: SharedMap<(SpritePass, Material), Pipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, allocator: &mut dyn Allocator) -> Result<Self> {
        let forms = ALL_FORMS | 1 << FORM_FLOAT_SPRITE | 1 << FORM_MAPS;
        let smoke = |job| Pipeline::compute(gpu, "measure smoke", &spirv!("smoke.comp"), &[job, 0, 1, forms]);
        Ok(Self {
            indices: Buffer::constant(gpu, "quad indices", bytemuck::cast_slice(&indices()), allocator)?,
            select: ByRecordLength::new(gpu, "select visible", &spirv!("select.comp"), 0)?,
            occlude: for_both_sorts_of_list(gpu, "mark occluders", &spirv!("occlude.comp"))?,
            smoke: [smoke(SMOKE_ADD)?, smoke(SMOKE_SUM)?],
            finish_list: Pipeline::compute(gpu, "finish list", &spirv!("list.comp"), &[])?,
            sort: Sort::new(gpu)?,
            rebase: Pipeline::compute(gpu, "change eye", &spirv!("rebase.comp"), &[])?,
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

    pub(super) fn gathers(&self, shape: ShapeId, gathering: Gathering) -> Result<Arc<Gathers>> {
        self.gathers.get(&(shape, gathering))
    }

    pub fn add_shape(&self, gpu: &Gpu, shape: &Shape, gathering: Gathering) -> Result<()> {
        self.gathers.add((shape.id, gathering), || Gathers::new(gpu, shape, gathering)).map(drop)
    }

    pub fn add_target(&self, gpu: &Gpu, passes: &TargetPasses) -> Result<()> {
        let (vertex, fragment) = (spirv!("splat.vert"), spirv!("splat.frag"));
        let graphics = Graphics::triangles("add splats", &vertex, &fragment, &passes.color);
        self.splats.add(passes.formats, || Pipeline::graphics(gpu, &graphics)).map(drop)
    }

    /// Makes those pipelines that the shape lacks for a destination, in a scene with these `SCENE_` bits.
    pub fn equip(&self, gpu: &Gpu, shape: &Shape, destination: Destination, scene: u32) -> Result<()> {
        if let Destination::Target(passes) = destination {
            if passes.formats.content != Content::Color {
                return self.equip_for_data(gpu, shape, passes);
            }
            self.add_shape(gpu, shape, Gathering::new(Some(passes.formats), scene))?;
        }
        let variant = &shape.variant;
        let mut wanted = Vec::new();
        let mut want = |pass, classes, output| {
            let material = Material { scene, ..Material::of(shape, classes) };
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
                want(SpritePass::Edges(formats), !class::OPAQUE, Output::Own(passes.masked()?));
                tests.for_each(|(order, blending)| {
                    want(SpritePass::Full(formats, formats.tested(order), blending), !class::OPAQUE, color)
                });
                for order in DepthOrder::BOTH {
                    let with_depth = passes.with_depth.iter().filter(|_| variant.uses(USES_OPAQUE));
                    with_depth.for_each(|pass| {
                        want(SpritePass::Opaque(formats, order), class::OPAQUE, Output::Own(pass))
                    });
                }
                let captured = Material::captured(shape).filter(|_| gpu.captures() && scene == 0);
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
        wanted
            .into_iter()
            .try_for_each(|(key, output)| self.sprites.add(key, || make(gpu, shape, key, output)).map(drop))
    }

    /// Such targets are few and seldom the cost of a frame, so one general pipeline serves all shapes that it can.
    fn equip_for_data(&self, gpu: &Gpu, shape: &Shape, passes: &TargetPasses) -> Result<()> {
        self.add_shape(gpu, shape, Gathering::new(Some(passes.formats), 0))?;
        let own = Material::of(shape, !0);
        let materials =
            if own.owner.is_some() { [own; 2] } else { [Material::PLAIN.general(), own.general()] };
        for (order, material) in
            DepthOrder::BOTH.into_iter().flat_map(|order| materials.map(|material| (order, material)))
        {
            let key = (SpritePass::of_data(passes.formats, order), material);
            self.sprites.add(key, || make(gpu, shape, key, Output::Own(&passes.color)))?;
        }
        Ok(())
    }

    pub fn remove_shape(&self, shape: ShapeId) {
        self.gathers.retain(|&(known, _)| known != shape);
        self.sprites.retain(|&(_, material)| material.owner != Some(shape));
    }

    pub fn remove_pass(&self, id: PassId) {
        self.sprites.retain(|&(pass, _)| !matches!(pass, SpritePass::Host(known, ..) if known == id));
    }
}

/// Two triangles for each quad of an instance; and then six for each, as an octagon. Those are the same two, and a
/// smaller one at each corner, which has no area in a form that is not trimmed.
fn indices() -> Vec<u16> {
    const CUT: u16 = 4 * QUADS_IN_INSTANCE as u16;
    const OCTAGON: [[u16; 3]; 6] =
        [[0, 1, 2], [2, 1, 3], [0, CUT + 1, 1], [1, CUT + 3, 3], [3, CUT + 2, 2], [2, CUT, 0]];
    let all = |triangles: &'static [[u16; 3]]| {
        (0..CUT)
            .step_by(4)
            .flat_map(|first| triangles.as_flattened().iter().map(move |corner| first + corner))
    };
    all(&OCTAGON[..2]).chain(all(&OCTAGON)).collect()
}

/// Of a shader that reads a list: for one of plain quads, and for any other.
pub fn for_both_sorts_of_list(gpu: &Gpu, name: &str, code: &[u32]) -> Result<[Pipeline; 2]> {
    let pipeline = |forms| Pipeline::compute(gpu, name, code, &[0, 0, 1, forms]);
    Ok([pipeline(0)?, pipeline(ALL_FORMS)?])
}
