//! From an effect to what its shaders need: SPIR-V, specialization constants and a table of values.
#![forbid(unsafe_code)]

pub mod capture;
mod check;
mod code;
#[cfg(feature = "shaderc")]
mod compile;
pub mod constants;
mod hooks;
mod interface;
mod link;
mod shape;
mod table;
mod variant;

pub(crate) use code::spirv;
pub use code::words;
pub use hooks::Hooks;
pub use interface::Hook;
pub use shape::{Shape, ShapeId, ShapeSet};
pub use table::{Cell, HUGE, SpriteCells, class_of, host_solids, table};
pub use variant::{BySharing, Sharing, Variant};
