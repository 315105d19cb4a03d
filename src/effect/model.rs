//! An effect and its kinds.

use std::collections::BTreeMap;

use glam::{Quat, Vec3};

use super::feature::Feature;
use super::keys::limits::{INTERVAL, MAX_CAPACITY, MAX_KINDS};
use super::keys::{Unit, keys};
use super::{
    Asset, AssetName, Birth, Bounds, DebugName, Direction, EffectLight, Event, Glsl, Lod, Look, Motion,
    Parameter, Phases, Range, ScaleBy, Shape, Sprite, View, turned_by,
};
use crate::choice::choices;

keys! {
    /// A list of particle kinds, and the timeline they share.
    pub struct Effect {
        /// The most particles that each instance has alive. Births beyond it are dropped, and counted.
        #[key(limits = 1.0..=MAX_CAPACITY as f32, slider = 1.0..=1e6, example = 1000.0, absent = "worked out")]
        pub capacity: Option<u32> = None,
        /// The space in which its particles move, unless their kind has one of its own. It cannot be `"parent"`.
        pub space: Space = Space::World,
        /// Where an instance's target is, along the instance's axes, until the host sets one.
        ///
        /// The host does that with [`set_target`](crate::Particles::set_target).
        #[key(unit = Unit::Metres)]
        pub target: Vec3 = Vec3::Y,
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
        /// What graphics debuggers call it. Reading an effect file sets it to the name of that file.
        #[serde(skip)]
        pub debug_name: DebugName = DebugName::default(),
        /// The lights that each instance gives, each a `[[light]]` in a file.
        ///
        /// The host reads them with [`lights`](crate::Particles::lights).
        pub lights as "light": Vec<EffectLight> = Vec::new(),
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

    /// Its `debug_name`, or else the name of its first kind.
    pub(crate) fn label(&self) -> &str {
        match (self.debug_name.as_str(), self.kinds.first()) {
            ("", Some(kind)) => &kind.name,
            (name, _) => name,
        }
    }

    /// The textures that its GLSL samples, in the order of their names.
    pub(crate) fn textures(&self) -> impl Iterator<Item = &Sprite> {
        self.glsl.iter().flat_map(|glsl| glsl.textures.values())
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
        /// has passed, and stays at the start of its curves unless it has `phases`.
        #[key(unit = Unit::Seconds, limits = 0.0..=3600.0, endless = true, slider = 0.01..=30.0, salt = 0)]
        pub life: Range = 1.0.into(),
        /// Has an immortal go through its curves as an intro, a hold and an outro.
        #[key(feature = Feature::Phases)]
        #[only_if(Kind::is_immortal, "works only with life = inf")]
        pub phases: Option<Phases> = None,
        /// Only this many of an instance's latest births of the kind stay alive, so that each new one ends the oldest.
        #[key(limits = 1.0..=65536.0, slider = 1.0..=1000.0, example = 100.0, absent = "no limit", feature = Feature::Recycling)]
        #[only_if(|kind| kind.birth.parent.is_none(), "cannot go with a `parent`: only an instance numbers its births")]
        pub recycle_at: Option<u32> = None,
        /// The space in which its particles move.
        #[key(absent = "the effect's", packed = false)]
        pub space: Option<Space> = None,
        /// Turns the kind's own axes round X, then Y, then Z. Its births, its `look.axis`, its orbit and its tangential acceleration
        /// go by those.
        #[key(unit = Unit::Degrees, packed = false, feature = Feature::Turned)]
        pub rotation: Vec3 = Vec3::ZERO,
        /// Names the parameters that multiply its values.
        #[key(packed = false, feature = Feature::ScaleBy)]
        pub scale_by: ScaleBy = ScaleBy::default(),
        /// Which of `"birth"`, `"death"` and `"collision"` come back to the host as events.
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

    /// For how many seconds an immortal outlives the end of its instance's births.
    pub(crate) fn lingering(&self) -> f32 {
        self.phases.as_ref().map_or(0.0, |phases| phases.outro).max(self.look.fade_out)
    }

    /// The longest that its birth can come after its parent's event.
    pub(crate) fn longest_delay(&self) -> f32 {
        self.birth.parent.as_ref().map_or(0.0, |link| link.delay.max)
    }

    pub(crate) fn follows_parent(&self) -> bool {
        self.space == Some(Space::Parent)
    }

    pub(crate) fn turn(&self) -> Quat {
        turned_by(self.rotation)
    }

    /// Whether its births or its motion depend on where the instance's target is.
    pub(crate) fn uses_target(&self) -> bool {
        self.birth.shape == (Shape::Target {})
            || self.birth.direction == Direction::Target
            || self.motion.anchors().any(|anchor| anchor == super::Anchor::Target)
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
        /// Particles are carried by their parent, and go when it dies. Their motion is relative to it.
        Parent,
        /// As `"local"`, but Y runs from the instance at 0 to its target at 1, however those two move.
        Target,
    }
}
