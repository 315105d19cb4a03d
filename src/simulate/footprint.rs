//! What an effect costs, worked out with no device.

use super::storage::PoolStorage;
use crate::effect::lifetimes::Lifetimes;
use crate::effect::lineage::Lineage;
use crate::emission::UpAxis;
use crate::shaders::{Hooks, Variant};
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
        let variant = Variant::of(self, &lineage, &Hooks::of(self)?, UpAxis::Y);
        let on_compute = PoolStorage::bytes_for_particle(false, &variant);
        let each = on_compute.max(PoolStorage::bytes_for_particle(true, &variant.with_wide_records()));
        let capacity =
            self.capacity.map_or_else(|| Lifetimes::population(self, &lineage).ceil() as u64, u64::from);
        Ok(Footprint { capacity, bytes: capacity * each })
    }
}
