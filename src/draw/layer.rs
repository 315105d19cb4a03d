//! A layer is the particles that are ordered among themselves. This decides how each is best drawn.

use glam::DMat4;

use super::list::{GatherPush, ListOrder, QuadList};
use super::{Source, Splats, Stage, ViewEncoder};
use crate::Result;
use crate::gpu::{CommandList, Draw, View};
use crate::pipeline::{Material, PipelineKey, SpritePass};
use crate::shaders::class::{ADDITIVE_QUADS, COVERING, QUADS};
use crate::shaders::constants::{LAYER_OVER_SPLATS, LAYER_UNORDERED};

/// What decides which of a layer's particles are on top.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ordering {
    /// They are sorted by distance, if any of them covers others.
    #[default]
    Distance,
    /// The depth test decides, and they are sorted only so that its ties always go the same way.
    DepthTest,
    /// The result is the same in any order.
    Irrelevant,
}

/// The shortcuts that a layer may take.
#[derive(Clone, Copy, Default)]
pub struct Shortcuts {
    pub ordering: Ordering,
    /// Captured particles that need no order can be drawn as they are, with no list.
    pub may_use_geometry: bool,
    /// The view's splats, with the `LAYER_` constant for the side of them that the layer is drawn on.
    pub splats: Option<(Splats, u32)>,
    /// The scale, if it is drawn at low resolution.
    pub scale: Option<u32>,
}

pub struct Layer<'a> {
    pub lists: Vec<QuadList>,
    captured: Vec<(Source<'a>, Material)>,
    /// From the world to the space that its lists are in.
    to_eye: DMat4,
}

impl<'a> Layer<'a> {
    /// Adds to the encoder's commands all that must come before the layer is drawn.
    pub fn prepare(
        encoder: &mut ViewEncoder,
        sources: Vec<Source<'a>>,
        shortcuts: Shortcuts,
    ) -> Result<Self> {
        let is_sorted = shortcuts.ordering == Ordering::Distance
            && sources.iter().any(|source| source.classes & COVERING != 0);
        let sources = if is_sorted { sources } else { sources.iter().flat_map(Source::by_form).collect() };
        // One draw has one fragment shader, so an effect with its own cannot share a list. Where no order is needed,
        // ribbons and meshes are better off without the quads.
        let (common, mut own): (Vec<_>, Vec<_>) = sources.into_iter().partition(|source| {
            source.pool.shaders.shade.is_none() && (is_sorted || source.classes & QUADS != 0)
        });
        own.sort_by_key(|source| {
            let first_loaded = source.effects().map(|(effect, ..)| effect.shaders.number).min();
            (source.pool.shaders.shade.and(first_loaded), Material::of_mixture(source.materials(0)))
        });
        let splats =
            shortcuts.splats.filter(|_| common.iter().any(|source| source.classes & ADDITIVE_QUADS != 0));

        let (mut layer, mut groups) =
            (Self { lists: Vec::new(), captured: Vec::new(), to_eye: encoder.eye.to_eye }, Vec::new());
        let alone = if (is_sorted || splats.is_some()) && !common.is_empty() {
            groups.push((common, if is_sorted { ListOrder::BackToFront } else { ListOrder::Any }));
            own
        } else {
            [common, own].concat()
        };
        for source in alone {
            let is_whole = !source.is_selected && u64::from(source.room) <= encoder.quads_left;
            match Some(Material::of_mixture(source.materials(0))).filter(|material| material.suits_captures())
            {
                _ if is_sorted => groups.push((vec![source], ListOrder::BackToFront)),
                _ if shortcuts.ordering == Ordering::DepthTest => {
                    groups.push((vec![source], ListOrder::ByAge))
                }
                Some(material) if shortcuts.may_use_geometry && is_whole => {
                    encoder.quads_left -= u64::from(source.room);
                    layer.captured.push((source, material))
                }
                _ if source.classes & QUADS != 0 => groups.push((vec![source], ListOrder::Pool)),
                _ => groups.push((vec![source], ListOrder::Any)),
            }
        }
        layer.lists = groups
            .iter()
            .map(|(sources, order)| QuadList::new(encoder, sources, *order))
            .collect::<Result<_>>()?;

        let groups: Vec<_> = groups.into_iter().map(|(sources, _)| sources).collect();
        let splats = splats.map(|(splats, side)| (splats, if is_sorted { side } else { LAYER_UNORDERED }));
        let (mut gathers, mut sorts) = (layer.gather(encoder, &groups, splats)?, CommandList::default());
        for list in &layer.lists {
            let commands = list.finish(encoder, shortcuts.scale.unwrap_or(1))?;
            if list.is_sorted() { &mut sorts } else { &mut gathers }.append(commands);
        }
        encoder.stage(Stage::Gather, gathers)?;
        encoder.stage(Stage::Sort, sorts).map(|()| layer)
    }

    /// Takes its lists to the space of the encoder's eye, if they were made for another.
    pub fn follow_eye(&mut self, encoder: &mut ViewEncoder) -> Result<()> {
        let from = std::mem::replace(&mut self.to_eye, encoder.eye.to_eye);
        if from == self.to_eye {
            return Ok(());
        }
        let (change, mut commands) = ((self.to_eye * from.inverse()).as_mat4(), CommandList::default());
        commands.together(
            self.lists.iter().map(|list| list.rebase(encoder, change)).collect::<Result<Vec<_>>>()?,
        );
        encoder.stage(Stage::Gather, commands)
    }

    /// Fills each list from its sources. With `splats`, the first list's specks wait for all that is blended.
    fn gather(
        &self,
        encoder: &mut ViewEncoder,
        groups: &[Vec<Source>],
        splats: Option<(Splats, u32)>,
    ) -> Result<CommandList> {
        let mut commands = CommandList::default();
        for (index, (list, sources)) in self.lists.iter().zip(groups).enumerate() {
            for source in Source::with_classes(
                sources,
                if index == 0 && splats.is_some() { !ADDITIVE_QUADS } else { !0 },
            ) {
                commands.append(list.gather(encoder, &source)?);
            }
        }
        if let Some((splats, layer)) = splats {
            // An effect's own list comes after the common one, so it is under the splats only in the soft layer.
            let occluders =
                self.lists.iter().zip(groups).take(if layer == LAYER_OVER_SPLATS { 1 } else { usize::MAX });
            for (list, sources) in occluders {
                if sources.iter().any(|source| source.classes & COVERING != 0) {
                    commands.append(list.occlude(
                        encoder,
                        splats,
                        layer,
                        &Source::with_classes(sources, !ADDITIVE_QUADS),
                    )?);
                }
            }
            for source in Source::with_classes(&groups[0], ADDITIVE_QUADS) {
                commands.then(self.lists[0].gather_or_splat(encoder, &source, splats.sums, layer)?);
            }
        }
        Ok(commands)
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
        if let SpritePass::Full(..) = pass {
            for (source, material) in &self.captured {
                let key = PipelineKey::CapturedSprites(pass, *material, source.pool.shaders.look);
                let depth = depth.filter(|_| pass.reads_depth(material.shading));
                let bindings = encoder.sprite_bindings(&source.pool.inputs, depth);
                let call = encoder.call(key, &bindings, &GatherPush::of(source))?;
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
