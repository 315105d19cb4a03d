//! What is legal in an effect, but surely not meant.

mod assets;
mod rule;
mod rules;

pub use rule::Warning;
