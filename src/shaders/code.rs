//! The library's own compiled shaders.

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
