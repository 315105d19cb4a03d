//! The tests that use the library from outside. Those with a device need lavapipe, SwiftShader and the
//! validation layer, and fail without them: run `scripts/test`.

mod barriers;
mod births;
#[cfg(feature = "shaderc")]
mod custom_glsl;
mod effect_files;
mod examples;
mod faults;
mod instances;
mod looks;
mod motion;
mod offscreen;
mod ordering;
mod project;
mod random_calls;
#[rustfmt::skip]
mod released_api;
mod shipped;
mod sprites;
mod structure;
mod studio;
mod support;
mod targets;
