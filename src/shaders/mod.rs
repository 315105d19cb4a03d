//! From an effect to what its shaders need: SPIR-V, specialization constants and a table of values.
#![forbid(unsafe_code)]

mod capture;
mod check;
pub mod class;
#[cfg(feature = "shaderc")]
mod compile;
pub mod constants;
mod features;
mod hooks;
mod interface;
mod kind_rows;
mod link;
mod map_rows;
mod module;
mod parts;
mod permutations;
mod shape;
mod solid_rows;
mod specialization;
mod specialize;
mod table;
mod tail;
mod variant;

pub use capture::CaptureLayout;
pub use hooks::{HookId, Hooks};
pub use interface::Hook;
pub use kind_rows::HUGE;
pub use module::Module;
pub use parts::Sharing;
pub use permutations::Shader;
pub use shape::{LookVariant, Shape, ShapeId, StepVariant};
pub use solid_rows::host_solids;
pub use specialization::Constants;
pub use specialize::specialize;
pub use table::{Cell, Placements, table};
pub use variant::Variant;
