//! How much room each pool gets: it grows at once, and shrinks once it has been far too large for a while.

use super::pool::{Pool, PoolKey, Pools};
use super::storage::PoolStorage;
use crate::gpu::Gpu;

/// For how many frames a pool is left too large, if that is by many bytes and if it is by few.
const BRIEFLY: u32 = 60;
const LONG: u32 = 240;
const MANY_BYTES: u64 = 1 << 20;

/// `alive` gives the latest count of a pool. `budget` is in bytes.
pub fn rooms(
    pools: &Pools,
    gpu: &Gpu,
    budget: Option<u64>,
    alive: impl Fn(PoolKey) -> u64,
) -> Vec<(PoolKey, u32)> {
    let each = |(key, pool): (PoolKey, &Pool)| {
        let (room, least) = (u64::from(pool.room()), least_room(pool, alive(key)));
        let needed = pool.held + pool.input.reserve + pool.input.excess;
        let patience =
            if room.saturating_sub(least) * pool.bytes_for_particle > MANY_BYTES { BRIEFLY } else { LONG };
        let wanted = match room {
            // Growing by half keeps the copying linear as instances are added one by one.
            _ if room < needed => needed.max(room + room / 2),
            _ if is_roomy(pool, alive(key)) && pool.roomy_frames >= patience => {
                (least + pool.input.excess) * 5 / 4
            }
            _ => room,
        };
        let wanted = wanted.min(PoolStorage::max_room(gpu, pool.tenancy.shaders.variant()).into());
        (key, least.min(wanted), wanted, pool.bytes_for_particle)
    };
    let all: Vec<_> = pools.iter().map(each).collect();

    let (least, wanted) = all
        .iter()
        .fold((0, 0), |sums, &(_, least, wanted, bytes)| (sums.0 + least * bytes, sums.1 + wanted * bytes));
    // Half of what is spare is kept back, so that the next growth need not resize every pool again.
    let share = budget
        .filter(|&budget| wanted > budget && wanted > least)
        .map_or(1.0, |budget| budget.saturating_sub(least) as f64 / (wanted - least) as f64 / 2.0);
    all.into_iter()
        .map(|(key, least, wanted, _)| (key, (least + ((wanted - least) as f64 * share) as u64) as u32))
        .collect()
}

pub fn is_roomy(pool: &Pool, alive: u64) -> bool {
    u64::from(pool.room()) >= 2 * (least_room(pool, alive) + pool.input.excess)
}

/// With less, it would lose particles or what is reserved.
fn least_room(pool: &Pool, alive: u64) -> u64 {
    let unforeseen = if pool.input.suspect.is_some() { (2 * alive).min(pool.room().into()) } else { 0 };
    (pool.held + pool.leaving + pool.input.reserve).max(unforeseen)
}
