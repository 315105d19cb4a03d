//! How particles move, bounce and are removed.

use glam::Vec3;
use serde::{Deserialize, Serialize};

use super::Key;
use super::range::{Range, array, vector};

/// What acts on a particle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Motion {
    /// Constant acceleration, along the axes of the effect's space.
    #[serde(deserialize_with = "array")]
    pub acceleration: [Range; 3],
    /// How fast the velocity approaches the wind's, in 1/s.
    pub drag: Range,
    /// The velocity of the air. It acts through `drag`.
    #[serde(deserialize_with = "array")]
    pub wind: [Range; 3],
    /// The share of [the world's wind](crate::Particles::set_wind) that is added to `wind`.
    pub world_wind: f32,
    /// Accelerations that depend on the place.
    pub forces: Vec<Force>,
    /// Solid things.
    pub colliders: Vec<Collider>,
    /// Regions in which particles die.
    pub kills: Vec<Kill>,
    /// Acceleration along the velocity.
    pub thrust: Range,
    /// The speed that it loses in a second, until it stands still.
    pub damping: Range,
    /// Acceleration away from the instance.
    pub radial: Range,
    /// Acceleration counter-clockwise round the instance's Y axis.
    pub tangential: Range,
    /// It is never faster than this.
    pub max_speed: Option<Range>,
    /// Multiplies its velocity, and all that accelerates it, over its life.
    pub speed_over_life: Vec<Key<f32>>,
    /// Multiplies `drag` over its life.
    pub drag_over_life: Vec<Key<f32>>,
    /// How far colliders keep it off, as a share of half its size.
    pub radius: f32,
    /// What it does once it is too slow to bounce.
    pub landing: Landing,
}

/// What a particle does once it rests on a collider.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Landing {
    /// It spins on.
    Spin,
    /// It stops turning, for good.
    Still,
    /// It also tips over, to lie on its broadest side.
    Flat,
}

impl Motion {
    /// The shapes of its colliders and its kills.
    pub(crate) fn solids(&self) -> impl Iterator<Item = Volume> {
        self.colliders.iter().map(|collider| collider.shape).chain(self.kills.iter().map(|kill| kill.shape))
    }

    /// The accelerations that follow from where it is or how it moves, but for its forces.
    pub(crate) fn steering(&self) -> [Range; 4] {
        [self.thrust, self.damping, self.radial, self.tangential]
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

impl Default for Motion {
    fn default() -> Self {
        Self {
            acceleration: Default::default(),
            drag: Range::default(),
            wind: Default::default(),
            world_wind: 1.0,
            forces: Vec::new(),
            colliders: Vec::new(),
            kills: Vec::new(),
            thrust: Range::default(),
            damping: Range::default(),
            radial: Range::default(),
            tangential: Range::default(),
            max_speed: None,
            speed_over_life: Vec::new(),
            drag_over_life: Vec::new(),
            radius: 0.0,
            landing: Landing::Spin,
        }
    }
}

/// An acceleration that depends on the place. Its centre and axis move with the instance.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Force {
    /// Its pattern.
    #[serde(rename = "type")]
    pub field: Field,
    /// Its acceleration, in units/s².
    pub strength: Range,
    /// The distance at which an attractor or a vortex has half its strength; the size of an eddy.
    pub radius: Range,
    /// The centre of an attractor or a vortex.
    #[serde(deserialize_with = "vector")]
    pub center: Vec3,
    /// The axis of a vortex.
    #[serde(deserialize_with = "vector")]
    pub axis: Vec3,
    /// A vortex's acceleration toward its axis.
    pub pull: Range,
    /// How many eddies drift past a point in a second.
    pub speed: f32,
}

impl Force {
    /// A force with a radius of 1 at the instance's place.
    pub fn new(field: Field, strength: impl Into<Range>) -> Self {
        Self {
            field,
            strength: strength.into(),
            radius: 1.0.into(),
            center: Vec3::ZERO,
            axis: Vec3::Y,
            pull: 0.0.into(),
            speed: 0.0,
        }
    }
}

impl Default for Force {
    fn default() -> Self {
        Self::new(Field::Attractor, 1.0)
    }
}

/// The pattern of a [`Force`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Field {
    /// Toward a point; away from it if the strength is negative.
    Attractor,
    /// Counter-clockwise around an axis.
    Vortex,
    /// Curl noise, which swirls particles without bunching them.
    Turbulence,
}

/// A solid that particles hit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Collider {
    /// Its shape.
    pub shape: Volume,
    /// What the shape's coordinates are relative to.
    pub anchor: Anchor,
    /// What a hit does.
    pub response: Response,
    /// The share of the speed into the surface that is kept.
    pub bounce: Range,
    /// The coefficient of friction: speed lost along the surface, for speed changed across it.
    pub friction: Range,
    /// The share of its whole life that a particle loses at each bounce.
    pub life_cost: f32,
}

impl Collider {
    /// A smooth solid from which particles bounce at half their speed.
    pub fn new(shape: Volume) -> Self {
        Self {
            shape,
            anchor: Anchor::Instance,
            response: Response::Bounce,
            bounce: 0.5.into(),
            friction: 0.0.into(),
            life_cost: 0.0,
        }
    }
}

impl Default for Collider {
    fn default() -> Self {
        Self::new(Volume::GROUND)
    }
}

/// What a collision does to a particle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Response {
    /// It bounces, then slides once it is too slow to bounce.
    Bounce,
    /// It dies on the surface.
    Die,
}

/// A region in which particles die.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Kill {
    /// Its shape.
    pub shape: Volume,
    /// What the shape's coordinates are relative to.
    pub anchor: Anchor,
    /// Which side of the shape is deadly.
    pub side: Side,
}

impl Kill {
    /// Kills inside `shape`.
    pub fn new(shape: Volume) -> Self {
        Self { shape, anchor: Anchor::Instance, side: Side::Inside }
    }
}

impl Default for Kill {
    fn default() -> Self {
        Self::new(Volume::GROUND)
    }
}

/// A side of a [`Volume`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Side {
    /// Within it; for a plane, behind it.
    Inside,
    /// Everywhere else.
    Outside,
}

/// What a [`Volume`]'s coordinates are relative to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Anchor {
    /// It moves, turns and scales with the instance.
    Instance,
    /// It stands in the world.
    World,
}

/// The shape of a [`Collider`] or a [`Kill`].
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case", deny_unknown_fields)]
#[non_exhaustive]
pub enum Volume {
    /// All that lies behind a plane.
    Plane {
        /// A point on it.
        #[serde(default, deserialize_with = "vector")]
        point: Vec3,
        /// Points out of the solid.
        #[serde(default = "up", deserialize_with = "vector")]
        normal: Vec3,
    },
    /// A sphere.
    Sphere {
        /// Its centre.
        #[serde(default, deserialize_with = "vector")]
        center: Vec3,
        /// Its radius.
        radius: f32,
    },
    /// A box along the anchor's axes.
    Box {
        /// Its centre.
        #[serde(default, deserialize_with = "vector")]
        center: Vec3,
        /// Its whole width, height and depth.
        #[serde(deserialize_with = "vector")]
        size: Vec3,
    },
    /// What the host's depth buffer showed at the first `render` with depth of the frame before. For colliders only.
    Depth {
        /// How far the solid reaches behind the visible surface.
        thickness: f32,
    },
    /// A cylinder with round ends, along the anchor's Y axis.
    Capsule {
        /// Its centre.
        #[serde(default, deserialize_with = "vector")]
        center: Vec3,
        /// Its radius.
        radius: f32,
        /// The distance between the centres of its ends.
        length: f32,
    },
    /// All the solids from [`add_collider`](crate::Particles::add_collider).
    Host {},
}

impl Volume {
    /// All below y = 0.
    pub const GROUND: Self = Self::Plane { point: Vec3::ZERO, normal: Vec3::Y };
}

fn up() -> Vec3 {
    Vec3::Y
}
