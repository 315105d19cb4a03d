//! From an effect to what its shaders need: SPIR-V, specialization constants and a table of values.
#![forbid(unsafe_code)]

pub mod capture;
mod check;
pub mod class;
mod code;
#[cfg(feature = "shaderc")]
mod compile;
pub mod constants;
mod features;
mod hooks;
mod interface;
mod kind_rows;
mod link;
mod map_rows;
mod shape;
mod solid_rows;
mod table;
mod tail;
mod variant;

pub(crate) use code::spirv;
pub use code::words;
pub use hooks::Hooks;
pub use interface::Hook;
pub use kind_rows::HUGE;
pub use shape::{Shape, ShapeId, ShapeSet};
pub use solid_rows::host_solids;
pub use table::{Cell, Placements, table};
pub use variant::{BySharing, Sharing, Variant};
