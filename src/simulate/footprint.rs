//! What an effect costs, worked out with no device.

use super::storage::PoolStorage;
use crate::effect::lifetimes::{Assumptions, Lifetimes};
use crate::effect::lineage::Lineage;
use crate::emission::UpAxis;
use crate::shaders::{Analysis, Hooks};
use crate::{Effect, Result};

/// What one instance of an effect needs, from [`Effect::footprint`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Footprint {
    /// Its `capacity`, or else about the most that its rates and bursts keep alive, if each parent collides once.
    pub capacity: u64,
    /// The device memory for so many particles, on the path that needs more. Sprites and views take their own.
    pub bytes: u64,
}

impl Effect {
    /// Works out its capacity and its memory. That needs no device.
    ///
    /// # Errors
    /// It is not valid, or its GLSL does not compile.
    pub fn footprint(&self) -> Result<Footprint> {
        self.validate()?;
        let lineage = Lineage::of(self);
        let (analysis, lifetimes) = (
            Analysis::of(self, &lineage, &Hooks::of(self)?),
            Lifetimes::of(self, &lineage, Assumptions::USUAL),
        );
        let on_path = |captures: bool| {
            PoolStorage::bytes_with_requests(captures, &analysis.variant(UpAxis::Y, captures), &lifetimes)
        };
        let each = on_path(false).max(on_path(true));
        let capacity =
            self.capacity.map_or_else(|| Lifetimes::population(self, &lineage).ceil() as u64, u64::from);
        Ok(Footprint { capacity, bytes: capacity * each })
    }
}
