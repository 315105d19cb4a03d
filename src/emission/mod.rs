//! Instances, their clocks, and who is born when and where. The GPU takes it from there.
#![forbid(unsafe_code)]

mod births;
mod instance;
mod records;
mod schedule;
mod table;
mod transform;

pub use instance::Instance;
pub use records::{BirthRequest, InstanceState, KIND_BITS};
pub use schedule::Schedule;
pub use table::{InstanceTable, Step};
pub use transform::{Transform, checked_place};
