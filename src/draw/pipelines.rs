//! The pipelines that make and draw quads. All are made when an effect or a target is added, never in a frame.

use std::collections::HashMap;

use super::{Canvas, DepthOrder, Formats, PassDesc};
use crate::gpu::{Allocator, Blending, Buffer, Gpu, Graphics, Input, Output, Pipeline, Test};
use crate::shaders::constants::*;
use crate::shaders::{Hook, Hooks, Variant, spirv};
use crate::simulate::Fetch;
use crate::{Error, PassId, Result};

/// What turns one effect's particles into quads.
pub struct Program {
    /// No two programs of a service share it.
    pub id: u64,
    pub variant: Variant,
    pub hooks: Hooks,
    /// By `GATHER_` constant.
    gather: Vec<Pipeline>,
}

impl Program {
    pub fn new(gpu: &Gpu, id: u64, variant: Variant, hooks: Hooks) -> Result<Self> {
        let code = hooks.link(spirv!("gather.comp"), &[Hook::Look])?;
        let pipeline = |job| Pipeline::compute(gpu, "gather quads", &code, &variant.constants(job, 1));
        let gather = (GATHER_IN_ORDER..=GATHER_SURVEY).map(pipeline).collect::<Result<_>>()?;
        Ok(Self { id, variant, hooks, gather })
    }

    pub fn gather(&self, job: u32) -> &Pipeline {
        &self.gather[job as usize]
    }

    pub fn material(&self) -> Material {
        if self.hooks.has(Hook::Shade) {
            Material::Own(self.id)
        } else {
            Material::Shared(self.variant.shading)
        }
    }
}

/// Which fragment shader draws a list. A higher shared level can draw all that a lower one can.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Material {
    Shared(u32),
    /// Of the program with this id.
    Own(u64),
}

impl Material {
    pub const PLAIN: Self = Self::Shared(SHADING_PLAIN);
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

/// Where a program's quads may be drawn.
#[derive(Clone, Copy)]
pub enum Destination<'a> {
    Canvas(&'a Canvas),
    Host(PassId, &'a PassDesc),
}

pub struct Pipelines {
    /// Two triangles for each quad. In a buffer of its own: old lavapipe ignores the offset in an indirect draw.
    pub indices: Buffer,
    pub finish_list: Pipeline,
    pub sort_runs: Pipeline,
    pub merge_runs: Pipeline,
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

    pub fn add_canvas(&mut self, gpu: &Gpu, canvas: &Canvas) -> Result<()> {
        let (vertex, fragment) = (spirv!("splat.vert"), spirv!("splat.frag"));
        let graphics = Graphics::triangles("add splats", &vertex, &fragment, &canvas.color);
        self.splats.insert(canvas.formats, Pipeline::graphics(gpu, &graphics)?);
        Ok(())
    }

    /// Makes those pipelines that the program lacks for a destination.
    pub fn equip(&mut self, gpu: &Gpu, program: &Program, destination: Destination) -> Result<()> {
        let material = program.material();
        let canvas = match destination {
            Destination::Canvas(canvas) => canvas,
            Destination::Host(id, desc) => {
                return DepthOrder::BOTH.into_iter().try_for_each(|order| {
                    self.add(gpu, program, (SpritePass::Host(id, order), material), Output::Host(desc))
                });
            }
        };
        let formats = canvas.formats;
        let mut wanted = vec![
            (SpritePass::Full(formats), material, &canvas.color),
            (SpritePass::Small(formats), material, &canvas.small),
            (SpritePass::Edges(formats), material, &canvas.masked),
            // For the overdraw view.
            (SpritePass::Full(formats), Material::PLAIN, &canvas.color),
        ];
        if gpu.captures() {
            wanted.push((SpritePass::Geometry(formats), Material::Own(program.id), &canvas.color));
        }
        if let Some(pass) = canvas.with_depth.as_ref().filter(|_| program.variant.shading >= SHADING_ALL) {
            wanted.extend(DepthOrder::BOTH.map(|order| (SpritePass::Opaque(formats, order), material, pass)));
        }
        wanted.into_iter().try_for_each(|(pass, material, output)| {
            self.add(gpu, program, (pass, material), Output::Own(output))
        })
    }

    /// Drops the pipelines of programs and passes that are gone.
    pub fn retain(&mut self, has_program: impl Fn(u64) -> bool, has_pass: impl Fn(PassId) -> bool) {
        self.sprites.retain(|key, _| match *key {
            (SpritePass::Host(pass, _), _) if !has_pass(pass) => false,
            (_, Material::Own(program)) => has_program(program),
            _ => true,
        });
    }

    fn add(
        &mut self,
        gpu: &Gpu,
        program: &Program,
        key: (SpritePass, Material),
        output: Output,
    ) -> Result<()> {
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
            Material::Own(_) => (program.variant.shading, &[Hook::Shade][..]),
        };
        let ((vertex, input), geometry) = match pass {
            SpritePass::Geometry(_) => (
                Fetch::Record.shader_and_input(),
                Some(program.hooks.link(spirv!("sprite.geom"), &[Hook::Look])?),
            ),
            _ => ((spirv!("sprite.vert"), Input::Triangles), None),
        };
        let graphics = Graphics {
            name: "sprites",
            vertex: &vertex,
            geometry: geometry.as_deref(),
            fragment: Some(&program.hooks.link(fragment, hooks)?),
            constants: &program.variant.with_shading(shading).constants(job, samples),
            input,
            blending: if is_opaque { Blending::Replace } else { Blending::Over },
            test,
            output,
        };
        self.sprites.insert(key, Pipeline::graphics(gpu, &graphics)?);
        Ok(())
    }
}
