//! Effects as plain data: what is born when, how it moves and how it looks.
//!
//! The types here mirror the effect file key for key; `docs/effect-format.md` is its reference.
//! Start from a `new` or a `default` and set fields:
//!
//! ```
//! use ash_particles::effect::{Effect, Kind, Range, Sprite};
//!
//! let mut spark = Kind::new("spark");
//! spark.life = Range::new(0.5, 1.5);
//! spark.birth.rate = 100.0.into();
//! spark.birth.speed = 4.0.into();
//! spark.motion.acceleration = Range::each([0.0, -9.8, 0.0]);
//! spark.look.sprites = vec![Sprite::built_in("glow")?];
//! let sparks = Effect::new([spark]);
//! sparks.validate()?;
//! # Ok::<(), ash_particles::Error>(())
//! ```
#![forbid(unsafe_code)]

mod animation;
mod asset;
mod asset_name;
mod asset_uses;
pub(crate) mod baked;
mod band;
mod birth;
mod birthplaces;
mod bounds;
pub(crate) mod curve;
mod debug_name;
mod decal;
pub(crate) mod feature;
mod field;
pub(crate) mod file;
mod force;
mod glsl;
pub(crate) mod groups;
#[doc(hidden)]
pub mod keys;
pub(crate) mod lifetimes;
mod light;
pub(crate) mod lineage;
mod lod;
mod look;
mod maps;
mod material;
mod mesh;
mod model;
mod motion;
mod parameter;
mod phases;
mod range;
mod ribbon;
mod shape;
mod source;
mod sprite;
pub(crate) mod validate;
mod view;
mod volume;
mod warning;

pub use crate::asset::{Alpha, MeshPart, MeshVertex};
pub use animation::{Dissolve, Flicker, Flipbook};
pub use asset::Asset;
pub use asset_name::AssetName;
pub use band::Band;
pub use birth::{Birth, Burst, Direction, Event, Parent, Spacing};
pub use birthplaces::Birthplaces;
pub use bounds::Bounds;
pub use curve::{Ease, Key};
pub use debug_name::DebugName;
pub use decal::Decal;
pub use field::{DistanceField, VectorField};
pub use force::{Field, FieldUp, Force};
pub use glsl::Glsl;
pub use light::EffectLight;
pub use lod::Lod;
pub use look::{Blend, Facing, Look};
pub use maps::{Channel, MotionVectors, SixWay};
pub use material::{Layer, Role, Tiling};
pub use mesh::Mesh;
pub use model::{Effect, Kind, Space};
pub use motion::{Collider, Kill, Landing, Motion, Response, Side};
pub use parameter::{Parameter, ScaleBy};
pub use phases::Phases;
pub use range::{Distribution, Range};
pub use ribbon::Ribbon;
pub use shape::{ImageShape, MeshShape, Shape};
pub use sprite::Sprite;
pub use view::View;
pub(crate) use volume::turned_by;
pub use volume::{Anchor, FieldSolid, Volume};
pub use warning::Warning;
