//! Queries. The GPU copies their results to readback memory: asking the driver for them can stall.

use ash::vk;

use super::device::Device;
use super::{Owned, Readback};
use crate::Result;

const QUERIES_IN_POOL: u32 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum QueryKind {
    Timestamp,
    /// Samples that pass the tests of a draw.
    Samples,
    /// Records that a capture wrote, then those that it would have written given room.
    Captured,
}

#[derive(Clone, Copy, Debug)]
pub struct Query {
    pub(super) pool: vk::QueryPool,
    pub(super) index: u32,
    /// One or two `u64`.
    pub result: Readback,
}

impl Query {
    pub const RESULT_BYTES: u64 = 16;

    /// The first of each run of neighbours, with the run's length.
    pub(super) fn runs(mut queries: Vec<Self>) -> Vec<(Self, u32)> {
        queries.sort_by_key(|query| (query.pool, query.index));
        queries
            .chunk_by(|a, b| (a.pool, a.index + 1) == (b.pool, b.index))
            .map(|run| (run[0], run.len() as u32))
            .collect()
    }
}

/// The query pools of one frame, by kind.
#[derive(Default)]
pub struct Queries([Pools; 3]);

#[derive(Default)]
struct Pools {
    pools: Vec<Owned<vk::QueryPool>>,
    /// For all the queries of the pool that is being used, so that one copy serves many.
    results: Option<Readback>,
    used: u32,
}

impl Queries {
    pub fn rewind(&mut self) {
        self.0.iter_mut().for_each(|pools| (pools.used, pools.results) = (0, None));
    }

    pub fn take(
        &mut self,
        device: &Device,
        kind: QueryKind,
        readback: impl FnOnce(u64) -> Result<Readback>,
    ) -> Result<Query> {
        let Pools { pools, results, used } = &mut self.0[kind as usize];
        let (pool, index) = ((*used / QUERIES_IN_POOL) as usize, *used % QUERIES_IN_POOL);
        if pool == pools.len() {
            let info =
                vk::QueryPoolCreateInfo::default().query_count(QUERIES_IN_POOL).query_type(match kind {
                    QueryKind::Timestamp => vk::QueryType::TIMESTAMP,
                    QueryKind::Samples => vk::QueryType::OCCLUSION,
                    QueryKind::Captured => vk::QueryType::TRANSFORM_FEEDBACK_STREAM_EXT,
                });
            // SAFETY: only the feedback path asks for the last kind, and it is taken only where the device has it.
            pools.push(device.own("queries", unsafe { device.raw.create_query_pool(&info, None)? }));
        }
        let all = results
            .filter(|_| index > 0)
            .map_or_else(|| readback(u64::from(QUERIES_IN_POOL) * Query::RESULT_BYTES), Ok)?;
        let result = Readback(all.0.part(u64::from(index) * Query::RESULT_BYTES, Query::RESULT_BYTES));
        (*results, *used) = (Some(all), *used + 1);
        Ok(Query { pool: pools[pool].handle(), index, result })
    }
}
