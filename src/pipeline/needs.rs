//! Which pipelines an effect needs. This is a pure function of plain data, and no frame asks for a key that it does not list.
//!
//! Each effect brings along all that it could need beside any other effects, so the keys of a scene are the union of its effects'.

use super::{
    Census, Composite, Content, DebugView, DeviceTraits, Formats, GatherJob, GatherKey, Gathering, Kernel,
    LinkJob, ListForms, Material, PipelineKey, ScreenJob, SortStep, SpritePass, StepSource, Technique, Uses,
};
use crate::effect::feature::Feature;
use crate::gpu::Blending;
use crate::handle::PassId;
use crate::shaders::class::{
    ADDITIVE_QUADS, BLENDED, BY_FORM, COVERING, DECALS, DISTORT, MESHES, MULTIPLY, MULTIPLYING_DECALS,
    OPAQUE, OVERLAID_DECALS, QUADS, RIBBONS, SHARP, SHARP_MULTIPLY, SOFT, SOFT_MULTIPLY,
};
use crate::shaders::{Profile, RecordLayout, StepLevel, causes_events};

/// Where particles may be drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Target(Formats),
    Host(PassId),
}

/// All that decides which pipelines an effect needs, beside the effect itself.
#[derive(PartialEq)]
pub struct Circumstances {
    pub device: DeviceTraits,
    pub uses: Uses,
    pub destinations: Vec<Destination>,
    /// The `SCENE_` bits of each sort of environment. The empty one is always among them.
    pub scenes: Vec<u32>,
}

/// Every key that a frame can ask for on behalf of an effect with this profile. A key may be listed more than once.
pub fn needed_keys(profile: &Profile, circumstances: &Circumstances) -> Vec<PipelineKey> {
    let Circumstances { device, uses, destinations, scenes } = circumstances;
    let mut needs = Needs { profile, classes: profile.style.classes, device, uses: *uses, keys: Vec::new() };
    needs.step();
    for &destination in destinations {
        needs.visible_particles();
        for &scene in scenes {
            match destination {
                Destination::Target(formats) if formats.content == Content::Color => {
                    needs.color_target(formats, formats.content.scene_parts(scene));
                }
                Destination::Target(formats) => {
                    needs.data_target(formats, formats.content.scene_parts(scene))
                }
                Destination::Host(pass) => needs.host_pass(pass, scene),
            }
        }
    }
    needs.keys
}

struct Needs<'a> {
    profile: &'a Profile,
    classes: u32,
    device: &'a DeviceTraits,
    uses: Uses,
    keys: Vec<PipelineKey>,
}

impl Needs<'_> {
    fn add<K: Into<PipelineKey>>(&mut self, keys: impl IntoIterator<Item = K>) {
        self.keys.extend(keys.into_iter().map(Into::into));
    }

    fn has(&self, classes: u32) -> bool {
        self.classes & classes != 0
    }

    fn may_have_sole_owner(&self) -> bool {
        !self.profile.pool.variant().uses(Feature::MixedKinds)
    }

    fn step(&mut self) {
        let (Profile { pool, features, step_level, .. }, device) = (self.profile, self.device);
        let (layout, has_requests) = (pool.variant().records(), causes_events(*features));
        let mut sources = vec![StepSource::Pool, StepSource::Instances];
        sources.extend(features.has(Feature::Children).then_some(StepSource::Parents));
        sources.extend(self.may_have_sole_owner().then_some(StepSource::PoolOfSoleOwner));
        // A pool is stepped at the highest level among its effects. That effect may have no children or reports, and so
        // none of the pipelines for them.
        let levels =
            StepLevel::ALL.into_iter().filter(|it| it == step_level || (has_requests && it > step_level));
        for step in levels.map(|level| pool.step.narrowed_to(level)) {
            for keys in sources.iter().map(|source| source.keys(step, has_requests, device)) {
                self.add([keys.particles].into_iter().chain(keys.requests));
            }
        }

        // It may replace an effect with other records, and take over its particles.
        let rows = layout.rows();
        let others = RecordLayout::CONVERTIBLE
            .into_iter()
            .filter(|_| RecordLayout::CONVERTIBLE.contains(&layout))
            .filter(|&from| from != layout && (from != RecordLayout::Narrow || !device.captures));
        self.add(others.map(|from| Kernel::Convert { from, rows }));
        self.add([Kernel::Census { whom: Census::All, rows }]);
        self.add(features.has(Feature::Reports).then_some(Kernel::ListEvents));
        if features.has(Feature::Follows) {
            self.add([Kernel::ListCarriers { rows }, Kernel::PlaceFollowers { rows }]);
        }
        if self.profile.has_host_images {
            self.add([Kernel::CopyHostImage, Kernel::ReduceHostImage]);
        }
        if device.prefers_flat_atlas && self.profile.style.has_textured() {
            self.add([PipelineKey::FlattenAtlas]);
        }
        if device.captures {
            self.add([Kernel::CountCaptured, Kernel::Census { whom: Census::Newborn, rows }]);
        } else {
            self.add([Kernel::FindMovers { rows }, Kernel::FillHoles { rows }]);
        }
    }

    /// What every view does first: it picks the instances that it can see, and joins their ribbons.
    fn visible_particles(&mut self) {
        let pool = &self.profile.pool;
        self.add([Kernel::SelectVisible { rows: pool.variant().records().rows() }]);
        if self.has(RIBBONS) {
            self.add(LinkJob::ALL.map(|job| PipelineKey::Link(pool.look, job)));
            self.add(SortStep::ALL.map(Kernel::Sort));
        }
    }

    fn color_target(&mut self, formats: Formats, scene: u32) {
        let (gathering, uses) = (Gathering::new(formats, scene), self.uses);
        let drawn = if formats.has_heat_haze { !0 } else { !DISTORT };
        self.lists(drawn & !BLENDED & !OPAQUE, drawn & !DISTORT & !MULTIPLY, gathering);
        self.add(formats.is_stereo.then_some(Kernel::Refit));
        if self.profile.features.has(Feature::DepthCollision) {
            self.screen(formats, [ScreenJob::DownsampleDepth]);
        }
        for order in uses.depth_orders() {
            let full = |blending| SpritePass::Full(formats, formats.tested(order), blending);
            self.blended(full, [SOFT, SHARP], scene);
            if formats.depth.is_none() {
                self.sprites(full(Blending::Over), SHARP | OPAQUE, scene);
            }
            if formats.depth.is_some() {
                self.materials(SpritePass::Opaque(formats, order), self.unsorted(OPAQUE, scene));
            }
            if self.device.captures && scene == 0 && !formats.is_stereo && self.has(ADDITIVE_QUADS) {
                let materials =
                    [SOFT, SHARP].map(|layer| Material::of(self.profile, layer & ADDITIVE_QUADS, false, 0));
                self.add(materials.into_iter().filter(|material| material.suits_captures()).map(|it| {
                    PipelineKey::CapturedSprites(full(Blending::Over), it, self.profile.pool.look)
                }));
            }
        }

        for (classes, blending) in
            [(MULTIPLYING_DECALS, Blending::Multiply), (OVERLAID_DECALS, Blending::Over)]
        {
            self.materials(SpritePass::Full(formats, None, blending), self.unsorted(classes, scene));
        }
        if uses.splats && formats.allows_splats() {
            self.splats(formats, gathering);
        }
        if uses.techniques().any(|technique| technique == Technique::Auto) {
            self.coverage(SOFT, formats, gathering);
        }
        if self.has(SOFT) {
            uses.techniques().for_each(|technique| self.technique(technique, formats, scene));
        }
        if formats.has_heat_haze && self.has(DISTORT) {
            self.add(self.list_forms(DISTORT).map(Kernel::FindBounds));
            self.screen(formats, [ScreenJob::CopyForHaze, ScreenJob::ShiftByHaze]);
            self.data_sprites(formats.of_haze(), scene);
        }
        if uses.debug_views().any(|view| view == DebugView::Overdraw) {
            let materials = self.in_any_order(!DISTORT & !DECALS, 0).into_iter().map(Material::for_overdraw);
            self.add(
                materials.map(|it| PipelineKey::Sprites(SpritePass::Full(formats, None, Blending::Over), it)),
            );
        }
    }

    /// Any effect's particles may hide or dim another effect's splats.
    fn splats(&mut self, formats: Formats, gathering: Gathering) {
        self.coverage(SOFT | ADDITIVE_QUADS, formats, gathering);
        self.add(self.list_forms(SOFT | SHARP | OPAQUE).map(Kernel::MarkOccluders));
        if self.has(ADDITIVE_QUADS) {
            for has_sole_owner in [false, self.may_have_sole_owner()] {
                self.gathers(GatherJob::Splatting { has_sole_owner }, ADDITIVE_QUADS, gathering);
            }
            self.screen(formats, [ScreenJob::AddSplats]);
            if self.uses.techniques().any(|technique| technique != Technique::Full) {
                self.add([Kernel::AddSmoke, Kernel::SumSmoke]);
            }
        }
    }

    fn technique(&mut self, technique: Technique, formats: Formats, scene: u32) {
        match technique {
            Technique::Full => {}
            Technique::Auto => {
                self.add([Kernel::ProbeEdges { samples: formats.depth_samples }]);
                if self.device.blends_faster_in_floats(formats) {
                    self.screen(formats, [ScreenJob::CompositeFloats]);
                    for order in self.uses.depth_orders().map(|order| formats.tested(order)) {
                        self.sprites(
                            SpritePass::Full(formats.of_floats(), order, Blending::Over),
                            SOFT,
                            scene,
                        );
                    }
                }
                self.technique(Technique::Nearest, formats, scene);
                self.technique(Technique::Mixed, formats, scene);
            }
            Technique::Low | Technique::Nearest | Technique::Mixed => {
                self.add(self.list_forms(SOFT).map(Kernel::FindBounds));
                self.screen(formats, [ScreenJob::DownsampleDepth, ScreenJob::FillSmallDepth]);
                self.sprites(SpritePass::Small, SOFT, scene);
                if technique == Technique::Mixed {
                    self.sprites(SpritePass::Edges(formats), SOFT, scene);
                    self.add([Kernel::Refit]);
                }
                for view in self.uses.debug_views().map(Some).chain([None]) {
                    let composite = Composite::of(technique, view);
                    self.screen(
                        formats,
                        composite.mask().map(ScreenJob::FindEdges).into_iter().chain(composite.jobs()),
                    );
                }
            }
        }
    }

    fn data_target(&mut self, formats: Formats, scene: u32) {
        let classes = formats.content.classes();
        self.lists(
            classes,
            if formats.content.needs_order() { classes } else { 0 },
            Gathering::new(formats, scene),
        );
        self.add(formats.is_stereo.then_some(Kernel::Refit));
        self.data_sprites(formats, scene);
    }

    fn data_sprites(&mut self, formats: Formats, scene: u32) {
        let materials: Vec<Material> = match (formats.content.classes(), formats.content.needs_order()) {
            (classes, true) => self.in_any_order(classes, scene),
            (classes, false) => self.unsorted(classes, scene),
        };
        for order in self.uses.depth_orders() {
            let pass = SpritePass::of_data(formats, order);
            self.add(
                materials.iter().flat_map(|it| it.all_for_data()).map(|it| PipelineKey::Sprites(pass, it)),
            );
        }
    }

    fn host_pass(&mut self, pass: PassId, scene: u32) {
        self.lists(
            !BLENDED & !OPAQUE & !DISTORT & !DECALS,
            SOFT | SHARP | OPAQUE,
            Gathering::in_host_pass(scene),
        );
        for order in self.uses.depth_orders() {
            self.blended(|blending| SpritePass::Host(pass, order, blending), [SOFT | OPAQUE, SHARP], scene);
        }
    }

    /// The draws of the layers that blend. `over` has the classes of the two that do not multiply.
    fn blended(&mut self, pass: impl Fn(Blending) -> SpritePass, over: [u32; 2], scene: u32) {
        over.into_iter().for_each(|classes| self.sprites(pass(Blending::Over), classes, scene));
        for classes in [SOFT_MULTIPLY, SHARP_MULTIPLY] {
            self.materials(pass(Blending::Multiply), self.unsorted(classes, scene));
        }
    }

    /// What fills draw lists and orders them. The arguments are the classes that may be in a layer that is not sorted, and
    /// those that may be in one that is.
    fn lists(&mut self, unsorted: u32, sorted: u32, gathering: Gathering) {
        self.gathers(GatherJob::InOrder, unsorted & QUADS, gathering);
        self.gathers(GatherJob::WithKeys, sorted | unsorted & !QUADS, gathering);
        self.add([Kernel::FinishList]);
        if self.has(sorted | unsorted & MESHES) {
            self.add(SortStep::ALL.map(Kernel::Sort));
        }
        self.add(self.has((unsorted | sorted) & MESHES).then_some(Kernel::FindBatches));
        if self.has(sorted & MESHES) {
            self.add([Kernel::MeasurePatches, Kernel::PlacePatches]);
        }
    }

    /// What measures how much of the screen the kinds of these classes cover.
    fn coverage(&mut self, classes: u32, formats: Formats, gathering: Gathering) {
        if self.has(classes) {
            self.add([1, formats.depth_samples].map(|samples| Kernel::SampleCoverage { samples }));
        }
        if self.device.captures {
            self.gathers(GatherJob::Coverage, classes & ADDITIVE_QUADS, gathering);
        }
    }

    /// One gather for each form that the effect has among these classes.
    fn gathers(&mut self, job: GatherJob, classes: u32, gathering: Gathering) {
        let (Profile { pool, style, .. }, present) = (self.profile, self.classes & classes);
        let forms = BY_FORM.into_iter().filter(|form| present & form != 0);
        self.add(forms.map(|form| GatherKey::new(pool, style.needs(form).1, job, form, gathering)));
    }

    /// What a list with some of the effect's kinds of these classes may have, as far as that is the effect's doing.
    fn list_forms(&self, classes: u32) -> impl Iterator<Item = ListForms> + use<> {
        [QUADS, !QUADS]
            .map(|forms| self.classes & classes & forms)
            .into_iter()
            .filter(|&part| part != 0)
            .map(ListForms::of)
    }

    /// The materials of its kinds of these classes in a layer that is not sorted by distance, where each form has a list of its own.
    fn unsorted(&self, classes: u32, scene: u32) -> Vec<Material> {
        let parts = BY_FORM.into_iter().map(|form| form & classes).filter(|&part| self.has(part));
        parts.map(|part| Material::of(self.profile, part, false, scene)).collect()
    }

    /// The materials of its kinds of these classes, in a layer that is sorted and in one that is not.
    fn in_any_order(&self, classes: u32, scene: u32) -> Vec<Material> {
        let sorted = self.has(classes).then(|| Material::of(self.profile, classes, true, scene));
        sorted.into_iter().chain(self.unsorted(classes, scene)).collect()
    }

    /// What draws the layer of these classes. It is sorted if any effect has kinds in it that cover others.
    fn sprites(&mut self, pass: SpritePass, classes: u32, scene: u32) {
        let sorted = self.has(classes).then(|| Material::of(self.profile, classes, true, scene));
        self.materials(pass, Vec::from_iter(sorted));
        if !self.has(classes & COVERING) {
            self.materials(pass, self.unsorted(classes, scene));
        }
    }

    /// What draws these materials, by themselves or mixed with other effects'.
    fn materials(&mut self, pass: SpritePass, own: Vec<Material>) {
        let materials = own.into_iter().flat_map(|material| material.for_mixtures().chain([material]));
        self.add(materials.map(|material| PipelineKey::Sprites(pass, material)));
    }

    fn screen(&mut self, formats: Formats, jobs: impl IntoIterator<Item = ScreenJob>) {
        self.add(jobs.into_iter().map(|job| PipelineKey::Screen(formats, job)));
    }
}
