//! The subcommands of the `ash-particles` program. The library's examples of the same names call them too.

mod animation;
pub mod check;
pub mod compare;
mod outputs;
pub mod render;
#[cfg(test)]
mod schema;
#[cfg(feature = "studio")]
pub mod studio;
