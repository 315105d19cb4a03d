//! From an effect to what its shaders need: SPIR-V, specialization constants and a table of values.
#![forbid(unsafe_code)]

mod capture;
mod check;
pub mod class;
#[cfg(feature = "shaderc")]
mod compile;
pub mod constants;
mod features;
#[cfg(test)]
mod generate;
mod hooks;
mod interface;
mod lavapipe;
mod link;
mod module;
mod permutations;
mod reads;
mod record;
mod specialization;
mod specialize;
mod step_level;
mod style;
mod table;
#[cfg(test)]
mod test_tools;
mod variant;
mod varyings;

pub use capture::CaptureLayout;
pub use features::causes_events;
pub use hooks::{HookId, Hooks};
pub use interface::Hook;
pub use lavapipe::suit_lavapipe;
pub use module::Module;
pub use permutations::Shader;
pub use reads::{Reads, Resource, ResourceSort};
pub use record::RecordLayout;
pub use specialization::Constants;
pub use specialize::specialize;
pub use step_level::StepLevel;
pub use style::{Extras, Forms, Shading, Style};
pub use table::{Block, Cell, EffectTable, Placements, pack_world};
pub use variant::{
    Analysis, EffectShaders, LookVariant, PoolShaders, Profile, SLICES_CAPTURED, StepVariant, Variant,
};
pub use varyings::{flatten_color, remove_unused_interface, trim_varyings};
