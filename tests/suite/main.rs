//! The tests that use the library from outside. Those with a device need lavapipe, SwiftShader and the
//! validation layer, and fail without them: run `scripts/test`.

mod barriers;
mod births;
mod culling;
#[cfg(feature = "shaderc")]
mod custom_glsl;
mod effect_files;
mod examples;
mod faults;
mod filtering;
mod hardware;
mod independence;
mod instances;
mod loading;
mod looks;
mod memory;
mod messages;
mod motion;
mod offscreen;
mod ordering;
mod playing;
mod project;
mod random_calls;
#[rustfmt::skip]
mod released_api;
mod sharing;
mod shipped;
mod sprites;
mod structure;
mod studio;
mod support;
mod targets;
mod time;
mod world;
