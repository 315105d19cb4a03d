//! From an effect to what its shaders need: SPIR-V, specialization constants and a table of values.
#![forbid(unsafe_code)]

#[cfg(feature = "shaderc")]
mod compile;
pub mod constants;
mod hooks;
mod link;
mod table;
mod variant;

pub use hooks::{Hook, Hooks};
pub use table::{Cell, table};
pub use variant::Variant;

/// The words of a file in `spirv/`, which `scripts/build-shaders` compiles from `glsl/`.
macro_rules! spirv {
    ($name:literal) => {
        $crate::shaders::words(include_bytes!(concat!(env!("CARGO_MANIFEST_DIR"), "/spirv/", $name, ".spv")))
    };
}
pub(crate) use spirv;

pub fn words(bytes: &[u8]) -> Vec<u32> {
    bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
}
