//! How particles move, bounce and are removed.

use glam::Vec3;

use super::feature::Feature;
use super::keys::limits::{FACTOR, NOT_NEGATIVE, SHARE};
use super::keys::{Unit, keys};
use super::{Anchor, Force, Key, Range, Volume};
use crate::choice::choices;

keys! {
    /// What acts on a particle.
    pub struct Motion {
        /// A constant acceleration, along the axes of the effect's space.
        #[key(unit = Unit::MetresPerSecondSquared, slider = -20.0..=20.0, salt = 15)]
        pub acceleration: [Range; 3] = Range::each([0.0; 3]),
        /// How fast the velocity approaches the wind's.
        #[key(unit = Unit::PerSecond, limits = 0.0..=1e4, slider = 0.0..=10.0, salt = 18, feature = Feature::Drag)]
        pub drag: Range = 0.0.into(),
        /// The velocity of the air. It acts through `drag`.
        #[key(unit = Unit::MetresPerSecond, slider = -10.0..=10.0, salt = 19, feature = Feature::Wind)]
        pub wind: [Range; 3] = Range::each([0.0; 3]),
        /// How much of the host's wind is added to `wind`.
        ///
        /// The host gives that with [`set_wind`](crate::Particles::set_wind).
        #[key(unit = Unit::Share, limits = 0.0..=100.0, slider = 0.0..=2.0)]
        pub world_wind: f32 = 1.0,
        /// A list of accelerations that depend on the place.
        #[key(feature = Feature::Forces)]
        pub forces: Vec<Force> = Vec::new(),
        /// A list of solids that it hits.
        #[key(feature = Feature::Colliders)]
        pub colliders: Vec<Collider> = Vec::new(),
        /// A list of regions in which it dies.
        #[key(feature = Feature::Kills)]
        pub kills: Vec<Kill> = Vec::new(),
        /// Its `"host"` solids stand for those of the host's colliders whose layers share a bit with this. A file may write `0b101`.
        ///
        /// The host gives a collider its layers with [`set_collider_layers`](crate::Particles::set_collider_layers).
        #[key(limits = 0.0..=65535.0)]
        #[only_if(|motion| motion.solids().any(|solid| solid == Volume::Host {}), "needs a solid of the type \"host\"")]
        pub host_layers: u32 = 65535,
        /// An acceleration along the velocity.
        #[key(unit = Unit::MetresPerSecondSquared, slider = -20.0..=20.0, salt = 57, feature = Feature::Steering)]
        pub thrust: Range = 0.0.into(),
        /// A curve over its life that multiplies `thrust`.
        #[key(limits = FACTOR, feature = Feature::SteeringCurves)]
        #[only_if(|motion| !motion.thrust.is_zero(), "needs `thrust`")]
        pub thrust_over_life: Vec<Key<f32>> = Vec::new(),
        /// An acceleration against the velocity, until it stands still.
        #[key(unit = Unit::MetresPerSecondSquared, limits = NOT_NEGATIVE, slider = 0.0..=20.0, salt = 58, feature = Feature::Steering)]
        pub damping: Range = 0.0.into(),
        /// A curve over its life that multiplies `damping`.
        #[key(limits = 0.0..=1e3, feature = Feature::SteeringCurves)]
        #[only_if(|motion| !motion.damping.is_zero(), "needs `damping`")]
        pub damping_over_life: Vec<Key<f32>> = Vec::new(),
        /// An acceleration away from the instance.
        #[key(unit = Unit::MetresPerSecondSquared, slider = -20.0..=20.0, salt = 59, feature = Feature::Steering)]
        pub radial: Range = 0.0.into(),
        /// A curve over its life that multiplies `radial`.
        #[key(limits = FACTOR, feature = Feature::SteeringCurves)]
        #[only_if(|motion| !motion.radial.is_zero(), "needs `radial`")]
        pub radial_over_life: Vec<Key<f32>> = Vec::new(),
        /// An acceleration counter-clockwise round the kind's Y axis through the instance.
        #[key(unit = Unit::MetresPerSecondSquared, slider = -20.0..=20.0, salt = 60, feature = Feature::Steering)]
        pub tangential: Range = 0.0.into(),
        /// A curve over its life that multiplies `tangential`.
        #[key(limits = FACTOR, feature = Feature::SteeringCurves)]
        #[only_if(|motion| !motion.tangential.is_zero(), "needs `tangential`")]
        pub tangential_over_life: Vec<Key<f32>> = Vec::new(),
        /// How fast it circles counter-clockwise round the kind's Y axis through the instance, on top of its other motion.
        #[key(unit = Unit::DegreesPerSecond, slider = -720.0..=720.0, feature = Feature::Drift)]
        pub orbit: Range = 0.0.into(),
        /// A curve over its life that multiplies `orbit`.
        #[key(limits = FACTOR, feature = Feature::Drift)]
        #[only_if(|motion| !motion.orbit.is_zero(), "needs `orbit`")]
        pub orbit_over_life: Vec<Key<f32>> = Vec::new(),
        /// How fast it moves away from the instance, on top of its other motion. Going inward, it stops at the instance.
        #[key(unit = Unit::MetresPerSecond, slider = -20.0..=20.0, feature = Feature::Drift)]
        pub radial_velocity: Range = 0.0.into(),
        /// A curve over its life that multiplies `radial_velocity`.
        #[key(limits = FACTOR, feature = Feature::Drift)]
        #[only_if(|motion| !motion.radial_velocity.is_zero(), "needs `radial_velocity`")]
        pub radial_velocity_over_life: Vec<Key<f32>> = Vec::new(),
        /// It never goes faster than this.
        #[key(unit = Unit::MetresPerSecond, limits = NOT_NEGATIVE, slider = 0.0..=100.0, example = 5.0, salt = 61, feature = Feature::Steering)]
        pub max_speed: Option<Range> = None,
        /// A curve over its life that multiplies its velocity, and all that accelerates it.
        #[key(limits = 0.0..=1e3, feature = Feature::SpeedCurve)]
        pub speed_over_life: Vec<Key<f32>> = Vec::new(),
        /// A curve over its life that multiplies `drag`.
        #[key(limits = 0.0..=1e3, feature = Feature::DragCurve)]
        pub drag_over_life: Vec<Key<f32>> = Vec::new(),
        /// How far colliders keep it off, as a share of half its `size` with `size_over_life`. 1 suits a ball. Give a quad that lands
        /// flat a small one, to keep it clear of the ground.
        #[key(unit = Unit::Share, limits = 0.0..=100.0, slider = 0.0..=2.0, feature = Feature::Radius)]
        pub radius: f32 = 0.0,
        /// What it does once it is too slow to bounce, and slides by the collider's `friction`.
        pub landing: Landing = Landing::Spin,
        /// The sides of a box round the instance, along the axes of the kind's space. What leaves it comes back in on the other side.
        #[key(unit = Unit::Metres, limits = 1e-3..=1e6, example = 20.0, feature = Feature::Wrap)]
        pub wrap: Option<Vec3> = None,
    }
}

choices! {
    /// What a particle does once it rests on a collider.
    pub enum Landing {
        /// It spins on.
        Spin,
        /// It stops turning, for good.
        Still,
        /// It also tips over, to lie on its broadest side.
        Flat,
    }
}

impl Motion {
    /// The shapes of its colliders and its kills.
    pub(crate) fn solids(&self) -> impl Iterator<Item = Volume> {
        self.colliders.iter().map(|collider| collider.shape).chain(self.kills.iter().map(|kill| kill.shape))
    }

    /// Those, and the ones that its forces draw particles to.
    pub(crate) fn all_solids(&self) -> impl Iterator<Item = Volume> {
        self.solids().chain(self.forces.iter().filter_map(|force| force.shape))
    }

    /// The anchors of its forces, its colliders and its kills.
    pub(crate) fn anchors(&self) -> impl Iterator<Item = Anchor> {
        let solids =
            self.colliders.iter().map(|each| each.anchor).chain(self.kills.iter().map(|each| each.anchor));
        self.forces.iter().map(|force| force.anchor).chain(solids)
    }

    pub(crate) fn costs_life(&self) -> bool {
        self.colliders.iter().any(|collider| collider.life_cost > 0.0)
    }

    /// Whether anything in it ends a life.
    pub(crate) fn is_deadly(&self) -> bool {
        !self.kills.is_empty()
            || self.costs_life()
            || self.colliders.iter().any(|collider| collider.response == Response::Die)
    }
}

keys! {
    /// A solid that particles hit.
    pub struct Collider {
        /// The solid. Each move is tested whole, the solid's too, so nothing tunnels through it.
        pub shape: Volume = Volume::GROUND,
        /// What the shape's coordinates are relative to.
        #[key(packed = false)]
        pub anchor: Anchor = Anchor::Instance,
        /// What a hit does to the particle.
        pub response: Response = Response::Bounce,
        /// How much of the speed into the surface is kept.
        #[key(unit = Unit::Share, limits = SHARE, salt = 303)]
        pub bounce: Range = 0.5.into(),
        /// The coefficient of friction: the speed that is lost along the surface, for the speed that is changed across it.
        #[key(limits = NOT_NEGATIVE, slider = 0.0..=2.0, salt = 304)]
        pub friction: Range = 0.0.into(),
        /// How much of its whole life a particle loses at each bounce.
        #[key(unit = Unit::Share, limits = SHARE, feature = Feature::LifeCost)]
        pub life_cost: f32 = 0.0,
    }
}

impl Collider {
    /// A smooth solid from which particles bounce at half their speed.
    pub fn new(shape: Volume) -> Self {
        Self { shape, ..Self::default() }
    }
}

choices! {
    /// What a collision does to a particle.
    pub enum Response {
        /// It bounces, then slides once it is too slow to bounce.
        Bounce,
        /// It dies on the surface.
        Die,
    }
}

keys! {
    /// A region in which particles die.
    pub struct Kill {
        /// The region. Each move is tested whole, so nothing passes through it alive.
        pub shape: Volume = Volume::GROUND,
        /// What the shape's coordinates are relative to.
        #[key(packed = false)]
        pub anchor: Anchor = Anchor::Instance,
        /// Which side of the shape is deadly.
        #[only_if(|kill| !matches!(kill.shape, Volume::Host {} | Volume::Level {}), "must be \"inside\" for the host's solids and its level")]
        pub side: Side = Side::Inside,
    }
}

impl Kill {
    /// Kills inside `shape`.
    pub fn new(shape: Volume) -> Self {
        Self { shape, ..Self::default() }
    }
}

choices! {
    /// A side of a [`Volume`].
    pub enum Side {
        /// Within it; for a plane, behind it.
        Inside,
        /// Everywhere else.
        Outside,
    }
}
