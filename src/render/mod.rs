//! The owner of all that draws, and the order of a view's stages.

mod renderer;
mod settings;
mod stats;
mod view;

pub use renderer::Renderer;
pub use settings::Settings;
pub use stats::{PendingView, ViewStats};
