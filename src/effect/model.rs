//! An effect and its kinds.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::{
    Asset, AssetName, Birth, Bounds, Event, Glsl, Lod, Look, Motion, Parameter, Range, ScaleBy, View,
};

/// A list of particle kinds, and the timeline they share.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Effect {
    /// The most particles of one instance. `None` works it out from rates and lives.
    pub capacity: Option<u32>,
    /// Whether particles stay in the world or move with their instance.
    pub space: Space,
    /// Seconds for which an instance emits. `None` is until it is stopped.
    pub duration: Option<Range>,
    /// Whether the timeline starts over after `duration`.
    pub looping: bool,
    /// Seconds that a new instance has already run. A range keeps instances that start together out of step.
    pub prewarm: Range,
    /// A box along the instance's axes that its particles never leave. `None` works it out.
    pub bounds: Option<Bounds>,
    /// Less work for instances that are far off or unseen.
    pub lod: Option<Lod>,
    /// How tools show it. `None` has them work that out.
    pub view: Option<View>,
    /// Named values that each instance can set, with their defaults. Kinds and the effect's GLSL read them.
    pub parameters: BTreeMap<String, Parameter>,
    /// The effect's own shader code.
    pub glsl: Option<Glsl>,
    /// What the `file` of a shape or a force stands for. Reading an effect file fills it in.
    ///
    /// ```
    /// use ash_particles::effect::{Asset, Effect, Kind, Mesh, MeshShape, Shape};
    ///
    /// let mut effect = Effect::new([Kind::new("dust")]);
    /// effect.assets.insert("statue".into(), Asset::Mesh(Mesh::built_in("cone")?));
    /// effect.kinds[0].birth.shape = Shape::Mesh(MeshShape::new("statue"));
    /// effect.validate()?;
    /// # Ok::<(), ash_particles::Error>(())
    /// ```
    #[serde(skip)]
    pub assets: BTreeMap<AssetName, Asset>,
    /// The kinds of particle, `[[kind]]` in a file.
    #[serde(rename = "kind")]
    pub kinds: Vec<Kind>,
}

impl Effect {
    /// An effect of these kinds that runs until it is stopped.
    pub fn new(kinds: impl IntoIterator<Item = Kind>) -> Self {
        Self { kinds: kinds.into_iter().collect(), ..Self::default() }
    }

    /// Its own parameters and those of its GLSL.
    pub(crate) fn all_parameters(&self) -> BTreeMap<&str, Parameter> {
        let all = self.parameters.iter().chain(self.glsl.iter().flat_map(|glsl| &glsl.parameters));
        all.map(|(name, value)| (name.as_str(), *value)).collect()
    }
}

/// One kind of particle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Kind {
    /// The name by which children and [`Particles::burst`](crate::Particles::burst) refer to it.
    pub name: String,
    /// Seconds from birth to death. Infinity lives until the instance stops emitting.
    pub life: Range,
    /// The parameters that multiply its values.
    pub scale_by: ScaleBy,
    /// Which of its deaths and collisions come back from [`take_events`](crate::Particles::take_events).
    pub report: Vec<Event>,
    /// When and where it is born.
    pub birth: Birth,
    /// How it moves.
    pub motion: Motion,
    /// How it is drawn.
    pub look: Look,
}

impl Kind {
    /// A white, additive square that lives for a second and is not yet born by anything.
    pub fn new(name: impl Into<String>) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub(crate) fn is_immortal(&self) -> bool {
        self.life.min == f32::INFINITY
    }
}

impl Default for Kind {
    fn default() -> Self {
        Self {
            name: "particle".into(),
            life: 1.0.into(),
            scale_by: ScaleBy::default(),
            report: Vec::new(),
            birth: Birth::default(),
            motion: Motion::default(),
            look: Look::default(),
        }
    }
}

/// The space in which particles move.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Space {
    /// Particles are left behind when the instance moves.
    #[default]
    World,
    /// Particles move, turn and scale with the instance.
    Local,
}
