//! A layer is the particles that are ordered among themselves. This decides how each is best drawn.

use std::collections::BTreeMap;

use super::list::{Gathering, QuadList, Source};
use super::{Material, SpritePass, Stage, ViewEncoder};
use crate::Result;
use crate::gpu::{CommandList, Draw, Slice, View};
use crate::simulate::{DrawableEffect, KindSets};

/// The shortcuts that a layer may take if it needs no order.
#[derive(Clone, Copy, Default)]
pub struct Shortcuts {
    /// The depth buffer orders it, whatever it holds.
    pub is_depth_tested: bool,
    /// Captured particles can be drawn as they are, with no list.
    pub may_use_geometry: bool,
    pub splat_sums: Option<Slice>,
}

pub struct Layer<'a> {
    pub lists: Vec<QuadList>,
    captured: Vec<Source<'a>>,
}

impl<'a> Layer<'a> {
    pub fn sources(effects: &'a [DrawableEffect], select: impl Fn(&KindSets) -> u64) -> Vec<Source<'a>> {
        let chosen =
            effects.iter().map(|effect| (effect, select(&effect.kinds))).filter(|&(_, kinds)| kinds != 0);
        let shards = |(effect, kinds): (&'a DrawableEffect, _)| {
            effect.shards.iter().map(move |&buffers| Source { effect, buffers, kinds })
        };
        chosen.flat_map(shards).collect()
    }

    pub fn needs_order(sources: &[Source]) -> bool {
        sources.iter().any(|source| source.kinds & !source.effect.kinds.additive != 0)
    }

    /// Adds to the encoder's command list all that must come before the layer is drawn.
    pub fn prepare(
        encoder: &mut ViewEncoder,
        sources: Vec<Source<'a>>,
        shortcuts: Shortcuts,
    ) -> Result<Self> {
        let mut layer = Self { lists: Vec::new(), captured: Vec::new() };
        let mut wanted = Vec::new();
        if Self::needs_order(&sources) && !shortcuts.is_depth_tested {
            // One draw has one fragment shader, so an effect with its own cannot share the common list.
            let mut by_shader = BTreeMap::<_, Vec<_>>::new();
            for source in sources {
                let own = Some(source.material()).filter(|material| matches!(material, Material::Own(_)));
                by_shader.entry(own).or_default().push(source);
            }
            wanted.extend(by_shader.into_values().map(|sources| (sources, Gathering::Sorted)));
        } else {
            for source in sources {
                let has_shared_shader = matches!(source.material(), Material::Shared(_));
                match shortcuts.splat_sums.filter(|_| has_shared_shader) {
                    Some(sums) => wanted.push((vec![source], Gathering::Splatting(sums))),
                    None if shortcuts.may_use_geometry => layer.captured.push(source),
                    None => wanted.push((vec![source], Gathering::InOrder)),
                }
            }
        }

        let (mut gathers, mut sorts) = (CommandList::default(), CommandList::default());
        for (sources, gathering) in wanted {
            let (list, commands) = QuadList::gather(encoder, &sources, gathering)?;
            match gathering {
                Gathering::Splatting(_) => gathers.append(commands),
                Gathering::InOrder | Gathering::Sorted => gathers.alongside(commands),
            }
            sorts.alongside(list.sort(encoder)?);
            layer.lists.push(list);
        }
        encoder.stage(Stage::Gather, gathers)?;
        encoder.stage(Stage::Sort, sorts)?;
        Ok(layer)
    }

    /// `depth` is for the shader to test against. `scale` is that of the target.
    pub fn draws(
        &self,
        encoder: &mut ViewEncoder,
        pass: SpritePass,
        depth: Option<View>,
        scale: u32,
    ) -> Result<Vec<Draw>> {
        let mut draws = Vec::new();
        if let SpritePass::Full(formats) = pass {
            for source in &self.captured {
                let pipeline = encoder
                    .pipelines
                    .sprite(SpritePass::Geometry(formats), Material::Own(source.effect.shape.id))?;
                let bindings = encoder.sprite_bindings(&source.effect.inputs, depth);
                let call = encoder.context.call(pipeline, &bindings, &source.push(0))?;
                let draw = Draw::new(call, source.buffers.points(encoder.counter_draw));
                draws.push(encoder.counted(Draw { attributes: Some(source.buffers.records), ..draw }, pass)?);
            }
        }
        for list in &self.lists {
            draws.push(list.draw(encoder, pass, depth, scale)?);
        }
        Ok(draws)
    }
}
