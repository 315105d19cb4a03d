//! The owner of all that draws, and the order of a view's stages.

mod data_view;
mod host_view;
mod options;
mod renderer;
mod settings;
mod setup;
mod stats;
mod view;

pub use options::{LastingView, ReadyEnvironment};
pub use renderer::{HostDraws, MAX_VIEWS, Renderer};
pub use settings::Settings;
pub use setup::ViewInputs;
pub use stats::{PendingView, ViewStats};
