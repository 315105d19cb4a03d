//! Keeps count of the memory that the library holds, by what it is for.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

/// Where the library's memory is, in bytes. The fields add up to [`Stats::bytes`](crate::Stats::bytes).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct MemoryStats {
    /// The particles themselves, and the counts of their pools.
    pub particles: u64,
    /// What a step works in: parents' requests for children, and events.
    pub stepping: u64,
    /// What views work in: lists of quads, sorts, the links of ribbons, and splats.
    pub drawing: u64,
    /// The images that particles are drawn into off screen.
    pub targets: u64,
    /// The textures that hold sprites and their maps.
    pub sprites: u64,
    /// Meshes, fields and birthplaces.
    pub geometry: u64,
    /// What carries data to and from the device in the frames that are in flight, and a few constants.
    pub transfers: u64,
}

/// Which field of [`MemoryStats`] an allocation counts toward.
#[derive(Clone, Copy, Debug)]
pub enum Account {
    Particles,
    Stepping,
    Drawing,
    Targets,
    Sprites,
    Geometry,
    Transfers,
}

/// The bytes of each account.
#[derive(Clone, Default)]
pub struct Ledger(Arc<[AtomicU64; Account::Transfers as usize + 1]>);

/// Bytes that count toward an account until this is dropped.
pub struct Booking {
    ledger: Ledger,
    account: Account,
    bytes: u64,
}

impl Ledger {
    pub fn book(&self, account: Account, bytes: u64) -> Booking {
        self.0[account as usize].fetch_add(bytes, Ordering::Relaxed);
        Booking { ledger: self.clone(), account, bytes }
    }

    /// The sum of all accounts, and each of them.
    pub fn read(&self) -> (u64, MemoryStats) {
        let all = self.0.each_ref().map(|bytes| bytes.load(Ordering::Relaxed));
        let [particles, stepping, drawing, targets, sprites, geometry, transfers] = all;
        (
            all.iter().sum(),
            MemoryStats { particles, stepping, drawing, targets, sprites, geometry, transfers },
        )
    }
}

impl Drop for Booking {
    fn drop(&mut self) {
        self.ledger.0[self.account as usize].fetch_sub(self.bytes, Ordering::Relaxed);
    }
}
