#version 450
// The compute path's bookkeeping between and after the births of a step.
#include "status.glsl"
#include "../indirect.glsl"

layout(local_size_x = GROUP_SIZE) in;

layout(binding = BIND_POOL_COUNT, std430) writeonly buffer PoolCount { IndirectCount pool_indirect; };
// Of the requests, and later of the holes.
layout(binding = BIND_WORK_COUNT, std430) writeonly buffer WorkCount { IndirectCount work_indirect; };

layout(push_constant) uniform CompactPush {
    uint limit;
    uint side;
    uint batches;
} push;

void count_requests() {
    uint written = status.request_counts[push.side];
    uint kept = min(written, push.limit);
    status.request_counts[push.side] = 0u;
    status.requests_to_spawn = kept;
    status.requests_lost += written - kept;
    work_indirect = indirect_count(kept, push.batches);
}

void count_pool() {
    uint wanted = status.count - status.deaths + status.births;
    uint count = min(wanted, push.limit);
    uint holes_left = status.deaths - min(status.deaths, status.births);
    status.count = count;
    status.dropped = wanted - count + status.requests_lost;
    status.holes_left = holes_left;
    status.deaths = status.births = status.requests_lost = status.movers_found = status.movers_placed = 0u;
    pool_indirect = indirect_count(count, 1u);
    work_indirect = indirect_count(holes_left, 1u);
}

// As many particles live beyond the new count as there are holes before it, so both lists fit.
void find_mover(const uint index) {
    uint mover = status.count + index;
    if (records[mover * RECORD_ROWS].w != DEAD) holes[status.holes_left + atomicAdd(status.movers_found, 1u)] = mover;
}

void fill_hole(const uint hole) {
    if (hole >= status.count) return;
    store_record(hole, load_record(holes[status.holes_left + atomicAdd(status.movers_placed, 1u)]));
}

void main() {
    uint index = gl_GlobalInvocationID.x;
    if (JOB == COMPACT_COUNT_REQUESTS && index == 0u) count_requests();
    if (JOB == COMPACT_COUNT_POOL && index == 0u) count_pool();
    if (JOB == COMPACT_FIND_MOVERS && index < status.holes_left) find_mover(index);
    if (JOB == COMPACT_FILL_HOLES && index < status.holes_left) fill_hole(holes[index]);
}
