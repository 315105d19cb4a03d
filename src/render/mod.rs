//! The owner of all that draws, and the order of a view's stages.

mod pipelines;
mod renderer;
mod settings;
mod stats;
mod view;

pub use pipelines::RenderPipelines;
pub use renderer::{MAX_VIEWS, Renderer};
pub use settings::Settings;
pub use stats::{PendingView, ViewStats};
pub use view::ViewInputs;
