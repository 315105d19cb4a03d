//! The rules that an effect must meet.
//!
//! Most follow from the keys' declarations. The other files here have the rules that a declaration cannot express.

mod birth;
mod checks;
mod declared;
mod effect;
mod look;
mod motion;
mod space;

pub use checks::{Rule, Violation};
pub use motion::solid;
