//! An effect and its kinds.

use std::collections::BTreeMap;

use super::feature::Feature;
use super::keys::limits::{INTERVAL, MAX_CAPACITY, MAX_KINDS};
use super::keys::{Unit, keys};
use super::{
    Asset, AssetName, Birth, Bounds, Event, Glsl, Lod, Look, Motion, Parameter, Range, ScaleBy, View,
};
use crate::choice::choices;

keys! {
    /// A list of particle kinds, and the timeline they share.
    pub struct Effect {
        /// The most particles that each instance has alive. Births beyond it are dropped, and counted.
        #[key(limits = 1.0..=MAX_CAPACITY as f32, slider = 1.0..=1e6, example = 1000.0, absent = "worked out")]
        pub capacity: Option<u32> = None,
        /// Whether particles stay in the world or move with their instance.
        pub space: Space = Space::World,
        /// How long an instance emits. It is drawn once for each instance.
        #[key(unit = Unit::Seconds, limits = INTERVAL, slider = 0.01..=60.0, example = 2.0, absent = "endless")]
        pub duration: Option<Range> = None,
        /// Whether the timeline, and so each burst, starts over after `duration`.
        #[only_if(|effect| effect.duration.is_some(), "needs a `duration`")]
        pub looping: bool = false,
        /// How long a new instance has already run. It is drawn once for each instance, so a range keeps instances that start
        /// together out of step.
        #[key(unit = Unit::Seconds, limits = 0.0..=60.0)]
        pub prewarm: Range = 0.0.into(),
        /// A box along the instance's axes that its particles never leave. Views use it to pass over the instance.
        #[key(absent = "worked out")]
        pub bounds: Option<Bounds> = None,
        /// A level of detail, which saves work on instances that are far off or unseen.
        pub lod: Option<Lod> = None,
        /// How the tools show it.
        #[key(absent = "worked out")]
        pub view: Option<View> = None,
        /// Names with their defaults, each a number or a list of 2 to 4. The host sets them for each instance, and kinds and the
        /// effect's GLSL read them.
        pub parameters: BTreeMap<String, Parameter> = BTreeMap::new(),
        /// The effect's own shader code.
        pub glsl: Option<Glsl> = None,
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
        pub assets: BTreeMap<AssetName, Asset> = BTreeMap::new(),
        /// The kinds of particle, each a `[[kind]]` in a file. There must be at least one.
        #[key(longest = MAX_KINDS)]
        pub kinds as "kind": Vec<Kind> = Vec::new(),
    }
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

keys! {
    /// One kind of particle.
    pub struct Kind {
        /// The name by which its children and the host's bursts refer to it. It is unique within the effect, and may be in any script.
        pub name: String = "particle".into(),
        /// The time from its birth to its death. With `inf` it is immortal: it lives until the instance stops emitting and `fade_out`
        /// has passed, and stays at the start of its curves.
        #[key(unit = Unit::Seconds, limits = 0.0..=3600.0, endless = true, slider = 0.01..=30.0, salt = 0)]
        pub life: Range = 1.0.into(),
        /// Names the parameters that multiply its values.
        #[key(packed = false, feature = Feature::ScaleBy)]
        pub scale_by: ScaleBy = ScaleBy::default(),
        /// Which of `"death"` and `"collision"` come back to the host as events.
        ///
        /// The host gets them from [`take_events`](crate::Particles::take_events).
        #[key(longest = usize::MAX, feature = Feature::Reports)]
        pub report: Vec<Event> = Vec::new(),
        /// When and where it is born.
        pub birth: Birth = Birth::default(),
        /// How it moves.
        pub motion: Motion = Motion::default(),
        /// How it is drawn.
        pub look: Look = Look::default(),
    }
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

choices! {
    /// The space in which particles move.
    #[derive(Default)]
    pub enum Space {
        /// Particles are left behind when the instance moves.
        #[default]
        World,
        /// Particles move, turn and scale with the instance.
        Local,
    }
}
