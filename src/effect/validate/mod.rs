//! The rules and limits that an effect must meet.

mod birth;
mod checks;
mod effect;
mod look;
mod motion;

pub use checks::{MAX_CAPACITY, MAX_KEYS, Rule, Violation};
pub use motion::volume;
