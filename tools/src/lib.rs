//! The subcommands of the `ash-particles` program. The library's examples of the same names call them too.

pub mod compare;
pub mod render;
#[cfg(feature = "studio")]
pub mod studio;
