//! The pipelines that make and draw quads. All are made when an effect or a target is added, never in a frame.

use std::collections::HashMap;
use std::sync::Arc;

use super::{DepthOrder, Formats, TargetPasses};
use crate::gpu::{Allocator, Blending, Buffer, Gpu, Graphics, Input, Output, PassDesc, Pipeline, Test};
use crate::handle::PassId;
use crate::shaders::constants::{
    GATHER_COVERAGE, GATHER_IN_ORDER, PASS_DEPTH_TESTED, PASS_FULL, PASS_SMALL, QUADS_IN_INSTANCE,
    SHADING_ALL, SHADING_PLAIN,
};
use crate::shaders::{Hook, Shape, ShapeId, spirv};
use crate::simulate::Fetch;
use crate::{Error, Result};

/// Which fragment shader draws a list. A higher shared level can draw all that a lower one can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Material {
    Shared(u32),
    /// Of the shape with this id.
    Own(ShapeId),
}

impl Material {
    pub const PLAIN: Self = Self::Shared(SHADING_PLAIN);

    pub fn of(shape: &Shape) -> Self {
        if shape.hooks.has(Hook::Shade) { Self::Own(shape.id) } else { Self::Shared(shape.variant.shading) }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SpritePass {
    Full(Formats),
    Small(Formats),
    /// Full resolution, where the stencil is unmarked.
    Edges(Formats),
    Opaque(Formats, DepthOrder),
    /// Full resolution, straight from captured particles.
    Geometry(Formats),
    Host(PassId, DepthOrder),
}

/// Where a shape's quads may be drawn.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    Target(&'a TargetPasses),
    Host(PassId, &'a PassDesc),
}

pub struct Pipelines {
    /// Two triangles for each quad. In a buffer of its own: old lavapipe ignores the offset in an indirect draw.
    pub indices: Buffer,
    pub finish_list: Pipeline,
    pub sort_runs: Pipeline,
    pub merge_runs: Pipeline,
    /// Each shape, with its pipelines by `GATHER_` constant.
    gathers: HashMap<ShapeId, (Arc<Shape>, Vec<Pipeline>)>,
    splats: HashMap<Formats, Pipeline>,
    sprites: HashMap<(SpritePass, Material), Pipeline>,
}

impl Pipelines {
    pub fn new(gpu: &Gpu, allocator: &mut dyn Allocator) -> Result<Self> {
        let triangles = |quad| [0, 1, 2, 2, 1, 3].map(|corner| 4 * quad + corner);
        let indices: Vec<u16> = (0..QUADS_IN_INSTANCE as u16).flat_map(triangles).collect();
        Ok(Self {
            indices: Buffer::constant(gpu, "quad indices", bytemuck::cast_slice(&indices), allocator)?,
            finish_list: Pipeline::compute(gpu, "finish list", &spirv!("list.comp"), &[])?,
            sort_runs: Pipeline::compute(gpu, "sort runs", &spirv!("sort.comp"), &[0])?,
            merge_runs: Pipeline::compute(gpu, "merge runs", &spirv!("sort.comp"), &[1])?,
            gathers: HashMap::new(),
            splats: HashMap::new(),
            sprites: HashMap::new(),
        })
    }

    pub fn sprite(&self, pass: SpritePass, material: Material) -> Result<&Pipeline> {
        self.sprites.get(&(pass, material)).ok_or(Error::Stale("effect"))
    }

    pub fn splat(&self, formats: Formats) -> Result<&Pipeline> {
        self.splats.get(&formats).ok_or(Error::Stale("target"))
    }

    pub fn gather(&self, shape: ShapeId, job: u32) -> Result<&Pipeline> {
        Ok(&self.gathers.get(&shape).ok_or(Error::Stale("effect"))?.1[job as usize])
    }

    /// Those that a loaded effect or the current frame has.
    pub fn shapes(&self) -> Vec<Arc<Shape>> {
        let shapes = self.gathers.values().map(|(shape, _)| shape);
        shapes.filter(|shape| Arc::strong_count(shape) > 1).cloned().collect()
    }

    pub fn add_shape(&mut self, gpu: &Gpu, shape: &Arc<Shape>) -> Result<()> {
        if let std::collections::hash_map::Entry::Vacant(entry) = self.gathers.entry(shape.id) {
            let code = shape.hooks.link(spirv!("gather.comp"), &[Hook::Look])?;
            let pipeline =
                |job| Pipeline::compute(gpu, "gather quads", &code, &shape.variant.constants(job, 1));
            entry.insert((
                shape.clone(),
                (GATHER_IN_ORDER..=GATHER_COVERAGE).map(pipeline).collect::<Result<_>>()?,
            ));
        }
        Ok(())
    }

    pub fn add_target(&mut self, gpu: &Gpu, passes: &TargetPasses) -> Result<()> {
        let (vertex, fragment) = (spirv!("splat.vert"), spirv!("splat.frag"));
        let graphics = Graphics::triangles("add splats", &vertex, &fragment, &passes.color);
        self.splats.insert(passes.formats, Pipeline::graphics(gpu, &graphics)?);
        Ok(())
    }

    /// Makes those pipelines that the shape lacks for a destination.
    pub fn equip(&mut self, gpu: &Gpu, shape: &Shape, destination: Destination) -> Result<()> {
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
            (SpritePass::Full(formats), material, &passes.color),
            (SpritePass::Small(formats), material, &passes.small),
            (SpritePass::Edges(formats), material, &passes.masked),
            // For the overdraw view.
            (SpritePass::Full(formats), Material::PLAIN, &passes.color),
        ];
        if gpu.captures() {
            wanted.push((SpritePass::Geometry(formats), Material::Own(shape.id), &passes.color));
        }
        if let Some(pass) = passes.with_depth.as_ref().filter(|_| shape.variant.shading >= SHADING_ALL) {
            wanted.extend(DepthOrder::BOTH.map(|order| (SpritePass::Opaque(formats, order), material, pass)));
        }
        wanted.into_iter().try_for_each(|(pass, material, output)| {
            self.add(gpu, shape, (pass, material), Output::Own(output))
        })
    }

    /// Drops the pipelines of shapes and passes that are gone.
    pub fn retain(&mut self, has_pass: impl Fn(PassId) -> bool) {
        self.gathers.retain(|_, (shape, _)| Arc::strong_count(shape) > 1);
        self.sprites.retain(|key, _| match *key {
            (SpritePass::Host(pass, _), _) if !has_pass(pass) => false,
            (_, Material::Own(shape)) => self.gathers.contains_key(&shape),
            _ => true,
        });
    }

    fn add(&mut self, gpu: &Gpu, shape: &Shape, key: (SpritePass, Material), output: Output) -> Result<()> {
        if self.sprites.contains_key(&key) {
            return Ok(());
        }
        let (pass, material) = key;
        let (job, test, samples) = match pass {
            SpritePass::Full(formats) | SpritePass::Geometry(formats) => {
                (PASS_FULL, Test::None, formats.depth_samples)
            }
            SpritePass::Edges(formats) => (PASS_FULL, Test::UnmarkedOnly, formats.depth_samples),
            SpritePass::Small(_) => (PASS_SMALL, Test::None, 1),
            SpritePass::Opaque(_, order) => (PASS_DEPTH_TESTED, Test::DepthAndWrite(order.nearer()), 1),
            SpritePass::Host(_, order) => (PASS_DEPTH_TESTED, Test::Depth(order.nearer()), 1),
        };
        let is_opaque = matches!(pass, SpritePass::Opaque(..));
        let fragment = match samples {
            _ if is_opaque => spirv!("sprite.frag.OPAQUE"),
            1 => spirv!("sprite.frag"),
            _ => spirv!("sprite.frag.MULTISAMPLED"),
        };
        let (shading, hooks) = match material {
            Material::Shared(shading) => (shading, &[][..]),
            Material::Own(_) => (shape.variant.shading, &[Hook::Shade][..]),
        };
        let ((vertex, input), geometry) = match pass {
            SpritePass::Geometry(_) => (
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
            constants: &shape.variant.with_shading(shading).constants(job, samples),
            input,
            blending: if is_opaque { Blending::Replace } else { Blending::Over },
            test,
            output,
        };
        self.sprites.insert(key, Pipeline::graphics(gpu, &graphics)?);
        Ok(())
    }
}
