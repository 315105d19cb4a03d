//! The C interface of ash-particles. `include/ash_particles.h` is its documentation, and a test holds that header against this code.
//!
//! Each exported function has the name, the types and the contract that the header gives it. None of them can be called from Rust.
//! That is why they are not marked `unsafe`: their pointers have the types in `pointers.rs`, which only a C caller can make, and
//! which stand for that caller's promise to keep to the header.
#![deny(clippy::unwrap_used, clippy::expect_used, clippy::panic)]

mod config;
mod effects;
mod environment;
mod events;
mod files;
mod frames;
mod geometry;
mod handles;
mod images;
mod instances;
mod memory;
mod pointers;
mod result;
mod service;
mod settings;
mod stats;
mod support;
mod targets;
mod transform;
mod values;
mod world;
