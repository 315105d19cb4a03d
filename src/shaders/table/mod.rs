//! The values of effects, packed for the shaders.
//!
//! The code that packs a value also gives its name, its type and its meaning. A test runs that code to write the GLSL structs in
//! `glsl/generated/tables.glsl`, so the two sides cannot disagree.

mod curve;
mod keys;
mod kind;
mod layers;
mod look;
mod packer;
mod placements;
mod solids;

pub use kind::EffectTable;
pub use packer::Block;
#[cfg(test)]
pub use packer::{Listener, Struct};
pub use placements::{Cell, Placements};
pub use solids::pack_world;
