//! The tests that use the library from outside. Those with a device need lavapipe, SwiftShader and the
//! validation layer, and fail without them: run `scripts/test`.

mod barriers;
mod birth_options;
mod birthplaces;
mod births;
mod culling;
#[cfg(feature = "shaderc")]
mod custom_glsl;
mod data_targets;
mod distance_fields;
mod effect_files;
mod examples;
mod faults;
mod field_files;
mod filtering;
mod fog;
mod hardware;
mod heat_haze;
mod independence;
mod instances;
mod lighting;
mod loading;
mod looks;
mod memory;
mod mesh_files;
mod meshes;
mod messages;
mod motion;
mod offscreen;
mod ordering;
mod orientation;
mod playing;
mod project;
mod random_calls;
mod shadows;
mod stereo;
#[rustfmt::skip]
mod released_api;
mod ribbons;
mod sharing;
mod shipped;
mod sprite_files;
mod sprites;
mod steering;
mod structure;
mod studio;
mod styles;
mod support;
mod targets;
mod time;
mod tools;
mod trimming;
mod vector_fields;
mod world;
