//! Making effects and targets ready, on any thread.

mod check;
mod library;
mod loader;

pub use library::{Library, PreparedEffect};
pub use loader::{Loader, LoaderGuard};
