//! A layer is the particles that are ordered among themselves. This decides how each is best drawn.

use super::list::{DrawList, ListOrder};
use super::quad::CapturedQuads;
use super::{Source, Splats, Stage, ViewEncoder};
use crate::Result;
use crate::gpu::{CommandList, Draw, View};
use crate::pipeline::SpritePass;
use crate::shaders::class::{ADDITIVE_QUADS, BY_FORM, COVERING, DECALS, MESHES, QUADS, RIBBONS};
use crate::shaders::constants::{LAYER_OVER_SPLATS, LAYER_UNORDERED};

/// What decides which of a layer's particles are on top.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Ordering {
    /// They are sorted by distance, if any of them covers others.
    #[default]
    Distance,
    /// The later kind is on top, and then the younger particle. That orders decals. For opaque particles the depth test comes first, and
    /// this only settles its ties.
    Age,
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
    pub lists: Vec<DrawList>,
    /// The scale of the target that it is first drawn to.
    pub scale: u32,
    captured: Vec<CapturedQuads<'a>>,
}

impl<'a> Layer<'a> {
    /// Adds to the encoder's commands all that must come before the layer is drawn.
    pub fn prepare(
        encoder: &mut ViewEncoder,
        sources: Vec<Source<'a>>,
        shortcuts: Shortcuts,
    ) -> Result<Self> {
        let is_sorted: bool = shortcuts.ordering == Ordering::Distance
            && sources.iter().any(|source| source.classes & COVERING != 0);
        // One draw has one fragment shader, so an effect with its own cannot share a list.
        let (common, mut own): (Vec<_>, Vec<_>) =
            sources.into_iter().partition(|source| source.pool.shaders.shade.is_none());
        own.sort_by_key(|source| source.effects().map(|(effect, _)| effect.shaders.number).min());
        let splats =
            shortcuts.splats.filter(|_| common.iter().any(|source| source.classes & ADDITIVE_QUADS != 0));

        let mut layer = Self { lists: Vec::new(), scale: shortcuts.scale.unwrap_or(1), captured: Vec::new() };
        let mut groups: Vec<(Vec<Source>, ListOrder)> = Vec::new();
        for (index, sources) in
            [common].into_iter().chain(own.into_iter().map(|source| vec![source])).enumerate()
        {
            if is_sorted {
                groups.push((sources, ListOrder::BackToFront));
                continue;
            }
            // Where no order by distance is needed, each form is drawn in its own way.
            for (form, sources) in BY_FORM.map(|form| (form, Source::with_classes(&sources, form))) {
                if shortcuts.ordering == Ordering::Age {
                    groups.push((sources, ListOrder::ByAge));
                } else if form != QUADS || (index == 0 && splats.is_some()) {
                    groups.push((sources, ListOrder::Any));
                } else {
                    for source in sources {
                        match shortcuts
                            .may_use_geometry
                            .then(|| CapturedQuads::new(encoder, &source))
                            .flatten()
                        {
                            Some(captured) => layer.captured.push(captured),
                            None => groups.push((vec![source], ListOrder::Pool)),
                        }
                    }
                }
            }
        }
        groups.retain(|(sources, _)| !sources.is_empty());
        for (sources, order) in &groups {
            layer.lists.push(DrawList::new(encoder, sources, *order, layer.scale)?);
        }

        let groups: Vec<_> = groups.into_iter().map(|(sources, _)| sources).collect();
        let splats = splats.map(|(splats, side)| (splats, if is_sorted { side } else { LAYER_UNORDERED }));
        let (mut gathers, mut sorts) = (layer.gather(encoder, &groups, splats)?, CommandList::default());
        for list in &layer.lists {
            let commands = list.finish(encoder)?;
            if list.is_sorted() { &mut sorts } else { &mut gathers }.append(commands);
        }
        encoder.stage(Stage::Gather, gathers)?;
        encoder.stage(Stage::Sort, sorts).map(|()| layer)
    }

    /// Works out its lists again, if they were made for another eye than the encoder's or for a target of another scale.
    pub fn refit(&mut self, encoder: &mut ViewEncoder, scale: u32) -> Result<()> {
        let refits = self.lists.iter_mut().filter_map(|list| list.refit(encoder, scale).transpose());
        let mut commands = CommandList::default();
        commands.together(refits.collect::<Result<Vec<_>>>()?);
        encoder.stage(Stage::Gather, commands)
    }

    /// The sources that are drawn straight from their captures.
    pub(super) fn captured(&self) -> impl Iterator<Item = &Source<'a>> {
        self.captured.iter().map(|captured| &captured.source)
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
            let quads: u32 = if index == 0 && splats.is_some() { QUADS & !ADDITIVE_QUADS } else { QUADS };
            // Ribbons come last, so that the others need not wait for their links.
            for source in [quads, MESHES, DECALS, RIBBONS]
                .into_iter()
                .flat_map(|form| Source::with_classes(sources, form))
            {
                commands.then(list.gather(encoder, &source)?);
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

    /// `depth` is for the shader to test against. `scale` is that of the target, which the layer must have been fitted for.
    pub fn draws(
        &self,
        encoder: &mut ViewEncoder,
        pass: SpritePass,
        depth: Option<View>,
        scale: u32,
    ) -> Result<Vec<Draw>> {
        let mut draws: Vec<Draw> = Vec::new();
        for captured in self.captured.iter().filter(|_| matches!(pass, SpritePass::Full(..))) {
            draws.push(captured.draw(encoder, pass, depth)?);
        }
        for list in &self.lists {
            draws.extend(list.draws(encoder, pass, depth, scale)?);
        }
        Ok(draws)
    }
}
