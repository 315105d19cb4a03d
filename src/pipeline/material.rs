//! Which shaders draw a list.

use crate::shaders::constants::SCENE_CLIP;
use crate::shaders::{Extras, Forms, HookId, Profile, Reads, Shading};

/// How a draw gets its vertices.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Vertexing {
    /// The shader reads them from a list that may hold these forms.
    Pulled(Forms),
    /// They are those of one mesh, of which each entry is an instance.
    Instanced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Material {
    /// An effect's own `shade` function. A list with one holds no other effect's particles.
    pub shade: Option<HookId>,
    pub shading: Shading,
    pub extras: Extras,
    pub vertexing: Vertexing,
    /// The `SCENE_` bits of what it takes from the host's scene.
    pub scene: u32,
    /// Whether it draws the overdraw view in place of the particles' colours.
    pub shows_overdraw: bool,
}

impl Material {
    const PLAIN: Self = Self {
        shade: None,
        shading: Shading::Plain,
        extras: Extras::empty(),
        vertexing: Vertexing::Pulled(Forms::empty()),
        scene: 0,
        shows_overdraw: false,
    };

    /// The material of an effect's kinds of these classes, in a scene with these `SCENE_` bits. Meshes that are by themselves are
    /// instanced, unless they must be drawn in the order of their distances.
    pub fn of(Profile { pool, style, .. }: &Profile, classes: u32, is_sorted: bool, scene: u32) -> Self {
        let (forms, (shading, extras)) = (Forms::of(style.classes & classes), style.needs(classes));
        let is_instanced: bool = forms == Forms::MESHES && !is_sorted;
        let vertexing = if is_instanced { Vertexing::Instanced } else { Vertexing::Pulled(forms) };
        Self { shade: pool.shade, shading, extras, vertexing, scene, shows_overdraw: false }
    }

    pub fn forms(self) -> Forms {
        match self.vertexing {
            Vertexing::Pulled(forms) => forms,
            Vertexing::Instanced => Forms::MESHES,
        }
    }

    /// Whether particles of this material can be drawn straight from a capture.
    pub fn suits_captures(self) -> bool {
        self.forms() == Forms::QUADS
            && self.extras.is_empty()
            && !HookId::reads(self.shade).contains(Reads::OWN_DATA)
    }

    /// The material of a list that holds all of these. It is one of them if that can draw the others, and otherwise a shared
    /// one. So however effects are mixed, no pipeline is needed that one of them does not bring along.
    pub fn of_mixture(mut materials: impl Iterator<Item = Self> + Clone) -> Self {
        let merged: Self = materials.clone().fold(Self::PLAIN, Self::merge);
        if materials.any(|material| material == merged) {
            merged
        } else {
            merged.light().unwrap_or(merged.general())
        }
    }

    /// The shared materials that a mixture with this one in it may need. Materials that differ only in their shading mix without one.
    pub(super) fn for_mixtures(self) -> impl Iterator<Item = Self> {
        let is_usual: bool = matches!(self.vertexing, Vertexing::Pulled(Forms::QUADS) | Vertexing::Instanced);
        let needs_any: bool = self.shade.is_none() && !(is_usual && self.extras.is_empty());
        self.light().into_iter().chain(self.generals()).filter(move |_| needs_any)
    }

    /// What draws its lists to a target that is not of colour. Such targets are seldom the cost of a frame, so a general
    /// material serves all the effects that it can.
    pub fn for_data(self) -> Self {
        Self { scene: self.scene & SCENE_CLIP, ..if self.shade.is_some() { self } else { self.general() } }
    }

    /// All that [`for_data`](Self::for_data) can give for a mixture with this one in it.
    pub(super) fn all_for_data(self) -> Vec<Self> {
        let own: Self = self.for_data();
        if own.shade.is_some() { vec![own] } else { own.generals().collect() }
    }

    /// What shows the overdraw of its lists.
    pub fn for_overdraw(self) -> Self {
        Self { vertexing: self.general().vertexing, shows_overdraw: true, ..Self::PLAIN }
    }

    fn merge(self, other: Self) -> Self {
        let vertexing = match (self.vertexing, other.vertexing) {
            (Vertexing::Pulled(first), Vertexing::Pulled(second)) => Vertexing::Pulled(first | second),
            _ => Vertexing::Instanced,
        };
        Self {
            shade: self.shade.or(other.shade),
            shading: self.shading.max(other.shading),
            extras: self.extras | other.extras,
            vertexing,
            scene: self.scene | other.scene,
            shows_overdraw: false,
        }
    }

    /// The shared material for simple sprites among plain ribbons, if that can draw this one.
    fn light(self) -> Option<Self> {
        let forms: Forms = Forms::QUADS | Forms::RIBBONS;
        let light = Self {
            shading: Shading::Textured,
            vertexing: Vertexing::Pulled(forms),
            scene: self.scene,
            ..Self::PLAIN
        };
        (self.merge(light) == light).then_some(light)
    }

    /// The shared material that can draw all but the rare extras, and those of them that this one has.
    fn general(self) -> Self {
        let vertexing = match self.vertexing {
            Vertexing::Pulled(forms) if forms != Forms::DECALS => Vertexing::Pulled(Forms::MIXABLE),
            alone => alone,
        };
        Self { shade: None, shading: Shading::All, extras: shared_extras(self.extras), vertexing, ..self }
    }

    /// The general materials that this one brings along. One with layers brings those for any other effect's extras, so that no effect
    /// without layers has to know of them.
    fn generals(self) -> impl Iterator<Item = Self> {
        let own: Self = self.general();
        let with_layers = SHARED_EXTRAS.into_iter().map(|set| set | Extras::LAYERS);
        let wider = with_layers.filter(move |&set| {
            own.extras.contains(Extras::LAYERS) && set != own.extras && set.contains(own.extras)
        });
        [own].into_iter().chain(wider.map(move |extras| Self { extras, ..own }))
    }
}

/// A shared shader has one of these sets of extras, with layers or without. Each set holds the one before.
const SHARED_EXTRAS: [Extras; 3] = [
    Extras::STYLED,
    Extras::STYLED.union(Extras::MAPS).union(Extras::FLOAT_SPRITE),
    Extras::all().difference(Extras::LAYERS),
];

/// The extras of the least shared shader that serves these.
fn shared_extras(extras: Extras) -> Extras {
    let sets = SHARED_EXTRAS.map(|set| set | extras & Extras::LAYERS);
    sets.into_iter().find(|set| set.contains(extras)).unwrap_or(Extras::all())
}
