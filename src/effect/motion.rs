//! How particles move, bounce and are removed.

use serde::{Deserialize, Serialize};

use super::range::{Range, array};
use super::{Anchor, Force, Key, Volume};

/// What acts on a particle.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
#[cfg_attr(test, derive(schemars::JsonSchema))]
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

    /// Those, and the ones that its forces draw particles to.
    pub(crate) fn all_solids(&self) -> impl Iterator<Item = Volume> {
        self.solids().chain(self.forces.iter().filter_map(|force| force.shape))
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

/// A solid that particles hit.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
#[cfg_attr(test, derive(schemars::JsonSchema))]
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
#[cfg_attr(test, derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Side {
    /// Within it; for a plane, behind it.
    Inside,
    /// Everywhere else.
    Outside,
}
