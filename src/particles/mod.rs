//! The service that the host holds. It checks arguments, and calls the simulation and the renderer.

mod birthplaces;
mod config;
mod effects;
mod environment;
mod instances;
mod outputs;
mod render;
mod service;
mod stats;
mod step;
mod views;
mod world;

pub use config::Config;
pub use instances::InstanceInfo;
pub use render::PreparedView;
pub use service::Particles;
pub use stats::Stats;
