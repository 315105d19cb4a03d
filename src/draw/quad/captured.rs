//! The feedback path's direct draw. A geometry shader makes a quad of each captured particle, so there is no list.

use crate::Result;
use crate::draw::list::GatherPush;
use crate::draw::{Source, ViewEncoder};
use crate::gpu::{Draw, View};
use crate::pipeline::{Material, PipelineKey, SpritePass};

pub struct CapturedQuads<'a> {
    pub source: Source<'a>,
    material: Material,
}

impl<'a> CapturedQuads<'a> {
    /// `None` if the source has anything but plain quads, has instances that are left out, or has too many particles for the pass.
    pub fn new(encoder: &mut ViewEncoder, source: &Source<'a>) -> Option<Self> {
        let material = Material::of_mixture(source.materials(false, 0));
        let quads_left: u64 = encoder.quads_left.checked_sub(source.room.into())?;
        (source.visible_slots.is_none() && material.suits_captures()).then(|| {
            encoder.quads_left = quads_left;
            Self { source: source.clone(), material }
        })
    }

    /// `depth` is for the shader to test against.
    pub fn draw(&self, encoder: &mut ViewEncoder, pass: SpritePass, depth: Option<View>) -> Result<Draw> {
        let Self { source, material } = self;
        let key = PipelineKey::CapturedSprites(pass, *material, source.pool.shaders.look);
        let bindings = encoder.sprite_bindings(
            *material,
            &source.pool.inputs,
            depth.filter(|_| pass.reads_depth(material.shading)),
        )?;
        let draw = Draw::new(
            encoder.call(key, &bindings, &GatherPush::of(source))?,
            source.buffers.points(encoder.counter_draw),
        );
        encoder.counted(Draw { attributes: Some(source.buffers.records), ..draw }, pass)
    }
}
