//! A layer is the particles that are ordered among themselves. This decides how each is best drawn.

use std::collections::BTreeMap;

use super::list::{Gathering, QuadList, Source};
use super::{Material, Painter, SpritePass, Stage, Subject};
use crate::Result;
use crate::effect::{Blend, Effect, Look};
use crate::gpu::{Draw, Script, Slice, View};

/// An effect's kinds by how they are drawn, a bit for each.
#[derive(Clone, Copy, Default)]
pub struct KindSets {
    pub opaque: u64,
    /// Those that may be drawn at low resolution.
    pub soft: u64,
    pub sharp: u64,
    pub additive: u64,
}

impl KindSets {
    pub fn of(effect: &Effect) -> Self {
        let set = |is_member: fn(&Look) -> bool| {
            effect
                .kinds
                .iter()
                .enumerate()
                .map(|(index, kind)| u64::from(is_member(&kind.look)) << index)
                .sum()
        };
        Self {
            opaque: set(|look| look.blend == Blend::Opaque),
            soft: set(|look| look.blend != Blend::Opaque && !look.sharp),
            sharp: set(|look| look.blend != Blend::Opaque && look.sharp),
            additive: set(|look| look.blend == Blend::Additive),
        }
    }
}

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
    pub fn sources(subjects: &[&'a Subject], select: impl Fn(&KindSets) -> u64) -> Vec<Source<'a>> {
        let chosen = subjects
            .iter()
            .map(|&subject| (subject, select(&subject.kinds)))
            .filter(|&(_, kinds)| kinds != 0);
        let shards = |(subject, kinds): (&'a Subject, _)| {
            subject.populations.iter().map(move |&population| Source { subject, population, kinds })
        };
        chosen.flat_map(shards).collect()
    }

    pub fn needs_order(sources: &[Source]) -> bool {
        sources.iter().any(|source| source.kinds & !source.subject.kinds.additive != 0)
    }

    /// Adds to the painter's script all that must come before the layer is drawn.
    pub fn prepare(painter: &mut Painter, sources: Vec<Source<'a>>, shortcuts: Shortcuts) -> Result<Self> {
        let mut layer = Self { lists: Vec::new(), captured: Vec::new() };
        let mut wanted = Vec::new();
        if Self::needs_order(&sources) && !shortcuts.is_depth_tested {
            // One draw has one fragment shader, so an effect with its own cannot share the common list.
            let mut by_shader = BTreeMap::<_, Vec<_>>::new();
            for source in sources {
                let own = Some(source.subject.program.material())
                    .filter(|material| matches!(material, Material::Own(_)));
                by_shader.entry(own).or_default().push(source);
            }
            wanted.extend(by_shader.into_values().map(|sources| (sources, Gathering::Sorted)));
        } else {
            for source in sources {
                let has_shared_shader = matches!(source.subject.program.material(), Material::Shared(_));
                match shortcuts.splat_sums.filter(|_| has_shared_shader) {
                    Some(sums) => wanted.push((vec![source], Gathering::Splatting(sums))),
                    None if shortcuts.may_use_geometry => layer.captured.push(source),
                    None => wanted.push((vec![source], Gathering::InOrder)),
                }
            }
        }

        let (mut gathers, mut sorts) = (Script::default(), Script::default());
        for (sources, gathering) in wanted {
            let (list, script) = QuadList::gather(painter, &sources, gathering)?;
            match gathering {
                Gathering::Splatting(_) => gathers.append(script),
                Gathering::InOrder | Gathering::Sorted => gathers.alongside(script),
            }
            sorts.alongside(list.sort(painter)?);
            layer.lists.push(list);
        }
        painter.stage(Stage::Gather, gathers)?;
        painter.stage(Stage::Sort, sorts)?;
        Ok(layer)
    }

    /// `depth` is for the shader to test against. `scale` is that of the target.
    pub fn draws(
        &self,
        painter: &mut Painter,
        pass: SpritePass,
        depth: Option<View>,
        scale: u32,
    ) -> Result<Vec<Draw>> {
        let mut draws = Vec::new();
        if let SpritePass::Full(formats) = pass {
            for source in &self.captured {
                let pipeline = painter
                    .pipelines
                    .sprite(SpritePass::Geometry(formats), Material::Own(source.subject.program.id))?;
                let bindings = painter.sprite_bindings(&source.subject.inputs, depth);
                let call = painter.work.call(pipeline, &bindings, &source.push(0))?;
                let draw = Draw::new(call, source.population.points(painter.counter_draw));
                draws.push(
                    painter.counted(Draw { attributes: Some(source.population.records), ..draw }, pass)?,
                );
            }
        }
        for list in &self.lists {
            draws.push(list.draw(painter, pass, depth, scale)?);
        }
        Ok(draws)
    }
}
