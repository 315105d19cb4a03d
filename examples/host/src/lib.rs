//! The small renderer that the examples and the tests share. It uses only the library's public interface.

mod descriptors;
mod device;
mod find;
mod framing;
mod lighting;
mod memory;
mod options;
mod picture;
mod pipeline;
mod post;
mod queue;
mod rig;
mod scene;
mod screen;
mod terminal;
mod transfer;
mod weather;

use ash_particles::effect::Volume;
use ash_particles::{Effect, Stage, ViewStats};
pub use descriptors::{Resource, Sets, sampler};
pub use device::{Device, DeviceOptions};
pub use find::{effect_path, find_effect};
pub use framing::Shot;
use lighting::Lighting;
pub use memory::{Buffer, Image, Memory};
pub use options::{DeviceArgs, PathChoice, Scene, TechniqueChoice, parse_size, path_name, technique_name};
pub use picture::Picture;
pub use pipeline::{Style, pipeline};
pub use queue::{Queue, barrier};
pub use rig::{Rig, RigOptions};
pub use scene::{Mesh, SKY};
pub use screen::{Screen, ScreenSpec};
pub use terminal::{exit_with, print_diagnostic, print_line};
pub use transfer::read_back;
pub use weather::Weather;

pub const STAGES: [Stage; 7] = [
    Stage::Gather,
    Stage::Sort,
    Stage::Downsample,
    Stage::Draw,
    Stage::Edges,
    Stage::Composite,
    Stage::Redraw,
];

/// The middle of some measurements, or 0 of none.
pub fn median(values: &[f64]) -> f64 {
    quantile(values, 0.5)
}

pub fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_by(f64::total_cmp);
    let place = share * sorted.len().saturating_sub(1) as f64;
    let at = |place: f64| sorted.get(place as usize).copied().unwrap_or(0.0);
    at(place.floor()) + (at(place.ceil()) - at(place.floor())) * place.fract()
}

pub fn milliseconds(time: std::time::Duration) -> f64 {
    time.as_secs_f64() * 1e3
}

/// The GPU time of all of a view's stages.
pub fn view_time(view: &ViewStats) -> std::time::Duration {
    view.times.iter().map(|&(_, time)| time).sum()
}

/// Whether two runs that round differently part ways: each bounce on an uneven solid multiplies a difference.
pub fn is_chaotic(effect: &Effect) -> bool {
    let mut colliders = effect.kinds.iter().flat_map(|kind| &kind.motion.colliders);
    colliders.any(|collider| matches!(collider.shape, Volume::Mesh(_) | Volume::Field(_)))
}

/// The words of a SPIR-V file.
pub fn spirv(bytes: &[u8]) -> Vec<u32> {
    bytemuck::pod_collect_to_vec(bytes)
}
