//! The parts of the shaders that only some kinds need.

/// How costly a step is. Each tier can do all that the ones before it can. Effects of one tier share their shaders and a pool.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Tier {
    /// Constant acceleration and drag, which are solved exactly in one go.
    Coasting,
    /// Forces, noise and steering, which are met in slices of time.
    Forces,
    /// Colliders, children, reports and ribbons, which need longer records and buffers for requests.
    Events,
    /// Collisions with the scene's depth and with distance fields.
    Traced,
}

/// Which shaders read a feature.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readers {
    /// The shaders that move and spawn particles.
    Step,
    /// The shaders that work out how particles look.
    Look,
    Both,
}

macro_rules! features {
    ($($(#[doc = $doc:literal])* $name:ident: $readers:ident $(from $tier:ident)?,)*) => {
        /// A part of the shaders that is left out, or branched over, where it is not needed.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Feature {
            $($(#[doc = $doc])* $name,)*
        }

        impl Feature {
            pub const ALL: &[Self] = &[$(Self::$name),*];

            pub fn readers(self) -> Readers {
                [$(Readers::$readers),*][self as usize]
            }

            /// The first tier whose shaders have it. `None` for a feature that no tier has unasked.
            pub fn tier(self) -> Option<Tier> {
                [$([$(Some(Tier::$tier),)? None][0]),*][self as usize]
            }
        }
    };
}

features! {
    /// The shader serves kinds with different features, so it tests each kind's own as it runs.
    MixedKinds: Both,
    /// The pool has one instance with one kind, so no particle has to look up its own.
    SoleOwner: Both,
    ZUp: Both,
    NegativeYUp: Both,
    BirthHook: Step,
    UpdateHook: Step,
    LookHook: Look,
    /// A record has a fifth and a sixth row, with the spare vector and the birth index that the effect's own code reads.
    OwnData: Both,

    LocalSpace: Both from Coasting,
    RandomLife: Both from Coasting,
    Distributions: Both from Coasting,
    ScaleBy: Both from Coasting,
    /// A kind has a rotation of its own.
    Turned: Both from Coasting,
    /// A record has a third row, which the feedback path always needs.
    WideRecords: Both from Forces,
    /// That row holds the particle's life and tint, which do not follow from its id alone.
    StoredTraits: Both from Forces,
    Immortals: Both from Forces,
    /// A record has a fourth row, for a pose or for the point of a ribbon.
    LongRecords: Both from Events,
    Ribbons: Both from Events,
    Landing: Both from Events,
    Headings: Both from Events,

    ShapeParts: Step from Coasting,
    Spread: Step from Coasting,
    Flashes: Step from Coasting,
    Birthplaces: Step from Forces,
    HostShape: Step from Forces,

    RandomMotion: Step from Coasting,
    Drag: Step from Coasting,
    Wind: Step from Coasting,
    /// A step is cut into slices of at most 1/60 s.
    Slices: Step from Forces,
    Steering: Step from Forces,
    SpeedCurve: Step from Forces,
    DragCurve: Step from Forces,
    Forces: Step from Forces,
    WorldForces: Step from Forces,
    Turbulence: Step from Forces,
    VectorFields: Step from Forces,
    Kills: Step from Forces,
    /// A kind has several colliders, or several kills, or meets the host's solids.
    SeveralSolids: Step from Forces,
    Capsules: Step from Forces,
    Colliders: Step from Events,
    HostSolids: Step from Events,
    Radius: Step from Events,
    LifeCost: Step from Events,
    DepthCollision: Step from Traced,
    FieldSolids: Step from Traced,
    SurfaceForce: Step from Traced,
    Level: Step from Traced,

    Children: Step from Events,
    Trails: Step from Events,
    BirthEvents: Step from Events,
    Reports: Step from Events,
    /// Children and reports can come from any slice, and not only from the end of a step.
    SliceEvents: Step from Events,

    // The step reads these too: for the colour that children inherit, a particle's radius, and the end of an immortal.
    RandomLook: Both from Coasting,
    Palette: Both from Coasting,
    SizeCurve: Both from Coasting,
    Fades: Both from Coasting,

    ColorCurve: Look from Coasting,
    SideCurves: Look from Coasting,
    BySpeed: Look from Coasting,
    Flicker: Look from Coasting,
    NearFade: Look from Coasting,
    Sprites: Look from Coasting,
    Flipbook: Look from Coasting,
    Dissolve: Look from Coasting,
    Opaque: Look from Coasting,
    Facing: Look from Coasting,
    WorldFacing: Look from Coasting,
    Rotation: Look from Coasting,
    Tumble: Look from Coasting,
    SpinCurve: Look from Coasting,
    Mirror: Look from Coasting,
    Pivot: Look from Coasting,

    // These are the `RIGGING`.
    Target: Step,
    TargetSpace: Both,
    /// A kind is in another space than its parent, or follows that.
    ChangesSpace: Both,
    Follows: Both,
    /// An orbit or a radial velocity.
    Drift: Both,
    SteeringCurves: Step,
    Wrap: Step,
    Recycling: Step,
    Delay: Step,
    Aligned: Step,
    ScaledCount: Step,
    Phases: Both,
}

/// The features that tie particles to targets, to each other and to their instance's phases. No tier has them, so an effect that uses
/// none pays nothing for them. One that uses any gets them all, on top of at least [`Tier::Events`], so such effects still share pools.
pub const RIGGING: [Feature; 12] = [
    Feature::Target,
    Feature::TargetSpace,
    Feature::ChangesSpace,
    Feature::Follows,
    Feature::Drift,
    Feature::SteeringCurves,
    Feature::Wrap,
    Feature::Recycling,
    Feature::Delay,
    Feature::Aligned,
    Feature::ScaledCount,
    Feature::Phases,
];

/// A set of features. It has as many words as they need.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Features([u32; Self::WORDS]);

impl Features {
    pub const WORDS: usize = Feature::ALL.len().div_ceil(32);
    pub const NONE: Self = Self([0; Self::WORDS]);

    pub fn has(self, feature: Feature) -> bool {
        self.0[feature as usize / 32] >> (feature as usize % 32) & 1 != 0
    }

    /// The set with one more feature, if `is_needed`.
    #[must_use]
    pub fn with(mut self, feature: Feature, is_needed: bool) -> Self {
        self.0[feature as usize / 32] |= u32::from(is_needed) << (feature as usize % 32);
        self
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self(std::array::from_fn(|word| self.0[word] | other.0[word]))
    }

    pub fn iter(self) -> impl Iterator<Item = Feature> {
        Feature::ALL.iter().copied().filter(move |&feature| self.has(feature))
    }

    /// Whether it has any of the [`RIGGING`].
    pub fn is_rigged(self) -> bool {
        RIGGING.iter().any(|&feature| self.has(feature))
    }

    pub fn words(self) -> [u32; Self::WORDS] {
        self.0
    }
}

impl FromIterator<Feature> for Features {
    fn from_iter<I: IntoIterator<Item = Feature>>(features: I) -> Self {
        features.into_iter().fold(Self::NONE, |set, feature| set.with(feature, true))
    }
}

impl std::fmt::Debug for Features {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_set().entries(self.iter()).finish()
    }
}
